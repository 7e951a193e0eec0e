"""γ: the paper's closed-form upper bound for Ranking."""

from flint import arb, fmpq

from exactbounds.certified.balls import Real, power


def gamma(d: int, k: int) -> Real:
    """1 − (d − 1)/(k + d − 1) · (1 − 1/d)^k, of Theorems 3.1 (k = d) and E.1.

    >>> gamma(2, 2)
    11/12
    """
    return 1 - fmpq(d - 1, k + d - 1) * power(fmpq(d - 1, d), k)


def gamma_limit() -> arb:
    """1 − 1/(2e), the limit of γ(d) in Corollary 3.2."""
    return 1 - 1 / (2 * arb.const_e())
