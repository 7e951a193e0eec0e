"""The grid of Appendix D with any number of phases, and the best phases for each d. See proofs/phases.md."""

from collections.abc import Iterator, Sequence
from itertools import islice

from flint import arb, fmpq

from exactbounds.certified.balls import SHORT_BITS, Real, less, settle
from exactbounds.errors import InputError, shown, whole_number
from exactbounds.progress import tracked

MAX_DEGREE = 500


def checked_phases(d: int, phases: object) -> tuple[int, ...]:
    """A user's m₁, m₂, …: the requests that each line gets in each phase."""
    if isinstance(phases, str | bytes) or not isinstance(phases, Sequence):
        raise InputError(f"phases must be a list of integers, such as [1, 1, 2], not {shown(phases)}")
    listed = tuple(whole_number("each phase", requests, 1) for requests in phases)
    if sum(listed) != d:
        raise InputError(f"the phases must sum to d = {d}, but their sum is {shown(sum(listed))}")
    return listed


def grid_rows(d: int, phases: Sequence[int]) -> Iterator[range]:
    """The requests of the unshuffled grid. Digit i of a server's number, in base d, is its place along axis i."""
    for axis, requests in enumerate(phases):
        step = d**axis
        for block in range(0, d ** len(phases), step * d):
            for first in range(block, block + step):
                yield from [range(first, first + step * d, step)] * requests


def free_share(d: int, phases: Sequence[int]) -> Real:
    """The share of servers that a greedy algorithm leaves free on the shuffled grid; exact while short.

    >>> free_share(3, [1, 2]), free_share(3, [1, 1, 1])
    (8/81, 168560/1594323)
    """
    lost: Real = fmpq(0)
    done = 0
    for requests in phases:
        if isinstance(lost, fmpq) and d * (lost.height_bits() + d.bit_length()) > SHORT_BITS:
            lost = arb(lost)
        lost = next(islice(_losses(d, done, lost), requests - 1, None))
        done += requests
    return lost


def best_phases(d: int) -> tuple[int, ...]:
    """The phases that leave the most servers free. Each comparison is certified.

    >>> best_phases(5)
    (1, 1, 1, 2)
    """
    return settle(lambda: _best_phases(d), 128 + d)


def _best_phases(d: int) -> tuple[int, ...]:
    # More free servers before a phase mean more after it, so only the best start for each sum matters.
    best: dict[int, tuple[Real, tuple[int, ...]]] = {0: (arb(0), ())}
    for done in tracked(range(d), d):
        before, start = best[done]
        for requests, lost in enumerate(_losses(d, done, before), 1):
            if done + requests not in best or less(best[done + requests][0], lost):
                best[done + requests] = lost, (*start, requests)
    return best[d][1]


def _losses(d: int, done: int, lost: Real) -> Iterator[Real]:
    """The unmatched requests per server after one more phase of 1, 2, …, d − done requests on each line.

    Following the loss, and not the free share 1 − done/d + lost, keeps the digits of a tiny loss.
    """
    if done == 0:
        yield from [lost] * d
        return
    free, taken = fmpq(d - done, d) + lost, fmpq(done, d) - lost
    exactly, odds = taken**d, free / taken
    at_most: Real = fmpq(0)
    for found in range(d - done):  # one more request is lost if the line had at most `found` free servers
        at_most += exactly
        lost = lost + at_most / d
        yield lost
        exactly = exactly * odds * (d - found) / (found + 1)
