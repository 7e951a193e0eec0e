"""Splitting CSV, TSV and space-separated text into rows of trimmed cells, and what a cell can be."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from exactbounds.errors import InputError, LineError
from exactbounds.matching.audit import SetAside
from exactbounds.progress import tracked

_DELIMITERS = "\t;,|"
_SAMPLE = 200
_ONE = re.compile(r"\+?1([.,]0*)?(e\+?0+)?|true", re.IGNORECASE)
_ZERO = re.compile(r"|[-+]?(0+[.,]?0*|[.,]0+)(e[-+]?\d+)?|false", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|\.\d+)(e[-+]?\d+)?", re.IGNORECASE)


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


class Sheet(NamedTuple):
    rows: list[Row]
    delimiter: str
    preamble: str  # the comments above the first row


def is_bit(cell: str) -> bool:
    return cell in ("0", "1") or bool(_ZERO.fullmatch(cell) or _ONE.fullmatch(cell))


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_amount(cell: str) -> bool:
    """Whether a matrix may hold it."""
    return is_bit(cell) or is_number(cell)


def is_nonzero(cell: str) -> bool:
    return cell != "0" and not _ZERO.fullmatch(cell)


def counts_up(cells: list[str]) -> bool:
    """0, 1, 2, … as pandas numbers rows and columns, or 1, 2, 3, … as R does."""
    return bool(cells) and any(all(cell == str(i) for i, cell in enumerate(cells, start)) for start in (0, 1))


def distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def split(text: str, aside: SetAside) -> Sheet:
    """The rows that hold anything, without comment lines and without empty columns at the margins."""
    lines = list(enumerate(text.split("\n"), 1))
    plain = [(n, line) for n, line in lines if line.strip() and not re.match(r"\s*(#|%[% ]|%[^,;|\t]*$)", line)]
    if plain and (declared := re.fullmatch(r'"?sep=(.)"?[,;\s]*', plain[0][1])):
        delimiter = declared[1]
        lines.remove(plain[0])
    else:
        delimiter = _delimiter([line for _, line in plain[:_SAMPLE]])
    comments = {n: line.strip() for n, line in lines if _is_comment(line.lstrip(), delimiter)}
    rows = [row for row in _rows([(n, x) for n, x in lines if n not in comments], delimiter) if row.filled]
    if not rows:
        raise InputError("the file holds no instance")
    used = {i for row in rows for i, cell in enumerate(row.cells) if cell}
    # An empty column inside the table may be a server that no request sees, so only the margins go.
    if min(used) > 0 or max(used) + 1 < max(len(row.cells) for row in rows):
        rows = [Row(row.line, row.cells[min(used) : max(used) + 1]) for row in rows]
    aside.delimiter, aside.comments, aside.table = delimiter, comments, rows
    return Sheet(rows, delimiter, "\n".join(line for n, line in comments.items() if n < rows[0].line))


def _is_comment(line: str, delimiter: str) -> bool:
    if line.startswith("%"):  # in a CSV file, "%a,b" is a row
        return delimiter == " " or delimiter not in line or line[1:2] in ("%", " ")
    return line.startswith("#")


def _delimiter(sample: list[str]) -> str:
    """The mark on most lines; on a tie, the one less likely to be part of a label."""
    if all(re.fullmatch(r"[-+.\deE\s]+", line) for line in sample) and any(re.search(r"\d +\d", x) for x in sample):
        return " "  # numbers parted by both tabs and spaces
    bare = [re.sub(r'"[^"]*"', "q", line) for line in sample]
    # A tab beside another mark is padding.
    bare = [re.sub(r"\t*([;,|])\t*", r"\1", line) if re.search(r"[;,|]\t", line) else line for line in bare]
    counts = {mark: sum(mark in line for line in bare) for mark in _DELIMITERS}
    spaced = sum(" " in line.strip() for line in bare)
    best = max(counts, key=counts.__getitem__)
    widths = {len(line.split()) for line in bare}
    if len(widths) == 1 and widths != {1} and any(best not in line for line in bare[1:]):
        return " "  # spaces part every line alike, and the mark is in some labels
    return best if counts[best] and 2 * counts[best] >= spaced else " "


def _rows(lines: list[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    def prepared(line: str) -> str:
        if delimiter == " ":
            line = line.strip() if '"' in line else re.sub(r"\s[#%] .*", "", line.replace("\t", " ")).strip()
        if '"' not in line:
            return line + "\n"
        return re.sub(rf'"[ ]+(?={re.escape(delimiter)}|$)', '"', line) + "\n"

    texts = (prepared(line) for _, line in tracked(lines, len(lines)))
    reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 0
    try:
        for cells in reader:
            yield Row(lines[start][0], [cell.strip() for cell in cells])
            start = reader.line_num
    except csv.Error as error:
        raise LineError(lines[start][0], f"cannot be split into cells ({error}); check its quotes") from None
