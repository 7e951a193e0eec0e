"""Numbers as they are printed: their digits say how close they claim to be."""

import re

from exactbounds.certified.printed import Printed
from exactbounds.formulas.syntax.lexer import Word

_PARTS = re.compile(r"([\d.]*\d)(?:[eE]([-+]?\d+))?(.*?)(%?)", re.DOTALL)


def literal(text: str, power: str = "", negative: bool = False) -> Printed:
    """The number that a word spells, times 10^power."""
    parts = _PARTS.fullmatch(text)
    assert parts
    digits, exponent, more, percent = parts.groups("")
    shift = int(exponent[:20] or 0) + int(power or 0)
    return Printed.parse("-" * negative + digits + "…" * bool(more.strip(" \\")) + f"e{shift}" + percent)


def lone_literal(side: list[Word]) -> Printed | None:
    r"""The number, if it is all that one side of a relation holds: -0.5, 83.5\%, 1.2 \times 10^{-9}."""
    bare = [word for word in side if word.kind not in ("_BEGIN", "_END")]
    negative = bare[:1] == [Word("SIGN", "-")]
    number, *rest = bare[negative:] or [Word("", "")]
    if number.kind != "NUMBER":
        return None
    if not rest:
        return literal(number.text, negative=negative)
    spelled = "".join("×" if word.kind == "TIMES" else "^" if word.kind == "_UP" else word.text + " " for word in side)
    power = re.search(r"×10 \^(?:[{(] )?([-+] )?(\d{1,5}) (?:[})] )?$", spelled)
    if power and len([word for word in rest if word.kind not in ("_OPEN", "_CLOSE")]) == 4 + bool(power[1]):
        return literal(number.text, (power[1] or "").strip() + power[2], negative)
    return None
