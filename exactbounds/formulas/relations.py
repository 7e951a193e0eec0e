"""What a printed relation claims, and whether that holds."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from flint import fmpq

from exactbounds.certified.balls import START_BITS, fraction, precision
from exactbounds.errors import InputError, Undecided
from exactbounds.formulas.cells import Cell, Range
from exactbounds.formulas.literals import Literal
from exactbounds.formulas.signs import Sign, signs
from exactbounds.formulas.statements import Side
from exactbounds.formulas.subdivision import Failure, domain, failure
from exactbounds.formulas.tree import Node, number
from exactbounds.formulas.values import value
from exactbounds.formulas.work import WorkSpent

T = TypeVar("T")
PROVED, UNDECIDED, UNSAFE, REFUTED = WORST_LAST = ("proved", "undecided", "unsafe-rounding", "refuted")
_ALLOWED = {"<": Sign.NEGATIVE, "<=": Sign.AT_MOST_0, "=": Sign.NOUGHT, ">=": Sign.AT_LEAST_0, ">": Sign.POSITIVE}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
Claim = list[tuple[str, Node]]  # a formula stands in each of these relations


@dataclass(frozen=True)
class Decision:
    """`witness` gives each variable a rational at which the statement fails. True only if proved."""

    verdict: str
    witness: dict[str, Fraction] | None = None
    reason: str = ""

    def __bool__(self) -> bool:
        return self.verdict == PROVED

    def to_json(self) -> dict[str, Any]:
        witness = {name: str(x) for name, x in self.witness.items()} if self.witness else None
        return {"verdict": self.verdict, "witness": witness, "reason": self.reason}


def with_rising_precision(attempt: Callable[[], T], bits: int = START_BITS, most: int = 1 << 16) -> T:
    """Like `settle`, in longer strides, and it keeps the first attempt's reason for giving up."""
    reason = ""
    while True:
        try:
            with precision(bits):
                return attempt()
        except (Undecided, WorkSpent) as error:
            if isinstance(error, WorkSpent) and not reason:
                raise
            reason = reason or str(error) or "the precision limit was reached; there may be a pole, or a tie"
            if bits >= most or isinstance(error, WorkSpent):
                raise Undecided(reason) from None
            bits = min(4 * bits, most)


def oriented(left: Side, relation: str, right: Side) -> tuple[Side, str, Side]:
    """The same relation, with the printed number on the right; of two, the coarser one."""
    if left.literal and (not right.literal or _coarseness(left.literal) > _coarseness(right.literal)):
        return right, _MIRRORED.get(relation, relation), left
    return left, relation, right


def _coarseness(printed: Literal) -> tuple[bool, bool, fmpq]:
    return printed.continues, printed.decimal, printed.unit


def decide(left: Side, relation: str, right: Side, ranges: Sequence[Range] = ()) -> Decision:
    left, relation, right = oriented(left, relation, right)
    try:
        return with_rising_precision(lambda: _decide(left, relation, right, ranges), most=2048 if ranges else 1 << 16)
    except Undecided as error:
        return Decision(UNDECIDED, reason=str(error))
    except WorkSpent as error:
        if not ranges:
            raise
        return Decision(UNDECIDED, reason=str(error))


def _decide(left: Side, relation: str, right: Side, ranges: Sequence[Range]) -> Decision:
    printed = right.literal
    if left.literal and left.literal.continues:
        raise InputError("two numbers that end in an ellipsis cannot be compared")
    found = _fails(left.formula, _claim(left, relation, right), ranges)
    if found is None:
        return Decision(PROVED)
    point = found.witness or {}
    witness = {x.value: fraction(y) for x, y in point.items() if isinstance(y, fmpq)} or None
    # On a range, a bound with one digit, such as 1e-9 or 0.5, is a choice and no rounded value.
    rounded = printed and printed.decimal and not (ranges and abs(printed.value) < 10 * printed.unit)
    if printed and rounded and relation != "≈" and not printed.continues:
        with suppress(Undecided, WorkSpent):
            if _fails(left.formula, _within_a_unit(printed, relation), ranges) is None:
                return Decision(UNSAFE, witness)
    return Decision(REFUTED, witness, "it fails at an irrational point" if ranges and not witness else "")


def _claim(left: Side, relation: str, right: Side) -> Claim:
    printed = right.literal
    if printed and printed.continues:
        away = -1 if printed.text[0] == "-" else 1
        if relation in ("=", "≈"):  # cut off, or rounded to nearest
            near, far = printed.value - away * printed.unit / 2, printed.value + away * printed.unit
            ends = [(">=", near), ("<", far)] if away > 0 else [("<=", near), (">", far)]
            return [(sign, number(end)) for sign, end in ends]
        # The digits that follow are not known, so the bound may be anywhere between these two.
        low, high = sorted([printed.value, printed.value + away * printed.unit])
        if left.literal and low < left.literal.value < high:
            raise Undecided(f"{printed.text} has too few digits to compare")
        if left.literal:
            return [(relation, number((low + high) / 2))]
        return [(">=", number(low))] if ">" in relation else [("<=", number(high))]
    if relation != "≈":
        return [(relation, right.formula)]
    if not printed:
        raise InputError("≈ needs a printed number on one side, whose last digit says how close it is")
    return _within_a_unit(printed, relation)


def _within_a_unit(printed: Literal, relation: str) -> Claim:
    above, below = (">", number(printed.value - printed.unit)), ("<", number(printed.value + printed.unit))
    return [above] if ">" in relation else [below] if "<" in relation else [above, below]


def _fails(formula: Node, claim: Claim, ranges: Sequence[Range]) -> Failure | None:
    for relation, other in claim:
        allowed = _ALLOWED[relation]
        if ranges:
            pieces = domain([formula, other], ranges)
            if found := failure([(piece, piece.formulas[0] - piece.formulas[1]) for piece in pieces], allowed):
                return found
            continue
        value(formula), value(other)  # a formula with no value is an error, whatever its sign might be
        possible = signs(formula - other, Cell({}), strict=True)
        if not possible & allowed:
            return Failure({})
        if possible not in allowed:
            raise Undecided("the two sides could not be told apart")
    return None
