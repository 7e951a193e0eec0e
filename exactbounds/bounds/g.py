"""g, the relaxation of f* to real t (Definition 4.10), as corrected and as printed.

With φ(x, t) = ln(1 + t·x/(1 − t))/t and h(x) its infimum over 0 < t < 1, a step multiplies g by
exp(h(g)/d). The printed definition has h(g + 1) there. See proofs/coq/Candidates/Relaxation.v.
"""

import math
from collections.abc import Iterator

from flint import arb, ctx

from exactbounds.certified.convex import tangent_minimum
from exactbounds.errors import InputError, Undecided
from exactbounds.progress import tracked

_MAX_DECIMAL_EXPONENT = 10**9  # past this, a float cannot tell the best t from 1


def phi_and_slope(x: arb, t: arb) -> tuple[arb, arb]:
    """φ(x, t) and ∂φ/∂t."""
    rest = 1 - t
    value = (t * x / rest).log1p() / t
    return value, (x / (rest * (rest + t * x)) - value) / t


def propose_t(x: arb) -> float:
    """Newton's method, in floats and from above, for the t at which ∂φ/∂t changes sign; for x > 2."""
    log_x = float(x.log())
    inverse = math.exp(-log_x)
    odds = 2 * log_x + 2  # t/(1 − t), which stays moderate when t nears 1
    for _ in range(54):
        growth = math.log1p(odds / inverse) if log_x < 500 else log_x + math.log(odds)
        excess = (1 + odds) * odds / (inverse + odds) - growth
        slope = odds * (odds + 2 * inverse - 1) / (inverse + odds) ** 2
        if not 1e-16 * odds * slope < excess < odds * slope:  # rounding has taken over
            break
        odds -= excess / slope
    return odds / (1 + odds)


def h(x: arb) -> arb:
    """A two-sided enclosure of the infimum of φ(x, ·), for x ≥ 1."""
    if x <= 2:
        return x  # approached as t → 0, not attained
    if x.rel_accuracy_bits() < 4:
        raise Undecided
    centre = x.mid()
    if centre <= 2:
        return x
    t = arb(propose_t(centre))
    value, slope = phi_and_slope(centre, t)
    # Each Newton step doubles the digits of t. Any t in (0, 1) gives a true enclosure.
    for _ in range(max(1, ((ctx.prec - 30) // 50).bit_length() - 1 + (ctx.prec > 128))):
        rest = 1 - t
        inner = rest + t * centre
        bend = (centre * (inner - rest * (centre - 1)) / (rest * inner) ** 2 - 2 * slope) / t
        better = (t - slope / bend).mid()
        if not 0 < better < 1:
            break
        t = better
        value, slope = phi_and_slope(centre, t)
    # h is concave, increasing and positive, so h(x) lies between h(centre) and h(centre)·x/centre.
    return tangent_minimum(value, slope) * (x / centre)


def g_steps(d: int, as_printed: bool = False) -> Iterator[arb]:
    """g_d(0), g_d(1), …"""
    x = arb(1)
    while True:
        yield x
        x *= (h(x + 1 if as_printed else x) / d).exp()


def g(d: int, l: int, as_printed: bool = False) -> arb:
    """g_d(l), with every step certified.

    >>> print(g(2, 1, as_printed=True).str(5, radius=False))
    2.7183
    """
    ceiling = arb(10) ** _MAX_DECIMAL_EXPONENT
    for level, x in enumerate(tracked(g_steps(d, as_printed), l)):
        if x > ceiling:
            raise InputError(f"g({l}) at d = {d} is past the limit of 10^(10^9)")
        if level == l:
            break
    return x
