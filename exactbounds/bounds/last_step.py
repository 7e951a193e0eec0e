"""A sharper guarantee for Algorithm 2: its last step concerns single servers only. See docs/guarantees.md."""

from exactbounds.bounds.f_star import f_star_inverse
from exactbounds.certified.balls import Real


def last_step_bound(d: int, inverse: Real) -> Real:
    """1 − (d − 1)/(w·(w + d − 1)), from the inverse of the weight w = f(k − 1) at a server's k-th request."""
    return 1 - (d - 1) * inverse * inverse / (1 + (d - 1) * inverse)


def ocs_last_step(d: int, k: int) -> Real:
    """That bound with f*_d.

    >>> ocs_last_step(3, 3)
    649/777
    """
    return last_step_bound(d, f_star_inverse(d, k - 1))
