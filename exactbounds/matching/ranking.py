"""Ranking, exactly, on any graph. proofs/recursions.md proves the recursion.

For fixed ranks, Ranking's matching is the one in which servers arrive by rank and each takes its
earliest free request. A state is a connected set of waiting servers and free requests; its weight
counts the n! rank orders in which it occurs. States are handled from the largest down.
"""

from collections import defaultdict
from math import factorial

from flint import fmpq

from exactbounds.matching.forecast import FROM_STATES, ranking_layers
from exactbounds.matching.structure import Budget, Neighbours, by_parts, requests_of, split_state, twin_classes

_PACKED_FROM, _PACKED_FROM_EDGES = 10, 23  # with fewer servers or edges, NumPy's overhead outweighs its speed
_FORECAST_UP_TO = 400  # with more servers, the budget is spent sooner than a forecast is made


def ranking_probabilities(neighbours: Neighbours, servers: int, budget: Budget | None = None) -> list[fmpq]:
    """Each server's probability of being matched by Ranking.

    >>> ranking_probabilities([[0, 1], [1, 2]], 3)
    [1/2, 2/3, 5/6]
    """
    return by_parts(neighbours, servers, lambda part: _connected(part, budget or Budget()))


def _connected(neighbours: Neighbours, budget: Budget) -> list[fmpq]:
    seen_by = requests_of(neighbours)
    n = len(seen_by)
    budget.require(n * (n + len(neighbours)) // 256)  # the bit masks below
    classes = twin_classes(neighbours)
    server_masks = [sum(1 << r for r in seen_by[s]) for s in range(n)]
    request_masks = [sum(1 << s for s in row) for row in neighbours]
    twins = [(sum(1 << s for s in members), server_masks[members[0]]) for members in classes]
    count = count_matches
    if _PACKED_FROM <= n <= 64 and len(neighbours) <= 64 and sum(map(len, neighbours)) >= _PACKED_FROM_EDGES:
        from exactbounds.matching.ranking_packed import count_matches_packed

        count = count_matches_packed
    probabilities = [fmpq(0)] * n
    for members, matches in zip(classes, count(server_masks, request_masks, twins, budget), strict=True):
        for server in members:
            probabilities[server] = fmpq(matches, factorial(n) * len(members))
    return probabilities


def count_matches(
    server_masks: list[int], request_masks: list[int], twins: list[tuple[int, int]], budget: Budget
) -> list[int]:
    """For each class of twins (its servers, its requests), its matched servers summed over all orders."""
    n, m = len(server_masks), len(request_masks)
    orders = factorial(n)
    cost = 4 + (n + m + orders.bit_length()) // 400  # a dictionary entry, in packed states
    matches = [0] * len(twins)
    connected: list[dict[tuple[int, int], int]] = [defaultdict(int) for _ in range(n + 1)]
    connected[n][(1 << n) - 1, (1 << m) - 1] = orders
    width, forecast_due = 1, budget.forecast and n <= _FORECAST_UP_TO
    while size := len(connected) - 1:
        held = sum(map(len, connected))
        growth, width = min(8, len(connected[size]) // width), len(connected[size]) or 1
        if width * len(twins) > 5 * FROM_STATES and forecast_due:
            forecast_due = False
            for _, states in ranking_layers(server_masks, request_masks, twins):
                budget.require(cost * states)
        # Splitting is slow, so refuse as soon as the next layer's children cannot fit.
        spread = max(growth, 1 + len(twins) // 64)
        children: dict[tuple[int, int], int] = defaultdict(int)
        for (servers, requests), weight in connected.pop().items():
            budget.require(cost * (held + max(len(children) + size, len(children) * spread)))
            for index, (members, wanted) in enumerate(twins):
                if waiting := servers & members:
                    share = weight // size * waiting.bit_count()
                    free = requests & wanted
                    matches[index] += share
                    children[servers ^ (waiting & -waiting), requests ^ (free & -free)] += share
        budget.require(cost * (held + len(children) * spread))
        for (servers, requests), weight in children.items():
            for part in split_state(servers, requests, server_masks, request_masks):
                connected[part[0].bit_count()][part] += weight
        budget.progress(1 - (size - 1) / n)
    return matches
