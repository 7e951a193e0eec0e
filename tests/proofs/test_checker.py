"""The stand-alone checker never accepts a false statement, and never ends in a traceback."""

import ast
import copy
import importlib.util
import json
import shutil
import subprocess
import sys
from fractions import Fraction
from random import Random

import pytest
import references as ref
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp, mpf

from exactbounds import family, ratio

SEEDS = range(25)


@pytest.fixture(scope="module")
def checker(root):
    spec = importlib.util.spec_from_file_location("check", root / "proofs/check.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


@pytest.fixture(scope="module")
def claims(checker, root):
    return checker.read_claims(root / "proofs/certificates", list(dict(checker.required_claims())))


@pytest.fixture
def accepts(checker, tmp_path, monkeypatch, capsys):
    """Runs the checker's main on one claim."""
    checks = dict(checker.required_claims())

    def run(claim):
        monkeypatch.setattr(checker, "required_claims", lambda: [(claim["id"], checks[claim["id"]])])
        (tmp_path / "one.json").write_text(json.dumps({"format": 1, "claims": [claim]}))
        status, out = checker.main([str(tmp_path)]), capsys.readouterr().out
        assert claim["id"] in out and ("REJECTED" in out) == (status == 1)
        return status == 0

    return run


def test_it_uses_the_standard_library_alone(root):
    nodes = list(ast.walk(ast.parse((root / "proofs/check.py").read_text())))
    modules = [n.module for n in nodes if isinstance(n, ast.ImportFrom)]
    modules += [alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names]
    assert {module.split(".")[0] for module in modules} <= sys.stdlib_module_names


def test_the_genuine_claims_are_accepted(claims, accepts):
    quick = [claim for claim in claims.values() if len(claim.get("requests", ())) < 16]
    assert len(quick) > 153 and all(map(accepts, quick))


def test_every_record_is_required(claims, results):
    assert {id for id in results if id.startswith("record/")} <= claims.keys()


def cells(claims, seed, having="printed"):
    pool = [
        c for id, c in claims.items() if id.startswith("table") and having in c and len(c.get("minimisers", ())) < 500
    ]
    return copy.deepcopy(Random(seed).choice(pool))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_bound_moved_past_the_truth(claims, accepts, results, seed):
    claim = cells(claims, seed)
    true = Fraction(results[claim["id"]].value.lower)
    above = claim["id"].startswith(("table2", "table3", "table4", "table6/ocs"))
    moved = int(true * 10**9) + (3 if above else -2)
    assert not accepts(claim | {"printed": f"{moved // 10**9}.{moved % 10**9:09}", "verdict": "proved"})


@pytest.mark.parametrize("seed", SEEDS)
def test_a_changed_verdict(claims, accepts, seed):
    claim = cells(claims, seed)
    assert not any(
        accepts(claim | {"verdict": v}) for v in {"proved", "unsafe-rounding", "refuted"} - {claim["verdict"]}
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_a_wrong_dropped_or_repeated_minimiser(claims, accepts, seed):
    claim, rng = cells(claims, seed, having="minimisers"), Random(seed)
    hints = claim["minimisers"]
    i = rng.randrange(len(hints))
    for change in ([hints[i] + 1], [hints[i] - 1], [], [hints[i]] * 2, [float(hints[i])], [None]):
        assert not accepts(claim | {"minimisers": hints[:i] + change + hints[i + 1 :]})


@pytest.mark.parametrize("seed", SEEDS)
def test_an_irregular_graph_or_a_wrong_ratio(claims, accepts, seed):
    rng = Random(seed)
    claim = copy.deepcopy(claims[rng.choice(["record/ranking/d=2", "record/ranking/d=3", "record/ocs/d=3"])])
    if seed < 3:
        assert not accepts(claim | {"value": str(Fraction(claim["value"]) - Fraction(1, 10**30))})
    row = rng.choice(claim["requests"])
    row[0] = rng.choice([s for s in range(-1, len(claim["requests"]) + 1) if s != row[0]])
    assert not accepts(claim)


@pytest.mark.parametrize(
    ("id", "change"),
    [
        ("claim-4.13", lambda c: {"printed": "9.7658"}),
        ("claim-4.13", lambda c: {"printed": "9.0"}),
        ("claim-4.13", lambda c: {"printed": "9.7658", "tangents": [*c["tangents"], c["tangents"][-1]]}),
        ("claim-4.13", lambda c: {"tangents": c["tangents"][1:]}),
        ("claim-4.13", lambda c: {"printed": "9.8", "tangents": [5 * 10**8] * 10000}),
        ("claim-4.13", lambda c: {"tangents": [10**9] * 10000}),
        ("lemma-3.7", lambda c: {"printed": "118/144"}),
        ("lemma-3.7", lambda c: {"printed": "1/0"}),
        ("lemma-3.7", lambda c: {"printed": "1e999999999"}),
        ("lemma-3.7", lambda c: {"statement": "anything"}),
        ("lemma-4.11", lambda c: {"verdict": "proved"}),
        ("lemma-4.11", lambda c: {"l": 0, "minimisers": [], "tangents": []}),
        ("lemma-4.11", lambda c: {"d": 10**100}),
        ("lemma-3.4/concavity", lambda c: {"m": ["1/10", "1/10"]}),
        ("lemma-3.4/concavity", lambda c: {"value": "970/5000"}),
        ("record/ranking/d=2", lambda c: {"requests": [[i, (i + 1) % 999] for i in range(999)]}),
    ],
)
def test_other_false_claims(claims, accepts, id, change):
    assert not accepts(claims[id] | change(claims[id]))


@pytest.mark.parametrize("id", [f"record/ranking/d={d}" for d in range(2, 8)] + ["record/ocs/d=3", "record/ocs/d=4"])
def test_a_complete_graph_is_no_record(claims, accepts, id):
    d = int(id[-1])
    assert not accepts(claims[id] | {"value": "1", "requests": [list(range(d))] * d})


def test_the_papers_own_instance_is_no_record(claims, accepts):
    rows = [list(row) for row in family("ranking-general", d=5).neighbours]
    assert not accepts(claims["record/ranking/d=5"] | {"value": str(ratio(rows).ratio.exact), "requests": rows})


def test_the_last_line_counts_the_verdicts(checker, claims, tmp_path, monkeypatch, capsys):
    ids = ["table5/d=2", "table5/d=3", "table6/ranking/k=3,d=2", "lemma-4.11"]
    checks = [(id, check) for id, check in checker.required_claims() if id in ids]
    monkeypatch.setattr(checker, "required_claims", lambda: checks)
    (tmp_path / "some.json").write_text(json.dumps({"format": 1, "claims": [claims[id] for id in ids]}))
    assert checker.main([str(tmp_path)]) == 0
    assert capsys.readouterr().out.endswith("All 4 verdicts are established: 2 proved, 1 unsafe-rounding, 1 refuted.\n")


def edit(name, change):
    return lambda folder: (folder / name).write_text(change((folder / name).read_text()))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (shutil.rmtree, "no certificates"),
        (lambda folder: [path.unlink() for path in folder.iterdir()], "no certificates"),
        (lambda folder: (folder / "lemma-3.7.json").unlink(), "no certificate for lemma-3.7"),
        (lambda folder: shutil.copy(folder / "records.json", folder / "copy.json"), "occurs twice"),
        (edit("tables.json", lambda text: text[: len(text) // 2]), "tables.json: malformed"),
        (edit("tables.json", lambda text: text.replace('"format":1', '"format":2')), "unknown format version 2"),
        (edit("tables.json", lambda text: text.replace("table4/d=8000", "table4/d=80000000")), "unknown claim"),
        (edit("tables.json", lambda text: text.replace('"verdict"', '"verdict":"x","verdict"')), "occurs twice"),
        (edit("records.json", lambda text: text + " " * 10**6), "at most 1,000,000 bytes"),
        (edit("records.json", lambda text: "[" * 10**5), "records.json: malformed"),
        (edit("witnesses.json", lambda text: text.replace("969/", "968/")), "REJECTED lemma-3.4/concavity"),
    ],
)
def test_a_damaged_folder(root, tmp_path, damage, message):
    damage(folder := shutil.copytree(root / "proofs/certificates", tmp_path / "certificates"))
    done = subprocess.run(
        [sys.executable, "-I", "-S", root / "proofs/check.py", folder], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (1, "") and message in done.stdout


@given(graph=ref.graphs())
def test_its_recursion_against_brute_force(checker, graph):
    rows, n = graph
    rows = [*rows, list(range(n))]  # the checker only meets instances in which every server is seen
    assert checker.ranking([row for row in rows if row], n) == ref.over_rank_orders(rows, n)


@given(tangents=st.lists(st.integers(2 * 10**8, 8 * 10**8), min_size=1, max_size=4), as_printed=st.booleans())
def test_no_tangent_point_overstates_g(checker, tangents, as_printed):
    try:
        bound = checker.g_from_below(3, len(tangents), tangents, as_printed)
    except checker.Rejected:
        return
    with mp.workdps(30):
        assert mpf(bound.numerator) / bound.denominator <= ref.g(3, len(tangents), shift=as_printed)
