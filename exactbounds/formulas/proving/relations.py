"""What a printed relation claims, and whether that holds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from flint import fmpq

from exactbounds.certified.balls import START_BITS, fraction, precision
from exactbounds.certified.printed import Fit, Printed, judge
from exactbounds.errors import InputError, Undecided
from exactbounds.formulas.proving.cells import Cell, Range
from exactbounds.formulas.proving.signs import Sign, signs
from exactbounds.formulas.proving.subdivision import Failure, domain, failure
from exactbounds.formulas.proving.values import value
from exactbounds.formulas.syntax.statements import Side
from exactbounds.formulas.tree import Node, number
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


def _coarseness(printed: Printed) -> tuple[bool, bool, fmpq]:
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
    if relation == "≈" and not printed:
        raise InputError("≈ needs a printed number on one side, whose last digit says how close it is")
    failures: list[Failure] = []

    def holds(relation: str, bound: fmpq | Node) -> bool:
        found = _fails(left.formula, [(relation, bound if isinstance(bound, Node) else number(bound))], ranges)
        failures.extend([found] if found else [])
        return not found

    if printed:
        # On a range, a bound with one digit, such as 1e-9 or 0.5, is a choice and no rounded value.
        rounded = printed.decimal and not (ranges and abs(printed.value) < 10 * printed.unit)
        verdict = {Fit.RIGHT: PROVED, Fit.UNSAFE: UNSAFE}.get(judge(printed, relation, holds, rounded), REFUTED)
    else:
        verdict = PROVED if holds(relation, right.formula) else REFUTED
    if verdict == PROVED:
        return Decision(PROVED)
    witness = {x.value: fraction(y) for x, y in (failures[0].witness or {}).items() if isinstance(y, fmpq)} or None
    return Decision(verdict, witness, "it fails at an irrational point" if ranges and not witness else "")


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
