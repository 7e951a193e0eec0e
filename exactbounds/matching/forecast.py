"""How many states an exact evaluation will meet, judged from random runs, so that a hopeless one stops early.

A forecast only ever refuses, and no value depends on it. It errs low, so that what fits is not refused.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from math import sqrt
from random import Random

from exactbounds.matching.structure import Neighbours, requests_of, split_state

FROM_STATES = 20_000  # an evaluation that has grown this large is worth a forecast
_RUNS = 12_000


def at_least_distinct(repeats: Iterable[int]) -> int:
    """A lower estimate of how many values exist, from how often each value was drawn.

    This is Chao's bound (Scand. J. Statist. 11, 1984), with the count of pairs raised by four standard deviations.
    """
    drawn = Counter(repeats)
    return int(drawn.total() + drawn[1] ** 2 / (2 * (sqrt(drawn[2]) + 2) ** 2))


def ranking_layers(
    server_masks: list[int], request_masks: list[int], twins: list[tuple[int, int]]
) -> Iterator[tuple[int, int]]:
    """(number of waiting servers, at least so many connected states), for a few depths of the recursion."""
    n, rng = len(server_masks), Random(0)
    members_of = [next(members for members, _ in twins if members >> s & 1) for s in range(n)]
    for depth in (min(n // 3, 7), min(n // 2 - 1, 14)):
        layers: dict[int, Counter[Hashable]] = {}
        for _ in range(_RUNS):
            servers, free = (1 << n) - 1, (1 << len(request_masks)) - 1
            for server in rng.sample(range(n), depth):
                waiting, wanted = servers & members_of[server], free & server_masks[server]
                servers, free = servers ^ (waiting & -waiting), free ^ (wanted & -wanted)
            parts = split_state(servers, free, server_masks, request_masks)
            if largest := max(parts, key=lambda part: part[0].bit_count(), default=None):
                layers.setdefault(largest[0].bit_count(), Counter())[largest] += 1
        for size, states in layers.items():
            yield size, at_least_distinct(states.values())


def ocs_layers(neighbours: Neighbours, sizes: dict[int, int], most_seen_only: bool) -> Iterator[int]:
    """For each request, at least so many states follow it. `sizes` gives each class of twins by its first member."""
    import numpy as np

    rng, seen_by = np.random.default_rng(0), requests_of(neighbours)
    left: dict[int, np.ndarray] = {}
    seen: Counter[int] = Counter()
    keys = {server: rng.integers(2**62) for server in sizes}
    fingerprints = np.zeros(2 * _RUNS, np.int64)  # the sum of key × matched members, over the open classes
    for request, row in enumerate(neighbours):
        present = [server for server in row if server in sizes]
        for server in present:
            left.setdefault(server, np.full(len(fingerprints), sizes[server], np.int32))
        lots = np.array([
            (left[s] > 0) * (1 + rng.random(len(fingerprints)) + most_seen_only * seen[s]) for s in present
        ])
        winners = lots.argmax(axis=0)
        for index, server in enumerate(present):
            chosen = (winners == index) & (left[server] > 0)
            left[server] -= chosen
            fingerprints += chosen * keys[server]
            if seen_by[server][-1] == request:
                fingerprints -= (sizes[server] - left.pop(server)).astype(np.int64) * keys[server]
        seen.update(present)
        yield at_least_distinct(np.unique(fingerprints, return_counts=True)[1].tolist())
