"""The declaration of an operator with a variable of its own: a sum, an integral, an extremum or a root."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from flint import fmpq

from exactbounds.certified.balls import Real
from exactbounds.formulas.operations.declaration import Operation
from exactbounds.formulas.proving.intervals import Interval
from exactbounds.formulas.proving.regions import Region
from exactbounds.formulas.proving.values import Point, at_point, value
from exactbounds.formulas.tree import Node, apply

_PIECES, _MOST_PIECES = 16, 160


@dataclass(eq=False)
class Binder(Operation):
    """Its arguments are (body, variable, low, high)."""

    arity: int | None = 4
    binds = True

    def __call__(self, *args: Node) -> Node:
        return self.core(apply(self.name, *args, binds=True))

    def value(self, node: Node, found: Point) -> Real:
        return value(at_point(node, found)) if node.free else self.compute(node)

    def is_regular(self, node: Node, region: Region, smooth: bool) -> bool:
        return False

    def compute(self, node: Node) -> Real:
        """The value of one that has no free variable."""
        raise NotImplementedError


class Span:
    """The values of an operator's variable between two bounded ends, which may vary over a box."""

    def __init__(self, node: Node, region: Region, start: Interval, end: Interval) -> None:
        self._node, self._region, self._start, self._end = node, region, start, end

    def at(self, first: fmpq, last: fmpq) -> Region:
        """The region for the body between these two shares of the way."""
        cuts = [self._start.times(Interval.of(1 - s)).plus(self._end.times(Interval.of(s))) for s in (first, last)]
        return self._region.inside(self._node, cuts[0].joined(cuts[1]))

    @staticmethod
    def shares() -> list[tuple[fmpq, fmpq]]:
        return [(fmpq(i, _PIECES), fmpq(i + 1, _PIECES)) for i in range(_PIECES)]

    def covered(self, test: Callable[[Region], bool]) -> Iterator[tuple[fmpq, Region, bool]]:
        """Pieces that cover it, each with its share and whether it passed. One that fails is halved, within a limit."""
        pending, spare = self.shares()[::-1], _MOST_PIECES - _PIECES
        while pending:
            first, last = pending.pop()
            if (passed := test(piece := self.at(first, last))) or spare <= 0 or last - first < fmpq(1, 2**24):
                yield last - first, piece, passed
            else:
                pending += [((first + last) / 2, last), (first, (first + last) / 2)]
                spare -= 2

    def is_regular(self, smooth: bool) -> bool:
        body = self._node.args[0]
        return all(passed for _, _, passed in self.covered(lambda piece: piece.is_regular(body, smooth)))
