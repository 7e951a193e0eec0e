"""Evaluate the algorithms exactly on an instance."""

import gc
import json
import sys
from argparse import ArgumentParser, Namespace

from exactbounds.analysis.estimate import Estimate, estimate
from exactbounds.analysis.ratio import ratio
from exactbounds.analysis.setting import ALGORITHMS, DEFAULT_ALGORITHMS
from exactbounds.certified.number import DEFAULT_DIGITS
from exactbounds.cli.family import add_family_options, build
from exactbounds.cli.shared import add_reading_options, digits_wanted, integer, read
from exactbounds.cli.terminal import progress
from exactbounds.errors import InputError, TooLarge
from exactbounds.files import require_distinct, require_writable, write_text
from exactbounds.matching.families import FAMILIES
from exactbounds.matching.instance import Instance, as_instance, without
from exactbounds.matching.structure import MAX_STATES
from exactbounds.report import drawing, ratios
from exactbounds.report.ratios import Measured

EXAMPLES = [
    "exactbounds ratio --family ranking-small --d 2",
    "exactbounds ratio graph.csv --algorithm ocs --json",
    "exactbounds ratio --family cycle --n 8 --algorithm marking --epsilon 1/3",
    "exactbounds ratio large.mtx --algorithm ranking --samples 10000",
]
_SHOWN_DIGITS = 10


def configure(parser: ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("file", nargs="?", metavar="FILE", help="an instance file; - is standard input")
    source.add_argument("--family", metavar="NAME", help=", ".join(FAMILIES))
    parser.add_argument("--algorithm", metavar="NAME", help=f"{', '.join(ALGORITHMS)} (default: the first four)")
    parser.add_argument("--d", type=integer, help="the family's d, or the algorithm's (default: from the degrees)")
    add_family_options(parser)
    parser.add_argument("--f", metavar="F0,F1,...", help="your own weights for OCS, as 1,3/2,2.5")
    parser.add_argument("--epsilon", metavar="E", help="the parameter of marking, with 0 <= E < 1 (default: 0)")
    parser.add_argument("--weights", metavar="S=W,...", help="server weights, as s1=2,s2=1/2; the rest weigh 1")
    parser.add_argument("--samples", type=integer, metavar="N", help="estimate from N runs instead")
    parser.add_argument("--seed", type=integer, default=0, help="for --samples (default: 0)")
    parser.add_argument("--confidence", type=float, metavar="P", help="of the intervals of --samples (default: 0.95)")
    parser.add_argument("--max-states", type=integer, default=MAX_STATES, metavar="N",
                        help=f"refuse past this many states, of about 64 bytes (default: {MAX_STATES})")
    parser.add_argument("--digits", type=integer, metavar="N", help="significant digits")
    parser.add_argument("--draw", metavar="OUT", help="draw the instance, as .svg or as .tex (TikZ)")
    parser.add_argument("--verbose", "-v", action="store_true", help="list the servers, however many")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="everything, as JSON")
    form.add_argument("--csv", action="store_true", help="the servers' probabilities, as CSV")
    form.add_argument("--latex", action="store_true", help="the servers' probabilities, as a booktabs table")
    add_reading_options(parser)


def run(options: Namespace) -> int:
    if options.confidence is not None and options.samples is None:
        raise InputError("--confidence applies to --samples only; an exact answer needs none")
    gc.set_threshold(1_000_000)  # a large instance is millions of tuples, none of them in a cycle
    instance, source = _instance(options)
    if options.draw:
        drawing.require_drawable(instance, options.draw)
        require_writable(options.draw)
        if options.file is not None:
            require_distinct(options.draw, options.file, "the instance file")
    digits, working = digits_wanted(options, DEFAULT_DIGITS if options.json or options.csv else _SHOWN_DIGITS)
    results, refused = [], []
    for algorithm in [options.algorithm] if options.algorithm else DEFAULT_ALGORITHMS:
        try:
            results.append(_measure(instance, algorithm, options, working))
        except TooLarge as error:  # the other algorithms' answers are still worth having
            refused.append(f"{algorithm}: {error}")
    if results:
        progress("preparing the output")
        _show(instance, source, results, options, digits)
    if refused:
        sys.stdout.flush()
        raise TooLarge("\n".join(refused))
    return 0


def _instance(options: Namespace) -> tuple[Instance, str]:
    """The instance, and where it comes from."""
    if options.file is None:
        source = options.family
        instance = without(build(source, options), options.drop, [])
    elif options.k is not None or options.n is not None:
        raise InputError("--k and --n apply to --family only")
    elif options.groups is not None or options.block is not None:
        raise InputError("--groups and --block apply to --family ranking-staircase only")
    elif options.phases is not None:
        raise InputError("--phases applies to --family phases only")
    else:
        instance, source = read(options.file, options)
    if options.weights is None:
        return as_instance(instance), source
    pairs = [pair.rpartition("=") for pair in options.weights.split(",")]
    if not all(equals for _, equals, _ in pairs):
        raise InputError("--weights takes pairs such as s1=2,s2=1/2")
    stored = dict(zip(instance.servers, instance.weights or (), strict=False))
    return as_instance(instance, weights=stored | {server.strip(): weight for server, _, weight in pairs}), source


def _measure(instance: Instance, algorithm: str, options: Namespace, digits: int) -> Measured:
    own_f = options.f is not None and (algorithm == "ocs" or options.algorithm)
    f = options.f.split(",") if own_f else None
    d = None if options.family else options.d  # a family's d is its request degree, from which the default follows
    report = progress(algorithm)
    if options.samples is None:
        return ratio(instance, algorithm, d=d, f=f, epsilon=options.epsilon, digits=digits,
                     max_states=options.max_states, progress=report)
    confidence = 0.95 if options.confidence is None else options.confidence
    return estimate(instance, algorithm, samples=options.samples, seed=options.seed, confidence=confidence,
                    d=d, f=f, epsilon=options.epsilon, progress=report)


def _show(instance: Instance, source: str, results: list[Measured], options: Namespace, digits: int) -> None:
    if options.json:
        forms = {result.algorithm: ratios.to_json(result) for result in results}
        print(json.dumps(forms[options.algorithm] if options.algorithm else forms, indent=1))
    elif options.csv:
        print(ratios.to_csv(results), end="")
    elif options.latex:
        print(ratios.to_latex(results, digits), end="")
    else:
        ratios.print_results(instance, source, results, digits, options.verbose)
    if options.draw:
        first = results[0]
        ratio_text = f"{first.ratio:.4f} (estimate)" if isinstance(first, Estimate) else first.ratio.leading(6)
        matched = [float(p) for p in first.servers.values()]
        write_text(
            options.draw, drawing.drawing(instance, matched, f"{first.algorithm}: ratio {ratio_text}", options.draw)
        )
