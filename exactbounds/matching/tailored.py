"""The tailored rule: an OCS whose chances depend on the levels of all of a request's neighbours.

A server's level is the number of earlier requests that saw it. docs/guarantees.md defines the rule.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import lcm
from typing import NamedTuple, TypeAlias

# A request's type: the levels of its d neighbours, in rising order.
Type: TypeAlias = tuple[int, ...]
# Some of those neighbours: how many are at each of the type's distinct levels.
Part: TypeAlias = tuple[int, ...]


class Chances(NamedTuple):
    """The chances y(a, l) of one type, in units of 1/scale and in the order of `chance_slots`."""

    scale: int
    y: Sequence[int]


def parts(counts: Part) -> list[Part]:
    """Every a ≤ counts, in lexicographic order."""
    return list(product(*(range(count + 1) for count in counts)))


@cache
def chance_slots(counts: Part) -> dict[tuple[Part, int], int]:
    """The position of y(a, j), for each part a and each of the type's levels j at which a has a server."""
    slots = ((a, j) for a in parts(counts) for j, free in enumerate(a) if free)
    return {slot: position for position, slot in enumerate(slots)}


@dataclass(frozen=True)
class Rule:
    """The rule for requests of at most d neighbours."""

    d: int
    chances: Mapping[Type, Chances]

    def weights(self, neighbours: Mapping[int, int], free: Mapping[int, int]) -> dict[int, int]:
        """For each level, a number in proportion to the chance of one free neighbour at that level.

        `neighbours` and `free` count the request's servers, and the free ones, at each level where it has some.
        """
        low = Counter({level: count for level, count in free.items() if level < self.d})
        if not low:
            return dict.fromkeys(free, 1)
        seen = Counter({level: count for level, count in neighbours.items() if level < self.d})
        imaginary = Counter({0: self.d - seen.total()})
        seen, available = seen + imaginary, low + imaginary
        levels = sorted(seen)
        scale, y = self.chances[tuple(sorted(seen.elements()))]
        slots, a = chance_slots(tuple(seen[level] for level in levels)), tuple(available[level] for level in levels)
        unit = lcm(*available.values())
        own = {level: y[slots[a, levels.index(level)]] * unit // available[level] for level in low}
        rest = scale * unit - sum(own[level] * count for level, count in low.items())
        return dict.fromkeys(free, 0) | {level: own[level] * low.total() + rest for level in low}
