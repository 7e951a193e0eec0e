"""Appendix D: the upper bound for every algorithm, and Table 5."""

from collections.abc import Iterator

from flint import fmpq

from exactbounds.bounds import eta
from exactbounds.certified.rounding import Kind
from exactbounds.matching import families
from exactbounds.paper import printed, symbolic
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, exhaust, guard
from exactbounds.paper.claims.common import exhaust_regular, ocs_share, ranking_share

section = Section("Appendix D: all algorithms")


@section.claim("family/grid", "Figure 8", "Cohen and Wajc's grid is d-regular, and its optimum is d².",
               Verdict.CHECKED)
def family_grid(run: Run) -> Outcome:
    """Degrees are counted, and augmenting paths find the optimum."""
    return exhaust_regular(families.grid, lambda d: d * d, run.reach(10, 30))


@section.claim("family/grid/eta", "Figure 8", "On the grid, Ranking and OCS both achieve exactly η(d).",
               Verdict.CHECKED)
def family_grid_eta(run: Run) -> Outcome:
    """Exact evaluation of both algorithms on the whole grid."""

    def cases() -> Iterator[tuple[object, bool]]:
        for d in (2, 3, 4):
            grid = families.grid(d)
            yield f"d = {d}", ranking_share(grid) == ocs_share(grid) == eta.eta_by_sum(d)

    return exhaust("d ≤ 4", cases())


@section.claim("theorem-D.1", "Theorem D.1",
               "For every d ≥ 2, no randomised algorithm is better than η(d)-competitive on d-regular graphs. "
               "Coq describes an algorithm by the probability of each choice, given the past.",
               coq="theorem_D_1@a7bc8072b623")
def theorem_d_1(run: Run) -> Outcome:
    """On Cohen and Wajc's grid with shuffled rows, the law of a column's free servers is built row by row, for an
    algorithm that matches whenever it can. Its ratio is compared with η(d)."""
    last = run.reach(40, 150)

    def best_ratio(d: int) -> fmpq:
        law, taken, none = [fmpq(1)], fmpq(d // 2, d), [fmpq(0)]
        for _ in range(d):
            law = [same * taken + fewer * (1 - taken) for same, fewer in zip(law + none, none + law, strict=True)]
        return sum((p * (d - free + min(free, (d + 1) // 2)) for free, p in enumerate(law)), fmpq(0)) / d

    cases = ((f"d = {d}", best_ratio(d) == eta.eta_by_sum(d) == eta.eta(d)) for d in range(2, last + 1))
    return guard(f"d ≤ {last}", cases)


@section.claim(
    "eta/telescoping",
    "Theorem D.1",
    "The sum in η telescopes: (i − dp)·b(i) = T(i) − T(i + 1), for binomial b and T(i) = i(1 − p)·b(i).",
)
def eta_telescoping(run: Run) -> Outcome:
    """SymPy, with d, i and p as symbols."""
    import sympy as sp

    d, i, p, q = sp.symbols("d i p q", positive=True)
    b = sp.binomial(d, i) * p**i * q ** (d - i)
    step = sp.combsimp(sp.powsimp(b.subs(i, i + 1) / b))
    return symbolic.identities({"the term": ((i * q - (i + 1) * q * step).subs(q, 1 - p), i - d * p)})


@section.claim("eta/asymptotics", "Appendix D", "1 − η(d) is asymptotic to 1/√(8πd), as Cohen and Wajc showed.",
               rests_on=["eta/telescoping"])
def eta_asymptotics(run: Run) -> Outcome:
    """SymPy takes the limit of the telescoped sum's logarithm, for even d and for odd d. Each ln n! is
    replaced by Stirling's formula, whose error SymPy shows to vanish."""
    import sympy as sp

    n = sp.Symbol("n", positive=True)

    def stirling(x: sp.Expr) -> sp.Expr:
        return x * sp.log(x) - x + sp.log(2 * sp.pi * x) / 2

    def limit(d: sp.Expr, c: sp.Expr) -> sp.Expr:
        # 1 − η = T(c + 1)/d = (c/d)·((d − c)/d)·b(c), where c = dp.
        binomial = stirling(d) - stirling(c) - stirling(d - c)
        powers = (c + 1) * sp.log(c) + (d - c + 1) * sp.log(d - c) - (d + 2) * sp.log(d)
        return symbolic.at_infinity(binomial + powers + sp.log(8 * sp.pi * d) / 2, n)

    log_gamma = sp.loggamma(n).aseries(n, 1).removeO()  # what is left out is O(1/n)
    error = sp.expand(log_gamma + sp.log(n) - stirling(n))
    return symbolic.identities(
        {"Stirling's error": (error, 0), "even d": (limit(2 * n, n), 0), "odd d": (limit(2 * n + 1, n + 1), 0)}
    )


def _cell(d: int, digits: str) -> None:
    section.number(f"table5/d={d}", "Table 5", f"η({d})", digits, Kind.UPPER, lambda run: eta.eta_by_sum(d),
                   "The sum of Theorem D.1 in exact rationals.")


for _d, _digits in printed.TABLE_5.items():
    _cell(_d, _digits)
