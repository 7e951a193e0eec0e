"""Integer and dependent ranges, cases and recurrences."""

from fractions import Fraction
from math import comb

import mpmath as mp
import pytest

from exactbounds import InputError, evaluate

POSITIVE = "integer n in [1, oo)"


@pytest.mark.parametrize(
    ("statement", "ranges"),
    [
        ("harmonic(n) >= log(n) + euler_gamma", POSITIVE),
        ("sqrt(2*pi*n)*(n/e)^n <= n! <= e*sqrt(n)*(n/e)^n", POSITIVE),
        ("binomial(2*n, n) <= 4^n/sqrt(pi*n)", POSITIVE),
        ("sum(1/i^2, i, 1, n) <= 2 - 1/n", POSITIVE),
        ("sum(i, i, 1, n) = n*(n + 1)/2", POSITIVE),
        ("sum(1/2^k, k, 0, n) < 2", POSITIVE),
        ("(-1)^n/n <= 1/2", POSITIVE),
        ("1/(n - 100.5)^2 <= 4", POSITIVE),
        ("(n - 1000.5)^2 >= 1/4", "integer n in (-oo, oo)"),
        ("n >= 1", "integer n in (0, 5)"),
        ("sum(1/sqrt(i), i, 1, n) <= 2*sqrt(n)", "integer n in [1, 1000]"),
        ("(1 - x/n)^n <= exp(-x)", "integer n in [1, 5], x in [0, 1]"),
        ("k*(n - k) <= n^2/4", f"{POSITIVE}, integer k in [1, n]"),
        ("k < n", "integer n in [1, 20], integer k in [1, n - 1]"),
        ("x < y", "y in [0, 1], x in (0, y)"),
        ("x*y <= 1/4", "x in [0, 1], y in [0, 1 - x]"),
        ("x >= 1", "y in [1, oo), x in [y, oo)"),
        ("cases(x*log(x), x > 0, 0) <= 0", "x in [0, 1]"),
        ("cases(1, x < log(2), 2, x >= log(2)) >= 1", "x in [0, 1]"),
        ("1 - Phi(x) <= exp(-x^2/2)/2", "x in [0, oo)"),
        ("Gamma(x) >= 0.8856", "x in (0, oo)"),
    ],
)
def test_proved(statement, ranges):
    assert evaluate(statement, ranges=[ranges]).verdict == "proved"


@pytest.mark.parametrize(
    ("statement", "ranges", "fails"),
    [
        ("n! >= 2^n", POSITIVE, lambda n: n == 1),
        ("(n - 100000)^2 > 0", POSITIVE, lambda n: n == 100_000),
        ("harmonic(n) <= 20", POSITIVE, lambda n: n.denominator == 1 and mp.harmonic(int(n)) > 20),
        ("binomial(n, k) <= 100", "integer n in [0, 40], integer k in [0, n]", lambda n, k: comb(int(n), int(k)) > 100),
        ("x < y", "y in [0, 1], x in [0, y]", lambda y, x: x == y),
        ("x <= 0.7", "y in [0, 1], x in [0, sqrt(y/2)]", lambda y, x: Fraction(49, 100) < x * x <= y / 2),
    ],
)
def test_the_witness_lies_in_the_ranges(statement, ranges, fails):
    found = evaluate(statement, ranges=[ranges])
    assert found.verdict == "refuted" and fails(**found.witness)


def test_first_cases_are_no_proof():
    found = evaluate("sum(1/sqrt(i), i, 1, n) <= 1000", ranges=[POSITIVE])
    assert found.verdict == "undecided" and "between the integers" in found.reason


@pytest.mark.parametrize(
    ("statement", "ranges", "cause"),
    [
        ("1/(n - 100)^2 <= 4", POSITIVE, "division by zero at n = 100"),
        ("1/x <= 15", "y in [1, 3], x in [y - 1, y^2 + 1]", "division by zero at y = 1, x = 0"),
        ("root(integral(t^x, t, 0, 1) - p, x, 0, 1) >= 0", "p in [0.6, 0.7]", "could not be shown"),
        ("minimum(k, integer k in [1, n - 1]) >= 1", "integer n in [1, 9]", "empty at n = 1"),
        ("(n - 5000)/(n - 5000) = 1", "integer n in [0, 5000]", "division by zero at n = 5000"),
        ("2e-1 > 1", "e in [2, 3]", "two ways"),
        ("n >= 1", "integer n in (0, 1)", "empty"),
        ("x <= 1", "y in [0, 1], x in [0, y - 1/2]", "wrong order"),
        ("cases(1, x < 1/2, 2, x > 1/2) >= 1", "x in [0, 1]", "no case applies at x = 1/2"),
    ],
)
def test_a_gap_is_an_error(statement, ranges, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(statement, ranges=[ranges])


@pytest.mark.parametrize(
    ("formula", "let", "exact"),
    [
        (r"\min_{n\in\{1,2,\dots\}} (n-100.3)^2", [], "9/100"),
        (r"\min_{n \in \mathbb{Z}} (n-1/3)^2", [], "1/9"),
        (r"\max_{x\in[0,1)} \lfloor x\rfloor", [], 0),
        (r"\max_{x\in[0,1]} \lfloor x\rfloor", [], 1),
        (r"\max_{x\in[0,1], y\in[0,x]} xy", [], 1),
        (r"\int_0^1 (x-\frac12)^+ dx", [], "1/8"),
        ("F(100)", ["F(0) = 0", "F(1) = 1", "F(n+2) = F(n+1) + F(n)"], 354224848179261915075),
        ("v_{10}", ["v_n = 2v_{n-1}", "v_0 = 1"], 1024),
        ("C(20)", ["C(0) = 1", "C(n+1) = sum(C(i)*C(n-i), i, 0, n)"], comb(40, 20) // 21),
        ("T(10, 5)", ["T(n, 0) = 1", "T(0, k) = 0", "T(0, 0) = 1", "T(n, k) = T(n-1, k-1) + T(n-1, k)"], 252),
        ("w(0)", ["w(100) = 0", "w(n) = 1 + w(n+1)"], 100),
        ("v(1)", ["N = 9", "v(N) = 0", "v(n) = 1 + v(n+1)"], 8),
        ("v(1)", ["N = 9", "v(n) = 1 + v(n+1)", "v(N) = N"], 17),
        ("V_1", ["n = 4", "V_i = 1 + V_{i+1}", "V_{n+1} = n"], 8),
        ("V_1", ["n = 4", "V_{n+1} = 0", "V_i = 1 + V_{i+1}"], 4),
        ("V_1", ["n = 4", "V_n = 0", "V_i = 1 + V_{i+1}"], 3),
        ("V_1", ["n = 4", "V_i = 1 + V_{i+1}", "V_n = n"], 7),
        ("V(0, 0)", ["T = 2", "x = 5", "V(t, x) = V(t+1, x+1)", "V(T, x) = x"], 2),
        ("r(2)", ["d = 3", "r(d) = d^2", "r(x) = r(x) + 1"], 5),
        ("D(2, 2)", ["D(0, k) = k", "D(n, 0) = n", "D(n, k) = D(n-1, k-1) + 1"], 2),
        ("f(10)", ["f(n) = cases(1, n <= 0, n*f(n-1))"], 3628800),
        ("s(20000)", ["s(0) = 0", "s(n) = s(n-1) + n"], 200_010_000),
        ("f(2)", ["f(x) = x^2", "f(x) = f(x) + 1"], 5),
        ("v(2)", ["v(0) = 1", "v(1) = 7", "v(n) = v(n-2)", "v(0) = 3", "v(n) = 2*v(n-1)"], 12),
    ],
)
def test_exact_values(formula, let, exact):
    assert evaluate(formula, let=let).exact == Fraction(exact)


@pytest.mark.parametrize(
    ("formula", "let", "missing"),
    [
        ("F(100)", ["F(0) = 0", "F(n) = F(n-1) + F(n-2)"], r"define F\(1\)"),
        ("F(10)", ["F(n) = 2*F(n-1)"], r"define F\(0\)"),
        ("w(101)", ["w(100) = 0", "w(n) = 1 + w(n+1)"], r"define w\(101\)"),
        ("v(9)", ["v(n) = 1 + v(floor(n/2))"], r"define v\(0\)"),
        ("c(2, 2)", ["c(0, k) = 0", "c(n, 0) = 1", "c(n, k) = c(n-1, k) + c(n-1, k-1)"], r"define c\(0, 0\)"),
    ],
)
def test_a_missing_base_case_is_named(formula, let, missing):
    with pytest.raises(InputError, match=missing):
        evaluate(formula, let=let)


def test_a_recurrence_on_a_range():
    logistic = ["g(0, x) = x", "g(n, x) = 4*g(n-1, x)*(1 - g(n-1, x))"]
    assert evaluate("g(3, x) <= 1", let=logistic, ranges=["x in [0, 1]"])
    found = evaluate("v(n) <= 9/10", let=["v(0) = 0", "v(n) = (1 + v(n-1)^2)/2"], ranges=["integer n in [0, 1000]"])
    v, n = 0.0, 0
    while v <= 0.9:
        v, n = (1 + v * v) / 2, n + 1
    assert found.witness == {"n": n}
