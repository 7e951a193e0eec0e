"""Checks the numbers that comments mark in a LaTeX manuscript. TeX is never run, and no file is changed."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from flint import ctx

from exactbounds.certified.balls import Real, less, settle
from exactbounds.certified.number import Number
from exactbounds.certified.rounding import Fit, Kind, fit, safe_digits
from exactbounds.errors import InputError, Undecided
from exactbounds.manuscript.marks import Binding, Mark, read_mark
from exactbounds.manuscript.numbers import numbers_in
from exactbounds.manuscript.source import Line, read_lines
from exactbounds.manuscript.tables import TableReader, opens_table
from exactbounds.manuscript.tokens import visible_text


@dataclass(frozen=True)
class Finding:
    """One marked number. `verdict` is right, loose (true but not sharp), unsafe-rounding, wrong or undecided."""

    file: str
    line: int
    quantity: str
    parameters: dict[str, int]
    kind: str
    printed: str
    verdict: str
    value: Number | None
    safe: str | None

    @property
    def ok(self) -> bool:
        return self.verdict in (Fit.RIGHT, Fit.LOOSE)

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"value": self.value and self.value.to_json()}

    def __str__(self) -> str:
        name = " ".join([self.quantity, *(f"{p}={x}" for p, x in self.parameters.items())])
        start = f"{self.file}:{self.line}: {self.verdict}: {name} is printed as {self.printed}"
        if self.value is None:
            return f"{start}, and the precision limit was reached"
        true = self.value.leading(max(10, len(self.printed) + 2))
        return f"{start}; the true value is {true}, so the safe {Kind(self.kind).noun} is {self.safe}"


def check_manuscript(path: str | os.PathLike[str]) -> list[Finding]:
    r"""A finding for every marked number in the file and in those that it reaches by \input or \include."""
    bindings = list(_bindings(read_lines(Path(path))))
    if not bindings:
        raise InputError(f"{path} has no marks; add a comment such as '% exactbounds: ocs d=3' after a number")
    once = cache(lambda compute, bits, *arguments: compute(*arguments))
    return [_judge(binding, once) for binding in bindings]


def _bindings(lines: Iterator[Line]) -> Iterator[Binding]:
    table: TableReader | None = None
    for line in lines:
        if mark := read_mark(line):
            if line.tokens and not opens_table(line):
                yield from _last_numbers(mark, line)
            elif table is None:
                table = TableReader(mark)
            else:
                raise line.place.error(f"the mark on line {table.mark.place.line} has not been used up yet")
        if table is not None and (cells := table.feed(line)) is not None:
            yield from cells
            table = None
    if table is not None:
        raise table.mark.place.error("no complete table follows this mark")


def _last_numbers(mark: Mark, line: Line) -> Iterator[Binding]:
    found = numbers_in(visible_text(line.tokens), mark.place, paired=len(mark.quantities) > 1)
    if len(found) < len(mark.quantities):
        raise mark.place.error("this line has no number for the mark to bind")
    for index, written in enumerate(found[-len(mark.quantities) :]):
        yield from mark.bind(index, written, {}, mark.place)


def _judge(binding: Binding, once: Callable[..., Real]) -> Finding:
    place, quantity, arguments, kind, written = binding

    def attempt() -> tuple[str, Number | None, str | None]:
        true: Real = once(quantity.compute, ctx.prec, *arguments.values())
        number, value = written.number, Number.of(true, max(20, len(written.text) + 10))
        verdict = fit(number, kind, true)
        if written.continues and verdict is not Fit.RIGHT:
            # An ellipsis says that the digits are cut off, whichever side that puts them on.
            cut = fit(number, Kind.UPPER if less(true, 0) else Kind.LOWER, true)
            verdict = Fit.RIGHT if cut is Fit.RIGHT else Fit.WRONG
        if verdict is Fit.LOOSE and quantity.kind is not Kind.PLAIN and number.value > 1:
            verdict = Fit.WRONG  # no ratio is above 1: the mark has caught some other number
        places = written.places(at_least=4 if verdict is Fit.WRONG and not number.places else 0)
        safe = safe_digits(true * (100 if written.percent else 1), kind, places) + "%" * written.percent
        return str(verdict), value, safe

    try:
        verdict, value, safe = settle(attempt)
    except Undecided:
        verdict, value, safe = "undecided", None, None
    except InputError as error:
        raise place.error(str(error)) from None
    return Finding(place.file, place.line, quantity.name, arguments, str(kind), written.text, verdict, value, safe)
