"""Appendix A: the limits of Marking."""

from flint import fmpq

from exactbounds.bounds.high_degree import high_degree
from exactbounds.matching import families
from exactbounds.paper import symbolic
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, exhaust, sufficient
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


@section.claim("appendix-A/three-quarters", "Appendix A",
               "The mean of P₁ is (3 − 2ε − ε²)/4, which is at most 3/4 for all ε ≥ 0.",
               rests_on=["cited/marking-unmarked"])
def appendix_a_three_quarters(run: Run) -> Outcome:
    """SymPy reduces the identity to zero; the gap to 3/4 is a polynomial with positive coefficients."""
    import sympy as sp

    e = sp.Symbol("epsilon", positive=True)
    shown = (3 - 2 * e - e**2) / 4
    mean = (1 - e) / 2 * (1 - e) / 2 + (1 - e) * (1 + e) / 2
    return sufficient(symbolic.vanishes(mean - shown) and symbolic.positive(sp.Rational(3, 4) - shown, e))


@section.claim("appendix-A/conclusion", "Appendix A",
               "At d = 2 Marking's ratio is at most 3/4, which Random guarantees too.",
               rests_on=["appendix-A/three-quarters", "cited/high-degree"])
def marking_is_no_better_than_random(run: Run) -> Outcome:
    """On the cycle all but two requests are matched with probability at most 3/4. SymPy takes the limit in n."""
    import sympy as sp

    n = sp.Symbol("n", positive=True)
    limit = symbolic.evaluate(sp.limit((sp.Rational(3, 4) * (n - 2) + 2) / n, n, sp.oo), {})
    return sufficient(limit == high_degree(2, 2) == fmpq(3, 4), value=limit)
