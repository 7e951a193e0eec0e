"""Compare the numbers of a LaTeX manuscript with certified values."""

import sys
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from exactbounds.cli.terminal import progress
from exactbounds.errors import InputError
from exactbounds.files import require_distinct, require_writable, write_text
from exactbounds.progress import listening

if TYPE_CHECKING:
    from exactbounds.manuscript import Outcome

EXAMPLES = [
    "exactbounds check paper.tex",
    "exactbounds check paper.tex --scan --verbose",
    "exactbounds check overleaf.zip --scan",
    "exactbounds check . --scan --diff",
]
NAMES = r"""

marks:
  $1 - 1/e \geq 0.632$   % exactbounds: holds
  $\log(1+x) \leq x$     % exactbounds: holds for x in [0, oo)
  % exactbounds: let ratio(d) = 1 - (1 - 1/d)^d
  at least $0.7037$.     % exactbounds: ratio d=3 lower
  % exactbounds: ratio   (on its own line, above a table)
  $\pi \approx 3.2$      % exactbounds: ignore, it is a quotation"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="PATH", help="a main file, a folder, or a .zip or .tar.gz archive")
    parser.add_argument("--scan", action="store_true", help="check printed relations that have no mark, too")
    parser.add_argument("--strict", action="store_true", help="fail on a suspect, and on a bound that is not sharp")
    parser.add_argument("--verbose", action="store_true", help="list every number as it was read, and what was skipped")
    parser.add_argument("--kernel", action="store_true", help="have Coq confirm each relation that is proved")
    parser.add_argument("--coq", metavar="FILE.v", help="write the script for Coq; this needs no Coq")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--format", choices=("text", "json", "github"), default="text", help="github is for workflows")
    output.add_argument("--json", action="store_const", const="json", dest="format", help="the same as --format json")
    changes = parser.add_mutually_exclusive_group()
    changes.add_argument("--fix", action="store_true", help="replace each unsafely rounded number by its safe digits")
    changes.add_argument("--diff", action="store_true", help="print that change as a patch, and write nothing")


def run(options: Namespace) -> int:
    from exactbounds.coq import require_coq
    from exactbounds.manuscript import check, confirmed, script_for
    from exactbounds.report.lint import Lint

    if options.diff and options.format != "text":
        raise InputError("--diff prints a patch, so it takes no other format")
    if options.coq is not None:
        require_writable(options.coq)
    if options.kernel and options.fix:  # before any file is changed
        require_coq()
    with listening(progress("checking")):
        outcome = _mended(options) if options.fix or options.diff else check(options.files, options.scan)
    if options.coq is not None and (outcome.findings or not outcome.errors):
        for path in [*options.files, *outcome.paths]:
            require_distinct(options.coq, path, "a part of the manuscript")
        write_text(options.coq, script_for(outcome))
    if options.kernel:
        progress("confirming with Coq")
        outcome = confirmed(outcome)
    lint = Lint(outcome, options.scan, options.strict)
    for error in outcome.errors:
        print(f"exactbounds: error: {error}", file=sys.stderr)
    if options.format == "json":
        print(lint.json())
        for line in lint.kernel():
            print(line, file=sys.stderr)
    elif options.format == "github":
        print(*lint.github(options.verbose), sep="\n")
    elif outcome.findings or outcome.unchecked or not outcome.errors:
        print(*lint.text(options.verbose), sep="\n", file=sys.stderr if options.diff else sys.stdout)
    return lint.status


def _mended(options: Namespace) -> "Outcome":
    """Write or print the fixes. Returns the check of the files as they now are."""
    from exactbounds.manuscript import Fixes

    fixes = Fixes(options.files, options.scan)
    if options.fix:
        fixes.write()
    progress("")
    for finding in fixes.made if options.fix else ():
        stream = sys.stdout if options.format == "text" else sys.stderr
        print(f"{finding.file}:{finding.line}: fixed: {finding.statement}; it is now {finding.safe}", file=stream)
    for finding in fixes.left:
        cause = "it comes from a macro, or it takes more than new digits to mend it"
        print(f"exactbounds: note: {finding.file}:{finding.line}: {finding.printed} was left: {cause}", file=sys.stderr)
    if options.diff:
        sys.stdout.flush()
        sys.stdout.buffer.write(fixes.patch())
    return fixes.outcome if options.fix else fixes.before
