"""Appendix A: the limits of Marking. The algorithm that runs here is a reconstruction from that appendix."""

from itertools import pairwise

from flint import fmpq

from exactbounds.bounds.high_degree import high_degree
from exactbounds.matching import families
from exactbounds.matching.marking import marking_probabilities
from exactbounds.paper import marking_law, symbolic
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, decided, exhaust, sufficient
from exactbounds.paper.claims.common import matches_all_servers

section = Section("Appendices A to C")


@section.claim("family/cycle", "Figure 7", "The cycle is 2-regular, and its optimum is n.", Verdict.CHECKED)
def family_cycle(run: Run) -> Outcome:
    """Degrees are counted, and augmenting paths find the optimum."""
    last = run.reach(30, 300)
    graphs = ((n, families.family("cycle", n=n)) for n in range(2, last + 1))
    return exhaust(f"n ≤ {last}", ((f"n = {n}", g.is_regular(2) and matches_all_servers(g)) for n, g in graphs))


section.cited("cited/marking-unmarked", "Appendix A", "On the cycle, s_i is unmarked with probability (1 + ε)/2.",
              "Cohen and Wajc (2018), Lemma 4.3")


def _start_of_the_cycle() -> tuple[marking_law.MarkingForEveryEpsilon, list[marking_law.Round]]:
    """The first two requests of a long cycle, with ε as a symbol."""
    rule = marking_law.MarkingForEveryEpsilon(2)
    return rule, list(marking_law.rounds([[0, 1], [1, 2]], rule))


@section.claim("appendix-A/unmarked", "Appendix A",
               "On the cycle, under Cohen and Wajc's Marking as reconstructed from Appendix A, s_i is unmarked with "
               "probability (1 + ε)/2 when r_i arrives, for 1 < i < n and 0 ≤ ε < 1.",
               rests_on=["proofs/cycle.md"])
def appendix_a_unmarked(run: Run) -> Outcome:
    """Marking is run on two requests, with ε as a symbol of SymPy. The second leaves its new server as it found the old
    one, which is the step of the written induction."""
    rule, (first, second) = run.once(_start_of_the_cycle)
    return decided(first.unmarked(1) == second.unmarked(2) == (1 + rule.epsilon) / 2)


@section.claim("appendix-A/three-quarters", "Appendix A",
               "For 1 < i < n the mean of P₁ is (3 − 2ε − ε²)/4, which is at most 3/4 for all ε ≥ 0.",
               rests_on=["appendix-A/unmarked"])
def appendix_a_three_quarters(run: Run) -> Outcome:
    """The same run in SymPy gives the distribution of P₁, which is compared with the paper's. The gap to 3/4 is a
    polynomial with positive coefficients. As a guard, the exact evaluator runs a cycle of 8 for three values of ε."""
    rule, (_, second) = run.once(_start_of_the_cycle)
    e = rule.epsilon
    mean = sum((chance * p for chance, p in second.matching.items()), 0 * e)
    if second.matching != {(1 - e) / 2: (1 - e) / 2, 1 - e: (1 + e) / 2} or mean != (3 - 2 * e - e**2) / 4:
        return decided(False)
    cycle = families.family("cycle", n=8).neighbours

    def evaluator_agrees(at: fmpq) -> bool:
        sizes = [sum(marking_probabilities(cycle[:i], 8, 2, at), fmpq(0)) for i in range(1, 8)]
        matched = symbolic.evaluate(mean.as_expr(), {e.as_expr(): at})
        return all(more - fewer == matched for fewer, more in pairwise(sizes))

    agrees = all(map(evaluator_agrees, (fmpq(0), fmpq(1, 3), fmpq(9, 10))))
    return sufficient(agrees and symbolic.positive((3 - 4 * mean).as_expr(), e.as_expr()))


@section.claim("appendix-A/conclusion", "Appendix A",
               "At d = 2 the ratio of Cohen and Wajc's Marking, as reconstructed from Appendix A, is at most 3/4. "
               "Naor and Wajc show that Random guarantees as much.",
               rests_on=["appendix-A/three-quarters", "cited/high-degree"])
def marking_is_no_better_than_random(run: Run) -> Outcome:
    """On the cycle all but two requests are matched with probability at most 3/4. SymPy takes the limit in n."""
    import sympy as sp

    n = sp.Symbol("n", positive=True)
    limit = symbolic.evaluate(sp.limit((sp.Rational(3, 4) * (n - 2) + 2) / n, n, sp.oo), {})
    return sufficient(limit == high_degree(2, 2) == fmpq(3, 4), value=limit)
