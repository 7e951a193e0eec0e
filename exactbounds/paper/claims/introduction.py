"""The abstract and Section 1."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count, permutations

from flint import arb, fmpq

from exactbounds.bounds import candidate, eta, gamma, marking, ocs_limit, semi_ocs
from exactbounds.certified.balls import Real, less, rational
from exactbounds.certified.rounding import Kind
from exactbounds.matching import families
from exactbounds.matching.algorithms import match_by_rank
from exactbounds.matching.ocs import ocs_probabilities
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, decided, guard, judge, sufficient
from exactbounds.paper.claims.common import BALLS, EXACT, F_STAR, F_STAR_STEPS, ocs
from exactbounds.paper.small_instances import bounded

section = Section("Abstract and Section 1")


def _ocs_in_the_limit(where: str, digits: str) -> None:
    @section.claim(f"text/ocs-{digits}", where, f"For all large d, OCS is at least {digits}-competitive.",
                   rests_on=["theorem-4.9"], printed=digits)
    def check(run: Run) -> Outcome:
        """The digits are compared with Theorem 4.9's 0.8976. As a guard, they are also compared with the limit."""
        found = judge(digits, Kind.LOWER, 1 - 1 / run.once(ocs_limit.limit).value)
        if not found.verdict.holds:
            return found
        if rational(digits) > fmpq(8976, 10000):
            return sufficient(False)
        return replace(found, detail="The value shown is the limit of the guarantee, from claim all-d/ocs-limit. "
                       "That value needs a written proof, and this verdict does not.")


section.number("text/ocs-0.835", "Abstract", "The OCS guarantee at d = 3", "0.835", Kind.LOWER,
               lambda run: ocs(run, 3), F_STAR, rests_on=F_STAR_STEPS,
               remark="For every d, see claim all-d/ocs-0.835.")
_ocs_in_the_limit("Abstract", "0.897")


@section.claim("text/ranking-0.816", "Abstract",
               "The bound that the paper derives for Ranking, 1 − 1/(2e), is at most 0.816.",
               Verdict.UNSAFE, printed="0.816")
def ranking_in_the_limit(run: Run) -> Outcome:
    """Ball arithmetic on the closed form."""
    found = judge("0.816", Kind.UPPER, gamma.gamma_limit())
    pointer = "It is still a true bound for Ranking, by claim rounding/0.816-still-a-bound."
    return found if found.verdict.holds else replace(found, detail=f"{found.detail} {pointer}")


@section.claim("rounding/0.816-still-a-bound", "Abstract",
               "For all large d, Ranking is at most 0.816-competitive on d-regular graphs, as the abstract says.",
               rests_on=["staircase/upper-limit"])
def abstract_is_still_a_bound(run: Run) -> Outcome:
    """Our harder graphs bring Ranking's ratio down to 1 − 1/e, which a ball shows to be below 0.816."""
    return sufficient(less(1 - arb(-1).exp(), fmpq(816, 1000)))


section.number("text/kvv-0.632", "Section 1", "1 − 1/e", "0.632", Kind.PLAIN,
               lambda run: 1 - arb(-1).exp(), BALLS)

section.cited("cited/kvv", "Section 1",
              "On every graph Ranking is (1 − 1/e)-competitive, and no online algorithm guarantees more.",
              "Karp, Vazirani and Vazirani (1990)")
section.cited("cited/high-degree", "Section 1",
              "On (k, d)-bounded graphs High-Degree and Random are (1 − (1 − 1/d)^k)-competitive, and no "
              "deterministic algorithm guarantees more.",
              "Naor and Wajc (2018)")
section.cited("cited/marking", "Section 1",
              "Cohen and Wajc's Marking is (1 − 2√(H_d/d))-competitive on d-regular graphs.",
              "Cohen and Wajc (2018)")
section.cited("cited/ranking-0.875", "Section 1", "On d-regular graphs Ranking is at most (0.875 + o(1))-competitive.",
              "Cohen and Wajc (2018)")
section.cited("cited/other-models", "Section 1",
              "The ratios 0.5086, 0.5368, 0.593, 0.589 and 0.505 for other matching problems.",
              "Fahrbach et al., Blanc and Charikar, Gao et al. and Delong et al.")


@section.claim("cited/semi-ocs", "Section 1.1",
               "If requests have degree at most 2, the two-way semi-OCS of Gao et al. (2021) leaves a server of "
               "degree k unmatched with probability at most 2^(1 − 2^k). The paper cites this; Coq proves it again.",
               coq="semi_ocs_bound@7f469cef4f4a")
def semi_ocs_bound(run: Run) -> Outcome:
    """Exact evaluation on the knockout tournament of 2^k servers, whose winner meets the bound exactly."""

    def is_tight(k: int) -> bool:
        rounds = [[s, s + 2**level] for level in range(k) for s in range(0, 2**k, 2 ** (level + 1))]
        return ocs_probabilities(rounds, 2**k, None)[0] == semi_ocs.semi_ocs(k)

    return guard("k ≤ 3", ((f"k = {k}", is_tight(k)) for k in (1, 2, 3)))


def _marking_threshold(name: str, last: int, level: Callable[[], Real]) -> None:
    @section.claim(f"text/marking-{last}", "Section 1",
                   f"Cohen and Wajc's guarantee for Marking is below {name} for every d ≤ {last}.", printed=str(last))
    def check(run: Run) -> Outcome:
        """Balls for each d in turn, up to the first that fails. H_d/d, a mean of falling terms, decreases."""
        true_last = next(d for d in count(2) if not less(marking.marking(d), level())) - 1
        return decided(last <= true_last, f"The last such d is {true_last}.", fmpq(true_last))


_marking_threshold("1/2", 79, lambda: fmpq(1, 2))
_marking_threshold("1 − 1/e", 168, lambda: 1 - arb(-1).exp())

section.number("text/ranking-0.8264", "Section 1.1", "Lemma 3.7's ratio 119/144", "0.8264", Kind.PLAIN,
               lambda run: fmpq(119, 144), EXACT, rests_on=["lemma-3.7"])
section.number("text/ranking-0.8161", "Section 1.1", "1 − 1/(2e)", "0.8161", Kind.UPPER,
               lambda run: gamma.gamma_limit(), BALLS)
section.number("text/semi-ocs-0.875", "Section 1.1", "The two-way semi-OCS guarantee at d = 2", "0.875",
               Kind.LOWER, lambda run: semi_ocs.semi_ocs(2), EXACT, rests_on=["cited/semi-ocs"])


@section.claim("text/semi-ocs-optimal", "Section 1.1",
               "At d = 2 the two-way semi-OCS is optimal: its guarantee equals the upper bound η(2).",
               rests_on=["cited/semi-ocs", "theorem-D.1"])
def semi_ocs_optimal(run: Run) -> Outcome:
    """Exact rational arithmetic."""
    return decided(semi_ocs.semi_ocs(2) == eta.eta(2), value=eta.eta(2))


@section.claim(
    "text/semi-ocs-instances",
    "Section 1.1",
    "On (k, 2)-bounded graphs the two-way semi-OCS matches each server with probability at least 1 − 2^(1 − 2^k).",
    coq="semi_ocs_bound@7f469cef4f4a",
)
def semi_ocs_instances(run: Run) -> Outcome:
    """Exact evaluation on every small instance."""
    most = run.reach(12, 14)
    cases = (
        (rows, not any(less(p, semi_ocs.semi_ocs(k)) for p in ocs_probabilities(rows, n, None)))
        for k in (2, 3, 4)
        for n in range(2, most // k + 1)
        if k * n % 2 == 0
        for rows in bounded(2, k, n)
    )
    return guard(f"requests of degree 2, servers of degree k ≤ 4, and at most {most} edges", cases)


section.number("text/gao-0.813", "Section 1.1", "1 − e^(−1.679)", "0.813", Kind.LOWER,
               lambda run: 1 - 1 / candidate.gao_candidate(3, 3), BALLS)
section.number("text/ocs-0.8352", "Section 1.1", "The OCS guarantee at d = 3", "0.8352", Kind.LOWER,
               lambda run: ocs(run, 3), F_STAR, rests_on=F_STAR_STEPS)
_ocs_in_the_limit("Section 1.1", "0.8976")


def _ranking_takes_seen_server(run: Run) -> fmpq:
    rows = families.family("figure-2").neighbours
    matchings = [match_by_rank(rows, rank) for rank in permutations(range(3))]
    both_free = [matching for matching in matchings if matching[0] == 0]
    return fmpq(sum(matching[1] == 1 for matching in both_free), len(both_free))


section.number("figure2/ranking", "Figure 2",
               "With s₂ and s₃ both free, the probability that Ranking gives r₂ the server s₂",
               "1/3", Kind.PLAIN, _ranking_takes_seen_server, "All 3! rank orders.")


@section.claim("figure2/ocs", "Figure 2", "With s₂ and s₃ both free, the semi-OCS always gives r₂ the server s₂.")
def figure_2_ocs(run: Run) -> Outcome:
    """Exact evaluation: this happens exactly if s₂ always ends up matched."""
    matched = ocs_probabilities(families.family("figure-2").neighbours, 3, None)[1]
    return decided(matched == 1, value=matched)


@section.claim("family/figure-2", "Figure 2",
               "The graph of Figure 2 has two requests of degree 2, and its optimum is 2.")
def family_figure_2(run: Run) -> Outcome:
    """Degrees are counted, and augmenting paths find the optimum."""
    instance = families.family("figure-2")
    return decided(list(map(len, instance.requests)) == [2, 2] and instance.optimum == 2)
