"""Working out which parameters each cell of a marked table stands for."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from exactbounds.manuscript.marks.mark import Binding, Mark, side_after
from exactbounds.manuscript.marks.numbers import number_of, whole_number_of
from exactbounds.manuscript.tex.places import Place, PlacedError

Keys = dict[str, int | Fraction]
_LIMIT = re.compile(r"(?:\w+ ?[=→] ?|→ ?)?\+?∞")
_DECIMAL = re.compile(r"[.٫]\d")


class Cell(NamedTuple):
    r"""`span` and `rows` are the counts of a \multicolumn and a \multirow."""

    text: str
    place: Place
    mark: Mark
    span: int
    rows: int

    @property
    def empty(self) -> bool:
        return self.is_dots or re.fullmatch(r"[-–— /]*|n/a|N/A", self.text) is not None

    @property
    def is_dots(self) -> bool:
        return re.fullmatch(r"[…⋯⋮⋱ ]+", self.text) is not None

    @property
    def is_limit(self) -> bool:
        return _LIMIT.fullmatch(self.text) is not None

    @property
    def integer(self) -> int | None:
        return whole_number_of(self.text)

    @property
    def key(self) -> int | Fraction | None:
        return self.mark.parameter_value(self.text)

    @property
    def names(self) -> list[str]:
        r"""[d] for 'd' or 'degree d', and [k, d] for the corner 'k\d'."""
        name = "|".join(self.mark.parameters) or "d"
        pattern = rf"(?:[Dd]egree |[Ll]evel )?\(?({name}) ?\)?(?: ?= ?(?:{name})| ?=| ?[\\/] ?({name}))?"
        found = re.fullmatch(pattern, self.text)
        return [name for name in found.groups() if name] if found else []

    @property
    def keys(self) -> Keys:
        """{d: 3} for 'd = 3'; also 'k = d = 3' and 'k = 4, d = 3'."""
        keys: Keys = {}
        for part in re.split(r"(?<=\d) ?[,; ] ?(?=[A-Za-z])", self.text.strip("()")) if "=" in self.text else ():
            *names, last = (x.strip() for x in part.split("="))
            number = self.mark.parameter_value(last)
            if number is None or not names or not set(names) <= set(self.mark.parameters):
                return {}
            keys |= dict.fromkeys(names, number)
        return keys

    @property
    def holds_value(self) -> bool:
        if self.integer is not None or self.keys:
            return False
        return all(number_of(part, self.place) for part in _sides(self.text)[-1].split("/"))


def _sides(text: str) -> list[str]:
    """['7/8', '0.875'] for '7/8 = 0.875', and ['0.9'] for '< 0.9'."""
    return re.split("[=≈]", text.strip().lstrip("<>≤≥≈= "))


class Layout:
    """Reads a table row by row. Header rows say what the later rows mean."""

    def __init__(self, mark: Mark) -> None:
        self.mark = mark
        self.above: dict[int, Cell] = {}  # cells that name a parameter in an earlier header row
        self.column_keys: dict[int, Keys] = {}
        self.key_columns: dict[int, str] = {0: mark.axes["rows"]} if "rows" in mark.axes else {}
        self.row_keys: Keys = {}  # these last until replaced, as under \multirow
        self.body_rows = 0
        self.limit_columns: set[int] = set()
        self.turns_taken: set[tuple[object, ...]] = set()
        self.first_parameter = next(iter(mark.parameters), "")

    def read(self, row: list[Cell]) -> Iterator[Binding | PlacedError]:
        """Yields the error of a cell, and raises one of the layout."""
        if all(cell.empty for cell in row) and not self.column_keys:
            return
        if all(cell.is_dots or not cell.text for cell in row):
            return
        # A row such as 'x & 0.1 & 0.2' gives the values of an author's own parameter.
        lists_keys = row[0].names and all(cell.key is not None or cell.is_dots for cell in row[1:])
        if (any(cell.holds_value for cell in row) and not lists_keys) or not self._read_header(row):
            yield from self._read_body(row)
            self.body_rows += 1

    def _read_header(self, row: list[Cell]) -> bool:
        """Whether this row, which holds no value, is a header or a heading."""
        if row[0].span == len(row) > 1 and row[0].integer is None:
            self.row_keys |= row[0].keys
            if _DECIMAL.search(row[0].text) and not row[0].keys:
                row[0].place.note(f"the row {row[0].text!r} was read as a heading, so it was not checked")
            return True
        keyed = {i: cell.keys for i, cell in enumerate(row) if cell.keys}
        numbered = {i: n for i, cell in enumerate(row) if (n := cell.key) is not None}
        named = {i: cell for i, cell in enumerate(row) if cell.names}
        if not numbered and keyed.keys() - {0}:
            self.column_keys = keyed
            self.key_columns |= {i: cell.names[0] for i, cell in named.items()}
        elif len(named) == 1 and numbered and numbered.keys() == self.column_keys.keys() and not self.body_rows:
            (cell,) = named.values()  # a second header row, as for k below d
            self.column_keys = {i: keys | {cell.names[0]: numbered[i]} for i, keys in self.column_keys.items()}
        elif numbered and not keyed and self._continues_header(named, numbered):
            self._number_columns(row, named, numbered)
        elif named and not numbered:
            self.above |= named
            self.key_columns |= {i: cell.names[0] for i, cell in named.items() if cell.span == 1}
        else:
            # Words above the first numbers are titles. Anywhere else they are cells, and must be readable.
            spanning = all((cell.span > 1 and not _DECIMAL.search(cell.text)) or not cell.text for cell in row)
            return not (numbered or keyed) and (spanning or not (self.column_keys or self.body_rows))
        self.body_rows = 0
        self.limit_columns = {i for i, cell in enumerate(row) if cell.is_limit}
        return True

    def _continues_header(self, named: dict[int, Cell], numbered: dict[int, int | Fraction]) -> bool:
        if self.column_keys:  # a long table may start again under the same name
            current = {name for keys in self.column_keys.values() for name in keys}
            return any(cell.names[-1] in current for cell in named.values())
        return not self.body_rows and not numbered.keys() & (
            self.key_columns.keys() - {0} if named else self.key_columns
        )

    def _number_columns(self, row: list[Cell], named: dict[int, Cell], numbered: dict[int, int | Fraction]) -> None:
        names = [(i, name) for i, cell in named.items() for name in cell.names]
        over = self.above.get(min(numbered))
        if "columns" in self.mark.axes:
            across = self.mark.axes["columns"]
        elif over is not None:
            across = over.names[0]
        elif names and names[-1][1] != self.mark.axes.get("rows"):
            across = names[-1][1]
        elif not names and not self.key_columns and self.first_parameter not in self.mark.fixed:
            across = self.first_parameter
        else:
            raise row[0].place.error("the header does not name its parameter; add columns= to the mark")
        self.key_columns = {i: name for i, name in (*self.key_columns.items(), *names) if name != across}
        self.column_keys = {i: {across: number} for i, number in numbered.items()}
        for cell in row[min(numbered) :]:
            if cell.key is None and cell.text and not (cell.is_limit or cell.is_dots):
                raise cell.place.error(f"cannot read {cell.text!r} as a value of {across}")

    def _read_body(self, row: list[Cell]) -> Iterator[Binding | PlacedError]:
        first_value, position = min(self.column_keys, default=1), 0
        unnamed = not (self.column_keys or self.key_columns or self.first_parameter in self.mark.fixed)
        if row[0].integer is not None and unnamed and self.first_parameter:
            self.key_columns = {0: self.first_parameter}
        at_a_limit = False
        for i, cell in enumerate(row):
            if cell.is_limit and (i in self.key_columns or i < first_value):
                at_a_limit = True
            elif (at_a_limit and i not in self.key_columns) or i in self.limit_columns:
                cell.place.note(f"the cell {cell.text!r} stands for a limit, so it was not checked")
            elif cell.keys:
                self.row_keys |= cell.keys
            elif cell.names and i < first_value - 1:
                self.key_columns = {i + 1: cell.names[0]}
            elif i in self.key_columns:
                if cell.key is not None:
                    self.row_keys[self.key_columns[i]] = cell.key
                elif cell.text:
                    self.row_keys.pop(self.key_columns[i], None)
                    yield cell.place.error(f"cannot read {cell.text!r} as a value of {self.key_columns[i]}")
                    return
                position = 0
            elif i < first_value and not cell.holds_value:
                if cell.integer is not None:
                    raise cell.place.error(
                        "the table does not name the parameter of its rows; write the corner as "
                        r"$k \backslash d$, or add rows= and columns= to the mark"
                    )
            else:
                try:
                    yield from () if cell.empty else self._bind(cell, i, position)
                except PlacedError as error:
                    yield error
                position += 1

    def _bind(self, cell: Cell, column: int, position: int) -> Iterator[Binding]:
        mark, count = self.mark, len(self.mark.quantities)
        if self.column_keys and column not in self.column_keys:
            raise cell.place.error(f"the cell {cell.text!r} has no parameter above it")
        parameters = self.row_keys | self.column_keys.get(column, {})
        if not self.row_keys.items() <= parameters.items():
            raise cell.place.error("its row and its column set one parameter; add columns= to the mark")
        parts = dict(enumerate(cell.text.split("/")))
        if count == 1:
            parts = {0: cell.text}
        elif len(parts) != count:
            # The quantities then take turns: by column, or by row where each column has its own parameter.
            beside = (self.column_keys.get(column + step) for step in (-1, 1))
            by_row = self.column_keys and self.column_keys[column] not in beside
            if by_row and self.key_columns and len(self.key_columns) == min(self.column_keys):
                raise cell.place.error(f"expected {count} numbers parted by / in the cell {cell.text!r}")
            turn = (self.body_rows if by_row else position) % count
            if (taken := (turn, *sorted(parameters.items()))) in self.turns_taken:
                raise cell.place.error(f"the mark's {count} names are used up before the cell {cell.text!r}; add a -")
            self.turns_taken.add(taken)
            parts = {turn: cell.text}
        for index, text in parts.items():
            if mark.quantities[index] is None or cell._replace(text=text).empty:
                continue
            *earlier, last = _sides(text)
            for side in (last, *earlier):
                if written := number_of(side, cell.place):
                    bindings = mark.bind(index, written, parameters, cell.place)
                    signed = None if earlier else side_after(text.strip()[:1])
                    for binding in bindings:
                        yield binding._replace(incidental=side is not last, kind=signed or binding.kind)
                elif side is last or _DECIMAL.search(side):
                    raise cell.place.error(f"cannot read the cell {cell.text!r} as a number")
