"""Appendix E: (k, d)-bounded graphs, and Table 6."""

from dataclasses import replace

from flint import arb, fmpq

from exactbounds.bounds import f_star, gamma, last_step, ranking_general
from exactbounds.certified.balls import at_most, less, rational
from exactbounds.certified.number import show
from exactbounds.certified.rounding import Kind
from exactbounds.matching import families
from exactbounds.paper import printed, symbolic
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, decided, exhaust, guard, judge, sufficient
from exactbounds.paper.claims.common import (
    BALLS,
    EXACT,
    F_STAR,
    F_STAR_STEPS,
    RECURSIONS,
    gamma_formula,
    gamma_is_that_formula,
    matches_all_servers,
    per_server_cases,
)

section = Section("Appendix E: (k, d) graphs")
STILL_A_BOUND = "It is still a true bound"


def _pairs(last: int) -> list[tuple[int, int]]:
    return [(d, k) for k in range(3, last + 1) for d in range(2, k)]


def _is_bounded(d: int, k: int) -> bool:
    graph = families.general(d, k)
    return graph.server_degrees == [k] * (k + d - 1) and graph.d == d and matches_all_servers(graph)


@section.claim("family/ranking-general/k", "Section E.1",
               "In the instance of Section E.1, servers have degree k, requests at most d, and the optimum is "
               "k + d − 1.", Verdict.CHECKED)
def family_ranking_general_k(run: Run) -> Outcome:
    """Degrees are counted, and augmenting paths find the optimum."""
    last = run.reach(10, 30)
    return exhaust(f"d < k ≤ {last}", ((f"d = {d}, k = {k}", _is_bounded(d, k)) for d, k in _pairs(last)))


@section.claim("theorem-E.1", "Theorem E.1",
               "For k ≥ d ≥ 2, Ranking's competitive ratio on (k, d)-bounded graphs is at most "
               "γ(k, d) = 1 − (1 − 1/d)^k·(d − 1)/(k + d − 1).",
               coq="theorem_E_1@97bf4fcbcbe7")
def theorem_e_1(run: Run) -> Outcome:
    """The exact ratio on the instance is compared with the bound."""
    last = run.reach(20, 50)
    cases = (
        (f"d = {d}, k = {k}", at_most(ranking_general.ranking_general(d, k), gamma.gamma(d, k)))
        for d, k in _pairs(last)
    )
    return guard(f"d < k ≤ {last}", cases)


@section.claim("corollary-E.2", "Corollary E.2",
               "For k = αd > d and d → ∞, Ranking's ratio on (k, d)-bounded graphs is at most 1 − e^(−α)/(α + 1).",
               coq="corollary_E_2@901be6dab257")
def corollary_e_2(run: Run) -> Outcome:
    """SymPy takes the limit of γ(k, d), with α as a symbol."""
    import sympy as sp

    d, alpha = sp.symbols("d α", positive=True)
    bound, shown = gamma_formula(d, alpha * d), 1 - sp.exp(-alpha) / (alpha + 1)
    if not gamma_is_that_formula():
        return sufficient(False)
    return symbolic.identities({"the limit": (sp.limit(bound, d, sp.oo), shown)}, {alpha: fmpq(2)})


@section.claim("theorem-E.3", "Theorem E.3",
               "On (k, d)-bounded graphs, with any server weights, Algorithm 2 with a candidate function f is "
               "(1 − 1/f(k))-competitive.",
               coq="theorem_E_3@a5278c61b911")
def theorem_e_3(run: Run) -> Outcome:
    """Each server's exact probability under f*_d is compared with the bound, which covers all weights at once."""
    most = run.reach(12, 16)
    cases = (case for d, k in _pairs(5) for case in per_server_cases(d, k, range(d, most // k + 1), []))
    return guard(f"d < k ≤ 5: the biregular instances of at most {most} edges, and that of Section E.1", cases)


@section.claim("theorem-E.4", "Theorem E.4",
               "For all large d and k = αd > d, Algorithm 2 with f* is (1 − (3e)^(−α))-competitive.",
               coq="theorem_E_4@cac3fd78fb47")
def theorem_e_4(run: Run) -> Outcome:
    """Enclosures of f*_d(k) and (3e)^α are compared."""
    last = run.reach(40, 150)
    cases = (
        (f"d = {d}, k = {k}", at_most((3 * arb.const_e()) ** arb(fmpq(k, d)), f))
        for d in range(13, last + 1)
        for k, f in enumerate(f_star.f_star_table(d, 3 * d))
        if k > d
    )
    return guard(f"13 ≤ d ≤ {last} and d < k ≤ 3d", cases)


section.number("text/3e-9.7", "Proof of Theorem E.4", "3e", "9.7", Kind.UPPER, lambda run: 3 * arb.const_e(), BALLS)


@section.claim("corollary-E.5", "Corollary E.5",
               "On (k, d)-bounded graphs with k ≥ d ≥ 7, and so as d → ∞, Algorithm 2 with f* has a larger competitive "
               "ratio than Ranking.", coq="corollary_E_5@c97a7c345e39")
def corollary_e_5(run: Run) -> Outcome:
    """SymPy writes the difference of the two limits as a positive multiple of 3^α − α − 1. That is convex, and
    at α = 1 both it and its slope are positive."""
    import sympy as sp

    alpha = sp.Symbol("α", positive=True)
    gap, scale = 3**alpha - alpha - 1, (3 * sp.E) ** alpha * (alpha + 1)
    same = symbolic.vanishes(sp.exp(-alpha) / (alpha + 1) - (3 * sp.E) ** -alpha - gap / scale)
    at_one = [symbolic.evaluate(e, {alpha: fmpq(1)}) for e in (gap, gap.diff(alpha))]
    return sufficient(same and bool(gap.diff(alpha, 2).is_positive) and all(less(0, x) for x in at_one))


def _cell(k: int, d: int, ocs_digits: str, ranking_digits: str) -> None:
    def expected(side: str) -> Verdict:
        return Verdict.UNSAFE if d in printed.UNSAFE_IN_TABLE_6[side].get(k, ()) else Verdict.PROVED

    at, grounds = f"k = {k}, d = {d}", ["cited/semi-ocs"] if d == 2 else F_STAR_STEPS

    def guarantee(run: Run) -> Outcome:
        found = judge(ocs_digits, Kind.LOWER, f_star.ocs_guarantee(d, k))
        if found.verdict.holds or d == 2 or less(sharper := last_step.ocs_last_step(d, k), rational(ocs_digits)):
            return found
        reason = f"on the ratio of OCS: a sharper analysis gives {show(sharper, 6, fraction=False)}"
        return replace(found, detail=f"{found.detail} {STILL_A_BOUND} {reason} (claim last-step/table6).")

    guarantee.__doc__ = EXACT if d == 2 else F_STAR
    section.claim(f"table6/ocs/k={k},d={d}", "Table 6", f"The OCS guarantee at {at} is at least {ocs_digits}.",
                  expected("ocs"), grounds, printed=ocs_digits)(guarantee)

    @section.claim(f"table6/ranking/k={k},d={d}", "Table 6",
                   f"Theorem E.1's bound at {at} is at most {ranking_digits}.", expected("ranking"),
                   printed=ranking_digits)
    def ranking(run: Run) -> Outcome:
        """Exact rational arithmetic."""
        found = judge(ranking_digits, Kind.UPPER, gamma.gamma(d, k))
        if found.verdict.holds or (exact := ranking_general.ranking_general(d, k)) > rational(ranking_digits):
            return found
        reason = f"on Ranking's ratio: on the paper's own instance that is {show(exact, 6, fraction=False)}"
        return replace(found, detail=f"{found.detail} {STILL_A_BOUND} {reason} (claim rounding/table6-still-bounds).")

    @section.claim(f"table6/compare/k={k},d={d}", "Table 6",
                   f"At {at}, the OCS guarantee exceeds Ranking's upper bound.", rests_on=grounds)
    def compare(run: Run) -> Outcome:
        """The two values are compared before rounding; the value shown is their difference."""
        gap = f_star.ocs_guarantee(d, k) - gamma.gamma(d, k)
        return decided(less(0, gap), value=gap)


@section.claim("rounding/table6-still-bounds", "Table 6",
               "Every Ranking entry of Table 6 is a true upper bound on Ranking's ratio, even if rounded down.",
               rests_on=["recursions/general", RECURSIONS])
def table_6_entries_are_bounds(run: Run) -> Outcome:
    """Each entry is compared with Ranking's exact ratio on the paper's own instance, of Section E.1."""
    if not all(_is_bounded(d, k) for k, row in printed.TABLE_6.items() for d in row):
        return sufficient(False)
    margins = [
        rational(pair.split("/")[1]) - ranking_general.ranking_general(d, k)
        for k, row in printed.TABLE_6.items()
        for d, pair in row.items()
    ]
    return sufficient(min(margins) >= 0, f"All {len(margins)} entries are at least the exact ratio.")


for _k, _row in printed.TABLE_6.items():
    for _d, _pair in _row.items():
        _cell(_k, _d, *_pair.split("/"))
