"""The values that a formula takes on a box, between two ends that may be infinite, and their signs.

Balls cannot hold [0, 1] or [100, ∞) without spilling over the edge of a domain; a pair of exact ends can.
Points at which the formula is not defined are left out: a `Region` answers for those.
"""

from collections.abc import Callable
from enum import Flag, auto
from typing import NamedTuple

from flint import arb

from exactbounds.certified.balls import Real, ball
from exactbounds.formulas.proving.values import value
from exactbounds.formulas.tree import Node
from exactbounds.formulas.work import spend

LARGEST_LOG = 10**17
_INFINITY, _ZERO, _ONE = arb.pos_inf(), arb(0), arb(1)


def _below(x: arb) -> arb:
    return x.lower() if x.is_finite() else x if x == _INFINITY else -_INFINITY


def _above(x: arb) -> arb:
    return x.upper() if x.is_finite() else x if x == -_INFINITY else _INFINITY


class Interval(NamedTuple):
    low: arb
    high: arb

    @classmethod
    def of(cls, x: Real | int) -> "Interval":
        x = ball(x)
        return cls(_below(x), _above(x))

    @classmethod
    def between(cls, low: Real | int | None, high: Real | int | None) -> "Interval":
        """None is an infinite end."""
        return cls(-_INFINITY if low is None else _below(ball(low)), _INFINITY if high is None else _above(ball(high)))

    @property
    def bounded(self) -> bool:
        return self.low.is_finite() and self.high.is_finite()

    def as_ball(self) -> arb:
        return self.low.union(self.high) if self.bounded else arb.nan()

    def within(self, other: "Interval") -> "Interval":
        return Interval(max(self.low, other.low), min(self.high, other.high))

    def joined(self, other: "Interval") -> "Interval":
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def least(self, other: "Interval") -> "Interval":
        return Interval(min(self.low, other.low), min(self.high, other.high))

    def plus(self, other: "Interval") -> "Interval":
        return Interval(_below(self.low + other.low), _above(self.high + other.high))

    def minus(self, other: "Interval") -> "Interval":
        return self.plus(other.negated())

    def negated(self) -> "Interval":
        return Interval(_below(-self.high), _above(-self.low))

    def times(self, other: "Interval") -> "Interval":
        # The values are finite even where an end is not, so 0·∞ is 0.
        corners = [_ZERO if a.is_zero() or b.is_zero() else a * b for a in self for b in other]
        return Interval(min(map(_below, corners)), max(map(_above, corners)))

    def inverse(self) -> "Interval":
        if self.low >= 0 and self.high > 0:
            return Interval(_below(1 / self.high), _INFINITY if self.low.is_zero() else _above(1 / self.low))
        return self.negated().inverse().negated() if self.high <= 0 and self.low < 0 else EVERYTHING

    def absolute(self) -> "Interval":
        mirrored = self.negated()
        return Interval(max(_ZERO, self.low, mirrored.low), max(self.high, mirrored.high))

    def whole_power(self, n: int) -> "Interval":
        if n < 0:
            return self.whole_power(-n).inverse()
        if n <= 1:
            return self if n else Interval(_ONE, _ONE)
        return self.rising(lambda end: end**n) if n % 2 else self.absolute().rising(lambda end: end**n, NOT_NEGATIVE)

    def exp(self) -> "Interval":
        low = _ZERO if self.low < -LARGEST_LOG else _below(min(self.low, arb(LARGEST_LOG)).exp())
        high = _INFINITY if self.high > LARGEST_LOG else _above(max(self.high, arb(-LARGEST_LOG)).exp())
        return Interval(low, high).within(NOT_NEGATIVE)

    def log(self) -> "Interval":
        return self.rising(arb.log)

    def rising(self, function: Callable[[arb], arb], image: "Interval | None" = None) -> "Interval":
        """The values of an increasing function. `image` holds all that it can take here."""
        image = image or EVERYTHING
        low = _below(function(self.low)) if self.low.is_finite() else image.low
        high = _above(function(self.high)) if self.high.is_finite() else image.high
        return Interval(low, high).within(image)

    def falling(self, function: Callable[[arb], arb], image: "Interval") -> "Interval":
        return self.rising(lambda end: -function(end), image.negated()).negated()


EVERYTHING, NOT_NEGATIVE, UNIT = Interval.between(None, None), Interval.between(0, None), Interval.between(-1, 1)
Box = dict[Node, Interval]


class Sign(Flag):
    """The signs that a formula may take. Evidence from two sources is intersected."""

    NEGATIVE = auto()
    NOUGHT = auto()
    POSITIVE = auto()
    AT_LEAST_0 = NOUGHT | POSITIVE
    AT_MOST_0 = NOUGHT | NEGATIVE
    NOT_0 = NEGATIVE | POSITIVE
    ANY = NEGATIVE | NOUGHT | POSITIVE

    @classmethod
    def of(cls, x: Interval | Real) -> "Sign":
        low, high = x if isinstance(x, Interval) else (x, x)
        if low > 0 or high < 0:
            return cls.POSITIVE if low > 0 else cls.NEGATIVE
        return (cls.AT_LEAST_0 if low >= 0 else cls.ANY) & (cls.AT_MOST_0 if high <= 0 else cls.ANY)

    def times(self, other: "Sign") -> "Sign":
        found = (self | other) & Sign.NOUGHT
        for a in self & Sign.NOT_0:
            for b in other & Sign.NOT_0:
                found |= Sign.POSITIVE if a is b else Sign.NEGATIVE
        return found


# What each relation allows for its left side minus its right side.
ALLOWED = {
    "<": Sign.NEGATIVE, "<=": Sign.AT_MOST_0, "=": Sign.NOUGHT,
    "!=": Sign.NOT_0, ">=": Sign.AT_LEAST_0, ">": Sign.POSITIVE,
}
Conditions = list[tuple[Node, Sign]]  # each formula has only these signs


def enclose(node: Node, found: Box) -> Interval:
    """`found` holds the box, and gains each subtree's interval."""
    if node not in found:
        spend(5 * len(node.args) + 2)
        if node.is_infinite:
            found[node] = Interval(node.value * _INFINITY, node.value * _INFINITY)
        else:
            found[node] = node.op.enclose(node, found) if node.free else Interval.of(value(node))
    return found[node]
