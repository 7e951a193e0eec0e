"""The definitions of Model.v are not vacuous: a ratio divides by a positive optimum, and chances are chances."""

from collections.abc import Iterator
from itertools import permutations
from math import factorial

from flint import fmpq

from exactbounds.bounds.f_star import f_star_table
from exactbounds.matching import families
from exactbounds.matching.algorithms import match_by_rank
from exactbounds.matching.instance import numbered
from exactbounds.matching.ranking import ranking_probabilities
from exactbounds.paper.claim import Outcome, Run, Section, guard
from exactbounds.paper.small_instances import bounded, ocs_laws

section = Section("Steps of the proofs")
WHERE = "The Coq model"


@section.claim("model/optimum", WHERE,
               "For k ≥ d ≥ 1, a (k, d)-bounded graph has a matching of all its servers, so its optimum is positive.",
               coq="optimum_is_positive@6c60bbe41cb5")
def optimum_is_positive(run: Run) -> Outcome:
    """Augmenting paths find the optimum."""
    graphs = (rows for k in (2, 3) for rows in bounded(2, k, 4))
    return guard("4 servers, d = 2 and k = 2 or 3", ((rows, numbered(rows, 4).optimum == 4) for rows in graphs))


@section.claim("model/ocs-is-valid", WHERE,
               "For d ≥ 2 the paper's OCS is an online algorithm of the Coq model: its chances for a request's free "
               "neighbours are not negative, and sum to at most 1.", coq="ocs_is_valid@48b709668da2")
def ocs_is_valid(run: Run) -> Outcome:
    """The exact law of the unmatched set under f* must be a probability distribution."""
    laws = ocs_laws(3, f_star_table(3, 3), 4, 2)
    cases = ((rows, min(law.values()) >= 0 and sum(law.values()) == 1) for rows, law in laws)
    return guard("d = 3, 4 servers and at most 2 requests", cases)


@section.claim("model/uniform-orders", WHERE,
               "Ranking in the Coq model averages over the n! orders of the servers, each taken once.",
               coq="orders_are_uniform@de15b52551fb")
def orders_are_uniform(run: Run) -> Outcome:
    """The mean over all orders is compared with the exact evaluator."""

    def cases() -> Iterator[tuple[object, bool]]:
        for d in (2, 3):
            graph = families.general(d, d)
            rows, n = graph.neighbours, len(graph.servers)
            matches = sum(len(list(match_by_rank(rows, rank))) for rank in permutations(range(n)))
            yield f"d = {d}", fmpq(matches, factorial(n)) == sum(ranking_probabilities(rows, n), fmpq(0))

    return guard("the instance of Section 3.1 at d = 2 and 3", cases())
