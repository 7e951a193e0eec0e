from fractions import Fraction

import pytest
import references as ref
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp, mpf

from exactbounds import InputError, estimate, family, ratio, value
from exactbounds.bounds.marking import marking_guarantee
from exactbounds.certified.balls import rational
from exactbounds.certified.number import enclose
from exactbounds.matching import algorithms
from exactbounds.matching.marking import Marking, marking_probabilities

EPSILONS = st.sampled_from([Fraction(0), Fraction(1, 3), Fraction(9, 10)])


def by_definition(rows, n, d, epsilon):
    """Each server's chance of being matched, from the formulas as written and every subset of top-ups."""
    law, levels, matched = {frozenset(range(n)): Fraction(1)}, [0] * n, [Fraction(0)] * n
    for row in rows:
        after = {}
        for unmarked, p in law.items():
            w = {s: 1 / (1 - (1 - epsilon) * Fraction(levels[s], d)) for s in row if s in unmarked}
            x = {s: (1 - epsilon) * w[s] / max(d, sum(w.values())) for s in w}
            for taken, chance in [*x.items(), (None, 1 - sum(x.values()))]:
                outcomes = [(unmarked - {taken}, p * chance)]
                for s in w.keys() - {taken}:
                    top_up = 0 if x[s] == 1 else ((1 - epsilon) * w[s] / d - x[s]) / (1 - x[s])
                    outcomes = [o for left, r in outcomes for o in ((left - {s}, r * top_up), (left, r * (1 - top_up)))]
                for left, r in outcomes:
                    after[left] = after.get(left, 0) + r
            for s in x:
                matched[s] += p * x[s]
        law = after
        for s in row:
            levels[s] += 1
            assert sum(p for left, p in law.items() if s in left) == 1 - (1 - epsilon) * Fraction(levels[s], d)
    return matched


def degree(rows, n):
    return max(1, *map(len, rows), *(sum(s in row for row in rows) for s in range(n)))


@given(graph=ref.graphs(servers=5, requests=5), epsilon=EPSILONS, more=st.integers(0, 1))
def test_the_evaluator_against_the_definition(graph, epsilon, more):
    d = degree(*graph) + more
    assert ref.fractions(marking_probabilities(*graph, d, rational(epsilon))) == by_definition(*graph, d, epsilon)


@pytest.mark.parametrize("name", ["cohen-wajc", "ranking-general"])
def test_twins_against_the_definition(name):
    graph = family(name, d=4)
    rows, n = graph.neighbours, len(graph.servers)
    assert ref.fractions(marking_probabilities(rows, n, 4, fmpq(1, 3))) == by_definition(rows, n, 4, Fraction(1, 3))


@settings(max_examples=25)
@given(graph=ref.graphs(servers=3, requests=3), epsilon=EPSILONS)
def test_the_plain_run_down_every_branch(graph, epsilon):
    (rows, n), d = graph, degree(*graph)
    branches = ref.over_random_choices(lambda rng: algorithms.marking(rows, Marking(d, epsilon), rng), n)
    assert branches == by_definition(rows, n, d, epsilon)


@pytest.mark.parametrize(("epsilon", "size"), [(None, Fraction(25, 4)), ("1/3", Fraction(122, 27))])
def test_the_cycle_of_eight(epsilon, size):
    assert ratio(family("cycle", n=8), "marking", epsilon=epsilon).expected.exact == size


@pytest.mark.parametrize("epsilon", [0, 0.25])
def test_sampled_servers_agree_with_the_exact_ones(epsilon):
    rows = [*family("ranking-layered", d=4).neighbours[:8], [], [10, 9]]
    exact, sampled = ratio(rows, "marking", epsilon=epsilon), estimate(rows, "marking", epsilon=epsilon, samples=40_000)
    assert all(abs(sampled.servers[s] - p.exact) < 0.01 for s, p in exact.servers.items())


def test_the_rigorous_interval_allows_for_a_matching_that_is_not_maximal():
    low, high = estimate([[0]], "marking", epsilon=0.5, samples=200).rigorous_interval
    assert high - low > 0.2


@pytest.mark.parametrize("d", [2, 3, 4, 120])
@pytest.mark.parametrize("epsilon", [0, Fraction(1, 10)])
def test_the_guarantee(d, epsilon):
    guarantee = enclose(lambda: marking_guarantee(d, rational(epsilon)))
    if d <= 4:
        found = ratio(family("ranking-layered", d=d), "marking", epsilon=epsilon)
        assert found.guarantee == guarantee and guarantee.upper <= found.ratio.lower
    with mp.workdps(50):
        rest = 1 - mpf(epsilon.numerator) / epsilon.denominator
        mean = sum(1 / (1 - rest * t / d) for t in range(d)) / d
        assert ref.encloses(guarantee, rest * (1 - mp.sqrt((mean - 1) / d) / 2), 20)
    assert epsilon or guarantee.leading(15) == value("marking-sharp", d).leading(15)


def test_the_documented_gain_from_a_small_epsilon():
    tuned = {d: enclose(lambda d=d: marking_guarantee(d, fmpq(1, d))) for d in (96, 97, 100, 1000)}
    assert [tuned[d].leading(4) for d in (100, 1000)] == ["0.9009…", "0.9619…"]
    assert [tuned[d].lower > value("ocs-last-step", d).upper for d in (96, 97)] == [False, True]


def test_one_server_can_fall_below_the_guarantee():
    rows = [[10, 7, 2], [0, 3, 1], [11, 7, 2], [5, 6, 2], [11, 6, 0], [4, 7, 6],
            [3, 1, 5], [1, 4, 3], [9, 8, 4], [10, 11, 9], [5, 8, 9], [0, 8, 10]]
    found = ratio(rows, "marking")
    assert found.servers[4].upper < found.guarantee.lower < found.ratio.lower


def test_degree_one():
    found = ratio([["a"], ["b"]], "marking", epsilon="1/4")
    assert found == ratio([["a"], ["b"]], "marking", epsilon="1/4", d=1)
    assert found.ratio.exact == found.guarantee.exact == Fraction(3, 4)


def test_no_guarantee_with_weights_or_uneven_degrees():
    assert ratio(family("cycle", n=4), "marking", weights={"s1": 2}).guarantee is None
    assert ratio(family("cycle", n=4), "marking", d=3).guarantee is None
    assert ratio(family("ranking-general", d=2, k=3), "marking").guarantee is None


@pytest.mark.parametrize(
    ("options", "message"),
    [({"epsilon": 1}, "at least 0 and below 1"), ({"epsilon": "-1/9"}, "at least 0 and below 1"),
     ({"epsilon": float("nan")}, "finite number"), ({"d": 2}, "at least 3, the largest degree"),
     ({"algorithm": "ocs", "epsilon": 0}, "marking only")],
)
def test_bad_parameters(options, message):
    with pytest.raises(InputError, match=message):
        ratio([[0, 1], [0], [0]], **{"algorithm": "marking"} | options)


def test_the_budget_holds():
    with pytest.raises(InputError, match="--samples"):
        ratio(family("grid", d=6), "marking", max_states=100_000)
