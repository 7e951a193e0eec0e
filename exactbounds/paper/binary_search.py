"""The numerical procedure of Appendix C, run as printed in mpmath. It is a second opinion on g, and proves nothing."""

from typing import Any

from flint import fmpq

_DIGITS = 30  # twice those of the search, so that rounding does not steer it


def searched_g(d: int, as_printed: bool) -> fmpq:
    """The appendix's lower estimate of g_d(d), with α as printed or with Definition 4.10's correction.

    >>> round(float(searched_g(1, as_printed=False)), 4)  # g_1(1) = e
    2.7183
    """
    from mpmath import mp

    with mp.workdps(_DIGITS):
        margin, x = mp.mpf("1e-6"), mp.mpf(1)
        for _ in range(d):
            near_the_ends = (1 + margin * x) ** 10**6
            # The corrected base 1 + tx/(1 − t) is the printed one at x − 1.
            delta = _searched_minimum(x if as_printed else x - 1, margin, 1 - margin)
            x *= mp.root(min(near_the_ends, delta - margin), d)
        return int(x.man) * fmpq(2) ** int(x.exp)


def _searched_minimum(x: Any, left: Any, right: Any) -> Any:
    """δ(x): α(x, t) at the right end of an interval of length at most 10⁻¹⁵ around the minimiser."""
    from mpmath import mp

    resolution = mp.mpf("1e-15")
    while right - left > resolution:
        t = (left + right) / 2
        above, below = 1 + x * t, 1 - t
        # This is the true sign of ∂α/∂t; the appendix displays its negative.
        if (x + 1) * t > above * below * mp.ln(above / below):
            right = t
        else:
            left = t
    return ((1 + x * right) / (1 - right)) ** (1 / right)
