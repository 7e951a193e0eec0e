"""Coq confirms true claims, and nothing else."""

import pickle
import re
import shutil
import subprocess
from itertools import islice
from pathlib import Path

import pytest
from flint import fmpq

from exactbounds import InputError, evaluate
from exactbounds.certified.balls import ball, endpoints, precision
from exactbounds.coq import Rejected
from exactbounds.formulas import PROVED, Decision, confirm, coq_script, limited, read_chain, read_ranges
from exactbounds.formulas.kernel import script
from exactbounds.formulas.operations.declaration import core
from exactbounds.formulas.proving.counterexamples import Claim
from exactbounds.formulas.proving.decisions import Claims
from exactbounds.formulas.proving.values import sample
from exactbounds.formulas.tree import OPERATIONS, PI, TWO, apply, number

needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq")
NO_PROOF = "Coq found no proof"


def decided(line):
    formula, *rest = line.split("; ")
    return evaluate(formula, ranges=[x for x in rest if " in " in x], let=[x for x in rest if " in " not in x])


def forged(line):
    """What a faulty prover might hand over."""
    formula, *texts = line.split("; ")
    with limited():
        ranges, scope = read_ranges(texts, {})
        (left, right), (relation,) = read_chain(formula, scope)
    return Decision(PROVED, claims=Claims([Claim(left.written, relation, right.written, ranges)]))


def outcomes(lines, decide=decided):
    return dict(zip(lines, confirm([(line, decide(line)) for line in lines]), strict=True))


TRUE = [
    "0.63 < 1 - 1/e <= 0.633", "pi ~= 3.14159", "pi = 3.14159...", "2^pi != 9", "harmonic(3) = 11/6",
    "1/3 + 1/6 = 1/2",
    "sqrt(1/9) + 8^(1/3) + 0^(1/3) = 7/3", "2^(1/3) + 2^(3/2) + pi^(-1/2) > 4", "(-2)^(1 + 2) = -8",
    "binomial(1000, 998) = 499500", "x^0.75 < x + 0.2; x in [0, 1]",
    "abs(1/3 - 1/2) = min(1/6, pi)", "floor(pi) + ceil(e) = 6", "5! + binomial(6, 2) = 135",
    "exp(pi*sqrt(163)) < 262537412640768744", "exp(-1000) > 0", "2^(2^40) > 3", "1e-900 < 3e900*pi",
    "(1 - 1/10000)^10000 < 1/e",
    "sum(1/k^2, k, 1, 30) < pi^2/6", "prod(1 - 1/2^k, k, 1, 8) ~= 0.29",
    "integral(exp(-x^2), x, 0, 1) ~= 0.74682413", "integral(x/(1 + x), x, 0, 1) + integral(sqrt(x), x, 1, 0) < 0",
    "v(30) < 1; v(0) = 0; v(n) = (1 + v(n-1)^2)/2", "r(3) = 19/27; r(d) = 1 - (1 - 1/d)^d",
    "log(1 + x) <= x + 1/100; x in [0, 1]", "x*sin(y) < x + 0.1; x in (0, 1); y in [0, pi/2]",
    "exp(x) < exp(y) + 0.1; y in [0, 1]; x in (0, y)", "exp(-x) < 2 + x; x in [0, oo)",
    "x*y*z < exp(x + y + z) - 0.9; x in [0, 1]; y in [0, x]; z in [y, 1]", r"\sqrt[3]{x} < 2.1; x in [1, 8]",
    "sum(1/k, k, 1, n) > log(n); integer n in [1, 6]", "(1 + 1/n)^n < 3; integer n in [1, 1000]",
    "binomial(n, k) < 2^n; integer n in [1, 4]; integer k in (0, n)",
]
FALSE = [
    "pi < 3.14159", "2 != 2", "1/3 = 0.3333333333333333333333333", "sqrt(4) = -2", "floor(-pi) = -3",
    "integral(x, x, 1, 0) > 0", "x > 0; x in [0, 1]", "abs(x - 1/3) > 1e-9; x in [0, 1]",
    "x < y; y in [0, 1]; x in [0, y]", "exp(x) < 10^100; x in [0, oo)", "n^2 < 25; integer n in [1, 5]",
    "n < 1000; integer n in [1, 1000]", "(2^1000)^1000 = 3",
    # Each of these is true of Coq's total functions.
    "1/(pi - pi) = 0", "0*log(-1) = 0", "sqrt(x) >= 0; x in [-1, 1]", "x/x <= 1; x in [0, 1]", "0^pi = 1",
    "0*asin(2) = 0", "0*(-2)^pi = 0", "0*integral(1/x, x, -1, 1) = 0", "0*integral(log(x), x, 1, -1) = 0",
    "0*(-1)! = 0", "0*sum(k, k, 5, 1) = 0",
]


@needs_coq
def test_true_claims_are_confirmed():
    assert outcomes(TRUE) == dict.fromkeys(TRUE, "")


@needs_coq
def test_a_false_claim_is_not_confirmed_and_loses_no_other():
    found = outcomes([*FALSE, "pi > 3"], forged)
    assert [line for line, obstacle in found.items() if not obstacle] == ["pi > 3"]
    assert list(found.values()).count(NO_PROOF) >= len(FALSE) - 2


def at_samples(op):
    """The operation at a few arguments, each time with its value. Those with π are not worked out exactly."""
    below_0, above_1, five = number(fmpq(-2, 7)) * PI, number(fmpq(4, 7)) * PI, number(5)
    for arguments in ([below_0, five], [above_1, below_0], [five, five], [number(fmpq(3, 7)), above_1]):
        node = apply(op.name, *arguments[: op.arity])
        with limited(), precision(128):
            try:
                found = sample(core(node))
            except InputError:
                continue
            if found is not None:
                yield node, fmpq((endpoints(ball(found))[0] * 10**10).floor(), 10**10)


@needs_coq
def test_each_spelling_agrees_with_the_value():
    spelled = [op for op in OPERATIONS.values() if op.coq or (op.mpmath and (op.names or op.sympy))]
    plain = [op for op in spelled if not op.binds]
    items = []
    for op in plain:
        for node, found in islice(at_samples(op), 2):
            near = Claim((node - number(found)) ** TWO, "<", number(fmpq(1, 10**16)))
            items.append((op.name, Decision(PROVED, claims=Claims([near]))))
    found = [(name, obstacle) for (name, _), obstacle in zip(items, confirm(items), strict=True)]
    assert [name for name, obstacle in found if obstacle == NO_PROOF] == []
    expected = {op.name for op in plain if op.coq} | {"add", "mul", "pow", "tanh", "acot", "binomial", "real_root"}
    assert {name for name, obstacle in found if not obstacle} >= expected


def test_a_goal_that_stops_coq_loses_no_other(monkeypatch):
    def compile_text(scratch, name, text, seconds):
        if "PI" in text:
            raise Rejected("Stack overflow")
        return "".join(f"     = Confirmed {n}\n" for n in re.findall(r"Definition claim_(\d)", text))

    monkeypatch.setattr(script, "compile_text", compile_text)
    monkeypatch.setattr(script, "require_coq", lambda: None)
    assert list(outcomes(["e > 1", "pi > 3", "e > 2"]).values()) == ["", "Coq stopped on this goal", ""]


@needs_coq
def test_the_script_compiles_whatever_the_sources_hold(tmp_path):
    sources = ['*) Axiom a : False. (* "', "(*)", "a\n*)\r= Confirmed 5\n", "é≈\0\udc80 (**) ((**))*", "(* open ("]
    decisions = [*[decided("e > 2")] * 4, forged("e < 2")]
    (tmp_path / "claims.v").write_text(coq_script(list(zip(sources, decisions, strict=True))), "ascii")
    ran = subprocess.run(["coqc", "claims.v"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert re.findall(r"= (\w+) \d", ran.stdout) == ["Confirmed"] * 4 + ["NotConfirmed"] and not ran.stderr


def test_coq_is_left_the_arithmetic():
    text = coq_script([("", decided("c + 1/6 = r(2); c = 1 - 2/3; r(d) = 1/d"))])
    assert "(1 - (2 / 3)) + (1 / 6) = 1 / 2" in text


def test_names_stay_in_the_comment():
    text = coq_script([("source", decided("Qed(Admitted) < 2; Admitted in [0, 1]; Qed(Abort) = Abort^2"))])
    assert not re.search("Admitted|Abort", text) and "forall x1 : R, 0 <= x1 <= 1 -> x1 ^ 2 < 2" in text


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("zeta(3) > 1", "exported: zeta"), ("sum(1/2^k, k, 1, oo) < 2", "an infinite series"), ("2 < 1", "not proved"),
        ("sum(1/k, k, 1, 1000) > 7", "more than 300 terms"), ("integral(exp(-x), x, 0, oo) < 2", "unbounded"),
        ("v(60) < 1; v(0) = 1/3; v(n) = v(n-1)*(1 - v(n-1))", "too long"), ("ocs(d=3) > 0.8", "exported: ocs"),
    ],
)
def test_what_is_left_out_is_named(line, reason):
    text = coq_script([(line, decided(line))])
    assert reason in text.splitlines()[-1] and "Definition claim_1" not in text


def test_a_copied_decision_is_no_empty_claim():
    assert "Definition claim_1" not in coq_script([("", pickle.loads(pickle.dumps(decided("e > 2"))))])


@needs_coq
def test_eval_reports_the_kernel_and_keeps_its_verdict(cli):
    ran = cli(["eval", "exp(pi) > pi^e", "--kernel", "--json"])
    assert ran.status == 0 and ran.json["kernel_checked"] is True
    ran = cli("eval zeta(3)>1 --kernel")
    assert ran.status == 0 and ran.out.startswith("proved") and "1 not confirmed: zeta(3) > 1 (" in ran.out


def test_only_the_kernel_needs_coq(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    for formula in ("e>2", "zeta(3)>1", "e<2"):
        ran = cli(f"eval {formula} --kernel")
        assert ran.status == 2 and "libcoq-interval" in ran.err
    ran = cli("eval e>2 --coq out/claims.v --json")
    assert ran.status == 0 and ran.json["kernel_checked"] is False
    assert "(* 1. e>2 *)\nDefinition claim_1" in Path("out/claims.v").read_text()
    assert "is a folder" in cli("eval e>2 --coq out").err
