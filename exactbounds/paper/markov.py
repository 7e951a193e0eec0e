"""The Markov chain of Section 3.1, over any ring: rationals for values, polynomials for identities."""

from collections.abc import Sequence
from math import prod
from typing import Any

from flint import fmpq


def position_law(ranks: Sequence[Any], requests: int) -> list[Any]:
    """Given the sorted ranks of S₂, the probability that 0, 1, …, d − 1 of its servers are matched."""
    law = [ranks[0] ** 0] + [0 * rank for rank in ranks]
    for _ in range(requests):
        moving = [p * (1 - rank) for p, rank in zip(law, ranks, strict=False)]
        law = [p - gone + come for p, gone, come in zip(law, [*moving, 0], [0, *moving], strict=True)]
    return law


def expected_matched(ranks: Sequence[Any]) -> Any:
    """The paper's F(θ): the expected number of servers of S₂ that the d requests of R₁ match.

    >>> expected_matched([fmpq(1, 2)])
    3/4
    """
    return sum(matched * p for matched, p in enumerate(position_law(ranks, len(ranks) + 1)))


def mean_over_ranks(polynomial: Any) -> fmpq:
    """The mean of a polynomial in sorted uniform ranks, from E[Π θ_i^a_i] = Π i/(i + a_1 + … + a_i)."""
    return sum(
        (
            prod((fmpq(i, i + sum(powers[:i])) for i in range(1, len(powers) + 1)), start=coefficient)
            for powers, coefficient in polynomial.terms()
        ),
        fmpq(0),
    )
