"""Compute one quantity, or a table of them, to any number of digits."""

import json
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from functools import partial
from itertools import product
from math import prod
from typing import TypeVar

from exactbounds.bounds.quantities import QUANTITIES, Quantity, quantity, value
from exactbounds.certified.number import DEFAULT_DIGITS, Number, fraction_text
from exactbounds.cli.shared import add_staircase_options, digits_wanted, integer
from exactbounds.cli.terminal import progress
from exactbounds.errors import InputError
from exactbounds.progress import listening
from exactbounds.report.latex import rounded, tabular
from exactbounds.report.text import csv_text, print_table, with_fraction

T = TypeVar("T")

EXAMPLES = [
    "exactbounds value ocs --d 3..10,20",
    "exactbounds value gamma --d 4 --k 6 --json",
    "exactbounds value ocs-limit --digits 100",
]
NAMES = "\n\nnames:" + "".join(f"\n  {name:18} {q.meaning}" for name, q in QUANTITIES.items())
MAX_VALUES = 100_000
_LATEX_PLACES = 4
_PARAMETERS = ("d", "k", "l", "groups", "block")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="one of the names below")
    parser.add_argument("--d", type=_integers, help="the request degree: a number, a range or a list, as 3..10,20")
    parser.add_argument("--k", type=_integers, help="the server degree (default: d)")
    parser.add_argument("--l", type=_integers, help="the level, for f and g (default: d)")
    add_staircase_options(parser)
    parser.add_argument(
        "--digits",
        type=integer,
        metavar="N",
        help=f"significant digits (default: {DEFAULT_DIGITS}; {_LATEX_PLACES} decimals in LaTeX)",
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="enclosures as JSON")
    form.add_argument("--csv", action="store_true", help="enclosures as CSV")
    form.add_argument("--latex", action="store_true", help="a booktabs table, rounded the safe way")
    form.add_argument("--exact", action="store_true", help="the fraction alone, however long")


def run(options: Namespace) -> int:
    chosen = quantity(options.name)
    given = {name: numbers for name in _PARAMETERS if (numbers := getattr(options, name)) is not None}
    cases = _cases(
        chosen, {name: [*numbers] if isinstance(numbers, list) else [numbers] for name, numbers in given.items()}
    )
    columns = list(cases[0])
    is_table = any(isinstance(numbers, list) for numbers in given.values())
    digits, working = digits_wanted(options, _LATEX_PLACES if options.latex else DEFAULT_DIGITS)
    if options.latex:
        rows = [[*case.values(), x] for case, x in _each(chosen, cases, partial(rounded, chosen.name, digits))]
        header = [*(f"${name}$" for name in columns), chosen.name]
        too_large = any(re.search(r"\^\{\d{4}", str(row[-1])) for row in rows)  # `check` reads up to 10^999
        checkable = columns == list(chosen.limits) and not too_large
        print(tabular("c" * len(header), header, rows, chosen.name if checkable else ""), end="")
        return 0
    found = _each(chosen, cases, partial(value, chosen.name, digits=working))
    if options.json:
        forms = [{"name": chosen.name, **case, **number.to_json()} for case, number in found]
        print(json.dumps(forms if is_table else forms[0], indent=1))
    elif options.csv:
        lines = ([*case.values(), *number.to_json().values()] for case, number in found)
        print(csv_text([[*columns, "lower", "upper", "exact"], *lines]), end="")
    elif options.exact:
        print(*[_fraction(number) for _, number in found], sep="\n")
    elif is_table:
        cells = [[*map(str, case.values()), number.leading(digits)] for case, number in found]
        print_table([*columns, chosen.name], cells)
    else:
        print(with_fraction(found[0][1], digits))
    return 0


def _each(chosen: Quantity, cases: list[dict[str, int]], compute: Callable[..., T]) -> list[tuple[dict[str, int], T]]:
    report = progress(chosen.name)
    found: list[tuple[dict[str, int], T]] = []
    with listening(lambda share: report((len(found) + share) / len(cases))):
        for case in cases:
            found.append((case, compute(**case)))
            report(len(found) / len(cases))
    return found


def _cases(chosen: Quantity, given: dict[str, list[int]]) -> list[dict[str, int]]:
    """Every combination, checked before any is computed. A grid leaves out the cells that need k ≥ d and lack it."""
    if prod(map(len, given.values())) > MAX_VALUES:
        raise InputError(f"a table is limited to {MAX_VALUES:,} values")
    cases = [dict(zip(given, numbers, strict=True)) for numbers in product(*given.values())]
    if "k" not in chosen.least and len(given.get("d", ())) > 1 and len(given.get("k", ())) > 1:
        cases = [case for case in cases if case["k"] >= case["d"]] or cases
    return [chosen.arguments(**case) for case in cases]


def _fraction(number: Number) -> str:
    if number.exact is None:
        raise InputError("the value is irrational, or too long to be kept as a fraction; leave out --exact")
    return fraction_text(number.exact)


def _integers(text: str) -> int | list[int]:
    if "," not in text and ".." not in text:
        return integer(text)
    numbers: list[int] = []
    for part in text.split(","):
        first, dots, last = part.partition("..")
        low, high = integer(first), integer(last if dots else first)
        if high < low or (len(first) > 1 and first[0] == "0"):
            raise ArgumentTypeError(f"{part!r} is not a number or a rising range; a comma separates list items")
        if len(numbers) + high - low >= MAX_VALUES:
            raise ArgumentTypeError(f"a table is limited to {MAX_VALUES:,} values")
        numbers += range(low, high + 1)
    return numbers
