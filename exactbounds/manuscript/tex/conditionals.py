r"""\if … \else … \fi. Where the condition is not known, both branches are read."""

import re

from exactbounds.manuscript.tex.macros import Macro, Macros
from exactbounds.manuscript.tex.stream import Builtin, LineEnd, Stream

_PRIMITIVES = {f"\\if{name}" for name in ("", "true", "false", "x", "num", "dim", "mmode", "defined", "case", "odd")}


class Conditionals:
    def __init__(self, stream: Stream, macros: Macros) -> None:
        self.stream, self.macros = stream, macros
        self.open: list[bool] = []  # whether each is known
        self.unknown = 0

    def opens(self, token: str) -> bool:
        r"""A package's \ifthenelse and its like take arguments in braces, and have no \fi."""
        if token[:3] != "\\if" or token == "\\iff":
            return False
        if token in self.macros.known:
            return any(part in _PRIMITIVES for part in self.macros.known[token].body[:1])
        return token in _PRIMITIVES or self.stream.peek() != "{"

    def declare(self) -> None:
        r"""\newif\ifNAME, as TeX defines it."""
        name = self.stream.take()
        self.macros.define(name, Macro((Builtin("\\iffalse"),)), certain=True, everywhere=True)
        for state in ("true", "false"):
            self.macros.define(f"\\{name[3:]}{state}", Macro(("\\let", name, f"\\if{state}")), True, everywhere=True)

    def enter(self, token: str) -> bool:
        """Whether the condition is known."""
        holds = self._condition(token)
        if holds is not False or self._skip(to_else=True):
            self.open.append(holds is not None)
            self.unknown += holds is None
        return holds is not None

    def otherwise(self) -> bool:
        known = bool(self.open) and self.open[-1]
        if known:
            self.open.pop()
            self._skip(to_else=False)
        return known

    def leave(self) -> bool:
        known = self.open.pop() if self.open else True
        self.unknown -= not known
        return known

    def _condition(self, token: str) -> bool | None:
        if token in ("\\iftrue", "\\iffalse"):
            return token == "\\iftrue"
        following = self.stream.peek()
        if token == "\\if" and re.fullmatch(r"0(\s.*)?", following):  # the idiom for hiding text
            return False
        if token in ("\\ifx", "\\ifdefined"):  # what they test is not expanded
            for _ in range(1 + (token == "\\ifx")):
                if self.stream.peek()[:1] == "\\" and self.stream.peek() not in ("\\else", "\\fi"):
                    self.stream.take()
        return None

    def _skip(self, to_else: bool) -> bool:
        r"""Pass over a branch. Returns whether it ended at \else."""
        start, depth, previous = self.stream.place, 0, ""
        crossed = []
        while (token := self.stream.next()) is not None:
            if isinstance(token, LineEnd):
                crossed = [end := LineEnd("")]
                end.place = start
            elif not depth and (token == "\\fi" or (to_else and token == "\\else")):
                self.stream.push(crossed)
                return token == "\\else"
            else:
                depth += (previous not in ("\\newif", "\\let") and self.opens(token)) - (token == "\\fi")
            previous = token
        raise start.error("this conditional has no \\fi")
