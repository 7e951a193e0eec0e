"""Each kind of false verdict that the prover once gave, and what a verdict says of its own grounds."""

import copy
import pickle
from decimal import Decimal

import pytest

from exactbounds import InputError, evaluate
from exactbounds.formulas.proving import algebra
from exactbounds.formulas.tree import ZERO

NESTED = ["G(y) = sum(integral(i*t*y, t, 0, 1), i, 1, 3)"]


@pytest.mark.parametrize(
    ("statement", "options"),
    [
        ("2^(-200000) = 0", {}),
        ("ceil(2^(-200000)) = 0", {}),
        ("floor(1 - 3^(-10000)) = 1", {}),
        ("(y*exp(-1/x))^x >= 2/5", {"ranges": ["x in (0, 1]", "y in (2, 3)"]}),
        ("0^x <= 1/2", {"ranges": ["x in [0, 1]"]}),
        ("sum(G(G(k)), k, 1, 2) > 30", {"let": NESTED}),
        ("abs(log(cos(10^(-100)))) = log(cos(10^(-100)))", {}),
        ("1 + (integral(abs(cos(x)), x, -pi/2, 0) + 1)/10^200 = 1", {}),
        ("9 = 9 + 2^(-2^20)", {}),
        ("2 != 2", {}),
        (r"\sqrt{4} \ne 2", {}),
        (r"3/5 < 0.5\dots", {}),
        (r"3/5 \le 0.5\dots", {}),
        ("x*(1 - x) != 1/4", {"ranges": ["x in [0, 1]"]}),
    ],
)
def test_a_false_statement_is_refuted(statement, options):
    assert evaluate(statement, **options).verdict == "refuted"


def test_a_tiny_value_keeps_its_digits():
    found = evaluate("2^(-200000)")
    assert found.lower <= Decimal("1.001998805406187379269072e-60206") <= found.upper < Decimal("1.002e-60206")


def test_substitution_captures_no_variable():
    assert evaluate("sum(G(G(k)), k, 1, 2)", let=NESTED).exact == 27
    assert evaluate("sum(f(i), i, 1, 3)", let=["f(n) = sum(n*i, i, 1, n)"]).exact == 25


def test_an_unbounded_range_is_not_cut_at_infinity():
    assert evaluate("minimum(t/(t + x), t, 1, oo) > 0", ranges=["x in [1, 1]"]).verdict == "proved"
    assert evaluate("minimum(t/(t + x), t, 1, oo) > 3/5", ranges=["x in [1, 1]"]).verdict != "proved"


def test_a_strict_relation_needs_the_digits_after_an_ellipsis():
    assert evaluate("1 - 1/e > 0.63...").verdict == "undecided"
    assert evaluate("1 - 1/e >= 0.63...") and evaluate("0.63 < 0.63... < 0.64")


@pytest.mark.parametrize(
    ("statement", "ranges", "basis"),
    [
        ("1 - 1/e > 0.63", [], "arithmetic"),
        ("root(x - cos(x), x, 0, 1) <= root(x - cos(x), x, 0, 1)", [], "arithmetic"),
        ("pi + 1 = 1 + pi", [], "arithmetic"),
        ("integral(abs(x), x, -1, 1) = 1", [], "arithmetic"),
        ("x^2 + y^2 >= 2*x*y", ["x in [-1, 1]", "y in [-1, 1]"], "arithmetic"),
        ("(1 + 1/n)^n < e", ["n in [1, oo)"], "arithmetic"),
        ("lambertw(x) <= log(1 + x)", ["x in [0, 10]"], "arithmetic"),
        ("sqrt(2)^2 = 2", [], "algebra"),
        ("0 < log(6) = log(2) + log(3) < 2", [], "algebra"),
        ("integral(abs(sin(x)), x, 0, 2*pi) = 4", [], "algebra"),
        ("sum(abs(k - pi), k, 1, 5) + sin(pi) = 3 + pi", [], "algebra"),
        ("sum(sqrt(k + 1) - sqrt(k), k, 1, 288) = 16", [], "algebra"),
        ("exp(2*x) - 4*exp(x) + 4 >= 0", ["x in [0, 1]"], "algebra"),
    ],
)
def test_the_basis_says_whether_sympy_was_needed(statement, ranges, basis):
    found = evaluate(statement, ranges=ranges)
    assert (found.verdict, found.basis) == ("proved", basis)


@pytest.mark.parametrize(
    ("statement", "ranges"),
    [
        ("1 + exp(-690) = 1", []),
        ("cos(10^(-300)) = 1", []),
        ("1 + sqrt(2)/10^900 = 1", []),
        ("sin(x)^2 + cos(x)^2 + exp(-600 - x) = 1", ["x in [0, 1]"]),
    ],
)
def test_balls_overrule_a_sympy_that_calls_everything_zero(statement, ranges, monkeypatch):
    monkeypatch.setattr(algebra, "is_zero", lambda *_: True)
    assert not evaluate(statement, ranges=ranges)


def test_balls_overrule_a_limit_that_is_slightly_wrong(monkeypatch):
    formula = "(1 + cos(x))/(pi - x)^2 - 1/2 + 10^(-30)"
    monkeypatch.setattr("exactbounds.formulas.proving.limits._by_expansion", lambda *_: None)
    assert evaluate(f"{formula} < 1", ranges=["x in [3, pi]"]).basis == "algebra"
    monkeypatch.setattr(algebra, "limit", lambda *_: ZERO)
    with pytest.raises(InputError, match="division by zero"):
        evaluate(f"{formula} < 1", ranges=["x in [3, pi]"])


def test_sympy_never_sees_a_kink(monkeypatch):
    asked, exchange = [], algebra._exchange
    monkeypatch.setattr(algebra, "_exchange", lambda question: asked.append(question) or exchange(question))
    assert evaluate("abs(1 - sqrt(2))^2 + floor(e) + min(log(4), 2*log(2)) = 5 - sqrt(8) + log(4)")
    assert asked and not {step[0] for question in asked for step in question["steps"]} & {"Abs", "floor", "Min"}


def test_a_verdict_survives_the_end_of_sympys_process():
    assert evaluate("sqrt(3)^2 = 3")
    for worker in algebra._workers.values():
        worker.kill()
        worker.wait()
    assert evaluate("sqrt(3)^2 = 3")


def test_results_can_be_copied_and_pickled():
    for found in (evaluate("x <= 1", ranges=["x in [0, 1]"]), evaluate("pi")):
        for twin in (copy.deepcopy(found), pickle.loads(pickle.dumps(found))):
            assert twin.to_json() == found.to_json() and twin.read_as == found.read_as


def test_the_command_shows_its_grounds(cli):
    assert cli(["eval", r"\sqrt2^2 = 2", "--verbose"]).out.splitlines()[::2] == ["proved", "read as: sqrt(2)^2 = 2"]
    assert "algebra" in cli(["eval", "log2(8)"]).out and cli(["eval", "1 < 2"]).out == "proved\n"
    assert cli(["eval", "1/2", "--json"]).json.keys() == {"lower", "upper", "exact", "read_as", "basis"}
    assert cli(["eval", "1 < 2", "--json"]).json["kernel_checked"] is False


def test_a_witness_of_any_length_is_printed(cli):
    assert len(cli(["eval", "x < 10^5000", "--for", "x in [0, 10^5000]", "--json"]).json["witness"]["x"]) == 5001
