"""The search for d-regular instances with a low ratio. Floats propose; the exact evaluator decides."""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from typing import Any

from exactbounds.analysis.ratio import ratio
from exactbounds.bounds.f_star import f_star_table
from exactbounds.certified.balls import settle
from exactbounds.certified.number import Number
from exactbounds.errors import InputError, TooLarge, unknown, whole_number
from exactbounds.matching.instance import Instance, as_instance, numbered

DEFAULT_STEPS = 100_000
# Past these sizes the exact evaluator's default budget runs out. Cycles (d = 2) are far cheaper.
MAX_SERVERS, MAX_CYCLE = 20, 64
_SEARCHABLE = ("ranking", "ocs")
_NOISE = 0.001  # a finding that scores this much above the best is not worth an exact evaluation


@dataclass(frozen=True)
class SearchResult:
    """The hardest instance met, its exact ratio, and the annealing steps taken so far."""

    instance: Instance
    ratio: Number
    steps: int


def search(
    d: int,
    servers: int,
    algorithm: str = "ranking",
    *,
    seed: int = 0,
    steps: int | None = None,
    seconds: float | None = None,
    start: Any = None,
    executor: Executor | None = None,
    workers: int = 2,
    progress: Callable[[SearchResult], None] = lambda best: None,
) -> SearchResult:
    """Look for a d-regular graph and an order of arrival on which an algorithm does badly, by annealing.

    Parameters:
        d: The degree of every request and server.
        servers: The number of servers, and of requests: at most 20, or 64 at d = 2.
        algorithm: "ranking" or "ocs".
        seed: With the same `steps`, the same seed gives the same result with any executor.
        steps: The candidates to try; the default is 100,000, or no limit if `seconds` is given.
        seconds: Stop after this long. Such a run is not reproducible.
        start: A d-regular instance from which every restart begins.
        executor: Runs the restarts; without one they run in this process.
        workers: How many restarts the executor can run at once.
        progress: Called with the best result so far after each restart.

    Returns:
        The hardest instance met, its exact ratio, and the steps taken.

    Raises:
        InputError: A parameter is not valid, or no instance found is within the exact evaluator's budget.

    >>> search(2, 4, steps=500).ratio.exact
    Fraction(5, 6)
    """
    if algorithm not in _SEARCHABLE:
        raise unknown("algorithm to search", algorithm, _SEARCHABLE)
    d, n = whole_number("d", d, 2), whole_number("servers", servers, 1)
    if n < d:
        raise InputError(f"a {d}-regular instance needs at least {d} servers, not {n}")
    if n > (most := MAX_CYCLE if d == 2 else MAX_SERVERS):
        raise InputError(f"{n} servers are past the exact evaluator's budget; the limit here is {most}")
    if seconds is not None and not (isinstance(seconds, int | float) and 0 < seconds < math.inf):
        raise InputError(f"seconds must be a positive number, not {seconds!r}")
    if steps is not None or seconds is None:
        steps = whole_number("steps", DEFAULT_STEPS if steps is None else steps, 1)
    seed, ahead = whole_number("seed", seed, 0), 2 * whole_number("workers", workers, 1)
    deadline = time.time() + (seconds or math.inf)

    from exactbounds.analysis.restarts import Restart, run_in_order

    best, rows, taken, evaluated = None, None, 0, set()
    if start is not None:
        start = as_instance(start)
        if not start.is_regular(d) or len(start.servers) != n or start.weights is not None:
            raise InputError(f"the starting instance must be {d}-regular and unweighted, with {n} servers")
        rows = tuple(tuple(sorted(row)) for row in start.neighbours)
        progress(best := SearchResult(start, ratio(start, algorithm).ratio, 0))
    # The semi-OCS is Algorithm 2 with a huge f(1).
    weights = (1.0, 1e9) if d == 2 else tuple(float(x) for x in settle(lambda: f_star_table(d, d - 1)))
    f = weights if algorithm == "ocs" else None

    def restarts() -> Iterator[Restart]:
        length = min(n, 20) ** 2 * (40 if algorithm == "ranking" else 20)
        for index in count():
            share = length if steps is None else min(length, steps - index * length)
            if share <= 0 or (index and time.time() > deadline):
                return
            yield Restart(f, d, n, rows, seed, index, share, deadline)

    for finding in run_in_order(restarts(), executor, ahead):
        taken += finding.steps
        if finding.rows not in evaluated and (best is None or finding.score < float(best.ratio) + _NOISE):
            evaluated.add(finding.rows)
            with suppress(TooLarge):
                exact = ratio(instance := numbered(finding.rows), algorithm).ratio
                if best is None or exact.upper < best.ratio.lower:
                    best = SearchResult(instance, exact, taken)
        if best is not None:
            progress(best := SearchResult(best.instance, best.ratio, taken))
    if best is None:
        raise TooLarge("no instance found is within the exact evaluator's budget; use fewer servers")
    return best
