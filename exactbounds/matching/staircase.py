"""The staircase: a d-regular graph on which Ranking nears 1 − 1/e as d grows. See proofs/staircase.md."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle, islice
from math import cbrt, sqrt
from typing import NamedTuple

from exactbounds.errors import InputError, whole_number

MAX_GROUPS = 200
MAX_BLOCK = 10_000
_MOST_GROUPS_BY_DEFAULT = 100


class Phase(NamedTuple):
    """The requests that see the whole of one group."""

    seen: int  # how many requests each block of the group has seen before
    own: int  # the first ones see no other group
    rounds: int  # then this many in a row also see each later block
    later_blocks: int


@dataclass(frozen=True)
class Staircase:
    """`rounds` has one entry for each group, and ends in 0."""

    d: int
    block: int
    rounds: tuple[int, ...]

    @property
    def blocks(self) -> int:
        """The number of blocks in a group."""
        return self.d // self.block - 1

    @property
    def group_size(self) -> int:
        return self.blocks * self.block

    @property
    def size(self) -> int:
        """The number of requests, and of servers."""
        return sum(self.d - phase.seen for phase in self.phases())

    @property
    def added(self) -> int:
        """The number of servers that are in no group, and only fill up the requests."""
        return self.size - len(self.rounds) * self.group_size

    def phases(self) -> Iterator[Phase]:
        seen = 0
        for group, rounds in enumerate(self.rounds, 1):
            later_blocks = (len(self.rounds) - group) * self.blocks
            yield Phase(seen, self.d - seen - rounds * later_blocks, rounds, later_blocks)
            seen += rounds

    def rows(self) -> Iterator[list[int]]:
        """Each request's servers. The groups come in order, and the added servers last."""
        grouped = len(self.rounds) * self.group_size
        filling = cycle(range(grouped, self.size))
        for index, phase in enumerate(self.phases()):
            end = (index + 1) * self.group_size
            group = range(end - self.group_size, end)
            blocks = [range(first, first + self.block) for first in range(end, grouped, self.block)]
            for block in [range(0)] * phase.own + [block for block in blocks for _ in range(phase.rounds)]:
                yield [*group, *block, *islice(filling, self.d - len(group) - len(block))]


def staircase(d: int, groups: int | None = None, block: int | None = None) -> Staircase:
    """Each phase spreads its requests evenly over its own group and the later ones, until the blocks are used up.

    >>> staircase(20, groups=6, block=4)
    Staircase(d=20, block=4, rounds=(1, 1, 1, 1, 0, 0))
    """
    block = _default_block(d) if block is None else whole_number("block", block, 1, MAX_BLOCK)
    if 2 * block > d:
        raise InputError(f"block must be at most d/2, but block = {block} and d = {d}")
    groups = _default_groups(d, block) if groups is None else whole_number("groups", groups, 2, MAX_GROUPS)
    blocks, seen, rounds = d // block - 1, 0, []
    for later in range(groups - 1, 0, -1):
        shares = blocks * (later + 1)
        nearest = (2 * (d - seen) + shares) // (2 * shares)
        rounds.append(min(nearest, block - seen, (d - seen) // (blocks * later)))
        seen += rounds[-1]
    return Staircase(d, block, (*rounds, 0))


def _default_block(d: int) -> int:
    """Large blocks and a remainder need added servers; in small blocks the ranks vary more. The weights are fitted."""
    return min(range(1, min(d // 2, MAX_BLOCK) + 1), key=lambda b: (0.25 * b + 0.8 * (d % b)) / d + 0.175 / cbrt(b))


def _default_groups(d: int, block: int) -> int:
    """So many that the first phase has a whole number of rounds, which grows as the root of the block."""
    rounds = max(1, round(sqrt(block) / 2.4))
    spare = d // block - 1 <= block <= 6  # with few, small blocks the rounding leaves room for one more group
    return min(block // rounds + 1 + spare, _MOST_GROUPS_BY_DEFAULT)
