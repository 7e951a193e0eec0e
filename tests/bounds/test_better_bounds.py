"""The last step, the phases and the best lower bound, each against a second route."""

import re
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import combinations
from math import comb

import pytest
import references as ref
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp, mpf

from exactbounds import InputError, family, ratio, value
from exactbounds.certified.balls import fraction
from exactbounds.matching.phases import best_phases, free_share
from exactbounds.paper.records import RECORDS
from exactbounds.report.latex import rounded


@settings(max_examples=25)
@given(d=st.integers(3, 30), k=st.integers(1, 33))
def test_the_last_step_against_mpmath(d, k):
    with mp.workdps(70):
        w = ref.f_star(d, k - 1)
        assert ref.encloses(value("ocs-last-step", d, k, digits=30), 1 - (d - 1) / (w * (w + d - 1)), 30)


def test_the_last_step_for_a_huge_k():
    assert value("ocs-last-step", 5, 10**18).lower > 0.999999


@given(graph=ref.graphs(servers=8, requests=7, degree=4))
def test_every_server_meets_the_last_step_bound(graph):
    rows = [*graph[0], [0, 1]]
    degrees = Counter(s for row in rows for s in row)
    for server, p in ratio(rows, "ocs", d=4).servers.items():
        assert p.upper >= value("ocs-last-step", 4, degrees[server]).lower


def free_by_sum(d, phases, p):
    for m in phases:
        p = sum((i - m) * comb(d, i) * p**i * (1 - p) ** (d - i) for i in range(m, d + 1)) / d
    return p


def compositions(d):
    for size in range(d):
        for cuts in combinations(range(1, d), size):
            yield tuple(b - a for a, b in zip((0, *cuts), (*cuts, d), strict=True))


@pytest.mark.parametrize("d", range(2, 11))
def test_the_best_phases_against_all_of_them(d):
    with mp.workdps(70):
        best = max(compositions(d), key=lambda phases: free_by_sum(d, phases, mpf(1)))
        assert best_phases(d) == best
        assert ref.encloses(value("eta-phases", d, digits=40), 1 - free_by_sum(d, best, mpf(1)), 40)


@pytest.mark.parametrize("d", [99, 100])
def test_many_phases_gain_a_little_on_two(d):
    with mp.workdps(150):
        bound = value("eta-phases", d, digits=100)
        assert ref.encloses(bound, 1 - free_by_sum(d, best_phases(d), mpf(1)), 100)
    assert bound.upper < value("eta", d, digits=100).lower


@pytest.mark.parametrize("phases", [*compositions(3), (1, 1), (2, 2)])
def test_the_bound_is_what_ocs_gets_on_the_family(phases):
    graph = family("phases", d=(d := sum(phases)), phases=phases)
    assert graph.is_regular(d) and len(graph.servers) == d ** len(phases)
    free = 1 - ratio(graph, "ocs").ratio.exact
    assert free == fraction(free_share(d, phases)) == free_by_sum(d, phases, Fraction(1))


def test_two_phases_are_the_papers_grid():
    assert family("phases", d=5, phases=[2, 3]) == family("grid", d=5)


def test_lines_of_one_phase_share_no_server():
    lines = defaultdict(set)
    for index, row in enumerate(family("phases", d=3).neighbours):
        lines[index // 9].update(row)
    assert [len(servers) for servers in lines.values()] == [27] * 3


@pytest.mark.parametrize("d", [2, 3, 7, 8, 104, 105, 199, 200, 1000])
def test_the_best_lower_bound_is_the_largest(d):
    names = ["ocs", "high-degree", "marking", "marking-sharp"] + ["ocs-last-step"] * (d > 2)
    names += ["ocs-tailored"] * (3 <= d <= 7)
    assert value("best-lower", d).lower == max(value(name, d).lower for name in names) <= value("eta", d).lower


def test_more_phases_are_harder_for_ocs_than_the_records():
    records = [record for record in RECORDS if record.algorithm == "ocs"]
    assert records and all(value("eta-phases", record.d).exact < Fraction(record.ratio) for record in records)


def test_the_documented_table_of_what_is_known(root):
    table = (root / "docs/results.md").read_text().partition("\n## ")[0]
    rows = re.findall(r"\| (\d+) \| (\S+) \| (\S+) \| .+? \| (\S+) \| (\S+) \| (\S+) \|", table)
    assert len(rows) == 10
    for d, *cells, reached in rows:
        assert cells == [rounded(name, 4, d=int(d)) for name in ("ocs", "best-lower", "eta-phases", "eta")]
        assert (reached == "yes") == (cells[1] >= "0.875")


def test_cohen_and_wajcs_family():
    assert family("cohen-wajc", d=2) == family("figure-6")
    assert family("cohen-wajc", d=4).neighbours[1:3] == ((0, 1, 2, 3), (0, 1, 4, 5))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("value ocs-last-step --d 2", "d must be at least 3"),
        ("value ocs-tailored --d 8", "no tailored rule for d = 8"),
        ("value eta-phases --d 501", "past the limit of 500"),
        ("family phases --d 4 --phases 1,2", "must sum to d = 4, but their sum is 3"),
        ("family phases --d 4 --phases 4,0", "each phase must be at least 1"),
        ("family phases --d 4 --phases 1,,3", "must be an integer"),
        ("family phases --d 20", "20^9 edges"),
        ("family grid --d 4 --phases 2,2", "takes no phases"),
        ("family cohen-wajc --d 3", "needs an even d"),
        ("ratio - --phases 1,1", "--family phases only"),
        ("ratio --family cycle --n 4 --algorithm marking --epsilon 1", "below 1"),
        ("ratio --family cycle --n 4 --algorithm marking --epsilon -1/2", "at least 0"),
        ("family phases --d 4 --phases -1,5", "each phase must be at least 1"),
        ("ratio --family cycle --n 4 --epsilon 0.1", "marking only"),
    ],
)
def test_clear_errors(cli, line, message):
    ran = cli(line)
    assert (ran.status, ran.out) == (2, "") and message in ran.err


def test_phases_must_be_a_list():
    with pytest.raises(InputError, match="list of integers"):
        family("phases", d=2, phases="11")


def test_a_familys_d_is_not_forced_on_the_algorithm(cli):
    assert cli("ratio --family grid --d 2 --algorithm ocs-tailored").status == 0
    assert cli("ratio --family ranking-general --d 2 --k 3 --algorithm marking").status == 0
