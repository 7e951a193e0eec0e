"""Confidence intervals for a mean, from the count, mean and variance of the samples."""

import math
from dataclasses import dataclass
from typing import Any


@dataclass
class Moments:
    """Updated batch by batch, so that no sample is kept."""

    count: int = 0
    mean: float = 0.0
    squares: float = 0.0  # the sum of squared distances from the mean

    def add(self, batch: Any) -> None:
        """Add an array of samples."""
        constant = batch.min() == batch.max()  # rounding must not invent a spread
        mean = float(batch[0] if constant else batch.mean())
        shift, share = mean - self.mean, len(batch) / (self.count + len(batch))
        self.squares += float(((batch - mean) ** 2).sum()) + shift * shift * self.count * share
        self.mean += shift * share
        self.count += len(batch)

    @property
    def variance(self) -> float:
        return self.squares / (self.count - 1)


def student_margin(moments: Moments, confidence: float) -> float:
    """Approximate: it takes the mean to be normally distributed."""
    from scipy.special import stdtrit

    if moments.variance == 0:  # all runs agree, but another outcome may have about this probability
        return -math.log(1 - confidence) / moments.count
    return float(stdtrit(moments.count - 1, (1 + confidence) / 2)) * math.sqrt(moments.variance / moments.count)


def rigorous_margin(moments: Moments, confidence: float, span: float) -> float:
    """Valid for any distribution on an interval of length `span`, and any number of samples.

    It is the smaller of Hoeffding's bound and the empirical Bernstein bound (Maurer and Pontil, COLT 2009,
    Theorem 4). Each may fail on each side with a quarter of the probability that is allowed.
    """
    n, risk = moments.count, (1 - confidence) / 4
    hoeffding = span * math.sqrt(math.log(1 / risk) / (2 * n))
    bernstein = math.sqrt(2 * moments.variance * math.log(2 / risk) / n) + 7 * span * math.log(2 / risk) / (3 * (n - 1))
    return min(hoeffding, bernstein)
