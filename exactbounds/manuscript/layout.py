"""Working out which parameters each cell of a marked table stands for."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from exactbounds.manuscript.marks import PARAMETERS, Binding, Mark
from exactbounds.manuscript.numbers import number_of, whole_number_of
from exactbounds.manuscript.tokens import Place


class Cell(NamedTuple):
    text: str
    place: Place
    span: int

    @property
    def empty(self) -> bool:
        return re.fullmatch(r"[-–— /]*|n/a|N/A", self.text) is not None

    @property
    def integer(self) -> int | None:
        return whole_number_of(self.text)

    @property
    def names(self) -> list[str]:
        r"""[d] for 'd' or 'degree d', and [k, d] for the corner 'k\d'."""
        found = re.fullmatch(r"(?:[Dd]egree |[Ll]evel )?\(?([dkl])\)?(?: ?= ?[dk]| ?=| ?[\\/] ?([dkl]))?", self.text)
        return [name for name in found.groups() if name] if found else []

    @property
    def keys(self) -> dict[str, int]:
        """{d: 3} for 'd = 3'; also 'k = d = 3' and 'k = 4, d = 3'."""
        keys: dict[str, int] = {}
        for part in re.split(r", ?(?=[dkl])", self.text.strip("()")):
            *names, last = (x.strip() for x in part.split("="))
            number = whole_number_of(last)
            if number is None or not names or not set(names) <= set(PARAMETERS):
                return {}
            keys |= dict.fromkeys(names, number)
        return keys

    @property
    def holds_value(self) -> bool:
        parts = self.text.split("/")
        return self.integer is None and all(number_of(part, self.place) for part in parts)


class Layout:
    """Reads a table row by row. Header rows say what the later rows mean."""

    def __init__(self, mark: Mark) -> None:
        self.mark = mark
        self.above: dict[int, Cell] = {}  # cells that name a parameter in an earlier header row
        self.column_keys: dict[int, dict[str, int]] = {}
        self.key_columns: dict[int, str] = {0: mark.axes["rows"]} if "rows" in mark.axes else {}
        self.row_keys: dict[str, int] = {}  # these last until replaced, as under \multirow
        self.body_rows = 0

    def read(self, row: list[Cell]) -> Iterator[Binding]:
        if all(cell.empty for cell in row) and not self.column_keys:
            return
        if not any(cell.text for cell in row):
            return
        if any(cell.holds_value for cell in row) or not self._read_header(row):
            yield from self._read_body(row)
            self.body_rows += 1

    def _read_header(self, row: list[Cell]) -> bool:
        """Whether this row, which has no decimal or fraction, is a header or a heading."""
        if row[0].span == len(row) > 1 and row[0].integer is None:
            self.row_keys |= row[0].keys
            return True
        keyed = {i: cell.keys for i, cell in enumerate(row) if cell.keys}
        numbered = {i: n for i, cell in enumerate(row) if (n := cell.integer) is not None}
        named = {i: cell for i, cell in enumerate(row) if cell.names}
        if not numbered and keyed.keys() - {0}:
            self.column_keys = keyed
            self.key_columns |= {i: cell.names[0] for i, cell in named.items()}
        elif len(named) == 1 and numbered and numbered.keys() == self.column_keys.keys() and not self.body_rows:
            (cell,) = named.values()  # a second header row, as for k below d
            self.column_keys = {i: keys | {cell.names[0]: numbered[i]} for i, keys in self.column_keys.items()}
        elif numbered and not keyed and self._continues_header(row, named, numbered):
            self._number_columns(row, named, numbered)
        elif named and not numbered:
            self.above |= named
            self.key_columns |= {i: cell.names[0] for i, cell in named.items() if cell.span == 1}
        else:
            # Words above the first numbers are titles. Anywhere else they are cells, and must be readable.
            spanning = all(cell.span > 1 or not cell.text for cell in row)
            return not (numbered or keyed) and (spanning or not (self.column_keys or self.body_rows))
        self.body_rows = 0
        return True

    def _continues_header(self, row: list[Cell], named: dict[int, Cell], numbered: dict[int, int]) -> bool:
        if self.column_keys:  # a long table may start again under the same name
            current = {name for keys in self.column_keys.values() for name in keys}
            return any(cell.names[-1] in current for cell in named.values())
        return not self.body_rows and not numbered.keys() & (
            self.key_columns.keys() - {0} if named else self.key_columns
        )

    def _number_columns(self, row: list[Cell], named: dict[int, Cell], numbered: dict[int, int]) -> None:
        names = [(i, name) for i, cell in named.items() for name in cell.names]
        over = self.above.get(min(numbered))
        if "columns" in self.mark.axes:
            across = self.mark.axes["columns"]
        elif over is not None:
            across = over.names[0]
        elif names and names[-1][1] != self.mark.axes.get("rows"):
            across = names[-1][1]
        elif not names and not self.key_columns and "d" not in self.mark.fixed:
            across = "d"
        else:
            raise row[0].place.error("the header does not name its parameter; add columns=d, k or l to the mark")
        self.key_columns = {i: name for i, name in (*self.key_columns.items(), *names) if name != across}
        self.column_keys = {i: {across: number} for i, number in numbered.items()}
        for cell in row[min(numbered) :]:
            if cell.integer is None and cell.text:
                raise cell.place.error(f"cannot read {cell.text!r} as a value of {across}")

    def _read_body(self, row: list[Cell]) -> Iterator[Binding]:
        first_value, position = min(self.column_keys, default=1), 0
        if row[0].integer is not None and not (self.column_keys or self.key_columns or "d" in self.mark.fixed):
            self.key_columns = {0: "d"}
        for i, cell in enumerate(row):
            if cell.keys:
                self.row_keys |= cell.keys
            elif cell.names and i < first_value - 1:
                self.key_columns = {i + 1: cell.names[0]}
            elif i in self.key_columns:
                if cell.integer is not None:
                    self.row_keys[self.key_columns[i]] = cell.integer
                elif cell.text:
                    raise cell.place.error(f"cannot read {cell.text!r} as a value of {self.key_columns[i]}")
                position = 0
            elif i < first_value and not cell.holds_value:
                if cell.integer is not None:
                    raise cell.place.error(
                        "the table does not name the parameter of its rows; write the corner as "
                        r"$k \backslash d$, or add rows= and columns= to the mark"
                    )
            else:
                if not cell.empty:
                    yield from self._bind(cell, i, position)
                position += 1

    def _bind(self, cell: Cell, column: int, position: int) -> Iterator[Binding]:
        mark, count = self.mark, len(self.mark.quantities)
        if self.column_keys and column not in self.column_keys:
            raise cell.place.error(f"the cell {cell.text!r} has no parameter above it")
        parameters = self.row_keys | self.column_keys.get(column, {})
        if not self.row_keys.items() <= parameters.items():
            raise cell.place.error("its row and its column set one parameter; add columns=d, k or l to the mark")
        parts = dict(enumerate(cell.text.split("/")))
        if count == 1:
            parts = {0: cell.text}
        elif len(parts) != count:
            # The quantities then take turns: by column, or by row where each column has its own parameter.
            beside = (self.column_keys.get(column + step) for step in (-1, 1))
            by_row = self.column_keys and self.column_keys[column] not in beside
            if by_row and self.key_columns and len(self.key_columns) == min(self.column_keys):
                raise cell.place.error(f"expected {count} numbers parted by / in the cell {cell.text!r}")
            parts = {(self.body_rows if by_row else position) % count: cell.text}
        for index, text in parts.items():
            if mark.quantities[index] is None or cell._replace(text=text).empty:
                continue
            if (written := number_of(text, cell.place)) is None:
                raise cell.place.error(f"cannot read the cell {cell.text!r} as a number")
            yield from mark.bind(index, written, parameters, cell.place)
