"""The upper bound for every algorithm from a grid with more phases than Appendix D's two. See proofs/phases.md."""

from exactbounds.certified.balls import Real
from exactbounds.matching.phases import best_phases, free_share


def eta_phases(d: int) -> Real:
    """The bound with the best phases; exact while short.

    >>> eta_phases(3)
    1425763/1594323
    """
    return 1 - free_share(d, best_phases(d))
