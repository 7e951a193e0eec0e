"""The names that occur in a piece of LaTeX."""

import re
from typing import NamedTuple

from exactbounds.formulas import GREEK

_LETTER = r"(?:[A-Za-z]|\\(?:" + "|".join(GREEK) + r")(?![A-Za-z]))"
_WORD = r"\\(?:math(?:rm|it|sf)|text(?:rm|sc|it|sf)?|operatorname)\s*\{\s*[A-Za-z][A-Za-z0-9]*\s*\}"
_SUBSCRIPT = r"\s*_\s*(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+(?:\s*\{[^{}]*\})?|\w)"
NAME = rf"(?:{_WORD}|{_LETTER})(?:{_SUBSCRIPT})?"
_SYMBOL = re.compile(rf"({_WORD}|{_LETTER})({_SUBSCRIPT})?|\\(?:begin|end)\{{\w*\}}|\\[A-Za-z]+")
_OPERATOR = r"\\(?:sum|prod|min|max|sup|inf)(?:\s*\\limits)?"
_BOUND = re.compile(rf"(?:{_OPERATOR}\s*_\s*\{{(?:[^{{}}=]*?(?:<|\\leq?))?|(?<![A-Za-z\\])d|\{{d\}})\s*({_LETTER})")
_ACCENT = re.compile(rf"\\(hat|bar|tilde|widehat|widetilde|overline|mathcal)\s*(?:\{{\s*({_LETTER})\s*\}}|({_LETTER}))")
_STAR = r"\^\s*(?:\*|\\(?:ast|star)\b|\{\s*(?:\*|\\ast|\\star)\s*\})"
_RAISED = re.compile(
    rf"\\(?!{'|'.join(GREEK)})[A-Za-z]+|\{{\s*({_LETTER})\s*'\}}|({_LETTER})(_\w)?\s*('+|{_STAR})"
)


class Symbol(NamedTuple):
    """c_0 has the `stem` c and the `subscript` 0."""

    stem: str
    subscript: str

    @property
    def name(self) -> str:
        return f"{self.stem}_{self.subscript}" if self.subscript else self.stem


def symbols(latex: str) -> list[Symbol]:
    r"""Each once, without the variables that a sum or an integral binds.

    >>> [one.name for one in symbols(r"\sum_{i=1}^n i \alpha_0 + \log M")]
    ['n', 'alpha_0', 'M']
    """
    found = [Symbol(_bare(one[1]), _bare(one[2] or "")) for one in _SYMBOL.finditer(latex) if one[1]]
    if re.search(r"\\(?:int|sum|prod|min|max|sup|inf)(?![a-z])", latex):
        bound = {_bare(name) for name in _BOUND.findall(latex)} | ({"d"} if "\\int" in latex else set())
        found = [one for one in found if one.name not in bound]
    return list(dict.fromkeys(found))


def _bare(latex: str) -> str:
    return re.sub(r"\\(?:math|text|operatorname|rm)[a-z]*|[\s\\{}_]", "", latex)


def with_plain_names(latex: str) -> str:
    r"""A letter with an accent, a star or a prime becomes a name of its own, such as \mathrm{alphastar}."""

    def raised(found: re.Match[str]) -> str:
        if not (letter := found[1] or found[2]):
            return found[0]
        mark = found[4] or "'"
        suffix = "prime" * len(mark) if mark[0] == "'" else "star"
        return rf"\mathrm{{{_bare(letter)}{suffix}}}{found[3] or ''}"

    latex = _ACCENT.sub(lambda found: rf"\mathrm{{{_bare(found[2] or found[3])}{found[1]}}}", latex)
    return _RAISED.sub(raised, latex) if re.search(r"['*]|\\ast|\\star", latex) else latex
