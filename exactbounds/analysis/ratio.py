"""An algorithm's exact performance on one instance, beside its guarantee."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import compress
from typing import Any

from flint import fmpq

from exactbounds.analysis.setting import Setting
from exactbounds.certified.balls import Real, rational, settle
from exactbounds.certified.number import DEFAULT_DIGITS, MAX_DIGITS, Number, bits_for, narrow
from exactbounds.errors import whole_number
from exactbounds.matching.instance import as_instance
from exactbounds.matching.structure import MAX_STATES, Budget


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


def ratio(
    graph: Any,
    algorithm: str = "ranking",
    *,
    d: int | None = None,
    f: Iterable[Any] | None = None,
    epsilon: Any = None,
    weights: Any = None,
    arrivals: Iterable[Hashable] | None = None,
    digits: int = DEFAULT_DIGITS,
    max_states: int = MAX_STATES,
    progress: Callable[[float], None] = lambda share: None,
) -> Performance:
    """Evaluate an algorithm exactly on one graph and order of arrival.

    Parameters:
        graph: An Instance, a list of each request's servers, a mapping from requests to servers, a NetworkX graph,
            or a matrix with a row for each request: sparse, boolean or float, or a data frame.
        algorithm: "ranking", "ocs", "random", "high-degree", "ocs-tailored" or "marking".
        d: The degree that the algorithm is tuned to. The default is the largest request degree: at least 2 for
            "ocs", and at least 3 for "ocs-tailored". For "marking" it is the largest degree on either side.
        f: For "ocs", the weights f(0), f(1), … as rationals; the default is f*_d.
        epsilon: For "marking", a rational with 0 ≤ ε < 1; the default is 0.
        weights: The servers' weights, as a mapping or a list. They set the objective; no algorithm looks at them.
        arrivals: The requests of a NetworkX graph, in order of arrival.
        digits: The significant digits of each enclosure.
        max_states: The budget of states held at once, each of about 64 bytes.
        progress: Called with the share of the work that is done.

    Returns:
        The optimum, the expected size or weight, their ratio, and each server's probability of being matched.
        `guarantee` is None unless a guarantee for this algorithm covers the graph.

    Raises:
        InputError: The graph or a parameter is not valid, or the evaluation would pass `max_states`.
        Undecided: The precision limit is too low for so many digits.

    >>> ratio([["a", "b"], ["a", "c"], ["b", "d"], ["c", "d"]], "ranking").ratio.exact
    Fraction(5, 6)
    """
    instance = as_instance(graph, arrivals, weights)
    setting = Setting(instance, algorithm, d, f, epsilon)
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
