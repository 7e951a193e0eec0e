"""The errors that a user can cause, and the checks that raise them."""

from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Integral


class InputError(ValueError):
    """Bad input, or a size past a stated limit. The message names the cause.

    >>> import exactbounds
    >>> try:
    ...     exactbounds.ratio([[]])
    ... except exactbounds.InputError as error:
    ...     str(error)
    'the instance has no edge, so its ratio is undefined'
    """


class LineError(InputError):
    """A fault on one line of a file; the caller adds the file's name."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


class TooLarge(InputError):
    """An exact evaluation would pass its state budget."""


class Undecided(ArithmeticError):
    """The precision limit was reached before the question was settled. It says nothing about the answer.

    >>> issubclass(Undecided, InputError)  # so catch it apart
    False
    """


def shown(value: object) -> str:
    """A user's value in a message, however long it is."""
    try:
        text = repr(value)
    except ValueError:
        return "a number with thousands of digits"
    return text if len(text) <= 62 else f"{text[:58]}...{text[-1]}"


def whole_number(name: str, value: object, least: int, most: int | None = None) -> int:
    """Return `value` as an int, or say why it is not one in the range."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{name} must be an integer, not {shown(value)}")
    number = int(value)
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {shown(number)}")
    if most is not None and number > most:
        raise InputError(f"{name} is past the limit of {most:,}")
    return number


def unknown(what: str, name: object, known: Iterable[str]) -> InputError:
    """An error for a name that is not known, with the nearest ones that are."""
    choices = list(known)
    nearest = get_close_matches(str(name), choices, n=3, cutoff=0.5)
    hint = f"; did you mean {' or '.join(nearest)}?" if nearest else "."
    listing = f" Choose from {', '.join(choices)}." if len(choices) <= 15 else ""
    return InputError(f"unknown {what} {name!r}{hint}{listing}")
