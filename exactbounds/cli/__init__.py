"""The command line. Each command's module parses, calls and prints."""

import argparse
import codecs
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version

from exactbounds.cli import candidate, check, family, ratio, search, value, verify
from exactbounds.errors import InputError, Undecided

_COMMANDS = (verify, value, ratio, family, candidate, search, check)
_INTERRUPTED, _BROKEN_PIPE = 130, 141
_IN_ASCII = str.maketrans({"…": "...", "≤": "<=", "≥": ">=", "−": "-", "·": "*", "≈": "~", "′": "'"})


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Returns 0 if all is as expected, 1 if a result is not, and 2 for bad input."""
    codecs.register_error("spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell-out")
    options = _parser().parse_args(arguments)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(f"exactbounds: note: {message}", file=sys.stderr)
            status = options.run(options)
        sys.stdout.flush()
        return int(status)
    except InputError as error:
        return _fail(f"error: {error}", 2)
    except MemoryError:
        return _fail("error: out of memory; lower --max-states or the size of the problem", 2)
    except Undecided as error:
        return _fail(f"undecided: {error}", 1)
    except KeyboardInterrupt:
        return _fail("interrupted", _INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains on exit
        return _BROKEN_PIPE
    except OSError as error:
        return _fail(f"error: {error}", 2)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """What a terminal without Unicode shows for a character that it lacks."""
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(_IN_ASCII)
    return text.encode("ascii", "backslashreplace").decode(), error.end


def _fail(message: str, status: int) -> int:
    print(f"exactbounds: {message}", file=sys.stderr)
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="exactbounds",
        description='Exact and certified values for "Degree-bounded Online Bipartite Matching: OCS vs. Ranking".',
        epilog="examples:\n" + "\n".join(f"  {command.EXAMPLES[0]}" for command in _COMMANDS),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=_version())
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
        sub.set_defaults(run=command.run)
    return parser


def _version() -> str:
    try:
        return f"exactbounds {version('exactbounds')}"
    except PackageNotFoundError:
        return "exactbounds (not installed)"
