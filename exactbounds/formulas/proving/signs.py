"""Which signs a formula can take on one cell, and whether it is defined there.

Intervals settle most cells. Where the formula touches zero or has no value at an end, they never can. It is then
shown to be monotone, by the signs of its derivative, or it is expanded about that end, or split into factors.
"""

from collections.abc import Iterator
from contextlib import suppress

from flint import ctx

from exactbounds.certified.balls import Real, ball, precision
from exactbounds.formulas.proving import algebra, limits, polynomials
from exactbounds.formulas.proving.cells import Cell
from exactbounds.formulas.proving.derivatives import derivative
from exactbounds.formulas.proving.identities import exact_value, is_identity
from exactbounds.formulas.proving.intervals import Conditions, Interval, Sign
from exactbounds.formulas.proving.regions import Region
from exactbounds.formulas.proving.values import NO_VALUE, Point, sample, value
from exactbounds.formulas.tree import INFINITY, Node, parts, rewrite
from exactbounds.formulas.work import remembered, spend

_MOST_DERIVATIVES = 10
_CUTS_BEFORE_SYMPY = 4


def signs(node: Node, cell: Cell, strict: bool, depth: int | None = None) -> Sign:
    """Every sign that the formula may take; it must be defined on the cell.

    The search ends once one sign is left, or, unless `strict`, one sign and zero.
    """
    depth = min(2 + cell.level, _MOST_DERIVATIVES) if depth is None else depth
    key = (node, strict, depth)
    if key not in cell.known:
        spend(12)
        cell.known[key] = found = Sign.ANY  # factors and derivatives can lead back to the same formula
        with suppress(*NO_VALUE):
            for more in _evidence(node, cell, strict, depth):
                found &= more
                if _is_enough(found, strict):
                    break
        cell.known[key] = found or Sign.ANY  # evidence that leaves no sign must not pass for every one
    return cell.known[key]


def _is_enough(found: Sign, strict: bool) -> bool:
    return len(found) <= 1 or not (strict or Sign.NOT_0 in found)


def _evidence(node: Node, cell: Cell, strict: bool, depth: int) -> Iterator[Sign]:
    yield Sign.of(cell.enclose(node))
    if node.free.isdisjoint(cell.open):
        yield _at_a_point(cell.fixed(node))
        return
    yield _by_form(node, cell, strict, depth)
    if (smoothed := without_kinks(node, cell)) is not node:
        yield signs(smoothed, cell, strict, depth)
    elif kink := next((part for part in _on_the_cell(node, cell) if part.op.always_a_branch), None):
        if depth:
            options = [_replaced(node, kink, branch, cell) for _, branch in kink.op.branches(kink, lambda _: [])]
            if all(is_defined(option, cell) for option in options):
                yield signs(options[0], cell, strict, depth - 1) | signs(options[1], cell, strict, depth - 1)
    elif not _seen_with_both_signs(node, cell):
        yield from _by_analysis(node, cell, strict, depth)


def _by_analysis(node: Node, cell: Cell, strict: bool, depth: int) -> Iterator[Sign]:
    hard = depth > 0 and _touches_zero_or_an_edge(node, cell)
    moving = [x for x in cell.open if x in node.free] if depth else []
    if smooth := is_smooth(node, cell):
        yield Sign.of(centred(node, cell))
    for x in moving if hard else ():
        for from_above, end in zip((True, False), cell.sides[x], strict=True):
            if end.is_infinite or not is_defined(node, cell.face(x, end)):
                yield limits.sign_from_an_end(node, cell, x, from_above, region_of(cell))
    for x in moving if smooth else ():
        yield _by_slope(node, cell, x, strict, depth, depth - 1 if hard else 0)
    if hard or (depth and cell.level >= 8):
        yield from _by_algebra(node, cell, strict, depth)


def _at_a_point(node: Node) -> Sign:
    found = Sign.of(value(node))
    if len(found) > 1 and polynomials.cancels(node):
        return Sign.NOUGHT
    if len(found) > 1 and (reduced := polynomials.factored(node)) and (known := sample(reduced)) is not None:
        found &= Sign.of(known)  # what both sides share has cancelled
    if len(found) > 1:
        with precision(4 * ctx.prec):
            found = Sign.of(exact_value(node))
    return found


def _by_form(node: Node, cell: Cell, strict: bool, depth: int) -> Sign:
    return node.op.sign(node, lambda part: signs(part, cell, strict, depth))


def _by_slope(node: Node, cell: Cell, x: Node, strict: bool, depth: int, inner_depth: int) -> Sign:
    """A monotone formula lies between its values at the two ends."""
    slope = signs(derivative(node, x), cell, strict, inner_depth)
    if Sign.NOT_0 in slope:
        return Sign.ANY
    rising = slope in Sign.AT_LEAST_0
    for from_above, side in ((rising, Sign.AT_LEAST_0), (not rising, Sign.AT_MOST_0)):
        middle = sample(node, cell.centre)
        if middle is not None and len(Sign.of(middle)) == 1 and Sign.of(middle) not in side:
            continue
        at_end = _at_an_end(node, cell, x, from_above, strict, depth)
        if at_end in side:
            return side & Sign.NOT_0 if Sign.NOUGHT not in at_end & slope else side
    return Sign.ANY


def _at_an_end(node: Node, cell: Cell, x: Node, from_above: bool, strict: bool, depth: int) -> Sign:
    end = cell.sides[x][0 if from_above else 1]
    if not end.is_infinite and is_defined(node, cell.face(x, end)):
        return signs(node, cell.face(x, end), strict, depth)
    if (found := limit(node, cell, x, from_above)) is None:
        return Sign.ANY
    if found.is_infinite:
        return Sign.POSITIVE if found is INFINITY else Sign.NEGATIVE
    return signs(found, cell, strict, depth) if is_defined(found, cell) else Sign.ANY


def limit(node: Node, cell: Cell, x: Node, from_above: bool) -> Node | None:
    return limits.limit(node, cell, x, from_above, region_of(cell))


def _by_algebra(node: Node, cell: Cell, strict: bool, depth: int) -> Iterator[Sign]:
    def by_factors(factors: Node | None) -> Sign:
        if factors is None or not is_defined(factors, cell):
            return Sign.ANY
        return Sign.of(cell.enclose(factors)) & _by_form(factors, cell, strict, depth - 1)

    fixed = cell.fixed(node)
    yield Sign.NOUGHT if polynomials.cancels(fixed) else by_factors(polynomials.factored(fixed))
    positive = frozenset(x for x in cell.open if cell.box[x].low >= 0)
    middle = sample(node, cell.centre)
    if middle is not None and ball(middle).contains(0) and is_identity(fixed, _test_points(cell), positive):
        yield Sign.NOUGHT
    if cell.level >= _CUTS_BEFORE_SYMPY and not polynomials.is_rational(fixed):
        found = by_factors(algebra.factored(fixed))
        if found is not Sign.ANY and middle is not None and Sign.of(middle) & found:
            algebra.trust()
            yield found


def _test_points(cell: Cell) -> Iterator[Point]:
    """The centre first, then a point on each side of it in each variable."""
    yield cell.centre
    for x in cell.open:
        yield from (part.centre for part in cell.cut(x)[1:])


def centred(node: Node, cell: Cell, order: int | None = None) -> Interval:
    """A smooth formula's values by the mean value theorem, which is sharp on a small cell."""
    order = (3 if len(cell.open) == 1 else 1) if order is None else order
    plain = cell.enclose(node)
    if not order or not cell.bounded or node.free.isdisjoint(cell.open):
        return plain
    if (_has_binder(node) and not is_smooth(node, cell)) or (middle := sample(node, cell.centre)) is None:
        return plain  # a series may have fewer derivatives than its terms
    found = Interval.of(middle)
    for x in cell.open:
        offset = cell.box[x].minus(Interval.of(cell.centre[x]))
        found = found.plus(centred(derivative(node, x), cell, order - 1).times(offset))
    return found.within(plain)


@remembered
def _has_binder(node: Node) -> bool:
    return bool(node.free) and (node.binds or any(map(_has_binder, node.args)))


def _seen_with_both_signs(node: Node, cell: Cell) -> bool:
    points = [cell.centre, *cell.corners()] if cell.bounded else [cell.centre, *_spread(cell)]
    seen = {Sign.of(found) for point in points if (found := sample(node, point)) is not None}
    return {Sign.NEGATIVE, Sign.POSITIVE} <= seen


def _spread(cell: Cell) -> Iterator[Point]:
    for x in cell.open:
        for end in cell.sides[x]:
            yield cell.centre | {x: (abs(cell.centre[x]) + 1) * 1000 * end.value if end.is_infinite else value(end)}


def at_an_edge(node: Node, cell: Cell) -> bool:
    """Whether the cell reaches infinity, or a face on which the formula has no value."""
    faces = (cell.face(x, end) for x in cell.open for end in cell.sides[x])
    return not cell.bounded or not all(is_defined(node, face) for face in faces)


def _touches_zero_or_an_edge(node: Node, cell: Cell) -> bool:
    if at_an_edge(node, cell):
        return True
    return any((found := sample(node, corner)) is None or ball(found).contains(0) for corner in cell.corners())


def _is_apart(part: Node, cell: Cell) -> bool:
    """Whether it has no kink, or gives one of the cell's variables a meaning of its own."""
    return not _has_kink(part) or (part.binds and part.args[1] in cell.sides)


@remembered
def _has_kink(node: Node) -> bool:
    return bool(node.free) and (node.op.has_branches or any(map(_has_kink, node.args)))


def _on_the_cell(node: Node, cell: Cell) -> Iterator[Node]:
    return (part for part in parts(node, lambda part: _is_apart(part, cell)) if part.free <= cell.sides.keys())


def _replaced(node: Node, kink: Node, branch: Node, cell: Cell) -> Node:
    return rewrite(node, lambda part: branch if part is kink else part, lambda part: _is_apart(part, cell))


def without_kinks(node: Node, cell: Cell) -> Node:
    """The formula with each abs, floor or the like replaced by its branch, where one holds on the whole cell."""

    def at_the_centre(part: Node) -> list[Real]:
        return [] if (found := sample(part, cell.centre)) is None else [found]

    def holds(part: Node, allowed: Sign) -> bool:
        return signs(part, cell, _needs_strict(allowed), 2) in allowed

    def settled(part: Node) -> Node:
        if not part.free <= cell.sides.keys():
            return part
        options = part.op.branches(part, at_the_centre)
        return next((branch for conditions, branch in options if all(holds(*one) for one in conditions)), part)

    return rewrite(node, settled, lambda part: _is_apart(part, cell))


def _needs_strict(allowed: Sign) -> bool:
    return Sign.NOUGHT not in allowed or len(allowed) == 1


def signs_against(allowed: Sign, node: Node, cell: Cell) -> Sign:
    """The formula's signs, searched until it is known whether they are all allowed."""
    return signs(node, cell, _needs_strict(allowed) or not cell.open)


def is_defined(node: Node, cell: Cell) -> bool:
    """Whether the formula is shown to have a value on the whole cell. Apart from jumps it is then continuous."""
    return region_of(cell).is_regular(node)


def is_smooth(node: Node, cell: Cell) -> bool:
    """Whether it is shown to have continuous derivatives there, in the variables that are not points."""
    return region_of(cell).is_regular(node, smooth=True)


def region_of(cell: Cell) -> Region:
    if Region not in cell.known:
        cell.known[Region] = _OnACell(cell)
    return cell.known[Region]


class _OnACell(Region):
    """An open cell, on which every way to find a sign is tried."""

    def __init__(self, cell: Cell) -> None:
        super().__init__(cell.box, cell.open)
        self._cell = cell

    def satisfies(self, conditions: Conditions) -> bool:
        return all(signs_against(allowed, node, self._cell) in allowed for node, allowed in conditions)

    def _check(self, node: Node, smooth: bool) -> bool:
        if node.free.isdisjoint(self.moving) and (node.binds or node.op.is_discrete(node)):
            return value(self._cell.fixed(node)) is not None
        return super()._check(node, smooth)
