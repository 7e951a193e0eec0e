"""Compare the numbers of a LaTeX manuscript with certified values."""

import json
from argparse import ArgumentParser, Namespace

from exactbounds.certified.printed import Fit
from exactbounds.cli.terminal import progress
from exactbounds.progress import listening

EXAMPLES = ["exactbounds check paper.tex", "exactbounds check paper.tex --scan --verbose"]
NAMES = r"""

marks:
  $1 - 1/e \geq 0.632$   % exactbounds: holds
  $\log(1+x) \leq x$     % exactbounds: holds for x in [0, oo)
  % exactbounds: let ratio(d) = 1 - (1 - 1/d)^d
  at least $0.7037$.     % exactbounds: ratio d=3 lower
  % exactbounds: ratio   (on its own line, above a table)"""
CHECK_FORMAT = 1


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE.tex", help="a main file; its inputs are followed")
    parser.add_argument("--scan", action="store_true", help="check printed relations that have no mark, too")
    parser.add_argument("--verbose", action="store_true", help="list every number, with what it was bound to")
    parser.add_argument("--json", action="store_true", help="every number, as JSON")
    parser.add_argument("--strict", action="store_true", help="fail on a bound that is true but not sharp, too")


def run(options: Namespace) -> int:
    from exactbounds.manuscript import Manuscript

    with listening(progress("checking")):
        results = [Manuscript(path).findings(options.scan) for path in options.files]
    findings, skipped = [finding for some, _ in results for finding in some], sum(count for _, count in results)
    remarks = [finding for finding in findings if finding.verdict != Fit.RIGHT]
    faults = sum(options.strict or not finding.ok for finding in remarks)
    if options.json:
        numbers = [finding.to_json() for finding in findings]
        print(json.dumps({"format": CHECK_FORMAT, "faults": faults, "skipped": skipped, "numbers": numbers}, indent=1))
    else:
        summary = f"{_counted(len(findings), 'number')} checked, {_counted(faults, 'fault')}."
        summary += f" The scan skipped {_counted(skipped, 'relation')} with a decimal." * options.scan
        print(*(findings if options.verbose else remarks), summary, sep="\n")
    return 1 if faults else 0


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
