"""The generated files: which ones a run yields, and whether the stored ones have drifted."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from exactbounds.paper.claims import CLAIMS
from exactbounds.paper.runner import Result
from exactbounds.report import best_bounds, extra_tables, figure
from exactbounds.report.document import document
from exactbounds.report.latex import NOTICE
from exactbounds.report.paper_tables import CAPTIONS, paper_table

_BEYOND_THE_TABLES = [
    "figure1.tex", "best-bounds.tex", "table1-extended.tex", "constants.tex", "report.tex", "figure1.svg",
]
_TABLE_6_NOTE = "% OCS is above Ranking in every cell. Where safe rounding hides that, report.tex has more digits.\n"


def complete_tables(ids: Mapping[str, object]) -> list[int]:
    """The paper's tables whose every cell is among these claims."""
    missing = {id.split("/")[0] for id in CLAIMS if id not in ids and "/compare/" not in id}
    return [number for number in CAPTIONS if f"table{number}" not in missing]


def table_names(ids: Mapping[str, object]) -> list[str]:
    """The names that `table_files` will give, known before any claim is run."""
    return [f"table{n}.tex" for n in complete_tables(ids)] + (_BEYOND_THE_TABLES if ids.keys() == CLAIMS.keys() else [])


def beyond_the_paper() -> dict[str, str]:
    """The files that need no verdict, so that a worker can make them while the claims run."""
    ranking = best_bounds.ranking_bounds()
    panels = figure.panels(ranking)
    return {
        "figure1.tex": figure.pgfplots(panels),
        "best-bounds.tex": best_bounds.best_bounds_table(ranking),
        "table1-extended.tex": extra_tables.extended_table(),
        "constants.tex": extra_tables.constants(),
        "figure1.svg": figure.svg(panels),
    }


def table_files(results: Mapping[str, Result], beyond: Callable[[], dict[str, str]]) -> dict[str, str]:
    """Each file's name and text. Only a run of all claims yields the report and what goes beyond the paper."""
    files = {f"table{n}.tex": paper_table(n, lambda id: str(results[id].safe)) for n in complete_tables(results)}
    if "table6.tex" in files:
        files["table6.tex"] = _TABLE_6_NOTE + files["table6.tex"]
    if results.keys() == CLAIMS.keys():
        files |= beyond()
        files["report.tex"] = document(results, files)
    return {name: NOTICE + text if name.endswith(".tex") else text for name, text in files.items()}


def drift(folder: Path, files: Mapping[str, str]) -> Iterator[str]:
    """A line for each stored file that is missing or differs."""
    for name, fresh in files.items():
        try:
            stored = (folder / name).read_text("utf-8", errors="replace")
        except OSError as error:
            yield f"{folder / name}: {error.strerror}"
            continue
        if not (figure.same_svg(stored, fresh) if name.endswith(".svg") else stored == fresh):
            pairs = zip([*stored.split("\n"), None], [*fresh.split("\n"), None], strict=False)
            line = next(number for number, (old, new) in enumerate(pairs, 1) if old != new)
            yield f"{folder / name}:{line}: differs from the computed file"
