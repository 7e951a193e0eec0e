"""The parser, put together from the commands."""

import argparse
import re

from exactbounds import __version__
from exactbounds.cli import candidate, check, eval, family, ratio, search, value, verify

_COMMANDS = (verify, value, ratio, family, candidate, search, eval, check)


def command_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="exactbounds",
        description='Exact and certified values for "Degree-bounded Online Bipartite Matching: OCS vs. Ranking".',
        epilog="examples:\n" + "\n".join(f"  {command.EXAMPLES[0]}" for command in _COMMANDS),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"exactbounds {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        sub = commands.add_parser(
            command.__name__.rpartition(".")[2],
            help=command.__doc__,
            description=command.__doc__,
            epilog="\n  ".join(["examples:", *command.EXAMPLES]) + getattr(command, "NAMES", ""),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        command.configure(sub)
        # A formula may start with a minus sign, and so may a value such as -1/2.
        sub._negative_number_matcher = re.compile(r"-[^-]" if command is eval else r"-\.?\d")
        sub.set_defaults(run=command.run)
    return parser
