import cProfile
import sys
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactbounds import InputError, evaluate

TRUE = [
    ("log(1 + x) <= x", "x in [0, 1]"),
    ("log(1 + x) <= x", "x in (-1, oo)"),
    ("log(1 + x) < x", "x in (0, 1]"),
    ("log(1 + x) >= x - x^2/2", "x in [0, oo)"),
    ("exp(x) >= 1 + x", "x in (-oo, oo)"),
    ("exp(x) >= 1 + x + x^2/2 + x^3/6 + x^4/24", "x in [0, 3]"),
    ("1 - exp(-x) >= (1 - 1/e)*x", "x in [0, 1]"),
    ("sin(x) >= 2*x/pi", "x in [0, pi/2]"),
    ("x - x^3/6 <= sin(x) <= x", "x in [0, 2]"),
    ("cos(x) >= 1 - x^2/2", "x in [-3, 3]"),
    ("tan(x) >= x", "x in [0, pi/2)"),
    ("x*(1 - x) <= 1/4", "x in [0, 1]"),
    ("x*(1 - x)^2 <= 4/27", "x in [0, 1]"),
    ("x*exp(-x) <= 1/e", "x in [0, oo)"),
    ("sqrt(x) >= x", "x in [0, 1]"),
    ("sqrt(x - 1/3) <= 1", "x in [1/3, 4/3]"),
    ("sin(x)/x <= 1", "x in [0, 1]"),
    ("sin(x)/x >= 0.84", "x in [0, 1]"),
    ("(1 - exp(-x))/x >= 1 - 1/e", "x in [0, 1]"),
    ("(1 - cos(x))/x^2 <= 1/2", "x in [0, 2]"),
    ("x/(exp(x) - 1) <= 1", "x in [0, 5]"),
    ("log(x)/(x - 1) >= 1", "x in (0, 1]"),
    ("x*log(x) >= -0.3679", "x in [0, 1]"),
    ("x^x >= 0.69", "x in [0, 1]"),
    ("(1 + x)^(1/x) <= e", "x in [0, 1]"),
    ("-x*log2(x) - (1 - x)*log2(1 - x) <= 1", "x in [0, 1]"),
    ("(1 + 1/n)^n < e", "n in [1, oo)"),
    ("1 - (1 - 1/d)^d >= 1 - 1/e", "d in [1, oo)"),
    ("log(T)/sqrt(T) <= 0.47", "T in [100, oo)"),
    ("log(T)^2/T <= 0.22", "T in [100, oo)"),
    ("T/(T + 1) < 1", "T in [0, oo)"),
    ("x^2 <= 2^x", "x in [4, oo)"),
    ("atan(x) < pi/2", "x in [0, oo)"),
    ("abs(sin(x)) <= abs(x)", "x in [-2, 2]"),
    ("min(x, 1 - x) <= 1/2", "x in [0, 1]"),
    ("max(x^2, 1 - x) >= 0.38", "x in [0, 1]"),
    ("x - 1 < floor(x) <= x", "x in [0, 3]"),
    ("sin(x)^2 + cos(x)^2 = 1", "x in [0, 10]"),
    ("sum(x^k/k!, k, 0, 5) <= exp(x)", "x in [0, 1]"),
    ("integral(exp(-t^2), t, 0, x) <= x", "x in [0, 1]"),
    ("acos(x)/pi >= 0.878*(1 - x)/2", "x in [-1, 1]"),
    ("x^2 + y^2 >= 2*x*y", "x in [-1, 1], y in [-1, 1]"),
    ("log(1 + x*y) <= x*y", "x in [0, 1], y in [0, 1]"),
    ("(1 - x)*(1 - y) >= 1 - x - y", "x in [0, 1], y in [0, 1]"),
    ("x*y*z <= 1", "x in [0, 1], y in [0, 1], z in [0, 1]"),
    ("x*(1 - y) + y*(1 - z) + z*(1 - x) <= 1.01", "x in [0, 1], y in [0, 1], z in [0, 1]"),
    ("sin(x) + sin(y) + sin(z) <= 3.001", "x in [0, 3], y in [0, 3], z in [0, 3]"),
]


@pytest.mark.parametrize(("statement", "ranges"), TRUE)
def test_true_statements_are_proved(statement, ranges):
    assert evaluate(statement, ranges=[ranges]).verdict == "proved"


@pytest.mark.parametrize(
    ("statement", "ranges"),
    [
        ("log(1 + x) < x", "x in [0, 1]"),
        ("log(1 + x) <= x - x^2/2", "x in [0, 1]"),
        ("exp(x) > 1 + x", "x in [-1, 2]"),
        ("sin(x)/x <= 1 - 1e-9", "x in (0, 1]"),
        ("log(x) <= 100", "x in [1, oo)"),
        ("x^10 <= 2^x", "x in [2, oo)"),
        ("(1 + 1/n)^n <= e - 1e-20", "n in [1, oo)"),
        ("floor(x) < 1", "x in [0, 1]"),
        ("abs(x) = x", "x in [-1e-9, 1]"),
        ("sqrt(x^2) <= x", "x in [-1e-9, 1]"),
        ("1 - 2*exp(-1e18*(x - pi/4)^2) >= 0", "x in [0, 1]"),
        ("x^2 + y^2 >= 2.000001*x*y", "x in [0, 1], y in [0, 1]"),
        ("(x - 0.31)^2 + (y - 0.77)^2 + (z - e/9)^2 >= 1e-18", "x in [0, 1], y in [0, 1], z in [0, 1]"),
    ],
)
def test_a_false_statement_has_a_witness_at_which_it_fails(statement, ranges):
    found = evaluate(statement, ranges=[ranges])
    assert found.verdict == "refuted" and not found
    assert not evaluate(statement, let=[f"{name} = {x}" for name, x in found.witness.items()])


@settings(max_examples=25)
@given(st.integers(1, 10**12 - 1), st.sampled_from(["{}", "exp(x)*({})", "log(1 + {})", "sin({})", "({})/(1 + x)"]))
def test_a_failure_of_width_1e_9_is_found(place, wrapping):
    centre = Fraction(place, 10**12)
    found = evaluate(wrapping.format(f"(x - {centre})^2 - 1/(4*10^18)") + " >= 0", ranges=["x in [0, 1]"])
    assert found.verdict == "refuted" and abs(found.witness["x"] - centre) < Fraction(1, 2 * 10**9)


@pytest.mark.parametrize(
    ("statement", "ranges"),
    [
        ("1/x >= 1", "x in [0, 1]"),
        ("1/x^2 >= 0", "x in [-1, 1]"),
        ("1/(x^2 - 2)^2 > 0", "x in [1, 2]"),
        ("x/x = 1", "x in [-1, 1]"),
        ("0*log(x) = 0", "x in [-1, 1]"),
        ("sqrt(x) >= 0", "x in [-1e-12, 1]"),
        ("tan(x)^2 >= 0", "x in [0, 2]"),
        ("sin(1/x) <= 1", "x in [0, 1]"),
        ("x >= 0", "x in [1, 0]"),
        ("integral(1/(t - x)^2, t, 0, 1) >= 0", "x in [0.4, 0.6]"),
    ],
)
def test_a_pole_or_a_gap_gives_no_verdict(statement, ranges):
    try:
        assert evaluate(statement, ranges=[ranges]).verdict == "undecided"
    except InputError as error:
        assert "x" in str(error) or "integral" in str(error)


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ("1 - 1/e >= 0.632", "proved"),
        ("1 - 1/e >= 0.6", "proved"),
        ("1 - 1/e >= 0.6322", "unsafe-rounding"),
        ("0.6321 >= 1 - 1/e", "unsafe-rounding"),
        ("1 - 1/e >= 0.6323", "refuted"),
        ("pi <= 3", "refuted"),
        ("1/3 = 0.333", "unsafe-rounding"),
        ("0.1 + 0.2 = 0.3", "proved"),
        (r"1-\frac1e \approx 0.633", "proved"),
        (r"1-\frac1e \approx 0.631", "refuted"),
        (r"\frac23 = 0.666\dots", "proved"),
        (r"\frac23 = 0.667\ldots", "proved"),
        (r"1-\frac1e = 0.633\dots", "refuted"),
        (r"-\ln 2 = -0.6931\dots", "proved"),
        (r"1-1/e = 0.6321\dots > 0.632", "proved"),
        (r"1-1/e \approx 63.2\%", "proved"),
        (r"e^{-20} \le 2.07 \times 10^{-9}", "proved"),
        (r"e^{-20} \le 2.06 \times 10^{-9}", "unsafe-rounding"),
        ("0.6 < 1 - 1/e < 0.62", "refuted"),
        ("sqrt(2)^2 = 2", "proved"),
        ("sqrt(2)^2 < 2", "refuted"),
        ("log(6) = log(2) + log(3)", "proved"),
        ("exp(pi*sqrt(163)) = 640320^3 + 744", "refuted"),
        ("1 + exp(-1000) > 1", "proved"),
        ("integral(x/(1 + x), x, 0, 1) = 1 - log(2)", "proved"),
        ("ocs(d=3) >= 0.835 > ranking_small(d=2)", "proved"),
    ],
)
def test_relations_between_constants(statement, verdict):
    assert evaluate(statement).verdict == verdict


def test_a_bound_on_a_range_may_be_rounded_the_unsafe_way():
    found = evaluate("x*log(x) >= -0.3678", ranges=["x in (0, 1]"])
    assert found.verdict == "unsafe-rounding" and 0.35 < found.witness["x"] < 0.38


def test_the_command(cli):
    assert cli(["eval", "-1/3", "--digits", "4"]).out == "-1/3 = -0.3333…\n"
    assert cli(["eval", "r(3)", "--let", "r(d) = 1 - (1 - 1/d)^d", "--json"]).json["exact"] == "19/27"
    false = cli(["eval", "x^2 < x", "--for", "x in (0, 1]", "--json"])
    assert (false.status, false.json["verdict"], false.json["witness"]) == (1, "refuted", {"x": "1"})
    assert cli(["eval", "1/0"]).status == 2


def test_a_profiler_survives_the_work_limit():
    with cProfile.Profile():
        before = sys.getprofile()
        assert evaluate("sin(x)^2 + cos(x)^2 = 1", ranges=["x in [0, 1]"]) and sys.getprofile() is before
