"""Directed rounding: is a printed number right, and which digits would be safe?"""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from flint import fmpq

from exactbounds.certified.balls import Real, at_most, endpoints, less, rational
from exactbounds.errors import Undecided


class Kind(StrEnum):
    """What a printed number says about the true value."""

    LOWER = "lower"
    UPPER = "upper"
    PLAIN = "plain"

    @property
    def noun(self) -> str:
        return "value" if self is Kind.PLAIN else f"{self} bound"


class Fit(StrEnum):
    """How a printed number relates to the true value."""

    RIGHT = "right"
    LOOSE = "loose"  # a true bound, a unit or more from the value
    UNSAFE = "unsafe-rounding"
    WRONG = "wrong"


@dataclass(frozen=True)
class Printed:
    """A number as printed. `places` is None for a fraction, which claims to be exact."""

    value: fmpq
    places: int | None

    @classmethod
    def parse(cls, text: str) -> "Printed":
        """Read '0.8352', '8.352e-1' or '119/144'."""
        return cls(rational(text), None if "/" in text else -int(Decimal(text).as_tuple().exponent))


def fit(printed: Printed, kind: Kind, true: Real) -> Fit:
    """Judge a printed number; "within one unit" is strict. Raises `Undecided` on too wide a ball.

    >>> fit(Printed.parse("0.968"), Kind.UPPER, fmpq(31, 32))
    <Fit.UNSAFE: 'unsafe-rounding'>
    """
    shown = printed.value
    if kind is not Kind.PLAIN:
        if kind is Kind.UPPER:
            shown, true = -shown, -true
        holds = at_most(shown, true)
        if printed.places is None:
            return Fit.RIGHT if holds else Fit.WRONG
        unit = fmpq(10) ** -printed.places
        if holds:
            # Looseness is only a remark, so a ball that cannot tell does not block the answer.
            return Fit.LOOSE if true >= shown + unit else Fit.RIGHT
        return Fit.UNSAFE if less(shown - unit, true) else Fit.WRONG
    if printed.places is None:
        return Fit.RIGHT if at_most(shown, true) and at_most(true, shown) else Fit.WRONG
    unit = fmpq(10) ** -printed.places
    return Fit.RIGHT if less(shown - unit, true) and less(true, shown + unit) else Fit.WRONG


def safe_digits(x: Real, kind: Kind, places: int) -> str:
    """x to `places` decimals: a lower bound rounded down, an upper bound up, a plain value to nearest.

    >>> [safe_digits(fmpq(2, 3), kind, 3) for kind in Kind]
    ['0.666', '0.667', '0.667']
    """
    low, high = (end * fmpq(10) ** places for end in endpoints(x))
    if kind is Kind.LOWER:
        units = low.floor()
    elif kind is Kind.UPPER:
        units = high.ceil()
    elif high - low < 1:
        units = ((low + high + 1) / 2).floor()
    else:
        raise Undecided
    return format(Decimal(f"{units}e{-places}"), "f")
