"""Compare the marked numbers of a LaTeX manuscript with certified values."""

import json
from argparse import ArgumentParser, Namespace

from exactbounds.certified.rounding import Fit
from exactbounds.manuscript import check_manuscript

EXAMPLES = ["exactbounds check paper.tex"]
NAMES = (
    "\n\nmarks:\n  at least $0.8352$.  % exactbounds: ocs d=3\n  % exactbounds: eta   (on its own line, above a table)"
)
CHECK_FORMAT = 1


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE.tex", help="a main file; its inputs are followed")
    parser.add_argument("--json", action="store_true", help="every marked number, as JSON")
    parser.add_argument("--strict", action="store_true", help="fail on a bound that is true but not sharp, too")


def run(options: Namespace) -> int:
    findings = [finding for path in options.files for finding in check_manuscript(path)]
    remarks = [finding for finding in findings if finding.verdict != Fit.RIGHT]
    faults = sum(options.strict or not finding.ok for finding in remarks)
    if options.json:
        numbers = [finding.to_json() for finding in findings]
        print(json.dumps({"format": CHECK_FORMAT, "faults": faults, "numbers": numbers}, indent=1))
    else:
        summary = f"{len(findings)} number{'s' * (len(findings) != 1)} checked, {faults} fault{'s' * (faults != 1)}."
        print(*remarks, summary, sep="\n")
    return 1 if faults else 0
