"""One run of simulated annealing over d-regular instances. Floats guide it; they decide nothing."""

import math
import time
from collections.abc import Callable, Sequence
from random import Random
from typing import TypeAlias

Rows: TypeAlias = tuple[tuple[int, ...], ...]
Score: TypeAlias = Callable[[Rows], float]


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
