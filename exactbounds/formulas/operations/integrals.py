"""Definite integrals. An improper end is cut off, and what lies beyond it is expanded."""

from collections.abc import Callable
from contextlib import suppress
from functools import reduce

from flint import acb, arb, ctx, fmpq, fmpq_poly

from exactbounds.certified.balls import Real, ball, precision
from exactbounds.errors import Undecided
from exactbounds.formulas.operations.binder import Binder, Span
from exactbounds.formulas.operations.declaration import Compile, Continuation, Coq, NotInCoq, core, declare
from exactbounds.formulas.proving.cells import Cell, Range, cells_of
from exactbounds.formulas.proving.derivatives import derivative, tidy_product, tidy_sum
from exactbounds.formulas.proving.improper import Diverges, End, Tail
from exactbounds.formulas.proving.intervals import EVERYTHING, Box, Interval, Sign, enclose
from exactbounds.formulas.proving.kinks import smooth_pieces
from exactbounds.formulas.proving.polynomials import cancels, polynomial
from exactbounds.formulas.proving.quadrature import compiled, quadrature
from exactbounds.formulas.proving.regions import Region
from exactbounds.formulas.proving.rewriting import written_out
from exactbounds.formulas.proving.signs import is_defined, signs, without_kinks
from exactbounds.formulas.proving.subdivision import require_defined
from exactbounds.formulas.proving.values import Undefined, value
from exactbounds.formulas.tree import INFINITY, MINUS_INFINITY, MINUS_ONE, ONE, ZERO, Node, parts, substitute, sum_of
from exactbounds.formulas.work import current

_SPARE_BITS = 40  # of the working precision, left to the balls' own error
_MANY_BITS = 256


class _Integral(Binder):
    def compute(self, node: Node) -> Real:
        body, x, low, high = node.args
        direction = _direction(low, high)
        if direction is Sign.NEGATIVE:
            return -value(self(body, x, high, low))
        if direction is Sign.NOUGHT:
            return fmpq(0)
        body = written_out(body)
        if not (low.is_infinite or high.is_infinite) and (plain := polynomial(body, x)) is not None:
            return _horner(plain.integral(), value(high)) - _horner(plain.integral(), value(low))
        (cell,) = cells_of([Range(x, low, high, False, False)])
        is_proper = cell.bounded and ctx.prec <= _MANY_BITS and Region(cell.box).is_regular(body)
        if not is_proper:
            compiled(body, [x])  # refuses at once what quadrature cannot take
            require_defined(body, cell)
        if ctx.prec > _MANY_BITS:  # a kink at an end costs a cut for each bit
            body = without_kinks(body, cell)

        def attempt(goal: int, scale: arb) -> arb:
            if is_proper:
                return quadrature(body, x, ball(value(low)), ball(value(high)), goal, scale)
            return _between_the_ends(body, x, cell, goal, scale)

        return _narrowed(attempt)

    def written_out(self, node: Node) -> Node:
        """An improper end that moves is brought to rest, so that the integral has a derivative."""
        body, t, low, high = node.args
        if not any(_is_singular(substitute(body, {t: end})) for end in (low, high) if end.free):
            return node
        if low.is_infinite or high.is_infinite:
            shift = high if low.is_infinite else low
            return self(substitute(body, {t: shift + t}), t, *(end if end.is_infinite else ZERO for end in (low, high)))
        return (high - low) * self(substitute(body, {t: low + t * (high - low)}), t, ZERO, ONE)

    def enclose(self, node: Node, found: Box) -> Interval:
        body, region = node.args[0], Region(found)
        if (cover := self._cover(node, region)) is None:
            return EVERYTHING
        start, end, tails = cover
        pieces = Span(node, region, start, end).covered(lambda piece: enclose(body, piece.box).bounded)
        mean = reduce(Interval.plus, (enclose(body, piece.box).times(Interval.of(share)) for share, piece, _ in pieces))
        return reduce(Interval.plus, (Interval.of(tail.value) for tail in tails), mean.times(end.minus(start)))

    def is_regular(self, node: Node, region: Region, smooth: bool) -> bool:
        if not all(end.is_infinite or region.is_regular(end, smooth) for end in node.args[2:]):
            return False
        if (cover := self._cover(node, region, smooth)) is None:
            return False
        start, end, tails = cover
        if not Span(node, region, start, end).is_regular(smooth):
            return False
        # At an improper end, one may differentiate under the sign if the result converges uniformly too.
        return not (smooth and tails) or all(region.is_regular(derivative(node, x)) for x in node.free & region.moving)

    def _cover(self, node: Node, region: Region, smooth: bool = False) -> tuple[Interval, Interval, list[Tail]] | None:
        """The two ends of the proper part, and the tails beyond it, for every point of the box."""
        body, x, low, high = node.args
        if low is INFINITY or high is MINUS_INFINITY:
            return None
        ends, tails = [], []
        for place, other, inward in ((low, high, 1), (high, low, -1)):
            values = enclose(place, region.box)
            if place.is_infinite or (values.bounded and not region.inside(node, values).is_regular(body, smooth)):
                with suppress(Diverges):
                    if tail := End(body, x, place, other, inward, Region(region.box)).rough():
                        tails.append(tail)
                        values = enclose(tail.cut, region.box)
            if not values.bounded:
                return None
            ends.append(values)
        return ends[0], ends[1], tails

    def derivative(self, node: Node, x: Node) -> Node:
        """Leibniz's rule."""
        body, t, low, high = node.args
        inside = self(derivative(body, x), t, low, high) if x in body.free and x is not t else ZERO
        at_high = tidy_product(derivative(high, x), substitute(body, {t: high})) if high.free else ZERO
        at_low = tidy_product(MINUS_ONE, derivative(low, x), substitute(body, {t: low})) if low.free else ZERO
        return tidy_sum(inside, at_high, at_low)

    def continued(self, node: Node, compile: Compile) -> Continuation:
        body, t, low, high = node.args
        if low.is_infinite or high.is_infinite:
            raise Undefined("an inner integral over an unbounded range may not depend on the outer variable")
        outer = [x for x in node.variables if x is not t]
        inner = compile(body, [t, *outer])

        def bound(start: acb, end: acb, *others: acb) -> acb:
            *balls, analytic = others
            # A rough bound is enough to show that it is holomorphic. Its value is left to the quadrature.
            return (end - start) * inner(start.union(end), *balls, True) if analytic else acb(arb.nan())

        return [low, high, *outer], bound

    def in_coq(self, node: Node, coq: Coq) -> str:
        body, x, low, high = node.args
        if node.free:
            raise NotInCoq("an integral that depends on a variable")
        if core(low).is_infinite or core(high).is_infinite:
            raise NotInCoq("an integral over an unbounded range")
        start, end = (high, low) if value(core(high - low)) < 0 else (low, high)
        return f"RInt {coq.function(body, x, start, end)} {coq.text(low)} {coq.text(high)}"

    def for_algebra(self, node: Node, prepared: Callable[[Node], Node]) -> Node:
        body, x, low, high = node.args
        body = written_out(body)
        if not any(part.op.has_branches and x in part.free for part in parts(body)):
            return self(body, x, low, high)
        if _direction(low, high) is Sign.NEGATIVE:
            return -self.for_algebra(self(body, x, high, low), prepared)
        pieces = smooth_pieces(body, x, low, high)
        return node if pieces is None else sum_of([self(formula, x, start, end) for formula, start, end in pieces])


def _narrowed(attempt: Callable[[int, arb], arb]) -> arb:
    """A small result needs a smaller tolerance than the first one, and so does one that adds up many pieces."""
    goal, scale = ctx.prec - _SPARE_BITS, arb(1)
    found = attempt(goal, scale)
    for _ in range(4):
        if found.rel_accuracy_bits() >= ctx.prec - _SPARE_BITS - 12 or found.is_exact():
            break
        is_small = found.abs_upper() < scale / 16
        scale, goal = (found.abs_upper(), goal) if is_small else (scale, goal + 16)
        found, before = attempt(goal, scale), found
        if not found.rad() < before.rad() / 256 or (not is_small and goal > ctx.prec - 16):
            break
    return found


def _is_singular(formula: Node) -> bool:
    """Whether some part of it is on the edge of its domain for every value of the variables."""
    domains = (domain for part in parts(formula) if part.free for domain in part.op.domains(part, True))
    return any(cancels(edge) for domain in domains for edge, _ in domain)


def _direction(low: Node, high: Node) -> Sign:
    if low is high and low.is_infinite:
        raise Undefined("both ends of an integral are the same infinity")
    if low.is_infinite or high.is_infinite:
        return Sign.NEGATIVE if low is INFINITY or high is MINUS_INFINITY else Sign.POSITIVE
    value(low), value(high)  # an end with no value is an error
    if len(found := signs(high - low, Cell({}), True)) > 1:
        raise Undecided
    return found


def _horner(plain: fmpq_poly, x: Real) -> Real:
    total: Real = fmpq(0)
    x = ball(x) if isinstance(x, fmpq) and x.height_bits() * plain.degree() > 10**5 else x
    for coefficient in reversed(plain.coeffs()):
        total = total * x + coefficient
    return total


def _between_the_ends(body: Node, x: Node, cell: Cell, goal: int, scale: arb) -> arb:
    low, high = cell.sides[x]
    lower = _cut_off(End(body, x, low, high, 1, Region({})), cell, goal, scale)
    upper = _cut_off(End(body, x, high, low, -1, Region({})), cell, goal, scale)
    # Near an improper end the terms of the formula may cancel, which takes more bits.
    extra = max(0 if end.is_infinite and tail.bits < 16 else tail.bits for end, tail in ((low, lower), (high, upper)))
    with precision(ctx.prec + 3 * extra):
        middle = quadrature(body, x, ball(value(lower.cut)), ball(value(upper.cut)), goal, scale)
    return lower.value + middle + upper.value


def _cut_off(end: End, cell: Cell, goal: int, scale: arb) -> Tail:
    if not end.place.is_infinite and is_defined(end.body, cell.face(end.x, end.place)):
        # Where the formula has a value but no derivative, quadrature takes a cut for each bit.
        nearby = Interval.of(ball(value(end.place)) + arb(0, 2.0**-100))
        is_slow = ctx.prec > _MANY_BITS and not Region({end.x: nearby}, [end.x]).is_regular(end.body, smooth=True)
        with suppress(Diverges):
            if is_slow and (tail := end.sharp(goal, scale)) and tail.accuracy(scale) >= goal:
                return tail
        return Tail(end.place, 0, arb(0))
    where = "infinity" if end.place.is_infinite else cell.face(end.x, end.place)
    try:
        found = end.sharp(goal, scale)
    except Diverges:
        raise Undefined(f"the integral does not converge at {where}") from None
    if found is None:
        raise Undefined(f"the integral could not be shown to converge at {where}")
    if found.accuracy(scale) < goal:
        error = found.value.rad().str(2, radius=False)
        current().shortfall = f"the integral's tail at {where} could be bounded only to {error}"
    return found


declare(_Integral("integral", ("integral", "Integral"), sympy="Integral"))
