"""Ranges, and the cells that they are cut into. In a cell each variable is a point or an open interval."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import Real, endpoints, less
from exactbounds.certified.number import show
from exactbounds.errors import InputError, TooLarge, Undecided
from exactbounds.formulas.proving.intervals import Interval, enclose
from exactbounds.formulas.proving.values import Undefined, exact_if_shown, simplest_between, value
from exactbounds.formulas.tree import INFINITY, MINUS_INFINITY, Node, number, substitute
from exactbounds.formulas.work import spend

_FARTHEST_BITS = 1100


class Range(NamedTuple):
    variable: Node
    low: Node
    high: Node
    has_low: bool = True
    has_high: bool = True


class Cell:
    """`sides` gives each variable's two ends. `level` counts the cuts that led here."""

    def __init__(self, sides: dict[Node, tuple[Node, Node]], level: int = 0) -> None:
        spend(10)
        self.sides, self.level = sides, level
        self.open = [x for x, (low, high) in sides.items() if low is not high]
        self.known: dict[Any, Any] = {}

    @cached_property
    def box(self) -> dict[Node, Interval]:
        return {x: enclose(low, {}).joined(enclose(high, {})) for x, (low, high) in self.sides.items()}

    @cached_property
    def centre(self) -> dict[Node, Real]:
        return {x: _inside(*ends) if x in self.open else value(ends[0]) for x, ends in self.sides.items()}

    @property
    def bounded(self) -> bool:
        return all(self.box[x].bounded for x in self.open)

    def enclose(self, node: Node) -> Interval:
        return enclose(node, self.box)

    def fixed(self, node: Node) -> Node:
        """The formula with the variables that are points put in."""
        return substitute(node, {x: low for x, (low, high) in self.sides.items() if low is high})

    def with_side(self, x: Node, low: Node, high: Node) -> "Cell":
        return Cell(self.sides | {x: (low, high)}, self.level + 1)

    def face(self, x: Node, end: Node) -> "Cell":
        if (x, end) not in self.known:
            self.known[x, end] = Cell(self.sides | {x: (end, end)}, self.level)
        return self.known[x, end]

    def corners(self) -> Iterator[dict[Node, Real]]:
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
        return [self.with_side(x, point, point), self.with_side(x, low, point), self.with_side(x, point, high)]

    def __str__(self) -> str:
        return ", ".join(f"{x.value} = {show(y)}" for x, y in self.centre.items())


def cells_of(ranges: Sequence[Range]) -> list[Cell]:
    """Cells that cover the ranges exactly, the largest first."""
    choices = [_sides(one) for one in ranges]
    return [Cell({one.variable: side for one, side in zip(ranges, sides, strict=True)}) for sides in product(*choices)]


def _sides(one: Range) -> list[tuple[Node, Node]]:
    low, high = (_plain(end) for end in (one.low, one.high))
    if low is high and one.has_low and one.has_high and low.op != "infinity":
        return [(low, low)]
    finite = "infinity" not in (low.op, high.op)
    if low is high or low is INFINITY or high is MINUS_INFINITY or (finite and not less(value(low), value(high))):
        raise InputError(f"the range of {one.variable.value} is empty")
    ends = [end for end, included in ((low, one.has_low), (high, one.has_high)) if included and end.op != "infinity"]
    return [(low, high), *((end, end) for end in ends)]


def _plain(end: Node) -> Node:
    found = end.op != "infinity" and exact_if_shown(end, value(end))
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
    return simplest_between((2 * start + end) / 3, (start + 2 * end) / 3)


def sample(node: Node, point: dict[Node, Real]) -> Real | None:
    """The value at the point, or None if it cannot be had."""
    with suppress(Undecided, Undefined, TooLarge):
        return value(node, point)
    return None
