"""The oracles notice a fault that is put into the package, and admit what they cannot tell."""

from fractions import Fraction
from random import Random

import pytest
from formulas.generated import fields, long_run
from formulas.generated.asking import CRASH, WRONG
from formulas.generated.kinds import run_case
from formulas.generated.reference import NoValue, Unsure, reference
from formulas.generated.trees import read

from exactbounds.formulas.operations import function
from exactbounds.formulas.proving import decisions
from exactbounds.formulas.proving.intervals import Interval
from exactbounds.formulas.proving.subdivision import Failure
from exactbounds.formulas.syntax import printing, texts
from exactbounds.formulas.tree import HALF, INFINITY, ONE, OPERATIONS, number

STATEMENTS = [
    "closed relation", "near identity", "narrow dip", "just past a bound", "integer dip", "integer bound", "far out",
    "dependent ranges", "with a parameter", "tails on a range", "rounded", "hole in the domain",
]


def finds(status, kind):
    return any(run_case(0, i, kind)[2].status == status for i in range(300))


@pytest.mark.parametrize("kind", STATEMENTS)
def test_a_prover_that_proves_everything_is_caught(kind, monkeypatch):
    monkeypatch.setattr(decisions, "counterexample", lambda claim: None)
    assert finds(WRONG, kind)


def test_a_witness_that_does_not_fail_is_caught(monkeypatch):
    def at_1(claim):
        return Failure({one.variable: ONE.value for one in claim.ranges})

    monkeypatch.setattr(decisions, "counterexample", at_1)
    assert finds(WRONG, "just past a bound")


@pytest.mark.parametrize("kind", ["value", "finite sums", "definitions", "binders", "slow series", "hard integrals"])
def test_a_value_that_is_slightly_off_is_caught(kind, monkeypatch):
    settled = function.settled
    monkeypatch.setattr(function, "settled", lambda x: settled(x + x / 10**7))
    assert finds(WRONG, kind)


def test_a_value_outside_the_domain_is_caught(monkeypatch):
    asin = OPERATIONS["asin"].compute
    monkeypatch.setattr(OPERATIONS["asin"], "compute", lambda x: asin(HALF.value if abs(x) > 1 else x))
    assert finds(WRONG, "value")


def test_a_dropped_token_is_caught(monkeypatch):
    words = texts.words
    monkeypatch.setattr(texts, "words", lambda text, *rest: words(text.replace(r"\qquad", ""), *rest))
    monkeypatch.setattr("formulas.generated.readings._LATEX_STRAYS", [r"\qquad"] * 9)
    assert finds(WRONG, "tokens")


def test_a_read_as_without_its_brackets_is_caught(monkeypatch):
    monkeypatch.setattr(texts, "read_as", lambda *given: printing.read_as(*given).replace("(-", "-("))
    assert finds(WRONG, "read back")


@pytest.mark.parametrize(("field", "name", "change"), [
    ("interval", "cos", {"interval": lambda x: Interval.of(x.low.cos()).joined(Interval.of(x.high.cos()))}),
    ("domain", "log", {"domain": function.everywhere}),
    ("slope", "atan", {"slope": lambda x: ONE / (ONE - x * x)}),
    ("series", "erf", {"series": OPERATIONS["erfc"].series}),
    ("complex", "abs", {"complex": lambda z, _: z.real_abs(False)}),
    ("same_as", "cosh", {"same_as": OPERATIONS["sinh"].same_as}),
    ("signed_as", "log", {"signed_as": lambda x: x}),
    ("branches", "abs", {"pieces": lambda x, _: [([], x)]}),
    ("near", "atan", {"near": {INFINITY: lambda x, _: number(2) + function.wobble(x) / x}}),
])
def test_a_wrong_field_is_caught(field, name, change, monkeypatch):
    for key, wrong in change.items():
        monkeypatch.setattr(OPERATIONS[name], key, wrong)
    random = Random(0)
    assert any(fields.outcome_of(field, OPERATIONS[name], random).status == WRONG for _ in range(300))


def test_a_crash_fails_the_long_run_and_can_be_run_again(monkeypatch, capsys):
    arguments = ["--count", "3", "--first", "7", "--kind", "value", "--jobs", "1"]
    assert long_run.main(arguments) == 0
    monkeypatch.setattr(texts, "words", lambda *_: 1 / 0)
    assert long_run.main(arguments) == 1
    printed = capsys.readouterr().out
    assert f"{CRASH} (value" in printed
    assert 'make long-test ARGS="--seed 1 --first 8 --count 1 --kind value"' in printed


@pytest.mark.parametrize("text", ["floor(log(8)/log(2))", "1/sin(pi)", "cos(10^(-999)) - 1", "(-1)^(exp(2000))"])
def test_mpmath_is_not_believed_on_a_tie(text):
    with pytest.raises(Unsure):
        reference(read(text, {}))


def test_the_reference_is_exact_where_it_can_be():
    assert reference(read("sum(1/k, k, 1, floor(pi)) + 10^(-50)", {})).value == Fraction(11, 6) + Fraction(1, 10**50)
    with pytest.raises(NoValue):
        reference(read("0*sqrt(1 - e)", {}))
