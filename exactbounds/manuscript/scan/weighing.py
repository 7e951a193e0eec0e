"""The scan's verdict on one claim. A failure that rests on a guess is a suspect, or is not reported."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from exactbounds.certified.balls import fraction
from exactbounds.certified.printed import Fit, Printed
from exactbounds.manuscript.findings import Finding
from exactbounds.manuscript.readings import readings
from exactbounds.manuscript.scan import habits
from exactbounds.manuscript.scan.attempts import Attempt, Claim, NewValue, NotChecked
from exactbounds.manuscript.scan.definitions import Given
from exactbounds.manuscript.scan.scope import plain_head
from exactbounds.manuscript.scan.symbols import with_plain_names
from exactbounds.manuscript.tex.mathematics import Sentence

# How far apart two sides are, as a share of the larger one.
_SLIP, _CLOSE, _RESEMBLES = Fraction(1, 100), Fraction(1, 12), Fraction(1, 4)
_SIMPLE_FRACTION = re.compile(r"-?(?:\d\d?/\d\d?|\\[dt]?frac\s*\{?\d\d?\}?\s*\{?\d\d?\}?)")
_ANGLE = re.compile(r"\\(?:sin|cos|tan|cot|sec|csc)(?:\^2)?\s*\(?\s*-?\d+(?:\.\d+)?(?![\d.^]|\s*[\\/a-z])")
_INVERSE = re.compile(r"\\arc(?:sin|cos|tan)|\\(?:sin|cos|tan)\s*\^\s*\{\s*-1\s*\}")
_MULTIPLE = re.compile(r"-?\d*\.\d+\s*(?:\\cdot\s*)?(?:\\pi|e|\\sqrt\s*\{?\d+\}?)")


def verdict(claim: Claim, log_base: str) -> tuple[Finding, bool]:
    r"""The finding, and whether it depends on the base of \log. Raises NotChecked."""
    attempts, reasons = list[Attempt](), list[NotChecked]()
    for reading in readings(claim.left, claim.relation, claim.right):
        try:
            attempts.append(Attempt(claim, reading, log_base))
        except NotChecked as reason:
            reasons.append(reason)
        if attempts and attempts[-1].holds:
            break
    if not attempts:
        raise reasons[0]
    best = min(attempts, key=lambda attempt: (not attempt.holds, attempt.distance))
    try:
        return _passed(best, *best.remarks) if best.holds else _failed(best, len(reasons)), best.has_log
    except NotChecked as reason:
        reason.has_log = best.has_log
        raise


def _passed(attempt: Attempt, *remarks: str) -> Finding:
    if not attempt.claim.is_equality:  # an inequality often holds by chance
        _require_definitions(attempt, attempt.claim.context.definitions.is_likely)
    return replace(attempt.finding, verdict=str(Fit.RIGHT)).assuming(*_assumptions(attempt), *remarks)


def _failed(attempt: Attempt, unread: int) -> Finding:
    """`unread` counts the other readings, which could not be checked."""
    inputs = attempt.inputs if attempt.claim.is_equality else []
    sure = [digits for digits in inputs if _is_surely_rounded(attempt, digits)]
    if sure and _is_slip(attempt) and attempt.is_explained_by(sure):
        return _passed(attempt, f"It holds up to the rounding of {', '.join(sure)}")
    _require_a_claim(attempt)
    doubts = _assumptions(attempt) + _excuses(attempt) + ["Another reading of it could not be checked"] * bool(unread)
    possible = [digits for digits in inputs if digits in sure or habits.may_be_rounded(digits)]
    if not doubts and possible and attempt.is_explained_by(possible):
        doubts.append(f"It holds only if {' or '.join(possible[:3])} is a rounded value")
    return attempt.finding.suspected(*doubts, marks=_marks(attempt)) if doubts else attempt.finding


def _assumptions(attempt: Attempt) -> list[str]:
    scope, here = attempt.scope, attempt.claim.place.file
    taken = []
    for given, body in scope.used.items():
        where = f"line {given.place.line}" if given.place.file == here else f"{given.place.file}:{given.place.line}"
        taken.append(f"{given.shown} {'≈' if given.rounded else '='} {body} from {where}")
    taken += ["the range from its sentence"] * bool(scope.ranges)
    assumptions = [*attempt.claim.doubts, *attempt.reading.assumptions]
    assumptions += [f"This takes {' and '.join(taken)}"] * bool(taken)
    return assumptions + [f"This assumes that {meaning}" for meaning in scope.special]


def _require_definitions(attempt: Attempt, test: Callable[[Given, Sentence], bool]) -> None:
    for given in attempt.scope.used:
        if not test(given, attempt.claim.context.sentence):
            raise NotChecked(f"{given.shown} may no longer be what line {given.place.line} made it")


def _require_a_claim(attempt: Attempt) -> None:
    """Raise NotChecked where a failure more likely shows that the reading is wrong."""
    claim, reading, printed, used = attempt.claim, attempt.reading, attempt.printed, attempt.scope.used
    distance = attempt.distance if claim.is_equality else 1
    ends_in_a_fraction = attempt.relation.swapped and _SIMPLE_FRACTION.fullmatch(reading.right)
    if claim.relation == "≈" and (not printed or ends_in_a_fraction):
        raise NotChecked("no printed digits say how close the sides should be")
    if reading.weak or (reading.has_unit and distance > _RESEMBLES):
        raise NotChecked("its sides may have different units, or inputs that were cut off")
    bounds_a_constant = printed and not claim.is_equality and {claim.left, claim.right} & {"e", "\\pi"}
    if bounds_a_constant and attempt.distance > _RESEMBLES:
        raise NewValue("the letter may have another meaning here")
    if claim.may_define:
        if distance > (_RESEMBLES if claim.relation == "≈" else _CLOSE):
            raise NewValue(f"it may give {claim.left} a new value")
        if printed and any(printed.text.lstrip("-") in given.digits for given in used):
            raise NotChecked(f"it repeats the value that the text gave {claim.left}")
    elif (used or attempt.scope.ranges) and claim.is_condition:
        raise NotChecked("it is a condition on its symbols")
    if distance > _SLIP:
        definitions = claim.context.definitions
        _require_definitions(attempt, definitions.is_fresh if distance > _RESEMBLES else definitions.is_likely)


def _excuses(attempt: Attempt) -> list[str]:
    claim, digits, value = attempt.claim, attempt.digits, attempt.finding.value
    excuses = []
    if digits and value:
        is_rough = claim.relation == "≈" or habits.shows(habits.without_end_zeros(digits), value)
        if habits.units_apart(digits, value) < 1 and not digits.is_integer:
            excuses.append("Its last digit is neither rounded nor cut off")
        elif digits.is_integer and (is_rough or habits.units_apart(digits, value) < 1):
            excuses.append("A whole number may be meant as a rough value")
        elif digits.suffix.endswith("%") and habits.shows(Printed.parse(digits.text[:-1]), value):
            excuses.append("It holds if the formula already gives per cent")
        elif claim.relation == "≈" and attempt.relation.both_printed and attempt.distance <= _SLIP:
            excuses.append("Both numbers may be rounded values of a third")
        if claim.tone.estimate and (claim.relation == "≈" or value.exact is None):
            excuses.append(f"The word '{claim.tone.estimate}' suggests that it is not meant to be exact")
    if _holds_in_degrees(attempt):
        excuses.append("It holds if its angles are in degrees")
    if claim.tone.on_purpose:
        excuses.append(f"The word '{claim.tone.on_purpose}' suggests that it is false on purpose")
    return excuses


def _holds_in_degrees(attempt: Attempt) -> bool:
    claim = attempt.claim
    sides = [claim.left, claim.right]
    if attempt.printed and _INVERSE.search(" ".join(sides)):
        sides[not attempt.relation.swapped] += "^\\circ"
    left, right = (_ANGLE.sub(r"\g<0>^\\circ", side) for side in sides)
    if (left, right) == (claim.left, claim.right):
        return False
    try:
        return Attempt(claim, readings(left, claim.relation, right)[0], attempt.log_base).holds
    except NotChecked:
        return False


def _is_surely_rounded(attempt: Attempt, digits: str) -> bool:
    is_defined_so = any(given.rounded and body.lstrip("- ") == digits for given, body in attempt.scope.used.items())
    if is_defined_so or digits in attempt.reading.cut_off or digits in attempt.claim.rounded:
        return True
    if not attempt.printed:  # a step of a calculation
        return habits.may_be_rounded(digits)
    return habits.looks_rounded(digits) or _has_coarser_formula(attempt)


def _has_coarser_formula(attempt: Attempt) -> bool:
    """As in 0.635 ≈ 0.2π."""
    is_multiple = _MULTIPLE.fullmatch(attempt.reading.right) is not None
    return attempt.claim.relation == "≈" and attempt.relation.swapped and is_multiple


def _is_slip(attempt: Attempt) -> bool:
    """Whether the difference is small, and = does not misstate a result that has no further digits."""
    digits, value = attempt.digits, attempt.finding.value
    if _has_coarser_formula(attempt):
        return True
    if not (digits and value):
        return attempt.distance <= _SLIP
    ends_there = value.exact is not None and (value.exact / fraction(digits.unit)).denominator == 1
    if attempt.claim.relation == "=" and ends_there and not attempt.reading.cut_off:
        return False
    return attempt.distance <= _SLIP or habits.units_apart(digits, value) <= 3


def _marks(attempt: Attempt) -> tuple[str, ...]:
    """Those under which the relation is checked as it was read here, if there are any."""
    claim, scope = attempt.claim, attempt.scope
    texts = [claim.left, claim.right, *scope.used.values(), *claim.marks]
    if "" in claim.marks or any(with_plain_names(text) != text for text in texts):
        return ()
    lets = [f"let {plain_head(given)} = {_as_latex(body)}" for given, body in scope.used.items()]
    ranges = ", ".join(span.text for span in scope.ranges.values())
    return (*lets, *claim.marks, f"holds for {ranges}" if ranges else "holds")


def _as_latex(body: str) -> str:
    """A mark reads plain text, in which ab is one name, unless it sees a sign of LaTeX."""
    is_clear = re.search(r"[\\{]", body) or not re.search(r"[\w)]\s*[A-Za-z(]", body)
    return body if is_clear else f"{{{body}}}"
