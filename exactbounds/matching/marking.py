"""Cohen and Wajc's Marking, as reconstructed from the paper's Appendix A. docs/guarantees.md defines it.

The exact evaluator carries the distribution of the marked set from request to request.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from math import comb
from typing import Any

from flint import fmpq

from exactbounds.certified.balls import Real
from exactbounds.matching.structure import (
    Budget,
    Neighbours,
    by_parts,
    closing_early,
    requests_of,
    shortened,
    state_cost,
    twin_classes,
)


@dataclass(frozen=True)
class Marking:
    """The algorithm's chances, in the arithmetic of `epsilon`. No degree on either side may pass d."""

    d: int
    epsilon: Any

    def weight(self, level: Any) -> Any:
        """The inverse of the chance that a server is unmarked after `level` requests."""
        return self.d / (self.d - (1 - self.epsilon) * level)

    def divisor(self, total: Any) -> Any:
        """For a request whose unmarked neighbours weigh `total`."""
        return max(self.d, total)

    def take(self, weight: Any, divisor: Any) -> Any:
        """The chance that the request takes an unmarked neighbour of this weight."""
        return (1 - self.epsilon) * weight / divisor

    def top_up(self, weight: Any, divisor: Any) -> Any:
        """The chance that marks such a neighbour if it was not taken. It is 0 if the divisor is d."""
        if divisor == self.d:
            return 0
        taken = self.take(weight, divisor)
        return (self.take(weight, self.d) - taken) / (1 - taken)


def marking_probabilities(
    neighbours: Neighbours, servers: int, d: int, epsilon: fmpq, budget: Budget | None = None
) -> list[Real]:
    """Each server's probability of being matched: a rational, or a ball where that grows very long.

    >>> marking_probabilities([[0, 1], [1, 2]], 3, 2, fmpq(0))
    [1/2, 5/6, 5/12]
    """
    return by_parts(neighbours, servers, lambda part: _connected(part, Marking(d, epsilon), budget or Budget()))


@dataclass
class _Twins:
    """Servers with the same requests. A state holds the number of unmarked ones in a field of its bits."""

    size: int
    shift: int
    mask: int
    level: int = 0
    matches: Real = fmpq(0)  # noqa: RUF009

    def unmarked(self, state: int) -> int:
        return (state & self.mask) >> self.shift


def _connected(neighbours: Neighbours, rule: Marking, budget: Budget) -> list[Real]:
    neighbours = closing_early(neighbours)
    seen_by = requests_of(neighbours)
    sizes = {members[0]: len(members) for members in twin_classes(neighbours)}
    width = max(sizes.values()).bit_length()
    fresh = count(0, width)
    spare: list[int] = []  # the fields of servers that have met their last request
    classes: dict[int, _Twins] = {}
    states: dict[int, Real] = {0: fmpq(1)}
    for request, row in enumerate(neighbours):
        present = [server for server in row if server in sizes]
        arriving = 0
        for server in present:
            if server not in classes:
                shift = spare.pop() if spare else next(fresh)
                classes[server] = _Twins(sizes[server], shift, (2**width - 1) << shift)
                arriving += sizes[server] << shift
        staying = [classes[server] for server in present if seen_by[server][-1] > request]
        leaving = [classes[server] for server in present if seen_by[server][-1] == request]
        states = _after_request({state + arriving: p for state, p in states.items()}, staying, leaving, rule, budget)
        for twins in staying + leaving:
            twins.level, twins.matches = twins.level + 1, shortened(twins.matches)
        spare += [twins.shift for twins in leaving]
        budget.progress((request + 1) / len(neighbours))
    by_requests = {tuple(seen_by[server]): twins.matches / twins.size for server, twins in classes.items()}
    return [by_requests[tuple(seen_by[server])] for server in range(len(seen_by))]


def _after_request(
    states: dict[int, Real], staying: Sequence[_Twins], leaving: Sequence[_Twins], rule: Marking, budget: Budget
) -> dict[int, Real]:
    """Also adds this request's share to each class's matches. The top-ups depend on the state only through the
    divisor, so the states with one divisor are topped up together, a class at a time."""
    weighed = [(twins, rule.weight(twins.level)) for twins in (*staying, *leaving)]
    keep = ~sum(twins.mask for twins in leaving)
    by_divisor: dict[Any, list[int]] = defaultdict(list)
    for state in states:
        by_divisor[rule.divisor(sum(twins.unmarked(state) * weight for twins, weight in weighed))].append(state)
    cost = max(map(state_cost, states.values()))
    after: dict[int, Real] = defaultdict(fmpq)

    def require_room(group: dict[int, Real]) -> None:
        budget.require(cost * (len(states) + len(after) + 2 * len(group)))

    for divisor, members in by_divisor.items():
        takes = [(twins, rule.take(weight, divisor)) for twins, weight in weighed]
        group: dict[int, Real] = defaultdict(fmpq)
        for state in members:
            none = fmpq(1)
            for twins, take in takes:
                if chance := twins.unmarked(state) * take:
                    share, none = states[state] * chance, none - chance
                    twins.matches += share
                    group[(state - (1 << twins.shift)) & keep] += share
            if none:
                group[state & keep] += states[state] * none
            require_room(group)
        for twins, weight in weighed[: len(staying)]:
            if chance := rule.top_up(weight, divisor):
                before, group = group, defaultdict(fmpq)
                laws = {left: _binomial(left, chance) for left in set(map(twins.unmarked, before))}
                for state, probability in before.items():
                    for marked, part in laws[twins.unmarked(state)]:
                        group[state - (marked << twins.shift)] += probability * part
                    require_room(group)
        for state, probability in group.items():
            after[state] += probability
    return {state: shortened(probability) for state, probability in after.items()}


def _binomial(trials: int, chance: fmpq) -> list[tuple[int, fmpq]]:
    """Each number of successes that can occur, with its probability."""
    law = ((i, comb(trials, i) * chance**i * (1 - chance) ** (trials - i)) for i in range(trials + 1))
    return [(successes, probability) for successes, probability in law if probability]
