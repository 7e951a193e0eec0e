"""Algorithm 2 and the tailored rule, exactly: the distribution of the matched set, carried from request to request."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import count, pairwise
from typing import TypeAlias

from flint import fmpq

from exactbounds.certified.balls import Real
from exactbounds.matching.forecast import FROM_STATES, ocs_layers
from exactbounds.matching.structure import (
    LEAST_STATE_COST,
    Budget,
    Neighbours,
    by_parts,
    closing_early,
    requests_of,
    shortened,
    state_cost,
    twin_classes,
)
from exactbounds.matching.tailored import Rule

# From a request's neighbours and its free neighbours, counted by level, to the weight of a free one at each level.
Weigh: TypeAlias = Callable[[Mapping[int, int], Mapping[int, int]], Mapping[int, Real | int]]
Forecast: TypeAlias = Callable[[Neighbours, dict[int, int]], Iterator[int]]


def ocs_probabilities(
    neighbours: Neighbours, servers: int, f: Sequence[Real] | None, budget: Budget | None = None
) -> list[Real]:
    """Each server's probability of being matched, as a rational or, where f holds balls, a ball.

    `f[l]` weighs a server that l earlier requests saw. None is the two-way semi-OCS, which always
    takes a neighbour seen most often.

    >>> ocs_probabilities([[0, 1], [1, 2]], 3, [fmpq(1), fmpq(2)])
    [1/2, 5/6, 2/3]
    """

    def weigh(neighbours: Mapping[int, int], free: Mapping[int, int]) -> Mapping[int, Real | int]:
        if f is None or len(free) == 1:  # equal levels cancel, so the choice is rational for any f
            return dict.fromkeys(free, 0) | {max(free): 1}
        return {level: f[level] for level in free}

    forecast = partial(ocs_layers, most_seen_only=f is None)
    return by_parts(neighbours, servers, lambda part: _connected(part, weigh, budget or Budget(), forecast))


def tailored_probabilities(
    neighbours: Neighbours, servers: int, rule: Rule, budget: Budget | None = None
) -> list[Real]:
    """The same for a tailored rule. It gives some free servers no chance, which the forecast does not allow for."""
    return by_parts(neighbours, servers, lambda part: _connected(part, rule.weights, budget or Budget(), None))


def _connected(neighbours: Neighbours, weigh: Weigh, budget: Budget, forecast: Forecast | None) -> list[Real]:
    neighbours = closing_early(neighbours)
    seen_by = requests_of(neighbours)
    # Twins go by their first member. They hold bits of the state from their first request to their last.
    size = {members[0]: len(members) for members in twin_classes(neighbours)}
    bits: dict[int, list[int]] = {}
    spare: list[int] = []
    fresh = (1 << position for position in count())
    seen = dict.fromkeys(size, 0)
    matches: dict[int, Real] = dict.fromkeys(size, fmpq(0))
    states: dict[int, Real] = {0: fmpq(1)}
    forecast_due = budget.forecast
    for request, row in enumerate(neighbours):
        present = [server for server in row if server in size]
        for server in present:
            if server not in bits:
                bits[server] = [spare.pop() if spare else next(fresh) for _ in range(size[server])]
        masks = {server: sum(bits[server]) for server in present}
        finished = [server for server in present if seen_by[server][-1] == request]
        visible, keep = sum(masks.values()), ~sum(masks[server] for server in finished)
        weigh_free = partial(weigh, _count_by_level(masks, seen))
        choices: dict[int, list[tuple[int, int, Real]]] = {}
        after: dict[int, Real] = {}
        cost = 0
        if len(states) > FROM_STATES // 4 and forecast and forecast_due:
            forecast_due = False
            for earlier, later in pairwise(forecast(neighbours, size)):
                budget.require(LEAST_STATE_COST * (earlier + later))
        for matched, probability in states.items():
            free = visible & ~matched
            if free not in choices:
                choices[free] = _choices(free, masks, seen, weigh_free)
            for server, bit, chance in choices[free]:
                share = probability * chance
                matches[server] += share
                state = (matched | bit) & keep
                after[state] = after[state] + share if state in after else share
            if not free:
                state = matched & keep
                after[state] = after[state] + probability if state in after else probability
            cost = max(cost, state_cost(probability))
            budget.require(cost * (len(states) + len(after) + len(choices) * len(present)))
        states = {state: shortened(probability) for state, probability in after.items()}
        for server in present:
            seen[server] += 1
            matches[server] = shortened(matches[server])
        left_free = [free ^ bit for free, options in choices.items() for _, bit, _ in options]
        for server in finished:
            spare += bits.pop(server)
            if not any(free & masks[server] for free in left_free):
                matches[server] = fmpq(size[server])  # exact, even where the shares were balls
        budget.progress((request + 1) / len(neighbours))
    by_requests = {tuple(seen_by[server]): matches[server] / size[server] for server in size}
    return [by_requests[tuple(seen_by[server])] for server in range(len(seen_by))]


def _choices(
    free: int, masks: dict[int, int], seen: dict[int, int], weigh: Callable[[dict[int, int]], Mapping[int, Real | int]]
) -> list[tuple[int, int, Real]]:
    """(class of twins, the bit that it loses, probability) for each choice open to a request."""
    waiting = {server: mask & free for server, mask in masks.items() if mask & free}
    if not waiting:
        return []
    by_level = weigh(_count_by_level(waiting, seen))
    weights = {s: fmpq(mask.bit_count()) * by_level[seen[s]] for s, mask in waiting.items()}
    total = sum(weights.values(), fmpq(0))
    return [(s, waiting[s] & -waiting[s], weight / total) for s, weight in weights.items() if not weight.is_zero()]


def _count_by_level(masks: dict[int, int], seen: dict[int, int]) -> dict[int, int]:
    counts: dict[int, int] = {}
    for server, mask in masks.items():
        counts[seen[server]] = counts.get(seen[server], 0) + mask.bit_count()
    return counts
