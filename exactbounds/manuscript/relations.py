"""The finding for a printed relation, whether a mark points at it or the scan finds it."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from exactbounds.certified.printed import Fit
from exactbounds.certified.rounding import Kind, safe_in_style
from exactbounds.errors import InputError, Undecided
from exactbounds.formulas import (
    PROVED,
    REFUTED,
    UNSAFE,
    Names,
    Range,
    Side,
    WorkSpent,
    certified,
    decide,
    oriented,
    read_chain,
    value_of,
    with_rising_precision,
)
from exactbounds.manuscript.findings import UNDECIDED, Finding
from exactbounds.manuscript.tex.places import Place

SCAN_STEPS = 150_000  # of work for one relation that has no mark
_VERDICTS = {PROVED: Fit.RIGHT, UNSAFE: Fit.UNSAFE, REFUTED: Fit.WRONG}


class Relation(NamedTuple):
    """A printed number, if there is one, is the `bound`. `swapped` says that it stands on the left of the page."""

    formula: Side
    sign: str
    bound: Side
    swapped: bool
    both_printed: bool = False


def read_relation(left: str, sign: str, right: str, names: Names) -> Relation:
    first, second = read_side(left, names), read_side(right, names)
    one, other = first.literal, second.literal
    if sign in ("=", "≈") and one and other and not (one.continues or other.continues):
        swapped = one.unit > other.unit  # the coarser one says how close they are
        finer, coarser = (second, first) if swapped else (first, second)
        return Relation(finer._replace(literal=None), sign, coarser, swapped, both_printed=True)
    formula, sign, bound = oriented(first, sign, second)
    return Relation(formula, sign, bound, formula is not first, bool(one and other))


def read_side(text: str, names: Names) -> Side:
    sides, relations = read_chain(text, names, latex=True)
    if relations:
        raise InputError(f"cannot read {text!r} as one side of a relation")
    return sides[0]


def judged(relation: Relation, texts: tuple[str, str], place: Place, ranges: Sequence[Range] = ()) -> Finding:
    """`texts` are the left and the right side, as the finding shows them."""
    formula, sign, bound, swapped, _ = relation
    formula_text, bound_text = reversed(texts) if swapped else texts
    decision, printed = decide(formula, sign, bound, ranges), bound.literal
    kind = Kind.LOWER if ">" in sign else Kind.UPPER if "<" in sign else Kind.PLAIN
    verdict = str(_VERDICTS.get(decision.verdict, UNDECIDED))
    witness = decision.to_json()["witness"]
    shown = printed.text if printed else bound_text
    finding = Finding(
        *place, formula_text, {}, str(kind), shown, verdict, None, None, sign, witness,
        read_as=decision.read_as, basis=decision.basis, decision=decision,
    )
    if formula.formula.free or verdict == UNDECIDED:
        return finding
    with suppress(Undecided, WorkSpent):  # the verdict stands without them
        finding = replace(finding, value=certified(formula.formula, max(20, min(len(shown), 1000) + 10)))
        if printed and printed.decimal and sign != "!=":
            safe = with_rising_precision(lambda: safe_in_style(value_of(formula.formula), kind, printed))
            finding = replace(finding, safe=safe)
    return finding


def spans(ranges: Sequence[Range], texts: Sequence[str]) -> dict[str, int | str]:
    """A finding's parameters: each variable's range, as its text gives it."""
    found: dict[str, int | str] = {}
    for one, text in zip(ranges, texts, strict=True):
        interval = re.split(r"\bin\b|∈", text, maxsplit=1)[-1].strip()
        found[one.variable.value] = f"the integers of {interval}" if one.integer else interval
    return found
