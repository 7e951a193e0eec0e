"""What several commands share: integer options and the reading of an instance."""

import re
import sys
from argparse import Action, ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from typing import Any

from exactbounds.certified.number import GUARD_DIGITS, MAX_DIGITS
from exactbounds.cli.terminal import progress
from exactbounds.errors import whole_number
from exactbounds.matching.formats import FORMATS
from exactbounds.matching.formats.reading import Choices, Reading
from exactbounds.matching.instance_files import read_file
from exactbounds.progress import listening


def integer(text: str) -> int:
    if not re.fullmatch(r"[-+]?[0-9][0-9_]{0,30}", text.strip()):
        raise ArgumentTypeError(f"must be an integer of at most 30 digits, not {text[:40]!r}")
    return int(text)


def digits_wanted(options: Namespace, default: int) -> tuple[int, int]:
    """The digits to show, and those to compute. JSON and CSV give enclosures, so they need no guard digits."""
    digits = whole_number("digits", default if options.digits is None else options.digits, 1, MAX_DIGITS)
    return digits, digits if options.json or options.csv else min(digits + GUARD_DIGITS, MAX_DIGITS)


class _Labels(Action):
    def __call__(self, parser: ArgumentParser, namespace: Namespace, values: Any, option: str | None = None) -> None:
        # Some versions of argparse take the label out of --drop=--.
        setattr(namespace, self.dest, [*getattr(namespace, self.dest), *(values or ["--"])])


def add_reading_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading a file (needed only where it is ambiguous)")
    group.add_argument("--format", choices=FORMATS, help="edges and matrix are the two shapes of a table")
    group.add_argument("--header", action=BooleanOptionalAction, help="whether a table starts with column names")
    group.add_argument("--columns", metavar="R,S[,E]",
                       help="an edge list's request and server columns, and one in which 0 means no edge")
    group.add_argument("--names", metavar="COLUMN", help="the column of a matrix that names the requests, or none")
    group.add_argument("--same-nodes", action=BooleanOptionalAction, help="whether a name on both sides is one node")
    group.add_argument("--swap-sides", action="store_true", help="exchange the requests and the servers")
    group.add_argument("--drop", nargs="+", action=_Labels, default=[], metavar="LABEL",
                       help="leave these nodes out; request=7 or server=7 chooses a side")
    group.add_argument("--encoding", help="for a file that is not Unicode, such as cp1250")


def read(path: str, options: Namespace) -> Reading:
    columns = None if options.columns is None else [name.strip() for name in options.columns.split(",")]
    choices = Choices(options.format, options.header, columns, options.names, options.same_nodes, options.swap_sides,
                      options.drop)
    typed = path == "-" and sys.stdin.isatty()
    with listening(progress("" if typed else f"reading {path}")):
        return read_file(path, choices, options.encoding)


def add_staircase_options(parser: ArgumentParser) -> None:
    parser.add_argument("--groups", type=integer, metavar="L", help="the number of groups of ranking-staircase")
    parser.add_argument("--block", type=integer, metavar="B", help="the number of servers in each of its blocks")
