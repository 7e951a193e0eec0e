"""A manuscript's lines in reading order: files included, simple macros expanded, and dead text left out."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from exactbounds.errors import InputError
from exactbounds.manuscript.inputs import MAX_BYTES, Files
from exactbounds.manuscript.tex.comments import Comment
from exactbounds.manuscript.tex.conditionals import Conditionals
from exactbounds.manuscript.tex.inclusion import IMPORTS, INPUTS, MAY_INCLUDE, PACKAGES, is_system_file
from exactbounds.manuscript.tex.macros import DEFINING, Macro, Macros
from exactbounds.manuscript.tex.places import Place, PlacedError
from exactbounds.manuscript.tex.stream import Builtin, LineEnd, Stream, spelled
from exactbounds.tex import is_macro, is_word

MAX_DEPTH = 50
MAX_EXPANSION, EXPANSION_PER_BYTE = 500_000, 10  # in characters
_MOST_RUNAWAYS = 5  # macros that are past that limit, before the rest is given up
_VERBATIM = (
    "verbatim", "verbatim*", "Verbatim", "BVerbatim", "lstlisting", "minted", "comment", "filecontents",
    "filecontents*",
)
_HIDING = ("\\excludecomment", "\\excludeversion", "\\lstnewenvironment", "\\DefineVerbatimEnvironment")
_SHOWING = ("\\newtheorem", "\\includecomment", "\\specialcomment", "\\declaretheorem", "\\spnewtheorem")


class Line(NamedTuple):
    """`text` ends in a space unless a comment ends it. `alone` says that its marks have the line to themselves."""

    place: Place
    text: str
    marks: Sequence[Comment] = ()
    alone: bool = False
    behind: Sequence[Comment] = ()


class Source(NamedTuple):
    """Every mark is on one of the lines, or else gets a note. `paths` are the files that were read."""

    lines: list[Line]
    errors: list[PlacedError]
    paths: set[Path]


def read_source(root: Path, files: Files) -> Source:
    reader = _Reader(root, files)
    reader.run()
    return Source(reader.lines, reader.errors, reader.paths)


def note_dead_mark(place: Place) -> None:
    place.note("this mark is in text that is not typeset, so it was not checked")


class _Reader:
    def __init__(self, root: Path, files: Files) -> None:
        self.root, self.files = root, files
        self.errors, self.paths = list[PlacedError](), set[Path]()
        self.met: set[tuple[str, Macro | None]] = set()  # the macros that were not expanded
        self.stream, self.macros = Stream(), Macros()
        self.conditionals = Conditionals(self.stream, self.macros)
        self.lines: list[Line] = []
        self.text: list[str] = []
        self.defined: list[str] = []  # the bodies of the macros that this line defines
        self.marks_unseen: dict[Place, None] = {}
        self.verbatim = set(_VERBATIM)
        self.groups: list[bool] = []  # whether each open brace may be a macro's argument
        self.open_arguments, self.previous = 0, ""
        self.bytes_left, self.expansion_left = MAX_BYTES, MAX_EXPANSION
        self.macros.define("\\jobname", Macro((root.stem,)), certain=True)
        self.commands: dict[str, Callable[[str], object]] = {
            **dict.fromkeys(DEFINING, self._define),
            **dict.fromkeys([*INPUTS, *IMPORTS], self._input),
            **dict.fromkeys(PACKAGES, self._package),
            **dict.fromkeys([*_HIDING, *_SHOWING], self._declare_environment),
            "\\begin": self._begin,
            "\\end": self._end,
            "\\endinput": self._end_input,
            "\\IfFileExists": self._if_file_exists,
            "\\newif": lambda _: self.conditionals.declare(),
            **dict.fromkeys(["\\else", "\\fi"], self._end_branch),
            "\\begingroup": lambda _: self.macros.open_scope(),
            "\\endgroup": lambda _: self.macros.close_scope(),
        }

    @property
    def certain(self) -> bool:
        """Whether TeX is sure to carry out what is being read."""
        return not (self.conditionals.unknown or self.open_arguments)

    def run(self) -> None:
        """What cannot be followed is recorded, and the reading goes on after it."""
        self._open(self.root, self.root.parent)
        runaways = 0
        while self.stream.files:
            try:
                self._read_down_to(0)
            except InputError as error:
                self.errors.append(self.stream.place.placed(error))
                self.stream.passed.clear()
                runaways += self.expansion_left < 0
                if self.bytes_left < 0 or runaways > _MOST_RUNAWAYS:
                    self.stream.place.note("the rest of the manuscript was not read")
                    return
                if self.expansion_left < 0:
                    self.expansion_left, self.stream.pending = MAX_EXPANSION, []
                    self.lines.append(Line(self.stream.place, "\n"))
                    self.text = []
        for place in self.marks_unseen:
            note_dead_mark(place)

    def _read_down_to(self, open_files: int) -> None:
        stream = self.stream
        while len(stream.files) > open_files:
            token = stream.next()
            if token is None:
                stream.close()
            elif isinstance(token, LineEnd):
                self._end_line(token)
            elif token[:1] == "\\":
                self._macro(token)
            else:
                if token in ("{", "}"):
                    self._brace(token)
                self.text.append(token)
                self.previous = self.previous if token.isspace() else token

    def _brace(self, brace: str) -> None:
        if brace == "{":
            self.groups.append(is_word(self.previous) or self.previous in ("}", "]"))
            self.open_arguments += self.groups[-1]
            if not self.groups[-1]:
                self.macros.open_scope()
        elif self.groups and self.groups.pop():
            self.open_arguments -= 1
        else:
            self.macros.close_scope()

    def _end_line(self, end: LineEnd) -> None:
        if end.marks and self.defined and not spelled(self.text).strip():
            self.stream.push([*self.defined, end])  # the mark is about the number that the line defines
            self.defined = []
            return
        line = Line(end.place, spelled(self.text) + end, alone=end.alone)
        if (end.marks or end.behind) and self.marks_unseen.pop(end.place, True) is None:
            line = line._replace(marks=end.marks, behind=end.behind)
        self.lines.append(line)
        self.text, self.defined = [], []
        self.previous = "" if end else self.previous

    def _macro(self, token: str) -> None:
        macro = None if isinstance(token, Builtin) else self.macros.known.get(token)
        if macro and macro.simple:
            self._expand(macro)
        elif token in self.commands:
            self.previous = ""
            self.commands[token](token)
        elif self.conditionals.opens(token):
            if not self.conditionals.enter(token):
                self.text.append(token)
        else:
            if (token, macro) not in self.met:
                self.met.add((token, macro))
                if self._reads_a_file(token, 3):
                    self.stream.place.note(f"{token} may include a file, here and later, which was not read")
            self.text.append(token)
            self.previous = token
        if self.stream.passed:
            self._refuse_passed_marks()

    def _end_branch(self, token: str) -> None:
        if not (self.conditionals.leave() if token == "\\fi" else self.conditionals.otherwise()):
            self.text.append(token)

    def _refuse_passed_marks(self) -> None:
        for end in self.stream.passed:
            if end.marks and end.place in self.marks_unseen:
                del self.marks_unseen[end.place]
                raise end.place.error("this mark stands between a macro and its argument; move it")
        self.stream.passed.clear()

    def _reads_a_file(self, name: str, depth: int) -> bool:
        if name not in self.macros.known:
            return name in INPUTS or name in IMPORTS or MAY_INCLUDE.match(name) is not None
        inner = {token for token in self.macros.known[name].body if is_word(token)}
        return bool(inner & (INPUTS | IMPORTS)) or (depth > 0 and any(self._reads_a_file(x, depth - 1) for x in inner))

    def _expand(self, macro: Macro) -> None:
        pending = self.stream.pending
        if not macro.parameters and pending and not isinstance(pending[-1], LineEnd) and pending[-1][:1] == " ":
            pending[-1:] = filter(None, [pending[-1].lstrip()])  # TeX drops the space after a macro's name
        self.stream.push(self._charged(macro.expansion(self.stream)))

    def _charged(self, tokens: list[str]) -> list[str]:
        self.expansion_left -= 1 + sum(map(len, tokens))
        if self.expansion_left < 0:
            raise self.stream.place.error("the macros are past the limit on expansion; one may call itself")
        return tokens

    def _define(self, command: str) -> None:
        everywhere = self.text[-1:] == ["\\global"]
        body = self.macros.read(command, self.stream, self.certain, everywhere)
        body = ["\\parameter" if token[:1] == "#" else token for token in body]
        if any(isinstance(token, LineEnd) and token.marks for token in body):
            self.stream.push(["\\relax", "{", *body, "}"])  # the marks in a definition are checked where they stand
        elif body:
            self.defined += [*(token for token in body if not isinstance(token, LineEnd)), "~"]

    def _name(self, tokens: Sequence[str]) -> str:
        """The text of an argument that names something, with the macros in it expanded."""
        outer, done = self.stream.pending, []
        self.stream.pending = ["}", *reversed(tokens)]
        while len(self.stream.pending) > 1:
            token = self.stream.pending.pop()
            if (macro := self.macros.known.get(token)) and macro.simple and not isinstance(token, Builtin):
                self._expand(macro)
            elif token not in ("{", "}"):
                done.append(token)
        self.stream.pending = outer
        return spelled(done).strip().replace('"', "")

    def _declare_environment(self, command: str) -> None:
        self.stream.accept("*")
        self.stream.option()
        name = self._name(self.stream.argument())
        self.verbatim = self.verbatim | {name} if command in _HIDING and self.certain else self.verbatim - {name}

    def _begin(self, _: str) -> None:
        name = self._name(self.stream.argument())
        macro = self.macros.known.get(f"begin {name}")
        if (name in self.verbatim and not macro) or (macro and {"\\comment", "\\verbatim"} & set(macro.body)):
            self.stream.skip_verbatim(name)
        elif macro and macro.simple:
            self.macros.open_scope()
            self.stream.push(self._charged(macro.expansion(self.stream)))
        else:
            self.macros.open_scope()
            self.text.append(f"\\begin{{{name}}}")
            if macro and self._reads_a_file(f"begin {name}", 3):
                self.stream.place.note(f"the environment {name} may include a file, which was not read")

    def _end(self, _: str) -> None:
        if self.stream.peek() != "{":
            return
        name = self._name(self.stream.argument())
        opening, closing = (self.macros.known.get(f"{half} {name}") for half in ("begin", "end"))
        if opening and opening.simple and closing:
            self.stream.push(self._charged([*(closing.body if closing.simple else ()), Builtin("\\endgroup")]))
            return
        self.macros.close_scope()
        self.text.append(f"\\end{{{name}}}")
        if name == "document" and self.certain:
            for file in reversed(self.stream.files):
                file.lines_read = len(file.lines)
                if file.is_document:
                    break
                file.waiting = []
            self.stream.pending = [token for token in self.stream.pending[:1] if isinstance(token, LineEnd)]

    def _end_input(self, _: str) -> None:
        if self.certain:
            self.stream.files[-1].lines_read = len(self.stream.files[-1].lines)

    def _folders(self) -> list[Path]:
        """TeX looks beside the main file, after the folder of an import. Some packages look beside the current file."""
        current = self.stream.files[-1]
        return [current.folder, self.root.parent, current.path.parent]

    def _if_file_exists(self, _: str) -> None:
        name, found, missing = self._name(self.stream.argument()), self.stream.argument(), self.stream.argument()
        if self.files.find(name, self._folders()):
            self.stream.push(found)
        elif "\\" in name or is_system_file(name):  # it may well exist
            self.stream.push(["\\relax", "{", *found, "}", "{", *missing, "}"])
        else:
            self.stream.push(missing)

    def _input(self, command: str) -> None:
        stream, place, folder = self.stream, self.stream.place, self.stream.files[-1].folder
        stream.accept("*")
        stream.option()
        if command in IMPORTS:
            folder = (folder if command.startswith("\\sub") else self.root.parent) / self._name(stream.argument())
        name = self._name(stream.argument() if stream.peek() == "{" else self._bare_name())
        path = self.files.find(name, [folder] if command in IMPORTS else self._folders())
        if command == "\\InputIfFileExists":
            found, missing = stream.argument(), stream.argument()
            stream.push([*found, "\\input", "{", name, "}"] if path else missing)
        if path is None:
            optional = command in ("\\include", "\\InputIfFileExists", "\\@input") or self.conditionals.unknown
            if not (optional or is_system_file(name) or "\\" in name):
                raise place.error(f"cannot find the input file {name!r}")
            place.note(f"the input file '{name}' was not found, so it was not read")
        elif command != "\\InputIfFileExists":
            self._open(path, path.parent if command.startswith("\\subfile") else folder)

    def _bare_name(self) -> list[str]:
        r"""TeX's own form, \input name, which ends at a space."""
        tokens: list[str] = []
        self.stream.peek()
        while (token := self.stream.next()) is not None:
            is_unknown = is_macro(token) and token not in self.macros.known
            if isinstance(token, LineEnd) or token in ("{", "}") or is_unknown:
                self.stream.push([token])
                break
            name, space, rest = token.partition(" ")
            tokens.append(name)
            if space:
                self.stream.push([rest] if rest else [])
                break
        return tokens

    def _package(self, command: str) -> None:
        self.stream.option()
        self.stream.files[-1].is_document |= command == "\\documentclass"
        first, *others = re.split(r"\s*,\s*", self._name(self.stream.argument()))
        self.stream.push([Builtin(command), "{", ",".join(others), "}"] if others else [])
        path = self.files.find(first, self._folders(), (PACKAGES[command],))
        if path and self.files.identity(path) not in self.paths:
            self._read_package(path)

    def _read_package(self, path: Path) -> None:
        """A package may hold any TeX program. What cannot be followed in it must not harm the rest."""
        open_files, groups, conditionals = len(self.stream.files), self.groups[:], self.conditionals.open[:]
        scopes = self.macros.depth
        self._open(path, self.stream.files[-1].folder)
        try:
            self._read_down_to(open_files)
        except InputError as error:
            if self.bytes_left < 0 or self.marks_unseen.keys() & set(self.stream.files[-1].marked_places()):
                raise
            self.stream.place.note(f"the rest of {path.name} was not read: {self.stream.place.placed(error).message}")
            self.expansion_left = max(self.expansion_left, MAX_EXPANSION // 10)
            while len(self.stream.files) > open_files:
                self.stream.close()
        self.groups, self.open_arguments, self.text = groups, sum(groups), []
        self.conditionals.open, self.conditionals.unknown = conditionals, conditionals.count(False)
        self.macros.keep_scopes_open(scopes)
        self.lines.append(Line(self.stream.place, "\n"))

    def _open(self, path: Path, folder: Path) -> None:
        place, files = self.stream.place, self.stream.files
        identity = self.files.identity(path)
        if any(identity == self.files.identity(file.path) for file in files):
            raise place.error(f"cyclic \\input: {path} is already being read")
        if len(files) >= MAX_DEPTH:
            raise place.error(f"inputs are nested more than {MAX_DEPTH} deep")
        text = self.files.text(path)
        self.paths.add(identity)
        self.bytes_left -= len(text) + 500
        self.expansion_left += EXPANSION_PER_BYTE * len(text)
        if self.bytes_left < 0:
            raise InputError(f"{self.root} and its inputs are past the size limit of {MAX_BYTES:,} bytes")
        if self.text:
            self.lines.append(Line(place, spelled(self.text)))
            self.text = []
        file = self.stream.open(path, text.removesuffix("\n"), folder)
        self.marks_unseen |= dict.fromkeys(file.marked_places())
