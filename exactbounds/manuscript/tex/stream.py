"""TeX's tokens, from files and from the macros that are being expanded. A run of plain text is one token."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from exactbounds import tex
from exactbounds.manuscript.tex.comments import HINT, Comment, marks_in
from exactbounds.manuscript.tex.places import Place
from exactbounds.tex import is_macro, is_word

_VERBATIM = re.compile(
    r"(?<!\\)((?:\\\\)*)(?:\\(?:[vV]erb\*?|lstinline(?:\[[^\]]{0,200}\])?)([^a-zA-Z\s*{\[]).{0,500}?\2"
    r"|\\(?:url|href|path|nolinkurl|lstinline|mintinline\{\w+\})\{[^{}]{0,2000}\})"
)
_A_VALUE = re.compile(r"(?<![Tt]able )(?<![\d.])\d*\.\d")


class LineEnd(str):
    """A space, or nothing after a comment. `alone` says that the line holds nothing but its comment.

    A mark `behind` another comment is either about a table below, or part of a line that was commented out.
    """

    place: Place
    marks: Sequence[Comment] = ()
    behind: Sequence[Comment] = ()
    alone = False


class Builtin(str):
    r"""A macro's name with the meaning that it had before the author redefined it, as \let keeps it."""


def spelled(tokens: Iterable[str]) -> str:
    return "".join([token + " " if is_word(token) else token for token in tokens])


def tokenise(line: str, place: Place) -> list[str]:
    tokens: list[str] = tex.tokens(_VERBATIM.sub(r"\1{}", line).strip())
    comment = tokens.pop() if tokens and tokens[-1][0] == "%" else ""
    end = LineEnd("" if comment else " " if tokens else "\n")
    end.place = place
    if comment and (marks := marks_in(comment)):
        end.alone = not tokens
        first = comment.lstrip("% \t").split("%")[0]
        if tokens or marks_in("%" + first):
            end.marks = marks
        elif not (_A_VALUE.search(first) and "=" in marks[0].body):  # which would be the number that it bound
            end.behind = marks
    return [*tokens, end]


class File:
    """`folder` is where its own inputs are looked for first."""

    def __init__(self, path: Path, text: str, folder: Path, waiting: list[str]) -> None:
        self.path, self.name, self.folder = path, str(path), folder
        self.lines, self.lines_read = text.split("\n"), 0
        self.waiting = waiting  # the tokens that follow the command which included it
        self.is_document = False

    def marked_places(self) -> list[Place]:
        hinted = ((number, line) for number, line in enumerate(self.lines, 1) if HINT.search(line))
        comments = ((number, tex.tokens(_VERBATIM.sub(r"\1{}", line))[-1]) for number, line in hinted)
        return [Place(self.name, number) for number, last in comments if last[0] == "%" and marks_in(last)]


class Stream:
    """The tokens still to be read. An argument never reaches past the end of its file."""

    def __init__(self, tokens: Sequence[str] = ()) -> None:
        self.files: list[File] = []
        self.pending = list(reversed(tokens))
        self.place = Place("", 0)
        self.passed: list[LineEnd] = []  # line ends that stood between a macro and its arguments

    def open(self, path: Path, text: str, folder: Path) -> File:
        self.files.append(File(path, text, folder, self.pending))
        self.pending = []
        return self.files[-1]

    def close(self) -> None:
        self.pending = self.files.pop().waiting
        if self.files:
            self.place = Place(self.files[-1].name, self.files[-1].lines_read)

    def next(self) -> str | None:
        """None at the end of the current file."""
        if not self.pending:
            if not self.files or (file := self.files[-1]).lines_read >= len(file.lines):
                return None
            file.lines_read += 1
            self.place = Place(file.name, file.lines_read)
            self.pending = tokenise(file.lines[file.lines_read - 1], self.place)[::-1]
        return self.pending.pop()

    def push(self, tokens: Sequence[str]) -> None:
        self.pending += reversed(tokens)

    def peek(self) -> str:
        """The next token that is no space, or nothing at the end of a paragraph."""
        ends: list[str] = []
        while (token := self.next()) is not None:
            if isinstance(token, LineEnd):
                ends.append(token)
                if token == "\n" or len(ends) > 20:
                    break
            elif stripped := token.lstrip():
                ends.append(token if is_macro(token) else stripped)
                self.push(ends)
                return ends[-1]
        self.push(ends)
        return ""

    def take(self) -> str:
        """What `peek` sees."""
        if not self.peek():
            return ""
        ends = []
        while isinstance(token := self.pending.pop(), LineEnd):
            ends.append(token)
        self.passed += ends
        return token

    def accept(self, character: str) -> bool:
        if found := self.peek()[:1] == character:
            self.push([rest] if (rest := self.take()[1:]) else [])
        return found

    def argument(self) -> list[str]:
        """A group without its braces, or a single token."""
        if self.peek() in ("", "}"):
            return []
        if (token := self.take()) == "{":
            return self.until("}")
        if token[0] in "\\#" or len(token) == 1:
            return [token]
        self.push([token[1:]])
        return [token[0]]

    def option(self) -> list[str] | None:
        return self.until("]") if self.accept("[") else None

    def until(self, closing: str) -> list[str]:
        start, found, depth = self.place, list[str](), 0
        while (token := self.next()) is not None:
            if token == closing and not depth:
                return found
            depth += (token == "{") - (token == "}")
            found.append(token)
        raise start.error(f"a '{closing}' is missing after this line")

    def skip_verbatim(self, name: str) -> None:
        file, start = self.files[-1], self.place
        ending = re.compile(rf"\\end\s*\{{{re.escape(name)}\}}")
        for index in range(file.lines_read - 1, len(file.lines)):
            if found := ending.search(file.lines[index]):
                file.lines_read, self.place = index + 1, Place(file.name, index + 1)
                self.pending = tokenise("{}" + file.lines[index][found.end() :], self.place)[::-1]
                return
        raise start.error(f"the environment {name} never ends")
