"""Section 3.1: the general hard instance for Ranking."""

from collections.abc import Iterator
from itertools import count
from math import prod
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from exactbounds.bounds import gamma, ranking_general
from exactbounds.certified.balls import at_most, less
from exactbounds.certified.rounding import Kind
from exactbounds.matching import families
from exactbounds.paper import markov, symbolic
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, decided, exhaust, guard, sufficient, witness
from exactbounds.paper.claims.common import (
    EXACT,
    LEMMA_3_4,
    exhaust_regular,
    gamma_formula,
    gamma_is_that_formula,
)

section = Section("Section 3: Ranking")
CONCAVITY_WITNESS = fmpq(7, 10), fmpq(9, 10)

for _d, _printed in {2: "0.917", 3: "0.882"}.items():
    section.number(f"text/gamma-{_printed}", "Section 3", f"γ({_d})", _printed, Kind.UPPER,
                   lambda run, d=_d: gamma.gamma(d, d), EXACT)  # type: ignore[misc]


@section.claim("family/ranking-general", "Section 3.1",
               "The instance of Section 3.1 is d-regular, and its optimum is 2d − 1.", Verdict.CHECKED)
def family_ranking_general(run: Run) -> Outcome:
    """Degrees are counted, and augmenting paths find the optimum."""
    return exhaust_regular(lambda d: families.general(d, d), lambda d: 2 * d - 1, run.reach(12, 60))


@section.claim("theorem-3.1", "Theorem 3.1",
               "For every d ≥ 2, Ranking's competitive ratio on d-regular graphs is at most "
               "γ(d) = 1 − (1 − 1/d)^d·(d − 1)/(2d − 1).",
               coq="theorem_3_1@168549d7f0c0")
def theorem_3_1(run: Run) -> Outcome:
    """The exact ratio on the instance is compared with γ(d)."""
    last = run.reach(40, 100)
    ratios = ((d, run.once(ranking_general.ranking_general, d, d)) for d in range(2, last + 1))
    return guard(f"d ≤ {last}", ((f"d = {d}", at_most(x, gamma.gamma(d, d))) for d, x in ratios))


@section.claim("gamma/limit", "Section 3.2", "γ(d) → 1 − 1/(2e) as d → ∞.")
def gamma_has_that_limit(run: Run) -> Outcome:
    """SymPy takes the limit."""
    import sympy as sp

    d = sp.Symbol("d", positive=True)
    shown = 1 - 1 / (2 * sp.E)
    if not (gamma_is_that_formula() and symbolic.agrees(shown, gamma.gamma_limit())):
        return sufficient(False)
    return symbolic.identities({"the limit": (sp.limit(gamma_formula(d, d), d, sp.oo), shown)}, {})


@section.claim("gamma/decreasing", "Section 3.2", "γ(d) decreases for all real d > 1.")
def gamma_decreasing(run: Run) -> Outcome:
    """SymPy shows that the slope of ln(1 − γ) tends to 0 and has a negative derivative, so it is positive."""
    import sympy as sp

    u = sp.Symbol("u", positive=True)
    loss = (1 - gamma_formula(u + 1, u + 1)).subs(1 - 1 / (u + 1), u / (u + 1))
    slope = sp.expand_log(sp.log(loss)).diff(u)
    rises = symbolic.positive(-slope.diff(u), u) and symbolic.at_infinity(slope, u) == 0
    return sufficient(gamma_is_that_formula() and rises)


@section.claim("corollary-3.2", "Corollary 3.2",
               "For all large d, Ranking is at most 0.8161-competitive on d-regular graphs.",
               printed="0.8161", coq="corollary_3_2@c57c793efea5")
def corollary_3_2(run: Run) -> Outcome:
    """0.8161 is compared with the value shown, 1 − 1/(2e)."""
    limit = gamma.gamma_limit()
    detail = "The Coq theorem names no d from which this holds; claim corollary-3.2/threshold does."
    return sufficient(less(limit, fmpq(8161, 10000)), detail, limit)


@section.claim("corollary-3.2/threshold", "Corollary 3.2", "γ(d) ≤ 0.8161 exactly when d ≥ 4632.",
               rests_on=["gamma/decreasing"])
def corollary_3_2_threshold(run: Run) -> Outcome:
    """γ is enclosed on both sides of that d."""
    bound, first = fmpq(8161, 10000), 4632
    return decided(at_most(gamma.gamma(first, first), bound) and less(bound, gamma.gamma(first - 1, first - 1)))


@section.claim("text/gamma-0.826-from-20", "Section 3.2", "γ(d) ≤ 0.826 for every d ≥ 20.",
               rests_on=["gamma/decreasing"], printed="0.826")
def gamma_0_826_from_20(run: Run) -> Outcome:
    """γ(20) exactly; γ decreases."""
    bound, value = fmpq(826, 1000), gamma.gamma(20, 20)
    if not at_most(value, bound):
        return decided(False, value=value)
    first = next(d for d in count(2) if at_most(gamma.gamma(d, d), bound))
    return decided(True, f"It holds exactly when d ≥ {first}.", value)


@section.claim("lemma-3.4", "Lemma 3.4", "For every d ≥ 2, E[F(θ)] ≤ F(1/d, …, (d − 1)/d).",
               rests_on=["recursions/server-arrival", LEMMA_3_4])
def lemma_3_4(run: Run) -> Outcome:
    """Both sides as exact rationals. The written proof replaces the paper's and covers every d."""
    last = run.reach(40, 100)

    def holds(d: int) -> bool:
        mean = (2 * d - 1) * run.once(ranking_general.ranking_general, d, d) - d
        return at_most(mean, markov.expected_matched([fmpq(j, d) for j in range(1, d)]))

    return guard(f"d ≤ {last}", ((f"d = {d}", holds(d)) for d in range(2, last + 1)))


@section.claim("lemma-3.4/concavity", "Proof of Lemma 3.4",
               "F is concave in each m_j, as the proof of Lemma 3.4 says.", Verdict.REFUTED)
def lemma_3_4_concavity(run: Run) -> Outcome:
    """F is expanded as a polynomial for d = 3 and differentiated twice."""
    m1, m2 = _ranks(3)
    bend = markov.expected_matched([m1 * m2, m2]).derivative(1).derivative(1)(*CONCAVITY_WITNESS)
    detail = (
        f"F is not concave in m₂: ∂²F/∂m₂² = {bend} > 0 at d = 3, m = {CONCAVITY_WITNESS}. "
        "The lemma has another proof (claim lemma-3.4)."
    )
    return witness(bend > 0, detail, bend)


def _ranks(d: int) -> tuple[Any, ...]:
    return fmpq_mpoly_ctx.get(("theta", d - 1)).gens()


def _position_terms(last: int) -> Iterator[tuple[str, fmpq, list[fmpq], list[fmpq]]]:
    """After i requests: d·E[1 − θ_J], and for each k both E[M_k; J ≤ k] and P(J ≤ k)."""
    for d in range(2, last + 1):
        ranks = _ranks(d)
        for i in range(d + 2):
            law = markov.position_law(ranks, i)
            moves = d * markov.mean_over_ranks(sum(p * (1 - rank) for p, rank in zip(law, ranks, strict=False)))
            early = [sum(law[:k]) for k in range(1, d)]
            weighted = [markov.mean_over_ranks(p * (1 - ranks[k - 1])) * d / (d - k) for k, p in enumerate(early, 1)]
            yield f"d = {d}, after {i} requests", moves, weighted, [markov.mean_over_ranks(p) for p in early]


@section.claim("lemma-3.4/martingale", "Lemma 3.4",
               "A step of a second argument for Lemma 3.4, which no proof uses. Let θ_J be the lowest free rank, and "
               "M_k = d(1 − θ_k)/(d − k). Then d·E[1 − θ_J] = Σ_k E[M_k; J ≤ k].",
               Verdict.CHECKED)
def lemma_3_4_martingale(run: Run) -> Outcome:
    """Polynomials in the ranks, averaged exactly by the moment formula."""
    last = run.reach(6, 8)
    cases = ((case, moves == sum(weighted)) for case, moves, weighted, _ in _position_terms(last))
    return exhaust(f"d ≤ {last} and up to d + 1 requests", cases)


@section.claim("lemma-3.4/harris", "Lemma 3.4",
               "A step of a second argument for Lemma 3.4, which no proof uses. Let θ_J be the lowest free rank, and "
               "M_k = d(1 − θ_k)/(d − k). Then E[M_k; J ≤ k] ≤ P(J ≤ k).",
               Verdict.CHECKED)
def lemma_3_4_harris(run: Run) -> Outcome:
    """Polynomials in the ranks, averaged exactly by the moment formula."""
    last = run.reach(6, 8)
    cases = ((case, all(map(at_most, weighted, plain))) for case, _, weighted, plain in _position_terms(last))
    return exhaust(f"d ≤ {last} and up to d + 1 requests", cases)


@section.claim("lemma-3.5", "Lemma 3.5", "For every d ≥ 2, F is concave in each θ_j.", rests_on=["proofs/lemma-3.5.md"])
def lemma_3_5(run: Run) -> Outcome:
    """The written proof is the paper's summation by parts, and covers every d. Its formula for F is compared with
    the Markov chain, as polynomials in θ. At the smaller d, concavity on the whole cube is also shown directly: with
    θ_i = u_i/(1 + u_i), −∂²F/∂θ_j² becomes a polynomial with no negative coefficient over a positive denominator."""
    last, directly = run.reach((7, 5), (9, 6))

    def cases() -> Iterator[tuple[object, bool]]:
        for d in range(2, last + 1):
            ranks = _ranks(d)
            mean = markov.expected_matched(ranks)
            for j in range(d - 1):
                agrees = markov.expected_matched_by_parts(ranks, j) == mean
                yield f"d = {d}, j = {j + 1}", agrees and (d > directly or _is_concave(mean, d, j))

    return guard(f"d ≤ {last}", cases())


def _is_concave(polynomial: Any, d: int, j: int) -> bool:
    """True only if this polynomial in the ranks, of degree at most d in each, is concave in rank j on the cube."""
    cleared = sum(
        (-c * prod(u**a * (1 + u) ** (d - a) for u, a in zip(_ranks(d), powers, strict=True))
         for powers, c in polynomial.derivative(j).derivative(j).terms()), 0 * polynomial,
    )
    return all(c >= 0 for c in cleared.coeffs())
