"""The words of a formula. Plain text and LaTeX give the same kinds of word to one grammar."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

import exactbounds.formulas.operations  # noqa: F401  (it fills the registry)
from exactbounds.errors import InputError, shown
from exactbounds.formulas.tree import OPERATIONS

BUILT_IN = {name: op for op in OPERATIONS.values() for name in op.names}
FUNCTIONS = {name: op for name, op in BUILT_IN.items() if op.arity != 0}
RELATIONS = {
    **dict.fromkeys(["<=", "≤", "⩽", r"\le", r"\leq", r"\leqslant", r"\leqq"], "<="),
    **dict.fromkeys([">=", "≥", "⩾", r"\ge", r"\geq", r"\geqslant", r"\geqq"], ">="),
    **dict.fromkeys(["<", r"\lt"], "<"),
    **dict.fromkeys([">", r"\gt"], ">"),
    **dict.fromkeys(["=", "=="], "="),
    **dict.fromkeys(["≠", r"\ne", r"\neq"], "!="),
    **dict.fromkeys(["≈", "~=", r"\approx", r"\simeq", r"\thickapprox", r"\approxeq"], "≈"),
}
GREEK = [
    "alpha", "beta", "gamma", "delta", "epsilon", "varepsilon", "zeta", "eta", "theta", "vartheta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "pi", "rho", "varrho", "sigma", "tau", "upsilon", "phi", "varphi", "chi", "psi",
    "omega", "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega", "ell",
]
ELLIPSES = ("...", "…", r"\dots", r"\ldots", r"\cdots", r"\dotsc", r"\dotsb", r"\dotso")
KINDS = {
    **dict.fromkeys(RELATIONS, "RELATION"),
    **dict.fromkeys(ELLIPSES, "DOTS"),
    **dict.fromkeys(["+", "-"], "SIGN"),
    **dict.fromkeys(["*", "×", "·", r"\cdot", r"\times", r"\ast"], "TIMES"),
    **dict.fromkeys(["/", "÷", r"\div", r"\slash"], "OVER"),
    **dict.fromkeys([r"\frac", r"\dfrac", r"\tfrac", r"\nicefrac", r"\sfrac", r"\cfrac"], "_FRAC"),
    **dict.fromkeys([r"\binom", r"\dbinom", r"\tbinom"], "_BINOM"),
    **dict.fromkeys([r"\sum", r"\prod"], "SERIES"),
    **dict.fromkeys([r"\over", r"\choose"], "INFIX"),
    **dict.fromkeys([r"\{", r"\lbrace"], "_SET"),
    **dict.fromkeys([r"\}", r"\rbrace"], "_UNSET"),
    **dict.fromkeys(["oo", "∞", r"\infty"], "INFINITY"),
    **dict.fromkeys(["∈", r"\in"], "_IN"),
    "(": "_OPEN", ")": "_CLOSE", "{": "_BEGIN", "}": "_END", "[": "_SQUARE", "]": "_UNSQUARE",
    "^": "_UP", "**": "_UP", "_": "_DOWN", "!": "BANG", ",": "_COMMA",
    "|": "BAR", r"\vert": "BAR", r"\lvert": "_ABS", r"\rvert": "_UNABS",
    r"\lfloor": "_FLOOR", r"\rfloor": "_UNFLOOR", r"\lceil": "_CEIL", r"\rceil": "_UNCEIL",
    r"\sqrt": "_SQRT", r"\int": "_INTEGRAL",
}
SIGN_OF_A_BODY = "times the sign"  # the text of the product sign in (−1)·f, where f follows \sum_i and a minus
OPENING = {"_OPEN", "_BEGIN", "_SQUARE", "_SET", "_ABS", "_FLOOR", "_CEIL"}
CLOSING = {"_CLOSE", "_END", "_UNSQUARE", "_UNSET", "_UNABS", "_UNFLOOR", "_UNCEIL"}
ENDS_A_VALUE = {*CLOSING, "NUMBER", "NAME", "BANG", "INFINITY", "DIFFERENTIAL", "PLUS_PART"}
STARTS_A_VALUE = {*OPENING, "NUMBER", "NAME", "FUNCTION", "INFINITY", "SERIES", "_INTEGRAL", "_FRAC", "_BINOM", "_SQRT"}

_PLAIN = re.compile(
    r"(?P<digits>\d+\.\d+|\d+|\.\d+)(?P<power>[eE][-+]?\d+)?(?P<more>\s*(?:\.\.\.|…))?(?P<percent>%?)"
    r"|(?P<name>[A-Za-z]\w*)|(?P<unequal>(?<=\s)!=)|(?P<plus>(?<=[)\]])\^\+(?![\w.(+-]))|\*\*|[<>=~]=|\S",
    re.ASCII,
)


class Word(NamedTuple):
    """`gap` holds the wide spaces, ends of rows and dollars that stand before it."""

    kind: str
    text: str
    gap: str = ""


class Ambiguous(InputError):
    """The formula can be read in two ways."""


def is_latex(text: str) -> bool:
    return any(mark in text for mark in "\\{$")


def named(name: str) -> Word:
    return Word("INFINITY" if name == "oo" else "NAME", name)


def symbol(text: str) -> Word:
    if text not in KINDS:
        raise InputError(f"cannot read {shown(text).replace(chr(92) * 2, chr(92))} in the formula")
    return Word(KINDS[text], text)


def plain_words(text: str, known: Container[str]) -> list[Word]:
    found = list(_plain_words(text))
    if "e" in known or any(word.kind == "NAME" and word.text in ("e", "E") for word in found):
        for word in found:
            if word.kind == "NUMBER" and re.search(r"[eE][-+]1\b", word.text):
                raise Ambiguous(f"beside e, {word.text} can be read in two ways; write a decimal, or * before the e")
    for i, word in enumerate(found[:-1]):
        following = found[i + 1]
        if word.kind == "PLUS_PART" and following.kind in STARTS_A_VALUE:
            raise Ambiguous(f"^+ before {following.text} can be read in two ways; write * or brackets")
        if word.text == "in" and i and found[i - 1].kind == "NAME" and following.kind in ("_OPEN", "_SQUARE"):
            found[i] = Word("_IN", "in")
            if i > 1 and found[i - 2].text == "integer":
                found[i - 2] = Word("INTEGER", "integer")
    return found


def _plain_words(text: str) -> Iterator[Word]:
    for found in _PLAIN.finditer(text):
        if found["digits"]:
            digits, power, more, percent = found.groups("")[:4]
            yield Word("NUMBER", digits + power + "…" * bool(more) + percent)
        elif found["plus"]:
            yield Word("PLUS_PART", "^+")
        else:
            yield named(found[0]) if found["name"] else symbol("≠" if found["unequal"] else found[0])
