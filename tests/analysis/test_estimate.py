from collections import Counter
from random import Random

import numpy as np
import pytest
from scipy.stats import chisquare

from exactbounds import InputError, estimate, family, ratio
from exactbounds.analysis.annealing import random_regular
from exactbounds.analysis.confidence import Moments, rigorous_margin
from exactbounds.errors import TooLarge
from exactbounds.matching import algorithms, samplers
from exactbounds.matching.forecast import at_least_distinct

UNEVEN = [[0, 1, 2], [], [1, 3], [0, 3, 4], [2], [1, 4, 5], [0, 5], [3]]


def test_the_ranking_sampler_is_the_plain_run_on_the_same_ranks():
    rows = random_regular(4, 30, Random(1))
    matched = samplers.ranking(samplers.Rows(rows), 30, 50, np.random.default_rng(5))
    for ranks, column in zip(samplers.rank_orders(30, 50, np.random.default_rng(5)), matched.T, strict=True):
        assert set(np.flatnonzero(column)) == set(algorithms.match_by_rank(rows, ranks).values())


class CoarseKeys:
    """Keys of one random bit, so that most rows hold a tie."""

    def __init__(self):
        self.rng = np.random.default_rng(1)
        self.bit_generator, self.permutation = self, self.rng.permutation

    def random_raw(self, shape):
        return self.rng.integers(4, size=shape, dtype=np.uint64) << np.uint64(62)


@pytest.mark.parametrize("rng", [np.random.default_rng(1), CoarseKeys()])
def test_rank_orders_are_uniform_even_when_keys_tie(rng):
    counts = Counter(map(tuple, samplers.rank_orders(4, 12_000, rng).tolist()))
    assert len(counts) == 24 and chisquare(list(counts.values())).pvalue > 1e-3


@pytest.mark.parametrize(
    ("graph", "algorithm", "options"),
    [
        *((UNEVEN, algorithm, {}) for algorithm in ("ranking", "ocs", "random", "high-degree")),
        (UNEVEN, "ranking", {"weights": {0: 5, 3: "1/3"}}),
        (UNEVEN, "ocs", {"f": [1, "1e400", "3e400"]}),
        ([[0, 1], [1, 2], [0, 3], [2, 3], [1, 4]], "ocs", {}),
        ([range(300)] * 2 + [[0, 299]], "ocs", {}),
    ],
)
def test_estimates_agree_with_the_exact_values(graph, algorithm, options):
    exact = ratio(graph, algorithm, **options)
    sampled = estimate(graph, algorithm, samples=40_000, confidence=0.999, **options)
    assert sampled.rigorous_interval[0] <= float(exact.ratio) <= sampled.rigorous_interval[1]
    assert sampled.rigorous_interval[1] - sampled.rigorous_interval[0] < 0.012
    assert sampled.servers == pytest.approx({s: float(p) for s, p in exact.servers.items()}, abs=0.011)


@pytest.mark.parametrize("samples", [3, 3000])
@pytest.mark.parametrize("algorithm", ["ranking", "ocs", "random"])
def test_a_seed_repeats(algorithm, samples):
    first, again, other = (estimate(family("grid", d=3), algorithm, samples=samples, seed=s) for s in (1, 1, 2))
    assert first == again and first.servers != other.servers


def test_the_rigorous_interval_covers_a_rare_outcome():
    """Student's interval fails here: most sets of 30 samples never see the outcome."""
    rng, misses = np.random.default_rng(0), 0
    for _ in range(500):
        moments = Moments()
        for batch in np.split(samples := (rng.random(30) < 0.03) * 1.0, [7]):
            moments.add(batch)
        assert moments.variance == pytest.approx(samples.var(ddof=1))
        misses += abs(moments.mean - 0.03) > rigorous_margin(moments, 0.95, 1)
    assert misses <= 25


@pytest.mark.parametrize("confidence", [0, 1, 95, float("nan"), "high"])
def test_a_confidence_is_a_probability(confidence):
    with pytest.raises(InputError, match="between 0 and 1"):
        estimate(UNEVEN, samples=10, confidence=confidence)


@pytest.mark.parametrize("values", [10, 5000, 10**6])
def test_a_forecast_errs_low_but_not_by_much(values):
    rng = Random(values)
    assert values / 2 <= at_least_distinct(Counter(rng.randrange(values) for _ in range(12_000)).values()) <= values


@pytest.mark.parametrize("algorithm", ["ranking", "ocs"])
def test_a_hopeless_evaluation_is_refused_in_its_first_part(algorithm):
    shares = []
    with pytest.raises(TooLarge):
        ratio(random_regular(4, 90, Random(1)), algorithm, progress=shares.append)
    assert max(shares) < 0.12


@pytest.mark.parametrize(("algorithm", "options"), [("ocs-tailored", {}), ("marking", {"epsilon": "1/3"})])
def test_a_few_plain_runs_agree_with_many_batched_ones(algorithm, options):
    graph = [[i, (i + 1) % 3000, (i + 7) % 3000] for i in range(3000)]
    few, many = (estimate(graph, algorithm, samples=samples, **options).ratio for samples in (2, 50))
    assert abs(few - many) < 0.02
