"""The guarantee of High-Degree and of Random."""

from flint import fmpq

from exactbounds.certified.balls import Real, power


def high_degree(d: int, k: int) -> Real:
    """1 − (1 − 1/d)^k: High-Degree and Random (Naor and Wajc)."""
    return 1 - power(fmpq(d - 1, d), k)
