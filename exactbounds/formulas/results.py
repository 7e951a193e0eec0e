"""A formula's certified value."""

from dataclasses import dataclass

from flint import arb

from exactbounds.certified.balls import Real
from exactbounds.certified.number import Number, bits_for, narrow
from exactbounds.errors import Undecided
from exactbounds.formulas.proving.decisions import with_rising_precision
from exactbounds.formulas.proving.identities import exact_value
from exactbounds.formulas.tree import Node
from exactbounds.formulas.work import ARITHMETIC, question


@dataclass(frozen=True, repr=False, eq=False)
class Value(Number):
    """A number, with the formula as it was read and what the result trusts."""

    read_as: str = ""
    basis: str = ARITHMETIC


def certified(formula: Node, digits: int, read_as: str = "") -> Value:
    """The value to this many digits. One that cannot be told from 0 is given as a tiny interval around it."""
    near_zero: list[Real] = []

    def attempt() -> Number:
        found = exact_value(formula)
        if isinstance(found, arb) and found.contains(0) and abs(found) < arb(10) ** -digits:
            near_zero.append(found)
        return narrow(found, digits)

    with question() as work:
        try:
            found = with_rising_precision(attempt, bits_for(digits))
        except Undecided:
            if not near_zero:
                raise
            found = Number.of(near_zero[-1], digits)
    return Value(found.lower, found.upper, found.exact, read_as, work.basis)
