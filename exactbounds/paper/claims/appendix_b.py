"""Appendix B: the missing proofs of Section 3."""

from math import factorial

from flint import fmpq

from exactbounds.certified.rounding import Kind
from exactbounds.matching import families
from exactbounds.paper import symbolic
from exactbounds.paper.claim import Outcome, Run, Section, guard
from exactbounds.paper.claims.common import LEMMA_3_4, enumerated

section = Section("Appendices A to C")
ENUMERATED = "Algorithm 1 is run on each of the 8! rank orders."


@section.claim("lemma-B.1", "Lemma B.1", "The vector g of Definition 3.6 has the law of the sorted ranks θ.",
               rests_on=[LEMMA_3_4])
def lemma_b_1(run: Run) -> Outcome:
    """By SymPy's Jacobian, g has the density (d − 1)! on the ordered simplex, as θ does. That proves each case
    for all t. The written proof covers every d."""
    import sympy as sp

    def same_density(n: int) -> bool:
        g = [*sp.symbols(f"g1:{n + 1}", positive=True), 1]
        m = sp.Matrix([g[i] / g[i + 1] for i in range(n)])
        density = sp.prod(i * x ** (i - 1) for i, x in enumerate(m, 1)) * m.jacobian(g[:n]).det()
        return symbolic.vanishes(density - factorial(n))

    last = run.reach(7, 12)
    return guard(f"d ≤ {last}", ((f"d = {d}", same_density(d - 1)) for d in range(2, last + 1)))


def _matched_after(run: Run, requests: int) -> list[fmpq]:
    return enumerated(run, families.small(2).neighbours[:requests], 8)


section.number("appendix-B/1-6", "Proof of Lemma 3.7", "The probability that s₃ is free when r₇ arrives", "1/6",
               Kind.PLAIN, lambda run: 1 - _matched_after(run, 6)[2], ENUMERATED)
section.number("appendix-B/11-36", "Proof of Lemma 3.7", "The probability that r₇ is matched", "11/36", Kind.PLAIN,
               lambda run: sum(_matched_after(run, 7), fmpq(0)) - sum(_matched_after(run, 6)), ENUMERATED)
