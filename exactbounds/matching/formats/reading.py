"""What every reader is given, and what it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from exactbounds.matching.audit import SetAside
from exactbounds.matching.instance import Instance


@dataclass
class Choices:
    """What the user has settled (None where the file must tell), notes on what was assumed, and what is set aside."""

    format: str | None = None
    header: bool | None = None
    columns: list[str] | None = None
    names: str | None = None
    same_nodes: bool | None = None
    swap_sides: bool = False
    drop: Sequence[str] = ()
    notes: list[str] = field(default_factory=list)
    aside: SetAside = field(default_factory=SetAside)


class Reading(NamedTuple):
    instance: Instance
    format: str  # in words, for the first line of the output
