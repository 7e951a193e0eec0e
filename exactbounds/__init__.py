"""Exact and certified values for "Degree-bounded Online Bipartite Matching: OCS vs. Ranking".

The names here are the public API; docs/api.md describes them. Every submodule is internal.
"""

from exactbounds.analysis.estimate import estimate
from exactbounds.analysis.ratio import ratio
from exactbounds.analysis.search import search
from exactbounds.bounds.candidate import check_candidate
from exactbounds.bounds.quantities import value
from exactbounds.certified.number import Number
from exactbounds.errors import InputError, Undecided
from exactbounds.manuscript import check_manuscript
from exactbounds.matching.families import family
from exactbounds.matching.formats import read_instance, write_instance
from exactbounds.matching.instance import Instance
from exactbounds.paper.runner import verify_claims

__all__ = [
    "InputError",
    "Instance",
    "Number",
    "Undecided",
    "check_candidate",
    "check_manuscript",
    "estimate",
    "family",
    "ratio",
    "read_instance",
    "search",
    "value",
    "verify_claims",
    "write_instance",
]
