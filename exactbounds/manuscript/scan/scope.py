"""Giving the names of one relation their meanings, from marks, ranges and the text's definitions."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from exactbounds.errors import InputError
from exactbounds.formulas import Names, Range, define, read_ranges
from exactbounds.manuscript.scan.definitions import Definitions, Given
from exactbounds.manuscript.scan.ranges import Span
from exactbounds.manuscript.scan.symbols import Symbol, symbols, with_plain_names
from exactbounds.manuscript.tex.mathematics import Sentence

CONSTANTS = ("e", "pi")  # these keep their usual values
_SPECIAL = {
    "zeta": "\\zeta is Riemann's function", "Phi": "\\Phi is the normal distribution function",
    "Gamma": "\\Gamma is Euler's function", "H": "H_n is a harmonic number",
}
_MOST_DEFINITIONS, _MOST_VARIABLES = 24, 3


class Context(NamedTuple):
    """What is known where a relation stands. `names` are those that marks define."""

    names: Names
    definitions: Definitions
    spans: Mapping[str, Span]
    sentence: Sentence


@dataclass
class Scope:
    """`rewrite` is applied to every text before it is read. `used` holds each definition with the body that served."""

    context: Context
    rewrite: Callable[[str], str]
    names: Names = field(init=False)
    used: dict[Given, str] = field(default_factory=dict)
    ranges: dict[Range, Span] = field(default_factory=dict)
    special: dict[str, None] = field(default_factory=dict)
    unknown: list[str] = field(default_factory=list)
    _open: set[Given | Span] = field(default_factory=set)
    _tries: int = 0

    def __post_init__(self) -> None:
        self.names = self.context.names

    def prepared(self, latex: str, own: Iterable[str] = ()) -> str:
        """The text for the reader, once its names are in `names`. Those in `own` are left alone."""
        latex = with_plain_names(latex)
        for symbol in symbols(latex):
            if symbol.name not in own and symbol.name not in self.names and symbol.name not in CONSTANTS:
                self._resolve(symbol, own)
        return self.rewrite(latex)

    def _resolve(self, symbol: Symbol, own: Iterable[str]) -> None:
        span, given = self.context.spans.get(symbol.name), self.context.definitions.find(symbol, self.context.sentence)
        if span and not (given and span.is_recalled):
            self._add_range(span)
        elif given:
            if given not in self.used and f"{symbol.stem}_" not in own:
                self._add_definition(given)
        elif symbol.stem in _SPECIAL and bool(symbol.subscript) == (symbol.stem == "H"):
            self.special[_SPECIAL[symbol.stem]] = None
        else:
            self.unknown.append(symbol.name)
        if symbol.subscript in self.context.spans:
            self._resolve(Symbol(symbol.subscript, ""), own)

    def _add_range(self, span: Span) -> None:
        if span in self.ranges.values():
            return
        if span in self._open or len(self.ranges) >= _MOST_VARIABLES:
            raise InputError(f"the range of {span.variable} cannot be read")
        self._open.add(span)
        low, high = (end and (self._braced(end[0]), end[1]) for end in (span.low, span.high))
        (one,), self.names = read_ranges([span._replace(low=low, high=high).text], self.names)
        self.ranges[one] = span

    def _braced(self, end: str) -> str:
        return end if re.fullmatch(r"-?(?:oo|\d*\.?\d+)", end) else f"{{{self.prepared(end)}}}"

    def _add_definition(self, given: Given) -> None:
        """With the first body that can be read."""
        unread = InputError(f"the definition of {given.shown} on line {given.place.line} cannot be read")
        if given in self._open:
            raise unread
        self._open.add(given)
        for body in given.bodies:
            before = self.names, dict(self.used), dict(self.ranges), dict(self.special)
            try:
                self._define(given, body)
                self._open.remove(given)
                return
            except InputError:
                self.names, self.used, self.ranges, self.special = before
        self._open.remove(given)
        raise unread

    def _define(self, given: Given, body: str) -> None:
        self._tries += 1
        if self._tries > _MOST_DEFINITIONS:
            raise InputError("too many definitions")
        is_call = "(" in given.head
        own = [*given.parameters]
        if given.parameters:  # it may call itself
            own.append(given.symbol.name if is_call else f"{given.symbol.stem}_")
            if any(one.name == own[-1] or (one.subscript and f"{one.stem}_" == own[-1]) for one in symbols(body)):
                for case in self.context.definitions.base_cases(given):
                    if case not in self.used:
                        self._add_definition(case)
        text = self.prepared(body, own)
        self.names = define(f"{plain_head(given)} = {{{text}}}", self.names)
        self.used[given] = body


def plain_head(given: Given) -> str:
    r"""c_{\mathrm{opt}} as a definition spells it."""
    stem, subscript = given.symbol
    call = re.search(r"\(.*\)", re.sub(r"\\left|\\right", "", given.head))
    return stem + (f"_{{{subscript}}}" if subscript else "") + (call[0] if call else "")
