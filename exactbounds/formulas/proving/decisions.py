"""What a printed relation claims, and whether that holds."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from flint import fmpq

from exactbounds.certified.balls import MAX_BITS, START_BITS, fraction, precision
from exactbounds.certified.number import fraction_text
from exactbounds.certified.printed import Fit, Printed, judge
from exactbounds.errors import InputError, Undecided
from exactbounds.formulas.proving.cells import Range
from exactbounds.formulas.proving.counterexamples import Claim, counterexample
from exactbounds.formulas.proving.subdivision import Failure
from exactbounds.formulas.proving.values import NO_VALUE
from exactbounds.formulas.tree import Node, number
from exactbounds.formulas.work import ARITHMETIC, WorkSpent, current, on_trial, question

T = TypeVar("T")
PROVED, UNDECIDED, UNSAFE, REFUTED = WORST_LAST = ("proved", "undecided", "unsafe-rounding", "refuted")
_STEPS_WITHOUT_SYMPY = 250_000
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


class Side(NamedTuple):
    """One side of a relation. It has a `literal` if it is a printed number and nothing else."""

    formula: Node
    literal: Printed | None
    read_as: str
    written: Node  # before any arithmetic was done on it


class Claims(list[Claim]):
    """What a proof established. It does not outlive the process, so a copied or pickled decision has none."""

    def __reduce__(self) -> tuple[Any, ...]:
        return Claims, ()


@dataclass(frozen=True)
class Decision:
    """`witness` gives each variable a rational at which the statement fails. True only if proved."""

    verdict: str
    witness: dict[str, Fraction] | None = None
    reason: str = ""
    read_as: str = field(default="", compare=False)
    basis: str = field(default=ARITHMETIC, compare=False)
    kernel_checked: bool = field(default=False, compare=False)
    claims: Claims = field(default_factory=Claims, compare=False, repr=False)

    def __bool__(self) -> bool:
        return self.verdict == PROVED

    def to_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "witness": {name: fraction_text(x) for name, x in self.witness.items()} if self.witness else None,
            "reason": self.reason,
            "read_as": self.read_as,
            "basis": self.basis,
            "kernel_checked": self.kernel_checked,
        }


def with_rising_precision(attempt: Callable[[], T], bits: int = START_BITS, most: int = MAX_BITS) -> T:
    """Like `settle`, in longer strides, and it keeps the first attempt's reason for giving up."""
    reason = ""
    while True:
        try:
            with precision(bits):
                return attempt()
        except (Undecided, WorkSpent) as error:
            if isinstance(error, WorkSpent) and not reason:
                raise
            reason = reason or str(error) or current().shortfall
            reason = reason or "the precision limit was reached; there may be a pole, or a tie"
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


def spelled(sides: Sequence[Side], relations: Sequence[str]) -> str:
    """A chain in plain text."""
    signs = [f" {'~=' if relation == '≈' else relation} " for relation in relations]
    return "".join(sign + side.read_as for sign, side in zip(["", *signs], sides, strict=True))


def decide(left: Side, relation: str, right: Side, ranges: Sequence[Range] = ()) -> Decision:
    read_as, link = spelled([left, right], [relation]), oriented(left, relation, right)
    with question() as work:
        try:
            found = with_rising_precision(lambda: _decide(*link, ranges), most=2048 if ranges else MAX_BITS)
        except (Undecided, WorkSpent) as error:
            if isinstance(error, WorkSpent) and not ranges:
                raise
            return Decision(UNDECIDED, reason=str(error), read_as=read_as)
    found = replace(found, read_as=read_as, basis=work.basis)
    if ranges and found.basis != ARITHMETIC:  # SymPy may only have been the quicker way
        with on_trial(_STEPS_WITHOUT_SYMPY), question(may_ask_sympy=False), precision(START_BITS), suppress(*NO_VALUE):
            if (plain := _decide(*link, ranges)).verdict == found.verdict:
                return replace(plain, read_as=read_as)
    return found


def decide_chain(sides: Sequence[Side], relations: Sequence[str], ranges: Sequence[Range]) -> Decision:
    """The worst verdict among its links."""
    links = [decide(*link, ranges) for link in zip(sides, relations, sides[1:], strict=False)]
    worst = max(links, key=lambda link: (WORST_LAST.index(link.verdict), bool(link) and link.basis != ARITHMETIC))
    claims = Claims(claim for link in links for claim in link.claims) if worst else Claims()
    return replace(worst, read_as=spelled(sides, relations), claims=claims)


def _decide(left: Side, relation: str, right: Side, ranges: Sequence[Range]) -> Decision:
    printed = right.literal
    if left.literal and left.literal.continues:
        raise InputError("two numbers that end in an ellipsis cannot be compared")
    if relation == "≈" and not printed:
        raise InputError("≈ needs a printed number on one side, whose last digit says how close it is")
    proved, failures = Claims(), list[Failure]()

    def holds(sign: str, bound: fmpq | Node) -> bool:
        claim = Claim(left.formula, sign, bound if isinstance(bound, Node) else number(bound), ranges)
        try:
            found = counterexample(claim)
        except WorkSpent:
            if failures:  # the relation has failed, and only the size of the failure is open
                raise Undecided from None
            raise
        as_written = claim._replace(left=left.written, right=right.written if bound is right.formula else claim.right)
        proved.extend([] if found else [as_written])
        failures.extend([found] if found else [])
        return not found

    if printed:
        # On a range, a bound with one digit, such as 1e-9 or 0.5, is a choice and no rounded value.
        rounded = printed.decimal and not (ranges and abs(printed.value) < 10 * printed.unit)
        verdict = {Fit.RIGHT: PROVED, Fit.UNSAFE: UNSAFE}.get(judge(printed, relation, holds, rounded), REFUTED)
    else:
        verdict = PROVED if holds(relation, right.formula) else REFUTED
    if verdict == PROVED:
        return Decision(PROVED, claims=proved)
    point = failures[-1 if printed and printed.continues else 0].witness or {}
    witness = {x.value: fraction(y) for x, y in point.items() if isinstance(y, fmpq)} or None
    return Decision(verdict, witness, "it fails at an irrational point" if ranges and not witness else "")
