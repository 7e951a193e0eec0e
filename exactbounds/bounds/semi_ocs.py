"""The guarantee of the two-way semi-OCS."""

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import SHORT_BITS, Real, power


def semi_ocs(k: int) -> Real:
    """1 − 2^(1 − 2^k): the two-way semi-OCS (Gao et al.) on servers of degree k.

    >>> semi_ocs(2)
    7/8
    """
    if k > max(SHORT_BITS, ctx.prec).bit_length():
        return 1 - arb(0).union(arb(2) ** -ctx.prec)
    return 1 - power(fmpq(1, 2), 2**k - 1)
