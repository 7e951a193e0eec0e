"""One run of simulated annealing over d-regular instances. Floats guide it; they decide nothing."""

import math
import time
from collections.abc import Callable, Sequence
from itertools import permutations
from random import Random
from typing import TypeAlias

import numpy as np

from exactbounds.matching.ocs import ocs_probabilities

Rows: TypeAlias = tuple[tuple[int, ...], ...]
Score: TypeAlias = Callable[[Rows], float]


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


def ocs_score(f: Sequence[float] | None) -> Score:
    return lambda rows: float(sum(ocs_probabilities(rows, len(rows), f))) / len(rows)


def random_regular(d: int, n: int, rng: Random, shared_tail: bool = False) -> Rows:
    """A shuffled d-regular instance. With `shared_tail`, the last d − 1 requests see the same servers."""
    rows = [[(r + i) % n for i in range(d)] for r in range(n)]
    frozen = 0
    if shared_tail:
        # The tail's servers are the last d. Each needs one more request; the others fill up in turn.
        frozen, others = d - 1, n - d
        turns = iter(range(d * others))
        rows = [[others + r] if r < d else [] for r in range(n - frozen)]
        rows = [row + [next(turns) % others for _ in range(d - len(row))] for row in rows]
        rows += [list(range(others, n))] * frozen
    current = tuple(tuple(sorted(row)) for row in rows)
    for _ in range(10 * n * d):
        current = _random_move(current, n - frozen, rng)
    return current


def anneal(
    rows: Rows, movable: int, score: Score, steps: int, heat: float, rng: Random, deadline: float
) -> tuple[Rows, int]:
    """The best instance met while the temperature falls from `heat`, and the steps taken.

    Only the first `movable` requests change.
    """
    best, best_score = rows, score(rows)
    current = best_score
    for step in range(steps):
        if time.time() > deadline:
            return best, step
        candidate = _random_move(rows, movable, rng)
        proposed = score(candidate)
        temperature = heat * 0.03 ** (step / steps)
        if proposed <= current or rng.random() < math.exp((current - proposed) / temperature):
            rows, current = candidate, proposed
            if current < best_score:
                best, best_score = rows, current
    return best, steps


def canonical(rows: Sequence[Sequence[int]]) -> Rows:
    """Relabel the servers by their lists of requests, so that relabelled copies look the same."""
    order = sorted(range(len(rows)), key=lambda s: [r for r, row in enumerate(rows) if s in row])
    return tuple(tuple(sorted(order.index(s) for s in row)) for row in rows)


def _random_move(rows: Rows, movable: int, rng: Random) -> Rows:
    """Swap the servers of two edges, or move a request to another place in the order."""
    i, j = rng.sample(range(movable), 2)
    changed = list(rows)
    only_i = [s for s in rows[i] if s not in rows[j]]
    if only_i and rng.random() < 0.8:
        swap = {rng.choice(only_i), rng.choice([s for s in rows[j] if s not in rows[i]])}
        for r in (i, j):
            changed[r] = tuple(sorted(swap.symmetric_difference(rows[r])))
    elif rng.random() < 0.5:
        changed[i], changed[j] = rows[j], rows[i]
    else:
        changed.insert(j, changed.pop(i))
    return tuple(changed)
