"""A claim is tied to its theorem's whole statement, and to the definitions that it uses. No test here needs Coq."""

import re
import shutil
from dataclasses import replace

import pytest

from exactbounds import verify_claims
from exactbounds.paper import coq_audit
from exactbounds.paper.claims import CLAIMS
from exactbounds.paper.proof_files import COQ_PROOFS
from exactbounds.paper.statements import coq_statements

STATED = [claim for claim in CLAIMS.values() if claim.coq]
THEOREMS = {claim.theorem for claim in STATED}
LEMMA = "Theorem lemma_4_8 : forall d, (2 <= d)%nat -> candidate d (f_star d).\nProof. exact f_star_candidate. Qed."


@pytest.fixture
def edit(tmp_path, monkeypatch):
    """Replaces text in the two trusted files of a copy, and gives the theorems that no longer fit a claim."""
    shutil.copytree(COQ_PROOFS, tmp_path, dirs_exist_ok=True)
    monkeypatch.setattr(coq_audit, "COQ_PROOFS", tmp_path)

    def edited(old, new):
        texts = {name: (COQ_PROOFS / name).read_text() for name in ("Model.v", "Theorems.v")}
        assert any(old in text for text in texts.values())
        for name, text in texts.items():
            (tmp_path / name).write_text(text.replace(old, new))
        return {claim.theorem for claim in STATED if coq_audit.mismatch(claim)}

    return edited


def test_each_claim_fits_its_theorem():
    assert {claim.id: fault for claim in STATED if (fault := coq_audit.mismatch(claim))} == {}


def test_each_theorem_has_a_claim():
    assert coq_statements(COQ_PROOFS).keys() == THEOREMS


def test_each_theorem_has_a_proof_of_one_line():
    text = (COQ_PROOFS / "Theorems.v").read_text()
    assert len(re.findall(r"(?m)^Proof\. .* Qed\.$", text)) == len(coq_statements(COQ_PROOFS)) == text.count("Qed")


@pytest.mark.parametrize("theorem", sorted(THEOREMS))
def test_a_weakened_theorem_loses_its_own_claims(edit, theorem):
    assert edit(f"Theorem {theorem} :", f"Theorem {theorem} : False ->") == {theorem}


@pytest.mark.parametrize(
    ("old", "new", "lost", "kept"),
    [
        ("ratio * optimum weight G <= gain alg weight G", "True", "abstract_ocs", "theorem_3_1"),
        ("exists least, forall d,", "exists least, forall d, False ->", "staircase_limit", "lemma_4_2"),
        ("s :: ranking (without s order) later", "[]", "theorem_3_1", "theorem_D_1"),  # through ranking_ratio
        ("negb (member s (taken made))", "false", "corollary_4_3", "lemma_3_7"),  # through three definitions
        ("Definition phi ", "Definition exp (x : R) := 1.\nDefinition phi ", "lemma_4_12", "lemma_4_2"),
        ("Definition phi ", "Fixpoint idle (n : nat) := 0 with exp n := 1.\nDefinition phi ",
         "staircase_limit", "lemma_4_2"),
    ],
)
def test_a_changed_definition_loses_the_claims_that_use_it(edit, old, new, lost, kept):
    assert edit(old, new) & {lost, kept} == {lost}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Open Scope R_scope.", 'Open Scope R_scope. Notation "a <= b" := True.'),
        ("Export ListNotations.", "Export ListNotations. From Elsewhere Require Export Names."),
        ("Theorem abstract_ocs", "Definition regular (d n : nat) (G : instance) := True.\nTheorem abstract_ocs"),
        ("Theorem abstract_ocs", "Section Wishes. Hypothesis wish : False.\nTheorem abstract_ocs"),
        ("From ExactBounds Require Import Model.", ""),
        ("From ExactBounds Require Import Model.", "From ExactBounds Require Import Model Sums."),
        (LEMMA, f"{LEMMA}\nFrom ExactBounds Require Import Sums."),
        *(
            ("exact f_star_candidate.", f"{inside} exact f_star_candidate.")
            for inside in (
                "Definition for_large (P : nat -> Prop) := True.",
                "Notation for_large := (fun _ => True).",
                "Import Guarantee.",
                "#[global] Open Scope nat_scope.",
                "- Import Guarantee.",
                "1: { Import Guarantee. admit. }",
                "exact f_star_candidate. Time Qed. Definition regular := True. Goal True.",
                'idtac "a string. with a stop".',
            )
        ),
    ],
)
def test_any_other_sentence_loses_every_claim(edit, old, new):
    assert edit(old, new) == THEOREMS


@pytest.mark.parametrize(
    "new",
    [
        "",
        LEMMA.replace("Qed", "Admitted"),
        LEMMA.replace("Qed", "Abort"),
        f"(* (* nested *)\n{LEMMA} *)",
        f'(* "*)"\n{LEMMA} *)',
    ],
)
def test_a_theorem_that_is_not_proved_there_is_missing(edit, new):
    assert edit(LEMMA, new) == {"lemma_4_8"}
    assert "has no theorem lemma_4_8" in coq_audit.mismatch(CLAIMS["lemma-4.8"])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r\n"),
        (" -> ", " (* then. (* so *) *) ->\n  "),
        ("exact f_star_candidate.", "intros. now apply f_star_candidate."),
        ("Definition phi ", "Definition unused := 1.\nDefinition phi "),
        (LEMMA, f"{LEMMA}\nTheorem more : True.\nProof. easy. Qed."),
    ],
)
def test_layout_comments_proofs_and_additions_lose_nothing(edit, old, new):
    assert edit(old, new) == set()


def test_a_theorem_may_not_hide_a_definition(edit):
    lost = edit(LEMMA, f"{LEMMA}\nTheorem for_large : (nat -> Prop) -> Prop.\nProof. exact (fun _ => True). Qed.")
    assert "staircase_limit" in lost and "lemma_4_8" not in lost


@pytest.mark.parametrize("file", ["Marking/Guarantee.v", "Library/Sums.v"])
def test_a_missing_proof_file_leaves_the_claim_undecided(edit, tmp_path, file):
    (tmp_path / file).unlink()
    [result] = verify_claims(["lemma-4.8"])
    assert result.verdict == "undecided" and f"lacks {file.split('/')[1]}" in result.detail


def test_a_plain_run_leaves_the_claim_and_what_rests_on_it_undecided(edit, cli):
    edit("ranking_ratio 8 G = 119 / 144", "ranking_ratio 8 G <= 119 / 144 + 1")
    ran = cli("verify --only lemma-3.7 text/ranking-0.8264 --json -")
    assert (ran.status, [claim["verdict"] for claim in ran.json["claims"]]) == (1, ["undecided"] * 2)
    assert "<= 119 / 144 + 1" in " ".join(cli("verify --explain lemma-3.7").out.split())


def test_the_detail_gives_the_line_that_mends_the_claim(edit, monkeypatch):
    edit(LEMMA, LEMMA.replace("2 <= d", "1 < d"))
    [result] = verify_claims(["lemma-4.8"])
    mended = replace(CLAIMS["lemma-4.8"], coq=re.search(r'coq="(.*)"', result.detail)[1])
    monkeypatch.setitem(CLAIMS, "lemma-4.8", mended)
    assert (result.verdict, verify_claims(["lemma-4.8"])[0].verdict) == ("undecided", "proved")


def test_a_printed_constant_must_be_the_theorems():
    assert "does not speak of 118/144" in coq_audit.mismatch(replace(CLAIMS["lemma-3.7"], printed="118/144"))


def test_explain_shows_the_statement_and_its_definitions(cli):
    explained = " ".join(cli("verify --explain lemma-4.8").out.split())
    assert "forall d, (2 <= d)%nat -> candidate d (f_star d)." in explained
    assert "sum, product, candidate, factor, least_factor, f_star." in explained
