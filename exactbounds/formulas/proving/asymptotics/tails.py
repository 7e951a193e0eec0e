"""The integral, or the sum over the integers, of an expansion from its start to infinity.

Each result is a ball, and is not finite if convergence is not shown. Slow terms have closed integrals, and the
Euler–Maclaurin formula turns those into sums; everything else is only bounded.
"""

from math import factorial

from flint import arb, ctx, fmpq

from exactbounds.formulas.proving.asymptotics.constants import Constant
from exactbounds.formulas.proving.asymptotics.expansions import Expansion
from exactbounds.formulas.proving.asymptotics.monomials import Combination, Monomial, values
from exactbounds.formulas.proving.intervals import Sign
from exactbounds.formulas.work import spend

_EITHER_SIGN, _UNKNOWN = arb(0, 1), arb.nan()


def diverges(found: Expansion) -> bool:
    """Whether it keeps one sign and is at least a multiple of 1/(x log x log log x), or alternates and stays large."""
    series = found.series
    if found.sign in (Sign.POSITIVE, Sign.NEGATIVE):
        return (found.lead * series.x * series.power_of_log(1, 1) * series.power_of_log(2, 1)).trend in (0, 1)
    steady = found * series.term(Constant.of(1), series.wave)
    return steady.sign in (Sign.POSITIVE, Sign.NEGATIVE) and steady.lead.trend in (0, 1)


def tail_integral(found: Expansion) -> arb:
    total = _bound(found.errors) * _EITHER_SIGN
    for m, c in found.terms.items():
        closed = _closed_integral(m)
        total += c.ball * (closed if closed.is_finite() else _area(m) * _EITHER_SIGN)
    return total


def tail_sum(found: Expansion, tolerance: arb) -> arb:
    rough, steady, alternating = dict(found.errors), dict[Monomial, arb](), dict[Monomial, arb]()
    for m, c in found.terms.items():
        size = m.size
        is_slow = not abs(c.ball) * (size.most + _area(size)) < tolerance / 64 and _changes_slowly(size)
        if is_slow and m.alternates and size.trend == -1:
            alternating[size] = c.ball
        elif is_slow and not m.alternates and _closed_integral(m).is_finite():
            steady[m] = c.ball
        else:
            rough[size] = rough.get(size, 0) + abs(c.ball)
    total = (_bound(rough) + sum((e * m.most for m, e in rough.items()), arb(0))) * _EITHER_SIGN
    if not total.is_finite():
        return _UNKNOWN
    total += sum((c * _closed_integral(m) for m, c in steady.items()), arb(0)) + _corrections(steady, False, tolerance)
    return total + (-1) ** (found.series.start % 2) * _corrections(alternating, True, tolerance)


def _changes_slowly(m: Monomial) -> bool:
    return abs(_at_start(m.slope)) < m.scale.start


def _corrections(f: Combination, alternating: bool, tolerance: arb) -> arb:
    """What Euler and Maclaurin add to the integral of f. With alternating signs it is Boole's whole sum."""
    total, best = _at_start(f) / 2, _UNKNOWN
    for j in range(1, ctx.prec):
        f = _derivative(f)
        weight = fmpq.bernoulli(2 * j) / factorial(2 * j)
        total -= weight * (4**j - 1 if alternating else 1) * _at_start(f)
        f = _derivative(f)
        error = abs(weight) * (4**j + 1 if alternating else 1) * _bound(f)
        if not (error < best.rad() if best.is_finite() else j < 4 or error.is_finite()):
            break
        best = total + error * _EITHER_SIGN
        if error < tolerance / 8 or error < total.rad():
            break
    return best


def _derivative(f: Combination) -> Combination:
    found: Combination = {}
    for m, c in f.items():
        spend(4 * len(m.slope))
        for factor, d in m.slope.items():
            inner = m * factor / m.scale.x
            found[inner] = found.get(inner, 0) + c * d
    return found


def _at_start(f: Combination) -> arb:
    return sum((c * m.at_start for m, c in f.items()), arb(0))


def _bound(f: Combination) -> arb:
    return sum((abs(c) * _area(m) for m, c in f.items()), arb(0))


def _area(m: Monomial) -> arb:
    """A bound on its integral. If it falls at least like x^−s, that is m(start)·start/(s − 1)."""
    steepness = -values(m.slope).high
    return m.most * m.scale.start / (min(steepness, arb(2) ** 64) - 1) if steepness > 1 else _closed_integral(m)


def _closed_integral(m: Monomial) -> arb:
    spend(30)
    exponents, level = dict(m.exponents), 1
    while level in exponents and exponents[level].rational == -1 and all(isinstance(g, int) for g in exponents):
        del exponents[level]  # substitute the logarithm for the variable
        level += 1
    if level > 3 or m.alternates:
        return _UNKNOWN
    start = m.scale.at_start(level - 1)
    power = exponents.pop(level).ball + 1 if level in exponents else arb(1)
    if not exponents:
        return start**power / -power if power < 0 else _UNKNOWN
    (g, c), *others = exponents.items()
    if not others and g == level + 1 and power < 0:  # x^(power − 1) (log x)^c
        return (-power * start.log()).gamma_upper(c.ball + 1) / (-power) ** (c.ball + 1)
    if not others and isinstance(g, Monomial) and g.exponents.keys() == {1} and c.ball < 0:  # x^(power − 1) exp(c x^a)
        a = g.exponents[1].ball
        return (-c.ball * start**a).gamma_upper(power / a) / (a * (-c.ball) ** (power / a))
    return _UNKNOWN
