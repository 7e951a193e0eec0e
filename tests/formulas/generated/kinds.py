"""The kinds of case, and the case that a seed and a number stand for."""

import traceback
from collections.abc import Callable
from functools import partial
from random import Random
from typing import NamedTuple

from formulas.generated import families, fields, readings, statements, values
from formulas.generated.asking import CRASH, SKIPPED, Crash, Outcome
from formulas.generated.notations import BY_SYMPY, OURS, Unprintable

ALL = OURS + BY_SYMPY


class Kind(NamedTuple):
    """`weight` is its share of a long run, so it is small for a slow one."""

    case: Callable[[Random, str], Outcome]
    weight: float
    notations: tuple[str, ...] = ALL


KINDS = {
    "value": Kind(values.closed, 28),
    "smooth value": Kind(values.smooth, 10, BY_SYMPY),
    "huge and tiny": Kind(values.extreme, 7),
    "finite sums": Kind(values.sums, 5),
    "definitions": Kind(values.definitions, 6),
    "binders": Kind(values.binders, 1),
    "smooth binders": Kind(values.smooth_binders, 0.5, BY_SYMPY),
    "slow series": Kind(partial(families.value, families.SERIES), 0.5),
    "hard integrals": Kind(partial(families.value, families.INTEGRALS), 0.5),
    "closed relation": Kind(statements.case(statements.closed, 50_000), 10),
    "near identity": Kind(statements.case(statements.near_identity, 1_000_000), 0.5),
    "narrow dip": Kind(statements.case(statements.dip, 40_000), 2),
    "just past a bound": Kind(statements.case(statements.peak, 40_000), 2),
    "integer dip": Kind(statements.case(partial(statements.dip, integer=True), 40_000), 1),
    "integer bound": Kind(statements.case(partial(statements.peak, integer=True), 40_000), 1),
    "far out": Kind(statements.case(statements.far_out, 100_000), 1),
    "dependent ranges": Kind(statements.case(statements.dependent, 40_000), 1),
    "with a parameter": Kind(statements.case(statements.with_a_parameter, 100_000), 0.3),
    "tails on a range": Kind(families.on_a_range, 0.2, OURS),
    "rounded": Kind(statements.rounded, 3, OURS),
    "hole in the domain": Kind(statements.hole, 1, OURS),
    "read back": Kind(readings.read_back, 12),
    "tokens": Kind(readings.tokens, 3),
    "fields": Kind(fields.case, 14, tuple(fields.CHECKS)),
    "fields combined": Kind(fields.composite, 8, ("compute", "interval", "domain", "slope", "near")),
}


def run_case(seed, number, kind=None):
    """The kind, the notation and the outcome. The kind is drawn too, unless it is given."""
    drawn = Random(f"{seed} {number} kind").choices(list(KINDS), [one.weight for one in KINDS.values()])[0]
    kind, random = kind or drawn, Random(f"{seed} {number}")
    notation = random.choice(KINDS[kind].notations)
    try:
        return kind, notation, KINDS[kind].case(random, notation)
    except Unprintable:
        return kind, notation, Outcome(SKIPPED, "SymPy cannot print it")
    except Crash as crash:
        return kind, notation, crash.outcome
    except Exception:
        return kind, notation, Outcome(CRASH, traceback.format_exc(limit=-4))
