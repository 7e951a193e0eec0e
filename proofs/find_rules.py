"""Finds the tailored rules and their certificates: python proofs/find_rules.py [--out DIR] [D ...]

For a fixed schedule q, each type of request is one linear program. Its solution is only a proposal: it is rounded to
integers, and kept if the exact check passes. Another version of the solver may find other rules that pass as well.
"""

import math
from argparse import ArgumentParser
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from pathlib import Path

from scipy.optimize import linprog
from scipy.sparse import coo_array

from exactbounds.bounds import rule_conditions
from exactbounds.bounds.rule_file import SCHEDULE_SCALE, BadCertificate, Certificate, Entry, layout, to_text, types
from exactbounds.bounds.tailored import DEGREES, file_name
from exactbounds.files import write_text
from exactbounds.matching.tailored import Part, Type, parts

SCALES = [10**digits for digits in range(2, 8)]  # the coarsest that passes keeps the file short


def supersets(t: Part, counts: Part) -> list[Part]:
    return [a for a in parts(counts) if all(members <= free for members, free in zip(t, a, strict=True))]


def propose(levels: Type, schedule: Sequence[int]) -> dict[Hashable, float]:
    """The y, α and β that leave the most room in (C), in floats."""
    slots, distinct = layout(levels), sorted(set(levels))
    q = [x / SCHEDULE_SCALE for x in schedule]
    rows: list[tuple[Mapping[Hashable, float], float]] = []  # Σ coefficient × variable ≤ limit
    for a in parts(slots.counts)[1:]:
        rows.append(({("y", a, j): 1 for j, free in enumerate(a) if free}, 1))
    for t in slots.alpha:
        others = [j for j, count in enumerate(slots.counts) if t[j] < count]
        for a in supersets(t, slots.counts):
            row: dict[Hashable, float] = {("y", a, j): -members / a[j] for j, members in enumerate(t) if members}
            row.update({("beta", t, j): t[j] - a[j] for j in others})
            rows.append(({**row, ("alpha", t): -1}, -1))
        row = {("beta", t, j): (slots.counts[j] - t[j]) * q[distinct[j]] for j in others}
        allowed = math.prod((q[level + 1] / q[level]) ** members for level, members in zip(distinct, t, strict=True))
        rows.append(({**row, ("alpha", t): 1, "room": 1}, allowed))

    column: dict[Hashable, int] = {"room": 0}
    cells = [
        (i, column.setdefault(name, len(column)), x) for i, (row, _) in enumerate(rows) for name, x in row.items()
    ]
    at_row, at_column, coefficients = zip(*cells, strict=True)
    rest = len(column) - 1
    matrix, limits = coo_array((coefficients, (at_row, at_column))), [limit for _, limit in rows]
    solved = linprog([-1] + [0] * rest, matrix, limits, bounds=[(-1, 1)] + [(0, None)] * rest)
    if not solved.success:
        raise RuntimeError(f"the solver failed at the type {levels}: {solved.message}")
    return dict(zip(column, solved.x, strict=True))


def rounded(levels: Type, proposal: Mapping[Hashable, float], scale: int) -> Entry:
    """Round y down and β to nearest, then take the least α that meets (B)."""
    slots = layout(levels)
    y = {(a, j): max(0, math.floor(proposal["y", a, j] * scale + 1e-6)) for a, j in slots.y}
    beta = {(t, j): max(0, round(proposal["beta", t, j] * scale)) for t, j in slots.beta}

    def shortfall(t: Part, a: Part) -> int:
        chosen = sum(Fraction(y[a, j] * members, a[j]) for j, members in enumerate(t) if members)
        return math.ceil(scale - chosen - sum(beta[t, j] * (a[j] - t[j]) for j in range(len(t)) if a[j] > t[j]))

    alpha = [max(0, *(shortfall(t, a) for a in supersets(t, slots.counts))) for t in slots.alpha]
    return Entry(scale, list(y.values()), alpha, list(beta.values()))


def certify(levels: Type, schedule: Sequence[int]) -> Entry | None:
    """An entry that passes the exact check, if one is found."""
    proposal = propose(levels, schedule)
    for scale in SCALES:
        if proposal["room"] * scale < 0.1:
            continue
        entry = rounded(levels, proposal, scale)
        try:
            rule_conditions.check_alike({levels: entry}, schedule)
        except BadCertificate:
            continue
        return entry
    return None


def find(d: int) -> Certificate:
    """Each q in turn rises until every type with that top level has an entry. A rise spoils no earlier entry."""
    schedule, entries = [SCHEDULE_SCALE], {}
    for top in range(d):
        schedule.append(1)
        # Types of high, equal levels ask the most, so they go first.
        for levels in sorted((levels for levels in types(d) if levels[-1] == top), reverse=True):
            entry = certify(levels, schedule)
            if entry is None:
                schedule[-1], entry = least_step(levels, schedule)
            entries[levels] = entry
    return Certificate(schedule, entries)


def least_step(levels: Type, schedule: Sequence[int]) -> tuple[int, Entry]:
    """Bisect for the least last q at which this type has an entry."""
    *earlier, low = schedule
    high, best = earlier[-1], None
    while high - low > 1:
        middle = (low + high) // 2
        if entry := certify(levels, [*earlier, middle]):
            high, best = middle, entry
        else:
            low = middle
    if best is None:
        raise RuntimeError(f"no schedule suits the type {levels}")
    return high, best


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("degrees", nargs="*", type=int, metavar="D", help="default: 3 to 7")
    parser.add_argument("--out", type=Path, default=Path(__file__).parent / "certificates", metavar="DIR")
    options = parser.parse_args()
    if not set(options.degrees) <= set(DEGREES):
        parser.error(f"each D must be from {DEGREES[0]} to {DEGREES[-1]}")
    for d in options.degrees or DEGREES:
        certificate = find(d)
        tested = rule_conditions.check(certificate)
        write_text(options.out / file_name(d), to_text(certificate))
        ratio = 1 - certificate.schedule[-1] / SCHEDULE_SCALE
        print(f"{file_name(d)}: {tested:,} inequalities hold, and the guarantee is {ratio:.6f}", flush=True)


if __name__ == "__main__":
    main()
