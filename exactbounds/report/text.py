"""Plain text for the terminal and for CSV. Nothing in a label is ever markup or a formula."""

import csv
import io
import re
import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table

from exactbounds.certified.number import Number

_SHORT_FRACTION = 60
_PIPE_WIDTH = 100
_RICH_ROWS = 500


def console() -> Console:
    width = None if sys.stdout.isatty() else _PIPE_WIDTH
    return Console(markup=False, highlight=False, emoji=False, width=width)


def plain(label: object) -> str:
    """The label with its control characters spelled out."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in str(label))


def with_fraction(number: Number, digits: int, longest: int = _SHORT_FRACTION) -> str:
    """'119/144 = 0.8263…' where the fraction is short, and the digits alone otherwise."""
    decimal, exact = number.leading(digits), number.to_json()["exact"]
    return f"{exact} = {decimal}" if exact and exact != decimal and len(exact) <= longest else decimal


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]], right: bool = False) -> None:
    """Aligned columns. A number is never cut or folded, however long."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    out = console()
    if len(rows) > _RICH_ROWS or sum(widths) + 3 * len(widths) > out.width or not out.is_terminal:
        for row in (header, *rows):
            cells = [x.rjust(w) if right else x.ljust(w) for x, w in zip(row, widths, strict=True)]
            print("  ".join([row[0].ljust(widths[0]), *cells[1:]]).rstrip())
        return
    table = Table(*header, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in table.columns[1:] if right else ():
        column.justify = "right"
    for row in rows:
        table.add_row(*row)
    out.print(table)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def csv_label(label: object) -> str:
    """A leading apostrophe keeps a spreadsheet from running the label as a formula."""
    text = plain(label)
    return "'" + text if re.match(r"\s*[=+\-@]", text) else text
