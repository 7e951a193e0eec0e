"""Runs claims and gathers their results."""

import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

from exactbounds.certified.balls import MAX_BITS, precision_cap, settle
from exactbounds.certified.number import Number
from exactbounds.errors import Undecided, unknown, whole_number
from exactbounds.matching.instance import Instance
from exactbounds.paper.basis import Basis, basis
from exactbounds.paper.claim import Claim, Run, Verdict
from exactbounds.paper.claims import CLAIMS
from exactbounds.paper.coq_audit import faults_without_coq
from exactbounds.paper.proof_files import THEOREMS, is_present

# The first goes to the worker that is free first. That one has drawn the figure, and so has checked these rules.
_SLOW_PLACES = ("The tailored rule", "Search", "The staircase", "d = 2")


class CoqTheorem(NamedTuple):
    file: str
    theorem: str


@dataclass(frozen=True)
class Result:
    """A claim with its verdict. `error` names the exception if the check raised one.

    `kernel_checked` says whether this run had Coq confirm the theorem `coq`.
    """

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
    basis: Basis = Basis.COMPUTATION
    coq: CoqTheorem | None = None
    kernel_checked: bool = False

    @property
    def as_expected(self) -> bool:
        return self.verdict is self.expected and self.verdict is not Verdict.UNDECIDED

    def to_json(self) -> dict[str, Any]:
        form = vars(self) | {
            "rests_on": list(self.rests_on),
            "value": self.value and self.value.to_json(),
            "instance": self.instance and self.instance.to_json(),
            "coq": self.coq and self.coq._asdict(),
        }
        return {key: str(x) if isinstance(x, Verdict | Basis) else x for key, x in form.items()}


def select(only: Iterable[str] | None) -> list[Claim]:
    """The claims whose id is one of these, or continues one of them at a punctuation mark.

    The name of a Coq theorem stands for the claims that it states.
    """
    if only is None:
        return list(CLAIMS.values())
    chosen = set()
    for prefix in [only] if isinstance(only, str) else only:
        by_id = [id for id in CLAIMS if _continues(id.lower(), prefix.lower())]
        if not (found := by_id or [id for id, claim in CLAIMS.items() if claim.theorem == prefix]):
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
    """Give the claims about the paper their verdicts. It writes no file, and does not compile the Coq proofs.

    Parameters:
        only: Ids of claims, their starts, such as "table2", or names of Coq theorems. The default is every claim.
        deep: Widen the ranges of the finite checks. With every claim, this takes minutes.
        max_precision: The bits of precision past which a claim is undecided, from 2 to 65,536.
        progress: Called with the share of the claims that is done.

    Returns:
        A result for each chosen claim, in the paper's order. A check that fails or raises gives a verdict, not an
        error; `as_expected` tells whether it is the recorded one.

    Raises:
        InputError: `only` matches no claim, or `max_precision` is out of range.

    >>> [str(result.verdict) for result in verify_claims(["table6/ranking/k=3,d=2"])]
    ['unsafe-rounding']
    """
    return run_claims(select(only), deep, max_precision, progress)


def run_claims(
    chosen: list[Claim], deep: bool, max_precision: int, progress: Callable[[float], None],
    executor: Executor | None = None, audited: Mapping[str, str | None] | None = None,
) -> list[Result]:
    """Check these claims and their grounds, in this process or in the executor's. `audited` is Coq's answer."""
    bits = whole_number("the precision in bits", max_precision, 2, MAX_BITS)
    needed = with_grounds(chosen)
    if executor is None:
        run = Run(deep)
        checked: Iterable[Result] = (_check(claim, run, bits) for claim in needed)
    else:
        name = os.urandom(16)
        batches = [executor.submit(_check_batch, ids, name, deep, bits) for ids in _batches(needed)]
        checked = (result for batch in as_completed(batches) for result in batch.result())
    faults = {**(audited or {}), **faults_without_coq(needed)}  # while the workers run
    results = {}
    for result in checked:
        results[result.id] = result
        progress(len(results) / len(needed))
    for id, fault in faults.items():
        results[id] = _given_audit(results[id], fault)
    for claim in needed:
        results[claim.id] = _given_grounds(results[claim.id], results)
    return [results[claim.id] for claim in chosen]


def with_grounds(chosen: Iterable[Claim]) -> list[Claim]:
    """These claims and all that they rest on, each after its grounds."""
    found: dict[str, Claim] = {}

    def add(claim: Claim) -> None:
        if claim.id not in found:
            for id in filter(CLAIMS.__contains__, claim.rests_on):
                add(CLAIMS[id])
            found[claim.id] = claim

    for claim in chosen:
        add(claim)
    return list(found.values())


def _given_audit(result: Result, fault: str | None) -> Result:
    if fault is None:
        return replace(result, kernel_checked=True)
    return replace(result, verdict=Verdict.UNDECIDED, detail=fault) if result.verdict.holds else result


def _given_grounds(result: Result, results: Mapping[str, Result]) -> Result:
    failed = [id for id in result.rests_on if not (results[id].verdict.holds if id in CLAIMS else is_present(id))]
    # A known fault needs its grounds too. A new one is shown, since it may be why they failed.
    if not (failed and (result.verdict.holds or result.as_expected)):
        return result
    fault = "could not be established" if any(id in CLAIMS for id in failed) else "is missing or empty"
    detail = f"It rests on {' and '.join(failed)}, which {fault}."
    return replace(result, verdict=Verdict.UNDECIDED, detail=detail)


def _batches(claims: list[Claim]) -> list[list[str]]:
    """The long jobs first. One worker takes all symbolic claims, since SymPy is slow to load."""
    groups: dict[str, list[str]] = {"symbolic": []}
    for claim in sorted(claims, key=lambda claim: (*_SLOW_PLACES, claim.where).index(claim.where)):
        name = "symbolic" if "SymPy" in claim.method else claim.id if claim.where == "Search" else claim.where
        groups.setdefault(name, []).append(claim.id)
    return list(groups.values())


def _check_batch(ids: list[str], name: bytes, deep: bool, bits: int) -> list[Result]:
    return [_check(CLAIMS[id], _workers_run(name, deep), bits) for id in ids]


@lru_cache(1)
def _workers_run(name: bytes, deep: bool) -> Run:
    """The batches that one worker takes share their results, until a run of another name begins."""
    return Run(deep)


def _check(claim: Claim, run: Run, bits: int) -> Result:
    stated = {name: x for name, x in vars(claim).items() if name != "check"}
    stated |= {"basis": basis(claim), "coq": claim.theorem and CoqTheorem(THEOREMS, claim.theorem)}

    def attempt() -> Result:
        found = dict(vars(claim.check(run)))
        if found["value"] is not None:
            found["value"] = Number.of(found["value"])
        return Result(**stated, **found)

    try:
        with precision_cap(bits):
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
