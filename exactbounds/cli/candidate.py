"""Test your own f against Definition 4.1."""

import json
from argparse import ArgumentParser, Namespace

from exactbounds.bounds.candidate import check_candidate
from exactbounds.cli.shared import integer
from exactbounds.cli.terminal import progress
from exactbounds.progress import listening

EXAMPLES = ["exactbounds candidate --d 3 --f 1,3/2,2.6,5.9"]


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--d", type=integer, required=True, help="the largest request degree")
    parser.add_argument("--f", required=True, metavar="F0,F1,...", help="the values, as decimals or fractions")
    parser.add_argument("--json", action="store_true", help="the answer as JSON")


def run(options: Namespace) -> int:
    with listening(progress("testing the constraints")):
        answer = check_candidate(options.f.split(","), options.d)
    print(json.dumps(vars(answer)) if options.json else f"{'feasible' if answer else 'not feasible'}: {answer.reason}")
    return 0 if answer else 1
