"""Estimates from seeded runs, for instances too large to solve. Nothing here is certified."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from statistics import fmean, stdev
from typing import Any

from exactbounds.analysis.ratio import Setting
from exactbounds.certified.balls import ball, settle
from exactbounds.errors import whole_number
from exactbounds.matching import algorithms
from exactbounds.matching.instance import as_instance

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Estimate:
    """Sample means. `interval` is an approximate 95% confidence interval for the ratio."""

    algorithm: str
    optimum: int | Fraction
    ratio: float
    interval: tuple[float, float]
    servers: dict[Hashable, float]
    samples: int
    seed: int

    def __repr__(self) -> str:
        return f"<Estimate for {self.algorithm}: ratio about {self.ratio:.5f}, from {self.samples:,} samples>"


def estimate(
    graph: Any,
    algorithm: str = "ranking",
    *,
    samples: int,
    seed: int = 0,
    d: int | None = None,
    f: Iterable[Any] | None = None,
    weights: Any = None,
    arrivals: Iterable[Hashable] | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Estimate:
    """Estimate the ratio from `samples` runs. The other arguments are those of `ratio`.

    >>> low, high = estimate([[1, 2], [1, 3], [2, 4], [3, 4]], samples=2000).interval
    >>> low < 5 / 6 < high
    True
    """
    instance = as_instance(graph, arrivals, weights)
    setting = Setting(instance, algorithm, d, f)
    samples, best = whole_number("samples", samples, 2, 10**7), setting.optimum()
    run = _runner(setting, Random(whole_number("seed", seed, 0)))
    worth = [float(min(Fraction(1), weight / best)) for weight in instance.weights or ()]
    matched: Counter[int] = Counter()
    ratios = []
    for sample in range(samples):
        servers = run().values()
        matched.update(servers)
        ratios.append(math.fsum(worth[s] for s in servers) if worth else len(servers) / int(best))
        progress((sample + 1) / samples)
    mean, spread = fmean(ratios), stdev(ratios)
    # If all runs agree, another outcome still has probability up to 3/samples, unless nothing is random.
    unseen = 0 if algorithm == "high-degree" else 3 / samples
    margin = _student_quantile(samples - 1) * spread / math.sqrt(samples) if spread else unseen
    frequencies = {label: matched[s] / samples for s, label in enumerate(instance.servers)}
    interval = max(0.0, mean - margin), min(1.0, mean + margin)
    return Estimate(algorithm, best, mean, interval, frequencies, samples, seed)


def _runner(setting: Setting, rng: Random) -> Callable[[], algorithms.Matching]:
    neighbours = setting.instance.neighbours
    match setting.algorithm:
        case "ranking":
            return lambda: algorithms.ranking(neighbours, len(setting.instance.servers), rng)
        case "ocs":
            table = settle(setting.ocs_weights)
            f = None if table is None else [ball(x).mid() for x in table]
            return lambda: algorithms.ocs(neighbours, f, rng)
        case "random":
            return lambda: algorithms.random(neighbours, rng)
    matching = algorithms.high_degree(neighbours)
    return lambda: matching


def _student_quantile(freedom: int) -> float:
    from mpmath import betainc, findroot

    freedom = min(freedom, 1000)  # beyond this the quantile falls by under 0.2%

    def excess(t: float) -> float:
        return betainc(freedom / 2, 0.5, 0, freedom / (freedom + t * t), regularized=True) - (1 - CONFIDENCE)

    return float(findroot(excess, (1.9, 13), solver="bisect", tol=1e-12, verify=False))
