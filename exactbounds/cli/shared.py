"""What several commands share: integer options, the reading of an instance, and the progress display."""

import re
import sys
import time
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from exactbounds.certified.number import GUARD_DIGITS, MAX_DIGITS
from exactbounds.errors import whole_number
from exactbounds.matching.formats import FORMATS, read_instance
from exactbounds.matching.instance import Instance

_SECONDS_BETWEEN_LINES = 10


def integer(text: str) -> int:
    if not re.fullmatch(r"[-+]?[0-9][0-9_]{0,30}", text.strip()):
        raise ArgumentTypeError(f"must be an integer of at most 30 digits, not {text[:40]!r}")
    return int(text)


def digits_wanted(options: Namespace, default: int) -> tuple[int, int]:
    """The digits to show, and those to compute. JSON and CSV give enclosures, so they need no guard digits."""
    digits = whole_number("digits", default if options.digits is None else options.digits, 1, MAX_DIGITS)
    return digits, digits if options.json or options.csv else min(digits + GUARD_DIGITS, MAX_DIGITS)


def add_reading_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading a file (needed only where it is ambiguous)")
    group.add_argument("--format", choices=FORMATS, help="edges and matrix are the two shapes of CSV")
    group.add_argument("--header", action=BooleanOptionalAction, help="whether a CSV file starts with column names")
    group.add_argument("--encoding", help="for a file that is not Unicode, such as cp1250")


def read(path: str, options: Namespace) -> Instance:
    return read_instance(path, options.format, header=options.header, encoding=options.encoding)


@contextmanager
def progress(title: str) -> Iterator[Callable[..., None]]:
    """Yields report(share, title=…): a bar on a terminal, and otherwise a line of text now and then."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(title, total=1)
            yield lambda share, title=title: bar.update(task, completed=share, description=title)
        return
    last, last_title = time.monotonic(), title

    def report(share: float, title: str = title) -> None:
        nonlocal last, last_title
        if title != last_title or time.monotonic() > last + _SECONDS_BETWEEN_LINES:
            last, last_title = time.monotonic(), title
            print(f"{title} ({share:.0%} done)", file=sys.stderr)

    yield report
