"""An algorithm with its parameters, on an instance: what exact evaluation and sampling share."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq

from exactbounds.bounds import f_star, high_degree, marking, tailored
from exactbounds.bounds.candidate import check_candidate, read_table
from exactbounds.certified.balls import Real, rational
from exactbounds.errors import InputError, shown, unknown, whole_number
from exactbounds.matching.baselines import high_degree_probabilities, random_probabilities
from exactbounds.matching.instance import Instance, exact_number
from exactbounds.matching.marking import marking_probabilities
from exactbounds.matching.ocs import ocs_probabilities, tailored_probabilities
from exactbounds.matching.ranking import ranking_probabilities
from exactbounds.matching.structure import Budget

DEFAULT_ALGORITHMS = ("ranking", "ocs", "random", "high-degree")
ALGORITHMS = (*DEFAULT_ALGORITHMS, "ocs-tailored", "marking")


class Setting:
    def __init__(
        self, instance: Instance, algorithm: str, d: int | None, f: Iterable[Any] | None, epsilon: Any = None
    ) -> None:
        if algorithm not in ALGORITHMS:
            raise unknown("algorithm", algorithm, ALGORITHMS)
        if f is not None and algorithm != "ocs":
            raise InputError("f applies to the algorithm ocs only")
        if epsilon is not None and algorithm != "marking":
            raise InputError("epsilon applies to the algorithm marking only")
        self.instance, self.algorithm = instance, algorithm
        least = 1 if algorithm == "marking" else 2
        self.d = _degree(instance, algorithm, None if d is None else whole_number("d", d, least, 10**7))
        self.epsilon = fmpq(0) if epsilon is None else _epsilon(epsilon)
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
            case "ocs-tailored":
                return tailored_probabilities(*graph, tailored.tailored_rule(self.d), budget)
            case "marking":
                return marking_probabilities(*graph, self.d, self.epsilon, budget)
            case "random":
                return random_probabilities(*graph)
        return high_degree_probabilities(*graph)

    def optimum(self) -> int | Fraction:
        if (best := self.instance.optimum) == 0:
            raise InputError("every server that can be matched has weight 0, so the ratio is undefined")
        return best

    def guarantee(self) -> Real | None:
        """A lower bound on this algorithm's ratio, if the instance is of a kind that one covers."""
        k, d = self.instance.k, max(2, self.instance.d)
        if self.algorithm == "ocs" and k >= self.d >= d:
            if self.f is None:
                return f_star.ocs_guarantee(self.d, k)
            return 1 - 1 / self.f[k] if k < len(self.f) and check_candidate(self.f, self.d) else None
        if self.algorithm == "ocs-tailored" and k >= self.d:
            return tailored.tailored_guarantee(self.d)
        if self.algorithm == "marking" and self.instance.is_regular(self.d) and not self.weighted:
            return marking.marking_guarantee(self.d, self.epsilon)
        # High-Degree as run here ignores the weights, so its guarantee does not cover them.
        if k >= d and (self.algorithm == "random" or (self.algorithm == "high-degree" and not self.weighted)):
            return high_degree.high_degree(d, k)
        return None

    @property
    def weighted(self) -> bool:
        return self.instance.weights is not None


def _degree(instance: Instance, algorithm: str, asked: int | None) -> int:
    """The d that the algorithm runs with."""
    if algorithm == "marking":
        largest = max(instance.d, *instance.server_degrees)
        if asked is not None and asked < largest:
            raise InputError(f"marking needs a d of at least {largest}, the largest degree on either side, not {asked}")
        return asked or largest
    if algorithm == "ocs-tailored":
        if instance.d > (most := tailored.DEGREES[-1]):
            raise InputError(f"the tailored rules cover requests of at most {most} servers, but one has {instance.d}")
        tailored.require_rule(d := asked or max(instance.d, tailored.DEGREES[0]))
        if d < instance.d:
            raise InputError(f"the tailored rule for d = {d} does not cover a request of {instance.d} servers")
        return d
    return asked or max(2, instance.d)


def _epsilon(given: Any) -> fmpq:
    if not 0 <= (epsilon := exact_number(given, "epsilon")) < 1:
        raise InputError(f"epsilon must be at least 0 and below 1, not {shown(given)}")
    return rational(epsilon)
