"""The least and the greatest value of a formula on a range, by branch and bound.

Where the range has an open or an infinite end, they are the infimum and the supremum.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import Real, ball, endpoints
from exactbounds.errors import InputError, TooLarge, Undecided
from exactbounds.formulas.operations.binder import Binder, Span
from exactbounds.formulas.operations.declaration import Binding, Text, core, declare
from exactbounds.formulas.operations.piecewise import least_of, least_value
from exactbounds.formulas.proving.cells import Cell, Range
from exactbounds.formulas.proving.counterexamples import independent, integer_ends, integer_range
from exactbounds.formulas.proving.derivatives import derivative
from exactbounds.formulas.proving.intervals import EVERYTHING, Box, Interval, Sign, enclose
from exactbounds.formulas.proving.regions import Region
from exactbounds.formulas.proving.rewriting import discrete_part, over_reals, written_out
from exactbounds.formulas.proving.signs import at_an_edge, centred, is_defined, is_smooth, limit, signs, without_kinks
from exactbounds.formulas.proving.subdivision import cut, domain, holds
from exactbounds.formulas.proving.values import Undefined, sample, value
from exactbounds.formulas.tree import INFINITY, MINUS_INFINITY, Node, apply, number, substitute
from exactbounds.formulas.work import WorkSpent, current, on_trial
from exactbounds.progress import tracked

_FEW_INTEGERS, _MOST_WRITTEN = 300, 50
_PATIENCE = 600  # cells


class Shape(NamedTuple):
    """What a node's value says of its range, beside the ends."""

    has_low: bool = True
    has_high: bool = True
    integer: bool = False


def _range_of(node: Node) -> Range:
    return Range(node.args[1], node.args[2], node.args[3], *(node.value or Shape()))


class _Extremum(Binder):
    def written(self, node: Node, text: Text) -> str:
        one = _range_of(node)
        body, x, low, high = (text(arg, Binding.SUM) for arg in node.args)
        if one.has_low and one.has_high and not one.integer:
            return f"{self.name}({body}, {x}, {low}, {high})"
        opening = "[" if one.has_low and not core(one.low).is_infinite else "("
        ends = f"{opening}{low}, {high}{']' if one.has_high and not core(one.high).is_infinite else ')'}"
        return f"{self.name}({body}, {'integer ' * one.integer}{x} in {ends})"


class _Maximum(_Extremum):
    def core(self, node: Node) -> Node:
        return -apply("minimum", -node.args[0], *node.args[1:], value=node.value, binds=True)


class _Minimum(_Extremum):
    def compute(self, node: Node) -> Real:
        body, one = node.args[0], _range_of(node)
        if not one.integer:
            return _least(body, [one])
        x, (first, last) = one.variable, integer_ends(one)
        extended = over_reals(body, [x])
        is_discrete = discrete_part(extended, x) is not None
        if first is not None and last is not None and (is_discrete or last - first < _FEW_INTEGERS):
            if last - first > current().left:
                raise WorkSpent
            indices = range(first, last + 1)
            return reduce(least_value, (value(body, {x: fmpq(i)}) for i in tracked(indices, len(indices))))
        if is_discrete:
            raise Undefined(f"the formula has no values between the integers, so not every {x.value} can be tried")
        return _least(extended, [integer_range(x, first, last)])

    def written_out(self, node: Node) -> Node:
        one = _range_of(node)
        first, last = integer_ends(one) if one.integer and not one.is_dependent else (None, None)
        if first is None or last is None or last - first >= _MOST_WRITTEN:
            return node
        cases = (substitute(node.args[0], {one.variable: number(i)}) for i in range(first, last + 1))
        return least_of(*map(written_out, cases))

    def is_discrete(self, node: Node) -> bool:
        return _range_of(node).integer

    def enclose(self, node: Node, found: Box) -> Interval:
        body, region, one = node.args[0], Region(found), _range_of(node)
        start, end = enclose(one.low, found), enclose(one.high, found)
        if one.integer:
            return EVERYTHING
        if not (start.bounded and end.bounded):
            return enclose(body, region.inside(node, start.joined(end)).box)
        span = Span(node, region, start, end)
        return reduce(Interval.least, (enclose(body, span.at(*shares).box) for shares in span.shares()))

    def is_regular(self, node: Node, region: Region, smooth: bool) -> bool:
        one = _range_of(node)
        if smooth or one.integer or one.low.is_infinite or one.high.is_infinite:
            return False
        if not (region.is_regular(one.low) and region.is_regular(one.high)):
            return False
        start, end = enclose(one.low, region.box), enclose(one.high, region.box)
        room = Sign.AT_LEAST_0 if one.has_low and one.has_high else Sign.POSITIVE
        is_sound = start.bounded and end.bounded and region.satisfies([(one.high - one.low, room)])
        return is_sound and Span(node, region, start, end).is_regular(False)


MINIMUM = declare(_Minimum("minimum", ("minimum",)))
declare(_Maximum("maximum", ("maximum",)))


def _least(body: Node, ranges: list[Range]) -> Real:
    body, ranges = _together(body, ranges)
    search = _Search()
    for cell, (formula,), _ in domain([body], ranges, may_rise=True):
        search.add(formula, cell)
        search.note_limits(formula, cell, ranges)
    tried: set[fmpq] = set()
    for steps, least in enumerate(search.run(), 1):
        best = search.best
        is_simple = isinstance(best, fmpq) and (best.height_bits() <= 24 or all(one.integer for one in ranges))
        # A proof can settle a flat minimum that cutting never would, so it is tried on the way too.
        if isinstance(best, fmpq) and is_simple and best not in tried and (least is not None or steps == _PATIENCE):
            tried.add(best)
            with on_trial(700_000):
                if holds(body - number(best), ranges):
                    return best
    assert least is not None
    return least


def _together(body: Node, ranges: list[Range]) -> tuple[Node, list[Range]]:
    """Nested minima are searched as one."""
    while body.op is MINIMUM and body.args[1] not in [one.variable for one in ranges]:
        inner = _range_of(body)
        if inner.integer or (inner.is_dependent and not (inner.has_low and inner.has_high)):
            break
        try:
            box = independent([*ranges, inner])
        except (InputError, Undecided):
            break
        body, ranges = substitute(body.args[0], box.places), box.ranges
    return body, ranges


class _Search:
    """`best` is a value that the formula takes or tends to, so the minimum is no higher."""

    def __init__(self) -> None:
        self.best: Real | None = None
        self.queue: list[tuple[arb, int, Node, Cell]] = []
        self.order = count()

    def note(self, found: Real | None) -> None:
        if found is not None and (self.best is None or ball(found).upper() < ball(self.best).upper()):
            self.best = found

    def note_limits(self, formula: Node, cell: Cell, ranges: list[Range]) -> None:
        for one in ranges:
            for from_above, end, included in ((True, one.low, one.has_low), (False, one.high, one.has_high)):
                if one.variable not in cell.open or (included and not end.is_infinite):
                    continue
                found = limit(formula, cell, one.variable, from_above)
                if found is MINUS_INFINITY:
                    raise Undefined("the formula is unbounded on its range")
                if found is not None and found is not INFINITY:
                    self.note(sample(found, cell.centre))

    def add(self, formula: Node, cell: Cell) -> None:
        formula = without_kinks(formula, cell)
        self.note(sample(formula, cell.centre))
        bound = cell.enclose(formula)
        if formula.free.isdisjoint(cell.open):
            bound = cell.enclose(cell.fixed(formula))
        elif is_smooth(formula, cell):
            if self._falls_to_a_face(formula, cell):
                return
            bound = centred(formula, cell)
        heappush(self.queue, (bound.low, next(self.order), formula, cell))

    def _falls_to_a_face(self, formula: Node, cell: Cell) -> bool:
        """If the formula is monotone in a variable, search the lower face instead."""
        for x in cell.open:
            slope = Sign.of(centred(derivative(formula, x), cell, 1)) if x in formula.free else Sign.ANY
            end = cell.sides[x][0 if slope in Sign.AT_LEAST_0 else 1]
            if Sign.NOT_0 not in slope and not end.is_infinite and is_defined(formula, cell.face(x, end)):
                self.add(formula, cell.face(x, end))
                return True
        return False

    def run(self) -> Iterator[arb | None]:
        """None for each cell, and at last the minimum."""
        floors = []
        while self.queue:
            yield None
            bound, _, formula, cell = heappop(self.queue)
            if self.best is not None:
                # Each doubling of the precision asks for more, and leaves room for the balls' own error.
                floor = (self.best - max(abs(ball(self.best)).upper(), arb(2) ** -8) * self._tolerance()).lower()
                if bound >= floor:
                    floors.append(bound)
                    break
                if self._is_above(formula, cell, floor, bound):
                    floors.append(floor)
                    continue
            for part in cut(formula, cell, by_slope=True):
                self.add(formula, part)
        if self.best is None:
            raise Undecided
        yield min([*floors, ball(self.best).lower()]).union(ball(self.best).upper())

    @staticmethod
    def _tolerance() -> arb:
        return arb(2) ** -(ctx.prec - 24)

    @staticmethod
    def _is_above(formula: Node, cell: Cell, floor: arb, bound: arb) -> bool:
        """The slower tests, for a cell that cutting will not settle: at a gap, at infinity, or on a plateau."""
        if at_an_edge(formula, cell) or not bound.is_finite() or (cell.level == 8 and len(cell.open) == 1):
            with suppress(Undecided, TooLarge):
                return signs(formula - number(endpoints(floor)[0]), cell, False) in Sign.AT_LEAST_0
        return False
