"""An edge list: a request and a server on each row."""

import re
from fractions import Fraction

from exactbounds.errors import InputError, LineError
from exactbounds.matching.audit.punctuation import shape
from exactbounds.matching.formats.headings import (
    chosen_column,
    column,
    headed,
    index_columns,
    is_default,
    named_columns,
)
from exactbounds.matching.formats.lines import excerpt
from exactbounds.matching.formats.reading import Choices, Reading
from exactbounds.matching.formats.sides import settle_sides
from exactbounds.matching.formats.table_cells import Row, Sheet, counts_up, is_amount, is_nonzero, is_number
from exactbounds.matching.instance import Instance, exact_number

_SAMPLE = 500
_NO_LABELS = ("", "index", "arrival", "time", "timestamp", "date", "weight")  # the stem of "id" is empty


def read_edges(above: list[Row], table: list[Row], sheet: Sheet, choices: Choices) -> Reading:
    first = table[0]
    width = max(2, len(first.cells))
    request, server, presence = _columns(table, width, choices)
    header = _has_header(table, (request, server), sheet, choices)
    weight = headed(first, "weight") if header and not choices.columns else None
    rows = table[1:] if header else above + table
    if not rows:
        raise InputError("the file holds only a header")
    if not choices.columns:
        used = {request, server, weight, *range(index_columns(table))}
        _note_ignored([i for i in range(width) if i not in used], first if header else None, request, server, choices)
    _set_aside(first.cells if header else [], rows, (request, server), presence, choices)
    two_columns = f"--columns {request + 1},{server + 1}"
    requests: dict[str, list[str]] = {}
    weights: dict[str, Fraction] = {}
    for line, cells in rows:
        if len(cells) != width:
            if any(cells[width:]) and not choices.columns:
                raise LineError(line, f"expected {width} cells, found {len(cells)}; --columns 1,2 reads two alone")
            cells = cells + [""] * width
        if not cells[request]:
            raise LineError(line, "the request is missing")
        servers = requests.setdefault(cells[request], [])
        if presence is not None and not is_amount(cells[presence]):
            raise LineError(line, f"expected a number, found {excerpt(cells[presence])}")
        if cells[server] and (presence is None or is_nonzero(cells[presence])):
            servers.append(cells[server])
        if weight is not None and cells[server] and cells[weight]:
            _add_weight(weights, cells[server], cells[weight], line, two_columns)
    if set(weights.values()) - {1} and headed(first, "server", "offline") is None:
        choices.notes.append(f"the weights are taken as the servers'; {two_columns} ignores them")
    _heed_preamble(sheet.preamble, len(rows), choices)
    if header and headed(first, "server", "offline") is not None:
        choices.format = "edges"  # the header says that the sides are apart
    return Reading(settle_sides(Instance(requests, weights=weights or None), choices), "edge list")


def _set_aside(header: list[str], rows: list[Row], ends: tuple[int, int], count: int | None, choices: Choices) -> None:
    aside, (request, server), after = choices.aside, ends, count or max(ends) + 1
    aside.headings, aside.edges, aside.ends = header, rows, ends
    aside.first_row_was_chosen = bool(header) or choices.header is not None
    aside.entries = ((cells[request], cells[server], cells[after]) for _, cells in rows if cells[max(after, *ends) :])
    if aside.delimiter == " " and not header and not choices.columns:
        aside.next_words = ((cells[after - 1], cells[after]) for _, cells in rows if cells[after:])


def _columns(table: list[Row], width: int, choices: Choices) -> tuple[int, int, int | None]:
    """The columns of the request, the server, and the number that is 0 where there is no edge."""
    if choices.columns:
        chosen = [chosen_column(choice, table[0], width) for choice in choices.columns]
        if len(set(chosen)) != len(chosen) or len(chosen) not in (2, 3):
            raise InputError("--columns takes two or three different columns, as in --columns 1,2")
        return chosen[0], chosen[1], chosen[2] if chosen[2:] else None
    if choices.header is not False and (named := _headed_columns(table)):
        return *named, None
    start = min(index_columns(table), width - 2)
    if not start and width > 2 and _is_row_number(table):
        start = 1
    return start, start + 1, None


def _headed_columns(table: list[Row]) -> tuple[int, int] | None:
    """If only 'request' or 'server' is a heading, the other side is the first column that can hold labels."""
    first, sample = table[0], [row for row in table[:_SAMPLE] if row.cells != table[0].cells]
    if named_columns(first) or (named := headed(first, "request", "server")) is None or len(first.cells) < 2:
        return named_columns(first)
    unfit = {headed(first, word) for word in _NO_LABELS}.union(range(index_columns(table)))
    numeric = {i for row in sample[:1] for i, cell in enumerate(row.cells) if is_number(cell)}
    other = min({*range(len(first.cells))} - {named}, key=lambda i: (i in unfit, i in numeric, i))
    if any(shape(first.cells[i]) in map(shape, column(sample, i)) for i in (named, other)):
        return None  # the row is like those below it
    return (named, other) if headed(first, "request") == named else (other, named)


def _is_row_number(table: list[Row]) -> bool:
    """A first column that counts the rows, unless the third looks more like a weight than a label."""
    numbers = column(table if table[0].cells[0].isdecimal() else table[1:], 0)
    return counts_up(numbers) and (not is_amount(table[-1].cells[-1]) or table[0].cells[0].lower() in ("id", "index"))


def _has_header(table: list[Row], ends: tuple[int, int], sheet: Sheet, choices: Choices) -> bool:
    first = table[0]
    if choices.header is not None:
        return choices.header
    by_heading = any(not choice.isdecimal() for choice in choices.columns or ())
    if by_heading or _headed_columns(table) or index_columns(table):
        return True
    shown = excerpt(", ".join(first.cells))
    header = _looks_like_header(table, ends)
    if header is None:
        raise LineError(first.line, f"{shown} may be a header or an edge; pass --header or --no-header")
    if header:
        choices.notes.append(f"{shown} is taken as a header; --no-header reads it as an edge")
    elif is_default(first.cells) and not sheet.preamble and sheet.delimiter != " ":
        choices.notes.append(f"{shown} is read as an edge; --header takes it as the header that pandas writes")
    return header


def _looks_like_header(table: list[Row], ends: tuple[int, int]) -> bool | None:
    first, rest = table[0], [row for row in table[1:] if row.filled > 1]
    if not rest:  # a row of words alone may be the header of an empty table
        words = is_default(first.cells) or len(first.cells) > 2 or all(re.match(r"\D\D", x) for x in first.cells)
        words = words or " ".join(first.cells).lower() in ("u v", "i j", "r s")
        return None if words and not table[1:] and not any(map(is_number, first.cells)) else False
    heads, below = [column([first], i)[0] for i in ends], [column(rest, i) for i in ends]
    for i, cell in enumerate(first.cells):
        if cell and not is_number(cell) and i not in ends and all(map(is_number, column(rest, i))):
            return True  # a word above a column of numbers
    if any(head in cells for head, cells in zip(heads, below, strict=True)) and not is_default(first.cells):
        return False
    patterns = list(map(shape, heads))
    if any(list(map(shape, pair)) == patterns for pair in zip(*below, strict=True)):
        return False
    if is_default(first.cells):
        return True
    kinds = [set(map(shape, cells)) for cells in below]
    numbered = [all("0" in kind for kind in column_kinds) for column_kinds in kinds]
    return True if any(numbered) and not any("0" in pattern for pattern in patterns) else None


def _note_ignored(ignored: list[int], names: Row | None, request: int, server: int, choices: Choices) -> None:
    if ignored:
        listed = ", ".join(excerpt(names.cells[i]) if names else str(i + 1) for i in ignored[:5])
        ends = f"--columns {request + 1},{server + 1}"
        choices.notes.append(
            f"column {listed} is ignored, and every row is an edge ({ends}); "
            f"{ends},{ignored[-1 if ignored[0] < request else 0] + 1} drops the rows that hold 0 there, "
            "and --format matrix reads a matrix"
        )


def _add_weight(weights: dict[str, Fraction], server: str, cell: str, line: int, way_out: str) -> None:
    try:
        worth = exact_number(cell, "a weight (written with a decimal point)")
    except InputError as error:
        raise LineError(line, str(error)) from None
    if weights.setdefault(server, worth) != worth:
        raise LineError(line, f"weights belong to servers, but {server!r} has two; {way_out} ignores them")


def _heed_preamble(preamble: str, rows: int, choices: Choices) -> None:
    """KONECT's first comments say whether the graph has two sides, and how many edges."""
    konect = re.match(r"%\s*(bip|sym|asym)\b.*(?:\n%\s*(\d{1,12})\s+\d+\s+\d+)?", preamble)
    if konect and konect[2] and int(konect[2]) > rows:
        choices.notes.append(f"the file announces {int(konect[2]):,} edges but has {rows:,} rows; is it cut short?")
    if choices.same_nodes is None and konect and konect[1] != "asym":
        choices.same_nodes = konect[1] == "sym"
    elif choices.same_nodes is None and (konect or re.search(r"(?i)directed graph", preamble)):
        choices.notes.append("the comments describe one set of nodes, but the columns are read apart; see --same-nodes")
        choices.same_nodes = False
