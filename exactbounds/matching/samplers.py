"""Many runs at once. Each sampler returns which servers were matched: a row per server and a column per run.

`algorithms.py` has the plain runs that these are tested against.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate, chain, pairwise

import numpy as np

from exactbounds.matching.marking import Marking
from exactbounds.matching.tailored import Rule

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


def tailored_tables(rule: Rule) -> Callable[[tuple[int, ...]], np.ndarray]:
    """For a request's levels, the running sums of its neighbours' weights: a column for each set of free ones."""

    @cache
    def weights(levels: tuple[int, ...], free: tuple[int, ...]) -> dict[int, int]:
        return rule.weights(Counter(levels), Counter(free))

    @cache
    def table(levels: tuple[int, ...]) -> np.ndarray:
        sums = np.zeros((len(levels), 2 ** len(levels)))
        for bits in range(1, 2 ** len(levels)):
            places = [place for place in range(len(levels)) if bits >> place & 1]
            free = tuple(levels[place] for place in places)
            sums[places, bits] = list(map(weights(levels, free).__getitem__, free))
        return sums.cumsum(axis=0)

    return lambda levels: table(tuple(min(level, rule.d) for level in levels))


def tailored(
    rows: Iterable[np.ndarray], servers: int, runs: int, rng: np.random.Generator,
    tables: Callable[[tuple[int, ...]], np.ndarray],
) -> np.ndarray:
    """The tailored rule whose `tailored_tables` these are."""
    free = np.ones((servers + 1, runs), bool)  # a request with no free neighbour takes the spare last row
    seen, run = np.zeros(servers, np.intp), np.arange(runs)
    for listed in rows:
        row = listed[seen[listed].argsort(kind="stable")]  # so that few tables are needed
        totals = tables(tuple(seen[row].tolist()))[:, np.packbits(free[row], axis=0, bitorder="little")[0]]
        seen[row] += 1
        choice = (totals <= rng.random(runs) * totals[-1]).sum(axis=0)
        free[np.append(row, servers)[choice], run] = False
    return ~free[:-1]


def marking(
    rows: Iterable[np.ndarray], servers: int, runs: int, rng: np.random.Generator, rule: Marking
) -> np.ndarray:
    """Marking, with a float for ε."""
    matched, unmarked = np.zeros((servers, runs), bool), np.ones((servers, runs), bool)
    seen = np.zeros(servers, np.intp)
    for row in rows:
        weights = rule.weight(seen[row, None]) * unmarked[row]
        seen[row] += 1
        chances = rule.take(weights, np.maximum(rule.d, weights.sum(axis=0)))
        # The top-up's quotient, cleared of its denominator, which can be 0.
        topped_up = rng.random(chances.shape) * (1 - chances) < rule.take(weights, rule.d) - chances
        _accumulate(chances)
        taken = np.arange(len(row))[:, None] == (chances <= rng.random(runs)).sum(axis=0)
        matched[row] |= taken
        unmarked[row] &= ~(taken | topped_up)
    return matched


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
