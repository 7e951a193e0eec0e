"""A file that is read as two sets of nodes, but may describe one."""

import re
from collections.abc import Iterator

from exactbounds.errors import shown
from exactbounds.matching.audit.evidence import Graph, SetAside
from exactbounds.matching.audit.labels import MISSING
from exactbounds.matching.audit.totals import is_summary


def one_graph(graph: Graph, aside: SetAside) -> Iterator[str]:
    if aside.may_be_one_graph and (doubt := _symmetry(graph) if aside.by_place else _shared_name(graph, aside)):
        remedy = "--same-nodes reads one graph and finds its sides, and --no-same-nodes confirms this reading"
        remedy = remedy if aside.text else "if they are one set, pass only the requests' rows and the servers' columns"
        yield f"{doubt}, but requests and servers are read as different nodes; {remedy}"


def _symmetry(graph: Graph) -> str | None:
    if len(graph.requests) != len(graph.servers):
        return None
    rows = [(server, row) for server, row in zip(graph.servers, graph.requests, strict=True) if row]
    if any(server in row for server, row in rows):
        return None
    edges = {(one, other) for one, row in rows for other in row}
    symmetric = edges and all((other, one) in edges for one, other in edges)
    return "the matrix is symmetric, as an adjacency matrix is" if symmetric else None


def _shared_name(graph: Graph, aside: SetAside) -> str | None:
    both = map(str, set(graph.request_names).intersection(graph.servers))
    shared = sorted(name for name in both if name not in MISSING and not is_summary(name))  # those have their own notes
    if text := next((name for name in shared if not re.fullmatch(r"[-+]?\d+(\.0)?", name)), None):
        return f"{shown(text)} is on both sides"
    # Both sides are often numbered from 1. An edge such as (1, 1) shows that they are meant apart.
    loops = (name in row for name, row in zip(graph.request_names, graph.requests, strict=True))
    return f"{shared[0]} is on both sides" if shared and not aside.numbered_apart and not any(loops) else None
