"""Directed rounding: is a printed number right, and which digits would be safe?"""

from decimal import Decimal
from enum import StrEnum

from flint import fmpq

from exactbounds.certified.balls import Real, at_most, endpoints, less
from exactbounds.certified.printed import Fit, Printed, judge
from exactbounds.errors import Undecided


class Kind(StrEnum):
    """What a printed number says about the true value."""

    LOWER = "lower"
    UPPER = "upper"
    PLAIN = "plain"

    @property
    def noun(self) -> str:
        return "value" if self is Kind.PLAIN else f"{self} bound"


def fit(printed: Printed, kind: Kind, true: Real) -> Fit:
    """Judge a printed bound or value; "within one unit" is strict. Raises `Undecided` on too wide a ball.

    >>> fit(Printed.parse("0.968"), Kind.UPPER, fmpq(31, 32))
    <Fit.UNSAFE: 'unsafe-rounding'>
    """

    def holds(relation: str, bound: fmpq) -> bool:
        if relation == "=":
            return at_most(bound, true) and at_most(true, bound)
        smaller, larger = (true, bound) if "<" in relation else (bound, true)
        return at_most(smaller, larger) if "=" in relation else less(smaller, larger)

    relation = {Kind.LOWER: ">=", Kind.UPPER: "<=", Kind.PLAIN: "≈"}[kind]
    found = judge(printed, relation, holds, may_be_rounded=True)
    if found is Fit.RIGHT and kind is not Kind.PLAIN and printed.places is not None:
        # Looseness is only a remark, so a ball that cannot tell does not block the answer.
        room = true - printed.value if kind is Kind.LOWER else printed.value - true
        return Fit.LOOSE if room >= printed.unit else found
    return found


def safe_in_style(x: Real, kind: Kind, printed: Printed, places: int | None = None) -> str:
    """x rounded safely, with the power of ten or the per cent sign of a printed number, and by default its decimals.

    >>> safe_in_style(fmpq(2, 3), Kind.LOWER, Printed.parse("66.7%"))
    '66.6%'
    """
    places = (printed.places or 0) + printed.shift if places is None else places
    return safe_digits(x / fmpq(10) ** printed.shift, kind, places) + printed.suffix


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
