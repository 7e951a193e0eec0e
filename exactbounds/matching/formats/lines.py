"""What the readers share: numbered lines, and a short quotation of one."""

from collections.abc import Iterator

from exactbounds.progress import tracked


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """(number, stripped line) for each line that is neither blank nor a comment."""
    for number, line in enumerate(tracked(text.split("\n"), text.count("\n")), 1):
        if (line := line.strip()) and not line.startswith("#"):
            yield number, line


def excerpt(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")
