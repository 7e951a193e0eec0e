"""Guarantees from the earlier work that the paper compares itself with."""

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import SHORT_BITS, Real, power


def high_degree(d: int, k: int) -> Real:
    """1 − (1 − 1/d)^k: High-Degree and Random (Naor and Wajc)."""
    return 1 - power(fmpq(d - 1, d), k)


def marking(d: int) -> arb:
    """1 − 2√(H_d/d): Marking (Cohen and Wajc). It is negative for small d."""
    harmonic = arb(fmpq.harmonic(d)) if d <= 100 else arb(d + 1).digamma() + arb.const_euler()
    return 1 - 2 * (harmonic / d).sqrt()


def semi_ocs(k: int) -> Real:
    """1 − 2^(1 − 2^k): the two-way semi-OCS (Gao et al.) on servers of degree k.

    >>> semi_ocs(2)
    7/8
    """
    if k > max(SHORT_BITS, ctx.prec).bit_length():
        return 1 - arb(0).union(arb(2) ** -ctx.prec)
    return 1 - power(fmpq(1, 2), 2**k - 1)


def gao_candidate(d: int, l: int) -> Real:
    """exp(y + y²/2 + 0.179·y³) at y = l/d: the candidate function of Gao et al."""
    y = fmpq(l, d)
    return arb(y + y**2 / 2 + fmpq(179, 1000) * y**3).exp() if l else fmpq(1)
