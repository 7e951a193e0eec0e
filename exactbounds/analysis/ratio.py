"""An algorithm's exact performance on one instance, beside the paper's guarantee for it."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import compress
from typing import Any

from flint import fmpq

from exactbounds.bounds import f_star, high_degree
from exactbounds.bounds.candidate import check_candidate, read_table
from exactbounds.certified.balls import Real, rational, settle
from exactbounds.certified.number import DEFAULT_DIGITS, MAX_DIGITS, Number, bits_for, narrow
from exactbounds.errors import InputError, unknown, whole_number
from exactbounds.matching.baselines import high_degree_probabilities, random_probabilities
from exactbounds.matching.instance import Instance, as_instance
from exactbounds.matching.ocs import ocs_probabilities
from exactbounds.matching.ranking import ranking_probabilities
from exactbounds.matching.structure import MAX_STATES, Budget

ALGORITHMS = ("ranking", "ocs", "random", "high-degree")


@dataclass(frozen=True)
class Performance:
    """`servers` holds each server's probability of being matched; `k` and `d` are the graph's degrees."""

    algorithm: str
    optimum: int | Fraction
    expected: Number
    ratio: Number
    servers: dict[Hashable, Number]
    k: int
    d: int
    guarantee: Number | None

    def __repr__(self) -> str:
        return f"<Performance of {self.algorithm}: ratio {self.ratio}>"


class Setting:
    """An algorithm with its parameters, on an instance: what exact evaluation and sampling share."""

    def __init__(self, instance: Instance, algorithm: str, d: int | None, f: Iterable[Any] | None) -> None:
        if algorithm not in ALGORITHMS:
            raise unknown("algorithm", algorithm, ALGORITHMS)
        if f is not None and algorithm != "ocs":
            raise InputError("f applies to the algorithm ocs only")
        self.instance, self.algorithm = instance, algorithm
        self.d = max(2, instance.d) if d is None else whole_number("d", d, 2, 10**7)
        self.f = None if f is None else read_table(f)
        self.last_level = max(instance.server_degrees) - 1
        if self.f is not None and len(self.f) <= self.last_level:
            raise InputError(f"f needs the values f(0) … f({self.last_level}) here, but has {len(self.f)}")

    def ocs_weights(self) -> Sequence[Real] | None:
        """The user's f, or f*; None stands for the two-way semi-OCS."""
        if self.f is not None or self.d == 2:
            return self.f
        return f_star.f_star_table(self.d, self.last_level)

    def probabilities(self, budget: Budget) -> Sequence[Real]:
        graph = self.instance.neighbours, len(self.instance.servers)
        match self.algorithm:
            case "ranking":
                return ranking_probabilities(*graph, budget)
            case "ocs":
                return ocs_probabilities(*graph, self.ocs_weights(), budget)
            case "random":
                return random_probabilities(*graph)
        return high_degree_probabilities(*graph)

    def optimum(self) -> int | Fraction:
        if (best := self.instance.optimum) == 0:
            raise InputError("every server that can be matched has weight 0, so the ratio is undefined")
        return best

    def guarantee(self) -> Real | None:
        """The ratio that the paper states for this algorithm on (k, d)-bounded graphs, if this is one."""
        k, d = self.instance.k, max(2, self.instance.d)
        if self.algorithm == "ocs" and k >= self.d >= d:
            if self.f is None:
                return f_star.ocs_guarantee(self.d, k)
            return 1 - 1 / self.f[k] if k < len(self.f) and check_candidate(self.f, self.d) else None
        # High-Degree as run here ignores the weights, so its guarantee does not cover them.
        if k >= d and (self.algorithm == "random" or (self.algorithm == "high-degree" and not self.weighted)):
            return high_degree.high_degree(d, k)
        return None

    @property
    def weighted(self) -> bool:
        return self.instance.weights is not None


def ratio(
    graph: Any,
    algorithm: str = "ranking",
    *,
    d: int | None = None,
    f: Iterable[Any] | None = None,
    weights: Any = None,
    arrivals: Iterable[Hashable] | None = None,
    digits: int = DEFAULT_DIGITS,
    max_states: int = MAX_STATES,
    progress: Callable[[float], None] = lambda share: None,
) -> Performance:
    """The exact performance of `algorithm` on an Instance, on plain lists or on a NetworkX graph.

    OCS uses f*_d, where d is the largest request degree unless given, or the values `f`.

    >>> ratio([["a", "b"], ["a", "c"], ["b", "d"], ["c", "d"]], "ranking").ratio.exact
    Fraction(5, 6)
    """
    instance = as_instance(graph, arrivals, weights)
    setting = Setting(instance, algorithm, d, f)
    budget = Budget(whole_number("max_states", max_states, 1), progress)
    digits, best = whole_number("digits", digits, 1, MAX_DIGITS), setting.optimum()
    # A large instance repeats few probabilities. Two integers hash far faster than a rational.
    exactly = cache(lambda p, q: Number.of(fmpq(p, q), digits))
    never = exactly(0, 1)  # for a server that no request sees

    def share(x: Real) -> Number:
        return exactly(int(x.p), int(x.q)) if isinstance(x, fmpq) else narrow(x, digits).at_most_one()

    def attempt() -> Performance:
        matched = terms = setting.probabilities(budget)
        if instance.weights is not None:
            terms = [p * rational(w) for p, w in zip(matched, instance.weights, strict=True) if w]
        expected, guarantee = sum(terms, fmpq(0)), setting.guarantee()
        shares = [never] * len(matched)
        for server in compress(range(len(matched)), instance.server_degrees):
            shares[server] = share(matched[server])
        return Performance(
            algorithm=algorithm,
            optimum=best,
            expected=narrow(expected, digits),
            ratio=share(expected / rational(best)),
            servers=dict(zip(instance.servers, shares, strict=True)),
            k=instance.k,
            d=instance.d,
            guarantee=None if guarantee is None else share(guarantee),
        )

    return settle(attempt, bits_for(digits))
