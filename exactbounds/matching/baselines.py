"""Random and High-Degree, exactly, in near-linear time; and Ranking by literal enumeration."""

from collections import Counter
from functools import cache
from math import factorial, prod

from flint import fmpq

from exactbounds.matching.algorithms import high_degree
from exactbounds.matching.structure import Neighbours


def random_probabilities(neighbours: Neighbours, servers: int) -> list[fmpq]:
    """A server stays unmatched exactly when none of its requests proposes to it.

    >>> random_probabilities([[0, 1], [1, 2]], 3)
    [1/2, 3/4, 1/2]
    """
    degrees: list[list[int]] = [[] for _ in range(servers)]
    for row in neighbours:
        for server in row:
            degrees[server].append(len(row))

    @cache
    def matched(seen: tuple[int, ...]) -> fmpq:
        return 1 - prod((fmpq(d - 1, d) ** n for d, n in Counter(seen).items()), start=fmpq(1))

    return list(map(matched, map(tuple, degrees)))


def high_degree_probabilities(neighbours: Neighbours, servers: int) -> list[fmpq]:
    probabilities = [fmpq(0)] * servers
    for server in high_degree(neighbours).values():
        probabilities[server] = fmpq(1)
    return probabilities


def ranking_by_enumeration(neighbours: Neighbours, servers: int) -> list[fmpq]:
    """Run Algorithm 1 on every one of the n! rank orders."""
    import numpy as np

    # A column holds one order's ranks. A matched server's rank is raised to `servers`, past all the others.
    ranks = np.zeros((0, 1), np.uint8)
    for placed in range(servers):  # the next server takes each rank in turn, and those at or above it move up
        with_next = [np.vstack([ranks + (ranks >= r), np.full(ranks.shape[1], r, np.uint8)]) for r in range(placed + 1)]
        ranks = np.hstack(with_next)
    for row in filter(None, map(list, neighbours)):
        seen = ranks[row]
        ranks[row] = np.where(seen == seen.min(axis=0), servers, seen)
    return [fmpq(int(count), factorial(servers)) for count in (ranks == servers).sum(axis=1)]
