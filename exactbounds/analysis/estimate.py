"""Estimates from seeded runs, for instances too large to solve. Nothing here is certified."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from numbers import Real as RealNumber
from typing import Any

from exactbounds.analysis.confidence import Moments, rigorous_margin, student_margin
from exactbounds.analysis.setting import Setting
from exactbounds.errors import InputError, shown, whole_number
from exactbounds.matching.instance import as_instance

MAX_SAMPLES = 10**12


@dataclass(frozen=True)
class Estimate:
    """Sample means, and two intervals for the ratio at the level `confidence`.

    `interval` is Student's, which is approximate. `rigorous_interval` assumes nothing of the distribution.
    """

    algorithm: str
    optimum: int | Fraction
    ratio: float
    interval: tuple[float, float]
    servers: dict[Hashable, float]
    samples: int
    seed: int
    rigorous_interval: tuple[float, float] = (0.0, 1.0)
    confidence: float = 0.95

    def __repr__(self) -> str:
        return f"<Estimate for {self.algorithm}: ratio about {self.ratio:.5f}, from {self.samples:,} samples>"


def estimate(
    graph: Any,
    algorithm: str = "ranking",
    *,
    samples: int,
    seed: int = 0,
    confidence: float = 0.95,
    d: int | None = None,
    f: Iterable[Any] | None = None,
    epsilon: Any = None,
    weights: Any = None,
    arrivals: Iterable[Hashable] | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Estimate:
    """Estimate an algorithm's ratio from seeded runs. The result is not a certified bound.

    Parameters:
        graph, algorithm, d, f, epsilon, weights, arrivals, progress: As for `ratio`.
        samples: The number of runs, at least 2.
        seed: The same seed gives the same result.
        confidence: The level of both intervals, between 0 and 1.

    Returns:
        The mean ratio, two confidence intervals for it, and how often each server was matched.

    Raises:
        InputError: The graph or a parameter is not valid.

    >>> low, high = estimate([[1, 2], [1, 3], [2, 4], [3, 4]], samples=2000).interval
    >>> low < 5 / 6 < high
    True
    """
    import numpy as np

    from exactbounds.analysis.batches import batches

    instance = as_instance(graph, arrivals, weights)
    setting = Setting(instance, algorithm, d, f, epsilon)
    samples, seed = whole_number("samples", samples, 2, MAX_SAMPLES), whole_number("seed", seed, 0)
    if not isinstance(confidence, RealNumber) or not 0 < float(confidence) < 1:
        raise InputError(f"confidence must lie between 0 and 1, as 0.99 does, not {shown(confidence)}")
    best, confidence = setting.optimum(), float(confidence)
    worth = np.array([float(min(Fraction(1), weight / best)) for weight in instance.weights or ()])
    matches, moments = np.zeros(len(instance.servers), np.int64), Moments()
    for matched in batches(setting, samples, seed, progress):
        matches += np.count_nonzero(matched, axis=1)
        moments.add(np.einsum("s,sr->r", worth, matched) if setting.weighted else matched.sum(axis=0) / int(best))

    def around_mean(margin: Callable[[], float]) -> tuple[float, float]:
        width = 0 if algorithm == "high-degree" else margin()
        return max(0.0, moments.mean - width), min(1.0, moments.mean + width)

    # A maximal matching has at least half the optimum's size. Random and Marking need not find one.
    span = 1.0 if setting.weighted or algorithm in ("random", "marking") else 0.5
    return Estimate(
        algorithm=algorithm,
        optimum=best,
        ratio=moments.mean,
        interval=around_mean(lambda: student_margin(moments, confidence)),
        servers=dict(zip(instance.servers, (matches / moments.count).tolist(), strict=True)),
        samples=samples,
        seed=seed,
        rigorous_interval=around_mean(lambda: rigorous_margin(moments, confidence, span)),
        confidence=confidence,
    )
