"""What the exact evaluators share: independent parts, twin servers, and the state budget."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from flint import arb, fmpq

from exactbounds.certified.balls import SHORT_BITS, Real
from exactbounds.errors import TooLarge

# For each request, in order of arrival, the indices of its servers.
Neighbours: TypeAlias = Sequence[Sequence[int]]

# One state stands for about 64 bytes, so the default is about 3 GB.
MAX_STATES = 50_000_000
LEAST_STATE_COST = 32  # of a state that holds a probability


@dataclass(frozen=True)
class Budget:
    """A limit on the states held at once, and a callback for the share of the work done.

    A forecast can refuse a hopeless evaluation early. It is wasted on an instance that is known to fit.
    """

    max_states: int = MAX_STATES
    progress: Callable[[float], None] = lambda share: None
    forecast: bool = True

    def require(self, states: int) -> None:
        if states > self.max_states:
            raise TooLarge(
                f"an exact answer needs more than the budget of {self.max_states:,} states; "
                "raise --max-states, or estimate with --samples N"
            )


def state_cost(probability: Real) -> int:
    """What a state counts against the budget. Long rationals are slow as well as large."""
    return LEAST_STATE_COST + (probability.height_bits() // 16 if isinstance(probability, fmpq) else 0)


def shortened(x: Real) -> Real:
    """Sums of unlike fractions can double in length at each request, so a very long one becomes a ball."""
    return arb(x) if isinstance(x, fmpq) and x.height_bits() > 2 * SHORT_BITS else x


def requests_of(neighbours: Neighbours) -> dict[int, list[int]]:
    """Each server's requests, in order of arrival."""
    seen_by = defaultdict(list)
    for request, row in enumerate(neighbours):
        for server in row:
            seen_by[server].append(request)
    return seen_by


def closing_early(neighbours: Neighbours) -> Neighbours:
    """An equivalent order with no more states: a request that is the last of all its servers comes as soon as it can.

    Requests with no server in common can change places, and such a request only takes servers out of the state.
    """
    seen_by = requests_of(neighbours)

    def turn(request: int) -> tuple[int, bool]:
        histories = [seen_by[server] for server in neighbours[request]]
        if any(history[-1] != request for history in histories):
            return request, False
        return max((history[-2] for history in histories if len(history) > 1), default=request), True

    return [neighbours[request] for request in sorted(range(len(neighbours)), key=turn)]


def twin_classes(neighbours: Neighbours) -> list[list[int]]:
    """Groups of servers with the same requests. Only the number left in a group matters."""
    classes = defaultdict(list)
    for server, requests in sorted(requests_of(neighbours).items()):
        classes[tuple(requests)].append(server)
    return list(classes.values())


def by_parts(neighbours: Neighbours, servers: int, solve: Callable[[Neighbours], list[Any]]) -> list[Any]:
    """Each server's probability, from `solve` on every connected part; equal parts are solved once."""
    matched: list[Any] = [fmpq(0)] * servers
    solved: dict[Neighbours, list[Any]] = {}
    for part, members in _parts(neighbours):
        if part not in solved:
            solved[part] = solve(part)
        for server, probability in zip(members, solved[part], strict=True):
            matched[server] = probability
    return matched


def _parts(neighbours: Neighbours) -> Iterator[tuple[Neighbours, list[int]]]:
    unvisited = requests_of(neighbours)
    while unvisited:
        requests = set(unvisited.popitem()[1])
        queue = list(requests)
        for request in queue:
            for server in neighbours[request]:
                found = [r for r in unvisited.pop(server, ()) if r not in requests]
                requests.update(found)
                queue += found
        local: dict[int, int] = {}
        part = tuple(tuple(local.setdefault(s, len(local)) for s in neighbours[r]) for r in sorted(requests))
        yield part, list(local)


def split_state(
    servers: int, requests: int, server_masks: list[int], request_masks: list[int]
) -> Iterator[tuple[int, int]]:
    """The connected parts of a state, without the servers and requests that have no neighbour left."""
    while servers:
        servers_before, requests_before = servers, requests
        frontier = servers & -servers
        while frontier:
            servers ^= frontier
            reached = _union(frontier, server_masks) & requests
            requests ^= reached
            frontier = _union(reached, request_masks) & servers
        if requests != requests_before:
            yield servers_before ^ servers, requests_before ^ requests


def _union(members: int, masks: list[int]) -> int:
    union = 0
    while members:
        top = members.bit_length() - 1
        union |= masks[top]
        members ^= 1 << top
    return union
