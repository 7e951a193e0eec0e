"""The elementary functions."""

from collections.abc import Callable

from flint import acb, arb, arb_series, fmpq

from exactbounds.certified.balls import Real, ball, less
from exactbounds.formulas.operations.arithmetic import POWER, exp_value
from exactbounds.formulas.operations.declaration import Shorthand, declare
from exactbounds.formulas.operations.function import NAN, Function, odd
from exactbounds.formulas.operations.leaves import no_value
from exactbounds.formulas.operations.piecewise import choose
from exactbounds.formulas.proving.asymptotics.approach import Approach
from exactbounds.formulas.proving.asymptotics.expansions import Expansion
from exactbounds.formulas.proving.intervals import UNIT, Conditions, Interval, Sign
from exactbounds.formulas.proving.values import Undefined
from exactbounds.formulas.tree import HALF, INFINITY, MINUS_ONE, ONE, PI, TWO, Node, number


def above_0(x: Node, smooth: bool) -> tuple[Node, Sign]:
    """The condition at an edge of a domain, where the function has a value and no derivative."""
    return x, Sign.POSITIVE if smooth else Sign.AT_LEAST_0


class _Exp(Function):
    def expansion(self, node: Node, approach: Approach) -> Expansion:
        return approach.expand(node.args[0]).exp()


class _Log(Function):
    def expansion(self, node: Node, approach: Approach) -> Expansion:
        return approach.expand(node.args[0]).log()


def _log(x: Real) -> Real:
    if not less(0, x):
        raise Undefined("the logarithm of a number that is not positive")
    return ball(x).log()


exp: Function = declare(_Exp(
    "exp", ("exp",), bare=True, compute=exp_value, interval=Interval.exp, complex=lambda z, _: z.exp(),
    reciprocal=lambda z, _: (-z).exp(), slope=lambda x: exp(x), signed_as=lambda _: ONE,
    sympy="exp", mpmath="exp", coq="exp {0}",
))
log = declare(_Log(
    "log", ("log", "ln"), bare=True, compute=_log, interval=Interval.log, domain=lambda x, _: [[(x, Sign.POSITIVE)]],
    complex=acb.log, slope=lambda x: ONE / x, signed_as=lambda x: x - ONE, sympy="log", mpmath="log", coq="ln {0}",
))


class _Wave(Function):
    def composed(self, approach: Approach, inner: Expansion, *others: Expansion) -> Expansion:
        turns, rest = inner.parted(lambda m: m.trend == 1)
        halves = turns * approach.term(approach.constant(PI).whole_power(-1))
        if approach.integer and turns.terms and (parity := halves.parity()):
            return parity * super().composed(approach, rest)
        return super().composed(approach, inner)


def _wave(function: Callable[[arb], arb], peak: fmpq, x: Interval) -> Interval:
    """A sine or cosine, whose maxima lie at `peak` full turns."""
    if not x.bounded:
        return UNIT
    values = Interval.of(function(x.low)).joined(Interval.of(function(x.high)))
    first, last = (end / (2 * arb.pi()) - peak for end in x)
    reaches_top = first.union(last).contains_integer()
    reaches_bottom = (first.union(last) + fmpq(1, 2)).contains_integer()
    return Interval(UNIT.low if reaches_bottom else values.low, UNIT.high if reaches_top else values.high).within(UNIT)


sin: Function = declare(_Wave(
    "sin", ("sin",), bare=True, compute=lambda x: ball(x).sin(), interval=lambda x: _wave(arb.sin, fmpq(1, 4), x),
    complex=lambda z, _: z.sin(), slope=lambda x: cos(x), series=arb_series.sin,
    sympy="sin", mpmath="sin", coq="sin {0}",
))
cos: Function = declare(_Wave(
    "cos", ("cos",), bare=True, compute=lambda x: ball(x).cos(), interval=lambda x: _wave(arb.cos, fmpq(0), x),
    complex=lambda z, _: z.cos(), slope=lambda x: -sin(x), series=arb_series.cos,
    sympy="cos", mpmath="cos", coq="cos {0}",
))


def _asin(x: Real) -> Real:
    if less(1, x) or less(x, -1):
        raise Undefined("an inverse sine or cosine outside [-1, 1]")
    return ball(x).asin()


def _asin_domain(x: Node, smooth: bool) -> list[Conditions]:
    return [[above_0(ONE - x, smooth), above_0(ONE + x, smooth)]]


def _angles() -> Interval:
    return UNIT.times(Interval.of(arb.pi() / 2))


asin: Function = declare(Function(
    "asin", ("asin", "arcsin"), bare=True, compute=_asin, interval=lambda x: x.rising(arb.asin, _angles()),
    domain=_asin_domain, complex=lambda z, _: z.asin() if abs(z.real) < 1 else NAN,
    slope=lambda x: (ONE - x**TWO) ** -HALF, series=arb_series.asin, signed_as=lambda x: x,
    near={ONE: lambda x, _: HALF * PI - TWO * asin((HALF * (ONE - x)) ** HALF), MINUS_ONE: lambda x, _: -asin(-x)},
    sympy="asin", mpmath="asin", coq="2 * atan ({0} / (1 + sqrt (1 - {0} * {0})))",
))
atan: Function = declare(Function(
    "atan", ("atan", "arctan"), bare=True, compute=lambda x: ball(x).atan(),
    interval=lambda x: x.rising(arb.atan, _angles()),
    complex=lambda z, _: z.atan() if abs(z.imag) < 1 or not z.real.contains(0) else NAN,
    slope=lambda x: ONE / (ONE + x**TWO), series=arb_series.atan, signed_as=lambda x: x,
    near={INFINITY: lambda x, _: HALF * PI - atan(ONE / x), **odd(lambda x: atan(x))},
    sympy="atan", mpmath="atan", coq="atan {0}",
))


def _growing(function: Callable[[arb], arb]) -> Callable[[Real], Real]:
    def compute(x: Real) -> Real:
        exp_value(x)  # refuses what is too large
        return function(ball(x))

    return compute


# These are no shorthands for exponentials: 1/cosh z has narrow balls far from 0, and 2/(e^z + e^−z) has none.
sinh: Function = declare(Function(
    "sinh", ("sinh",), bare=True, compute=_growing(arb.sinh), interval=lambda x: x.rising(arb.sinh),
    complex=lambda z, _: z.sinh(), reciprocal=lambda z, _: z.csch(), slope=lambda x: cosh(x), signed_as=lambda x: x,
    same_as=lambda x: HALF * (exp(x) - exp(-x)), sympy="sinh", mpmath="sinh",
))
cosh: Function = declare(Function(
    "cosh", ("cosh",), bare=True, compute=_growing(arb.cosh),
    interval=lambda x: x.absolute().rising(arb.cosh, Interval.between(1, None)),
    complex=lambda z, _: z.cosh(), reciprocal=lambda z, _: z.sech(), slope=lambda x: sinh(x),
    same_as=lambda x: HALF * (exp(x) + exp(-x)), sympy="cosh", mpmath="cosh",
))
tanh = declare(Function(
    "tanh", ("tanh",), bare=True, compute=lambda x: ball(x).tanh(), interval=lambda x: x.rising(arb.tanh, UNIT),
    complex=lambda z, _: z.tanh(), slope=lambda x: cosh(x) ** -TWO, signed_as=lambda x: x,
    same_as=lambda x: ONE - TWO / (exp(TWO * x) + ONE), sympy="tanh", mpmath="tanh",
))


def _shorthand(name: str, means: Callable[[Node], Node]) -> Shorthand:
    """One that has the same name here, in SymPy and in mpmath."""
    names = (name, f"arc{name[1:]}") if name.startswith("a") else (name,)
    return declare(Shorthand(name, names, bare=True, means=means, sympy=name, mpmath=name))


sqrt = _shorthand("sqrt", lambda x: POWER(x, HALF))
_shorthand("tan", lambda x: sin(x) / cos(x))
_shorthand("cot", lambda x: cos(x) / sin(x))
_shorthand("sec", lambda x: ONE / cos(x))
_shorthand("csc", lambda x: ONE / sin(x))
_shorthand("acos", lambda x: HALF * PI - asin(x))
_shorthand("asec", lambda x: HALF * PI - asin(ONE / x))
_shorthand("acsc", lambda x: asin(ONE / x))
_NO_ACOT = no_value("conventions differ on acot below 0")
_shorthand("acot", lambda x: choose(x, Sign.NEGATIVE, _NO_ACOT, HALF * PI - atan(x)))
_shorthand("coth", lambda x: ONE / tanh(x))
_shorthand("sech", lambda x: ONE / cosh(x))
_shorthand("csch", lambda x: ONE / sinh(x))
_shorthand("asinh", lambda x: log(x + sqrt(x**TWO + ONE)))
_acosh = _shorthand("acosh", lambda x: log(x + sqrt(x**TWO - ONE)))
_shorthand("atanh", lambda x: HALF * log((ONE + x) / (ONE - x)))
_shorthand("acoth", lambda x: HALF * log((x + ONE) / (x - ONE)))
_shorthand("asech", lambda x: _acosh(ONE / x))
_shorthand("acsch", lambda x: log(ONE / x + sqrt(x**-TWO + ONE)))
declare(Shorthand("log2", ("log2",), bare=True, means=lambda x: log(x) / log(TWO), mpmath=lambda mp, x: mp.log(x, 2)))
declare(Shorthand("log10", ("log10",), bare=True, means=lambda x: log(x) / log(number(10)), mpmath="log10"))
