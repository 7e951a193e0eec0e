"""f*, the optimal candidate function of Definition 4.6, and the OCS guarantee that it gives."""

from collections.abc import Iterator
from itertools import islice

from flint import arb, ctx, fmpq

from exactbounds.bounds.semi_ocs import semi_ocs
from exactbounds.certified.balls import SHORT_BITS, Real, ball
from exactbounds.certified.convex import grid_minimum
from exactbounds.certified.number import MAX_DECIMAL_EXPONENT
from exactbounds.errors import InputError, Undecided
from exactbounds.progress import tracked


def f_star_steps(d: int) -> Iterator[tuple[Real, int]]:
    """(f*(l), the m that gave it) for l = 0, 1, 2, …; the first m is a nominal 1.

    f*(l + 1) = f*(l) · min over 1 ≤ m < d of (1 + m·f*(l)/(d − m))^(1/m). The logarithm of that
    factor is convex in m, so a step only looks beside the last m (proofs/coq/Candidates/Convexity.v).
    """
    x: Real = fmpq(1)
    # m = 1 is no worse than m = 2, and so wins, exactly when x·(d − 2) ≤ 2(d − 1).
    while d == 2 or x * (d - 2) <= 2 * (d - 1):
        yield x, 1
        if isinstance(x, fmpq) and 2 * x.height_bits() > SHORT_BITS:
            x = arb(x)
        x = x * (1 + x / (d - 1))
    m = 1
    while True:
        yield x, m
        x, m = _step(ball(x), d, m)


def _step(x: arb, d: int, guess: int) -> tuple[arb, int]:
    if x.rel_accuracy_bits() < 4:  # so wide a ball would make every m a tie
        raise Undecided
    exponent, m = grid_minimum(lambda m: (x * m / (d - m)).log1p() / m, guess, d - 1)
    return x * exponent.exp(), m


def f_star_table(d: int, last: int) -> list[Real]:
    """f*(0), …, f*(last).

    >>> f_star_table(3, 3)
    [1, 3/2, 21/8, 777/128]
    """
    return [x for x, _ in islice(f_star_steps(d), last + 1)]


def f_star(d: int, l: int) -> Real:
    """f*_d(l), in O(l) ball operations and constant memory."""
    x, reached = _climb(d, l, arb(10) ** MAX_DECIMAL_EXPONENT)
    if not reached:
        raise InputError(f"f({l}) at d = {d} is past the limit of 10^(10^17); `value ocs` has no such limit")
    return x


def ocs_guarantee(d: int, k: int) -> Real:
    """1 − 1/f*_d(k) (Corollary 4.3, Theorem E.3); at d = 2, the two-way semi-OCS bound."""
    return semi_ocs(k) if d == 2 else 1 - f_star_inverse(d, k)


def f_star_inverse(d: int, l: int) -> Real:
    """1/f*_d(l), for any l. f* increases, so once this is below the working precision the later steps do not matter."""
    x, reached = _climb(d, l, arb(2) ** ctx.prec)
    return 1 / x if reached else arb(0).union(ball(1 / x))


def _climb(d: int, l: int, ceiling: arb) -> tuple[Real, bool]:
    """(f*(l), True), or (an earlier value, False) as soon as one is above the ceiling."""
    for level, (x, _) in enumerate(tracked(f_star_steps(d), l)):
        if level == l or x > ceiling:
            break
    return x, level == l
