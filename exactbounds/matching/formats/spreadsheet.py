"""Tables of cells, in four steps: split the text, drop the title, find the shape, and read that shape."""

import re
from itertools import dropwhile

from exactbounds.errors import InputError, LineError
from exactbounds.matching.formats.edge_table import read_edges
from exactbounds.matching.formats.headings import column, headed, index_columns, is_unnamed, named_columns
from exactbounds.matching.formats.matrix_table import read_matrix, text_columns
from exactbounds.matching.formats.reading import Choices, Reading
from exactbounds.matching.formats.table_cells import Row, Sheet, distinct, is_amount, is_bit, is_nonzero, split

_LONGEST_TITLE = 10
_WIDEST_EDGE_LIST = 4  # two nodes, a weight and a time
_EDGE_LIST_PREAMBLE = re.compile(r"(?im)^%\s*(bip|a?sym)\b|^#.*(FromNodeId|Nodes:\s*\d+\s+Edges:)")


def read(text: str, choices: Choices) -> Reading:
    sheet = split(text, choices.aside)
    above, table = _without_title(sheet.rows, choices)
    shape = _chosen_shape(choices)
    if shape != "matrix" and (shape or _shape(table, sheet, choices)) == "edges":
        return read_edges(above, _with_corner(table), sheet, choices)
    return read_matrix(above, table, choices)


def _chosen_shape(choices: Choices) -> str | None:
    shapes = {choices.format, choices.columns and "edges", choices.names and "matrix"} & {"edges", "matrix"}
    if len(shapes) > 1:
        raise InputError("--columns is for an edge list, and --names for a matrix")
    return str(shapes.pop()) if shapes else None


def _without_title(rows: list[Row], choices: Choices) -> tuple[list[Row], list[Row]]:
    """(the lines of one cell above the table, the table). Those lines are a title if a header follows."""
    if choices.header is not False and (count := _title_rows(rows, choices)):
        if any(row.filled > 1 for row in rows[:count]):
            choices.notes.append(f"what stands above line {rows[count].line} is taken as a title; --no-header reads it")
        rows = rows[count:]
    table = list(dropwhile(lambda row: row.filled == 1 and row.cells[0], rows)) or rows
    return rows[: len(rows) - len(table)], table


def _title_rows(rows: list[Row], choices: Choices) -> int:
    """How many rows stand above an unmistakable header. A title with a comma in it looks like two cells."""
    for index, row in enumerate(rows[:_LONGEST_TITLE]):
        empty_corner = not row.cells[0] and row.filled > 1 and not all(map(is_bit, row.cells))
        if named_columns(row) or (empty_corner and choices.format != "edges"):
            return index
        if any(is_amount(cell) for cell in row.cells[1:] if cell) or (row.cells[0] and is_bit(row.cells[0])):
            break  # this is data
        if row.filled > 1 and (" " not in "".join(row.cells) or not row.cells[0]):
            break
    return 0


def _with_corner(table: list[Row]) -> list[Row]:
    """R's write.table leaves out the cell above the row names."""
    first, *body = table
    short = len(first.cells) > 1 and {len(row.cells) for row in body} == {len(first.cells) + 1}
    if short and distinct(column(body, 0)):
        return [Row(first.line, ["", *first.cells]), *body]
    return table


def _shape(table: list[Row], sheet: Sheet, choices: Choices) -> str:
    """"edges" or "matrix". Where the other is possible too, a note or a refusal says so."""
    if _EDGE_LIST_PREAMBLE.search(sheet.preamble):
        return "edges"
    table = _with_corner(table)
    first, body = table[0], table[1:] or table
    width = max(len(row.cells) for row in table)
    only_bits = all(is_bit(cell) for row in body for cell in row.cells[1:])
    if named_columns(first):
        if width > 2 and only_bits and headed(first, "weight") is None:
            raise _either(first, "both an edge list and a 0/1 matrix")
        return "edges"
    if width <= 2:
        return _narrow_shape(table, only_bits)
    _refuse_ragged(table, sheet)
    index = index_columns(table)
    texts = text_columns(body)
    if len(texts) > 1:
        return _shape_with_two_texts(table, texts, sheet, choices)
    if texts and not only_bits and width - index <= _WIDEST_EDGE_LIST and not distinct(column(body, texts[0])):
        return "edges"  # a matrix names each row once
    if texts and width - index == 2 and not (only_bits or all(map(is_bit, column(body, width - 1)))):
        return "edges"
    data = table if all(map(is_amount, first.cells)) and not index else body
    possible = _could_be_edges([row.cells[index:] for row in data])
    repeats = not distinct(column(data, index)) or not distinct(column(data, index + 1))
    if possible and not only_bits and not texts and (repeats or width - index == 2):
        choices.notes.append("the numbers are read as a list of edges (--format edges); --format matrix reads counts")
        return "edges"
    indexed_pairs = index and width - index == 2 and not only_bits  # pandas may write labels as 1.0
    if indexed_pairs or (possible and not (texts == [0] and (only_bits or is_unnamed(first.cells[0])))):
        choices.notes.append("the table is read as a matrix (--format matrix); --format edges reads a list of edges")
    return "matrix"


def _either(row: Row, what: str) -> LineError:
    return LineError(row.line, f"the table reads as {what}; pass --format edges or --format matrix")


def _narrow_shape(table: list[Row], only_bits: bool) -> str:
    first = table[0]
    if not first.cells[0]:
        return "matrix"
    lone_edge = len(table) == 1 and not all(map(is_bit, first.cells))
    if not only_bits or lone_edge or not any(column(table[1:] or table, 1)):
        return "edges"
    raise _either(first, "both an edge list and a 0/1 matrix")


def _refuse_ragged(table: list[Row], sheet: Sheet) -> None:
    """Rows of different lengths under different names are some kind of adjacency list."""
    lengths = {row.filled for row in table[1:]}
    packed = all(all(row.cells[: row.filled]) for row in table)
    varied = len(lengths | {table[0].filled}) > 1 and (len(lengths) > 1 or sheet.delimiter == " ")
    if varied and packed and distinct(column(table, 0)) and not all(is_bit(c) for r in table[1:] for c in r.cells[1:]):
        raise _adjacency_list(table[0])


def _adjacency_list(row: Row) -> LineError:
    return LineError(
        row.line,
        "this may be an adjacency list or an edge list with further columns; pass --format adjlist or --format edges. "
        "If both sides use the same names, put a colon after each request",
    )


def _shape_with_two_texts(table: list[Row], texts: list[int], sheet: Sheet, choices: Choices) -> str:
    body = table[1:] or table
    numeric = [i for i in range(len(body[0].cells)) if i not in texts]
    named_rows = is_unnamed(table[0].cells[0]) and texts[0] == 0  # a matrix, with a gap or a remark in it
    if named_rows or sum(not all(map(is_nonzero, column(body, i))) for i in numeric) > 2:
        if all(column(table[:1], i)[0] in choices.drop for i in texts[1:]):
            return "matrix"
        raise LineError(
            body[0].line,
            f"columns {texts[0] + 1} and {texts[1] + 1} both hold text; "
            "keep one column of names for a matrix and --drop the others, or pass --columns for an edge list",
        )
    if not numeric and sheet.delimiter == " " and distinct(column(table, 0)):
        raise _adjacency_list(table[0])
    return "edges"


def _could_be_edges(rows: list[list[str]]) -> bool:
    """An edge list has few columns, two labels in each row, and as a rule no weight of 0."""
    return all(
        2 <= len(cells) <= _WIDEST_EDGE_LIST
        and all(cell and (cell.isdecimal() or not is_amount(cell)) for cell in cells[:2])
        and all(map(is_nonzero, cells[2:]))
        for cells in rows
    )
