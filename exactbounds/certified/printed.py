"""A number as it is printed, and the one judge of what it claims about a value."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum

from flint import fmpq, fmpz

from exactbounds.errors import InputError, Undecided, shown

_LONGEST, _LARGEST_EXPONENT = 4200, 10_000
_FRACTION = re.compile(r"(-?\d+)/(\d+)(%?)", re.ASCII)
_DECIMAL = re.compile(r"(-?)(?=\.?[\d(])(\d*)(?:\.(\d*)(?:\((\d+)\))?)?(…?)(?:[eE]([-+]?\d+))?(…?)(%?)", re.ASCII)

# Whether the value stands in this relation to this rational. It raises `Undecided` if it cannot tell.
Holds = Callable[[str, fmpq], bool]


class Fit(StrEnum):
    """How a printed number relates to the true value."""

    RIGHT = "right"
    LOOSE = "loose"  # a true bound, a unit or more from the value
    UNSAFE = "unsafe-rounding"
    WRONG = "wrong"


@dataclass(frozen=True)
class Printed:
    """`places` counts the decimals of the value: 4 for 83.52%. It is None for a fraction or a repeating decimal."""

    text: str
    value: fmpq
    places: int | None
    decimal: bool = False  # it has decimals, a power of ten or a per cent sign, so it may be a rounded value
    continues: bool = False  # it ends in an ellipsis
    shift: int = 0  # the digits are multiplied by 10^shift
    suffix: str = ""  # how that is written

    @classmethod
    def parse(cls, text: str) -> "Printed":
        """Read '0.8352', '8.352e-1', '83.52%', '0.835…', '119/144', or '0.1(6)' for a repeating decimal.

        >>> Printed.parse("83.52%").places, Printed.parse("0.1(6)").value
        (4, 1/6)
        """
        too_long = f"a number is limited to {_LONGEST:,} digits and an exponent of {_LARGEST_EXPONENT:,}"
        if len(text) > _LONGEST:
            raise InputError(too_long)
        if found := _FRACTION.fullmatch(text):
            if not int(found[2]):
                raise InputError("a fraction has the denominator 0")
            shift = -2 if found[3] else 0
            value = fmpq(fmpz(found[1]), fmpz(found[2])) * fmpq(10) ** shift
            return cls(text, value, None, shift=shift, suffix=found[3])
        if not (found := _DECIMAL.fullmatch(text)):
            raise InputError(f"cannot read {shown(text)} as a number")
        sign, whole, decimals, period, more, exponent, still_more, percent = found.groups("")
        if abs(power := int(exponent or 0)) > _LARGEST_EXPONENT:
            raise InputError(too_long)
        shift, suffix = power - 2 * bool(percent), f"e{power}" * bool(power) + percent
        continues = bool(more or still_more) and not period
        units = fmpq(fmpz(whole + decimals or "0"))
        if period:
            units += fmpq(fmpz(period), fmpz(10) ** len(period) - 1)
        value = units * fmpq(10) ** (shift - len(decimals)) * (-1 if sign else 1)
        tail = f"{decimals}({period})" if period else decimals
        spelled = sign + whole + f".{tail}" * bool(tail) + "…" * continues + suffix
        if period:
            return cls(spelled, value, None, shift=shift, suffix=suffix)
        return cls(spelled, value, len(decimals) - shift, bool(decimals or suffix), continues, shift, suffix)

    @property
    def is_integer(self) -> bool:
        return self.text.lstrip("-").isdecimal()

    @property
    def unit(self) -> fmpq:
        """One in the last digit, or 0 for a number that claims to be exact."""
        return fmpq(0) if self.places is None else fmpq(10) ** -self.places


def judge(printed: Printed, relation: str, holds: Holds, may_be_rounded: bool) -> Fit:
    """Is "value `relation` printed" right? The relation is one of <, <=, =, !=, >=, > and ≈.

    If the number `may_be_rounded`, a claim that fails by less than one unit of the last digit is `UNSAFE`.
    """
    if printed.continues:
        return Fit.RIGHT if _holds_with_more_digits(printed, relation, holds) else Fit.WRONG
    if relation == "≈":
        return Fit.RIGHT if _within_a_unit(printed, relation, holds) else Fit.WRONG
    if holds(relation, printed.value):
        return Fit.RIGHT
    if may_be_rounded and printed.places is not None and relation != "!=":
        with suppress(Undecided):
            if _within_a_unit(printed, relation, holds):
                return Fit.UNSAFE
    return Fit.WRONG


def _within_a_unit(printed: Printed, relation: str, holds: Holds) -> bool:
    if printed.places is None:
        return holds("=", printed.value)
    high_enough = "<" in relation or holds(">", printed.value - printed.unit)
    return high_enough and (">" in relation or holds("<", printed.value + printed.unit))


def _holds_with_more_digits(printed: Printed, relation: str, holds: Holds) -> bool:
    negative, unit = printed.text.startswith("-"), printed.unit
    low, high = (printed.value - unit, printed.value) if negative else (printed.value, printed.value + unit)
    above, below = (">", "<=") if negative else (">=", "<")  # the far end is not among the continuations
    if relation in ("=", "≈"):  # cut off, or rounded to nearest
        return holds(above, low - unit / 2 * (not negative)) and holds(below, high + unit / 2 * negative)
    if relation in ("<=", ">="):  # the digits that follow may be the value's own
        return holds(below, high) if relation == "<=" else holds(above, low)
    # A strict relation needs the digits that are not printed, unless the value lies outside all continuations.
    if (relation != ">" and holds("<=", low)) or (relation != "<" and holds(">=", high)):
        return True
    if (relation == "<" and not holds("<", high)) or (relation == ">" and not holds(">", low)):
        return False
    raise Undecided(f"{printed.text} has too few digits to compare")
