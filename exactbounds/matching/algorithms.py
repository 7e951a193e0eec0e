"""One seeded run of each algorithm, written as the paper writes it. Each returns {request: server}."""

from collections import Counter
from collections.abc import Sequence
from random import Random
from typing import Any, TypeAlias

from exactbounds.matching.marking import Marking
from exactbounds.matching.structure import Neighbours
from exactbounds.matching.tailored import Rule

Matching: TypeAlias = dict[int, int]


def ranking(neighbours: Neighbours, servers: int, rng: Random) -> Matching:
    """Algorithm 1.

    >>> ranking([[0, 1], [0]], 2, Random(1))
    {0: 0}
    """
    return match_by_rank(neighbours, [rng.random() for _ in range(servers)])


def match_by_rank(neighbours: Neighbours, rank: Sequence[float]) -> Matching:
    """Each request takes its unmatched neighbour of smallest rank."""
    partner: dict[int, int] = {}
    for request, row in enumerate(neighbours):
        if unmatched := [s for s in row if s not in partner]:
            partner[min(unmatched, key=rank.__getitem__)] = request
    return _by_request(partner)


def ocs(neighbours: Neighbours, f: Sequence[Any] | None, rng: Random) -> Matching:
    """Algorithm 2. With f = None it is the two-way semi-OCS, which takes a neighbour seen most often."""
    partner: dict[int, int] = {}
    seen: Counter[int] = Counter()
    for request, row in enumerate(neighbours):
        if unmatched := [s for s in row if s not in partner]:
            most = max(seen[s] for s in unmatched)
            # Dividing first keeps a huge f within a float's range.
            weights = [float(seen[s] == most if f is None else f[seen[s]] / f[most]) for s in unmatched]
            partner[rng.choices(unmatched, weights)[0]] = request
        seen.update(row)
    return _by_request(partner)


def tailored(neighbours: Neighbours, rule: Rule, rng: Random) -> Matching:
    """Like Algorithm 2, but the weights depend on the levels of all the request's neighbours."""
    partner: dict[int, int] = {}
    seen: Counter[int] = Counter()
    for request, row in enumerate(neighbours):
        if unmatched := [s for s in row if s not in partner]:
            weights = rule.weights(Counter(seen[s] for s in row), Counter(seen[s] for s in unmatched))
            partner[rng.choices(unmatched, [weights[seen[s]] for s in unmatched])[0]] = request
        seen.update(row)
    return _by_request(partner)


def marking(neighbours: Neighbours, rule: Marking, rng: Random) -> Matching:
    """A request may take an unmarked neighbour, and marks it. It may then mark each of the others."""
    matching: Matching = {}
    marked: set[int] = set()
    seen: Counter[int] = Counter()
    for request, row in enumerate(neighbours):
        weights = {s: rule.weight(seen[s]) for s in row if s not in marked}
        divisor = rule.divisor(sum(weights.values()))
        chances = [rule.take(weight, divisor) for weight in weights.values()]
        (taken,) = rng.choices([*weights, None], [*chances, max(0, 1 - sum(chances))])
        if taken is not None:
            matching[request] = taken
        for server, weight in weights.items():
            chance = 1 if server == taken else rule.top_up(weight, divisor)
            if rng.choices([True, False], [chance, max(0, 1 - chance)])[0]:
                marked.add(server)
        seen.update(row)
    return matching


def random(neighbours: Neighbours, rng: Random) -> Matching:
    """Each request proposes to a uniformly random neighbour, matched or not."""
    partner: dict[int, int] = {}
    for request, row in enumerate(neighbours):
        if row:
            partner.setdefault(rng.choice(row), request)
    return _by_request(partner)


def high_degree(neighbours: Neighbours) -> Matching:
    """Each request takes its unmatched neighbour seen most often so far; ties go to the first listed."""
    partner: dict[int, int] = {}
    seen: Counter[int] = Counter()
    for request, row in enumerate(neighbours):
        if unmatched := [s for s in row if s not in partner]:
            partner[max(unmatched, key=seen.__getitem__)] = request
            seen.update(unmatched)  # a matched server's count is never read again
    return _by_request(partner)


def _by_request(partner: dict[int, int]) -> Matching:
    return {request: server for server, request in partner.items()}
