"""The facts on which the computations of f*, g and Ranking's ratio rely."""

from collections.abc import Iterator
from itertools import combinations, permutations

from flint import arb, fmpq

from exactbounds.bounds import g
from exactbounds.certified.balls import less
from exactbounds.matching import families
from exactbounds.matching.algorithms import match_by_rank
from exactbounds.paper import symbolic
from exactbounds.paper.claim import Outcome, Run, Section, guard

section = Section("Steps of the proofs")
WHERE = "Methods"
_POINTS = (fmpq(1), fmpq(3, 2), fmpq(5, 2), fmpq(4), fmpq(10))


@section.claim("convexity/first-step", WHERE,
               "If x ≥ 1 and x(d − 2) ≤ 2(d − 1), then m = 1 gives the least factor in Definition 4.6.",
               coq="first_step@80a7b42991e1")
def convexity_first_step(run: Run) -> Outcome:
    """SymPy factors the difference of the squared factors for m = 1 and m = 2."""
    import sympy as sp

    x, d = sp.symbols("x d", positive=True)
    difference = (1 + x / (d - 1)) ** 2 - (1 + 2 * x / (d - 2))
    factored = x * (x * (d - 2) - 2 * (d - 1)) / ((d - 1) ** 2 * (d - 2))
    return symbolic.identities({"the difference": (difference, factored)}, {x: fmpq(2), d: fmpq(5)})


@section.claim("convexity/window", WHERE,
               "For x ≥ 1, once the factors of Definition 4.6 have stopped falling with m, they never fall again.",
               coq="window@623ddc9db612")
def convexity_window(run: Run) -> Outcome:
    """Powers of the factors are compared as exact rationals."""
    last = run.reach(9, 20)

    def falls(d: int, x: fmpq, m: int, later: int) -> bool:
        return (1 + later * x / (d - later)) ** m < (1 + m * x / (d - m)) ** later

    cases = (
        ((d, x, a, b, c), falls(d, x, a, b) or not falls(d, x, b, c))
        for d in range(4, last + 1)
        for x in _POINTS
        for a, b, c in combinations(range(1, d), 3)
    )
    return guard(f"d ≤ {last} and five values of x", cases)


@section.claim("convexity/enclosure", WHERE,
               "Let h(x) be the infimum of φ(x, t) = ln(1 + t·x/(1 − t))/t over 0 < t < 1. For x ≥ 1, h(x) lies "
               "between φ(x, t) − |∂φ/∂t| and φ(x, t) for each t. It is x up to x = 2, it rises with x, and h(x)/x "
               "does not.", coq="enclosure@31e499844849")
def convexity_enclosure(run: Run) -> Outcome:
    """The enclosure of h is compared with both bounds on a grid."""

    def cases() -> Iterator[tuple[object, bool]]:
        for x in _POINTS:
            for t in (fmpq(i, 10) for i in range(1, 10)):
                infimum, (value, slope) = g.h(arb(x)), g.phi_and_slope(arb(x), arb(t))
                yield f"x = {x}, t = {t}", less(value - abs(slope), infimum) and less(infimum, value)

    return guard("five values of x and nine of t", cases())


@section.claim("recursions/server-arrival", WHERE,
               "Ranking matches the same servers if they arrive by rank, and each takes its earliest free request.",
               coq="server_arrival@8857e5193d92")
def servers_may_arrive(run: Run) -> Outcome:
    """Both processes are run on every rank order."""
    rows = families.general(3, 3).neighbours

    def agree(rank: tuple[int, ...]) -> bool:
        matching: dict[int, int] = {}
        for server in sorted(range(len(rank)), key=rank.__getitem__):
            for request, row in enumerate(rows):
                if request not in matching and server in row:
                    matching[request] = server
                    break
        return matching == dict(match_by_rank(rows, rank))

    return guard("the instance of Section 3.1 at d = 3", ((rank, agree(rank)) for rank in permutations(range(5))))
