from fractions import Fraction

import mpmath as mp
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from exactbounds import InputError, evaluate


def contains(found, true, digits=20):
    low, high = mp.mpf(str(found.lower)), mp.mpf(str(found.upper))
    slack = mp.mpf(10) ** -40 * max(1, abs(true))  # mpmath's own error
    return low - slack <= true <= high + slack and high - low <= 3 * abs(true) * mp.mpf(10) ** (1 - digits) + slack


# (plain text, LaTeX, mpmath)
LEAVES = st.one_of(
    st.integers(1, 30).map(lambda n: (str(n), str(n), lambda: mp.mpf(n))),
    st.integers(1, 999).map(lambda n: (f"0.{n:03}", f"0.{n:03}", lambda: mp.mpf(n) / 1000)),
    st.sampled_from([("e", "e", lambda: +mp.e), ("pi", r"\pi", lambda: +mp.pi)]),
)
FORMS = [
    ("({} + {})", r"\left({} + {}\right)", lambda a, b: a + b),
    ("({} - {})", r"\bigl[{} - {}\bigr]", lambda a, b: a - b),
    ("({} * {})", r"({})({})", lambda a, b: a * b),
    ("({} / (1 + abs({})))", r"\frac{{{}}}{{1 + \left|{}\right|}}", lambda a, b: a / (1 + abs(b))),
    ("((2 + cos({}))^atan({}))", r"(2+\cos({}))^{{\tan^{{-1}}({})}}", lambda a, b: (2 + mp.cos(a)) ** mp.atan(b)),
    ("(log(1 + ({})**2)^2 - {})", r"(\log^2(1 + ({})^2) - {})", lambda a, b: mp.log(1 + a * a) ** 2 - b),
    ("(abs({})^(1/3) * {})", r"(\sqrt[3]{{\lvert {}\rvert}} \cdot {})", lambda a, b: mp.cbrt(abs(a)) * b),
    ("max({}, sin({}))", r"\max\{{{}, \sin({})\}}", lambda a, b: max(a, mp.sin(b))),
    (
        "sum({}/i + {}, i, 1, 3)",
        r"\left(\sum_{{i=1}}^3 (\frac{{{}}}{{i}} + {})\right)",
        lambda a, b: a * 11 / 6 + 3 * b,
    ),
]


def combined(inner):
    def build(form, a, b):
        return form[0].format(a[0], b[0]), form[1].format(a[1], b[1]), lambda: form[2](a[2](), b[2]())

    return st.builds(build, st.sampled_from(FORMS), inner, inner)


@given(st.recursive(LEAVES, combined, max_leaves=7), st.integers(3, 30))
def test_random_formulas_agree_with_mpmath_in_both_notations(formula, digits):
    plain, latex, compute = formula
    with mp.workdps(200):
        true = compute()
        assume(abs(true) > 1e-20)
        assert contains(evaluate(plain, digits=digits), true, digits)
        assert contains(evaluate(f"${latex}$", digits=digits), true, digits)


def goemans_williamson():
    t = mp.findroot(lambda t: 1 - mp.cos(t) - t * mp.sin(t), 2.3)
    return 2 / mp.pi * t / (1 - mp.cos(t))


@pytest.mark.parametrize(
    ("formula", "true"),
    [
        ("1 - 1/e", lambda: 1 - 1 / mp.e),
        (r"\frac{2}{\pi} \min_{0 < \theta \le \pi} \frac{\theta}{1 - \cos\theta}", goemans_williamson),
        ("minimum(2/pi * t/(1 - cos(t)), t, 1, pi)", goemans_williamson),
        (r"\min_{x \in [-1, 1)} \frac{2\arccos x}{\pi(1-x)}", goemans_williamson),
        ("root(x*exp(x) - 1, x, 0, 1)", lambda: mp.lambertw(1)),
        ("root(x - 10*log(x), x, 2, oo)", lambda: mp.findroot(lambda x: x - 10 * mp.log(x), 35)),
        ("lambertw(1)", lambda: mp.lambertw(1)),
        (r"\int_0^1 \frac{x}{1+x}\,dx", lambda: 1 - mp.log(2)),
        (r"\int_1^2 \frac{\mathrm{d}t}{t}", lambda: mp.log(2)),
        ("integral(sqrt(1 - x^2), x, -1, 1)", lambda: mp.pi / 2),
        ("integral(sin(x)/x, x, 0, 1)", lambda: mp.si(1)),
        ("integral(log(x)*e, x, 0, 1)", lambda: -mp.e),
        ("integral(1/sqrt(x), x, 0, 2)", lambda: mp.sqrt(8)),
        (r"\int_{-\infty}^\infty \frac{1}{1 + x^2} dx", lambda: +mp.pi),
        ("integral(abs(x - 1/e), x, 0, 1)", lambda: (mp.exp(-2) + (1 - 1 / mp.e) ** 2) / 2),
        ("integral(min(1, -log(1 - x)), x, 0, 0.9)", lambda: mp.mpf(9) / 10 - 1 / mp.e),
        ("integral(integral(exp(x*y), y, 0, 1), x, 0, 1)", lambda: mp.ei(1) - mp.euler),
        ("minimum(x^x, x, 0, 1)", lambda: mp.exp(-1 / mp.e)),
        ("maximum(log(x)/x, x, 1, oo)", lambda: 1 / mp.e),
        ("maximum((1 + 1/x)^x, x, 1, oo)", lambda: +mp.e),
        ("maximum(min(x, exp(-x)), x, 0, 1)", lambda: mp.lambertw(1)),
        ("maximum(maximum(x*y*exp(-x^2 - y^2), y, 0, 2), x, 0, 2)", lambda: 1 / (2 * mp.e)),
        (r"\frac{11}{18e}", lambda: 11 / (18 * mp.e)),
        (r"2\log 2 - \log^2 2", lambda: 2 * mp.log(2) - mp.log(2) ** 2),
        (r"\ln 3/\ln 2 + \log_2 3", lambda: 2 * mp.log(3, 2)),
        (r"\sin^{-1}\frac13 + \log\log 9", lambda: mp.asin(mp.mpf(1) / 3) + mp.log(mp.log(9))),
        (r"\frac{2e-1}{2e}", lambda: 1 - 1 / (2 * mp.e)),
        (r"\sum_{k=1}^{100} \frac1k - \ln 100", lambda: mp.harmonic(100) - mp.log(100)),
        (r"\min_{x\in[0,2]} e^x - 2x", lambda: 2 - 2 * mp.log(2)),
        ("(1 - 1/10^9)^(10^9)", lambda: (1 - mp.mpf(10) ** -9) ** 10**9),
        ("100000!", lambda: mp.factorial(100000)),
    ],
)
def test_known_constants(formula, true):
    with mp.workdps(60):
        assert contains(evaluate(formula), true())


@pytest.mark.parametrize(
    ("formula", "exact"),
    [
        ("0.1 + 1e-2", "11/100"), ("-2^2", -4), ("2^3^2", 512), ("2**-1", "1/2"), ("1/2/3", "1/6"), ("3!^2", 36),
        ("8^(2/3)", 4), ("log2(8)", 3), ("sin(pi)", 0), ("floor(log(8)/log(2))", 3), ("ceil(-1/2)", 0),
        ("binomial(1/2, 2)", "-1/8"), ("prod(1 - 1/i^2, i, 2, 9)", "5/9"), ("sum(i, i, 1, 0)", 0),
        ("sum(sum(j, j, 1, i), i, 1, 3)", 10), ("integral(x^2, x, 1, 0)", "-1/3"), ("root(9*x^2 - 1, x, 0, 1)", "1/3"),
        ("maximum(x*(1 - x), x, 0, 1)", "1/4"), ("ocs(d=3)", "649/777"), ("sum(eta(d=n), n, 2, 2)", "7/8"),
        (r"\binom{5}{2} + {4 \choose 2} + {1 \over 2}", "33/2"), (r"\sqrt[3]{-8}", -2), (r"\frac12", "1/2"),
        (r"\lfloor \pi \rfloor \lceil e \rceil", 9), (r"|1 - |2 - 5|| + 2|-3|\,", 8), (r"2.5\times10^{-1}", "1/4"),
        (r"\sum_{0 \le k < 3} \binom{3}{k} 2^{-k}", "13/4"), (r"1{,}000{,}000 + 10\,000", 1010000),
    ],
)
def test_rational_values_are_exact(formula, exact):
    assert evaluate(formula).exact == Fraction(exact)


@pytest.mark.parametrize(
    "formula",
    [
        "1/2e", "1/2(3)", r"1/2\pi", r"\log 2/3", r"\sin 2\pi", r"\log(2)^2", r"2\frac12", "$2^10$", "5!!", "2 3",
        r"\log^{-1} 2", r"1e-9 \cdot 2", "|2|3|-1|", r"\min_{1 \le n \le 5} (n - 2.5)^2", "$2^-1$",
    ],
)
def test_what_can_be_read_in_two_ways_is_refused(formula):
    with pytest.raises(InputError, match=r"two ways|first digit|side by side|may be|takes only"):
        evaluate(formula)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("9^9^9^9", "past the limit"), ("sum(1/i, i, 1, 10^18)", "work limit"), ("(10^18)!", "past the limit"),
        ("(" * 10_000 + "1" + ")" * 10_000, "nested"), ("2" + "^2" * 10_000, "nested"),
        (r"\log" * 10_000 + "2", "nested"),
        ("1e999999999", "limited"), ("binomial(10^30, 10^29)", "past the limit"), ("1/0", "division by zero"),
        ("0*log(0)", "logarithm"), ("sqrt(-1)", "negative"), ("asin(2)", "outside"), ("(1/2)!", "integer"),
        ("integral(1/x, x, -1, 1)", "division by zero"), ("integral(1/x, x, 0, 1)", "converge"),
        ("root(x^2 - 1, x, -2, 2)", "more than one"), ("root(x^2 + 1, x, -2, 2)", "no zero"),
        ("root(1/x, x, -1, 1)", "division by zero"), ("sum(1/i, i, 1, oo)", "diverges"),
        ("minimum(-x, x, 0, oo)", "unbounded"), ("__import__('os')", "cannot read"), ("x + 1", "unknown name"),
        ("sqr(2)", "did you mean sqrt"), ("", "empty"), ("1 +", "too soon"), (r"\input{x}", "cannot read"),
        ("ocs(3)", "d="), ("ocs(d=1)", "at least 2"), ("oo", "end of a range"), ("0.33... + 1", "alone"),
    ],
    ids=lambda x: x[:20],
)
def test_refusals_name_their_cause(formula, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(formula)


def test_definitions_that_double_do_not_take_exponential_time():
    doubling = ["f0(x) = x", *(f"f{i + 1}(x) = f{i}(x) + f{i}(x)" for i in range(100))]
    assert evaluate("f100(1)", let=doubling).exact == 2**100
