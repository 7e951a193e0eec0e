"""Write an instance of a named family."""

from argparse import ArgumentParser, Namespace

from exactbounds.cli.shared import add_staircase_options, integer
from exactbounds.cli.terminal import progress
from exactbounds.files import require_writable
from exactbounds.matching.families import FAMILIES, family
from exactbounds.matching.formats import native
from exactbounds.matching.instance import Instance
from exactbounds.matching.instance_files import write_instance
from exactbounds.progress import listening

EXAMPLES = [
    "exactbounds family grid --d 3 --out grid.txt",
    "exactbounds family ranking-general --d 3 --k 4",
    "exactbounds family phases --d 4 --phases 1,1,2",
]
NAMES = "\n\nnames:" + "".join(f"\n  {name:18} {chosen.source}" for name, chosen in FAMILIES.items())


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="one of the names below")
    parser.add_argument("--d", type=integer, help="the request degree")
    add_family_options(parser)
    parser.add_argument("--out", default="-", metavar="FILE", help="a .json name gives JSON (default: standard output)")


def add_family_options(parser: ArgumentParser) -> None:
    """The parameters that only some families take."""
    parser.add_argument("--k", type=integer, help="the server degree of ranking-general (default: d)")
    parser.add_argument("--n", type=integer, help="the number of servers of cycle and triangular")
    add_staircase_options(parser)
    parser.add_argument("--phases", type=_phases, metavar="M1,M2,...",
                        help="for phases: the requests of a line in each phase, which sum to d (default: the best)")


def _phases(text: str) -> list[int]:
    return [integer(part) for part in text.split(",")]


def build(name: str, options: Namespace) -> Instance:
    with listening(progress(name)):
        return family(name, options.d, options.k, options.n,
                      groups=options.groups, block=options.block, phases=options.phases)


def run(options: Namespace) -> int:
    instance = build(options.name, options)
    if options.out == "-":
        print(native.to_text(instance), end="")
    else:
        require_writable(options.out)
        write_instance(instance, options.out)
    return 0
