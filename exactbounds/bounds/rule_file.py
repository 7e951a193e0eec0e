"""A tailored rule with its certificate, and the file that holds both. docs/certificates.md gives the format."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations_with_replacement
from typing import NamedTuple

from exactbounds.errors import InputError
from exactbounds.matching.tailored import Chances, Part, Rule, Type, chance_slots, parts

HEADER = "exactbounds tailored rule, format 1\n"
SCHEDULE_SCALE = 10**6
# With at most 9 digits, no sum in the check can overflow 64 bits.
_INTEGERS = re.compile(r"(?: -?[0-9]{1,9})*")


class BadCertificate(InputError):
    """A certificate is malformed, or breaks a condition. The message says where."""


class Entry(NamedTuple):
    """One type's numbers, in units of 1/scale and in the order of its `Layout`."""

    scale: int
    y: Sequence[int]
    alpha: Sequence[int]
    beta: Sequence[int]


class Layout(NamedTuple):
    """What an entry's numbers stand for. A place j is an index into the type's distinct levels."""

    counts: Part
    y: tuple[tuple[Part, int], ...]
    alpha: tuple[Part, ...]
    beta: tuple[tuple[Part, int], ...]


@dataclass(frozen=True)
class Certificate:
    """`schedule` is q₀ … q_d, in units of 1/SCHEDULE_SCALE."""

    schedule: Sequence[int]
    entries: dict[Type, Entry]

    @property
    def d(self) -> int:
        return len(self.schedule) - 1

    def rule(self) -> Rule:
        return Rule(self.d, {levels: Chances(entry.scale, entry.y) for levels, entry in self.entries.items()})


def types(d: int) -> Iterator[Type]:
    return combinations_with_replacement(range(d), d)


def layout(levels: Type) -> Layout:
    return _layout(tuple(Counter(levels).values()), levels[-1] == len(levels) - 1)


@cache
def _layout(counts: Part, reaches_last_level: bool) -> Layout:
    # A server at the last level leaves the invariant, except as a set of its own.
    needed = tuple(t for t in parts(counts) if any(t) and (sum(t) == 1 or not (reaches_last_level and t[-1])))
    others = tuple((t, j) for t in needed for j, count in enumerate(counts) if t[j] < count)
    return Layout(counts, tuple(chance_slots(counts)), needed, others)


def to_text(certificate: Certificate) -> str:
    lines = [("q", certificate.schedule)]
    for levels, entry in sorted(certificate.entries.items()):
        lines += [("type", levels), ("scale", [entry.scale]), ("y", entry.y)]
        lines += [("alpha", entry.alpha), ("beta", entry.beta)]
    return HEADER + "".join(" ".join([word, *map(str, numbers)]) + "\n" for word, numbers in lines)


def from_text(text: str, d: int) -> Certificate:
    """Read the certificate for degree d. It must hold every type, in order, and nothing else."""
    if not text.startswith(HEADER):
        raise BadCertificate(f"the first line must be {HEADER.strip()!r}")
    lines = enumerate(text.splitlines()[1:], 2)

    def read(word: str, count: int) -> list[int]:
        number, line = next(lines, (None, ""))
        if line.startswith(word) and _INTEGERS.fullmatch(line, len(word)) and line.count(" ") == count:
            return list(map(int, line.split()[1:]))
        place = "the file ends before" if number is None else f"line {number} must be"
        raise BadCertificate(f"{place} the word {word} with {count} integer{'s' * (count != 1)} of at most 9 digits")

    schedule, entries = read("q", d + 1), {}
    for levels in types(d):
        if tuple(read("type", d)) != levels:
            raise BadCertificate(f"the type {levels} is missing, or out of order")
        slots, (scale,) = layout(levels), read("scale", 1)
        y, alpha, beta = read("y", len(slots.y)), read("alpha", len(slots.alpha)), read("beta", len(slots.beta))
        entries[levels] = Entry(scale, y, alpha, beta)
    if extra := next(lines, None):
        raise BadCertificate(f"line {extra[0]} follows the last type")
    return Certificate(schedule, entries)
