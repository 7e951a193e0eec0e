"""Look for d-regular instances on which an algorithm does badly."""

import json
import sys
import time
from argparse import ArgumentParser, Namespace

from exactbounds.analysis.search import DEFAULT_STEPS, SearchResult, search
from exactbounds.cli.shared import add_reading_options, integer, read
from exactbounds.cli.terminal import progress
from exactbounds.cli.workers import cores, worker_pool
from exactbounds.errors import InputError, whole_number
from exactbounds.files import require_writable, same_file
from exactbounds.matching.formats import native
from exactbounds.matching.instance_files import write_instance
from exactbounds.report.text import with_fraction

EXAMPLES = [
    "exactbounds search --d 3 --servers 8 --seed 1 --steps 20000 --out hard.txt",
    "exactbounds search --d 4 --servers 9 --algorithm ocs --seconds 60",
]


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--d", type=integer, help="the degree (default: that of --start)")
    parser.add_argument("--servers", type=integer, metavar="N", help="the number of servers, and of requests")
    parser.add_argument("--algorithm", default="ranking", metavar="NAME", help="ranking (default) or ocs")
    parser.add_argument("--seed", type=integer, default=0, metavar="S", help="default: 0")
    parser.add_argument("--steps", type=integer, metavar="N",
                        help=f"candidates to try (default: {DEFAULT_STEPS}, or no limit with --seconds)")
    parser.add_argument("--seconds", type=float, metavar="T", help="stop after this long; not reproducible")
    parser.add_argument("--start", metavar="FILE", help="start from this instance")
    parser.add_argument("--workers", type=integer, metavar="N", help="processes (default: one per core)")
    parser.add_argument("--out", metavar="FILE", help="kept up to date with the best so far")
    parser.add_argument("--json", action="store_true", help="the result as JSON")
    add_reading_options(parser)


def run(options: Namespace) -> int:
    if options.drop and not options.start:
        raise InputError("--drop applies to --start only")
    start = read(options.start, options).instance if options.start else None
    d = start.d if start and options.d is None else options.d
    servers = len(start.servers) if start and options.servers is None else options.servers
    if d is None or servers is None:
        raise InputError("search needs --d and --servers, or --start")
    out = None if options.out == "-" else options.out
    if out:
        require_writable(out)
    # The starting file is replaced only by something better.
    stored = start if out and start and same_file(out, options.start) else None
    workers = whole_number("workers", cores() if options.workers is None else options.workers, 1, 1024)
    steps = DEFAULT_STEPS if options.steps is None and options.seconds is None else options.steps
    report = progress("searching")
    began = time.monotonic()
    best: SearchResult | None = None

    def keep(found: SearchResult) -> None:
        nonlocal best
        improved, best = best is None or found.instance is not best.instance, found
        if improved and out and found.instance is not stored:
            write_instance(found.instance, out)
        shares = found.steps / steps if steps else 0, (time.monotonic() - began) / (options.seconds or float("inf"))
        report(min(1, max(shares)), f"best so far {with_fraction(found.ratio, 6, 30)}")

    try:
        with worker_pool(workers) as executor:
            search(d, servers, options.algorithm, seed=options.seed, steps=steps, seconds=options.seconds,
                   start=start, executor=executor, workers=workers, progress=keep)
    finally:
        if best is not None:
            _show(best, options, None if best.instance is stored else out)
    return 0


def _show(best: SearchResult, options: Namespace, out: str | None) -> None:
    if out:
        write_instance(best.instance, out)
        print(f"Wrote {out}.", file=sys.stderr)
    if options.json:
        found = {"ratio": best.ratio.to_json(), "steps": best.steps, "instance": best.instance.to_json()}
        print(json.dumps({"algorithm": options.algorithm, "seed": options.seed, **found}))
    else:
        print(f"# {options.algorithm}: ratio {with_fraction(best.ratio, 10, 200)} after {best.steps:,} steps")
        print(native.to_text(best.instance), end="")
