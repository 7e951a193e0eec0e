"""The comments that bind numbers to quantities: `% exactbounds: ocs d=3`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from exactbounds.certified.printed import Printed
from exactbounds.certified.rounding import Kind
from exactbounds.errors import InputError
from exactbounds.formulas import Names
from exactbounds.manuscript.marks.numbers import whole_number_of
from exactbounds.manuscript.marks.targets import Arguments, Target, target
from exactbounds.manuscript.tex.page import FRACTION_BAR
from exactbounds.manuscript.tex.places import Place

_PARAMETERS = ("d", "k", "l")


class Binding(NamedTuple):
    """One that is `incidental` is reported only if it is a fault."""

    place: Place
    quantity: Target
    arguments: Arguments
    kind: Kind
    written: Printed
    incidental: bool = False


@dataclass
class Mark:
    """A None among `quantities` skips a column. `axes` may name the parameter of the rows or of the columns.

    `number` chooses among the numbers of the mark's line, counting from 1.
    """

    place: Place
    quantities: list[Target | None]
    fixed: dict[str, int | Fraction] = field(default_factory=dict)
    axes: dict[str, str] = field(default_factory=dict)
    kinds: list[Kind] = field(default_factory=list)
    number: int | None = None

    @property
    def parameters(self) -> tuple[str, ...]:
        """The first is the one that a table means if it names none."""
        lists = (one.parameters if one.is_own else _PARAMETERS for one in self.quantities if one)
        return tuple(dict.fromkeys(name for names in lists for name in names))

    def parameter_value(self, text: str) -> int | Fraction | None:
        """An integer; the author's own quantities take any rational."""
        if (whole := whole_number_of(text)) is not None or not any(one and one.is_own for one in self.quantities):
            return whole
        text = text.replace(FRACTION_BAR, "/")
        if not re.fullmatch(r"-?(\d{0,30}\.?\d{1,30}|\d{1,30}/[1-9]\d{0,30})", text, re.ASCII):
            return None
        return int(x) if (x := Fraction(text)).denominator == 1 else x

    def bind(self, index: int, written: Printed, parameters: Arguments, place: Place) -> Iterator[Binding]:
        if (chosen := self.quantities[index]) is None:
            return
        for name in self.fixed.keys() & parameters.keys():
            if self.fixed[name] != parameters[name]:
                raise place.error(f"the mark says {name}={self.fixed[name]}, but the table {parameters[name]}")
        # In a pair, a parameter may belong to the other quantity alone.
        others = {name for other in self.quantities if other for name in other.parameters} - set(chosen.parameters)
        given = {name: x for name, x in {**self.fixed, **parameters}.items() if name not in others}
        try:
            arguments = chosen.checked(**given)
        except InputError as error:
            raise place.error(str(error)) from None
        kind = self.kinds[index % len(self.kinds)] if self.kinds else chosen.kind
        yield Binding(place, chosen, arguments, kind, written)


def side_after(sign: str) -> Kind | None:
    """The side of a bound that follows this sign."""
    return {"<": Kind.UPPER, "≤": Kind.UPPER, ">": Kind.LOWER, "≥": Kind.LOWER}.get(sign)


def read_mark(body: str, place: Place, names: Names) -> Mark:
    words = re.sub(r"\s*([=/])\s*", r"\1", re.sub(r"[,;](?!\d)", " ", " ".join(body.split()))).split()
    quantities = [None if name == "-" else target(name, names) for name in words[0].split("/")] if words else []
    if not any(quantities):
        raise InputError("the mark names no quantity")
    mark = Mark(place, quantities)
    for word in words[1:]:
        if not _apply_setting(mark, word) and not _apply_setting(mark, word.lower()):
            takes = "".join(f"{name}=, " for name in mark.parameters)
            raise InputError(
                f"cannot read {word!r} in the mark; it takes {takes}lower, upper or plain, number=, rows= and columns="
            )
    return mark


def _apply_setting(mark: Mark, word: str) -> bool:
    key, _, text = word.rpartition("=")
    kinds = text.split("/")
    if key in mark.parameters and key not in mark.fixed and (number := mark.parameter_value(text)) is not None:
        mark.fixed[key] = number
    elif key in ("rows", "columns") and text in mark.parameters:
        mark.axes[key] = text
    elif key == "number" and whole_number_of(text):
        mark.number = whole_number_of(text)
    elif key in ("", "kind") and len(kinds) in (1, len(mark.quantities)) and set(kinds) <= set(Kind):
        mark.kinds = list(map(Kind, kinds))
    else:
        return False
    return True
