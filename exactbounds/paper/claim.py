"""What a claim is, and the few ways in which a check reaches a verdict."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, TypeAlias, TypeVar

from flint import ctx

from exactbounds.certified.balls import Real
from exactbounds.certified.number import show
from exactbounds.certified.printed import Fit, Printed
from exactbounds.certified.rounding import Kind, fit, safe_digits
from exactbounds.matching.instance import Instance

T = TypeVar("T")
AS_A_GUARD = "As a guard on the proof, it"


class Verdict(StrEnum):
    PROVED = "proved"
    CHECKED = "checked"
    UNSAFE = "unsafe-rounding"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    CITED = "cited"

    @property
    def holds(self) -> bool:
        return self in (Verdict.PROVED, Verdict.CHECKED, Verdict.CITED)


@dataclass(frozen=True)
class Outcome:
    """What a check found. `safe` is the value at the printed precision, rounded the safe way."""

    verdict: Verdict
    detail: str | None = None
    value: Real | None = None
    safe: str | None = None
    instance: Instance | None = None


@dataclass
class Run:
    """One verification. Its checks share results through `once`; nothing outlives it."""

    deep: bool = False
    _results: dict[Any, Any] = field(default_factory=dict)

    def once(self, compute: Callable[..., T], *arguments: Any) -> T:
        key = compute, arguments, ctx.prec
        if key not in self._results:
            self._results[key] = compute(*arguments)
        return self._results[key]

    def reach(self, usual: T, deep: T) -> T:
        """How far a finite check goes."""
        return deep if self.deep else usual


Check: TypeAlias = Callable[[Run], Outcome]


@dataclass(frozen=True)
class Claim:
    """`rests_on` lists other claims, and pages in proofs/ that a human must read.

    `coq` is "name@fingerprint" of the theorem of proofs/coq/Theorems.v that states the claim. Its check is then only
    a guard. With any other fingerprint the claim is undecided, and its detail gives the theorem's present one.
    """

    id: str
    section: str
    where: str
    statement: str
    method: str
    check: Check
    expected: Verdict
    rests_on: tuple[str, ...]
    printed: str | None = None
    coq: str | None = None

    @property
    def theorem(self) -> str | None:
        return self.coq.partition("@")[0] if self.coq else None


@dataclass
class Section:
    """Collects the claims of one part of the paper, in its order."""

    title: str
    claims: list[Claim] = field(default_factory=list)

    def claim(
        self, id: str, where: str, statement: str, expected: Verdict = Verdict.PROVED,
        rests_on: Sequence[str] = (), printed: str | None = None, coq: str | None = None,
    ) -> Callable[[Check], Check]:
        """Declare a claim. The function below it is the check, and its docstring states the method."""

        def declare(check: Check) -> Check:
            method = _method(" ".join((check.__doc__ or "").split()), coq)
            self.claims.append(
                Claim(id, self.title, where, statement, method, check, expected, tuple(rests_on), printed, coq)
            )
            return check

        return declare

    def number(
        self, id: str, where: str, what: str, printed: str, kind: Kind, compute: Callable[[Run], Real],
        method: str, expected: Verdict = Verdict.PROVED, rests_on: Sequence[str] = (), coq: str | None = None,
        remark: str = "",
    ) -> None:
        """Declare a printed number. `compute` never sees it. `remark` is a sentence that follows the statement."""
        relation = {Kind.LOWER: "at least", Kind.UPPER: "at most"}.get(kind, "exactly" if "/" in printed else "about")
        self.claims.append(
            Claim(id, self.title, where, f"{what} is {relation} {printed}. {remark}".strip(), _method(method, coq),
                  lambda run: judge(printed, kind, compute(run)), expected, tuple(rests_on), printed, coq)
        )

    def cited(self, id: str, where: str, statement: str, source: str) -> None:
        """Declare a result of other work, which is not re-derived."""
        self.claims.append(
            Claim(id, self.title, where, statement, "Not re-derived.",
                  lambda run: Outcome(Verdict.CITED, f"Source: {source}"), Verdict.CITED, ())
        )


def _method(check: str, coq: str | None) -> str:
    return f"The Coq theorem is the proof, and what follows is only a guard on it. {check}" if coq else check


def judge(printed: str, kind: Kind, true: Real) -> Outcome:
    """The verdict on a printed number. A plain value's `safe` digits are cut off, as in the paper's Table 2."""
    number = Printed.parse(printed)
    how = fit(number, kind, true)
    direction = Kind.UPPER if kind is Kind.UPPER else Kind.LOWER
    safe = show(true) if number.places is None else safe_digits(true, direction, number.places)
    found = f"The value is {show(true, fraction=number.places is None)}"
    verdict, detail = {
        Fit.RIGHT: (Verdict.PROVED, None),
        Fit.LOOSE: (Verdict.PROVED, f"{found}; the sharper {safe} holds too."),
        Fit.UNSAFE: (Verdict.UNSAFE, f"{found}, so the {kind.noun} {printed} should read {safe}."),
        Fit.WRONG: (Verdict.REFUTED, f"{found}, so {printed} should read {safe}."),
    }[how]
    return Outcome(verdict, detail, true, safe)


def decided(holds: bool, detail: str | None = None, value: Real | None = None) -> Outcome:
    """For a test that is equivalent to the statement."""
    if holds:
        return Outcome(Verdict.PROVED, detail, value)
    return Outcome(Verdict.REFUTED, "The computed values contradict the statement.", value)


def sufficient(holds: bool, detail: str | None = None, value: Real | None = None) -> Outcome:
    """For an argument whose failure leaves the statement open."""
    if holds:
        return Outcome(Verdict.PROVED, detail, value)
    return Outcome(Verdict.UNDECIDED, "A step of the argument does not go through.", value)


def witness(contradicts: bool, detail: str, value: Real | None = None) -> Outcome:
    """For a proposed counterexample."""
    if contradicts:
        return Outcome(Verdict.REFUTED, detail, value)
    return Outcome(Verdict.UNDECIDED, "The proposed witness does not contradict the statement.", value)


def exhaust(scope: str, cases: Iterable[tuple[object, bool]]) -> Outcome:
    """For a statement about infinitely many cases: (case, whether it holds) for each one in `scope`."""
    count = 0
    for case, holds in cases:
        if not holds:
            return Outcome(Verdict.REFUTED, f"Fails at {case}.")
        count += 1
    if not count:
        return Outcome(Verdict.UNDECIDED, f"There is no case with {scope}.")
    return Outcome(Verdict.CHECKED, f"Holds in all {count:,} cases with {scope}.")


def guard(scope: str, cases: Iterable[tuple[object, bool]]) -> Outcome:
    """For a statement that a Coq theorem or a written proof covers whole. The cases can only turn it red."""
    found = exhaust(scope, cases)
    if found.verdict is not Verdict.CHECKED:
        return found
    return Outcome(Verdict.PROVED, f"{AS_A_GUARD} {(found.detail or '').replace('Holds', 'holds', 1)}")
