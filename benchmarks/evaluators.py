"""The exact evaluators beside literal enumeration and a plain dictionary recursion. It takes several minutes."""

import time
from random import Random
from tempfile import TemporaryDirectory

from measure import compare, in_new_process, plain_recursion, seconds

from exactbounds import family, ratio, value, write_instance
from exactbounds.analysis.annealing import random_regular
from exactbounds.bounds.ranking_small import ranking_small
from exactbounds.matching.baselines import ranking_by_enumeration
from exactbounds.matching.families import small_component
from exactbounds.matching.ranking import ranking_probabilities

# First, because a new process starts with its parent's peak memory.
with TemporaryDirectory() as folder:
    write_instance(random_regular(3, 20, Random(20)), path := f"{folder}/graph.txt")
    cost = in_new_process("-m", "exactbounds", "ratio", path, "--algorithm", "ranking")
    print("Ranking, 3-regular, 20 servers: {:.1f} s, {:.0f} MB".format(*cost))

rows = random_regular(3, 9, Random(9))
compare("Ranking, 3-regular, 9 servers", seconds(ratio, rows), seconds(ranking_by_enumeration, rows, 9), "enumeration")
for n in (16, 17, 18):
    rows, start = random_regular(3, n, Random(n)), time.perf_counter()
    expected, baseline = plain_recursion(rows, n), time.perf_counter() - start
    assert ratio(rows).expected.exact == expected
    compare(f"Ranking, 3-regular, {n} servers", seconds(ratio, rows), baseline, "plain recursion")

ours, component = seconds(ranking_small, 10), small_component(10)
compare("ranking-small, d = 10", ours, seconds(plain_recursion, component, 20), "plain recursion on a component")
compare("ranking-small, d = 10", ours, seconds(ranking_probabilities, component, 20), "our general evaluator")
for name, d in (("ranking-small", 50), ("ranking-general", 100), ("ranking-layered", 80)):
    print(f"{name}, d = {d}: {seconds(value, name, d):.3g} s")

copies = [[(c, s) for s in row] for c in range(500) for row in family("ranking-small", d=2).neighbours]
for title, graph in (
    ("cycle of 60", family("cycle", n=60)),
    ("complete, 40", [range(40)] * 40),
    ("500 copies", copies),
):
    print(f"{title}: Ranking {seconds(ratio, graph):.3g} s, OCS {seconds(ratio, graph, 'ocs'):.3g} s")
for algorithm in ("ocs", "random", "high-degree"):
    small, large = (seconds(ratio, family("cycle", n=n), algorithm) for n in (10**4, 10**5))
    print(f"{algorithm}, cycle of 10^5: {large:.3g} s; of 10^4: {small:.3g} s; {large / small:.1f}× the cost")
