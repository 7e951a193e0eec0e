"""The best certified bounds for each d up to 10⁶, from which the figure and best-bounds.tex are drawn."""

from typing import NamedTuple

from exactbounds.bounds import ocs_limit
from exactbounds.bounds.best_lower import best_source
from exactbounds.bounds.ranking_layered import layered_ratios
from exactbounds.bounds.ranking_staircase import ranking_staircase
from exactbounds.certified.balls import Real, rational, settle
from exactbounds.certified.rounding import Kind, safe_digits
from exactbounds.paper.claims.common import papers_ranking_quantity
from exactbounds.paper.records import RECORDS
from exactbounds.report.latex import rounded, tabular

LARGE_DEGREES = [60, 100, 200, 500, 1000, 3000, 10**4, 10**5, 10**6]
_PLACES = 4
_TABLE_DEGREES = [*range(2, 11), 15, 20, 30, 40, 100, 200, 1000, 10**4, 10**5, 10**6]
_LAYERED_UP_TO = 40  # below d = 60 the staircase's bound is weaker
_OCS_COMPUTED_UP_TO = 1000  # past this the tail's floor has nearly the same digits, and costs nothing
_PHASES_UP_TO = 100  # past this more phases change no digit that is shown
_SOURCES = {
    "ocs": "semi-OCS", "ocs-tailored": "tailored", "ocs-last-step": "last step", "marking-sharp": "Marking",
    "ranking-small": "the paper", "ranking-layered": "three layers", "ranking-staircase": "staircase",
    "record": "search",
}
_HEADER = r"""& \multicolumn{4}{c}{Guarantee} & \multicolumn{2}{c}{Upper bound}
& \multicolumn{3}{c}{Upper bound for Ranking} \\
\cmidrule(lr){2-5} \cmidrule(lr){6-7} \cmidrule(lr){8-10}
$d$ & paper & Cohen--Wajc & best & from & paper & best & paper & best & from"""
_NOTE = r"""\multicolumn{10}{l}{\footnotesize Only the guarantees for Marking need unweighted servers.
Ours takes its parameter $\varepsilon$ to be zero.}
"""


class Bound(NamedTuple):
    """`source` is a named quantity, or "record" for a shipped instance."""

    source: str
    value: Real


def ranking_bounds() -> dict[int, Bound]:
    """The lowest upper bound on Ranking's ratio, by d. `verify` writes nothing unless the records hold."""
    bounds = {d: Bound("ranking-layered", x) for d, x in layered_ratios(_LAYERED_UP_TO).items()}
    bounds |= settle(lambda: {d: Bound("ranking-staircase", ranking_staircase(d)) for d in LARGE_DEGREES})
    for found in RECORDS:
        if found.algorithm == "ranking" and rational(found.ratio) < bounds[found.d].value:
            bounds[found.d] = Bound("ranking-small" if found.d == 2 else "record", rational(found.ratio))
    return bounds


def ocs_digits(d: int, places: int) -> str:
    if d <= _OCS_COMPUTED_UP_TO:
        return rounded("ocs", places, d=d)
    return settle(lambda: safe_digits(ocs_limit.ocs_floor(d, ocs_limit.limit()), Kind.LOWER, places))


def best_upper_quantity(d: int) -> str:
    return "eta-phases" if d <= _PHASES_UP_TO else "eta"


def best_bounds_table(ranking: dict[int, Bound]) -> str:
    table = tabular("rccclccccl", [_HEADER], [_row(d, ranking[d]) for d in _TABLE_DEGREES])
    table = table.replace("\\end{tabular}", _NOTE + "\\end{tabular}")
    return "{\\small\\setlength{\\tabcolsep}{4pt}\n" + table + "}\n"


def _row(d: int, ranking: Bound) -> list[object]:
    """A cell that holds a named quantity stands on its own line, with its mark."""

    def marked(name: str, digits: str | None = None) -> str:
        return f"{digits or rounded(name, _PLACES, d=d)} % exactbounds: {name} d={d}\n "

    guarantee, published = ocs_digits(d, _PLACES), rounded("marking", _PLACES, d=d)
    hardest = safe_digits(ranking.value, Kind.UPPER, _PLACES)
    return [
        f"{d:,}".replace(",", "{,}"),
        marked("ocs", guarantee) if d <= _OCS_COMPUTED_UP_TO else guarantee,
        "--" if published.startswith("-") else marked("marking", published),
        marked("best-lower"),
        _SOURCES[settle(lambda: best_source(d))[0]] + "\n ",
        marked("eta"),
        marked(best_upper_quantity(d)),
        marked(papers_ranking_quantity(d)),
        hardest if ranking.source == "record" else marked(ranking.source, hardest),
        _SOURCES[ranking.source],
    ]
