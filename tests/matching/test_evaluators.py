"""Every exact evaluator against brute force over the plain algorithm."""

from fractions import Fraction
from math import factorial
from random import Random

import networkx as nx
import pytest
import references as ref
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from exactbounds import Instance, family, ratio
from exactbounds.analysis.annealing import random_regular
from exactbounds.errors import TooLarge
from exactbounds.matching import algorithms, ranking
from exactbounds.matching.baselines import high_degree_probabilities, random_probabilities, ranking_by_enumeration
from exactbounds.matching.ocs import ocs_probabilities
from exactbounds.matching.optimum import largest_by_flow
from exactbounds.matching.ranking import ranking_probabilities


@pytest.mark.parametrize("packed_from", [1, 100], ids=["packed", "dictionary"])
@given(ref.graphs())
def test_ranking(packed_from, graph):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ranking, "_PACKED_FROM", packed_from)
        assert ref.fractions(ranking_probabilities(*graph)) == ref.over_rank_orders(*graph)


@pytest.mark.parametrize(("d", "n"), [(3, 12), (4, 11), (2, 21), (2, 31), (2, 34)])
def test_both_ranking_engines_agree_across_word_sizes(monkeypatch, d, n):
    rows = random_regular(d, n, Random(n)) if d > 2 else family("cycle", n=n).neighbours
    packed = ranking_probabilities(rows, n)
    monkeypatch.setattr(ranking, "_PACKED_FROM", 100)
    assert packed == ranking_probabilities(rows, n)


@given(ref.graphs())
def test_literal_enumeration(graph):
    assert ref.fractions(ranking_by_enumeration(*graph)) == ref.over_rank_orders(*graph)


@given(ref.graphs(degree=4), st.lists(st.integers(1, 30), min_size=6, max_size=6))
def test_ocs(graph, f):
    rows, n = graph
    expected = ref.over_random_choices(lambda rng: algorithms.ocs(rows, list(map(Fraction, f)), rng), n)
    assert ref.fractions(ocs_probabilities(rows, n, list(map(fmpq, f)))) == expected


@given(ref.graphs(requests=8, degree=3))
def test_semi_ocs(graph):
    rows, n = graph
    expected = ref.over_random_choices(lambda rng: algorithms.ocs(rows, None, rng), n)
    assert ref.fractions(ocs_probabilities(rows, n, None)) == expected


@given(ref.graphs(requests=5, degree=3))
def test_random(graph):
    rows, n = graph
    expected = ref.over_random_choices(lambda rng: algorithms.random(rows, rng), n)
    assert ref.fractions(random_probabilities(rows, n)) == expected


@given(ref.graphs())
def test_high_degree(graph):
    rows, n = graph
    matched = set()
    for r, row in enumerate(rows):
        ranked = sorted(row, key=lambda s: -sum(s in earlier for earlier in rows[:r]))  # a stable sort keeps ties
        matched |= set([s for s in ranked if s not in matched][:1])
    assert high_degree_probabilities(rows, n) == [int(s in matched) for s in range(n)]


@given(ref.graphs(), st.integers(0, 9))
def test_plain_runs_return_matchings(graph, seed):
    rows, n = graph
    runs = [algorithms.ranking(rows, n, Random(seed)), algorithms.ocs(rows, None, Random(seed))]
    for matching in [*runs, algorithms.random(rows, Random(seed)), algorithms.high_degree(rows)]:
        assert len(set(matching.values())) == len(matching) and all(s in rows[r] for r, s in matching.items())


@given(ref.graphs(servers=9, requests=9, degree=3), st.lists(st.integers(0, 9), min_size=9, max_size=9))
def test_optimum(graph, weights):
    rows, n = graph
    for worth in (None, weights[:n]):
        other = nx.Graph((~r, s, {"weight": worth[s] if worth else 1}) for r, row in enumerate(rows) for s in row)
        best = sum(other.edges[edge]["weight"] for edge in nx.max_weight_matching(other))
        assert Instance(rows, range(n), worth).optimum == best


def test_a_long_augmenting_path():
    assert Instance([*([i, i + 1] for i in range(5000)), [0]]).optimum == 5001


def test_the_triangular_graph_gives_oeis_a180191():
    terms = [1, 3, 13, 67, 411, 2921, 23633, 214551, 2160343]
    assert [ratio([range(i, n) for i in range(n)]).expected.exact * factorial(n) for n in range(1, 10)] == terms


def test_structure_makes_large_instances_feasible():
    assert ratio([range(40)] * 39).servers[0].exact == Fraction(39, 40)
    assert ratio([range(40)] * 39, "ocs").servers[0].exact == Fraction(39, 40)
    copies = [[(c, s) for s in row] for c in range(500) for row in family("ranking-small", d=2).neighbours]
    assert ratio(copies).ratio.exact == Fraction(119, 144)
    # Only the last request can go unmatched, and it has a free server with probability 1/2 + 1/n!.
    assert ratio(family("cycle", n=60)).expected.exact == 59 + Fraction(1, 2) + Fraction(1, factorial(60))
    assert ratio(family("cycle", n=3000), "ocs", max_states=1000).ratio.exact == 1


@pytest.mark.parametrize(("algorithm", "n"), [("ranking", 9), ("ranking", 30), ("ranking", 200), ("ocs", 60)])
def test_the_budget_refuses_with_a_pointer(algorithm, n):
    with pytest.raises(TooLarge, match="--samples"):
        ratio(random_regular(3, n, Random(0)), algorithm, max_states=50 * n)


@given(st.lists(st.lists(st.integers(0, 9), max_size=3, unique=True), min_size=1, max_size=10).filter(any))
def test_the_compiled_optimum_agrees_with_the_plain_one(rows):
    instance = Instance(rows)
    assert largest_by_flow(instance.neighbours) == instance.optimum
