"""Special functions, from Arb."""

from collections.abc import Callable
from math import factorial, prod

from flint import acb, arb, arb_series, ctx, fmpq, fmpz

from exactbounds.certified.balls import Real, ball, less
from exactbounds.errors import TooLarge, Undecided
from exactbounds.formulas.operations.arithmetic import exp_value
from exactbounds.formulas.operations.declaration import Coq, Shorthand, declare, is_small
from exactbounds.formulas.operations.elementary import above_0, exp, log, sin
from exactbounds.formulas.operations.function import NAN, Function, enveloping, odd, power_series, wobble
from exactbounds.formulas.operations.leaves import EULER_GAMMA
from exactbounds.formulas.proving.intervals import EVERYTHING, NOT_NEGATIVE, UNIT, Conditions, Interval, Sign
from exactbounds.formulas.proving.values import Undefined, short
from exactbounds.formulas.tree import (
    HALF,
    INFINITY,
    MINUS_INFINITY,
    ONE,
    PI,
    TWO,
    ZERO,
    E,
    Node,
    apply,
    number,
    sum_of,
    variable,
)
from exactbounds.formulas.work import spend

_MOST_EXACT = 10_000


class _Special(Function):
    def suits_sympy(self, node: Node) -> bool:
        return super().suits_sympy(node) and all(map(is_small, node.args))


def _on_a_ball(function: Callable[[arb], arb], x: Interval) -> Interval:
    return Interval.of(function(x.as_ball())) if x.bounded and x.absolute().high < 10**6 else EVERYTHING


def _lambertw(x: Real) -> Real:
    if less(x, -arb(-1).exp()):
        raise Undefined("lambertw below -1/e")
    return ball(x).lambertw()


lambertw: Function = declare(Function(
    "lambertw", ("lambertw", "LambertW"), bare=True, compute=_lambertw, cost=5,
    interval=lambda x: x.rising(arb.lambertw, Interval.between(-1, None)),
    domain=lambda x, smooth: [[above_0(x + ONE / E, smooth)]],
    complex=lambda z, _: z.lambertw() if z.real > -arb(-1).exp() else NAN,
    slope=lambda x: exp(-lambertw(x)) / (ONE + lambertw(x)), series=arb_series.lambertw, signed_as=lambda x: x,
    near={INFINITY: lambda x, _: log(x) - log(log(x)) + number(2) * log(log(x)) / log(x) * wobble(x)},
    sympy="LambertW", mpmath="lambertw",
))


def _refuse_a_pole(x: Real, name: str) -> None:
    if isinstance(x, fmpq) and x.q == 1 and x <= 0:
        raise Undefined(f"{name} has a pole there")


def gamma_value(x: Real) -> Real:
    _refuse_a_pole(x, "Gamma")
    if isinstance(x, fmpq) and x.q == 1 and x <= _MOST_EXACT:
        spend(int(x.p) // 16)
        return short(fmpq(fmpz.fac_ui(x.p - 1)))
    if abs(ball(x)) > 2**20:
        exp_value(abs(ball(x)).lgamma())  # refuses what is too large
    return ball(x).gamma()


def _gamma_values(x: Interval) -> Interval:
    if x.low < 0:
        return _on_a_ball(arb.gamma, x)
    image = Interval.between(fmpq(8856, 10_000), None)  # its least value on the positive axis is at 1.4616…
    if x.low > fmpq(14_617, 10_000):
        return x.rising(arb.lgamma).exp().within(image)
    if x.high < fmpq(14_616, 10_000):
        return x.falling(arb.gamma, image)
    ends = (Interval.of(end.gamma()) if abs(end) < 10**6 else EVERYTHING for end in x)
    return Interval(image.low, max(end.high for end in ends))


def _off_the_poles(x: Node, *_: object) -> list[Conditions]:
    return [[(x, Sign.POSITIVE)], [(sin(PI * x), Sign.NOT_0)]]


def _stirling(x: Node, order: int) -> Node:
    terms = [fmpq.bernoulli(2 * k) / (2 * k * (2 * k - 1)) for k in range(1, order // 2 + 3)]
    return exp((x - HALF) * log(x) - x + HALF * log(TWO * PI) + enveloping(x, terms, -1, -2))


gamma: Function = declare(_Special(
    "Gamma", ("Gamma",), compute=gamma_value, cost=10, interval=_gamma_values, domain=_off_the_poles,
    complex=lambda z, _: z.gamma(), reciprocal=lambda z, _: z.rgamma(),
    slope=lambda x: gamma(x) * polygamma(x, ZERO), series=arb_series.gamma,
    near={INFINITY: _stirling, ZERO: lambda x, _: gamma(x + ONE) / x}, sympy="gamma", mpmath="gamma",
))


def _polygamma(x: Real, m: Real) -> arb:
    _refuse_a_pole(x, "a derivative of Gamma")
    return ball(x).digamma() if m == 0 else acb(ball(x)).polygamma(acb(ball(m))).real


def _polygamma_values(x: Interval, order: Interval) -> Interval:
    m = int(order.low.fmpq().p)

    def at(end: arb) -> arb:
        return _polygamma(end, fmpq(m))

    if x.low < 0:
        return _on_a_ball(at, x)
    return x.falling(at, NOT_NEGATIVE) if m % 2 else x.rising(at, NOT_NEGATIVE.negated() if m else EVERYTHING)


def _polygamma_far(x: Node, order_of_it: Node, order: int) -> Node:
    m = int(order_of_it.value.p)
    terms = [fmpq.bernoulli(2 * k) * factorial(2 * k + m - 1) / factorial(2 * k) for k in range(1, order // 2 + 3)]
    first = number(factorial(m - 1)) * x ** number(-m) if m else -log(x)
    found = first + number(fmpq(factorial(m), 2)) * x ** number(-m - 1) + enveloping(x, terms, -m - 2, -2)
    return found if m % 2 else -found


# The derivative of log Gamma of order m + 1, where m is the second argument.
polygamma: Function = declare(Function(
    "polygamma", arity=2, compute=_polygamma, cost=40, interval=_polygamma_values, domain=_off_the_poles,
    complex=lambda z, m, _: z.polygamma(m), slope=lambda x, m: polygamma(x, number(m.value + 1)),
    near={INFINITY: _polygamma_far}, mpmath=lambda mp, x, m: mp.psi(int(m), x),
))


def _harmonic(x: Real) -> Real:
    if not less(-1, x):
        raise Undefined("harmonic needs an argument above -1")
    if isinstance(x, fmpq) and x.q == 1 and x <= _MOST_EXACT:
        spend(int(x.p) // 8)
        return short(fmpq.harmonic(int(x.p)))
    return (ball(x) + 1).digamma() + arb.const_euler()


class _Harmonic(_Special):
    def in_coq(self, node: Node, coq: Coq) -> Node:
        n, k = coq.integer(node.args[0], "harmonic of no fixed integer"), variable("k")
        coq.require(number(n), Sign.AT_LEAST_0)
        return apply("sum", ONE / k, k, ONE, number(n), binds=True)


harmonic = declare(_Harmonic(
    "harmonic", ("harmonic",), compute=_harmonic, cost=10,
    interval=lambda x: x.within(Interval.between(-1, None)).rising(lambda end: (end + 1).digamma() + arb.const_euler()),
    domain=lambda x, _: [[(x + ONE, Sign.POSITIVE)]], complex=lambda z, _: (z + 1).digamma() + arb.const_euler(),
    slope=lambda x: polygamma(x + ONE, ONE), signed_as=lambda x: x,
    near={INFINITY: lambda x, order: _polygamma_far(x, ZERO, order) + ONE / x + EULER_GAMMA},
    sympy="harmonic", mpmath="harmonic",
))


def _zeta(x: Real, m: Real) -> Real:
    if x == 1:
        raise Undefined("zeta has a pole at 1")
    if x < -(10**6):
        raise TooLarge("zeta is limited to arguments above -10^6")
    n = int(ball(m).fmpq().p)
    if n == 0 and x > ctx.prec:  # Arb is slow there, and all but the first term add up to less than 2^(1 − x)
        return 1 + arb(2) ** (1 - ctx.prec) * arb(0, 1)
    return ball(x).zeta() if n == 0 else power_series(arb_series.zeta, ball(x), n + 1)[n] * factorial(n)


def _zeta_values(x: Interval, order: Interval) -> Interval:
    m = order.low.fmpq()

    def at(end: arb) -> arb:
        return arb.nan() if end == 1 else ball(_zeta(end, m))

    if x.low < 1:
        return _on_a_ball(at, x)
    image = Interval.between(int(m == 0), None)
    return x.rising(at, image.negated()) if m.p % 2 else x.falling(at, image)


def _not_1(x: Node, *_: object) -> list[Conditions]:
    return [[(x - ONE, Sign.NOT_0)]]


_zeta_slope: Function = declare(Function(
    "zeta_slope", arity=2, compute=_zeta, cost=100, interval=_zeta_values, domain=_not_1,
    slope=lambda x, m: _zeta_slope(x, number(m.value + 1)), mpmath=lambda mp, x, m: mp.zeta(x, 1, int(m)),
))


def _zeta_far(x: Node, order: int) -> Node:
    terms = [number(n) ** -x for n in range(2, order + 3)]
    return sum_of([ONE, *terms, TWO * number(order + 3) ** (ONE - x) * wobble(x)])


declare(_Special(
    "zeta", ("zeta",), compute=lambda x: _zeta(x, fmpq(0)), cost=40, interval=lambda x: _zeta_values(x, Interval.of(0)),
    domain=_not_1, complex=lambda z, _: z.zeta() if abs(z) < 10**4 else NAN, slope=lambda x: _zeta_slope(x, ONE),
    series=arb_series.zeta,
    near={INFINITY: _zeta_far, ONE: lambda x, _: ONE / (x - ONE) + EULER_GAMMA + (x - ONE) * wobble(x)},
    sympy="zeta", mpmath="zeta",
))


def _bell(x: Node) -> Node:
    return TWO * PI**-HALF * exp(-(x**TWO))


def _erfc(x: Real) -> Real:
    if x > 0:
        exp_value(ball(x) ** 2)  # refuses what is too small
    return ball(x).erfc()


def _erfc_far(x: Node, order: int) -> Node:
    terms = [fmpq((-1) ** k * prod(range(1, 2 * k, 2)), 2**k) for k in range(order // 2 + 2)]
    return HALF * _bell(x) * enveloping(x, terms, -1, -2)


erfc: Function = declare(Function(
    "erfc", ("erfc",), compute=_erfc, cost=10, interval=lambda x: x.falling(arb.erfc, Interval.between(0, 2)),
    complex=lambda z, _: z.erfc(), slope=lambda x: -_bell(x), series=arb_series.erfc, signed_as=lambda _: ONE,
    near={INFINITY: _erfc_far, MINUS_INFINITY: lambda x, _: TWO - erfc(-x)}, sympy="erfc", mpmath="erfc",
))
erf: Function = declare(Function(
    "erf", ("erf",), compute=lambda x: ball(x).erf(), cost=10, interval=lambda x: x.rising(arb.erf, UNIT),
    complex=lambda z, _: z.erf(), slope=_bell, series=arb_series.erf, signed_as=lambda x: x,
    near={INFINITY: lambda x, _: ONE - erfc(x), **odd(lambda x: erf(x))}, sympy="erf", mpmath="erf",
))
declare(Shorthand("Phi", ("Phi",), means=lambda x: HALF * erfc(-(TWO**-HALF) * x), mpmath="ncdf"))


def _ei(x: Real) -> Real:
    if x == 0:
        raise Undefined("Ei has a pole at 0")
    if ball(x).contains(0):
        raise Undecided
    exp_value(x)  # refuses what is too large
    return ball(x).ei()


def _ei_values(x: Interval) -> Interval:
    if x.low >= 0:
        return x.rising(arb.ei)
    return x.falling(arb.ei, NOT_NEGATIVE.negated()) if x.high <= 0 else EVERYTHING


def _complex_ei(z: acb, _: bool) -> acb:
    """By the mean value theorem from the real axis, since Arb's own Ei jumps across its negative half."""
    if z.real.contains(0):
        return NAN
    middle = z.real.mid()
    way = z.union(acb(middle))
    return acb(middle.ei()) + (z - middle) * way.exp() / way


def _ei_near_0(x: Node, order: int) -> Node:
    # The terms after x^n/(n·n!) fall faster than halves, so twice the next one bounds them.
    terms = [fmpq(1 + (k == order + 2), k * factorial(k)) for k in range(1, order + 3)]
    return EULER_GAMMA + log(apply("abs", x)) + enveloping(x, terms, 1, 1)


ei = declare(Function(
    "Ei", ("Ei",), compute=_ei, cost=10, interval=_ei_values, domain=lambda x, _: [[(x, Sign.NOT_0)]],
    complex=_complex_ei, slope=lambda x: exp(x) / x, series=arb_series.ei,
    near={
        INFINITY: lambda x, _: exp(x) * enveloping(x, [fmpq(1), fmpq(3)], -1, -1),
        MINUS_INFINITY: lambda x, order: exp(x) * enveloping(x, [fmpq(factorial(k)) for k in range(order + 2)], -1, -1),
        ZERO: _ei_near_0,
    },
    sympy="Ei", mpmath="ei",
))


def _li(x: Real) -> Real:
    if x == 1 or less(x, 0):
        raise Undefined("li has a pole at 1, and no value below 0")
    return fmpq(0) if x == 0 else _ei(ball(x).log())


declare(Function(
    "li", ("li",), compute=_li, cost=10, interval=lambda x: _ei_values(x.log()),
    domain=lambda x, smooth: [[above_0(x, smooth), (x - ONE, Sign.NOT_0)]],
    complex=lambda z, analytic: _complex_ei(z.log(True), analytic), slope=lambda x: ONE / log(x),
    same_as=lambda x: ei(log(x)), sympy="li", mpmath="li",
))
