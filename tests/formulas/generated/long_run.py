"""Run many generated cases, and count what came of them. The status is 1 after any wrong result or crash."""

import argparse
import gc
import shlex
import sys
import time
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from formulas.generated.asking import CRASH, DECLINED, RIGHT, STATUSES, WRONG
from formulas.generated.kinds import ALL, KINDS, run_case
from formulas.generated.notations import BY_SYMPY
from formulas.generated.values import NO_VALUE

MOST_DECLINED = 0.1  # of the smooth formulas that have a value, as SymPy prints them


class Tally:
    def __init__(self):
        self.rows, self.seconds, self.smooth = defaultdict(Counter), Counter(), Counter()

    def add(self, kind, notation, outcome, seconds=0.0):
        for row in (("kind", kind), ("notation" if notation in ALL else "field", notation), ("total", "all")):
            self.rows[row][outcome.status] += 1
            self.seconds[row] += seconds
        if kind.startswith("smooth") and notation in BY_SYMPY and outcome.note != NO_VALUE:
            self.smooth[outcome.status] += 1

    def lines(self):
        yield f"{'':30}{'cases':>9}" + "".join(f"{status:>9}" for status in STATUSES) + f"{'declined':>10}{'CPU s':>8}"
        for row, counts in sorted(self.rows.items()):
            cells = "".join(f"{n:9,}" for n in (counts.total(), *(counts[status] for status in STATUSES)))
            yield f"{': '.join(row):30}{cells}{declined(counts):10.1%}{self.seconds[row]:8.0f}"
        judged = self.smooth[RIGHT] + self.smooth[DECLINED]
        yield f"Smooth formulas with a value, as SymPy prints them: {declined(self.smooth):.1%} of {judged:,} declined."


def declined(counts):
    """Their share of the cases that the oracle could judge."""
    return counts[DECLINED] / max(counts[RIGHT] + counts[DECLINED], 1)


def described(seed, number, kind, notation, outcome):
    again = shlex.join(["--seed", str(seed), "--first", str(number), "--count", "1", "--kind", kind])
    heading = f"{outcome.status} ({kind}, {notation}): {outcome.note}"
    return "\n    ".join(filter(None, [heading, outcome.command, f'make long-test ARGS="{again}"']))


def _timed(seed, kind, number):
    start = time.process_time()
    return *run_case(seed, number, kind), time.process_time() - start


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100_000, help="how many cases to run")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--kind", choices=KINDS, help="run only cases of this kind")
    parser.add_argument("--jobs", type=int, default=2, help="how many processes to use")
    parser.add_argument("--show", choices=STATUSES, action="append", default=[], help="also print these cases")
    options = parser.parse_args(arguments)
    gc.set_threshold(200_000)  # or the collector keeps rescanning SymPy
    numbers, tally = range(options.first, options.first + options.count), Tally()
    case = partial(_timed, options.seed, options.kind)
    with ProcessPoolExecutor(options.jobs) as pool:
        results = pool.map(case, numbers, chunksize=50) if options.jobs > 1 else map(case, numbers)
        for number, (kind, notation, outcome, seconds) in zip(numbers, results, strict=True):
            tally.add(kind, notation, outcome, seconds)
            if outcome.status in (WRONG, CRASH, *options.show):
                print(described(options.seed, number, kind, notation, outcome), flush=True)
    print(*tally.lines(), sep="\n")
    total = tally.rows["total", "all"]
    declines_too_many = tally.smooth.total() >= 200 and declined(tally.smooth) >= MOST_DECLINED
    return int(bool(total[WRONG] or total[CRASH] or declines_too_many))


if __name__ == "__main__":
    sys.exit(main())
