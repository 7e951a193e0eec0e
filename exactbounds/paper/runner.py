"""Runs claims and gathers their results."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from exactbounds.certified.balls import MAX_BITS, precision_cap, settle
from exactbounds.certified.number import Number
from exactbounds.errors import Undecided, unknown, whole_number
from exactbounds.matching.instance import Instance
from exactbounds.paper.claim import Claim, Run, Verdict
from exactbounds.paper.claims import CLAIMS


@dataclass(frozen=True)
class Result:
    """A claim with its verdict. `error` names the exception if the check raised one."""

    id: str
    section: str
    where: str
    statement: str
    method: str
    expected: Verdict
    printed: str | None
    rests_on: tuple[str, ...]
    verdict: Verdict
    detail: str | None = None
    value: Number | None = None
    safe: str | None = None
    instance: Instance | None = None
    error: str | None = None

    @property
    def as_expected(self) -> bool:
        return self.verdict is self.expected and self.verdict is not Verdict.UNDECIDED

    def to_json(self) -> dict[str, Any]:
        form = vars(self) | {
            "rests_on": list(self.rests_on),
            "value": self.value and self.value.to_json(),
            "instance": self.instance and self.instance.to_json(),
        }
        return {key: str(x) if isinstance(x, Verdict) else x for key, x in form.items()}


def select(only: Iterable[str] | None) -> list[Claim]:
    """The claims whose id is one of these, or continues one of them at a punctuation mark."""
    if only is None:
        return list(CLAIMS.values())
    chosen = set()
    for prefix in [only] if isinstance(only, str) else only:
        if not (found := [id for id in CLAIMS if _continues(id.lower(), prefix.lower())]):
            raise unknown("claim", prefix, dict.fromkeys([*CLAIMS, *(id.split("/")[0] for id in CLAIMS)]))
        chosen.update(found)
    return [claim for id, claim in CLAIMS.items() if id in chosen]


def verify_claims(
    only: Iterable[str] | None = None,
    *,
    deep: bool = False,
    max_precision: int = MAX_BITS,
    progress: Callable[[float], None] = lambda share: None,
) -> list[Result]:
    """Give each claim, or those that `only` names by id or prefix, a verdict.

    >>> [str(result.verdict) for result in verify_claims(["table6/ranking/k=3,d=2"])]
    ['unsafe-rounding']
    """
    chosen, run = select(only), Run(deep)
    results: dict[str, Result] = {}

    def result_of(claim: Claim) -> Result:
        if claim.id not in results:
            failed = [id for id in claim.rests_on if id in CLAIMS and not result_of(CLAIMS[id]).verdict.holds]
            result = _check(claim, run)
            if failed and result.verdict.holds:
                detail = f"It rests on {' and '.join(failed)}, which could not be established."
                result = replace(result, verdict=Verdict.UNDECIDED, detail=detail)
            results[claim.id] = result
        return results[claim.id]

    with precision_cap(whole_number("the precision in bits", max_precision, 2, MAX_BITS)):
        for done, claim in enumerate(chosen, 1):
            result_of(claim)
            progress(done / len(chosen))
    return [results[claim.id] for claim in chosen]


def _check(claim: Claim, run: Run) -> Result:
    stated = {name: x for name, x in vars(claim).items() if name != "check"}

    def attempt() -> Result:
        found = dict(vars(claim.check(run)))
        if found["value"] is not None:
            found["value"] = Number.of(found["value"])
        return Result(**stated, **found)

    try:
        return settle(attempt)
    except Undecided as limit:
        return Result(**stated, verdict=Verdict.UNDECIDED, detail=f"{str(limit).capitalize()}.")
    except Exception as error:  # one broken check must not hide the other verdicts
        cause = f"{type(error).__name__}: {error}"
        return Result(**stated, verdict=Verdict.UNDECIDED, detail=f"The check raised {cause}", error=cause)


def _continues(id: str, prefix: str) -> bool:
    """table2/d=1 is not a prefix of table2/d=10, but table is one of table2."""
    following = id[len(prefix) : len(prefix) + 1]
    return bool(prefix) and id.startswith(prefix) and not (prefix[-1].isdigit() and following.isdigit())
