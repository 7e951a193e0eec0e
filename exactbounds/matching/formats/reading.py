"""What every reader is given, and what it gives back."""

from dataclasses import dataclass, field
from typing import NamedTuple

from exactbounds.matching.instance import Instance


@dataclass
class Choices:
    """What the user has settled (None where the file must tell), and the notes on what was assumed instead."""

    format: str | None = None
    header: bool | None = None
    columns: list[str] | None = None
    names: str | None = None
    same_nodes: bool | None = None
    swap_sides: bool = False
    notes: list[str] = field(default_factory=list)


class Reading(NamedTuple):
    instance: Instance
    format: str  # in words, for the first line of the output
