"""The limit G of f*_d(d) and g_d(d), and bounds that cover every larger d. See proofs/tail.md."""

from typing import NamedTuple

from flint import arb, arb_poly, ctx, fmpq

from exactbounds.errors import Undecided

CEILING_FROM = 200  # the least d for which proofs/tail.md derives `ocs_ceiling`


class Limit(NamedTuple):
    """G, and h(G): the rate at which ln g grows when it reaches G."""

    value: arb
    rate: arb


def curve(s: arb) -> Limit:
    """(x, h(x)) at the point where the minimising t has ln(1 + t·x/(1 − t)) = s."""
    grown = s.expm1()
    return Limit(grown**2 / (s * s.exp() - grown), s / (1 + (-s).expm1() / s))


def limit() -> Limit:
    """Solve ∫₀^S (s·coth(s/2) − 2)/s² ds = 1/2 by Newton's method, and certify S by a change of sign."""
    # The integral is Σ 2·B_2n·S^(2n−1)/((2n − 1)(2n)!). For S < 3.2 its terms alternate and shrink
    # by a factor of over 3.8, so the first one left out bounds the error.
    count = ctx.prec * 13 // 25 + 2
    terms = [2 * arb.bernoulli(2 * n) / arb.fac_ui(2 * n) / (2 * n - 1) for n in range(1, count + 2)]
    series = arb_poly(terms[:-1])

    def excess(s: arb) -> arb:
        return s * series(s * s) + terms[-1] * s ** (2 * count + 1) * arb(0, 1) - fmpq(1, 2)

    s = arb(3)
    for _ in range(ctx.prec.bit_length()):
        s = (s - excess(s) * s * s / (s * (s / 2).coth() - 2)).mid()
    margin = arb(2) ** (14 - ctx.prec)
    below, above = (s - margin).mid(), (s + margin).mid()
    if not (below > 0 and above < fmpq(16, 5) and excess(below) < 0 < excess(above)):
        raise Undecided
    return curve(below.union(above))


def ocs_limit() -> arb:
    """1 − 1/G, the limit of the OCS guarantee."""
    return 1 - 1 / limit().value


def g_floor(d: int, at: Limit) -> arb:
    """A lower bound on g_d(d), for d ≥ 2, that increases to G."""
    return at.value * (-at.rate * at.value.log() / (2 * d)).exp()


def ocs_floor(d: int, at: Limit) -> arb:
    """A lower bound on 1 − 1/f*_d(d), for d ≥ 2, that increases with d. It is sharp to order 1/d²."""
    lag = ((2 * at.rate).log() - 1) / (2 * d) + (1 + at.rate / 2) / d**2
    return 1 - (at.rate * lag).exp() / at.value


def ocs_ceiling(d: int, at: Limit) -> arb:
    """An upper bound on 1 − 1/f*_d(d), for d ≥ CEILING_FROM, that decreases with d."""
    return 1 - arb(fmpq(-675, d * d)).exp() / at.value
