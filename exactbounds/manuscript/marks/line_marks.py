"""Which number a mark at the end of a line means. Where that is in doubt, the mark is refused."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from exactbounds.certified.balls import fraction
from exactbounds.certified.printed import Fit, Printed
from exactbounds.certified.rounding import Kind
from exactbounds.errors import InputError
from exactbounds.manuscript.findings import Finding
from exactbounds.manuscript.marks.bindings import Findings
from exactbounds.manuscript.marks.mark import Binding, Mark, side_after
from exactbounds.manuscript.marks.numbers import numbers_in
from exactbounds.manuscript.tex.page import REPEAT, visible_text

# These look at the text before a number, or after it.
_LABEL = re.compile(
    r"(?:\b(?:theorems?|thm|lemmas?|corollary|cor|proposition|prop|claim|sections?|sec|appendix|tables?|figures?"
    r"|fig|equation|eq|definition|def|algorithm|remark|example|chapter|step|line|page|pp?|version)"
    r"\.?|§) ?\(?(?:[A-Z]\.)?$",
    re.IGNORECASE,
)
_NOT_A_VALUE = re.compile(r"(?:[A-Za-z]|[A-Za-z#]\(|\^[-+]|\^⟪[^⟫]*|\b[dkl] ?[=≥≤<>] ?)$")
_OPERAND_AFTER = re.compile(r"(?:[\d)⟫] ?[-+×/] ?|[/∘]\(? ?|[A-Za-z⟩]|\b[a-z]-)\(?$")
_OPERAND_BEFORE = re.compile(rf"\)* ?\^|\)*!(?! |$)| ?[+×/] ?[\d⟪(√]| ?- ?[\d⟪√]| \d|[⟨√{REPEAT}]|[.,]\d")
_SCALE = re.compile(r" ?(?:per ?cent|thousand|[mb]illion)")
_DASH = re.compile(r"(?<= )(?:--|–)$")
_MIRRORED = str.maketrans("<>≤≥", "><≥≤")
_CONTEXT = 40


class Candidate(NamedTuple):
    """`doubt` says why the page may show something else. A label, an index or a parameter is `beside` the point."""

    written: Printed
    doubt: str
    beside: bool
    macro_follows: bool
    before: str
    after: str


def check_line(mark: Mark, latex: str, judge: Findings) -> Iterator[Finding]:
    count, candidates = len(mark.quantities), _candidates(mark, latex, asides=False)
    if not any(not one.beside for one in candidates):
        candidates = _candidates(mark, latex, asides=True)
    listing = ", ".join(f"number={n} for {one.written.text}" for n, one in enumerate(candidates[:12], 1))

    def refusal(cause: str) -> InputError:
        return mark.place.error(f"{cause}; choose with {listing}" if candidates else cause)

    def judged(index: int, one: Candidate) -> list[Finding]:
        return [judge(_as_signed(binding, one)) for binding in mark.bind(index, one.written, {}, mark.place)]

    def remarked(index: int, one: Candidate) -> list[Finding]:
        findings = judged(index, one)
        for binding in mark.bind(index, one.written, {}, mark.place) if all(f.ok for f in findings) else ():
            side = _side(one)
            if side and not judge(binding._replace(kind=side)).ok:
                mark.place.note(f"the sign beside {one.written.text} suggests the side {side}, on which it would fail")
            if unread := _SCALE.match(one.after) or _DASH.search(one.before):
                mark.place.note(f"{unread[0].strip()!r} beside {one.written.text} was not taken as a part of it")
        return findings

    if mark.number is not None:
        if mark.number + count - 1 > len(candidates):
            raise refusal(f"this line has no number {mark.number + count - 1}")
        for index in range(count):
            yield from remarked(index, candidates[mark.number - 1 + index])
        return
    pool = [one for one in candidates if not one.beside]
    if sum(not one.written.is_integer for one in pool) >= count:
        pool = [one for one in pool if not one.written.is_integer]
    if len(pool) < count:
        raise refusal("this line has no number for the mark to bind")
    for index, chosen in enumerate(pool[-count:]):
        for finding in remarked(index, chosen):
            rivals = [(one.written, judged(index, one)[0]) for one in pool[:-count]]
            if cause := _doubt(chosen, finding, rivals):
                raise refusal(cause)
            yield finding


def _side(one: Candidate) -> Kind | None:
    """The side on which a sign next to the number puts it."""
    return side_after(one.before.rstrip()[-1:]) or side_after(one.after.lstrip()[:1].translate(_MIRRORED))


def _as_signed(binding: Binding, one: Candidate) -> Binding:
    """In c ≥ 0.633 the page itself says on which side the number bounds c."""
    name = rf"(?<![\w/+×-]){re.escape(binding.quantity.name)} ?(?:\([^()]*\)|_\S+)?"
    comes_first = re.search(rf"(?<![-+×/] ){name} ?[<>≤≥] ?$", one.before)
    comes_last = re.match(rf" ?[<>≤≥] ?{name}(?:$|[ .,])(?![-+×/])", one.after)
    return binding._replace(kind=_side(one) or binding.kind) if comes_first or comes_last else binding


def _candidates(mark: Mark, latex: str, asides: bool) -> list[Candidate]:
    text = visible_text(latex, asides)
    found, depth, counted = [], 0, 0
    last_macro = max((macro.start() for macro in re.finditer("⟩(?!⟪)", text)), default=-1)
    conditional = re.search(r"⟨(?:if[a-z]*|else|fi|or)⟩", text)
    for written, start, end in numbers_in(text, mark.place, paired=len(mark.quantities) > 1):
        depth, counted = depth + text.count("⟪", counted, start) - text.count("⟫", counted, start), start
        before, after = text[max(0, start - _CONTEXT) : start], text[end : end + _CONTEXT]
        if len(mark.quantities) > 1:  # the slash of a pair is no operator
            before, after = re.sub(r"/ ?$", " ", before), re.sub(r"^ ?/", ";", after)
        doubt = ""
        if depth or conditional:
            doubt = "is inside a formula or a macro that may not show it as it is"
        elif _OPERAND_AFTER.search(before) or _OPERAND_BEFORE.match(after):
            doubt = "may be part of a larger expression"
        beside = bool(_LABEL.search(before) or (written.is_integer and _NOT_A_VALUE.search(before)))
        found.append(Candidate(written, doubt, beside, last_macro > end, before, after))
    return found


def _doubt(chosen: Candidate, finding: Finding, rivals: list[tuple[Printed, Finding]]) -> str:
    """Why the line's last number may not be the one meant, if there is a reason."""
    written = chosen.written
    if chosen.doubt:
        return f"{written.text} {chosen.doubt}"
    if finding.value is None:
        return ""
    true = (Fraction(finding.value.lower) + Fraction(finding.value.upper)) / 2

    def distance(one: Printed) -> Fraction:
        return abs(fraction(one.value) - true)

    far = max(Fraction(1), abs(true) / 10) if abs(true) >= 1 else Fraction(1, 100)
    if written.is_integer and distance(written) > far:
        return f"the integer {written.text} is far from the true value, {finding.value.leading(6)}"
    sharp = finding.verdict in (Fit.RIGHT, Fit.UNSAFE) and not (written.is_integer and distance(written))
    if chosen.macro_follows and not sharp:
        return f"an unknown macro after {written.text} may hold the number meant"
    for rival, verdict in rivals:
        closer = distance(rival) < distance(written)
        if finding.verdict == Fit.RIGHT:
            unit = Fraction(10) ** -max(rival.places or 0, written.places or 0, 2)
            competes = not verdict.ok and (closer or distance(rival) < 10 * unit)
        else:
            is_exact = rival.places is None and verdict.ok  # as in 73/81 = 0.91
            competes = not sharp and ((closer and not is_exact) or (finding.ok and not verdict.ok))
        if competes:
            return f"the mark may mean {rival.text} or {written.text}"
    return ""
