"""Splitting CSV, TSV and space-separated text into rows of trimmed cells."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from exactbounds.errors import InputError
from exactbounds.matching.formats.lines import LineError

_DELIMITERS = "\t;,|"
_SAMPLE = 200


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


def split(text: str) -> list[Row]:
    """The rows that hold anything, without comment lines and without empty columns at the margins."""
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if not line.lstrip().startswith("#")]
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?[,;\s]*', lines[0][1])):
        delimiter, lines = declared[1], lines[1:]
    else:
        delimiter = _delimiter([line for _, line in lines if line.strip()][:_SAMPLE])
    for number, line in enumerate(text.split("\n"), 1):
        if re.match(r"\s*#(\d|[A-Z/0]+[!?]|N/A)", line) and delimiter in line and delimiter != " ":
            raise LineError(number, "this may be a comment or data; put a space after the #, or quote the cell")
    rows = [row for row in _rows(lines, delimiter) if row.filled]
    used = {i for row in rows for i, cell in enumerate(row.cells) if cell}
    if not rows:
        raise InputError("the file holds no instance")
    # An empty column inside the table may be a server that no request sees, so only the margins go.
    inside = slice(min(used), max(used) + 1)
    return [Row(row.line, row.cells[inside]) for row in rows]


def _delimiter(sample: list[str]) -> str:
    """The mark on most lines; on a tie, the one less likely to be part of a label."""
    bare = [re.sub(r'"[^"]*"', "q", line) for line in sample]
    # A tab beside another mark is padding.
    bare = [re.sub(r"\t*([;,|])\t*", r"\1", line) if re.search(r"[;,|]\t", line) else line for line in bare]
    counts = {mark: sum(mark in line for line in bare) for mark in _DELIMITERS}
    spaced = sum(" " in line.strip() for line in bare)
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] and 2 * counts[best] >= spaced else " "


def _rows(lines: list[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    def prepared(line: str) -> str:
        line = line.strip() if delimiter == " " else line
        return re.sub(rf'"[ ]+(?={re.escape(delimiter)}|$)', '"', line) + "\n"

    reader = csv.reader((prepared(x) for _, x in lines), delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 0
    try:
        for cells in reader:
            yield Row(lines[start][0], [cell.strip() for cell in cells])
            start = reader.line_num
    except csv.Error as error:
        raise LineError(lines[start][0], f"cannot be split into cells ({error}); check its quotes") from None
