from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from random import Random

import pytest
import references as ref
from hypothesis import given
from hypothesis import strategies as st

from exactbounds import InputError, family, ratio, search
from exactbounds.analysis.annealing import canonical, random_regular
from exactbounds.analysis.screens import OcsSamples, RankSamples
from exactbounds.matching.instance import numbered


def test_the_result_is_regular_exact_and_below_the_paper():
    found = search(3, 8, seed=1, steps=8000)
    assert found.instance.is_regular(3) and found.steps == 8000
    assert found.ratio.exact == sum(ref.over_rank_orders(found.instance.neighbours, 8)) / 8 == Fraction(8231, 10080)


def test_any_executor_gives_the_same_result():
    from distributed import Client, LocalCluster

    alone = search(3, 7, seed=5, steps=6000)
    with ThreadPoolExecutor(3) as threads:
        assert search(3, 7, seed=5, steps=6000, executor=threads, workers=3) == alone
    local = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**local) as cluster, Client(cluster) as client:
        assert search(3, 7, seed=5, steps=6000, executor=client.get_executor()) == alone


def test_a_start_is_never_lost():
    start = family("ranking-layered", d=4)
    assert search(4, 10, steps=3, start=start).ratio.exact <= ratio(start).ratio.exact


def test_ocs_search_finds_the_worst_cycle():
    assert search(2, 4, "ocs", steps=300).ratio.exact == Fraction(7, 8)


def test_a_time_limit_alone_ends_the_search():
    assert search(3, 3, seconds=0.05).ratio.exact == 1


@given(st.integers(2, 6), st.integers(0, 9), st.booleans(), st.integers(0, 99))
def test_random_instances_are_regular(d, more, shared_tail, seed):
    n = d + more + (d + 1) * shared_tail
    assert numbered(canonical(random_regular(d, n, Random(seed), shared_tail))).is_regular(d)


@pytest.mark.parametrize(("n", "error"), [(7, 1e-12), (13, 0.003)])
def test_the_screen_agrees_with_the_exact_ratio(n, error):
    rows = random_regular(3, n, Random(n))
    assert abs(RankSamples(n, 2**13, 0)(rows) - float(ratio(rows).ratio)) < error


def test_the_ocs_screen_agrees_with_the_exact_ratio():
    rows, f = random_regular(3, 12, Random(0)), [1, 3, 20]
    assert abs(OcsSamples(f, 12, 2**16, 0)(rows) - float(ratio(rows, "ocs", f=f).ratio)) < 0.001


@pytest.mark.parametrize(
    "arguments",
    [{"d": 4, "servers": 3}, {"d": 3, "servers": 40}, {"d": 1, "servers": 4}, {"d": 3, "servers": 8, "steps": 0},
     {"d": 3, "servers": 8, "seconds": float("nan")}, {"d": 3, "servers": 8, "algorithm": "random"},
     {"d": 3, "servers": 8, "start": [[1, 2], [1, 2]]}],
)
def test_impossible_parameters(arguments):
    with pytest.raises(InputError):
        search(**arguments)
