"""Finding the table that a mark stands above, and cutting it into rows of cells."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from exactbounds.errors import InputError
from exactbounds.manuscript.marks.layout import Cell, Layout
from exactbounds.manuscript.marks.mark import Binding, Mark
from exactbounds.manuscript.tex.page import visible_text
from exactbounds.manuscript.tex.pieces import pieces
from exactbounds.manuscript.tex.places import Place, PlacedError
from exactbounds.manuscript.tex.source import Line

# environment: its number of arguments
_TABLES = {
    **dict.fromkeys([
        "tabular", "array", "longtable", "supertabular", "mpsupertabular", "xtabular", "tblr", "longtblr", "talltblr",
        "booktabs", "tabu", "longtabu", "NiceTabular", "NiceArray",
    ], 1),
    **dict.fromkeys([
        "tabular*", "tabularx", "tabulary", "xltabular", "supertabular*", "xtabular*", "NiceTabular*", "NiceTabularX"
    ], 2),
}
_OPENING = re.compile(rf"\\begin\{{({'|'.join(map(re.escape, _TABLES))})\}}")
_TEXT = re.compile("&|[^&]+")
_MOVES_ON = re.compile(r"\\(?:end\{|(?:sub)*section|chapter|paragraph|includegraphics|item\b|[\])])")
_SETTING = re.compile(r"\[[^\]]*\]|\\[A-Za-z@]+\s*=?\s*-?[\d.]+\s*(?:pt|mm|cm|em|ex|in)|\\[A-Za-z@]+|\\.")
_MULTICOLUMN = re.compile(r"\\multicolumn\s*(?:\{([^{}]*)\}|(\d))")
_MULTIROW = re.compile(r"\\multirow\s*(?:\[\w\]\s*)?\{?\s*(-?\d{1,4})")
_FLOAT = re.compile(r"\\(?:begin\{(?:\w*table\*?|center|adjustbox|minipage)\}|centering)")
_WIDEST, _LONGEST_OPENING = 1000, 200


def means_a_table(line: Line) -> bool:
    """Whether a mark on this line is about a table, and not about a number of the line."""
    if line.alone or _OPENING.search(line.text):
        return True
    shows_a_number = not _FLOAT.search(line.text) and re.search(r"\d", visible_text(line.text, asides=True))
    return not (shows_a_number or _has_prose(line.text))


def table_below(lines: Sequence[Line], start: int) -> tuple[int, re.Match[str]] | None:
    """The line that opens the table, and its opening, if no text comes first. `start` is the mark's line."""
    opening = ""
    for index, line in enumerate(lines[start : start + _LONGEST_OPENING], start):
        found = _OPENING.search(line.text)
        opening += line.text[: found.start() if found else None] if index > start or not found else ""
        if found:
            return None if _has_prose(opening) else (index, found)
    return None


def table_bindings(mark: Mark, lines: Sequence[Line], start: int) -> list[Binding | PlacedError]:
    """A cell that cannot be read is an error, and the other cells are still bound."""
    if not (table := table_below(lines, start)):
        raise mark.place.error("a mark on a line with no number must stand above a table, with no text between")
    index, opening = table
    rest = (lines[i] for i in range(index + 1, len(lines)))
    body = _pieces(mark, lines[index]._replace(text=lines[index].text[opening.end() :]), rest)
    points = _decimal_points(_last_argument(body, _TABLES[opening[1]]))
    layout, bindings = Layout(mark), list[Binding | PlacedError]()
    for row in _spanned([_joined_at(points, row) for row in _rows(mark, body)]):
        try:
            bindings += layout.read(row)
        except PlacedError as error:  # what the later rows mean is then not known
            return [*bindings, error]
    if not bindings:
        raise mark.place.error("the marked table has no cell with a number to check")
    return bindings


def _has_prose(latex: str) -> bool:
    """A float's opening, its caption and its settings are no prose."""
    if _MOVES_ON.search(re.sub(r"\\caption.*", "", latex, flags=re.DOTALL)) or "\\end{table" in latex:
        return True
    outside, depth = [], 0
    for piece in pieces(latex, _TEXT):
        depth += piece == "{"
        outside.append(piece if depth <= 0 and not piece.startswith("\\begin{") else " ")
        depth -= piece == "}"
    text = "".join(outside)
    return bool(_MOVES_ON.search(text) or re.search(r"\w", _SETTING.sub("", text)))


def _pieces(mark: Mark, first: Line, rest: Iterator[Line]) -> Iterator[tuple[str, Place]]:
    """Up to the end of the table."""
    environments, line = 1, first
    while True:
        for piece in pieces(line.text, _TEXT):
            environments += piece.startswith("\\begin{") - piece.startswith("\\end{")
            if not environments:
                return
            yield piece, line.place
        if not (following := list(islice(rest, 1))):
            raise mark.place.error("no complete table follows this mark")
        (line,) = following


def _last_argument(body: Iterator[tuple[str, Place]], arguments: int) -> list[str]:
    """Take the table's arguments from its pieces. The last one specifies the columns."""
    depth, last = 0, list[str]()
    for piece, _ in body:
        last = [] if piece == "{" and not depth else last
        last.append(piece)
        depth += (piece == "{") - (piece == "}")
        arguments -= piece == "}" and not depth
        if not arguments:
            break
    return last[1:-1]


def _decimal_points(specification: list[str]) -> list[int]:
    """The columns that hold only the decimals of their left neighbours, as in r@{.}l."""
    points, columns, depth = [], 0, 0
    for index, piece in enumerate(specification):
        depth += (piece in "{[") - (piece in "}]")
        if re.fullmatch(r"\$?[.,]\$?", piece) and specification[index - 2].endswith(("@", "!")):
            if any(part.endswith("*") for part in specification[:index]):
                raise InputError("decimal columns cannot be counted after *{…}{…}; write the columns out")
            points.append(columns)
        elif not depth and piece[0] != "\\":
            columns += sum(map(str.isalpha, piece))
    return points


def _joined_at(points: list[int], row: list[Cell]) -> list[Cell]:
    for point in (point for point in reversed(points) if 0 < point < len(row)):
        whole, decimals = row[point - 1 : point + 1]
        if whole is decimals:  # a \multicolumn
            narrower = whole._replace(span=whole.span - 1)
            row = [narrower if cell is whole else cell for cell in row[:point] + row[point + 1 :]]
        else:
            text = whole.text if decimals.empty else f"{whole.text}.{decimals.text}"
            row = [*row[: point - 1], whole._replace(text=text), *row[point + 1 :]]
    return row


def _rows(mark: Mark, body: Iterator[tuple[str, Place]]) -> Iterator[list[Cell]]:
    row: list[Cell] = []
    cell, depth, place = "", 0, mark.place
    for piece, here in body:
        depth += piece.startswith(("{", "\\begin{")) - piece.startswith(("}", "\\end{"))
        if depth or not piece.startswith(("&", "\\\\", "\\tabularnewline")):
            # A rule before the cell may stand on an earlier line, so the last digit tells where the cell is.
            place = here if not cell.strip() or re.search(r"\d", piece) else place
            cell += piece
            continue
        row += _cells(mark, cell, place if cell.strip() else here)
        cell = ""
        if piece != "&":
            yield row
            row = []
    if depth:
        raise mark.place.error("the braces of the marked table do not balance")
    yield row + _cells(mark, cell, place)


def _cells(mark: Mark, latex: str, place: Place) -> list[Cell]:
    """The cell, once for each column that it spans."""
    columns, rows = _MULTICOLUMN.search(latex), _MULTIROW.search(latex)
    count = (columns[1] or columns[2] or "").strip() if columns else "1"
    if not (count.isdecimal() and len(count) < 5 and 1 <= int(count) <= _WIDEST):
        raise place.error(f"cannot read \\multicolumn{{{count}}}")
    try:
        text = re.sub(r"(?<=\d)\^⟪[a-z,]{1,3}⟫$", "", visible_text(latex.strip()))  # a footnote's letter
    except InputError as error:
        raise place.error(str(error)) from None
    return [Cell(text, place, mark, int(count), int(rows[1]) if rows else 1)] * int(count)


def _spanned(rows: list[list[Cell]]) -> list[list[Cell]]:
    r"""A number in a \multirow also stands for the blank cells that it covers, below or above."""
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            if abs(cell.rows) > 1 and re.search(r"\d", cell.text):
                first = index if cell.rows > 0 else max(0, index + cell.rows + 1)
                for other in rows[first : index + max(cell.rows, 0)]:
                    if column < len(other) and not other[column].text:
                        other[column] = cell._replace(place=other[column].place, rows=1)
    return rows
