"""Conditions (A) to (C) of docs/guarantees.md, for every case, in exact integers.

Types with the same layout are checked together. An array's axes are the type, the part and the place.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import lcm

import numpy as np

from exactbounds.bounds.rule_file import SCHEDULE_SCALE, BadCertificate, Certificate, Entry, layout, types
from exactbounds.matching.tailored import Type, parts


def check(certificate: Certificate) -> int:
    """The number of inequalities that were tested. Raises `BadCertificate` at one that fails."""
    q = certificate.schedule
    if q[0] != SCHEDULE_SCALE or not all(earlier >= later > 0 for earlier, later in pairwise(q)):
        raise BadCertificate("the schedule must start at 1, never rise, and stay positive")
    alike: dict[tuple[tuple[int, ...], bool], dict[Type, Entry]] = defaultdict(dict)
    for levels in types(certificate.d):
        alike[layout(levels).counts, levels[-1] == certificate.d - 1][levels] = certificate.entries[levels]
    return sum(check_alike(entries, q) for entries in alike.values())


def check_alike(entries: Mapping[Type, Entry], schedule: Sequence[int]) -> int:
    """The same for some types that share one layout."""
    listed = list(entries)
    slots = layout(listed[0])
    n, a, t = np.array(slots.counts), np.array(parts(slots.counts)), np.array(slots.alpha)
    scale = np.array([[entry.scale] for entry in entries.values()], np.int64)
    alpha = np.array([entry.alpha for entry in entries.values()], np.int64)
    y, beta = np.zeros((len(listed), *a.shape), np.int64), np.zeros((len(listed), *t.shape), np.int64)
    y[:, a > 0] = [entry.y for entry in entries.values()]
    beta[:, t < n] = [entry.beta for entry in entries.values()]

    def require(holds: np.ndarray, condition: str, **cases: np.ndarray) -> int:
        if not holds.all():
            which, case = np.argwhere(~holds)[0]
            place = "".join(f", {name} = {tuple(values[case].tolist())}" for name, values in cases.items())
            raise BadCertificate(f"{condition} fails at the type {listed[which]}{place}")
        return holds.size

    require(scale > 0, "scale > 0")
    require((alpha >= 0) & (beta >= 0).all(axis=2), "α, β ≥ 0", t=t)
    tested = require((y >= 0).all(axis=2) & (y.sum(axis=2) <= scale), "(A)", a=a)

    # (B), times a common multiple of the a_l. Each case is a pair t ≤ a.
    of_t, of_a = np.nonzero((t[:, None] <= a).all(axis=2))
    members, free, unit = t[of_t], a[of_a], lcm(*range(1, n.max() + 1))
    survives = unit * scale - (y[:, of_a] * (unit * members // np.maximum(free, 1))).sum(axis=2)
    line = alpha[:, of_t] + (beta[:, of_t] * (free - members)).sum(axis=2)
    tested += require(survives <= unit * line, "(B)", t=members, a=free)

    # (C), cleared of denominators. The products are long, so they are Python's integers.
    levels, q = np.array([sorted(set(levels)) for levels in listed]), np.array(schedule, np.int64)
    mean = SCHEDULE_SCALE * alpha + (beta * (n - t) * q[levels][:, None]).sum(axis=2)
    powers = np.array([[x**power for power in range(n.max() + 1)] for x in schedule], object)
    before, after = (powers[levels[:, None] + step, t].prod(axis=2) for step in (0, 1))
    return tested + require(mean.astype(object) * before <= (SCHEDULE_SCALE * scale).astype(object) * after, "(C)", t=t)
