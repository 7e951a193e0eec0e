"""The samplers beside a plain C loop and the plain single runs, and the optimum of huge instances."""

import shutil
import subprocess
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from measure import in_new_process, seconds

from exactbounds import Instance, estimate, family, write_instance
from exactbounds.bounds.f_star import f_star_table
from exactbounds.certified.balls import ball, settle
from exactbounds.matching import algorithms

RUNS = 20_000


def random_graph(scale: float) -> Instance:
    """At scale 1: 1,600 requests, 2,200 servers and 54,400 edges."""
    rng = Random(1)
    return Instance([rng.sample(range(int(2200 * scale)), 34) for _ in range(int(1600 * scale))])


def rate(graph: Instance, algorithm: str, runs: int = RUNS) -> float:
    return runs / seconds(lambda: estimate(graph, algorithm, samples=runs))


def rate_in_c(graph: Instance, folder: str) -> float | None:
    if not (compiler := shutil.which("cc")):
        return None
    subprocess.run([compiler, "-O2", "-o", f"{folder}/ranking", Path(__file__).with_name("ranking.c")], check=True)
    rows = "\n".join(" ".join(map(str, [len(row), *row])) for row in graph.neighbours)
    text = f"{len(graph.requests)} {len(graph.servers)} {RUNS // 4}\n{rows}"
    outputs = [subprocess.run(f"{folder}/ranking", input=text, text=True, capture_output=True) for _ in range(3)]
    return RUNS // 4 / min(float(output.stdout.split()[0]) for output in outputs)


with TemporaryDirectory() as folder:
    graph = random_graph(1)
    write_instance(graph, path := f"{folder}/graph.txt")
    Path(lonely := f"{folder}/one.mtx").write_text(
        "%%MatrixMarket matrix coordinate pattern general\n2000000 2000000 1\n1 1\n"
    )
    million = ["--family", "cycle", "--n", "1000000"]
    # First, because a new process starts with its parent's peak memory.
    for title, arguments in {
        "Ranking, 10^5 runs": [path, "--algorithm", "ranking", "--samples", "100000"],
        "Ranking, cycle of 10^6, 200 runs": [*million, "--algorithm", "ranking", "--samples", "200"],
        "Random, cycle of 10^6, exactly": [*million, "--algorithm", "random"],
        "All four algorithms, 2,000,000² matrix with one edge, exactly": [lonely],
    }.items():
        print("{}: {:.1f} s, {:.0f} MB".format(title, *in_new_process("-m", "exactbounds", "ratio", *arguments)))

    ours, in_c = rate(graph, "ranking"), rate_in_c(graph, folder)
    print(f"Ranking: {ours:,.0f} runs/s; " + (f"C: {in_c:,.0f}; {ours / in_c:.1f}×" if in_c else "no C compiler"))

f = [ball(x).mid() for x in settle(lambda: f_star_table(graph.d, max(graph.server_degrees)))]
ours, plain = rate(graph, "ocs"), 1 / seconds(algorithms.ocs, graph.neighbours, f, Random(1))
print(f"OCS: {ours:,.0f} runs/s; plain: {plain:,.0f}; {ours / plain:.0f}×")

for algorithm in ("ranking", "ocs"):
    growth = rate(graph, algorithm, 4000) / rate(random_graph(10), algorithm, 4000)
    print(f"{algorithm}, ten times the edges: {growth:.1f}× the time")

cycle = family("cycle", n=100_000)
for runs in (2, 10, 100):
    plain = runs * seconds(algorithms.ranking, cycle.neighbours, len(cycle.servers), Random(1))
    ours = runs / rate(cycle, "ranking", runs)
    print(f"Ranking, cycle of 10^5, {runs} runs: {ours / plain:.2f}× the plain runs' time")
