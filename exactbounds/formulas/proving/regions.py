"""Whether a formula is defined, or smooth, on a whole set of points."""

from collections.abc import Iterable
from contextlib import suppress

from exactbounds.formulas.proving.intervals import Box, Conditions, Interval, Sign, enclose
from exactbounds.formulas.proving.values import NO_VALUE, value
from exactbounds.formulas.tree import Node
from exactbounds.formulas.work import spend


class Region:
    """A closed box, on which only intervals are tried. Smoothness is asked in the `moving` variables alone."""

    def __init__(self, box: Box, moving: Iterable[Node] = ()) -> None:
        self.box, self.moving = box, frozenset(moving)
        self._regular: dict[tuple[Node, bool], bool] = {}

    def satisfies(self, conditions: Conditions) -> bool:
        return all(Sign.of(enclose(node, self.box)) in allowed for node, allowed in conditions)

    def is_regular(self, node: Node, smooth: bool = False) -> bool:
        """Whether the formula is shown to have a value here, and if `smooth`, a continuous derivative."""
        key = (node, smooth and not node.free.isdisjoint(self.moving))
        if key not in self._regular:
            spend(4)
            self._regular[key] = False
            with suppress(*NO_VALUE):
                self._regular[key] = self._check(*key)
        return self._regular[key]

    def _check(self, node: Node, smooth: bool) -> bool:
        return node.op.is_regular(node, self, smooth) if node.free else value(node) is not None

    def inside(self, binder: Node, values: Interval) -> "Region":
        """The region for the body of an operator, while its own variable takes these values."""
        _, bound, *ends = binder.args
        ends_move = any(not end.free.isdisjoint(self.moving) for end in ends)
        moving = (self.moving & binder.free) | ({bound} if ends_move else set())
        return Region({x: self.box[x] for x in binder.free} | {bound: values}, moving)
