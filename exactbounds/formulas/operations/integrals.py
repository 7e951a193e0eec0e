"""Definite integrals, by Arb's rigorous quadrature. An improper end is cut off, and what it leaves is bounded."""

from contextlib import suppress
from functools import reduce
from operator import add, mul
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpq_poly

from exactbounds.certified.balls import Real, ball, endpoints, precision
from exactbounds.errors import InputError, TooLarge, Undecided
from exactbounds.formulas.proving.cells import Cell, Range, cells_of, sample
from exactbounds.formulas.proving.intervals import Interval, enclose
from exactbounds.formulas.proving.signs import Sign, is_defined, signs
from exactbounds.formulas.proving.subdivision import require_defined, written_out
from exactbounds.formulas.proving.values import Undefined, value
from exactbounds.formulas.tree import INFINITY, MINUS_INFINITY, ONE, ZERO, Node, number
from exactbounds.formulas.work import spend

_HIGHEST_DEGREE = 2000


def integral(body: Node, x: Node, low: Node, high: Node) -> Real:
    body = written_out(body)
    finite = "infinity" not in (low.op, high.op)
    direction = signs(high - low, Cell({}), True) if finite else Sign.POSITIVE
    if direction is Sign.NEGATIVE or (low is not high and (low is INFINITY or high is MINUS_INFINITY)):
        return -integral(body, x, high, low)
    if direction is Sign.NOUGHT:
        return fmpq(0)
    if finite and (polynomial := _polynomial(body)) is not None:
        return _horner(polynomial.integral(), value(high)) - _horner(polynomial.integral(), value(low))
    (cell,) = cells_of([Range(x, low, high, False, False)])
    require_defined(body, cell)
    goal = ctx.prec - 16
    (start, left), (end, right) = (_cut_off(body, cell, x, side, goal) for side in (0, 1))
    # Near an improper end the terms of the formula may cancel, which takes more bits.
    with precision(ctx.prec + 3 * max(_bits(start, low), _bits(end, high))):
        found = _quadrature(body, x, ball(value(start)), ball(value(end)), goal)
    return found + (left + right) * arb(0, 1)


def _bits(cut: Node, end: Node) -> int:
    return 0 if cut is end else cut.args[1].value.height_bits()


def _polynomial(node: Node) -> fmpq_poly | None:
    spend(5)
    if not node.free:
        return fmpq_poly([constant]) if isinstance(constant := value(node), fmpq) else None
    if node.op == "variable":
        return fmpq_poly([0, 1])
    if node.op not in ("add", "mul", "pow"):
        return None
    args = [found for arg in node.args if (found := _polynomial(arg)) is not None]
    if len(args) < len(node.args) or sum(arg.degree() for arg in args) > _HIGHEST_DEGREE:
        return None
    if node.op != "pow":
        return reduce(add if node.op == "add" else mul, args)
    (base, exponent), n = args, args[1][0]
    small = n * max(base.degree(), base.numer().height_bits(), base.denom().bit_length()) <= _HIGHEST_DEGREE
    return base ** int(n.p) if exponent.degree() <= 0 and n.q == 1 and n >= 0 and small else None


def _horner(polynomial: fmpq_poly, x: Real) -> Real:
    total: Real = fmpq(0)
    x = ball(x) if isinstance(x, fmpq) and x.height_bits() * polynomial.degree() > 10**5 else x
    for coefficient in reversed(polynomial.coeffs()):
        total = total * x + coefficient
    return total


def _cut_off(body: Node, cell: Cell, x: Node, side: int, goal: int) -> tuple[Node, Real]:
    """(where the quadrature ends on this side, a bound on the integral beyond).

    With t the distance to the end, or |x| at infinity, |body| ≤ M·t^p is proved there for some integrable power.
    """
    end, inward = cell.sides[x][side], 1 - 2 * side
    if end.op != "infinity" and is_defined(body, cell.face(x, end)):
        return end, fmpq(0)
    far = end.op == "infinity"
    distance = number(-inward) * x if far else number(inward) * (x - end)
    for power in (fmpq(-2), fmpq(-5, 4)) if far else (fmpq(0), fmpq(-1, 2), fmpq(-7, 8)):
        t = fmpq(2) ** -int((goal / (power + 1)).ceil())
        cut = ZERO + number(-inward * t) if far else end + number(inward * t)
        with precision(ctx.prec + 3 * t.height_bits()), suppress(Undecided):
            tail = Cell({x: (cut, end) if side else (end, cut)}, level=8)
            if not (cell.centre[x] - value(cut)) * inward > 0:
                continue
            there = enclose(body * distance ** number(-power), {x: Interval.of(value(cut))}).as_ball()
            scale = int(endpoints(2 * there.abs_upper() + 1)[1].ceil())
            envelope = number(scale) * distance ** number(power) if power else number(scale) * ONE
            if scale < 2**24 and all(signs(envelope + f, tail, False) in Sign.AT_LEAST_0 for f in (body, -body)):
                return cut, scale * arb(t) ** (power + 1) / abs(power + 1)
    place = "infinity" if far else cell.face(x, end)
    raise Undefined(f"the integral could not be shown to converge at {place}")


def _quadrature(body: Node, x: Node, start: arb, end: arb, goal: int) -> arb:
    raised: list[BaseException] = []

    def integrand(z: acb, analytic: bool) -> acb:
        # An exception must not cross Arb's own frames. Zeros end the quadrature, and its result is dropped.
        try:
            return acb(0) if raised else _holomorphic(body, {x: z}) if analytic else acb(_real(body, x, z.real))
        except (InputError, Undecided, KeyboardInterrupt) as error:
            raised.append(error)
            return acb(0)

    tolerance = arb(2) ** -goal
    found = acb.integral(
        integrand, start, end, rel_tol=tolerance, abs_tol=tolerance, eval_limit=10**7, depth_limit=4 * ctx.prec
    )
    if raised:
        raise raised[0]
    if not found.real.is_finite():
        raise Undecided
    return found.real


def _real(body: Node, x: Node, place: arb) -> arb:
    narrow = place.rel_accuracy_bits() > ctx.prec - 32
    found = sample(body, {x: place}) if narrow else None
    return enclose(body, {x: Interval.of(place)}).as_ball() if found is None else ball(found)


def _holomorphic(node: Node, found: dict[Node, acb]) -> acb:
    """The formula's continuation on a complex ball, or NaN if it may not be holomorphic there."""
    if node not in found:
        spend(3 * len(node.args) + 3)
        found[node] = _continued(node, found) if node.free else acb(ball(value(node)))
    return found[node]


def _continued(node: Node, found: dict[Node, acb]) -> acb:
    if node.op == "integral" and "infinity" not in (node.args[2].op, node.args[3].op):
        start, end = (_holomorphic(arg, found) for arg in node.args[2:])
        outer = {x: found[x] for x in node.free}
        return (end - start) * _holomorphic(node.args[0], outer | {node.args[1]: start.union(end)})
    if node.op not in _CONTINUATIONS:
        return _NAN
    args = [_holomorphic(arg, found) for arg in node.args]
    if not all(arg.is_finite() for arg in args):
        return _NAN
    if node.op == "pow" and not node.args[1].free:
        with suppress(TooLarge):
            if isinstance(n := value(node.args[1]), fmpq) and n.q == 1:
                return args[0] ** int(n.p)
    return _CONTINUATIONS[node.op](*args)


_NAN = acb(arb.nan())
_CONTINUATIONS: dict[str, Any] = {
    "add": lambda *terms: reduce(add, terms),
    "mul": lambda *factors: reduce(mul, factors),
    "pow": lambda z, w: (w * z.log(analytic=True)).exp(),
    "exp": acb.exp,
    "log": lambda z: z.log(analytic=True),
    "sin": acb.sin,
    "cos": acb.cos,
    "asin": lambda z: z.asin() if abs(z.real) < 1 else _NAN,
    "atan": lambda z: z.atan() if abs(z.imag) < 1 or not z.real.contains(0) else _NAN,
    "lambertw": lambda z: z.lambertw() if z.real > -arb(-1).exp() else _NAN,
    "abs": lambda z: z if z.real > 0 else -z if z.real < 0 else _NAN,
    "min": lambda z, w: z if z.real < w.real else w if w.real < z.real else _NAN,
    "floor": lambda z: _NAN if z.real.contains_integer() else acb(z.real.floor()),
}
