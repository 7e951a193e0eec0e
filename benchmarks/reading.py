"""CPU time to read one graph in each format, beside CSV, and how it grows with ten times the edges."""

import gc
import json
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import networkx as nx

from exactbounds import read_instance

EDGES = int(sys.argv[1]) if sys.argv[1:] else 1_000_000
Rows = list[list[int]]


def random_rows(edges: int) -> Rows:
    """Each request sees ten servers, and there are as many servers as requests."""
    rng, side = Random(1), edges // 10
    return [rng.sample(range(side), 10) for _ in range(side)]


def pairs(rows: Rows) -> Iterator[tuple[int, int]]:
    return ((request, server) for request, row in enumerate(rows) for server in row)


def graph(rows: Rows) -> nx.Graph:
    whole = nx.Graph()
    whole.add_nodes_from(range(len(rows)), bipartite=0)
    whole.add_nodes_from(range(len(rows), 2 * len(rows)), bipartite=1)
    whole.add_edges_from((request, len(rows) + server) for request, server in pairs(rows))
    return whole


def matrix_market(rows: Rows) -> list[str]:
    head = ["%%MatrixMarket matrix coordinate integer general", f"{len(rows)} {len(rows)} {10 * len(rows)}"]
    return head + [f"{r + 1} {s + 1} {1 + s % 7}" for r, s in pairs(rows)]


def pajek(rows: Rows) -> list[str]:
    head = [f"*Vertices {2 * len(rows)} {len(rows)}", *(f'{v + 1} "node {v}"' for v in range(2 * len(rows))), "*Edges"]
    return head + [f"{r + 1} {len(rows) + s + 1}" for r, s in pairs(rows)]


WRITERS: dict[str, Callable[[Rows], object]] = {
    "csv": lambda rows: ["request,server", *(f"r{r},s{s}" for r, s in pairs(rows))],
    "native": lambda rows: [f"r{r}: " + " ".join(f"s{s}" for s in row) for r, row in enumerate(rows)],
    "json": lambda rows: [json.dumps({"requests": rows})],
    "mtx": matrix_market,
    "pajek": pajek,
    "graphml": lambda rows: nx.generate_graphml(graph(rows), prettyprint=False),
    "gml": lambda rows: nx.generate_gml(graph(rows)),
    "node-link": lambda rows: [json.dumps(nx.node_link_data(graph(rows)))],
    "edgelist": lambda rows: nx.generate_edgelist(graph(rows)),
    "adjlist": lambda rows: nx.generate_adjlist(graph(rows)),
    "multiline-adjlist": lambda rows: nx.generate_multiline_adjlist(graph(rows)),
}


def seconds_to_read(format: str, edges: int) -> float:
    with TemporaryDirectory() as folder:
        (path := Path(folder, "graph")).write_text("\n".join(WRITERS[format](random_rows(edges))))
        gc.collect()
        start = time.process_time()
        instance = read_instance(path)
        taken = time.process_time() - start
    assert sum(instance.server_degrees) == edges
    return taken


warnings.simplefilter("ignore")
in_csv = 0.0
for format in WRITERS:
    small, large = seconds_to_read(format, EDGES // 10), seconds_to_read(format, EDGES)
    in_csv = in_csv or large
    print(f"{format}: {large:.1f} s, {large / in_csv:.1f}× CSV, {large / small:.0f}× a tenth of the edges", flush=True)
