"""The paper's headline statements for every d: a certified finite part, and a certified tail."""

from dataclasses import replace

from flint import fmpq

from exactbounds.bounds import gamma, ocs_limit
from exactbounds.certified.balls import at_most, less
from exactbounds.certified.number import show
from exactbounds.paper import printed
from exactbounds.paper.claim import Outcome, Run, Section, decided, guard, sufficient
from exactbounds.paper.claims.common import (
    RECURSIONS,
    TAIL_STEPS,
    first_floor_above,
    ocs,
    papers_ranking_bound,
)

section = Section("Every d")


@section.claim("all-d/ocs-0.835", "Abstract",
               "On (d, d)-bounded graphs OCS is at least 0.835-competitive for every d ≥ 2: with f* for d ≥ 3, and as "
               "the two-way semi-OCS for d = 2.",
               printed="0.835", coq="abstract_ocs@518643012082")
def all_d_ocs_0_835(run: Run) -> Outcome:
    """The guarantee is compared with 0.835. The value shown is the one at d = 3."""
    last = run.reach(20, 200)
    cases = ((f"d = {d}", at_most(fmpq(835, 1000), ocs(run, d))) for d in range(2, last + 1))
    return replace(guard(f"d ≤ {last}", cases), value=ocs(run, 3))


@section.claim("all-d/lowest-at-3", "Abstract", "Among all d ≥ 2, the OCS guarantee is lowest at d = 3.",
               rests_on=["cited/semi-ocs", *TAIL_STEPS])
def all_d_lowest_at_3(run: Run) -> Outcome:
    """A lower bound that rises with d covers every d from some point, and each smaller d is computed."""
    lowest = ocs(run, 3)
    tail = first_floor_above(run, lowest)
    holds = all(at_most(lowest, ocs(run, d)) for d in range(2, tail))
    return decided(holds, f"d < {tail} are computed; the tail bound covers d ≥ {tail}.", lowest)


@section.claim("all-d/separation", "Abstract",
               "For every d ≥ 2 there is a d-regular graph on which Ranking's ratio is below the OCS guarantee.",
               coq="abstract_separation@c2ad9991f83a")
def all_d_separation(run: Run) -> Outcome:
    """The guarantee is compared with the ratio on the paper's instances."""
    last = run.reach(20, 200)
    return guard(f"d ≤ {last}", ((f"d = {d}", less(papers_ranking_bound(d), ocs(run, d))) for d in range(2, last + 1)))


@section.claim("all-d/ocs-beats-ranking", "Abstract",
               "The OCS guarantee exceeds the paper's upper bound for Ranking for every d ≥ 2.",
               rests_on=["gamma/decreasing", "cited/semi-ocs", RECURSIONS, *TAIL_STEPS])
def all_d_ocs_beats_ranking(run: Run) -> Outcome:
    """Once the tail's rising floor is above the falling γ it stays there, and each smaller d is computed."""
    at = run.once(ocs_limit.limit)
    for d in range(2, 1000):
        if d > max(printed.TABLE_1) and less(gamma.gamma(d, d), ocs_limit.ocs_floor(d, at)):
            return sufficient(True, f"d < {d} are computed; the tail bound covers d ≥ {d}.")
        if not less(papers_ranking_bound(d), ocs(run, d)):
            return decided(False, value=fmpq(d))
    return sufficient(False)


@section.claim("all-d/ocs-limit", "Theorem 4.9",
               "With Definition 4.10 corrected, f*_d(d) and g_d(d) tend to one limit G, and 1 − 1/G exceeds 0.8976.",
               rests_on=TAIL_STEPS)
def all_d_ocs_limit(run: Run) -> Outcome:
    """The root of the defining integral is certified by a change of sign."""
    value = run.once(ocs_limit.limit).value
    return decided(less(fmpq(8976, 10000), 1 - 1 / value), f"G = {show(value, 20)}", 1 - 1 / value)
