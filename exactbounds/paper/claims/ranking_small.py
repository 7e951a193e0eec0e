"""Section 3.2: the hard instance for small d, and Table 1."""

from flint import fmpq

from exactbounds.bounds import ranking_small
from exactbounds.certified.rounding import Kind
from exactbounds.matching import families
from exactbounds.matching.ranking import ranking_probabilities
from exactbounds.paper import printed
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, decided, guard
from exactbounds.paper.claims.common import RECURSIONS, enumerated, enumerated_share, exhaust_regular, ranking_share

section = Section("Section 3: Ranking")
COUNTED = "All (2d)! rank orders of one component are counted, with equal states merged."
ENUMERATED = (
    "Algorithm 1 is run on each of the (2d)! rank orders of one component. The d components share no server, so each "
    "group of d − 1 late requests sees d servers that are free independently."
)
ENUMERATED_UP_TO = 4


def by_enumeration(run: Run, d: int) -> fmpq:
    matched = enumerated(run, families.small_component(d), 2 * d)
    # A group of late requests takes all its free servers, or all but one if all d are free.
    late = sum(d * (1 - p) - (1 - p) ** d for p in matched[d:])
    return (d * sum(matched, fmpq(0)) + late) / (2 * d * d)


def by_counting(d: int) -> fmpq:
    matched = ranking_probabilities(families.small_component(d), 2 * d)
    return ranking_small.small_ratio([1 - p for p in matched[d:]])


@section.claim("family/ranking-small", "Section 3.2",
               "The instance of Section 3.2 is d-regular, and its optimum is 2d².", Verdict.CHECKED)
def family_ranking_small(run: Run) -> Outcome:
    """Degrees are counted, and augmenting paths find the optimum."""
    return exhaust_regular(families.small, lambda d: 2 * d * d, run.reach(8, 30))


section.number("lemma-3.7", "Lemma 3.7", "Ranking's ratio on the 2-regular instance of Figure 6 (left)",
               "119/144", Kind.PLAIN, lambda run: enumerated_share(run, families.small(2)),
               "Algorithm 1 is run on each of the 8! rank orders.",
               remark="So its competitive ratio on 2-regular graphs is at most that.", coq="lemma_3_7@88944f9dfd3b")


def _upper_bound(id: str, where: str, d: int, digits: str) -> None:
    what = f"Ranking's ratio on the instance of Section 3.2 at d = {d}"
    if d <= ENUMERATED_UP_TO:
        section.number(id, where, what, digits, Kind.UPPER, lambda run: by_enumeration(run, d), ENUMERATED)
    else:
        section.number(id, where, what, digits, Kind.UPPER, lambda run: run.once(by_counting, d), COUNTED,
                       rests_on=[RECURSIONS])


for _d, _digits in printed.TABLE_1.items():
    _upper_bound(f"table1/d={_d}", "Table 1", _d, _digits)
_upper_bound("text/ranking-0.827", "Section 3", 2, "0.827")
_upper_bound("text/ranking-0.826", "Section 3", 3, "0.826")


@section.claim("recursions/literal", "Table 1",
               "Ranking's exact evaluator, which merges equal states, agrees with trying every rank order.",
               rests_on=[RECURSIONS])
def recursions_literal(run: Run) -> Outcome:
    """Algorithm 1 is run on each of the (2d)! rank orders of one component."""
    last = run.reach(ENUMERATED_UP_TO, 5)
    parts = ((d, families.small_component(d)) for d in range(2, last + 1))
    cases = ((f"d = {d}", enumerated(run, c, 2 * d) == ranking_probabilities(c, 2 * d)) for d, c in parts)
    return guard(f"d ≤ {last}", cases)


@section.claim("family/ranking-small/whole", "Figure 5", "The whole 18-server instance gives Table 1's ratio at d = 3.",
               rests_on=[RECURSIONS])
def family_ranking_small_whole(run: Run) -> Outcome:
    """All 18! rank orders are counted, with equal states merged."""
    whole = ranking_share(families.small(3))
    return decided(whole == by_enumeration(run, 3), value=whole)


@section.claim("family/figure-6", "Figure 6",
               "Cohen and Wajc's graph in Figure 6 (right) is 2-regular, and its optimum is 4.")
def family_figure_6(run: Run) -> Outcome:
    """Degrees are counted, and augmenting paths find the optimum."""
    instance = families.family("figure-6")
    return decided(instance.is_regular(2) and instance.optimum == 4)


def _balance(run: Run) -> fmpq:
    load = [fmpq(0)] * 4
    for a, b in families.family("figure-6").neighbours:
        low, high = sorted((a, b), key=load.__getitem__)
        level = min(load[low] + 1, (load[low] + load[high] + 1) / 2, fmpq(1))
        load[low], load[high] = level, max(level, load[high])
    return sum(load, fmpq(0)) / 4


section.number("text/ranking-0.8333", "Section 3.2", "Ranking's ratio on Cohen and Wajc's graph in Figure 6",
               "0.8333", Kind.PLAIN, lambda run: enumerated_share(run, families.family("figure-6")),
               "Algorithm 1 is run on each of the 4! rank orders.")
section.number("text/balance-0.875", "Section 3.2", "Balance's ratio on Cohen and Wajc's graph in Figure 6",
               "0.875", Kind.PLAIN, _balance, "Water-filling in exact rationals.")
