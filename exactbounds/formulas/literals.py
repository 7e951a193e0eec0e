"""Numbers as they are printed: their digits say how close they claim to be."""

import re
from typing import NamedTuple

from flint import fmpq

from exactbounds.errors import InputError
from exactbounds.formulas.lexer import Word

_LONGEST, _LARGEST_EXPONENT = 4200, 10_000
_PARTS = re.compile(r"(\d*)(?:\.(\d+))?(?:[eE]([-+]?\d+))?(.*?)(%?)", re.DOTALL)


class Literal(NamedTuple):
    """`unit` is one in the last digit. An integer with no point and no power of ten is not `decimal`."""

    text: str
    value: fmpq
    unit: fmpq
    decimal: bool
    continues: bool  # it ends in an ellipsis
    scale: fmpq  # what the digits are multiplied by
    suffix: str


def literal(text: str, power: str = "", negative: bool = False) -> Literal:
    """The number that a word spells, times 10^power."""
    parts = _PARTS.fullmatch(text)
    assert parts
    whole, decimals, exponent, more, percent = parts.groups("")
    if len(text) > _LONGEST or len(exponent + power) > 8 or abs(int(exponent or power or 0)) > _LARGEST_EXPONENT:
        raise InputError(f"a number is limited to {_LONGEST:,} digits and an exponent of {_LARGEST_EXPONENT:,}")
    shift = int(exponent or 0) + int(power or 0)
    scale, continues = fmpq(10) ** (shift - 2 * bool(percent)), bool(more.strip(" \\"))
    unit, suffix = scale / 10 ** len(decimals), f"e{shift}" * bool(shift) + percent
    digits = "-" * negative + whole + f".{decimals}" * bool(decimals)
    number = unit * int(whole + decimals) * (-1 if negative else 1)
    return Literal(digits + "…" * continues + suffix, number, unit, bool(decimals or suffix), continues, scale, suffix)


def lone_literal(side: list[Word]) -> Literal | None:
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
