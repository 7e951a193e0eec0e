"""Exact and certified values for "Degree-bounded Online Bipartite Matching: OCS vs. Ranking".

The names here are the public API; docs/api.md describes them. Every submodule is internal.
"""

from importlib import import_module

__version__ = "0.2.0"

TYPE_CHECKING = False  # importing `typing` would lengthen the moment in which Ctrl-C cannot be caught
if TYPE_CHECKING:
    from exactbounds.analysis.estimate import estimate
    from exactbounds.analysis.ratio import ratio
    from exactbounds.analysis.search import search
    from exactbounds.bounds.candidate import check_candidate
    from exactbounds.bounds.quantities import value
    from exactbounds.certified.number import Number
    from exactbounds.errors import InputError, Undecided
    from exactbounds.formulas import evaluate
    from exactbounds.manuscript import check_manuscript
    from exactbounds.matching.families import family
    from exactbounds.matching.instance import Instance
    from exactbounds.matching.instance_files import read_instance, write_instance
    from exactbounds.paper.runner import verify_claims

__all__ = [
    "InputError",
    "Instance",
    "Number",
    "Undecided",
    "check_candidate",
    "check_manuscript",
    "estimate",
    "evaluate",
    "family",
    "ratio",
    "read_instance",
    "search",
    "value",
    "verify_claims",
    "write_instance",
]
_HOMES = {
    "InputError": "errors",
    "Instance": "matching.instance",
    "Number": "certified.number",
    "Undecided": "errors",
    "check_candidate": "bounds.candidate",
    "check_manuscript": "manuscript",
    "estimate": "analysis.estimate",
    "evaluate": "formulas",
    "family": "matching.families",
    "ratio": "analysis.ratio",
    "read_instance": "matching.instance_files",
    "search": "analysis.search",
    "value": "bounds.quantities",
    "verify_claims": "paper.runner",
    "write_instance": "matching.instance_files",
}


def __getattr__(name: str) -> object:
    """Names load on first use, so that a command starts at once."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
