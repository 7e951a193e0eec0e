"""The least value of a formula on a range, by branch and bound. On an unbounded range it is the infimum."""

from contextlib import suppress
from heapq import heappop, heappush
from itertools import count

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import Real, ball, endpoints
from exactbounds.errors import TooLarge, Undecided
from exactbounds.formulas.proving.cells import Cell, Range, sample
from exactbounds.formulas.proving.derivatives import derivative
from exactbounds.formulas.proving.signs import (
    Sign,
    at_an_edge,
    centred,
    is_defined,
    is_smooth,
    limit,
    signs,
    without_kinks,
)
from exactbounds.formulas.proving.subdivision import cut, domain, holds
from exactbounds.formulas.proving.values import Undefined
from exactbounds.formulas.tree import INFINITY, MINUS_INFINITY, Node, number
from exactbounds.formulas.work import on_trial


def minimum(body: Node, variable: Node, low: Node, high: Node) -> Real:
    ranges = [Range(variable, low, high)]
    while body.op == "minimum" and not (body.args[2].free or body.args[3].free):
        ranges.append(Range(*body.args[1:4]))  # type: ignore[arg-type]
        body = body.args[0]
    search = _Search()
    for cell, (formula,), _ in domain([body], ranges, may_rise=True):
        search.add(formula, cell)
        search.note_limits(formula, cell)
    least = search.run()
    if isinstance(search.best, fmpq) and search.best.height_bits() <= 24:
        with on_trial(700_000):
            if holds(body - number(search.best), ranges):
                return search.best
    return least


class _Search:
    """`best` is a value that the formula takes or tends to, so the minimum is no higher."""

    def __init__(self) -> None:
        self.best: Real | None = None
        self.queue: list[tuple[arb, int, Node, Cell]] = []
        self.order = count()

    def note(self, found: Real | None) -> None:
        if found is not None and (self.best is None or ball(found).upper() < ball(self.best).upper()):
            self.best = found

    def note_limits(self, formula: Node, cell: Cell) -> None:
        for x in cell.open:
            for from_above, end in zip((True, False), cell.sides[x], strict=True):
                found = limit(formula, cell, x, from_above) if end.op == "infinity" else None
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
            if Sign.NOT_0 not in slope and end.op != "infinity" and is_defined(formula, cell.face(x, end)):
                self.add(formula, cell.face(x, end))
                return True
        return False

    def run(self) -> arb:
        floors = []
        while self.queue:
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
        return min([*floors, ball(self.best).lower()]).union(ball(self.best).upper())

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
