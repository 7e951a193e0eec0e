"""Each field of a Function's declaration, against the same function in mpmath.

A check draws its own arguments. It raises `Fault`, or returns whether it had anything to compare.
"""

from contextlib import suppress
from fractions import Fraction
from functools import partial
from math import factorial

from flint import acb, arb, fmpq
from formulas.generated.asking import REFUSALS, RIGHT, SKIPPED, WRONG, Outcome
from formulas.generated.drawing import Draw
from formulas.generated.reference import NoValue, Unsure, function_of, real, reference
from mpmath import mp

from exactbounds.certified.balls import ball, precision
from exactbounds.formulas import limited
from exactbounds.formulas.operations.declaration import core
from exactbounds.formulas.operations.function import Function, power_series
from exactbounds.formulas.proving.asymptotics.approach import Approach
from exactbounds.formulas.proving.derivatives import derivative
from exactbounds.formulas.proving.intervals import Interval, Sign, enclose
from exactbounds.formulas.proving.regions import Region
from exactbounds.formulas.proving.values import value
from exactbounds.formulas.tree import INFINITY, MINUS_INFINITY, OPERATIONS, apply, number, substitute, variable

FUNCTIONS = [op for op in OPERATIONS.values() if isinstance(op, Function)]
X = variable("x")
_LATER_ARGUMENTS = {"polygamma": [0, 1, 2, 3], "zeta_slope": [1, 2], "real_root": [3, 5], "binomial": [-1, 0, 2, 5]}
_EDGES = [0, 0, 1, 1, -1, 2, -2, 3, Fraction(-3679, 10_000), Fraction(14_616, 10_000), Fraction(11, 7), Fraction(22, 7)]


class Fault(Exception):
    pass


def case(random, field):
    op = random.choice([op for op in FUNCTIONS if applies(field, op)])
    return outcome_of(field, op, random)


def composite(random, field):
    """The same checks on a whole formula, where the declarations meet."""
    node = Draw(random, smooth=field == "slope", for_sympy=True).using(X, random.randint(2, 3), {})
    return _checked(field, core(node), random)


def applies(field, op):
    return bool(CHECKS[field][1](op)) and (op.arity != 0 or field == "compute")


def outcome_of(field, op, random):
    return _checked(field, _applied(op, random), random)


def _checked(field, node, random):
    try:
        with limited(300_000), precision(random.choice([30, 64, 128])), mp.workprec(200):
            return Outcome(RIGHT if CHECKS[field][0](node, random) else SKIPPED)
    except Fault as fault:
        return Outcome(WRONG, f"{field} of {_spelled(node)}: {fault}")
    except (*REFUSALS, NoValue, Unsure):
        return Outcome(SKIPPED)


def _spelled(node):
    return f"{node.name}({', '.join(map(_spelled, node.args))})" if node.args else str(node.value or node.name)


def _applied(op, random):
    """The function of x. Any other argument is a number, or another line in x."""
    if op.name in _LATER_ARGUMENTS:
        return apply(op.name, X, number(random.choice(_LATER_ARGUMENTS[op.name])))
    constant = _number(Fraction(random.randint(-6, 9), random.choice([1, 1, 2, 3])))
    later = [random.choice([constant, constant, constant - X]) for _ in range(1, 2 if op.arity is None else op.arity)]
    return apply(op.name, *random.sample([X, *later], 1 + len(later))) if op.arity != 0 else apply(op.name)


def _number(x):
    return number(_fmpq(x))


def _fmpq(x):
    return fmpq(x.numerator, x.denominator)


def _place(random, wide=True):
    roll = random.random()
    if roll < 0.3:
        return Fraction(random.choice(_EDGES)) + random.choice([0, 0, 1, -1]) * Fraction(1, 10 ** random.randint(1, 9))
    scale = 10 ** random.choice([1, 2, 6]) if wide and roll > 0.85 else random.choice([1, 4])
    return Fraction(random.randint(-700, 1000), 997) * scale


def _mpf(x):
    """Exactly, from an arb with no radius."""
    return mp.mpf(tuple(map(int, x.man_exp()))) if x.is_finite() else mp.inf if x > 0 else -mp.inf


def _require_within(interval, truth, where, slack=0):
    low, high, slack = _mpf(interval.low), _mpf(interval.high), slack + abs(truth) / 2**100
    if not low - slack <= truth <= high + slack:
        raise Fault(f"{where}, mpmath has {mp.nstr(truth, 20)}, outside [{mp.nstr(low, 20)}, {mp.nstr(high, 20)}]")
    return True


def _require_value(interval, node, x, where=""):
    truth = reference(node, {X: x})
    return _require_within(interval, real(truth.value), f"{where} at {x}", truth.error)


def _require_equal(node, formula, x, what):
    try:
        truth = reference(node, {X: x})
    except NoValue:
        return False
    return _require_within(Interval.of(value(formula, {X: _fmpq(x)})), real(truth.value), f"{what} at {x}", truth.error)


def _compute(node, random):
    x = _place(random)
    found = value(node, {X: random.choice([_fmpq(x), arb(_fmpq(x), 2 ** -random.randint(3, 60))])})
    try:
        return _require_value(Interval.of(found), node, x)
    except NoValue:
        raise Fault(f"it has no value at {x}, but got {found}") from None


def _box(random):
    """An interval, which may be unbounded, and points in it."""
    low, high = sorted([x := _place(random), random.choice([_place(random), x + Fraction(1, 64), x])])
    points = [low, high, low + (high - low) * Fraction(random.randint(1, 30), 31)]
    points += [Fraction(y) for y in _EDGES if low < y < high]
    ends, roll = [_fmpq(low), _fmpq(high)], random.random()
    if roll < 0.2:
        ends[roll < 0.1] = None
        points.append(high + 500 if roll < 0.1 else low - 50)
    return {X: Interval.between(*ends)}, sorted(set(points))


def _interval(node, random):
    box, points = _box(random)
    found, compared = enclose(node, dict(box)), False
    for x in points:
        with suppress(NoValue, Unsure, *REFUSALS):
            value(node, {X: _fmpq(x)})  # an interval answers only for the declaration's own domain
            compared = _require_value(found, node, x, f"on {box[X]}")
    return compared


def _domain(node, random):
    box, points = _box(random)
    if not Region(box).is_regular(node):
        return False
    for x in points:
        try:
            reference(node, {X: x})
        except NoValue:
            raise Fault(f"it has no value at {x}") from None
    return True


def _by_mpmath(node, y):
    """Without the reference's noise, which differences would magnify."""
    if node is X or node.rational is not None:
        return y if node is X else real(Fraction(str(node.value)))
    return function_of(node.op)(*(_by_mpmath(arg, y) for arg in node.args))


def _slope(node, random):
    x = _place(random, wide=False)
    if not Region({X: Interval.of(arb(_fmpq(x), 2**-20))}, [X]).is_regular(node, smooth=True):
        return False
    size = abs(real(reference(node, {X: x}).value))
    coarse, fine = (mp.re(mp.diff(partial(_by_mpmath, node), real(x), h=mp.ldexp(1, -bits))) for bits in (60, 80))
    slack = abs(coarse - fine) + (1 + size) / 2**90
    return _require_within(Interval.of(value(derivative(node, X), {X: _fmpq(x)})), fine, f"at {x}", slack)


def _series(node, random):
    x, j = _place(random, wide=False), random.randint(0, 3)
    reference(node, {X: x})
    if not (found := power_series(node.op.series, arb(_fmpq(x)), j + 1)[j]).is_finite():
        return False
    with mp.workprec(100):
        truth = mp.re(mp.diff(partial(_by_mpmath, node), real(x), j)) / factorial(j)
    return _require_within(Interval.of(found), truth, f"coefficient {j} at {x}", (1 + abs(truth)) / 2**60)


def _complex(node, random):
    """Where it claims to be holomorphic, it has the function's real values, and is its own mean on a circle."""
    x, radius = _place(random, wide=False), fmpq(1, random.choice([1, 4, 64]))
    is_reciprocal = node.op.reciprocal and random.random() < 0.5
    whole = node ** number(-1) if is_reciprocal else node

    def at(z, analytic, part=whole):
        if not part.args:
            return z if part is X else acb(part.value)
        inputs, function = part.op.continued(part, None)
        return function(*(at(z, analytic, one) for one in inputs), analytic)

    centre = acb(_fmpq(x), random.choice([0, 0, radius / 2, fmpq(random.randint(-9, 9), 4)]))
    if not (bound := at(centre + acb(arb(0, radius), arb(0, radius)), True)).is_finite():
        return False
    if abs(centre.imag) < radius:
        for y in (x, x - Fraction(str(radius)), x + Fraction(str(radius))):
            with suppress(NoValue):  # the integral's own check of the domain answers for that
                _require_value(Interval.of(bound.real), whole, y, f"around {centre}")
                _require_value(Interval.of(at(acb(_fmpq(y)), False).real), whole, y)
    circle = [at(centre + radius / 2 * acb(fmpq(k, 16)).exp_pi_i(), False) for k in range(32)]
    if not all(bound.overlaps(z) for z in circle):
        raise Fault(f"its ball around {centre} misses a value")
    if abs(sum(circle) / 32 - at(centre, False)) > bound.abs_upper() / 2**28:
        raise Fault(f"it is not holomorphic within {radius} of {centre}")
    return True


def _same_as(node, random):
    return _require_equal(node, node.op.same_as(*node.args), _place(random), "same_as")


def _signed_as(node, random):
    x = _place(random)
    value(node, {X: _fmpq(x)})  # the sign answers only for the declaration's own domain
    truth, sign = reference(node, {X: x}).value, Sign.of(value(node.op.signed_as(*node.args), {X: _fmpq(x)}))
    if not sign & (Sign.POSITIVE if truth > 0 else Sign.NEGATIVE if truth < 0 else Sign.NOUGHT):
        raise Fault(f"mpmath has {truth} at {x}, but the sign is {sign}")
    return True


def _branches(node, random):
    x, guess = _place(random), _place(random)
    compared = False
    for conditions, branch in node.op.branches(node, lambda part: [value(part, {X: _fmpq(y)}) for y in (x, guess)]):
        if all(Sign.of(value(part, {X: _fmpq(x)})) in allowed for part, allowed in conditions):
            compared = _require_equal(node, branch, x, "a branch")
    if node.op.always_a_branch and not compared:
        raise Fault(f"no branch holds at {x}")
    return compared


def _expansion(node, random):
    """The error bound must hold from the start on. The argument starts at the very edge of what `near` covers."""
    others = [INFINITY, MINUS_INFINITY, *map(_number, (Fraction(0), Fraction(1), Fraction(1, 3), Fraction(-5, 2)))]
    end, start = random.choice([*getattr(node.op, "near", ())] * 4 + others), random.choice([16, 16, 16, 50, 2**20])
    if end.is_infinite:
        argument = _number(end.value * random.choice([Fraction(3, 16), Fraction(1)])) * X
    else:
        argument = end + number(random.choice([8, -8, 1, -1])) / X
    moving = substitute(node, {X: argument})
    with precision(128):
        found = Approach(X, INFINITY, -1, Region({}), start, random.choice([1, 2, 3, 6, 10])).expand(moving)
        for t in (start, start + 1, 3 * start + 1, 41 * start):
            middle = sum((c.ball * _monomial(m, t) for m, c in found.terms.items()), arb(0))
            error = sum((e * _monomial(m, t) for m, e in found.errors.items()), arb(0))
            where = f"for {_spelled(argument)} from {start} on,"
            _require_value(Interval.of(middle + error * arb(0, 1)), moving, Fraction(t), where)
    return True


def _monomial(m, t):
    def generator(g):
        return _monomial(g, t) if not isinstance(g, int) else generator(g - 1).log() if g else ball(fmpq(t))

    return sum((c.ball * generator(g) for g, c in m.exponents.items()), arb(0)).exp() * (-1) ** (t * m.alternates)


def _is_arithmetic(op):
    return not op.names and op.sympy


# Each check, and which declarations it applies to. Sums, products and powers have methods in place of some fields.
CHECKS = {
    "compute": (_compute, lambda op: True),
    "interval": (_interval, lambda op: op.interval or _is_arithmetic(op)),
    "domain": (_domain, lambda op: op.interval or _is_arithmetic(op)),
    "slope": (_slope, lambda op: op.slope or _is_arithmetic(op)),
    "series": (_series, lambda op: op.series),
    "complex": (_complex, lambda op: op.complex or _is_arithmetic(op)),
    "same_as": (_same_as, lambda op: op.same_as),
    "signed_as": (_signed_as, lambda op: op.signed_as),
    "branches": (_branches, lambda op: op.has_branches),
    "near": (_expansion, lambda op: op.interval or _is_arithmetic(op)),
}
