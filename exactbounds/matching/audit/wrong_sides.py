"""Requests and servers that may be on the wrong sides, or may be one set of nodes."""

import re
from collections.abc import Iterator

from exactbounds.errors import shown
from exactbounds.matching.audit.evidence import Graph, SetAside
from exactbounds.matching.audit.labels import MISSING
from exactbounds.matching.audit.totals import is_summary


def side_named(heading: object) -> str | None:
    """'request' or 'server', for a heading such as 'Servers' or 'request_id'."""
    found = re.fullmatch(r"(request|server)s?([ _.-]?(id|name)s?)?", str(heading).strip().lower())
    return found[1] if found else None


def named_sides(graph: Graph, aside: SetAside) -> Iterator[str]:
    """Headings that no reader follows: the axes of a matrix, and the comment that NumPy writes for a header."""
    headings = aside.axes
    if aside.edges and aside.table and not aside.headings and aside.ends == (0, 1):
        headings = re.findall(r"\w+", aside.comments.get(aside.table[0][0] - 1, ""))
        headings = headings if len(headings) == len(aside.table[0][1]) else ()
    for heading, wrong in zip(headings, ("server", "request"), strict=False):
        if side_named(heading) == wrong and not aside.swapped:
            remedy = "--swap-sides exchanges the sides" if aside.text else "pass the transpose, frame.T"
            yield f"the nodes headed {shown(heading)} are read as the other side; {remedy}"
            return


def pairs_as_lists(graph: Graph, aside: SetAside) -> Iterator[str]:
    """[("r1", "a"), ("r2", "a")] in Python. A file of pairs has a note from its reader."""
    if not aside.text and graph.requests and all(len(row) == 2 for row in graph.requests):
        firsts, seconds = zip(*graph.requests, strict=True)
        if all(map(_is_request_name, firsts)) and not any(map(_is_request_name, seconds)):
            yield (
                f"{shown(firsts[0])} is read as a server, since each pair lists one request's servers; "
                "if the pairs are edges, pass a mapping from each request to its servers"
            )


def _is_request_name(label: object) -> bool:
    return bool(re.fullmatch(r"(?i)(r|req|request|user|job|task|query|client)[ _-]?\d+", str(label)))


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
