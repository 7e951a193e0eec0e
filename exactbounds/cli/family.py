"""Write an instance of a named family."""

from argparse import ArgumentParser, Namespace

from exactbounds.cli.shared import add_staircase_options, integer
from exactbounds.cli.terminal import progress
from exactbounds.files import require_writable
from exactbounds.matching.families import FAMILIES, family
from exactbounds.matching.formats import native, write_instance
from exactbounds.progress import listening

EXAMPLES = ["exactbounds family grid --d 3 --out grid.txt", "exactbounds family ranking-general --d 3 --k 4"]
NAMES = "\n\nnames:" + "".join(f"\n  {name:18} {chosen.source}" for name, chosen in FAMILIES.items())


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="one of the names below")
    parser.add_argument("--d", type=integer, help="the request degree")
    parser.add_argument("--k", type=integer, help="the server degree of ranking-general (default: d)")
    parser.add_argument("--n", type=integer, help="the number of servers of cycle and triangular")
    add_staircase_options(parser)
    parser.add_argument("--out", default="-", metavar="FILE", help="a .json name gives JSON (default: standard output)")


def run(options: Namespace) -> int:
    with listening(progress(options.name)):
        instance = family(options.name, options.d, options.k, options.n, groups=options.groups, block=options.block)
    if options.out == "-":
        print(native.to_text(instance), end="")
    else:
        require_writable(options.out)
        write_instance(instance, options.out)
    return 0
