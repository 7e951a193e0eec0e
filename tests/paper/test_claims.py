"""The catalogue is complete and honest."""

import re
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from decimal import ROUND_CEILING, Decimal
from itertools import permutations
from multiprocessing import get_context

import pytest

from exactbounds import InputError, ratio, verify_claims
from exactbounds.paper.claim import AS_A_GUARD, Verdict
from exactbounds.paper.claims import CLAIMS, DECLARED
from exactbounds.paper.runner import run_claims, select
from exactbounds.paper.small_instances import bounded, cycle_orders, ocs_laws

NUMBERED = """theorem-3.1 corollary-3.2 lemma-3.4 lemma-3.5 lemma-3.7 lemma-4.2 corollary-4.3 theorem-4.5 lemma-4.7
lemma-4.8 theorem-4.9 lemma-4.11 lemma-4.12 claim-4.13 lemma-B.1 theorem-D.1 theorem-E.1 corollary-E.2 theorem-E.3
theorem-E.4 corollary-E.5"""


def test_every_verdict_is_the_expected_one(results):
    assert [r.id for r in results.values() if not r.as_expected] == []


def test_every_numbered_result_and_table_number_has_a_claim():
    assert set(NUMBERED.split()) <= CLAIMS.keys() and len(DECLARED) == len(CLAIMS)
    cells = Counter(id.split("/")[0] for id, claim in CLAIMS.items() if id.startswith("table") and claim.printed)
    assert list(cells.values()) == [5, 52, 8, 9, 9, 66]


def test_grounds_exist_and_every_written_proof_is_used(root):
    grounds = {ground for claim in DECLARED for ground in claim.rests_on}
    assert grounds - CLAIMS.keys() == {f"proofs/{page.name}" for page in (root / "proofs").glob("*.md")}
    assert all(claim.method and claim.statement for claim in DECLARED)


def test_a_finite_check_names_its_range_and_carries_no_proof(results):
    for result in results.values():
        assert (result.basis == "finite-range") == (result.verdict is Verdict.CHECKED), result.id
        if result.verdict is Verdict.CHECKED:
            assert re.search(r"all [\d,]+ cases with .*\d", result.detail)
        if AS_A_GUARD in (result.detail or ""):
            assert result.coq or any(ground.startswith("proofs/") for ground in result.rests_on), result.id


def test_a_basis_is_the_weakest_ground(results):
    expected = {
        "theorem-3.1": "coq", "theorem-D.1": "coq", "table5/d=3": "computation", "lemma-3.4": "written-proof",
        "text/ocs-0.897": "computation", "staircase/limit": "citation", "family/grid": "finite-range",
        "table1/d=4": "computation", "table1/d=5": "written-proof", "theorem-4.9/threshold": "written-proof",
    }
    assert {id: results[id].basis for id in expected} == expected
    assert all((result.basis == "coq") == bool(result.coq) for result in results.values())
    free_of_prose = ("table2", "table3", "table4", "table6", "claim-4.13")
    bases = {result.basis for id, result in results.items() if id.startswith(free_of_prose)}
    assert bases == {"computation", "finite-range"}


def test_every_erratum_is_documented(results, root):
    errata = (root / "docs/errata.md").read_text()
    assert [
        id for id, r in results.items() if not r.verdict.holds and id.split("/")[0] != "table6" and id not in errata
    ] == []


def test_thresholds(results):
    lasts = [results[f"text/marking-{d}"].value.exact for d in (79, 168, 3300)]
    assert lasts == [79, 168, 3308] and results["theorem-4.9/threshold"].value == 7580


def test_records_reach_their_targets(results):
    targets = {3: 8231 / 10080, 4: 3675223 / 4536000, 5: 0.80917, 6: 0.81}
    assert all(results[f"record/ranking/d={d}"].value.upper < target for d, target in targets.items())


def test_the_documented_records_are_the_shipped_ones(results, root):
    page = (root / "docs/results.md").read_text()
    for id, result in results.items():
        if id.startswith("record/"):
            rounded_up = result.value.upper.quantize(Decimal("0.0001"), ROUND_CEILING)
            assert re.search(rf"\| {id[-1]} \| \S+ \| {rounded_up} \| {len(result.instance.servers)} \|", page), id


def test_selection_by_prefix():
    assert len(select(["table2"])) == 52 and len(select("Table6/ocs")) == 33
    assert [claim.id for claim in select(["table4/d=20"])] == ["table4/d=20"]
    with pytest.raises(InputError, match="did you mean"):
        verify_claims(["lemma-4.1"])


def test_deep_widens_the_range():
    usual, deep = (verify_claims("family/cycle", deep=deep)[0].detail for deep in (False, True))
    assert "n ≤ 30." in usual and "n ≤ 300." in deep


def columns(rows, n):
    return tuple(sorted(tuple(s in row for row in rows) for s in range(n)))


def test_the_enumerations_miss_no_instance():
    subsets = [[s for s in range(3) if bits >> s & 1] for bits in range(1, 7)]
    literal = {columns((a, b, c), 3) for a in subsets for b in subsets for c in subsets}
    assert {columns(rows, 3) for rows, _ in ocs_laws(2, [1] * 4, 3, 3) if len(rows) == 3} == literal
    regular = {form for form in literal if all(sum(column) == 2 for column in form)}
    assert {columns(rows, 3) for rows in bounded(2, 2, 3)} == regular


def test_cycle_orders_give_the_ratios_of_all_orders():
    every = {ratio(order).ratio.exact for order in permutations([[i, (i + 1) % 6] for i in range(6)])}
    assert {ratio(rows).ratio.exact for _, rows in cycle_orders(6)} == every


def test_workers_reach_the_same_results(results):
    chosen = select(["table3", "gamma", "record/ranking/d=2", "text/ranking-0.8264"])
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        assert run_claims(chosen, False, 65536, lambda share: None, executor) == [results[c.id] for c in chosen]
