"""Section 3.2's comparison: Cohen and Wajc's hard instance for Ranking."""

from collections.abc import Iterator

from flint import fmpq

from exactbounds.certified.balls import less
from exactbounds.matching import families
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, exhaust
from exactbounds.paper.claims.common import RECURSIONS, matches_all_servers, papers_ranking_bound, ranking_share
from exactbounds.paper.claims.ranking_small import section as ranking_small

section = Section(ranking_small.title)


@section.claim("family/cohen-wajc", "Section 3.2",
               "For even d, Cohen and Wajc's instance is d-regular. Ranking's ratio on it is above the paper's bound, "
               "and below 0.875.", Verdict.CHECKED, rests_on=[RECURSIONS])
def family_cohen_wajc(run: Run) -> Outcome:
    """Degrees are counted, augmenting paths find the optimum, and Ranking is evaluated exactly."""
    last = run.reach(10, 30)

    def cases() -> Iterator[tuple[object, bool]]:
        for d in range(2, last + 1, 2):
            ratio = ranking_share(graph := families.cohen_wajc(d))
            between = less(papers_ranking_bound(d), ratio) and less(ratio, fmpq(7, 8))
            yield f"d = {d}", graph.is_regular(d) and matches_all_servers(graph) and between

    return exhaust(f"even d ≤ {last}", cases())
