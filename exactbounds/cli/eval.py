"""Evaluate your own formula, or decide a relation, in plain text or LaTeX."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import replace

from exactbounds.certified.number import DEFAULT_DIGITS, GUARD_DIGITS, MAX_DIGITS, fraction_text
from exactbounds.cli.shared import integer
from exactbounds.cli.terminal import progress
from exactbounds.errors import whole_number
from exactbounds.files import require_writable, write_text
from exactbounds.formulas import ALGEBRA, Decision, Value, confirm, coq_script, evaluate
from exactbounds.progress import listening
from exactbounds.report.text import with_fraction

EXAMPLES = [
    "exactbounds eval '1 - 1/e >= 0.632'",
    r"exactbounds eval '\int_0^1 \frac{x}{1+x}\,dx' --digits 40",
    "exactbounds eval 'log(1 + x) <= x' --for 'x in [0, oo)'",
    "exactbounds eval 'r(3)' --let 'r(d) = 1 - (1 - 1/d)^d'",
    "exactbounds eval 'exp(pi) > pi^e' --kernel",
]


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help="a formula, or a chain of relations")
    parser.add_argument("--let", action="append", default=[], metavar="'NAME = FORMULA'", help="a definition")
    parser.add_argument(
        "--for", action="append", default=[], dest="ranges", metavar="'x in [a, b]'", help="a variable and its range"
    )
    parser.add_argument("--digits", type=integer, default=DEFAULT_DIGITS, metavar="N", help="significant digits")
    parser.add_argument("--kernel", action="store_true", help="have Coq confirm a relation that is proved")
    parser.add_argument("--coq", metavar="FILE.v", help="write the script for Coq; this needs no Coq")
    parser.add_argument("--verbose", action="store_true", help="also print the formula as it was read")
    parser.add_argument("--json", action="store_true", help="the enclosure, or the verdict and witness, as JSON")


def run(options: Namespace) -> int:
    digits = whole_number("digits", options.digits, 1, MAX_DIGITS)
    working = digits if options.json else min(digits + GUARD_DIGITS, MAX_DIGITS)
    if options.coq is not None:
        require_writable(options.coq)
    with listening(progress("evaluating")):
        found = evaluate(options.formula, let=options.let, ranges=options.ranges, digits=working)
    assert isinstance(found, Value | Decision)
    items = [(_source(options), found)] if isinstance(found, Decision) else []
    if options.coq is not None:
        write_text(options.coq, coq_script(items))
    obstacles = []
    if options.kernel:
        progress("confirming with Coq")
        obstacles = confirm(items)
    if isinstance(found, Decision) and obstacles == [""]:
        found = replace(found, kernel_checked=True)
    if options.json:
        print(json.dumps(found.to_json() | {"read_as": found.read_as, "basis": found.basis}, indent=1))
    else:
        print("\n".join(_lines(found, digits, options.verbose)))
    if options.kernel:
        print(_kernel_line(found, obstacles), file=sys.stderr if options.json else sys.stdout)
    return 0 if isinstance(found, Value) or found else 1


def _source(options: Namespace) -> str:
    ranges, definitions = (f" for {one}" for one in options.ranges), (f", where {one}" for one in options.let)
    return "".join([options.formula, *ranges, *definitions])


def _kernel_line(found: Value | Decision, obstacles: list[str]) -> str:
    if isinstance(found, Value):
        return "Coq: nothing to confirm, since a value is no relation"
    if found.kernel_checked:
        return "Coq: 1 confirmed, 0 not confirmed"
    return f"Coq: 0 confirmed, 1 not confirmed: {found.read_as} ({obstacles[0]})"


def _lines(found: Value | Decision, digits: int, verbose: bool) -> Iterator[str]:
    if isinstance(found, Value):
        yield with_fraction(found, digits)
    else:
        place = ", ".join(f"{name} = {fraction_text(x)}" for name, x in (found.witness or {}).items())
        yield found.verdict + f": it fails at {place}" * bool(place) + f": {found.reason}" * bool(found.reason)
    if found.basis == ALGEBRA:
        yield "basis: algebra; balls bear this out, and the last step takes SymPy's word"
    if verbose:
        yield f"read as: {found.read_as}"
