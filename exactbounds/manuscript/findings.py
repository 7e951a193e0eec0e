"""What a check finds: a verdict for each number, the relations that it left alone, and what it could not follow."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from exactbounds.certified.number import Number
from exactbounds.certified.printed import Fit
from exactbounds.certified.rounding import Kind
from exactbounds.formulas import ALGEBRA, Decision
from exactbounds.manuscript.tex.comments import KEYWORD
from exactbounds.manuscript.tex.places import PlacedError

UNDECIDED, SUSPECT = "undecided", "suspect"


@dataclass(frozen=True)
class Finding:
    """One number. `verdict` is right, loose (true but not sharp), suspect, unsafe-rounding, wrong or undecided.

    For a printed relation, `quantity` is its formula, and `witness` is a point of its range at which it fails.
    `assumptions` are what the scan had to guess, or why a failure may be none. `marks` would settle a suspect.
    """

    file: str
    line: int
    quantity: str
    parameters: dict[str, int | str]
    kind: str
    printed: str
    verdict: str
    value: Number | None
    safe: str | None
    relation: str | None = None
    witness: dict[str, str] | None = None
    read_as: str | None = None
    basis: str | None = None
    kernel_checked: bool = False
    assumptions: tuple[str, ...] = ()
    marks: tuple[str, ...] = ()
    decision: Decision | None = field(default=None, compare=False, repr=False)

    @property
    def ok(self) -> bool:
        return self.verdict in (Fit.RIGHT, Fit.LOOSE, SUSPECT)

    @property
    def needs_algebra(self) -> bool:
        return self.basis == ALGEBRA

    def assuming(self, *assumptions: str) -> "Finding":
        return replace(self, assumptions=(*self.assumptions, *assumptions))

    def suspected(self, *doubts: str, marks: tuple[str, ...]) -> "Finding":
        return replace(self.assuming(*doubts), verdict=SUSPECT, marks=marks)

    @property
    def statement(self) -> str:
        if self.relation:
            ranges = "".join(f" for {name} in {span}" for name, span in self.parameters.items())
            return f"{self.quantity} {self.relation} {self.printed}{ranges}"
        name = " ".join([self.quantity, *(f"{p}={x}" for p, x in self.parameters.items())])
        return f"{name} is printed as {self.printed}"

    @property
    def message(self) -> str:
        sentences = [self.statement + self._outcome(), *self.assumptions]
        if self.needs_algebra:
            sentences.append("The basis is algebra: it needs SymPy's word")
        if self.verdict == SUSPECT:
            options = [" ".join(f"% {KEYWORD}: {mark}" for mark in marks) for marks in (self.marks, ["ignore"])]
            sentences.append("To settle it, end its line with " + " or ".join(f"'{one}'" for one in options if one))
        return ". ".join(sentences)

    def _outcome(self) -> str:
        if self.verdict == UNDECIDED:
            reason = self.decision is not None and self.decision.reason
            return f"; {reason}" if reason else ", and the limit on precision or work was reached"
        if self.witness:
            return "; it fails at " + ", ".join(f"{name} = {x}" for name, x in self.witness.items())
        shown = max(10, len(self.printed) + 2) if self.safe else 10
        text = f"; the true value is {self.value.leading(shown)}" if self.value else ""
        has_no_digit = self.verdict != Fit.UNSAFE and not (self.safe or "").partition("e")[0].strip("-0.%")
        if not self.safe or has_no_digit or (self.verdict == Fit.RIGHT and self.assumptions):
            return text
        if bare_digits(self.safe) != bare_digits(self.printed):
            return f"{text}, so the safe {Kind(self.kind).noun} is {self.safe}"
        if self.ok:
            return text
        if self.printed.count("…"):
            return f"{text}, and the digits before an ellipsis must be its own"
        sign = {"=": "\\approx", "<": "\\le", ">": "\\ge"}.get(self.relation or "")
        return f"{text}, so the digits are right but the sign should be {sign}" if sign else text

    def to_json(self) -> dict[str, Any]:
        fields = {name: x for name, x in vars(self).items() if name != "decision"}
        lists = {"assumptions": list(self.assumptions), "marks": list(self.marks)}
        return fields | {"value": self.value and self.value.to_json()} | lists

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.verdict}: {self.message}"


def bare_digits(number: str) -> str:
    """One spelling for 0.5, .5 and 0.5…."""
    return number.replace("…", "").replace("-0.", "-.").removeprefix("0")


class Unchecked(NamedTuple):
    """A relation with a decimal that the scan did not check."""

    file: str
    line: int
    text: str
    reason: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: unchecked: {self.text}; {self.reason}"


@dataclass
class Outcome:
    """`unmarked` counts the relations with a decimal that have no mark, when there is no scan.

    `unconfirmed` is None unless Coq was run. `paths` are the files that were read.
    """

    findings: list[Finding] = field(default_factory=list)
    unchecked: list[Unchecked] = field(default_factory=list)
    errors: list[PlacedError] = field(default_factory=list)
    unmarked: int = 0
    unconfirmed: list[tuple[Finding, str]] | None = None
    paths: set[Path] = field(default_factory=set)
