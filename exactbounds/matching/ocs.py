"""Algorithm 2 (OCS), exactly: the distribution of the matched set, carried from request to request."""

from collections.abc import Sequence
from itertools import count, pairwise

from flint import arb, fmpq

from exactbounds.certified.balls import SHORT_BITS, Real
from exactbounds.matching.forecast import FROM_STATES, ocs_layers
from exactbounds.matching.structure import Budget, Neighbours, by_parts, requests_of, twin_classes

_LEAST_COST = 32  # of a state, against the budget


def ocs_probabilities(
    neighbours: Neighbours, servers: int, f: Sequence[Real] | None, budget: Budget | None = None
) -> list[Real]:
    """Each server's probability of being matched, as a rational or, where f holds balls, a ball.

    `f[l]` weighs a server that l earlier requests saw. None is the two-way semi-OCS, which always
    takes a neighbour seen most often.

    >>> ocs_probabilities([[0, 1], [1, 2]], 3, [fmpq(1), fmpq(2)])
    [1/2, 5/6, 2/3]
    """
    return by_parts(neighbours, servers, lambda part: _connected(part, f, budget or Budget()))


def _connected(neighbours: Neighbours, f: Sequence[Real] | None, budget: Budget) -> list[Real]:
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
        choices: dict[int, list[tuple[int, int, Real]]] = {}
        after: dict[int, Real] = {}
        cost = 0
        if len(states) > FROM_STATES // 4 and forecast_due:
            forecast_due = False
            for earlier, later in pairwise(ocs_layers(neighbours, size, f is None)):
                budget.require(_LEAST_COST * (earlier + later))
        for matched, probability in states.items():
            free = visible & ~matched
            if free not in choices:
                choices[free] = _choices(free, masks, seen, f)
            for server, bit, chance in choices[free]:
                share = probability * chance
                matches[server] += share
                state = (matched | bit) & keep
                after[state] = after[state] + share if state in after else share
            if not free:
                state = matched & keep
                after[state] = after[state] + probability if state in after else probability
            cost = max(cost, _cost(probability))
            budget.require(cost * (len(states) + len(after) + len(choices) * len(present)))
        states = {state: _shortened(probability) for state, probability in after.items()}
        for server in present:
            seen[server] += 1
            matches[server] = _shortened(matches[server])
        left_free = [free ^ bit for free, options in choices.items() for _, bit, _ in options]
        for server in finished:
            spare += bits.pop(server)
            if not any(free & masks[server] for free in left_free):
                matches[server] = fmpq(size[server])  # exact, even where the shares were balls
        budget.progress((request + 1) / len(neighbours))
    by_requests = {tuple(seen_by[server]): matches[server] / size[server] for server in size}
    return [by_requests[tuple(seen_by[server])] for server in range(len(seen_by))]


def _choices(
    free: int, masks: dict[int, int], seen: dict[int, int], f: Sequence[Real] | None
) -> list[tuple[int, int, Real]]:
    """(class of twins, the bit that it loses, probability) for each choice open to a request."""
    waiting = {server: mask & free for server, mask in masks.items() if mask & free}
    levels = {seen[server] for server in waiting}
    if f is None or len(levels) == 1:  # equal levels cancel, so the choice is rational for any f
        most = max(levels, default=0)
        weights: dict[int, Real] = {s: fmpq(mask.bit_count()) for s, mask in waiting.items() if seen[s] == most}
    else:
        weights = {s: f[seen[s]] * mask.bit_count() for s, mask in waiting.items()}
    total = sum(weights.values(), fmpq(0))
    return [(s, waiting[s] & -waiting[s], weight / total) for s, weight in weights.items()]


def _shortened(x: Real) -> Real:
    """Sums of unlike fractions can double in length at each request, so a very long one becomes a ball."""
    return arb(x) if isinstance(x, fmpq) and x.height_bits() > 2 * SHORT_BITS else x


def _cost(probability: Real) -> int:
    """What a state counts against the budget. Long rationals are slow as well as large."""
    return _LEAST_COST + (probability.height_bits() // 16 if isinstance(probability, fmpq) else 0)
