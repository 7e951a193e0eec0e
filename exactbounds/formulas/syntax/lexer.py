r"""The words of a formula, in plain text or LaTeX. Both give the same kinds of word to one grammar."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from exactbounds.errors import InputError, shown
from exactbounds.formulas.operations import functions
from exactbounds.formulas.tree import TOO_DEEP

MAX_LENGTH, _MOST_BRACKETS = 100_000, 60
RELATIONS = {
    **dict.fromkeys(["<=", "≤", "⩽", r"\le", r"\leq", r"\leqslant", r"\leqq"], "<="),
    **dict.fromkeys([">=", "≥", "⩾", r"\ge", r"\geq", r"\geqslant", r"\geqq"], ">="),
    **dict.fromkeys(["<", r"\lt"], "<"),
    **dict.fromkeys([">", r"\gt"], ">"),
    **dict.fromkeys(["=", "=="], "="),
    **dict.fromkeys(["≈", "~=", r"\approx", r"\simeq", r"\thickapprox", r"\approxeq"], "≈"),
}
GREEK = [
    "alpha", "beta", "gamma", "delta", "epsilon", "varepsilon", "zeta", "eta", "theta", "vartheta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "pi", "rho", "varrho", "sigma", "tau", "upsilon", "phi", "varphi", "chi", "psi",
    "omega", "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega", "ell",
]
_KINDS = {
    **dict.fromkeys(RELATIONS, "RELATION"),
    **dict.fromkeys(["+", "-"], "SIGN"),
    **dict.fromkeys(["*", "×", "·", r"\cdot", r"\times", r"\ast"], "TIMES"),
    **dict.fromkeys(["/", "÷", r"\div", r"\slash"], "OVER"),
    **dict.fromkeys([r"\frac", r"\dfrac", r"\tfrac", r"\nicefrac", r"\sfrac", r"\cfrac"], "_FRAC"),
    **dict.fromkeys([r"\binom", r"\dbinom", r"\tbinom"], "_BINOM"),
    **dict.fromkeys([r"\sum", r"\prod"], "SERIES"),
    **dict.fromkeys([r"\over", r"\choose"], "INFIX"),
    **dict.fromkeys([r"\{", r"\lbrace", "("], "_OPEN"),
    **dict.fromkeys([r"\}", r"\rbrace", ")"], "_CLOSE"),
    **dict.fromkeys(["oo", "∞", r"\infty"], "INFINITY"),
    "^": "_UP", "**": "_UP", "_": "_DOWN", "!": "BANG", ",": "_COMMA", "{": "_BEGIN", "}": "_END",
    "[": "_SQUARE", "]": "_UNSQUARE", "|": "BAR", r"\vert": "BAR", r"\lvert": "_ABS", r"\rvert": "_UNABS",
    r"\lfloor": "_FLOOR", r"\rfloor": "_UNFLOOR", r"\lceil": "_CEIL", r"\rceil": "_UNCEIL",
    r"\sqrt": "_SQRT", r"\int": "_INTEGRAL", r"\in": "_IN",
}
_OPENING = {"_OPEN", "_BEGIN", "_SQUARE", "_ABS", "_FLOOR", "_CEIL"}
_CLOSING = {"_CLOSE", "_END", "_UNSQUARE", "_UNABS", "_UNFLOOR", "_UNCEIL"}
_ENDS_A_VALUE = {*_CLOSING, "NUMBER", "NAME", "BANG", "INFINITY", "DIFFERENTIAL"}
_TAKES = {"_FRAC": 2, "_BINOM": 2, "_SQRT": 1, "_UP": 1, "_DOWN": 1}

_ELLIPSIS = r"(?:\s*(?:\\[,!]\s*)?(?:\.\.\.|…|\\(?:[lc]?dots[cbo]?)(?![a-zA-Z])))?"
_PLAIN = re.compile(
    rf"\s*(?:(?P<number>(?:\d+\.?\d*(?<!\.)|\.\d+)(?:[eE][-+]?\d+)?{_ELLIPSIS}%?)|(?P<name>[A-Za-z]\w*)|\*\*|[<>=~]=|\S)",
    re.ASCII,
)
_LATEX = re.compile(
    rf"\s*(?:(?P<number>(?:\d+\.?\d*(?<!\.)|\.\d+){_ELLIPSIS}(?:\s*\\%)?)|\\num\{{(?P<num>[\d.]+(?:[eE][-+]?\d+)?)\}}"
    r"|\\(?:operatorname\*?|math(?:rm|it|sf)|text(?:rm|sc|it|sf)?)\s*\{\s*(?P<name>[A-Za-z](?:\w|\\_)*)\s*\}"
    r"|(?P<letters>[A-Za-z]+)|\\[A-Za-z]+|\\.|[<>]=|\S)",
    re.ASCII,
)
_LAYOUT = re.compile(
    r"\\(?:left|right)\s*\.|\\(?:left|right|middle|[bB]igg?[lrm]?|(?:display|text|script)style|(?:no)?limits|q?quad"
    r"|mathbf|bm|boldsymbol|boxed|ensuremath|mathop|nonumber|notag|allowbreak)(?![a-zA-Z])|\\[,;:!\s\\()\[\]]|~(?!=)|[$&]"
)


class Word(NamedTuple):
    kind: str
    text: str


class Ambiguous(InputError):
    """The formula can be read in two ways."""


def is_latex(text: str) -> bool:
    return any(mark in text for mark in "\\{$")


def words(text: str, latex: bool, known: Container[str]) -> list[Word]:
    """`known` holds the names that may stand in LaTeX as a run of letters."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"a formula is limited to {MAX_LENGTH:,} characters")
    text = text.replace("−", "-").replace("π", r"\pi " if latex else " pi ")
    found = _paired(list(_latex_words(_without_layout(text), known) if latex else _plain_words(text)))
    return _differentials(_braced(found)) if latex else found


def _without_layout(text: str) -> str:
    text = re.sub(r"\\left\s*(\||\\vert\b)", r"\\lvert ", re.sub(r"\\right\s*(\||\\vert\b)", r"\\rvert ", text))
    text = re.sub(r"(?<=\d)\\,(?=\d{3}(?!\d))", "", text)
    text = re.sub(r"(?<=\.\d{3})\\,(?=\d{1,2}(?![\d^]))", "", text)
    text = re.sub(r"(?<![\d.])0\{,\}(?=\d)", "0.", text)
    # 1{,}000{,}000 groups its digits; 1{,}000 alone may also be a decimal, unless the group is all zeros.
    grouped = r"(?<![\d.])\d{1,3}(?:(?:\{,\}\d{3}){2,}|\{,\}000|\{,\}\d{3}(?=\.\d))(?!\d)"
    text = re.sub(grouped, lambda found: found[0].replace("{,}", ""), text)
    return re.sub(r"(?<!\.)[.,;]\s*$", "", _LAYOUT.sub(" ", text))


def _plain_words(text: str) -> Iterator[Word]:
    for found in _PLAIN.finditer(text):
        word = found[0].strip()
        yield Word("NUMBER", word) if found["number"] else _named(word) if found["name"] else _symbol(word)


def _latex_words(text: str, known: Container[str]) -> Iterator[Word]:
    for found in _LATEX.finditer(text):
        word = found[0].strip()
        if found["number"] or found["num"]:
            rest = text[found.end() : found.end() + 3]
            enclosed = text[: found.start()].rstrip()[-1:] in ("{", "(") if rest[:1] in "eE" else False
            if re.match(r"[eE][-+]?\d", rest) and not (enclosed and word in "23456789"):
                raise Ambiguous(f"{word}{rest}… can be read in two ways; write a power of 10 or a product")
            yield Word("NUMBER", found["num"] or word)
        elif found["name"]:
            yield _named(found["name"].replace("\\_", "_"))
        elif found["letters"]:
            whole = word in known or word in functions.NAMES or word in ("pi", "oo")
            yield from [_named(word)] if whole else (Word("NAME", letter) for letter in word)
        elif word[1:] in GREEK:
            yield Word("NAME", word[1:])
        elif word[0] == "\\" and word not in _KINDS and word[1:] in (*functions.NAMES, "inf", "sup"):
            yield Word("FUNCTION", {"inf": "min", "sup": "max"}.get(word[1:], word[1:]))
        else:
            yield _symbol(word)


def _named(name: str) -> Word:
    return Word("FUNCTION" if name in functions.NAMES else "INFINITY" if name == "oo" else "NAME", name)


def _symbol(text: str) -> Word:
    if text not in _KINDS:
        raise InputError(f"cannot read {shown(text).replace(chr(92) * 2, chr(92))} in the formula")
    return Word(_KINDS[text], text)


def _paired(found: list[Word]) -> list[Word]:
    """Tell opening bars from closing ones, and bound the depth before the parser sees it."""
    stack: list[str] = []
    closed_at: dict[int, int] = {}
    for i, word in enumerate(found):
        if word.kind == "BAR":
            after_a_value = i > 0 and found[i - 1].kind in _ENDS_A_VALUE
            closes = after_a_value and stack[-1:] == ["_ABS"]
            earlier = closed_at.get(len(stack))
            if not closes and after_a_value and earlier and found[earlier + 1].kind in ("NAME", "NUMBER"):
                raise Ambiguous(r"the bars can be paired in two ways; write abs() or \left| and \right|")
            found[i] = word = Word("_UNABS" if closes else "_ABS", "|")
            closed_at[len(stack) - closes] = i * closes
        if word.kind in _OPENING:
            stack.append(word.kind)
            if len(stack) > _MOST_BRACKETS:
                raise InputError(TOO_DEEP)
        elif word.kind in _CLOSING and stack:
            stack.pop()
    return found


def _braced(found: list[Word]) -> list[Word]:
    r"""Put braces around each argument that has none, as in \frac12 and x^2."""
    result: list[Word] = []
    pending, wanted = found[::-1], [0]  # for each open bracket, the arguments that are still to come
    while pending:
        word = pending.pop()
        optional = word.kind == "_SQUARE" and result[-1:] == [Word("_SQRT", r"\sqrt")]
        if wanted[-1] and not optional:
            wanted[-1] -= 1
            if word.kind in ("NUMBER", "NAME", "INFINITY"):
                if word.kind == "NUMBER" and len(word.text) > 1:
                    if not wanted[-1] or not word.text.isdecimal():
                        raise Ambiguous(f"TeX takes only the first digit of {word.text}; put it in braces")
                    pending.append(Word("NUMBER", word.text[1:]))
                    word = Word("NUMBER", word.text[0])
                result += [Word("_BEGIN", "{"), word, Word("_END", "}")]
                continue
            if word.kind not in ("_BEGIN", "_FRAC"):
                raise Ambiguous(f"TeX takes only {word.text} as the argument of {result[-1].text}; put it in braces")
        result.append(word)
        if word.kind in _OPENING:
            wanted.append(0)
        elif word.kind in _CLOSING and len(wanted) > 1:
            wanted.pop()
        else:
            wanted[-1] += _TAKES.get(word.kind, 0)
    return result


def _differentials(found: list[Word]) -> list[Word]:
    r"""Find each integral's dx. One that ends a numerator, as in \frac{dx}{x}, moves behind its fraction."""
    result: list[Word] = []
    pending, integrals = found[::-1], 0
    while pending:
        word = pending.pop()
        integrals += word.kind == "_INTEGRAL"
        if not (integrals and word == Word("NAME", "d") and pending and pending[-1].kind == "NAME"):
            result.append(word)
            continue
        integrals -= 1
        differential = Word("DIFFERENTIAL", pending.pop().text)
        if [word.kind for word in pending[-2:]] != ["_BEGIN", "_END"]:
            bare = result[-1].kind == "_END" and _only_bounds(result)
            result += [Word("NUMBER", "1")] * bare + [differential]
            continue
        result += [Word("NUMBER", "1")] * (result[-1].kind == "_BEGIN")
        depth, place = 0, len(pending) - 1
        while place and (depth := depth + (pending[place - 1].kind == "_BEGIN") - (pending[place - 1].kind == "_END")):
            place -= 1
        pending.insert(max(place - 1, 0), differential)
    return result


def _only_bounds(result: list[Word]) -> bool:
    """Whether nothing but scripts stands between the last integral sign and here."""
    depth = 0
    for word in reversed(result):
        depth += (word.kind == "_END") - (word.kind == "_BEGIN")
        if not depth and word.kind not in ("_BEGIN", "_UP", "_DOWN"):
            return word.kind == "_INTEGRAL"
    return False
