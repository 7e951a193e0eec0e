"""Finding the table that a mark stands above, and cutting it into rows of cells."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from exactbounds.errors import InputError
from exactbounds.manuscript.marks.layout import Cell, Layout
from exactbounds.manuscript.marks.mark import Binding, Mark
from exactbounds.manuscript.tex.page import visible_text
from exactbounds.manuscript.tex.places import Place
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
_PIECE = re.compile(
    r"\\(?:begin|end)\{[^{}]*\}|\\\\\*?(?:\s*\[[^\]]*\])?|\\[A-Za-z@]+|\\.|[&{}]|[^\\&{}]+", re.DOTALL
)
_MOVES_ON = re.compile(r"\\(?:end\{|(?:sub)*section|chapter|paragraph|includegraphics|item\b|[\])])")
_SETTING = re.compile(r"\[[^\]]*\]|\\[A-Za-z@]+\s*=?\s*-?[\d.]+\s*(?:pt|mm|cm|em|ex|in)|\\[A-Za-z@]+|\\.")
_MULTICOLUMN = re.compile(r"\\multicolumn\s*(?:\{([^{}]*)\}|(\d))")
_MULTIROW = re.compile(r"\\multirow\s*(?:\[\w\]\s*)?\{?\s*(-?\d{1,4})")
_WIDEST, _LONGEST_OPENING = 1000, 200


def means_a_table(line: Line) -> bool:
    """Whether a mark on this line is about a table, and not about a number of the line."""
    opens_a_float = re.search(r"\\(?:begin\{\w*table\*?\}|begin\{center\}|centering)", line.text)
    return line.alone or bool(_OPENING.search(line.text) or (opens_a_float and not _has_prose(line.text)))


def table_bindings(mark: Mark, lines: Sequence[Line], start: int) -> list[Binding]:
    """`start` is the index of the mark's line."""
    opening = ""
    for index, line in enumerate(lines[start : start + _LONGEST_OPENING], start):
        found = _OPENING.search(line.text)
        opening += line.text[: found.start() if found else None] if index > start or not found else ""
        if found and not _has_prose(opening):
            rest = (lines[i] for i in range(index + 1, len(lines)))
            pieces = _pieces(mark, line._replace(text=line.text[found.end() :]), rest)
            layout = Layout(mark)
            rows = _spanned(list(_rows(mark, _body(pieces, _TABLES[found[1]]))))
            if bindings := [binding for row in rows for binding in layout.read(row)]:
                return bindings
            raise mark.place.error("the marked table has no cell with a number to check")
        if found:
            break
    raise mark.place.error("a mark on a line of its own must stand above a table, with no text between")


def _has_prose(latex: str) -> bool:
    """A float's opening, its caption and its settings are no prose."""
    if _MOVES_ON.search(re.sub(r"\\caption.*", "", latex, flags=re.DOTALL)) or "\\end{table" in latex:
        return True
    outside, depth = [], 0
    for piece in _PIECE.findall(latex):
        depth += piece == "{"
        outside.append(piece if depth <= 0 and not piece.startswith("\\begin{") else " ")
        depth -= piece == "}"
    text = "".join(outside)
    return bool(_MOVES_ON.search(text) or re.search(r"\w", _SETTING.sub("", text)))


def _pieces(mark: Mark, first: Line, rest: Iterator[Line]) -> Iterator[tuple[str, Place]]:
    """Up to the end of the table."""
    environments, line = 1, first
    while True:
        for piece in _PIECE.findall(line.text):
            environments += piece.startswith("\\begin{") - piece.startswith("\\end{")
            if not environments:
                return
            yield piece, line.place
        if not (following := list(islice(rest, 1))):
            raise mark.place.error("no complete table follows this mark")
        (line,) = following


def _body(pieces: Iterator[tuple[str, Place]], arguments: int) -> Iterator[tuple[str, Place]]:
    depth = 0
    for piece, _ in pieces:
        depth += (piece == "{") - (piece == "}")
        arguments -= piece == "}" and not depth
        if not arguments:
            break
    return pieces


def _rows(mark: Mark, pieces: Iterator[tuple[str, Place]]) -> Iterator[list[Cell]]:
    row: list[Cell] = []
    cell, depth, place = "", 0, mark.place
    for piece, here in pieces:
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
