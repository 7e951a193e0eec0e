"""A claim says no more than its grounds give, and rests on no more than it needs."""

import re
import sys

import pytest

from exactbounds.bounds import f_star, g, ocs_limit, ranking_general, ranking_layered, ranking_small, ranking_staircase
from exactbounds.certified.balls import settle
from exactbounds.matching import ranking
from exactbounds.paper.basis import Basis, basis
from exactbounds.paper.claim import AS_A_GUARD, Run, Verdict
from exactbounds.paper.claims import CLAIMS
from exactbounds.paper.runner import with_grounds

# The code whose results are right only if this ground holds.
JUSTIFIES = {
    "proofs/recursions.md": [
        ranking.ranking_probabilities, ranking_general.ranking_general, ranking_small.small_ratio,
    ],
    "proofs/tail.md": [ocs_limit.limit, ocs_limit.ocs_floor, ocs_limit.ocs_ceiling, ocs_limit.g_floor],
    "proofs/layered.md": [ranking_layered.layered_ratios, ranking_layered.layered_ceiling],
    "proofs/staircase-bound.md": [ranking_staircase.group_bounds],
    "convexity/window": [f_star.f_star_steps],
    "convexity/enclosure": [g.h],
}
# What each of the paper's results says beyond its main formula, and so what a restatement could drop.
PARTS = {
    "theorem-3.1": ["d-regular", "every d"], "corollary-3.2": ["d-regular", "all large d"],
    "lemma-3.4": ["every d"], "lemma-3.5": ["every d", "each θ_j"], "lemma-3.7": ["2-regular"],
    "lemma-4.2": ["any round", "set A"], "corollary-4.3": ["weights"], "theorem-4.5": ["optimal", "O(d²)"],
    "theorem-4.9": ["(d, d)-bounded", "all large d"], "theorem-D.1": ["randomised", "every d"],
    "corollary-E.2": ["αd > d"], "theorem-E.1": ["k ≥ d"], "theorem-E.4": ["αd > d"], "corollary-E.5": ["k ≥ d"],
    "theorem-E.3": ["weights"], "claim-4.13": ["corrected"], "lemma-4.7": ["t ≥ 1"], "text/ocs-0.835": ["every d"],
}


def all_grounds(claim):
    return {ground for one in with_grounds([claim]) for ground in one.rests_on}


def claims_named(text):
    return re.findall(r"\bclaim\s+([\w.=/,-]*[/-][\w.=/,-]*\w)", text or "")


@pytest.fixture(scope="module")
def used():
    """For each claim, the grounds whose code its check runs. The slow records differ only in their graphs."""
    ground_of = {function.__code__: ground for ground, functions in JUSTIFIES.items() for function in functions}
    found = {}
    for id, claim in CLAIMS.items():
        if id not in ("record/ranking/d=4", "record/ranking/d=7"):
            called = set()
            before = sys.gettrace()
            sys.settrace(lambda frame, *_, called=called: called.add(frame.f_code))
            try:
                settle(lambda claim=claim: claim.check(Run()))
            finally:
                sys.settrace(before)
            found[id] = {ground for code, ground in ground_of.items() if code in called}
    return found


def test_a_computation_rests_on_what_justifies_its_code(used, results):
    """Or else it names the claim that does, and uses that code only for a remark."""
    unsupported = {}
    for id, needs in used.items():
        result = results[id]
        if result.basis is Basis.COMPUTATION:
            sources = [id, *claims_named(f"{result.method} {result.detail}")]
            unsupported[id] = needs.difference(*(all_grounds(CLAIMS[source]) for source in sources))
    assert {id: needs for id, needs in unsupported.items() if needs} == {}


def test_a_coq_claim_reports_no_number_that_its_theorem_lacks(results, root):
    theorems = (root / "proofs/coq/Theorems.v").read_text()
    for result in results.values():
        if result.coq:
            said = f"{result.statement} {(result.detail or '').partition(AS_A_GUARD)[0]}"
            said = re.sub(r"(Lemma|Theorem|Claim|Definition|claim) \S+|\(20\d\d\)|10000·2\^j", "", said)
            theorem = re.search(rf"Theorem {result.coq.theorem}\b(?s:.*?)Proof", theorems)[0]
            assert [n for n in re.findall(r"\d[\d.,]+\d", said) if n not in theorem] == [], result.id


def test_a_written_proof_is_a_ground_only_where_it_is_needed(used, root):
    for id, needs in used.items():
        for page in {ground for ground in CLAIMS[id].rests_on if ground.startswith("proofs/")} & JUSTIFIES.keys():
            assert page in needs or f"`{id}`" in (root / page).read_text(), (id, page)


def test_no_ground_is_false_finite_or_about_another_definition():
    for claim in CLAIMS.values():
        grounds = [CLAIMS[id] for id in all_grounds(claim) if id in CLAIMS]
        assert all(ground.expected in (Verdict.PROVED, Verdict.CITED) for ground in grounds), claim.id
        for mine, other in (("corrected", "as printed"), ("as printed", "corrected")):
            if mine in claim.statement:
                assert not any(other in ground.statement for ground in grounds), claim.id


def test_a_restated_result_keeps_every_part():
    assert [(id, part) for id, parts in PARTS.items() for part in parts if part not in CLAIMS[id].statement] == []


def test_a_claim_that_another_names_exists_and_holds(results):
    named = {id for r in results.values() for id in claims_named(f"{r.statement} {r.method} {r.detail}")}
    assert len(named) > 8 and [id for id in named if not results[id].verdict.holds] == []


def test_a_result_that_needs_a_citation_says_whose_it_is():
    for claim in CLAIMS.values():
        if basis(claim) is Basis.CITATION and claim.expected is not Verdict.CITED:
            assert re.search("Karp|Wajc|Gao", claim.statement) or claim.where.startswith("Appendix A"), claim.id
