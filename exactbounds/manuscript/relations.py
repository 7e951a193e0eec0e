"""Checking printed relations: those that a `holds` mark points at, and those that a scan finds."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from exactbounds.certified.printed import Fit, Printed
from exactbounds.certified.rounding import Kind, safe_digits
from exactbounds.errors import InputError, Undecided
from exactbounds.formulas import (
    PROVED,
    REFUTED,
    RELATIONS,
    UNSAFE,
    Names,
    Node,
    Range,
    Side,
    UnknownName,
    WorkSpent,
    certified,
    decide,
    limited,
    oriented,
    read_chain,
    read_ranges,
    split_at_commas,
    value_of,
    with_rising_precision,
)
from exactbounds.manuscript.findings import UNDECIDED, Finding
from exactbounds.manuscript.tex.chains import Link
from exactbounds.manuscript.tex.places import Place

_VERDICTS = {PROVED: Fit.RIGHT, UNSAFE: Fit.UNSAFE, REFUTED: Fit.WRONG}
_SYMBOL = re.compile(r"\\?[A-Za-z]+\s*(?:[_^]\s*(?:\{[^{}]*\}|\\?\w+|\*)\s*)*")


def check_holds(body: str, links: Sequence[Link], place: Place, names: Names) -> Iterator[Finding]:
    """`body` is what follows the word `holds`."""
    clause = re.fullmatch(r"(?:for\s+(?:all\s+|every\s+)?(.+))?", body, re.IGNORECASE | re.DOTALL)
    if not clause:
        raise InputError(f"cannot read {body!r} in the mark; it reads 'holds' or 'holds for x in [a, b]'")
    texts = split_at_commas(re.sub(r",?\s+(?:and\s+for|and|for)\s+", ",", clause[1])) if clause[1] else []
    ranges, scope = read_ranges(texts, names)
    intervals = [re.split(r"\bin\b|∈", text, maxsplit=1)[-1].strip() for text in texts]
    spans = {one.variable.value: interval for one, interval in zip(ranges, intervals, strict=True)}
    if len(links) > 1 and not links[1].first and _only_names_a_value(links[0], scope):
        links = links[1:]
    if not links:
        raise InputError("this line prints no relation in mathematics for the mark to check")
    for link in links:
        if link.partial or not (link.left and link.right):
            raise InputError(f"'{link.left} {link.relation} {link.right}' may be part of a larger expression")
        with limited():
            finding = judged(link, place, scope, ranges)
        yield replace(finding, parameters=dict(spans))


def _only_names_a_value(link: Link, names: Names) -> bool:
    """As the first link of c = 1 - 1/e > 0.63 does."""
    if link.relation == "=" and _SYMBOL.fullmatch(link.left):
        try:
            read_chain(link.left, names, latex=True)
        except UnknownName:
            return True
    return False


def judged(
    link: Link, place: Place, names: Names, ranges: Sequence[Range] = (), log_base: int | None = None
) -> Finding:
    first, second = (_side(text, names, log_base) for text in (link.left, link.right))
    formula, relation, bound = oriented(first, RELATIONS[link.relation], second)
    texts = (link.left, link.right) if formula is first else (link.right, link.left)
    decision = decide(formula, relation, bound, ranges)
    kind = Kind.LOWER if ">" in relation else Kind.UPPER if "<" in relation else Kind.PLAIN
    verdict, printed = str(_VERDICTS.get(decision.verdict, UNDECIDED)), bound.literal
    witness = {name: str(x) for name, x in decision.witness.items()} if decision.witness else None
    shown = printed.text if printed else texts[1]
    finding = Finding(*place, texts[0], {}, str(kind), shown, verdict, None, None, relation, witness)
    if formula.formula.free or verdict == UNDECIDED:
        return finding
    with suppress(Undecided, WorkSpent):  # the verdict stands without them
        finding = replace(finding, value=certified(formula.formula, max(20, min(len(shown), 1000) + 10)))
        if printed and printed.decimal:
            finding = replace(finding, safe=with_rising_precision(lambda: _safe(formula.formula, kind, printed)))
    return finding


def _safe(formula: Node, kind: Kind, printed: Printed) -> str:
    """The formula's value, rounded safely, in the style of the printed number."""
    places = (printed.places or 0) + printed.shift
    return safe_digits(value_of(formula) / fmpq(10) ** printed.shift, kind, places) + printed.suffix


def _side(text: str, names: Names, log_base: int | None) -> Side:
    sides, relations = read_chain(text, names, latex=True, log_base=log_base)
    if relations:
        raise InputError(f"cannot read {text!r} as one side of a relation")
    return sides[0]
