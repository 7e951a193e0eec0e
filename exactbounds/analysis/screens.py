"""Fast estimates of an instance's ratio. All candidates share one sample, so differences have little noise."""

import math
from collections.abc import Sequence
from functools import reduce
from itertools import permutations

import numpy as np

from exactbounds.analysis.annealing import Rows


class RankSamples:
    """Scores Ranking on rank orders that all candidates share; on all n! of them if that is few enough.

    A server's rank is one bit, so a request takes the lowest set bit of (its servers & the free ones).
    """

    def __init__(self, n: int, samples: int, seed: int) -> None:
        if math.factorial(n) <= 4 * samples:
            ranks = np.array(list(permutations(range(n))), np.uint8)
        else:
            base = np.tile(np.arange(n, dtype=np.uint8), (samples // (2 * n), 1))
            base = np.random.default_rng(seed).permuted(base, axis=1)
            # Rotations and reversals give each server every rank equally often, which cuts the noise.
            ranks = np.concatenate([(turn + shift) % n for turn in (base, n - 1 - base) for shift in range(n)])
        word = np.min_scalar_type(2**n - 1)
        self._bits = np.ascontiguousarray(word.type(1) << ranks.T.astype(word))
        self._all_free = np.full(len(ranks), 2**n - 1, word)
        self._masks: dict[tuple[int, ...], np.ndarray] = {}

    def __call__(self, rows: Rows) -> float:
        if len(self._masks) > 4 * len(rows):
            self._masks = {row: self._masks[row] for row in rows if row in self._masks}
        free = self._all_free.copy()
        wanted, taken = np.empty_like(free), np.empty_like(free)
        for row in rows:
            if row not in self._masks:
                self._masks[row] = np.bitwise_or.reduce(self._bits[list(row)])
            np.bitwise_and(free, self._masks[row], out=wanted)
            np.negative(wanted, out=taken)
            taken &= wanted
            free ^= taken
        words = free.view(np.uint64) if free.nbytes % 8 == 0 else free
        return 1 - int(np.bitwise_count(words).sum()) / self._bits.size


class OcsSamples:
    """Scores OCS on d-regular instances. `f` holds its weights at the levels 0 … d − 1.

    Each edge, named by its server and level, draws f/Exp(1). The largest draw among a request's free
    servers then wins with probability proportional to f.
    """

    def __init__(self, f: Sequence[float], n: int, samples: int, seed: int) -> None:
        waits = np.random.default_rng(seed).standard_exponential((n, len(f), samples), np.float32)
        self._draws = np.array(f, np.float32)[:, None] / (waits + np.float32(1e-12))

    def __call__(self, rows: Rows) -> float:
        free, seen = np.ones(self._draws[:, 0].shape, bool), [0] * len(rows)
        for row in rows:
            draws = [self._draws[s, seen[s]] * free[s] for s in row]
            best = reduce(np.maximum, draws)
            for s, draw in zip(row, draws, strict=True):
                free[s] &= draw < best
                seen[s] += 1
        return 1 - int(np.count_nonzero(free)) / free.size
