"""Marking's whole distribution, written plainly, for a number ε or for every ε at once."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from exactbounds.matching.marking import Marking
from exactbounds.matching.structure import Neighbours
from exactbounds.paper import symbolic


class Round(NamedTuple):
    """One request. `matching` is the distribution of P₁, its chance of a match given the marks before it.
    `marked` is the distribution of the marked set after it."""

    matching: dict[Any, Any]
    marked: dict[frozenset[int], Any]

    def unmarked(self, *servers: int) -> Any:
        """The chance that none of these is marked."""
        return sum(p for marked, p in self.marked.items() if marked.isdisjoint(servers))


def rounds(neighbours: Neighbours, rule: Marking) -> Iterator[Round]:
    law: dict[frozenset[int], Any] = {frozenset(): 1}
    seen: Counter[int] = Counter()
    for row in neighbours:
        matching: dict[Any, Any] = defaultdict(int)
        after: dict[frozenset[int], Any] = defaultdict(int)
        for marked, p in law.items():
            weights = {s: rule.weight(seen[s]) for s in row if s not in marked}
            divisor = rule.divisor(sum(weights.values()))
            takes = {s: rule.take(weight, divisor) for s, weight in weights.items()}
            matching[sum(takes.values())] += p
            outcomes = [(marked | {s}, p * take) for s, take in takes.items()]
            outcomes.append((marked, p * (1 - sum(takes.values()))))
            for server, weight in weights.items():
                if top_up := rule.top_up(weight, divisor):
                    spared = [(state, q * (1 - top_up)) for state, q in outcomes]
                    outcomes = spared + [(state | {server}, q * top_up) for state, q in outcomes]
            for state, q in outcomes:
                after[state] += q
        law = after
        seen.update(row)
        yield Round(matching, law)


class MarkingForEveryEpsilon(Marking):
    """Its chances are rational functions of ε, so a run holds for all 0 < ε < 1, and by continuity at 0."""

    def __init__(self, d: int) -> None:
        import sympy as sp

        super().__init__(d, sp.field("epsilon", sp.QQ)[1])

    def divisor(self, total: Any) -> Any:
        excess = total - self.d + 0 * self.epsilon
        if self.is_positive(excess):
            return total
        if excess == 0 or self.is_positive(-excess):
            return self.d
        raise ValueError("the run takes different branches for different ε")

    def is_positive(self, x: Any) -> bool:
        """True only if x > 0 for all 0 < ε < 1, the values of u/(1 + u) for u > 0."""
        import sympy as sp

        u = sp.Symbol("u", positive=True)
        return symbolic.positive(x.as_expr().subs(self.epsilon.as_expr(), u / (1 + u)), u)
