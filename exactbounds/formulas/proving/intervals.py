"""The values that a formula takes on a box, between two ends that may be infinite.

Balls cannot hold [0, 1] or [100, ∞) without spilling over the edge of a domain; a pair of exact ends can.
Points at which the formula is not defined are left out: `signs.is_defined` answers for those.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from typing import Any, NamedTuple

from flint import arb, fmpq

from exactbounds.certified.balls import Real, ball
from exactbounds.formulas.proving.values import LARGEST_LOG, value
from exactbounds.formulas.tree import Node
from exactbounds.formulas.work import spend

_INFINITY, _ZERO, _ONE = arb.pos_inf(), arb(0), arb(1)
_PIECES = 16


class Interval(NamedTuple):
    low: arb
    high: arb

    @classmethod
    def of(cls, x: Real) -> "Interval":
        x = ball(x)
        return cls(_below(x), _above(x))

    @property
    def bounded(self) -> bool:
        return self.low.is_finite() and self.high.is_finite()

    def as_ball(self) -> arb:
        return self.low.union(self.high) if self.bounded else arb.nan()

    def within(self, other: "Interval") -> "Interval":
        return Interval(max(self.low, other.low), min(self.high, other.high))

    def joined(self, other: "Interval") -> "Interval":
        return Interval(min(self.low, other.low), max(self.high, other.high))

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


EVERYTHING = Interval(-_INFINITY, _INFINITY)
_NOT_NEGATIVE, _UNIT = Interval(_ZERO, _INFINITY), Interval(-_ONE, _ONE)
Box = Mapping[Node, Interval]


def _below(x: arb) -> arb:
    return x.lower() if x.is_finite() else x if x == _INFINITY else -_INFINITY


def _above(x: arb) -> arb:
    return x.upper() if x.is_finite() else x if x == -_INFINITY else _INFINITY


def enclose(node: Node, found: dict[Node, Interval]) -> Interval:
    """`found` holds the box, and gains each subtree's interval."""
    if node not in found:
        spend(5 * len(node.args) + 2)
        if node.op == "infinity":
            found[node] = Interval(node.value * _INFINITY, node.value * _INFINITY)
        else:
            found[node] = _enclose(node, found) if node.free else Interval.of(value(node))
    return found[node]


def _enclose(node: Node, found: dict[Node, Interval]) -> Interval:
    if node.op in ("integral", "minimum"):
        return _over_pieces(node, found)
    if node.op == "pow" and not node.args[1].free and isinstance(n := value(node.args[1]), fmpq) and n.q == 1:
        return _whole_power(enclose(node.args[0], found), int(n.p))
    if node.op not in _OPERATIONS:
        return EVERYTHING
    return _OPERATIONS[node.op](*[enclose(arg, found) for arg in node.args])


def pieces(node: Node, found: dict[Node, Interval]) -> Iterator[dict[Node, Interval]]:
    """Boxes that cover the range of an operator's own variable in equal parts."""
    _, variable, low, high = node.args
    start, end = enclose(low, found), enclose(high, found)
    shares = (Interval.of(fmpq(i, _PIECES)) for i in range(_PIECES + 1))
    cuts = [start.times(Interval.of(_ONE).minus(share)).plus(end.times(share)) for share in shares]
    for i in range(_PIECES):
        yield {x: found[x] for x in node.free} | {variable: cuts[i].joined(cuts[i + 1])}


def _over_pieces(node: Node, found: dict[Node, Interval]) -> Interval:
    body, _, low, high = node.args
    values = [enclose(body, box) for box in pieces(node, found)]
    if node.op == "minimum":
        return reduce(_minimum, values)
    width = enclose(high, found).minus(enclose(low, found)).times(Interval.of(fmpq(1, _PIECES)))
    return reduce(Interval.plus, values).times(width)


def _rising(function: Callable[[arb], arb], x: Interval, image: Interval = EVERYTHING) -> Interval:
    """`image` holds every value of the function."""
    low = _below(function(x.low)) if x.low.is_finite() else image.low
    high = _above(function(x.high)) if x.high.is_finite() else image.high
    return Interval(low, high).within(image)


def _exp(x: Interval) -> Interval:
    low = _ZERO if x.low < -LARGEST_LOG else _below(min(x.low, arb(LARGEST_LOG)).exp())
    high = _INFINITY if x.high > LARGEST_LOG else _above(max(x.high, arb(-LARGEST_LOG)).exp())
    return Interval(low, high)


def _log(x: Interval) -> Interval:
    return _rising(arb.log, x)


def _abs(x: Interval) -> Interval:
    return x.joined(x.negated()).within(Interval(max(_ZERO, x.low, x.negated().low), _INFINITY))


def _whole_power(x: Interval, n: int) -> Interval:
    if n < 0:
        return _inverse(_whole_power(x, -n))
    if n <= 1:
        return x if n else Interval(_ONE, _ONE)
    return _rising(lambda end: end**n, x) if n % 2 else _rising(lambda end: end**n, _abs(x), _NOT_NEGATIVE)


def _inverse(x: Interval) -> Interval:
    if x.low >= 0 and x.high > 0:
        return Interval(_below(1 / x.high), _INFINITY if x.low.is_zero() else _above(1 / x.low))
    return _inverse(x.negated()).negated() if x.high <= 0 and x.low < 0 else EVERYTHING


def _power(base: Interval, exponent: Interval) -> Interval:
    if base.low < 0 and (not exponent.bounded or exponent.as_ball().contains_integer()):
        return EVERYTHING
    return _exp(_log(base).times(exponent))


def _wave(function: Callable[[arb], arb], peak: fmpq, x: Interval) -> Interval:
    """A sine or cosine, whose maxima lie at `peak` full turns."""
    if not x.bounded:
        return _UNIT
    values = Interval.of(function(x.low)).joined(Interval.of(function(x.high)))
    first, last = (end / (2 * arb.pi()) - peak for end in x)
    reaches_top = first.union(last).contains_integer()
    reaches_bottom = (first.union(last) + fmpq(1, 2)).contains_integer()
    return Interval(-_ONE if reaches_bottom else values.low, _ONE if reaches_top else values.high).within(_UNIT)


def _minimum(a: Interval, b: Interval) -> Interval:
    return Interval(min(a.low, b.low), min(a.high, b.high))


def _angles() -> Interval:
    return _UNIT.times(Interval.of(arb.pi() / 2))


_OPERATIONS: dict[str, Any] = {
    "add": lambda *terms: reduce(Interval.plus, terms),
    "mul": lambda *factors: reduce(Interval.times, factors),
    "pow": _power,
    "exp": _exp,
    "log": _log,
    "sin": lambda x: _wave(arb.sin, fmpq(1, 4), x),
    "cos": lambda x: _wave(arb.cos, fmpq(0), x),
    "asin": lambda x: _rising(arb.asin, x, _angles()),
    "atan": lambda x: _rising(arb.atan, x, _angles()),
    "lambertw": lambda x: _rising(arb.lambertw, x, Interval(-_ONE, _INFINITY)),
    "abs": _abs,
    "min": _minimum,
    "floor": lambda x: _rising(arb.floor, x),
}
