"""A falsified digit, direction, formula or statement changes the verdict and the exit status."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
import sympy as sp
from flint import fmpq

from exactbounds import verify_claims
from exactbounds.paper import proof_files, symbolic
from exactbounds.paper.claim import Verdict, exhaust
from exactbounds.paper.claims import CLAIMS


@pytest.mark.parametrize(
    ("file", "old", "new", "id", "verdict"),
    [
        ("paper/printed.py", "0.8352 ", "0.8353 ", "table3/d=3", "unsafe-rounding"),
        ("paper/printed.py", "6.0703", "6.0803", "table2/d=3,l=3", "refuted"),
        ("paper/printed.py", "0.992/0.968", "0.992/0.969", "table6/ranking/k=3,d=2", "proved"),
        ("paper/printed.py", "0.992/0.968", "0.992/0.937", "rounding/table6-still-bounds", "undecided"),
        ("paper/claims/ocs_ratio.py", "fmpq(97657, 10000)", "fmpq(98, 10)", "theorem-4.9/every-large-d", "undecided"),
        ("paper/claims/ocs_ratio.py", "g_floor(15000", "g_floor(14000", "theorem-4.9/threshold-for-g", "undecided"),
        ("paper/claims/ocs_ratio.py", "target = fmpq(8976,", "target = fmpq(8975,", "theorem-4.9/threshold", "refuted"),
        ("paper/claims/introduction.py", '1.1", "0.8976")', '1.1", "0.89763")', "text/ocs-0.89763", "undecided"),
        ("bounds/f_star.py", "1 + x / (d - 1)", "1 + x / d", "theorem-4.5/running-time", "refuted"),
        ("paper/claims/appendix_d.py", "Kind.UPPER", "Kind.LOWER", "table5/d=3", "unsafe-rounding"),
        ("bounds/f_star.py", "1 + x / (d - 1)", "1 + x / d", "table3/d=3", "refuted"),
        ("bounds/f_star.py", "x * exponent.exp()", "x * exponent.exp() * 1001 / 1000", "lemma-4.8", "refuted"),
        ("bounds/f_star.py", "1 + x / (d - 1)", "1 + x / d", "theorem-4.5", "refuted"),
        ("bounds/gamma.py", "k + d - 1)", "k + d - 2)", "theorem-3.1", "refuted"),
        ("bounds/candidate.py", "179, 1000", "2179, 1000", "candidate/gao", "refuted"),
        ("bounds/g.py", "x + 1 if as_printed", "x if as_printed", "lemma-4.11", "undecided"),
        ("bounds/g.py", "else x) / d", "else x + 1) / d", "lemma-4.11/corrected", "refuted"),
        ("bounds/ocs_limit.py", "(at.rate * lag).exp()", "(at.rate * lag / 2).exp()", "tail/bounds", "refuted"),
        ("bounds/ocs_limit.py", "(at.rate * lag).exp()", "(0 * lag).exp()", "all-d/ocs-beats-ranking", "undecided"),
        ("bounds/ocs_limit.py", "grown**2 /", "grown**2 * 1001 / 1000 /", "all-d/ocs-limit", "undecided"),
        ("bounds/ranking_layered.py", "_loss() - 1)", "_loss() + 1)", "layered/every-d", "undecided"),
        ("bounds/gamma.py", "k + d - 1)", "k + d)", "gamma/decreasing", "undecided"),
        ("bounds/gamma.py", "(2 * arb.const_e())", "(3 * arb.const_e())", "gamma/limit", "undecided"),
        ("bounds/semi_ocs.py", "2**k - 1)", "2**k - 1) + fmpq(-399, 10000)", "all-d/lowest-at-3", "refuted"),
        ("bounds/ranking_staircase.py", "certain + requests_pay", "certain", "staircase/bound", "refuted"),
        ("bounds/ranking_staircase.py", "fmpq(shape.added)", "fmpq(-shape.added)", "staircase/sampled", "refuted"),
        ("matching/staircase.py", "- len(block))]", "- len(block) - 1 + bool(block))]", "staircase/rate", "undecided"),
        ("paper/claims/every_d.py", "fmpq(835, 1000)", "fmpq(836, 1000)", "all-d/ocs-0.835", "refuted"),
        ("paper/claims/appendix_c.py", "3 * (x - 1) * t", "3 * (x + 1) * t", "claim-4.13/second-derivative", "refuted"),
        ("paper/claims/ocs_candidates.py", "[p * x for p, x", "[p * x**2 for p, x", "lemma-4.2", "refuted"),
        ("paper/claims/ranking_general.py", "(-c * prod", "(c * prod", "lemma-3.5", "refuted"),
        ("paper/markov.py", "ranks[j] ** r)", "ranks[j] ** (r + 1))", "lemma-3.5", "refuted"),
        ("paper/binary_search.py", '"1e-15"', '"1e-1"', "claim-4.13/binary-search", "refuted"),
        ("paper/binary_search.py", "* t > above", "* t < above", "claim-4.13/binary-search", "refuted"),
        ("paper/binary_search.py", "else x - 1", "else x", "claim-4.13/binary-search", "refuted"),
        ("paper/claims/appendix_d.py", "8 * sp.pi * d", "9 * sp.pi * d", "eta/asymptotics", "undecided"),
        ("paper/records.json", '"119/144"', '"118/144"', "record/ranking/d=2", "refuted"),
        ("paper/records.json", '"s1 s2",', '"s1 s3",', "record/ranking/d=2", "refuted"),
    ],
)
def test_a_falsified_source(tmp_path, root, file, old, new, id, verdict):
    shutil.copytree(root / "exactbounds", tmp_path / "exactbounds")
    shutil.copytree(root / "proofs", tmp_path / "proofs")
    path = tmp_path / "exactbounds" / file
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    command = [sys.executable, "-m", "exactbounds.verify", "--only", id, "--json", "-"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    claim = next(claim for claim in json.loads(done.stdout)["claims"] if claim["id"] == id)
    assert (done.returncode, claim["verdict"], claim["error"]) == (1, verdict, None)


@pytest.mark.parametrize("bits", [2, 7, 12, 18, 26, 36])
def test_low_precision_is_undecided_and_never_wrong(bits):
    results = verify_claims(
        ["table2", "table3", "table6", "text", "lemma-4.11", "lemma-4.12", "claim-4.13"], max_precision=bits
    )
    assert [r.id for r in results if r.error or r.verdict not in (r.expected, Verdict.UNDECIDED)] == []
    assert bits > 18 or any(r.verdict is Verdict.UNDECIDED for r in results)


def test_an_exception_fails_its_claim_and_its_dependants_but_not_the_others(cli, monkeypatch):
    monkeypatch.setitem(CLAIMS, "lemma-3.7", replace(CLAIMS["lemma-3.7"], check=lambda run: 1 // 0))
    ran = cli("verify --only lemma-3.7 text/ranking-0.8264 table5/d=2 --json -")
    claims = {claim["id"]: claim for claim in json.loads(ran.out)["claims"]}
    assert ran.status == 1 and "ZeroDivisionError" in claims["lemma-3.7"]["error"]
    assert claims["text/ranking-0.8264"]["verdict"] == "undecided" and claims["table5/d=2"]["verdict"] == "proved"


def test_a_known_fault_needs_its_grounds(monkeypatch):
    broken = replace(CLAIMS["convexity/enclosure"], check=lambda run: exhaust("nothing", []))
    monkeypatch.setitem(CLAIMS, broken.id, broken)
    assert verify_claims("lemma-4.11")[0].verdict is Verdict.UNDECIDED


@pytest.mark.parametrize("empty", [False, True])
def test_a_missing_written_proof_proves_nothing(monkeypatch, tmp_path, empty):
    if empty:
        (tmp_path / "lemma-3.5.md").touch()
    monkeypatch.setattr(proof_files, "PROOFS", tmp_path)
    (result,) = verify_claims("lemma-3.5")
    assert result.verdict is Verdict.UNDECIDED and "proofs/lemma-3.5.md, which is missing" in result.detail


def test_the_expected_verdict_does_not_shape_the_computed_one(monkeypatch):
    monkeypatch.setitem(CLAIMS, "table5/d=2", replace(CLAIMS["table5/d=2"], expected=Verdict.REFUTED))
    (result,) = verify_claims("table5/d=2")
    assert result.verdict is Verdict.PROVED and not result.as_expected


def test_an_identity_is_not_proved_by_a_sample_point():
    x = sp.Symbol("x")
    assert symbolic.identities({"it": (x**2, x)}, {x: fmpq(1)}).verdict is Verdict.UNDECIDED
    assert symbolic.identities({"it": (x**2, x)}, {x: fmpq(2)}).verdict is Verdict.REFUTED
    assert (
        not symbolic.positive(x - 1, x) and not symbolic.positive(-1 / (1 + x), x) and not symbolic.positive(0 * x, x)
    )


def test_an_empty_range_checks_nothing():
    assert exhaust("nothing", []).verdict is Verdict.UNDECIDED
