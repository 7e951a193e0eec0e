"""The offline optimum."""

from collections.abc import Sequence
from fractions import Fraction

from exactbounds.matching.instance import Instance
from exactbounds.matching.structure import requests_of


def optimum(instance: Instance) -> int | Fraction:
    """The size of a maximum matching, or with weights the largest total weight of matched servers."""
    if instance.weights is None:
        return len(_heaviest_matchable(instance, [1] * len(instance.servers)))
    total = sum(instance.weights[server] for server in _heaviest_matchable(instance, instance.weights))
    return int(total) if total.denominator == 1 else total


def _heaviest_matchable(instance: Instance, weights: Sequence[Fraction | int]) -> list[int]:
    """Matchable sets of servers form a matroid, so it is optimal to add them from the heaviest down.

    NetworkX will not do: its weighted matching takes cubic time, and its unweighted one recurses along a path.
    """
    seen_by = requests_of(instance.neighbours)
    server_of: dict[int, int] = {}
    request_of: dict[int, int] = {}
    hopeless: set[int] = set()  # requests that a failed search reached can never lead to a free one
    for start in sorted(seen_by, key=weights.__getitem__, reverse=True):
        came_from: dict[int, int] = {}
        queue, free = [start], None
        for server in queue:
            fresh = [r for r in seen_by[server] if r not in came_from and r not in hopeless]
            came_from.update(dict.fromkeys(fresh, server))
            if (free := next((r for r in fresh if r not in server_of), None)) is not None:
                break
            queue += [server_of[r] for r in fresh]
        else:
            hopeless.update(came_from)
        while free is not None:
            server = server_of[free] = came_from[free]
            request_of[server], free = free, request_of.get(server)
    return list(request_of)
