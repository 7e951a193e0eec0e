"""Infinite series and products, and improper integrals, against closed forms or mpmath's own methods."""

import mpmath as mp
import pytest

from exactbounds import InputError, Undecided, evaluate


def by_euler_maclaurin(term, first, antiderivative):
    tail = mp.sumem(term, [60, mp.inf], integral=-antiderivative(60))
    return mp.fsum(term(mp.mpf(k)) for k in range(first, 60)) + tail


SERIES = {
    "sum(1/k^3, k, 1, oo)": lambda: mp.zeta(3),
    "sum(1/k^1.01, k, 1, oo)": lambda: mp.zeta("1.01"),
    "sum(log(k)/k^2, k, 1, oo)": lambda: -mp.zeta(2, 1, 1),
    "sum(1/(k*log(k)^2), k, 2, oo)": lambda: by_euler_maclaurin(
        lambda k: 1 / (k * mp.log(k) ** 2), 2, lambda k: -1 / mp.log(k)
    ),
    "sum(1/k - log(1 + 1/k), k, 1, oo)": lambda: +mp.euler,
    "sum(1/(k^2 + 1), k, -oo, oo)": lambda: mp.pi * mp.coth(mp.pi),
    "sum(1/k^2, k, 10^12, oo)": lambda: mp.zeta(2, 10**12),
    "sum((-1)^k/(2*k + 1), k, 0, oo)": lambda: mp.pi / 4,
    "sum((-1)^k/sqrt(k), k, 1, oo)": lambda: -mp.altzeta(0.5),
    "sum((-1)^k/log(k + 1), k, 1, oo)": lambda: mp.nsum(lambda k: (-1) ** k / mp.log(k + 1), [1, mp.inf]),
    "sum(cos(pi*k)/k, k, 1, oo)": lambda: -mp.log(2),
    r"\sum_{k \ge 1} \frac{H_k}{k^2}": lambda: 2 * mp.zeta(3),
    "sum(sum(1/j, j, 1, k)/2^k, k, 1, oo)": lambda: mp.log(4),
    "sum(1/binomial(2*k, k), k, 0, oo)": lambda: mp.mpf(4) / 3 + 2 * mp.pi / 9 / mp.sqrt(3),
    "sum(0.999999^k/k, k, 1, oo)": lambda: 6 * mp.log(10),
    "sum(sin(k)/2^k, k, 1, oo)": lambda: 2 * mp.sin(1) / (5 - 4 * mp.cos(1)),
    "sum(pi*2^(-2^(2^k)), k, 0, oo)": lambda: mp.pi * mp.fsum(mp.mpf(2) ** -(2**2**k) for k in range(5)),
    "sum(1/k^2 + exp(-(k - 5000)^2), k, 1, oo)": lambda: mp.zeta(2) + mp.jtheta(3, 0, 1 / mp.e),
    "sum(1/k! + cases(1, k = 5000, 0), k, 0, oo)": lambda: mp.e + 1,
    "sum(sum(1/j!, j, 0, k)/2^k, k, 0, oo)": lambda: 2 * mp.exp(0.5),
    "sum(prod(3/j, j, 1, k), k, 0, oo)": lambda: mp.exp(3),
    "prod(1 - 2^(-k), k, 1, oo)": lambda: mp.qp(0.5),
    "prod(4*k^2/(4*k^2 - 1), k, 1, oo)": lambda: mp.pi / 2,
    "root(sum(1/k^s, k, 1, oo) - 2, s, 1.5, 2)": lambda: mp.findroot(lambda s: mp.zeta(s) - 2, 1.7),
}
INTEGRALS = {
    "integral(1/cosh(x), x, 0, oo)": lambda: mp.pi / 2,
    "integral(exp(-(x - 10^6)^2/2), x, -oo, oo)": lambda: mp.sqrt(2 * mp.pi),
    "integral(exp(-x^2), x, 100, oo)": lambda: mp.erfc(100) * mp.sqrt(mp.pi) / 2,
    "integral(x^1000*exp(-x), x, 0, oo)": lambda: mp.factorial(1000),
    "integral(exp(-(x + 1)^6), x, -1, oo)": lambda: mp.gamma(mp.mpf(7) / 6),
    "integral(log(x)*exp(-x), x, 0, oo)": lambda: -mp.euler,
    "integral(1/sqrt(1 - x^2), x, -1, 1)": lambda: +mp.pi,
    "integral(pi*x^(-0.99), x, 0, 1)": lambda: 100 * mp.pi,
    "integral(1/(x*log(x)^2), x, 0, 1/2)": lambda: 1 / mp.log(2),
    "integral(sqrt(tan(x)), x, 0, pi/2)": lambda: mp.pi / mp.sqrt(2),
    "integral(1/sqrt(2 - x^2), x, 0, sqrt(2))": lambda: mp.pi / 2,
    "integral(1/acos(x), x, 0, 1)": lambda: mp.si(mp.pi / 2),
    "integral(1 - Phi(x), x, 0, oo)": lambda: 1 / mp.sqrt(2 * mp.pi),
    "integral(frac(x)*exp(-x), x, 0, oo)": lambda: 1 - 1 / (mp.e - 1),
    "integral(exp(li(x)), x, 0, 1)": lambda: mp.quad(lambda x: mp.exp(-x - mp.e1(x)), [0, 1, 10, 80]),
    "integral(sech(1000*(x - 0.6))^2*pi, x, 0, 1)": lambda: mp.pi / 500,
    "root(integral(x^(a - 1)*exp(-x), x, 0, oo) - 3/2, a, 1/2, 1)": lambda: mp.findroot(
        lambda a: mp.gamma(a) - 1.5, 0.6
    ),
}


@pytest.mark.parametrize("formula", [*SERIES, *INTEGRALS])
def test_values(formula, agrees):
    assert agrees(formula, (SERIES | INTEGRALS)[formula])


def test_a_series_over_a_recurrence(agrees):
    sylvester = [2]
    while len(sylvester) < 10:
        sylvester.append(sylvester[-1] * (sylvester[-1] - 1) + 1)
    rule = ["t(1) = 2", "t(i) = t(i-1)*(t(i-1) - 1) + 1"]
    assert agrees("sum(1/(t(i) - 1), i, 1, oo)", lambda: mp.fsum(1 / mp.mpf(t - 1) for t in sylvester), let=rule)
    assert agrees("sum(v(n), n, 0, oo)", lambda: +mp.e, let=["v(0) = 1", "v(n) = v(n-1)/n"])
    late = ["v(0) = 1", "v(500) = 1", "v(n) = v(n-1)/pi"]
    assert agrees("sum(v(n), n, 0, oo)", lambda: 2 / (1 - 1 / mp.pi), let=late)
    with pytest.raises(InputError, match="could not be bounded"):
        evaluate("sum(v(n), n, 0, oo)", let=["v(0) = 1", "v(n) = v(n-1)/(1 + v(n-1))"])


def test_a_slow_series_has_many_digits():
    found = evaluate("sum(1/(k^2 + 1), k, 1, oo)", digits=100)
    with mp.workdps(120):
        assert abs(mp.mpf(str(found.lower)) * 2 + 1 - mp.pi * mp.coth(mp.pi)) < 1e-98


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("sum(1/(k*log(k)), k, 2, oo)", "series diverges"),
        ("sum((-1)^k, k, 0, oo)", "series diverges"),
        ("sum(1/k^2 + 10^(-100)/k, k, 1, oo)", "series diverges"),
        ("sum((-1)^k/(sqrt(k) + (-1)^k), k, 2, oo)", "could not be bounded"),
        ("sum(1/(1 + (k - 10^7)^2), k, 1, oo)", "could not be bounded"),
        ("sum(1/(k - 2000)^2, k, 1, oo)", "division by zero"),
        ("prod(1 - 1/k, k, 2, oo)", "diverges to 0"),
        ("integral(1/x, x, 1, oo)", "does not converge at infinity"),
        ("integral(1/(x*log(x)), x, 0, 1/2)", "does not converge at x = 0"),
        ("integral(sin(x), x, 0, oo)", "could not be shown to converge"),
    ],
)
def test_a_refusal_names_its_cause(formula, cause):
    with pytest.raises((InputError, Undecided), match=cause):
        evaluate(formula)


@pytest.mark.parametrize(
    ("statement", "ranges", "verdict"),
    [
        ("sum(x^k/k!, k, 0, oo) <= 1 + x + x^2", "x in [0, 1]", "proved"),
        ("sum(x^k/k^2, k, 1, oo) <= 1.65", "x in [-1, 1]", "proved"),
        ("sum(x^k, k, 0, oo) <= 3", "x in [0, 0.9]", "refuted"),
        ("integral(x^(-a), x, 0, 1) <= 2.1", "a in [0, 1/2]", "proved"),
        ("integral(x^(-a), x, 0, 1) <= 1.7", "a in [0, 1/2]", "refuted"),
        ("integral(exp(-t^2/2), t, x, oo) <= exp(-x^2/2)/x", "x in [1, 3]", "proved"),
    ],
)
def test_with_a_parameter(statement, ranges, verdict):
    assert evaluate(statement, ranges=[ranges]).verdict == verdict
