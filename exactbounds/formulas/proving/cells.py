"""Ranges, and the cells that they are cut into. In a cell each variable is a point or an open interval."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import endpoints, less
from exactbounds.certified.number import show
from exactbounds.errors import Undecided
from exactbounds.formulas.proving.identities import exact_value
from exactbounds.formulas.proving.intervals import Box, Interval, enclose
from exactbounds.formulas.proving.values import Point, Undefined, simplest_between, value
from exactbounds.formulas.tree import INFINITY, MINUS_INFINITY, Node, number, substitute
from exactbounds.formulas.work import spend

_FARTHEST_BITS = 1100


class Range(NamedTuple):
    variable: Node
    low: Node
    high: Node
    has_low: bool = True
    has_high: bool = True
    integer: bool = False

    @property
    def is_dependent(self) -> bool:
        return bool(self.low.free or self.high.free)


class EmptyRange(Undefined):
    def __init__(self, x: Node) -> None:
        super().__init__(f"the range of {x.value} is empty")
        self.variable = x

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return Undefined, (str(self),)


class Cell:
    """`sides` gives each variable's two ends. `level` counts the cuts that led here.

    A variable among `integers` is cut and sampled at integers only, though signs are found for all reals.
    """

    def __init__(
        self, sides: dict[Node, tuple[Node, Node]], level: int = 0, integers: frozenset[Node] = frozenset()
    ) -> None:
        spend(10)
        self.sides, self.level, self.integers = sides, level, integers
        self.open = [x for x, (low, high) in sides.items() if low is not high]
        self.known: dict[Any, Any] = {}

    @cached_property
    def box(self) -> Box:
        return {x: enclose(low, {}).joined(enclose(high, {})) for x, (low, high) in self.sides.items()}

    @cached_property
    def centre(self) -> Point:
        return {x: self._middle(x) if x in self.open else value(ends[0]) for x, ends in self.sides.items()}

    def _middle(self, x: Node) -> fmpq:
        (low, _), found = self.sides[x], _inside(*self.sides[x])
        if x not in self.integers:
            return found
        return fmpq(found.floor() + (found.floor() == low.rational))

    @property
    def bounded(self) -> bool:
        return all(self.box[x].bounded for x in self.open)

    def enclose(self, node: Node) -> Interval:
        return enclose(node, self.box)

    def fixed(self, node: Node) -> Node:
        """The formula with the variables that are points put in."""
        return substitute(node, {x: low for x, (low, high) in self.sides.items() if low is high})

    def face(self, x: Node, end: Node) -> "Cell":
        if (x, end) not in self.known:
            self.known[x, end] = Cell(self.sides | {x: (end, end)}, self.level, self.integers)
        return self.known[x, end]

    def corners(self) -> Iterator[Point]:
        """Of a bounded cell."""
        for ends in product(*(self.sides[x] for x in self.open)):
            yield self.centre | dict(zip(self.open, map(value, ends), strict=True))

    def cut(self, x: Node) -> list["Cell"]:
        """The middle of x, and what lies on either side. Raises `Undecided` at the limit of the precision."""
        (low, high), middle = self.sides[x], self.centre[x]
        if isinstance(middle, arb) or middle.height_bits() > max(_FARTHEST_BITS, ctx.prec):
            raise Undecided
        if self.box[x].bounded and self.box[x].as_ball().rel_accuracy_bits() > ctx.prec - 16:
            raise Undecided
        point = number(middle)
        sides = [(point, point), (low, point), (point, high)]
        if x in self.integers:
            sides = [side for side in sides if not any(end.rational in (middle - 1, middle + 1) for end in side)]
        return [Cell(self.sides | {x: side}, self.level + 1, self.integers) for side in sides]

    def __str__(self) -> str:
        return ", ".join(f"{x.value} = {show(y)}" for x, y in self.centre.items())


def cells_of(ranges: Sequence[Range]) -> list[Cell]:
    """Cells that cover the ranges exactly, the largest first. An integer range must be closed, and hold three."""
    variables, integers = [one.variable for one in ranges], frozenset(one.variable for one in ranges if one.integer)
    return [Cell(dict(zip(variables, sides, strict=True)), 0, integers) for sides in product(*map(_sides, ranges))]


def _sides(one: Range) -> list[tuple[Node, Node]]:
    low, high = (_plain(end) for end in (one.low, one.high))
    if low is high and one.has_low and one.has_high and not low.is_infinite:
        return [(low, low)]
    finite = not (low.is_infinite or high.is_infinite)
    if low is high or low is INFINITY or high is MINUS_INFINITY or (finite and not less(value(low), value(high))):
        raise EmptyRange(one.variable)
    ends = [end for end, included in ((low, one.has_low), (high, one.has_high)) if included and not end.is_infinite]
    return [(low, high), *((end, end) for end in ends)]


def _plain(end: Node) -> Node:
    found = None if end.is_infinite else exact_value(end)
    return number(found) if isinstance(found, fmpq) else end


def _inside(low: Node, high: Node) -> fmpq:
    """A simple rational near the middle: equality in a statement tends to hold at such a point."""
    if low is MINUS_INFINITY:
        return fmpq(0) if high is INFINITY else -_inside(-high, INFINITY)
    start = endpoints(value(low))[1]
    if high is INFINITY:
        return fmpq(0) if start < 0 else fmpq(max(start.floor() + 1, start.floor() ** 2))
    end = endpoints(value(high))[0]
    if not start < end:
        raise Undecided
    if start >= 1 and end > 64 * start:
        return fmpq((start * end).floor().isqrt())
    if end <= -1 and start < 64 * end:
        return -_inside(-high, -low)
    spend(start.height_bits() // 2)
    return simplest_between((2 * start + end) / 3, (start + 2 * end) / 3)
