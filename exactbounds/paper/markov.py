"""The Markov chain of Section 3.1, over any ring: rationals for values, polynomials for identities."""

from collections.abc import Sequence
from itertools import pairwise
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


def expected_matched_by_parts(ranks: Sequence[Any], j: int) -> Any:
    """F(θ) as proofs/lemma-3.5.md writes it, in which `ranks[j]` occurs only in the factors 1 − θ^r."""
    steps, below, above = len(ranks) + 1, ranks[:j], ranks[j + 1 :]

    def law(part: Sequence[Any], requests: int) -> list[Any]:
        return position_law(part, requests) if part else [1]

    def moves(part: Sequence[Any], requests: int) -> Any:
        return sum(made * p for made, p in enumerate(law(part, requests)))

    gains = _increments([1 + moves(above, m) for m in range(steps)])  # W(m) − W(m − 1)
    arrivals = _increments([law(below, i)[-1] for i in range(steps)])  # p_i
    return moves(below, steps) + sum(
        p * (1 - ranks[j] ** r) * gains[steps - i - r] for i, p in enumerate(arrivals) for r in range(1, steps - i + 1)
    )


def _increments(values: list[Any]) -> list[Any]:
    return [now - before for before, now in pairwise([0, *values])]


def mean_over_ranks(polynomial: Any) -> fmpq:
    """The mean of a polynomial in sorted uniform ranks, from E[Π θ_i^a_i] = Π i/(i + a_1 + … + a_i)."""
    return sum(
        (
            prod((fmpq(i, i + sum(powers[:i])) for i in range(1, len(powers) + 1)), start=coefficient)
            for powers, coefficient in polynomial.terms()
        ),
        fmpq(0),
    )
