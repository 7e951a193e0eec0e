"""Beyond the paper: instances on which the algorithms do worse than on its own."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from math import factorial

from flint import fmpq

from exactbounds.bounds import gamma, ranking_layered
from exactbounds.certified.balls import Real, less, rational
from exactbounds.certified.number import show
from exactbounds.certified.rounding import Kind, safe_digits
from exactbounds.matching import families
from exactbounds.matching.instance import numbered
from exactbounds.paper import symbolic
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, decided, guard, sufficient
from exactbounds.paper.claims.common import (
    F_STAR_STEPS,
    RECURSIONS,
    enumerated_share,
    matches_all_servers,
    ocs,
    ocs_share,
    papers_ranking_bound,
    ranking_share,
)
from exactbounds.paper.records import RECORDS, Record
from exactbounds.paper.small_instances import cycle_orders

section = Section("Harder instances")
LAYERED = "proofs/layered.md"


def _record(record: Record) -> None:
    algorithm, d, claimed, instance = record
    name, n = "Ranking" if algorithm == "ranking" else "OCS", len(instance.servers)
    beats = algorithm == "ranking" and d > 2
    digits = safe_digits(rational(claimed), Kind.UPPER, 4)
    statement = f"On the hardest {d}-regular graph found for {name}, on {n} servers, its ratio is at most {digits}"
    literal = algorithm == "ranking" and d == 2  # few enough servers to try every rank order
    grounds = F_STAR_STEPS if algorithm == "ocs" else ["lemma-3.7"] if literal else [RECURSIONS]

    def ratio_and_papers_bound(run: Run) -> tuple[Real, Real]:
        if algorithm == "ocs":
            return ocs_share(instance), ocs(run, d)
        if literal:
            return enumerated_share(run, instance), fmpq(119, 144)
        return ranking_share(instance), papers_ranking_bound(d)

    @section.claim(f"record/{algorithm}/d={d}", "Search", statement + (", below the paper's bound." if beats else "."),
                   rests_on=grounds)
    def check(run: Run) -> Outcome:
        """Degrees are counted, augmenting paths find the optimum, and the algorithm is evaluated exactly."""
        if not (instance.is_regular(d) and matches_all_servers(instance)):
            return Outcome(Verdict.REFUTED, f"The instance is not {d}-regular.", instance=instance)
        value, papers = ratio_and_papers_bound(run)
        holds = isinstance(value, fmpq) and value == rational(claimed) and (not beats or less(value, papers))
        detail = f"The ratio is {show(value, 6, False)}; the paper's bound is {show(papers, 6, False)}"
        return replace(decided(holds, detail, value), instance=instance)


for _entry in RECORDS:
    _record(_entry)


@section.claim("layered/recursion", "Three-layer family",
               "The three-layer instance is d-regular, and the recursion of its written proof gives "
               "Ranking's ratio on it.",
               rests_on=["recursions/server-arrival", LAYERED])
def layered_recursion(run: Run) -> Outcome:
    """The recursion is compared with the general evaluator. The written proof covers every d."""
    last = run.reach(6, 8)
    graphs = ((d, x, families.layered(d)) for d, x in ranking_layered.layered_ratios(last).items())
    return guard(f"d ≤ {last}", ((f"d = {d}", g.is_regular(d) and ranking_share(g) == x) for d, x, g in graphs))


@section.claim(
    "layered/integral",
    "Three-layer family",
    "∫ e^(−u)·(1 − q(u)) du over [0, 3/2] is e⁻¹ + e^(−3/2), where q′ = min(u, 1) and q(0) = 0.",
)
def layered_integral(run: Run) -> Outcome:
    """For a quadratic p, SymPy confirms that −e^(−u)·(p + p′ + p″) is an antiderivative of e^(−u)·p."""
    import sympy as sp

    u, half = sp.Symbol("u"), sp.Rational(1, 2)
    pieces = ((u**2 / 2, 0, 1), (u - half, 1, 3 * half))
    integral = 0
    for q, low, high in pieces:
        antiderivative = -sp.exp(-u) * sum((1 - q).diff(u, order) for order in range(3))
        if not symbolic.vanishes(antiderivative.diff(u) - sp.exp(-u) * (1 - q)):
            return sufficient(False)
        integral += antiderivative.subs(u, high) - antiderivative.subs(u, low)
    if not symbolic.agrees(1 - integral / 3, ranking_layered.layered_limit()):
        return sufficient(False)
    return symbolic.identities({"the integral": (integral, sp.exp(-1) + sp.exp(-3 * half))}, {})


@section.claim("layered/every-d", "Three-layer family",
               "For every d ≥ 4, Ranking's ratio on the three-layer instance is below 1 − 1/(2e).",
               rests_on=["layered/recursion", "layered/integral", LAYERED])
def layered_every_d(run: Run) -> Outcome:
    """A falling upper bound covers every d from some point, and each smaller d is computed exactly.
    The bound is also compared with the exact ratios up to d = 30 at least. The value shown is its limit."""
    target = gamma.gamma_limit()
    if not less(ranking_layered.layered_limit(), target):
        return sufficient(False)
    tail = next(d for d in count(2) if less(ranking_layered.layered_ceiling(d), target))
    ratios = ranking_layered.layered_ratios(max(tail - 1, 30))
    if not all(less(x, ranking_layered.layered_ceiling(d)) for d, x in ratios.items()):
        return sufficient(False)
    holds = all(less(x, target) for d, x in ratios.items() if d >= 4)
    limit = ranking_layered.layered_limit()
    return decided(holds, f"d < {tail} are computed; the bound covers d ≥ {tail}, and falls to {show(limit, 6)}", limit)


def _hill_loss(up: int, down: int) -> fmpq:
    """The chance that a request is unmatched when chains of `up` and `down` servers lead to it."""
    return (1 - fmpq(1, factorial(up + 1))) * (1 - fmpq(1, factorial(down + 1)))


@section.claim("cycles/exhaustive", "d = 2", "On no cycle, in any order of arrival, is Ranking's ratio below 119/144.",
               coq="two_regular@5b3901220e9b")
def cycles_exhaustive(run: Run) -> Outcome:
    """Every order of arrival up to symmetry is evaluated exactly, and compared with the loss by hills. A hill
    is a request that arrives after both its neighbours on the cycle, with the two chains of servers that lead to it."""
    last = run.reach(10, 18)

    def cases() -> Iterator[tuple[object, bool]]:
        for n in range(2, last + 1):
            for word, rows in cycle_orders(n):
                hills = [(hill.count("<"), hill.count(">")) for hill in word.replace("><", "> <").split()]
                loss = sum((_hill_loss(*hill) for hill in hills), fmpq(0))
                if len(hills) == 1:
                    loss -= fmpq(1, factorial(hills[0][0] + 1) * factorial(hills[0][1] + 1))
                yield word, ranking_share(numbered(rows)) == 1 - loss / n >= fmpq(119, 144)

    return guard(f"at most {last} servers", cases())


@section.claim("cycles/optimal", "d = 2", "On 2-regular graphs Ranking's competitive ratio is exactly 119/144.",
               coq="two_regular@5b3901220e9b")
def cycles_optimal(run: Run) -> Outcome:
    """The loss per server is computed for each hill of up to 5 servers; a longer one loses under 1/6."""
    worst = max(_hill_loss(up, down) / (up + down) for up in range(1, 5) for down in range(1, 6 - up))
    return sufficient(worst == fmpq(25, 144) > fmpq(1, 6), value=1 - worst)
