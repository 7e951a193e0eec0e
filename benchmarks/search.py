"""Candidates per second on one core, and how many of ten seeds reach a target on two within 30 s."""

import time
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from random import Random

from measure import plain_recursion, seconds

from exactbounds import search
from exactbounds.analysis.annealing import random_regular
from exactbounds.analysis.search import SearchResult
from exactbounds.paper.records import RECORDS


class Reached(Exception):
    pass


def time_to_reach(target: Fraction, servers: int, seed: int, pool: ProcessPoolExecutor) -> float | None:
    def watch(best: SearchResult) -> None:
        if best.ratio.exact is not None and best.ratio.exact <= target:
            raise Reached

    start = time.perf_counter()
    try:
        search(3, servers, seed=seed, seconds=30, executor=pool, progress=watch)
    except Reached:
        return time.perf_counter() - start
    return None


if __name__ == "__main__":
    for d, n in ((3, 8), (5, 12)):
        ours = 50_000 / seconds(lambda d=d, n=n: search(d, n, steps=50_000))
        plain = 1 / seconds(plain_recursion, random_regular(d, n, Random(0)), n)
        print(f"d = {d}, {n} servers: {ours:,.0f} candidates/s; plain recursion: {plain:.1f}; {ours / plain:,.0f}×")
    record = next(r for r in RECORDS if (r.algorithm, r.d) == ("ranking", 3))
    for target, servers in ((Fraction(8231, 10080), 8), (Fraction(record.ratio), len(record.instance.servers))):
        times = []
        for seed in range(10):
            with ProcessPoolExecutor(2) as pool:
                times.append(time_to_reach(target, servers, seed, pool))
        hits = [t for t in times if t is not None and t <= 30]  # a search may overrun its limit
        print(
            f"{float(target):.6f} on {servers} servers: {len(hits)} of 10 seeds; slowest {max(hits, default=0):.1f} s"
        )
