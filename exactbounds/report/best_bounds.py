"""The best certified bounds for each d up to 10⁶, from which the figure and best-bounds.tex are drawn."""

from typing import NamedTuple

from exactbounds.bounds import ocs_limit
from exactbounds.bounds.ranking_layered import layered_ratios
from exactbounds.bounds.ranking_staircase import ranking_staircase
from exactbounds.certified.balls import Real, rational, settle
from exactbounds.certified.rounding import Kind, safe_digits
from exactbounds.paper.claims.common import papers_ranking_quantity
from exactbounds.paper.records import RECORDS
from exactbounds.report.latex import rounded, tabular

LARGE_DEGREES = [500, 1000, 3000, 10**4, 10**5, 10**6]
_PLACES = 4
_TABLE_DEGREES = [*range(2, 11), 15, 20, 30, 40, 100, 200, 1000, 10**4, 10**5, 10**6]
_LAYERED_UP_TO = 40
_OCS_COMPUTED_UP_TO = 1000  # past this the tail's floor has nearly the same digits, and costs nothing


class RankingBounds(NamedTuple):
    """Upper bounds on Ranking's ratio by d. The fields are named for where they come from."""

    search: dict[int, Real]
    layered: dict[int, Real]
    staircase: dict[int, Real]


def ranking_bounds() -> RankingBounds:
    layered: dict[int, Real] = {d: x for d, x in layered_ratios(_LAYERED_UP_TO).items() if d > 2}
    degrees = [12, 20, 30, 40, 60, 100, 200, *LARGE_DEGREES]
    return RankingBounds(records("ranking"), layered, settle(lambda: {d: ranking_staircase(d) for d in degrees}))


def records(algorithm: str) -> dict[int, Real]:
    """The ratios of the shipped instances. `verify` writes nothing unless they hold."""
    return {found.d: rational(found.ratio) for found in RECORDS if found.algorithm == algorithm}


def rounded_up(bounds: dict[int, Real], places: int) -> dict[int, str]:
    return {d: safe_digits(x, Kind.UPPER, places) for d, x in bounds.items()}


def ocs_digits(d: int, places: int) -> str:
    if d <= _OCS_COMPUTED_UP_TO:
        return rounded("ocs", places, d=d)
    return settle(lambda: safe_digits(ocs_limit.ocs_floor(d, ocs_limit.limit()), Kind.LOWER, places))


def best_bounds_table(ranking: RankingBounds) -> str:
    header = ["$d$", "Ranking, paper", "Ranking, ours", "from", "OCS at least", "OCS, hardest", "any algorithm"]
    return tabular("c" * len(header), header, [_row(d, ranking) for d in _TABLE_DEGREES])


def _row(d: int, ranking: RankingBounds) -> list[object]:
    """A cell that holds a named quantity stands on its own line, with its mark."""

    def marked(name: str, digits: str | None = None) -> str:
        return f"{digits or rounded(name, _PLACES, d=d)} % exactbounds: {name} d={d}\n "

    known = {source: rounded_up(bounds, _PLACES).get(d) for source, bounds in ranking._asdict().items()}
    best, source = min((digits, source) for source, digits in known.items() if digits)
    guarantee = ocs_digits(d, _PLACES)
    return [
        d,
        marked(papers_ranking_quantity(d)),
        best if source == "search" else marked(f"ranking-{source}", best),
        "the paper" if d == 2 else {"layered": "three layers"}.get(source, source),
        marked("ocs", guarantee) if d <= _OCS_COMPUTED_UP_TO else guarantee,
        rounded_up(records("ocs"), _PLACES).get(d, "--"),
        marked("eta"),
    ]
