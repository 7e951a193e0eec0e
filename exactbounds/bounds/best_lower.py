"""The best of the guarantees on unweighted d-regular graphs, with Marking at ε = 0."""

from functools import reduce

from exactbounds.bounds import last_step, marking, semi_ocs, tailored
from exactbounds.certified.balls import Real, less

# By proofs/tail.md f*_d(d) < 10 from here on, which puts the last-step bound below 0.91. Marking's is above 0.92.
_MARKING_ALONE_FROM = 200


def guarantees(d: int) -> dict[str, Real]:
    """Each named quantity that can be the best at this d, with its value."""
    found: dict[str, Real] = {"marking-sharp": marking.marking_sharp(d)}
    if d == 2:
        found["ocs"] = semi_ocs.semi_ocs(2)
    elif d < _MARKING_ALONE_FROM:
        found["ocs-last-step"] = last_step.ocs_last_step(d, d)
    if d in tailored.DEGREES:
        found["ocs-tailored"] = tailored.tailored_guarantee(d)
    return found


def best_source(d: int) -> tuple[str, Real]:
    """The largest of them, with its name."""
    return reduce(lambda best, other: other if less(best[1], other[1]) else best, guarantees(d).items())


def best_lower(d: int) -> Real:
    """The largest of them.

    >>> best_lower(2)
    7/8
    """
    return best_source(d)[1]
