"""The command line. Each command's module parses, calls and prints."""

import sys

_INTERRUPTED, _BROKEN_PIPE = 130, 141


def main(arguments: list[str] | None = None) -> int:
    """Run a command. Returns 0 if all is as expected, 1 if a result is not, and 2 for bad input."""
    try:
        return _run(arguments)
    except KeyboardInterrupt:
        return _fail("interrupted", _INTERRUPTED)
    except (ImportError, RuntimeError) as error:  # what Ctrl-C becomes inside an extension's or a class's set-up
        if not isinstance(error.__cause__ or error.__context__, KeyboardInterrupt):
            raise
        return _fail("interrupted", _INTERRUPTED)
    except BrokenPipeError:
        return _BROKEN_PIPE
    except OSError as error:
        return _fail(f"error: {error if error.filename else error.strerror or error}", 2)


def _run(arguments: list[str] | None) -> int:
    # Nothing is imported before `main` is ready for Ctrl-C.
    import gc
    import warnings

    from exactbounds.cli.terminal import terminal
    from exactbounds.errors import InputError, Undecided

    gc.set_threshold(200_000)  # loading a library makes many objects and no garbage
    with terminal(), warnings.catch_warnings():
        from exactbounds.cli.parser import command_parser

        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda message, *_, **__: print(f"exactbounds: note: {message}", file=sys.stderr)
        options = command_parser().parse_args(arguments)
        try:
            status = options.run(options)
        except InputError as error:
            status = _fail(f"error: {error}", 2)
        except MemoryError:
            status = _fail("error: out of memory; lower --max-states or the size of the problem", 2)
        except Undecided as error:
            status = _fail(f"undecided: {error}", 1)
        return int(status)


def _fail(message: str, status: int) -> int:
    from contextlib import suppress

    with suppress(OSError):  # the status still tells
        print(f"exactbounds: {message}", file=sys.stderr)
    return status
