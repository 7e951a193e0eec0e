"""What the cells of a header say."""

import re

from exactbounds.errors import InputError
from exactbounds.matching.formats.table_cells import Row, counts_up, distinct

# The surest words come first.
REQUEST_WORDS = ("request", "online", "source", "src", "from", "left", "row", "arrival")
SERVER_WORDS = ("server", "offline", "target", "dst", "to", "right", "col", "column", "neighbour", "neighbor")


def headed(names: Row, *words: str) -> int | None:
    """The column under the first of the words that heads one, as in 'Server', 'servers' or 'server_id'."""
    stems = [re.sub(r"s?[ _.-]*(id|name|label|node|vertex)?s?$", "", cell.lower(), count=1) for cell in names.cells]
    return next((stems.index(word) for word in words if word in stems), None)


def named_columns(names: Row) -> tuple[int, int] | None:
    request, server = headed(names, *REQUEST_WORDS), headed(names, *SERVER_WORDS)
    return None if request is None or server is None else (request, server)


def is_unnamed(cell: str) -> bool:
    """The corner above an index, also after pandas has read and written it again."""
    return bool(re.fullmatch(r"|Unnamed: \d+(\.\d+)?", cell))


def is_default(cells: list[str]) -> bool:
    """Whether these are the names that pandas or R gives to columns with none."""
    return (counts_up(cells) and cells[0] == "0") or any(
        cells == [f"{letter}{i + 1}" for i in range(len(cells))] for letter in ("V", "X", "Var")
    )


def index_columns(table: list[Row]) -> int:
    """How many columns at the left hold row numbers under an unnamed corner."""
    count = 0
    while table[1:] and count < len(table[0].cells) - 1 and is_unnamed(table[0].cells[count]):
        numbers = column(table[1:], count)
        if not (all(map(str.isdecimal, numbers)) and distinct(numbers)):
            break
        count += 1
    return count


def column(rows: list[Row], index: int) -> list[str]:
    return [row.cells[index] if index < len(row.cells) else "" for row in rows]


def chosen_column(choice: str, first: Row, width: int) -> int:
    """The column that an option names, by its heading or else by its place from 1."""
    if choice in first.cells and not choice.isdecimal():
        return first.cells.index(choice)
    if choice.isdecimal() and len(choice) < 9 and 1 <= int(choice) <= width:
        return int(choice) - 1
    raise InputError(f"there is no column {choice!r}; give a heading, or a number from 1 to {width}")
