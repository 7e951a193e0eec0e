"""CSV and TSV files: an edge list (request, server), or a 0/1 matrix with requests as rows."""

import re
import warnings
from fractions import Fraction
from itertools import dropwhile

from exactbounds.errors import InputError
from exactbounds.matching.formats.cells import Row, split
from exactbounds.matching.formats.lines import LineError, excerpt
from exactbounds.matching.instance import Instance, exact_number

_REQUEST_WORDS = {"request", "online", "source", "src", "from", "left", "row", "arrival"}
_SERVER_WORDS = {"server", "offline", "target", "dst", "to", "right", "col", "column", "neighbour", "neighbor"}
_ONE = re.compile(r"\+?1([.,]0*)?(e\+?0+)?|true", re.IGNORECASE)
_ZERO = re.compile(r"|[-+]?0([.,]0*)?(e\+?0+)?|false", re.IGNORECASE)
_LONGEST_TITLE = 10
_NUMBER = re.compile(r"[-+]?\d+([.,]\d*)?")


def parse(text: str, shape: str | None, header: bool | None) -> Instance:
    """`shape` is "edges", "matrix", or None to tell from the content."""
    rows = split(text)
    if header is not False:
        rows = rows[_title_rows(rows, shape) :]
    # Lines of one cell above the table are a title, unless the table turns out to have no header.
    table = list(dropwhile(lambda row: row.filled == 1 and row.cells[0], rows)) or rows
    above = rows[: len(rows) - len(table)]
    if (shape or _shape(table)) == "edges":
        return _edges(above, table, header)
    titles = [row for row in above if not _is_bit(row.cells[0])]
    if titles and not _has_header(table, header) and len(titles[-1].cells) == len(table[0].cells):
        raise LineError(titles[-1].line, "this may be a title or a request; start it with # or fill in its 0s")
    return _matrix([row for row in above if row not in titles] + table, header)


def _title_rows(rows: list[Row], shape: str | None) -> int:
    """How many rows stand above an unmistakable header. A title with a comma in it looks like two cells."""
    for index, row in enumerate(rows[:_LONGEST_TITLE]):
        empty_corner = not row.cells[0] and row.filled > 1 and not all(map(_is_bit, row.cells))
        if _named_columns(row) or (empty_corner and shape != "edges"):
            return index
        if any(_is_bit(cell) for cell in row.cells if cell) or (row.filled > 1 and " " not in "".join(row.cells)):
            break  # this is data
    return 0


def _is_bit(cell: str) -> bool:
    return bool(_ZERO.fullmatch(cell) or _ONE.fullmatch(cell))


def _column(names: Row, words: set[str]) -> int | None:
    """The first column headed by one of the words, as in 'Server', 'servers' or 'server_id'."""
    stems = (re.sub(r"s?[ _-]*(id|name|label|node|vertex)?$", "", cell.lower(), count=1) for cell in names.cells)
    return next((i for i, stem in enumerate(stems) if stem in words), None)


def _named_columns(names: Row) -> tuple[int, int] | None:
    request, server = _column(names, _REQUEST_WORDS), _column(names, _SERVER_WORDS)
    return None if request is None or server is None else (request, server)


def _shape(table: list[Row]) -> str:
    first, width = table[0], max(len(row.cells) for row in table)
    columns = _named_columns(first)
    body = table[1:] or table
    inner = [cell for row in body for cell in row.cells[1:] if cell]
    bits = sum(map(_is_bit, inner))
    if columns and (width == 2 or bits < len(inner) or _column(first, {"weight"}) is not None):
        return "edges"
    if width <= 2:
        if not first.cells[0]:
            return "matrix"
        if bits < len(inner) or not inner or not (len(table) > 1 or all(map(_is_bit, first.cells))):
            return "edges"
    elif 3 * bits > 2 * len(inner) and not columns:
        return "matrix"
    what = "both an edge list and a 0/1 matrix" if bits == len(inner) else "neither two columns nor a 0/1 matrix"
    line = first.line if bits == len(inner) else next(row.line for row in table if len(row.cells) == width)
    raise LineError(line, f"the table reads as {what}; pass --format edges or --format matrix")


def _edges(above: list[Row], table: list[Row], header: bool | None) -> Instance:
    columns = _named_columns(table[0]) if header is not False else None
    if header is None:
        header = bool(columns) or _first_edge_is_header(table)
    weight = _column(table[0], {"weight"}) if header else None
    request, server = columns or (0, 1)
    width = max(2, len(table[0].cells))
    for row in [] if header else above:
        if _pattern(row.cells[0]) != _pattern(table[0].cells[0]):  # either way, no probability changes
            warnings.warn(f"line {row.line} is read as a request with no server; start a title with #", stacklevel=2)
    requests: dict[str, list[str]] = {}
    weights: dict[str, Fraction] = {}
    for line, cells in table[1:] if header else above + table:
        if any(cells[width:]):
            raise LineError(line, f"expected {width} cells, found {len(cells)}")
        cells += [""] * width
        if not cells[request]:
            raise LineError(line, "the request is missing")
        requests.setdefault(cells[request], []).extend(filter(None, [cells[server]]))
        if weight is not None and cells[server] and cells[weight]:
            try:
                worth = exact_number(cells[weight], "a weight (written with a decimal point)")
            except InputError as error:
                raise LineError(line, str(error)) from None
            if weights.setdefault(cells[server], worth) != worth:
                raise LineError(line, f"weights belong to servers, but {cells[server]!r} has two")
    return Instance(requests, weights=weights or None)


def _pattern(cell: str) -> str:
    return re.sub(r"\d+", "0", cell)


def _first_edge_is_header(table: list[Row]) -> bool:
    first, rest = table[0].cells[:2], [row.cells[:2] for row in table[1:] if row.filled > 1]

    if not rest or any(cell == row[i] for row in rest for i, cell in enumerate(first) if i < len(row)):
        return False
    if any(list(map(_pattern, row)) == list(map(_pattern, first)) for row in rest):
        return False
    if all(_NUMBER.fullmatch(cell) for row in rest for cell in row) and not any(map(_NUMBER.fullmatch, first)):
        return True
    shown = excerpt(", ".join(first))
    raise LineError(table[0].line, f"{shown} may be column names or an edge; pass --header or --no-header")


def _counts_up(cells: list[str]) -> bool:
    return any(cells == [str(start + i) for i in range(len(cells))] for start in (0, 1))


def _has_header(table: list[Row], header: bool | None) -> bool:
    if header is not None:
        return header
    first = table[0].cells
    names = [cell for cell in first[1:] if not _NUMBER.fullmatch(cell) and not _is_bit(cell)]
    if len(names) > len(first[1:]) / 2 or (not first[0] and all(first[1:]) and _distinct(first[1:])):
        return True
    return not all(map(_is_bit, first[1:])) and (_counts_up(first) or _counts_up(first[1:]))


def _distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def _matrix(table: list[Row], header: bool | None) -> Instance:
    names = table[0] if _has_header(table, header) else None
    body = table[1:] if names else table
    if not body:
        raise InputError("the matrix has no rows")
    width = len(body[0].cells)
    labelled = _has_labels(names, body)
    servers = [f"s{j + 1}" for j in range(width - labelled)]
    if names:
        # R leaves the corner cell out altogether.
        servers = names.cells[1:] if labelled and len(names.cells) != width - 1 else names.cells
        if not all(servers) or not _distinct(servers):
            raise LineError(names.line, "each column needs a server's name of its own")
    requests: dict[str, list[str]] = {}
    for number, (line, cells) in enumerate(body, 1):
        name, entries = (cells[0], cells[1:]) if labelled else (f"r{number}", cells)
        if len(entries) != len(servers) and any(entries):
            raise LineError(line, f"expected {len(servers)} entries, found {len(entries)}")
        if name in requests or not name:
            raise LineError(line, f"each row needs a request's name of its own, not {name!r}")
        for entry in entries:
            if not _is_bit(entry):
                raise LineError(line, f"expected 0 or 1, found {excerpt(entry)}")
        requests[name] = [server for server, entry in zip(servers, entries, strict=False) if _ONE.fullmatch(entry)]
    return Instance(requests, servers)


def _has_labels(names: Row | None, body: list[Row]) -> bool:
    column = [row.cells[0] for row in body]
    if names:
        corner = names.cells[0]
        if not corner or len(names.cells) < len(body[0].cells) or _column(names, _REQUEST_WORDS) == 0:
            return True
    others = sum(not _is_bit(cell) for cell in column)
    return 2 * others > len(column) or (others > 0 and _counts_up(column))
