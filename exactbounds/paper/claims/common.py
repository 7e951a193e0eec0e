"""Computations that claims in several sections use."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

from flint import fmpq

from exactbounds.bounds import f_star, gamma, ocs_limit
from exactbounds.bounds.quantities import quantity
from exactbounds.certified.balls import Real, less
from exactbounds.matching import families
from exactbounds.matching.baselines import ranking_by_enumeration
from exactbounds.matching.instance import Instance
from exactbounds.matching.ocs import ocs_probabilities
from exactbounds.matching.ranking import ranking_probabilities
from exactbounds.matching.structure import Budget, Neighbours
from exactbounds.paper import printed
from exactbounds.paper.claim import Outcome, Run, exhaust
from exactbounds.paper.small_instances import bounded

LEMMA_3_4 = "proofs/lemma-3.4.md"
LEMMA_4_7 = "proofs/lemma-4.7.md"
RECURSIONS = "proofs/recursions.md"
TAIL = "proofs/tail.md"
# The grounds of whatever computes f* or g.
F_STAR_STEPS = ["convexity/first-step", "convexity/window"]
G_STEPS = ["convexity/enclosure"]
# The grounds of whatever uses the floor, the ceiling or G. tail/bounds ties their code to direct computation.
TAIL_STEPS = ["convexity/integral", "tail/parametrisation", "tail/constants", "tail/bounds", *F_STAR_STEPS, TAIL]

EXACT = "Exact rational arithmetic."
BALLS = "Ball arithmetic on the closed form."
F_STAR = "Definition 4.6 with each minimising m certified by convexity; exact while rational, then balls."


def ranking_share(instance: Instance) -> fmpq:
    """Ranking's ratio on an instance that has a matching of all its servers."""
    servers = len(instance.servers)
    return sum(ranking_probabilities(instance.neighbours, servers, Budget(forecast=False)), fmpq(0)) / servers


def enumerated(run: Run, rows: Neighbours, servers: int) -> list[fmpq]:
    """Each server's chance under Ranking, by running Algorithm 1 on every rank order. This needs no written proof."""
    return run.once(ranking_by_enumeration, tuple(map(tuple, rows)), servers)


def enumerated_share(run: Run, instance: Instance) -> fmpq:
    """`ranking_share`, from every rank order."""
    servers = len(instance.servers)
    return sum(enumerated(run, instance.neighbours, servers), fmpq(0)) / servers


def ocs_share(instance: Instance) -> Real:
    """The same for OCS with f*_d, on a d-regular instance."""
    servers, f = len(instance.servers), f_star.f_star_table(instance.d, instance.d)
    return sum(ocs_probabilities(instance.neighbours, servers, f, Budget(forecast=False)), fmpq(0)) / servers


def matches_all_servers(instance: Instance) -> bool:
    return instance.optimum == len(instance.servers)


def exhaust_regular(build: Callable[[int], Instance], servers: Callable[[int], int], last: int) -> Outcome:
    """Whether each instance of a family is d-regular, has this many servers, and can match them all."""
    graphs = ((d, build(d)) for d in range(2, last + 1))
    cases = (
        (f"d = {d}", g.is_regular(d) and len(g.servers) == servers(d) and matches_all_servers(g)) for d, g in graphs
    )
    return exhaust(f"d ≤ {last}", cases)


def papers_ranking_quantity(d: int) -> str:
    """The paper's bound for Ranking is Table 1's value where it has one, and γ(d) after that."""
    return "ranking-small" if d in printed.TABLE_1 else "gamma"


def papers_ranking_bound(d: int) -> Real:
    chosen = quantity(papers_ranking_quantity(d))
    return chosen.compute(**chosen.arguments(d=d))


def gamma_formula(d: Any, k: Any) -> Any:
    """γ for SymPy's symbols."""
    return 1 - (d - 1) / (k + d - 1) * (1 - 1 / d) ** k


def gamma_is_that_formula() -> bool:
    """A guard that what is proved of the formula is about the γ that the other claims compute."""
    return all(gamma_formula(fmpq(d), k) == gamma.gamma(d, k) for k in range(2, 12) for d in range(2, k + 1))


def first_floor_above(run: Run, target: Real) -> int:
    """The least d from which the tail bound alone puts the OCS guarantee above `target`."""
    at = run.once(ocs_limit.limit)
    if not less(target, 1 - 1 / at.value):
        raise ValueError("the target is not below the limit")
    return next(d for d in count(3) if less(target, ocs_limit.ocs_floor(d, at)))


def ocs(run: Run, d: int) -> Real:
    return run.once(f_star.ocs_guarantee, d, d)


def per_server_cases(d: int, k: int, sizes: range, extra: list[Neighbours]) -> Iterator[tuple[object, bool]]:
    """Whether Algorithm 2 with f*_d matches every server with probability at least 1 − 1/f*_d(k)."""
    f = f_star.f_star_table(d, k)
    small = [rows for n in sizes if k * n % d == 0 for rows in bounded(d, k, n)]
    for rows in [*small, families.general(d, k).neighbours, *extra]:
        matched = ocs_probabilities(rows, 1 + max(map(max, rows)), f)
        yield f"d = {d}, k = {k}, requests {rows}", not any(less(p, 1 - 1 / f[k]) for p in matched)
