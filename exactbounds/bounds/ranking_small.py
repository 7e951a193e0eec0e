"""Ranking's exact ratio on the instance of Section 3.2, in polynomial time. See proofs/recursions.md.

As in `ranking_general.py`, polynomials in y follow the position a of the lowest free server.
"""

from collections.abc import Sequence
from math import factorial

from flint import fmpq, fmpz_mpoly, fmpz_mpoly_ctx

from exactbounds.progress import tracked


def ranking_small(d: int) -> fmpq:
    """The ratio on the instance of Section 3.2.

    >>> ranking_small(2)
    119/144
    """
    return small_ratio(free_after_component(d))


def small_ratio(free: Sequence[fmpq]) -> fmpq:
    """The Section 3.2 ratio, from each level-4 server's probability of being free after its component."""
    d = len(free)
    return (d * (d + 1) + sum((d * q - q**d for q in free), fmpq(0))) / (2 * d * d)


def free_after_component(d: int) -> list[fmpq]:
    """q_1 … q_d: the probability that request j of a component takes a level-2 server.

    Each request misses one level-2 server. "The lowest is not the missed one" is 1 − "it is", and z
    counts the conditions "it is"; c of them hold together with probability (d − c)!/d!.
    """
    ring = fmpz_mpoly_ctx.get(("y", "z"))
    y, z = ring.gens()
    zero = ring.constant(0)

    def times_rank(weights: fmpz_mpoly, a: int) -> fmpz_mpoly:
        return y * (a * weights + y * weights.derivative(0))

    # By position: no condition on it yet; a condition from the subtracted term; or truly missed
    # once, by a request that is served from the next position when this one has gone.
    clear, subtracted, missed = ([zero] * (d + 3) for _ in range(3))
    clear[2] = ring.constant(1)  # the first request took position 1
    # Dividing by `scale` turns these integers into the weights of y^A and z^c.
    scale = factorial(2 * d)
    y_weight = [scale // factorial(d + power) for power in range(d + 1)]
    z_weight = [factorial(d - c) for c in range(d + 1)]
    free = []
    for j in tracked(range(1, d + 1), d):
        arrivals = [zero] * (d + 3)
        taken = newly_missed = zero
        for a in range(2, min(d, j + 1) + 1):
            condition = z * clear[a]
            before = (clear[a], subtracted[a] - condition, missed[a])
            clear[a], subtracted[a], missed[a] = stays = [times_rank(weights, a) for weights in before]
            leaves = [weights - stay for weights, stay in zip(before, stays, strict=True)]
            missed[a] += condition
            owed_stays = times_rank(leaves[2], a + 1)
            arrivals[a + 1] += leaves[0] + leaves[1] + owed_stays
            arrivals[a + 2] += leaves[2] - owed_stays
            newly_missed += condition - times_rank(condition, a + 1)
            taken += leaves[0] + leaves[1] + leaves[2]
        clear = [weights + more for weights, more in zip(clear, arrivals, strict=True)]
        terms = (taken + newly_missed).terms()
        free.append(fmpq(sum(w * y_weight[power] * z_weight[c] for (power, c), w in terms), scale))
    return free
