"""--kernel confirms only what Coq has checked. Small stand-ins keep this quick; `make proofs` runs the real ones."""

import shutil
from dataclasses import replace

import pytest

from exactbounds.cli import verify
from exactbounds.paper import coq_audit
from exactbounds.paper.claims import CLAIMS

needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq")

MODEL = """From Coq Require Export QArith_base.
Definition limit := 5 / 6.
"""
BOUND = """From ExactBounds Require Export Model.
Lemma bound : 119 / 144 <= limit.
Proof. discriminate. Qed.
"""
THEOREMS = """From ExactBounds Require Import Bound.
Theorem lemma_3_7 : 119 / 144 <= limit.
Proof. exact bound. Qed.
"""
PROOF = "Proof. discriminate. Qed."
BY_AXIOM = "Proof. destruct {}. Qed."
LOOP = "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking. Lemma"


@pytest.fixture
def kernel(cli, tmp_path, monkeypatch):
    """Runs a claim and one that rests on it, on stand-in proofs with these replacements."""

    def run(replacements):
        files = {"Library/Bound.v": BOUND, "Model.v": MODEL, "Theorems.v": THEOREMS}
        (tmp_path / "Library").mkdir()
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        monkeypatch.setattr(coq_audit, "COQ_PROOFS", tmp_path)
        pinned = f"lemma_3_7@{coq_audit.statement('lemma_3_7').fingerprint}"
        monkeypatch.setitem(CLAIMS, "lemma-3.7", replace(CLAIMS["lemma-3.7"], coq=pinned))
        for name, text in files.items():
            for old, new in replacements.items():
                text = text.replace(old, new)
            (tmp_path / name).write_text(text)
        monkeypatch.setattr(coq_audit, "agreement", lambda: replacements.get("agreement", "Definition agreed := tt."))
        monkeypatch.setattr(verify, "require_coq", lambda: None)
        ran = cli("verify --only lemma-3.7 text/ranking-0.8264 --kernel --json -")
        assert {file.relative_to(tmp_path).as_posix() for file in tmp_path.rglob("*.*")} == files.keys()
        return ran.status, *ran.json["claims"]

    return run


@needs_coq
def test_a_sound_proof_is_confirmed(kernel):
    status, dependent, claim = kernel({})
    assert (status, claim["verdict"], claim["kernel_checked"]) == (0, "proved", True)
    assert (dependent["verdict"], dependent["kernel_checked"], dependent["coq"]) == ("proved", False, None)


@needs_coq
@pytest.mark.parametrize(
    ("replacements", "cause"),
    [
        ({PROOF: "Admitted."}, "assume ExactBounds.Library.Bound.bound"),
        ({"Lemma": "Axiom wish : False. Lemma", PROOF: BY_AXIOM.format("wish")},
         "assume ExactBounds.Library.Bound.wish"),
        ({"Lemma": "Module Classical_Prop. Axiom classic : False. End Classical_Prop. Lemma",
          PROOF: BY_AXIOM.format("Classical_Prop.classic")}, "assume ExactBounds.Library.Bound.Classical_Prop.classic"),
        ({"Lemma": LOOP, PROOF: BY_AXIOM.format("(loop O)")}, "assumed to be guarded"),
        ({"lemma_3_7": "another"}, "has no theorem lemma_3_7"),
        ({"Proof. exact bound. Qed.": "Abort."}, "has no theorem lemma_3_7"),
        ({"discriminate": "reflexivity"}, "fails on Library/Bound.v"),
        ({"119": "118"}, "not the one that this claim was written for"),
        ({"5 / 6": "1"}, "not the one that this claim was written for"),
        ({"Lemma": "Definition limit := 119 / 144. Lemma"}, "fails on Audit.v"),
        ({"Lemma": 'Notation "a <= b" := (Qle b b) : Q_scope. Lemma'}, "fails on Audit.v"),
        ({"agreement": "Goal 1 = 2. reflexivity. Qed."}, "fails on Agreement.v"),
        ({"agreement": "Lemma agreed : 1 = 2. Admitted."}, "assume ExactBounds.Agreement.agreed"),
    ],
)
def test_a_fault_leaves_the_claim_undecided(kernel, replacements, cause):
    status, dependent, claim = kernel(replacements)
    assert (status, claim["verdict"], claim["kernel_checked"]) == (1, "undecided", False)
    assert cause in claim["detail"] and dependent["verdict"] == "undecided"


def test_without_coq_the_packages_are_named(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    ran = cli("verify --all --kernel")
    assert ran.status == 2 and "coq and libcoq-interval" in ran.err and not list(tmp_path.iterdir())


def test_a_plain_run_says_that_it_compiled_nothing(cli, results):
    assert not any(result.kernel_checked for result in results.values())
    assert "did not compile the Coq proofs" in cli("verify --only table3/d=3").out
    assert "not confirmed in this run" in " ".join(cli("verify --explain lemma-3.7").out.split())
