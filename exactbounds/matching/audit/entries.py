"""The numbers of a matrix, and those that are not counts of edges."""

from collections import Counter
from collections.abc import Hashable, Iterator

from exactbounds.errors import shown
from exactbounds.matching.audit.evidence import Graph, SetAside

Entries = list[tuple[Hashable, Hashable, float]]


def entries_of(graph: Graph, aside: SetAside) -> Entries:
    """(request, server, number) for each edge that is left."""
    if not (given := list(aside.entries)):
        return []
    entries, requests, servers = [], set(graph.request_names), set(graph.servers)
    for row, column, value in given:
        request, server = (column, row) if aside.swapped else (row, column)
        if request in requests and server in servers:
            try:
                entries.append((request, server, float(value.replace(",", ".") if isinstance(value, str) else value)))
            except ValueError:  # such as TRUE
                entries.append((request, server, 1.0))
    return [entry for entry in entries if entry[2]]


def odd_entries(entries: Entries, aside: SetAside) -> Iterator[str]:
    """Only in a table or a frame: Matrix Market files and arrays hold any numbers."""
    if not aside.is_matrix or (aside.by_place and not aside.text):
        return
    for request, server, value in entries:
        if value < 0:
            yield (
                f"the entry {value:g} of {shown(request)} and {shown(server)} is read as an edge, but a negative "
                "number may stand for no edge or for a missing value; if so, write 0"
            )
            return
    if aside.swapped:
        entries = [(server, request, value) for request, server, value in entries]
    large = Counter(column for _, column, value in entries if value != 1)
    rows, columns = {row for row, _, _ in entries}, {column for _, column, _ in entries}
    if len(large) == 1 and large.total() == len(rows) > 2 and len(columns) > 2:
        yield (
            f"{shown(*large)} is read as a node, but may be a column of a survey, since it has no 0 or 1 "
            f"and the others have nothing else; {aside.leave_out([*large])}"
        )


def bits_as_labels(graph: Graph, aside: SetAside) -> Iterator[str]:
    if set(graph.servers) == {"0", "1"} and any(len(set(row)) < len(row) for row in aside.rows_as_listed):
        yield (
            "'0' and '1' are read as the only servers, but the lists may be the rows of a matrix; "
            "if so, store the bare list of rows, and pass --format matrix"
        )
