"""Timing, and the plain methods that the benchmarks compare with."""

import os
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import factorial


def seconds(work: Callable[..., object], *arguments: object) -> float:
    """The best of up to five runs; a slow job runs once."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 2:
        start = time.perf_counter()
        work(*arguments)
        times.append(time.perf_counter() - start)
    return min(times)


def in_new_process(*arguments: str) -> tuple[float, float]:
    """Seconds and peak megabytes of a Python command (Linux)."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(arguments)} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def compare(title: str, ours: float, baseline: float, name: str) -> None:
    print(f"{title}: {ours:.3g} s; {name}: {baseline:.3g} s; {baseline / ours:,.0f}× faster", flush=True)


def plain_recursion(rows: Sequence[Sequence[int]], n: int) -> Fraction:
    """Ranking's expected size, by a dictionary over (servers used, requests taken)."""
    wants = [sum(1 << r for r, row in enumerate(rows) if s in row) for s in range(n)]
    states = {(0, 0): 1}
    for _ in range(n):
        after: dict[tuple[int, int], int] = defaultdict(int)
        for (used, taken), orders in states.items():
            for s in range(n):
                if not used >> s & 1:
                    free = wants[s] & ~taken
                    after[used | 1 << s, taken | (free & -free)] += orders
        states = after
    return Fraction(sum(orders * taken.bit_count() for (_, taken), orders in states.items()), factorial(n))
