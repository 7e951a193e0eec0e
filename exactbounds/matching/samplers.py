"""Many runs at once. Each sampler returns which servers were matched: a row per server and a column per run.

`algorithms.py` has the plain runs that these are tested against.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, pairwise

import numpy as np

_LONG_ROW = 256  # from this many runs, adding row by row beats `cumsum`
_WIDEST_LOG_RANGE = 600  # weights further apart than this would underflow a float


class Rows:
    """The servers of each request that has any, as slices of one array."""

    def __init__(self, neighbours: Sequence[Sequence[int]]) -> None:
        self.flat = np.fromiter(chain.from_iterable(neighbours), np.intp)
        self.bounds = [0, *accumulate(filter(None, map(len, neighbours)))]

    def __iter__(self) -> Iterator[np.ndarray]:
        return (self.flat[start:end] for start, end in pairwise(self.bounds))


def rank_orders(servers: int, runs: int, rng: np.random.Generator) -> np.ndarray:
    """A uniformly random permutation in each row. Sorting random keys is faster than shuffling.

    Each key carries its index in its low bits. A row in which two keys tie in the other bits is shuffled instead,
    so that no index is favoured.
    """
    index_bits = (servers - 1).bit_length()
    mask = np.uint64(2**index_bits - 1)
    orders = np.empty((runs, servers), np.uint16 if servers < 2**16 else np.uint32)
    block = max(1, 2**15 // servers)  # rows at a time, so that the keys stay in the cache
    indices = np.arange(servers, dtype=np.uint64)
    for start in range(0, runs, block):
        part = orders[start : start + block]
        keys = rng.bit_generator.random_raw(part.shape)
        keys &= ~mask
        keys |= indices
        keys.sort()
        np.bitwise_and(keys, mask, out=part, casting="unsafe")
        for tied in np.flatnonzero(((keys[:, 1:] ^ keys[:, :-1]) <= mask).any(axis=1)):
            part[tied] = rng.permutation(servers)
    return orders


def ranking(rows: Iterable[np.ndarray], servers: int, runs: int, rng: np.random.Generator) -> np.ndarray:
    """Algorithm 1. A matched server's rank is raised to `servers`, past all the others."""
    ranks = rank_orders(servers, runs, rng).T.copy()
    taken = ranks.dtype.type(servers)
    for row in rows:
        seen = ranks.take(row, axis=0)
        first = seen == np.minimum.reduce(seen)
        np.maximum(seen, first * taken, out=seen)
        ranks[row] = seen
    return ranks == taken


def ocs(
    rows: Iterable[np.ndarray], servers: int, runs: int, rng: np.random.Generator, log_f: np.ndarray
) -> np.ndarray:
    """Algorithm 2, with the weight exp(log_f[l]) for a server that l requests have seen."""
    free = np.ones((servers + 1, runs), bool)  # a request with no free neighbour takes the spare last row
    flat, run = free.reshape(-1), np.arange(runs)
    seen = np.zeros(servers, np.intp)
    spread = np.ptp(log_f) > _WIDEST_LOG_RANGE
    for row in rows:
        logs = log_f[seen[row], None]
        seen[row] += 1
        available = free.take(row, axis=0)
        if spread and np.ptp(logs) > _WIDEST_LOG_RANGE:
            heaviest = np.where(available, logs, logs.min()).max(axis=0)
            totals = available * np.exp(np.minimum(logs - heaviest, 0))
        else:
            totals = available * np.exp(logs - logs.max())
        _accumulate(totals)
        passed = totals <= rng.random(runs) * totals[-1]
        choice = np.add.reduce(passed.view(np.uint8), dtype=np.uint8 if len(row) < 256 else np.intp)
        flat[(np.append(row, servers) * runs).take(choice) + run] = False
    return ~free[:-1]


def _accumulate(table: np.ndarray) -> None:
    if table.shape[1] < _LONG_ROW and len(table) > 4:
        np.cumsum(table, axis=0, out=table)
        return
    above = table[0]
    for row in table[1:]:
        row += above
        above = row


def random(rows: Iterable[np.ndarray], servers: int, runs: int, rng: np.random.Generator) -> np.ndarray:
    """Each request proposes to a uniformly random neighbour, matched or not."""
    matched = np.zeros((servers, runs), bool)
    run = np.arange(runs)
    for row in rows:
        matched[row.take(rng.integers(len(row), size=runs)), run] = True
    return matched
