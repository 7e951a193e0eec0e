"""Which signs a formula can take on one cell, and whether it is defined there.

Intervals settle most cells. Where the formula touches zero or has no value at an end, they never can. It is then
shown to be monotone, by the signs of its derivative, or it is split into factors.
"""

from collections.abc import Iterator
from contextlib import suppress
from enum import Flag, auto
from functools import reduce

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import Real, ball, precision
from exactbounds.errors import TooLarge, Undecided
from exactbounds.formulas.proving import symbolic
from exactbounds.formulas.proving.cells import Cell, sample
from exactbounds.formulas.proving.derivatives import derivative
from exactbounds.formulas.proving.intervals import Interval, enclose, pieces
from exactbounds.formulas.proving.values import Undefined, exact_if_shown, value
from exactbounds.formulas.tree import BINDERS, INFINITY, ONE, ZERO, E, Node, apply, number, parts, rewrite
from exactbounds.formulas.work import current

_MOST_DERIVATIVES = 10
_KINKS = ("abs", "min", "floor")
_ANALYTIC = ("variable", "add", "mul", "exp", "sin", "cos", "atan")


class Sign(Flag):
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


def signs(node: Node, cell: Cell, strict: bool, depth: int | None = None) -> Sign:
    """Every sign that the formula may take; it must be defined on the cell.

    The search ends once one sign is left, or, unless `strict`, one sign and zero.
    """
    depth = min(2 + cell.level, _MOST_DERIVATIVES) if depth is None else depth
    key = (node, strict, depth)
    if key not in cell.known:
        cell.known[key] = found = Sign.ANY  # factors and derivatives can lead back to the same formula
        with suppress(Undecided, TooLarge, Undefined):
            for more in _evidence(node, cell, strict, depth):
                found &= more
                if len(found) == 1 or not (strict or Sign.NOT_0 in found):
                    break
        cell.known[key] = found
    return cell.known[key]


def _evidence(node: Node, cell: Cell, strict: bool, depth: int) -> Iterator[Sign]:
    yield Sign.of(cell.enclose(node))
    if node.free.isdisjoint(cell.open):
        yield _at_a_point(cell.fixed(node))
        return
    yield _by_form(node, cell, strict, depth)
    if (smoothed := without_kinks(node, cell)) is not node:
        yield signs(smoothed, cell, strict, depth)
    elif kink := next((part for part in parts(node) if part.op in ("abs", "min") and part.free), None):
        if depth and kink.free <= cell.sides.keys():  # at each point the formula equals one of its two branches
            first, second = (substitute_part(node, kink, branch) for branch in _branches(kink))
            if is_defined(first, cell) and is_defined(second, cell):
                yield signs(first, cell, strict, depth - 1) | signs(second, cell, strict, depth - 1)
    elif not _seen_with_both_signs(node, cell):
        hard = depth > 0 and _touches_zero_or_an_edge(node, cell)
        if is_smooth(node, cell):
            yield Sign.of(centred(node, cell))
            for x in cell.open if depth else ():
                if x in node.free:
                    yield _by_slope(node, cell, x, strict, depth, depth - 1 if hard else 0)
        if hard or (depth and cell.level >= 8):
            yield _by_algebra(node, cell, strict, depth)


def _at_a_point(node: Node) -> Sign:
    found = Sign.of(value(node))
    if len(found) > 1:
        with precision(4 * ctx.prec):
            found = Sign.of(exact_if_shown(node, value(node)))
    return found


def _by_form(node: Node, cell: Cell, strict: bool, depth: int) -> Sign:
    if node.op == "exp":
        return Sign.POSITIVE
    if node.op == "mul":
        return reduce(Sign.times, (signs(factor, cell, strict, depth) for factor in node.args))
    if node.op == "pow":
        base, whole = signs(node.args[0], cell, strict, depth), _whole(node.args[1])
        if whole is None:
            return Sign.POSITIVE if base is Sign.POSITIVE else Sign.ANY
        found = Sign.POSITIVE if whole == 0 else base if whole % 2 else base.times(base) & Sign.AT_LEAST_0
        return found & Sign.NOT_0 if whole < 0 else found
    if node.op == "log":
        return signs(node.args[0] - ONE, cell, strict, depth)
    return Sign.ANY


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
    if end.op != "infinity" and is_defined(node, cell.face(x, end)):
        return signs(node, cell.face(x, end), strict, depth)
    if (found := limit(node, cell, x, from_above)) is None:
        return Sign.ANY
    if found.op == "infinity":
        return Sign.POSITIVE if found is INFINITY else Sign.NEGATIVE
    return signs(found, cell, strict, depth) if is_defined(found, cell) else Sign.ANY


def _by_algebra(node: Node, cell: Cell, strict: bool, depth: int) -> Sign:
    fixed = cell.fixed(node)
    with precision(8 * ctx.prec):  # so that mere cancellation does not look like an identity
        middle = sample(node, cell.centre)
    if middle is not None and ball(middle).contains(0) and symbolic.is_zero(fixed):
        return Sign.NOUGHT
    factors = symbolic.factored(fixed)
    if factors is None or not is_defined(factors, cell):
        return Sign.ANY
    return Sign.of(cell.enclose(factors)) & _by_form(factors, cell, strict, depth - 1)


def limit(node: Node, cell: Cell, x: Node, from_above: bool) -> Node | None:
    """The limit as x nears an end of the cell, if SymPy finds one that a ball near that end bears out."""
    node, end = cell.fixed(node), cell.sides[x][0 if from_above else 1]
    if node.free != {x}:  # a limit with a parameter may not hold for each of its values, so take the parts
        if x not in node.free:
            return node
        args = [limit(arg, cell, x, from_above) for arg in node.args] if node.op not in (*BINDERS, "floor") else [None]
        finite = [arg for arg in args if arg is not None and arg.op != "infinity"]
        return apply(node.op, *finite, value=node.value) if len(finite) == len(args) else None
    found = symbolic.limit(node, x, end, from_above)
    if found is None or found.free or any(part.op == "infinity" for part in parts(found) if part is not found):
        return None
    with precision(4096), suppress(Undecided, Undefined, TooLarge):
        step = arb(2) ** -300
        place = end.value / step if end.op == "infinity" else value(end) + (step if from_above else -step)
        near = enclose(node, {x: Interval.of(place)})
        if found.op == "infinity":
            return found if (Sign.POSITIVE if found is INFINITY else Sign.NEGATIVE) in Sign.of(near) else None
        gap = near.minus(Interval.of(value(found)))
        return found if gap.low < fmpq(1, 100) and gap.high > fmpq(-1, 100) else None
    return None


def centred(node: Node, cell: Cell, order: int | None = None) -> Interval:
    """A smooth formula's values by the mean value theorem, which is sharp on a small cell."""
    order = (3 if len(cell.open) == 1 else 1) if order is None else order
    plain = cell.enclose(node)
    if not order or not cell.bounded or node.free.isdisjoint(cell.open):
        return plain
    if (middle := sample(node, cell.centre)) is None:
        return plain
    found = Interval.of(middle)
    for x in cell.open:
        offset = cell.box[x].minus(Interval.of(cell.centre[x]))
        found = found.plus(centred(derivative(node, x), cell, order - 1).times(offset))
    return found.within(plain)


def _seen_with_both_signs(node: Node, cell: Cell) -> bool:
    points = [cell.centre, *cell.corners()] if cell.bounded else [cell.centre, *_spread(cell)]
    seen = {Sign.of(found) for point in points if (found := sample(node, point)) is not None}
    return {Sign.NEGATIVE, Sign.POSITIVE} <= seen


def _spread(cell: Cell) -> Iterator[dict[Node, Real]]:
    for x in cell.open:
        for end in cell.sides[x]:
            far = end.op == "infinity" and (abs(cell.centre[x]) + 1) * 1000 * end.value
            yield cell.centre | {x: far or value(end)}


def at_an_edge(node: Node, cell: Cell) -> bool:
    """Whether the cell reaches infinity, or a face on which the formula has no value."""
    faces = (cell.face(x, end) for x in cell.open for end in cell.sides[x])
    return not cell.bounded or not all(is_defined(node, face) for face in faces)


def _touches_zero_or_an_edge(node: Node, cell: Cell) -> bool:
    if at_an_edge(node, cell):
        return True
    return any((found := sample(node, corner)) is None or ball(found).contains(0) for corner in cell.corners())


def substitute_part(node: Node, part: Node, replacement: Node) -> Node:
    return rewrite(node, lambda inner: replacement if inner is part else inner)


def _branches(kink: Node) -> tuple[Node, Node]:
    """An absolute value or a minimum equals one of these."""
    return (kink.args[0], -kink.args[0]) if kink.op == "abs" else (kink.args[0], kink.args[1])


def without_kinks(node: Node, cell: Cell) -> Node:
    """The formula with each abs, min and floor replaced by its branch, where one holds on the whole cell."""

    def branch(part: Node) -> Node:
        if part.op not in _KINKS or not part.free <= cell.sides.keys():
            return part
        if part.op == "floor":
            step, inner = sample(part, cell.centre), part.args[0]
            if step is None or signs(inner - number(step), cell, False, 2) not in Sign.AT_LEAST_0:
                return part
            return number(step) if signs(inner - number(step + 1), cell, True, 2) is Sign.NEGATIVE else part
        first, second = _branches(part)
        order = signs(first if part.op == "abs" else second - first, cell, False, 2)
        return first if order in Sign.AT_LEAST_0 else second if order in Sign.AT_MOST_0 else part

    known = current().known
    if (key := (without_kinks, node)) not in known:
        known[key] = any(part.op in _KINKS and part.free for part in parts(node))
    return rewrite(node, branch) if known[key] else node


def is_defined(node: Node, cell: Cell) -> bool:
    """Whether the formula is shown to have a value on the whole cell. Apart from floors it is then continuous."""
    return _is_regular(node, cell, smooth=False)


def is_smooth(node: Node, cell: Cell) -> bool:
    """Whether it is shown to have all its derivatives there, in the variables that are not points."""
    return _is_regular(node, cell, smooth=True)


def _is_regular(node: Node, cell: Cell, smooth: bool) -> bool:
    key = (_is_regular, node, smooth)
    if key not in cell.known:
        cell.known[key] = False
        with suppress(Undecided, Undefined, TooLarge):
            cell.known[key] = _check_regular(node, cell, smooth and not node.free.isdisjoint(cell.open))
    return cell.known[key]


def _check_regular(node: Node, cell: Cell, smooth: bool) -> bool:
    if not node.free or (node.op not in (*_ANALYTIC, "pow") and node.free.isdisjoint(cell.open)):
        continuous = node.op in BINDERS or all(_is_regular(arg, cell, smooth) for arg in node.args if arg.free)
        return continuous and value(cell.fixed(node)) is not None
    if node.op in BINDERS:
        ends = all(_is_regular(end, cell, smooth) for end in node.args[2:])
        return ends and _is_regular_inside(node, cell.box, smooth)
    if not all(_is_regular(arg, cell, smooth) for arg in node.args):
        return False
    return any(
        all(signs(part, cell, Sign.NOUGHT not in allowed) in allowed for part, allowed in conditions)
        for conditions in _domains(node, smooth)
    )


def _is_regular_inside(node: Node, box: dict[Node, Interval], smooth: bool) -> bool:
    """For an operator that depends on the cell's variables. Only intervals are tried."""
    if node.op != "integral" and (smooth or node.op != "minimum"):
        return False
    span = enclose(node.args[3], box).minus(enclose(node.args[2], box))
    if not span.bounded or (node.op == "minimum" and span.low < 0):
        return False

    def regular(part: Node, piece: dict[Node, Interval]) -> bool:
        if not part.free:
            return value(part) is not None
        if part.op in BINDERS:
            return all(regular(end, piece) for end in part.args[2:]) and _is_regular_inside(part, piece, smooth)
        return all(regular(arg, piece) for arg in part.args) and any(
            all(Sign.of(enclose(inner, piece)) in allowed for inner, allowed in conditions)
            for conditions in _domains(part, smooth)
        )

    return all(regular(node.args[0], piece) for piece in pieces(node, box))


def _domains(node: Node, smooth: bool) -> list[list[tuple[Node, Sign]]]:
    """The outermost operation is regular if all the conditions of one of these lists hold."""
    edge = Sign.POSITIVE if smooth else Sign.AT_LEAST_0
    if node.op in _ANALYTIC or (node.op in _KINKS and not smooth):
        return [[]]
    first = node.args[0] if node.args else ZERO
    if node.op == "pow":
        if (whole := _whole(node.args[1])) is not None:
            return [[(first, Sign.NOT_0)] if whole < 0 else []]
        return [[(node.args[1], Sign.POSITIVE), (first, edge)], [(first, Sign.POSITIVE)]]
    return {
        "log": [[(first, Sign.POSITIVE)]],
        "asin": [[(ONE - first, edge), (ONE + first, edge)]],
        "lambertw": [[(first + ONE / E, edge)]],
    }.get(node.op, [])


def _whole(exponent: Node) -> int | None:
    found = None if exponent.free else value(exponent)
    return int(found.p) if isinstance(found, fmpq) and found.q == 1 else None
