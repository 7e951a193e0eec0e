"""Ranking's exact ratio on the instance of Sections 3.1 and E.1, in polynomial time. See proofs/recursions.md.

It follows the position a of the lowest free server among n sorted ranks θ. A polynomial in y holds
signed weights: its term y^A has A factors θ so far, and stands for its coefficient divided by
(n + 1)(n + 2)…(n + A). One more factor θ_a multiplies that coefficient by a + A.
"""

from math import perm

from flint import fmpq, fmpz_poly

from exactbounds.progress import tracked


def ranking_general(d: int, k: int) -> fmpq:
    """The ratio on the instance of Sections 3.1 (k = d) and E.1.

    >>> ranking_general(3, 3)
    259/300
    """
    n = d - 1
    waiting = [fmpz_poly([1])] + [fmpz_poly()] * (n - 1)
    for _ in tracked(range(k), k):
        arriving = fmpz_poly()
        for a, weights in enumerate(waiting, 1):
            stays = (a * weights + weights.derivative().left_shift(1)).left_shift(1)
            waiting[a - 1], arriving = stays + arriving, weights - stays
    unmatched = sum(((d - a) * weights for a, weights in enumerate(waiting, 1)), fmpz_poly())
    expected = sum((fmpq(w, perm(n + power, power)) for power, w in enumerate(unmatched.coeffs())), fmpq(0))
    return 1 - expected / (k + d - 1)
