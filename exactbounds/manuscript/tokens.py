"""LaTeX tokens, from pylatexenc, and the text that they put on the page."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from exactbounds.errors import InputError

FRACTION_BAR, DECIMAL_COMMA = "⁄", "٫"  # kept apart from the slash of a pair and the comma of a list

# Macros that show nothing, with their arguments: { is required, [ and ( and * are optional.
_SILENT = {
    "\\": "*[", "tabularnewline": "[", "num": "[", "tablenum": "[", "SI": "[", "qty": "[", "makecell": "[",
    "textcolor": "[{", "color": "[{", "cellcolor": "[{", "rowcolor": "[{", "colorbox": "[{", "rotatebox": "[{",
    "toprule": "[", "midrule": "[", "bottomrule": "[", "addlinespace": "[", "cmidrule": "[({", "rule": "[{{",
    "specialrule": "{{{", "footnote": "[{", "footnotemark": "[", "hspace": "*{", "vspace": "*{",
    "caption": "*[{", "begin": "{", "end": "{",
    **dict.fromkeys(["cite", "citep", "citet"], "*[[{"),
    **dict.fromkeys([
        "cline", "hhline", "noalign", "label", "ref", "eqref", "cref", "Cref", "autoref", "pageref", "tag", "tnote",
        "textsuperscript", "phantom", "hphantom", "vphantom", "Xhline", "sisetup",
    ], "{"),
    **dict.fromkeys([
        "hline", "endhead", "endfirsthead", "endfoot", "endlastfoot", "morecmidrules", "textbf", "mathbf", "bm",
        "pmb", "boldsymbol", "emph", "textit", "mathit", "underline", "text", "textrm", "mathrm", "textsf",
        "mathsf", "texttt", "textsc", "bf", "it", "em", "rm", "bfseries", "itshape", "boldmath", "small",
        "footnotesize", "scriptsize", "ensuremath", "mbox", "thead", "displaystyle", "centering", "strut", "relax",
        "xspace", "approx", "le", "leq", "ge", "geq", "dagger", "ddagger", "ast", ",", "!", "/",
    ], ""),
}
_SYMBOLS = {
    "%": "%", "percent": "%", "ldots": "…", "dots": "…", "cdots": "…", "dotsc": "…", "textellipsis": "…",
    "ell": "l", "backslash": "\\", "textbackslash": "\\", "setminus": "\\", "times": "×", "cdot": "×",
    "textendash": "-", "textemdash": "-", "slash": "/", **dict.fromkeys([" ", "\n", ";", ":", "quad", "qquad"], " "),
}
_BETWEEN_ARGUMENTS = {
    **dict.fromkeys(["frac", "dfrac", "tfrac", "nicefrac", "sfrac"], FRACTION_BAR),
    **dict.fromkeys(["diagbox", "backslashbox"], "\\"),
}
_DEEPEST = 50


class Place(NamedTuple):
    file: str
    line: int

    def error(self, message: str) -> InputError:
        return InputError(f"{self.file}:{self.line}: {message}")


class Token(NamedTuple):
    """`text` is a character, a macro with its backslash, or " " for a run of spaces."""

    text: str
    place: Place


def tokenise(line: str, place: Place) -> tuple[list[Token], str]:
    """A line's tokens, without leading and trailing space, and its comment."""
    from pylatexenc.latexwalker import LatexWalker, LatexWalkerEndOfStream

    # Verbatim text may hold a % that starts no comment.
    line = re.sub(r"\\verb\*?([^a-zA-Z\s*]).{0,500}?\1|\\(?:url|href)\{[^{}]*\}", "{}", line)
    walker, position = LatexWalker(line + "\n", latex_context=_no_definitions()), 0
    tokens: list[Token] = []
    while True:
        try:
            token = walker.get_token(position, environments=False)
        except LatexWalkerEndOfStream:
            return tokens, ""
        if token.tok == "comment":
            return tokens, "%" + token.arg
        if token.pre_space and tokens:
            tokens.append(Token(" ", place))
        tokens.append(Token("\\" * (token.tok == "macro") + token.arg, place))
        position = token.pos + token.len


class Stream:
    """Tokens with a position, for reading a macro's arguments."""

    def __init__(self, tokens: Sequence[Token], position: int = 0) -> None:
        self.tokens, self.position = tokens, position

    def __iter__(self) -> Iterator[Token]:
        while self.position < len(self.tokens):
            self.position += 1
            yield self.tokens[self.position - 1]

    def argument(self, opening: str = "{") -> Sequence[Token]:
        """The next argument without its brackets. A required one may be a single token."""
        start = self.position
        first = next((token for token in self if token.text != " "), None)
        if first is None or first.text != opening:
            if first is not None and opening == "{":
                return [first]
            self.position = start
            return []
        if opening == "*":
            return []
        start, depth, closing = self.position, 0, {"{": "}", "[": "]", "(": ")"}[opening]
        for token in self:
            if token.text == closing and depth == 0:
                return self.tokens[start : self.position - 1]
            depth += (token.text == "{") - (token.text == "}")
        return self.tokens[start:]

    def skip(self, arguments: str) -> None:
        for opening in arguments:
            self.argument(opening)


def spelled(tokens: Sequence[Token]) -> str:
    return "".join(token.text for token in tokens).strip()


def visible_text(tokens: Sequence[Token], depth: int = 0) -> str:
    r"""What the tokens show. A macro that is not known stays as ⟨name⟩, so it cannot pass for a number.

    >>> visible_text(tokenise(r"$\mathbf{0.8352}^*$\cite{a1} \foo", Place("", 1))[0])
    '0.8352 ⟨foo⟩'
    """
    if depth > _DEEPEST:
        raise tokens[0].place.error("macros are nested too deeply")
    stream, shown = Stream(tokens), []

    def argument() -> str:
        inner = stream.argument()
        return visible_text(inner, depth + 1) if inner else ""

    for token in stream:
        text, name = token.text, token.text[1:]
        if text == "{" and spelled(tokens[stream.position : stream.position + 2]) == ",}":
            shown.append(DECIMAL_COMMA)
            stream.position += 2
        elif text == "^":
            power = argument()  # anything but a number is a footnote mark
            shown.append(f"^{power}" if re.fullmatch(r"[-+]?\d+", power) else "")
        elif text == "_":
            shown.append("_" + re.sub(r"\d", "#", argument()))
        elif not name or text[0] != "\\":
            shown.append("" if text in ("{", "}", "$", "$$") else " " if text == "~" else text)
        elif name in _BETWEEN_ARGUMENTS:
            stream.skip("[")
            parts = [argument(), argument()]
            whole = _BETWEEN_ARGUMENTS[name] != FRACTION_BAR or all(re.fullmatch(r"[\d.]+", x) for x in parts)
            shown.append(" " + _BETWEEN_ARGUMENTS[name].join(parts) if whole else "⟨formula⟩")
        elif name in _SILENT:
            stream.skip(_SILENT[name])
        elif name not in "()[]":
            shown.append(_SYMBOLS.get(name, f"⟨{name}⟩"))
    return " ".join("".join(shown).replace("−", "-").replace("...", "…").split())


@cache
def _no_definitions() -> Any:
    from pylatexenc.macrospec import LatexContextDb

    return LatexContextDb()
