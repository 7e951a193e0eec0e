"""Guarantees for Cohen and Wajc's Marking on unweighted d-regular graphs: theirs, and that of docs/guarantees.md."""

from flint import arb, fmpq

from exactbounds.certified.balls import Real


def marking(d: int) -> arb:
    """1 − 2√(H_d/d), which Cohen and Wajc proved. It is negative for small d."""
    return 1 - 2 * (arb(_harmonic(d)) / d).sqrt()


def marking_sharp(d: int) -> Real:
    """1 − ½√((H_d − 1)/d), at ε = 0.

    >>> marking_sharp(2)
    3/4
    """
    return 1 - _root((_harmonic(d) - 1) / d) / 2


def marking_guarantee(d: int, epsilon: fmpq) -> Real:
    """(1 − ε)·(1 − ½√((w̄ − 1)/d)), where w̄ is the mean weight of the levels below d."""
    weights = (d / (d - (1 - epsilon) * level) for level in range(d))
    mean: Real = sum(weights, fmpq(0) if d <= 100 else arb(0)) / d
    return (1 - epsilon) * (1 - _root((mean - 1) / d) / 2)


def _harmonic(d: int) -> Real:
    return fmpq.harmonic(d) if d <= 100 else arb(d + 1).digamma() + arb.const_euler()


def _root(x: Real) -> Real:
    if isinstance(x, fmpq) and x.p.is_square() and x.q.is_square():
        return fmpq(x.p.isqrt(), x.q.isqrt())
    return arb(x).sqrt()
