"""What the readers share: numbered lines, and errors that name one."""

from collections.abc import Iterator

from exactbounds.errors import InputError
from exactbounds.progress import tracked


class LineError(InputError):
    """A fault on one line; the caller adds the file's name."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """(number, stripped line) for each line that is neither blank nor a comment."""
    for number, line in enumerate(tracked(text.split("\n"), text.count("\n")), 1):
        if (line := line.strip()) and not line.startswith("#"):
            yield number, line


def excerpt(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")
