"""NumPy arrays, SciPy's sparse matrices and data frames. A row is a request, and an entry that is not 0 is an edge."""

from collections.abc import Hashable, Sequence
from numbers import Real
from typing import Any, NamedTuple

from exactbounds.errors import InputError, shown
from exactbounds.matching.audit import SetAside

_WIDEST_EDGE_LIST = 4  # two nodes, a weight and a time
_BITS = {"0": 0, "1": 1}
_FROM_EDGES = "for a list of edges, pass frame.groupby(REQUESTS, sort=False)[SERVERS].agg(list).to_dict()"


class Matrix(NamedTuple):
    rows: dict[Hashable, dict[Hashable, float]]  # each request's servers, with their entries
    servers: list[Hashable]
    has_names: bool
    axes: list[object]  # what a frame calls its index and its columns

    def set_aside(self) -> SetAside:
        entries = ((request, server, entry) for request, row in self.rows.items() for server, entry in row.items())
        # A tiny matrix is symmetric by chance.
        doubt = len(self.rows) > 3
        by_place = not self.has_names
        return SetAside(entries=entries, axes=self.axes, is_matrix=True, by_place=by_place, may_be_one_graph=doubt)


def is_matrix(graph: Any) -> bool:
    """A dense array of integers is not one: its rows list labels."""
    if hasattr(graph, "tocsr") or hasattr(graph, "columns"):
        return True
    kind = getattr(getattr(graph, "dtype", None), "kind", "O")
    return getattr(graph, "ndim", 0) == 2 and (kind in "bfc" or hasattr(graph, "getA"))  # the last is numpy.matrix


def read_matrix(graph: Any, servers: Sequence[Hashable] | None, notes: list[str]) -> Matrix:
    """A frame brings its own names. Otherwise they are r1, r2, … and `servers`, or s1, s2, …."""
    import numpy as np
    from scipy.sparse import csr_array

    if len(graph.shape) != 2:
        raise InputError("a matrix needs rows and columns")
    is_frame, (height, width) = hasattr(graph, "columns"), graph.shape
    if hasattr(graph, "tocsr"):
        numbers = csr_array(graph, copy=True)
    else:
        dense = _frame_entries(graph) if is_frame else graph
        numbers = csr_array(np.ma.filled(np.ma.asarray(dense) * np.float64(1), np.nan))
    numbers.sum_duplicates()
    numbers.eliminate_zeros()
    if np.isnan(numbers.data).any():
        raise InputError("the matrix has a missing value; put 0 where there is no edge, as frame.fillna(0) does")
    requests = list(graph.index) if hasattr(graph, "index") else [f"r{i + 1}" for i in range(height)]
    columns = list(graph.columns) if is_frame else [f"s{j + 1}" for j in range(width)] if servers is None else servers
    if len(set(requests)) != height or not len(set(columns)) == len(columns) == width:
        raise InputError(f"each of the matrix's {height} rows and {width} columns needs a name of its own")
    if (numbers.data != 1).any():
        if is_frame and width <= _WIDEST_EDGE_LIST and _is_numbered(requests):
            raise InputError(f"the frame may hold counts or edges; for counts, pass frame != 0; {_FROM_EDGES}")
        if not is_frame and not hasattr(graph, "tocsr") and _may_list_labels(numbers):
            notes.append("the floats are read as a matrix of counts; if its rows list servers, pass array.astype(int)")
    places, starts = numbers.indices.tolist(), numbers.indptr.tolist()
    values = (abs(numbers.data) if numbers.dtype.kind == "c" else numbers.data).astype(float).tolist()
    rows = {
        request: {columns[places[at]]: values[at] for at in range(starts[i], starts[i + 1])}
        for i, request in enumerate(requests)
    }
    named = not _is_numbered(requests) if is_frame else servers is not None
    axes = [axis.name for axis in getattr(graph, "axes", ())]
    return Matrix(rows, list(columns if servers is None else servers), named, axes)


def _frame_entries(frame: Any) -> Any:
    import numpy as np

    columns = []
    for name, cells in zip(frame.columns, np.asarray(frame).T, strict=True):
        try:
            columns.append(cells.astype(float))
        except (TypeError, ValueError):
            raise InputError(
                f"the frame's column {shown(name)} holds text or a missing value; for a matrix, move the names out "
                f"with frame.set_index, and fill in the 0s; {_FROM_EDGES}"
            ) from None
    return np.array(columns).reshape(frame.shape[::-1]).T


def _is_numbered(names: list[Hashable]) -> bool:
    return names == list(range(len(names)))


def _may_list_labels(numbers: Any) -> bool:
    """Whole numbers, of which none comes twice in a row."""
    rows = numbers.toarray()
    return rows.dtype.kind != "c" and (rows == rows.round()).all() and all(len(set(x)) == len(x) for x in rows.tolist())


def doubts_about_lists(graph: Any, rows: list[Any]) -> list[str]:
    """A note if these rows, which are read as lists of labels, could be those of a matrix."""
    if is_array := getattr(graph, "ndim", 0) == 2:
        rows = [[_BITS.get(cell, cell) if isinstance(cell, str) else cell for cell in row] for row in graph.tolist()]
    for row in rows:
        is_listed = isinstance(row, list | tuple) or getattr(row, "ndim", 0) == 1
        if not (is_listed and len(row) == len(rows[0]) > 0 and all(map(_is_number, row))):
            return []
    values = {cell for row in rows for cell in row}
    repeats = any(len(set(row)) < len(row) for row in rows)
    if not rows or not ((is_array and values <= {0, 1}) or (repeats and (is_array or 0 in values or values == {1}))):
        return []
    return [
        "each row is read as a list of one request's servers, but the rows could be those of a matrix; "
        "to pass a matrix, use numpy.asarray(rows, float).astype(bool) or a SciPy sparse array; "
        "to confirm the lists, pass a mapping from each request to its servers"
    ]


def _is_number(cell: Any) -> bool:
    return isinstance(cell, Real) or getattr(cell, "dtype", None) == "bool"
