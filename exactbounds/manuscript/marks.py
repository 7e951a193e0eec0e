"""The comments that bind numbers to quantities: `% exactbounds: ocs d=3`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from exactbounds.bounds.quantities import QUANTITIES, Quantity, quantity
from exactbounds.certified.rounding import Kind
from exactbounds.errors import InputError
from exactbounds.manuscript.numbers import Written, whole_number_of
from exactbounds.manuscript.source import Line
from exactbounds.manuscript.tokens import Place

PARAMETERS = ("d", "k", "l")
_MARK = re.compile(r"exactbounds(\s*:)?([^%]*)", re.IGNORECASE)


class Binding(NamedTuple):
    place: Place
    quantity: Quantity
    arguments: dict[str, int]
    kind: Kind
    written: Written


@dataclass
class Mark:
    """A None among `quantities` skips a column. `axes` may name the parameter of the rows or of the columns."""

    place: Place
    quantities: list[Quantity | None]
    fixed: dict[str, int]
    axes: dict[str, str]
    kinds: list[Kind]

    def bind(self, index: int, written: Written, parameters: dict[str, int], place: Place) -> Iterator[Binding]:
        if (chosen := self.quantities[index]) is None:
            return
        for name in self.fixed.keys() & parameters.keys():
            if self.fixed[name] != parameters[name]:
                raise place.error(f"the mark says {name}={self.fixed[name]}, but the table {parameters[name]}")
        # In a pair, a parameter may belong to the other quantity alone.
        others = {name for other in self.quantities if other for name in other.limits} - chosen.limits.keys()
        given = {name: x for name, x in (self.fixed | parameters).items() if name not in others}
        try:
            arguments = chosen.arguments(**given)
        except InputError as error:
            raise place.error(str(error)) from None
        kind = self.kinds[index % len(self.kinds)] if self.kinds else chosen.kind
        yield Binding(place, chosen, arguments, kind, written)


def read_mark(line: Line) -> Mark | None:
    if not _MARK.search(line.text):
        return None
    # A mark at the end of a line that is commented out binds nothing.
    comments = line.parts[1].lstrip("% \t").split("%")[: None if line.tokens else 1]
    found = next(filter(None, (_MARK.match(comment.strip()) for comment in comments)), None)
    if found is None:
        return None
    words = re.sub(r"\s*([=/])\s*", r"\1", re.sub(r"[,;](?!\d)", " ", " ".join(found[2].split()))).split()
    if not found[1]:
        if words and words[0].split("/")[0] in QUANTITIES:
            raise line.place.error("a mark needs a colon after 'exactbounds'")
        return None
    try:
        return _parse(words, line.place)
    except InputError as error:
        raise line.place.error(str(error)) from None


def _parse(words: list[str], place: Place) -> Mark:
    quantities = [None if name == "-" else quantity(name) for name in words[0].split("/")] if words else []
    if not any(quantities):
        raise InputError("the mark names no quantity")
    mark = Mark(place, quantities, {}, {}, [])
    for word in words[1:]:
        key, _, text = word.rpartition("=")
        kinds = text.split("/")
        if key in PARAMETERS and key not in mark.fixed and (number := whole_number_of(text)) is not None:
            mark.fixed[key] = number
        elif key in ("rows", "columns") and text in PARAMETERS:
            mark.axes[key] = text
        elif key in ("", "kind") and len(kinds) in (1, len(quantities)) and set(kinds) <= set(Kind):
            mark.kinds = list(map(Kind, kinds))
        else:
            raise InputError(
                f"cannot read {word!r} in the mark; it takes d=, k= and l= with integers, "
                "lower, upper or plain, and rows= or columns="
            )
    return mark
