"""Independent annealing restarts. Each is a function of its own plain data, so any executor can run it."""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from exactbounds.analysis.annealing import Rows, Score, anneal, canonical, random_regular
from exactbounds.analysis.screens import OcsSamples, RankSamples


class Finding(NamedTuple):
    rows: Rows
    score: float  # an estimate of the ratio, good to about 0.0005
    steps: int


@dataclass(frozen=True)
class Restart:
    """`f` holds OCS's weights at the levels below d, or is None for Ranking; `deadline` is a time.time()."""

    f: tuple[float, ...] | None
    d: int
    n: int
    start: Rows | None
    seed: int
    index: int
    steps: int
    deadline: float

    def run(self) -> Finding:
        """Anneal on a rough score, then cool further on a fine one."""
        rng = Random(f"{self.seed}/{self.index}")
        d, n = self.d, self.n
        # The hardest instances found end in d − 1 equal requests, so every other restart fixes that shape.
        shared_tail = self.start is None and self.index % 2 == 0 and n > 2 * d
        rows = self.start or random_regular(d, n, rng, shared_tail)
        movable = n - (d - 1) * shared_tail
        rough: Score
        fine: Score
        if self.f is None:
            rough, fine = (RankSamples(n, samples, rng.getrandbits(64)) for samples in (2**13, 2**17))
        else:
            rough, fine = (OcsSamples(self.f, n, samples, rng.getrandbits(64)) for samples in (2**12, 2**16))
        heat = 0.036 / n * (0.25 if self.start and self.index % 2 == 0 else 1)
        rows, first = anneal(rows, movable, rough, math.ceil(self.steps * 0.9), heat, rng, self.deadline)
        rows, second = anneal(rows, n, fine, self.steps - first, heat / 12, rng, self.deadline)
        return Finding(canonical(rows), fine(rows), first + second)


def run_in_order(restarts: Iterable[Restart], executor: Executor | None, ahead: int) -> Iterator[Finding]:
    """Findings in the order of the restarts, so that the outcome does not depend on the workers' timing."""
    if executor is None:
        yield from map(Restart.run, restarts)
        return
    pending: deque[Future[Finding]] = deque()
    for restart in restarts:
        pending.append(executor.submit(Restart.run, restart))
        if len(pending) >= ahead:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()
