"""η: the upper bound of Theorem D.1 for every randomised algorithm."""

from math import comb

from flint import arb, fmpq

from exactbounds.certified.balls import Real, power

_EXACT_UP_TO = 1400


def eta(d: int) -> Real:
    """η(d). With c = ⌈d/2⌉ and p = c/d, its sum telescopes to (c + 1)/d · C(d, c + 1) p^(c+1) (1 − p)^(d−c).

    >>> eta(2), eta(3)
    (7/8, 73/81)
    """
    c = (d + 1) // 2
    p = fmpq(c, d)
    binomial: Real
    if d <= _EXACT_UP_TO:
        binomial = fmpq(comb(d, c + 1))
    else:
        binomial = (arb(d + 1).lgamma() - arb(c + 2).lgamma() - arb(d - c).lgamma()).exp()
    return 1 - fmpq(c + 1, d) * binomial * power(p, c + 1) * power(1 - p, d - c)


def eta_by_sum(d: int) -> fmpq:
    """η(d) term by term, as Theorem D.1 writes it."""
    half, matched = (d + 1) // 2, fmpq(d // 2, d)
    terms = (fmpq(i - half, d) * comb(d, i) * matched ** (d - i) * (1 - matched) ** i for i in range(half + 1, d + 1))
    return 1 - sum(terms, fmpq(0))
