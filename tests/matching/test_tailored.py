"""The tailored rule as an algorithm: its invariant on whole distributions, and its evaluators."""

from collections import Counter, defaultdict
from fractions import Fraction
from itertools import combinations
from math import prod
from random import Random

import pytest
import references as ref
from hypothesis import given, settings
from hypothesis import strategies as st

from exactbounds import InputError, estimate, family, ratio, value
from exactbounds.bounds.rule_file import SCHEDULE_SCALE
from exactbounds.bounds.tailored import DEGREES, checked, tailored_rule
from exactbounds.matching import algorithms
from exactbounds.matching.ocs import tailored_probabilities
from exactbounds.matching.tailored import Chances, Rule


def laws(rows, n, rule):
    """The levels and the distribution of the free set after each request, with no merging of twins."""
    law, levels = {frozenset(range(n)): Fraction(1)}, Counter()
    for row in rows:
        after = defaultdict(Fraction)
        for free, p in law.items():
            if not (options := free & set(row)):
                after[free] += p
                continue
            weights = rule.weights(Counter(levels[s] for s in row), Counter(levels[s] for s in options))
            assert min(weights.values()) >= 0
            for s in options:
                after[free - {s}] += p * weights[levels[s]] / sum(weights[levels[u]] for u in options)
        law = after
        levels.update(row)
        yield levels, law


def broken_sets(rows, n, rule):
    q = [Fraction(x, SCHEDULE_SCALE) for x in checked(rule.d).certificate.schedule]
    for levels, law in laws(rows, n, rule):
        low = [s for s in range(n) if levels[s] < rule.d]
        sets = [members for size in range(2, len(low) + 1) for members in combinations(low, size)]
        for members in [*sets, *((s,) for s in range(n))]:
            all_free = sum(p for free, p in law.items() if free.issuperset(members))
            if all_free > prod(q[min(levels[s], rule.d)] for s in members):
                yield members


def regular(d, n, rng):
    """A circulant graph, mixed by switching pairs of edges."""
    rows = [{(i + j) % n for j in range(d)} for i in range(n)]
    for _ in range(20 * n):
        one, other = rng.sample(rows, 2)
        if one != other:
            swap = {rng.choice(sorted(one - other)), rng.choice(sorted(other - one))}
            one ^= swap
            other ^= swap
    return [sorted(row) for row in rows]


def fresh_neighbours(d):
    """Server 0 meets d requests, whose other neighbours are all new."""
    return [[0, *range(1 + i * (d - 1), 1 + (i + 1) * (d - 1))] for i in range(d)]


@pytest.mark.parametrize("d", DEGREES)
@pytest.mark.parametrize("seed", range(3))
def test_the_invariant_for_every_set_on_regular_graphs(d, seed):
    assert list(broken_sets(regular(d, 9, Random(seed)), 9, tailored_rule(d))) == []


@pytest.mark.parametrize("d", DEGREES)
@settings(max_examples=25)
@given(data=st.data())
def test_the_invariant_for_every_set_on_any_graph(d, data):
    row = st.lists(st.integers(0, 7), unique=True, min_size=1, max_size=d)
    assert list(broken_sets(data.draw(st.lists(row, min_size=4, max_size=12)), 8, tailored_rule(d))) == []


def test_a_uniform_choice_breaks_the_invariant():
    uniform = Rule(3, {levels: Chances(1, [0] * len(y)) for levels, (_, y) in tailored_rule(3).chances.items()})
    assert (0,) in broken_sets(fresh_neighbours(3), 7, uniform)
    assert list(broken_sets(fresh_neighbours(3), 7, tailored_rule(3))) == []


@given(graph=ref.graphs(servers=7, requests=8, degree=4), d=st.integers(4, 7))
def test_the_evaluator_against_the_whole_distribution(graph, d):
    rows, n = graph
    *_, (_, law) = laws(rows, n, tailored_rule(d))
    matched = [sum(p for free, p in law.items() if s not in free) for s in range(n)]
    assert ref.fractions(tailored_probabilities(rows, n, tailored_rule(d))) == matched


@given(graph=ref.graphs(servers=5, requests=6, degree=3))
def test_the_evaluator_against_every_branch_of_the_plain_run(graph):
    rows, n = graph
    branches = ref.over_random_choices(lambda rng: algorithms.tailored(rows, tailored_rule(3), rng), n)
    assert ref.fractions(tailored_probabilities(rows, n, tailored_rule(3))) == branches


def test_no_request_is_wasted():
    assert ratio([["a", "b", "c"]] * 3 + [["d"]] * 5, "ocs-tailored").expected.exact == 4
    late = [[0, 1, 2], [0, 3, 4], [0, 5, 6], [0, 7, 8], [0]]  # server 0 is past the last level, and may be free
    assert ratio(late, "ocs-tailored").servers[0].exact == 1


@pytest.mark.parametrize("d", [3, 5, 7])
def test_sampled_servers_agree_with_the_exact_ones(d):
    rows = [*regular(d, 9, Random(d))[:6], [9, 0], [], *fresh_neighbours(3)]
    exact, sampled = ratio(rows, "ocs-tailored"), estimate(rows, "ocs-tailored", samples=40_000)
    assert all(abs(sampled.servers[s] - p.exact) < 0.01 for s, p in exact.servers.items())


def test_the_guarantee_is_shown_where_it_holds():
    found = ratio(family("ranking-layered", d=3), "ocs-tailored", weights={"s1": 9})
    assert found.guarantee.exact == value("ocs-tailored", 3).exact <= found.ratio.exact
    assert ratio(family("cycle", n=5), "ocs-tailored").guarantee is None
    assert ratio(family("grid", d=3), "ocs-tailored", d=4).guarantee is None


@pytest.mark.parametrize(
    ("width", "d", "message"),
    [(8, None, "at most 7 servers, but one has 8"), (2, 2, "no tailored rule for d = 2"),
     (3, 8, "no tailored rule for d = 8"), (5, 4, "d = 4 does not cover a request of 5")],
)
def test_a_degree_without_a_rule(width, d, message):
    with pytest.raises(InputError, match=message):
        ratio([list(range(width))], "ocs-tailored", d=d)
