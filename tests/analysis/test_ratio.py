import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import networkx as nx
import pytest
import references as ref
from mpmath import mp

from exactbounds import InputError, Instance, estimate, family, ratio, value
from exactbounds.analysis.confidence import Moments, student_margin
from exactbounds.analysis.setting import ALGORITHMS
from exactbounds.matching.ocs import ocs_probabilities

SQUARE = [["a", "b"], ["a", "c"], ["b", "d"], ["c", "d"]]


def test_lists_mappings_and_graphs_agree():
    graph = nx.Graph((r, s) for r, row in enumerate(SQUARE) for s in row)
    by_arrivals = ratio(graph, arrivals=range(4))
    nx.set_node_attributes(graph, {node: int(isinstance(node, str)) for node in graph}, "bipartite")
    assert ratio(SQUARE) == ratio(dict(enumerate(SQUARE))) == ratio(graph) == by_arrivals
    assert ratio(graph, arrivals=[0, 1, 3, 2]).ratio.exact != by_arrivals.ratio.exact


def test_weights():
    found = ratio([["a", "b"]], "ocs", weights={"a": 3, "b": 0.1})
    assert (found.optimum, found.expected.exact, found.ratio.exact) == (3, Fraction(31, 20), Fraction(31, 60))


def test_irrational_weights_give_enclosures_and_certain_servers_stay_exact():
    instance = family("ranking-general", d=7)
    found = ratio(instance, "ocs", digits=40)
    with mp.workdps(70):
        true = sum(float(p) if p == 1 else p for p in _ocs_in_mpmath(instance, 7))
        assert found.expected.exact is None and ref.encloses(found.expected, true, 40)
    assert found.servers["s1"].exact == 1


def _ocs_in_mpmath(instance, d):
    f, rows = [ref.f_star(d, l) for l in range(d)], instance.neighbours
    law, matched = {frozenset(): mp.one}, [mp.zero] * len(instance.servers)
    for r, row in enumerate(rows):
        after = {}
        for taken, p in law.items():
            weights = {s: f[sum(s in earlier for earlier in rows[:r])] for s in row if s not in taken}
            for s, weight in weights.items():
                matched[s] += (share := p * weight / sum(weights.values()))
                after[taken | {s}] = after.get(taken | {s}, 0) + share
            if not weights:
                after[taken] = after.get(taken, 0) + p
        law = after
    return matched


def test_own_f_and_own_d():
    rows = family("ranking-layered", d=3).neighbours
    assert ratio(rows, "ocs", f=[1, 1.5, 2.625]).ratio == ratio(rows, "ocs").ratio != ratio(rows, "ocs", d=4).ratio
    assert (
        ratio(SQUARE, "ocs").expected.exact
        == ref.fractions([sum(ocs_probabilities(Instance(SQUARE).neighbours, 4, None))])[0]
    )


def test_a_guarantee_is_shown_only_where_it_applies():
    grid = family("grid", d=3)
    assert ratio(grid, "ocs").guarantee == value("ocs", d=3)
    assert ratio(grid, "random").guarantee == ratio(grid, "high-degree").guarantee == value("high-degree", d=3)
    assert ratio(grid, "ocs", f=[1, 1, 1, 1.5]).guarantee.exact == Fraction(1, 3)
    for without in (
        ratio(grid, "ranking"),
        ratio(grid, "ocs", f=[1, 2, 9, 99]),
        ratio(grid, "ocs", d=2),
        ratio(grid, "high-degree", weights={"s1": 5}),
        ratio(family("figure-2"), "ocs"),
    ):
        assert without.guarantee is None


def test_a_server_of_high_degree():
    found = ratio([["hub", i, -i - 1] for i in range(150)], "ocs")
    assert found.ratio.lower <= 1 <= found.ratio.upper and found.servers["hub"].lower > 0.999


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_estimates_cover_the_exact_ratio_and_repeat(algorithm):
    instance, weights = family("ranking-layered", d=3), {"s1": 4}
    exact = ratio(instance, algorithm, weights=weights).ratio.exact
    runs = [estimate(instance, algorithm, samples=200, seed=seed, weights=weights) for seed in range(40)]
    assert sum(run.interval[0] - 1e-12 <= exact <= run.interval[1] + 1e-12 for run in runs) >= 34
    assert all(run.interval[1] - run.interval[0] < 0.06 for run in runs)
    assert runs[0] == estimate(instance, algorithm, samples=200, seed=0, weights=weights)


def test_student_quantiles():
    assert [round(student_margin(Moments(n, 0, n * (n - 1)), 0.95), 3) for n in (2, 10, 101)] == [12.706, 2.262, 1.984]


@pytest.mark.parametrize(
    "call",
    [
        lambda: ratio([]),
        lambda: ratio([[]]),
        lambda: ratio("r1: s1"),
        lambda: ratio(["ab", "cd"]),
        lambda: ratio([[[1]]]),
        lambda: ratio(SQUARE, "rankin"),
        lambda: ratio(SQUARE, "ranking", f=[1, 2]),
        lambda: ratio(SQUARE, "ocs", f=[1]),
        lambda: ratio(SQUARE, weights={"z": 1}),
        lambda: ratio(SQUARE, weights={"a": -1}),
        lambda: ratio(SQUARE, weights=[0, 0, 0, 0]),
        lambda: ratio(nx.path_graph(3)),
        lambda: ratio(nx.path_graph(3), arrivals=[0, 1]),
        lambda: estimate(SQUARE, samples=1),
    ],
)
def test_bad_input(call):
    with pytest.raises(InputError):
        call()


def test_threads_share_no_state():
    path, limit = [*([i, i + 1] for i in range(20000)), [0]], sys.getrecursionlimit()
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(lambda _: ratio(path, "random").optimum, range(4))) == [20001] * 4
    assert sys.getrecursionlimit() == limit
