"""The mark `holds`: each relation that its line prints is checked as it is printed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from exactbounds.errors import InputError
from exactbounds.formulas import RELATIONS, Names, UnknownName, limited, read_ranges, split_at_commas
from exactbounds.manuscript.findings import Finding
from exactbounds.manuscript.logarithms import with_base
from exactbounds.manuscript.readings import Reading, components, readings
from exactbounds.manuscript.relations import judged, read_relation, read_side, spans
from exactbounds.manuscript.tex.chains import Link, Setting
from exactbounds.manuscript.tex.places import Place, PlacedError
from exactbounds.manuscript.tex.relation_signs import MEANINGS, MEMBER, ROUGH

_SYMBOL = re.compile(r"\\?[A-Za-z]+\s*(?:[_^]\s*(?:\{[^{}]*\}|\\?\w+|\*)\s*)*")


def can_hold(link: Link) -> bool:
    return link.chain.setting is not Setting.CONDITION and (link.sign in MEANINGS or link.sign in MEMBER)


def is_required(link: Link) -> bool:
    """Whether a mark fails if it cannot read this relation. Others, such as (x ≥ 1) or n ≠ 0, may be conditions."""
    is_plain = link.chain.setting is Setting.PLAIN and link.chain.stretch.opening != "\\ensuremath"
    return is_plain and RELATIONS.get(link.sign, "!=") != "!="


def _is_vague(link: Link) -> bool:
    return link.chain.setting is Setting.PROSE or ROUGH.get(link.sign, "≈") != "≈"


class Holds:
    """`body` is what follows the word `holds`. `checked` and `passed_over` collect the relations."""

    def __init__(self, body: str, place: Place, names: Names, log_base: str, steps: int | None = None) -> None:
        clause = re.fullmatch(r"(?:for\s+(?:all\s+|every\s+)?(.+))?", body, re.IGNORECASE | re.DOTALL)
        if not clause:
            raise InputError(f"cannot read {body!r} in the mark; it reads 'holds' or 'holds for x in [a, b]'")
        texts = split_at_commas(re.sub(r",?\s+(?:and\s+for|and|for)\s+", ",", clause[1])) if clause[1] else []
        self.ranges, self.names = read_ranges(texts, names)
        self.spans = spans(self.ranges, texts)
        self.place, self.log_base, self.steps = place, log_base, steps
        self.checked: list[Link] = []
        self.passed_over: dict[Link, str] = {}

    def check(self, links: Sequence[Link]) -> Iterator[Finding | PlacedError]:
        links = [link for link in links if not self._only_names_a_value(link)]
        if not links:
            raise InputError("this line prints no relation in mathematics for the mark to check")
        unread: dict[Link, InputError] = {}
        has_firm_claims = any(map(is_required, links))
        for link in links:
            try:
                findings = self._findings(link)
            except InputError as error:
                unread[link] = error
                continue
            if has_firm_claims and _is_vague(link) and not all(finding.ok for finding in findings):
                self.passed_over[link] = "it fails if it is taken literally"
            else:
                yield from findings
                self.checked.append(link)
        for link, cause in unread.items():
            if is_required(link) or not self.checked:
                yield self.place.error(str(cause))
            else:
                self.passed_over[link] = str(cause)

    def _only_names_a_value(self, link: Link) -> bool:
        """As the first link of c = 1 - 1/e > 0.63 does."""
        if link.sign == "=" and not link.position and len(link.chain.signs) > 1 and _SYMBOL.fullmatch(link.left.text):
            try:
                read_side(link.left.text, self.names)
            except InputError as error:
                return isinstance(error, UnknownName)
        return False

    def _findings(self, link: Link) -> list[Finding]:
        if link.obstacle:
            raise InputError(f"cannot check '{link.text}': {link.obstacle}")
        if not (parts := components(link.left.text, link.sign, link.right.text)):
            raise InputError(f"cannot read '{link.text}' as a relation between numbers")
        return [self._finding(*part) for part in parts]

    def _finding(self, left: str, sign: str, right: str) -> Finding:
        """Only a relation that cannot be read as it stands is read without its unit or its common factor."""
        try:
            return self._judged(Reading(left, right), sign)
        except InputError as error:
            reading, *others = readings(left, sign, right)
            if others or reading.weak or reading.cut_off or (self.ranges and reading.assumptions and sign != "≈"):
                raise
            try:
                return self._judged(reading, sign)
            except InputError:
                raise error from None

    def _judged(self, reading: Reading, sign: str) -> Finding:
        left, right = (with_base(side, self.log_base) for side in (reading.left, reading.right))
        with limited(self.steps) if self.steps else limited():
            relation = read_relation(left, sign, right, self.names)
            finding = judged(relation, reading.shown or (reading.left, reading.right), self.place, self.ranges)
        return replace(finding, parameters=dict(self.spans), assumptions=reading.assumptions)
