r"""A manuscript's lines in reading order, through \input and \include."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import takewhile
from pathlib import Path

from exactbounds.errors import InputError
from exactbounds.files import read_text
from exactbounds.manuscript.tokens import Place, Stream, Token, spelled, tokenise

MAX_BYTES = 10_000_000  # for all files together, each counted as often as it is read
MAX_DEPTH = 50
_VERBATIM = ("verbatim", "verbatim*", "Verbatim", "lstlisting", "minted", "comment", "filecontents", "filecontents*")
_INCLUDES = ("\\input", "\\include", "\\subfile")
_STRUCTURAL = re.compile(rf"\\(input|include|subfile|endinput)\b|\{{({'|'.join(map(re.escape, _VERBATIM))})\}}")


class Line:
    """A line is split into tokens only if something asks for them, which keeps long prose cheap."""

    def __init__(self, text: str, place: Place) -> None:
        self.text, self.place = text, place

    @cached_property
    def parts(self) -> tuple[list[Token], str]:
        return tokenise(self.text, self.place)

    @property
    def tokens(self) -> list[Token]:
        return self.parts[0]

    def piece(self, start: int, end: int | None = None) -> "Line":
        """Some of the tokens; the comment stays with the last piece."""
        piece = Line(self.text if end is None else "", self.place)
        piece.parts = self.tokens[start:end], self.parts[1] if end is None else ""
        return piece


def read_lines(root: Path) -> Iterator[Line]:
    budget = MAX_BYTES

    def lines_of(path: Path, parents: tuple[Path, ...]) -> Iterator[Line]:
        nonlocal budget
        text = read_text(str(path), MAX_BYTES, quiet=True)  # marks and numbers are ASCII in any code page
        if (budget := budget - len(text) - 500) < 0:
            raise InputError(f"{root} and its inputs are past the size limit of {MAX_BYTES:,} bytes")
        parents, verbatim = (*parents, path.resolve()), ""
        for number, content in enumerate(text.split("\n"), 1):
            line = Line(content, Place(str(path), number))
            if verbatim:
                verbatim = "" if verbatim in content else verbatim
                continue
            if not _STRUCTURAL.search(content):
                yield line
                continue
            stream, start = Stream(line.tokens), 0
            for token in stream:
                end = stream.position - 1
                if token.text == "\\endinput" and end == 0:
                    return
                if token.text == "\\begin" and (name := spelled(stream.argument())) in _VERBATIM:
                    verbatim = "" if f"\\end{{{name}}}" in content else f"\\end{{{name}}}"
                    break
                # A name with # belongs to a macro's definition, and a bare \input to a \let.
                if token.text in _INCLUDES and (name := _file_name(stream)) and "#" not in name:
                    yield line.piece(start, end)
                    yield from lines_of(_find(name, root, path, parents, line.place), parents)
                    start = stream.position
            yield line.piece(start)

    return lines_of(root, ())


def _file_name(stream: Stream) -> str:
    start, name = stream.position, stream.argument()
    if name and stream.tokens[start].text != "{":  # TeX's own form, which ends at a space
        if len(name[0].text) > 1 or name[0].text == "}":
            return ""
        name = [*name, *takewhile(lambda token: token.text not in " }", stream)]
    return spelled(name).strip('"')


def _find(name: str, root: Path, current: Path, parents: tuple[Path, ...], place: Place) -> Path:
    """TeX looks beside the main file; packages such as import look beside the current one."""
    options = (folder / (name + suffix) for folder in (root.parent, current.parent) for suffix in (".tex", ""))
    try:
        path = next((option for option in options if option.is_file()), None)
    except OSError:
        path = None
    if path is None:
        raise place.error(f"cannot find the input file {name!r}")
    if path.resolve() in parents:
        raise place.error(f"cyclic \\input: {path} is already being read")
    if len(parents) >= MAX_DEPTH:
        raise place.error(f"inputs are nested more than {MAX_DEPTH} deep")
    return path
