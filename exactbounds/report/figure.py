"""Figure 1, as pgfplots for a manuscript and as SVG. Only its hollow points are not certified."""

import hashlib
import io
import re
from collections.abc import Callable
from math import exp
from typing import NamedTuple

from exactbounds.analysis.estimate import estimate
from exactbounds.matching.families import staircase_instance
from exactbounds.paper.claims.common import papers_ranking_quantity
from exactbounds.report.best_bounds import LARGE_DEGREES, RankingBounds, ocs_digits, records, rounded_up
from exactbounds.report.latex import rounded

_PLACES = 5
_SAMPLED_DEGREES = (12, 20, 40, 100, 200)
_SAMPLES = 200
_STAMP = re.compile(r"<!-- exactbounds data=(\w+) matplotlib=(\S+) drawing=(\w+) -->\n")


class Series(NamedTuple):
    label: str
    colour: str
    style: str  # a dash pattern, or a marker for separate points
    points: dict[int, str]


class Panel(NamedTuple):
    last: int  # the largest d
    lowest: float  # the lowest ratio shown
    logarithmic: bool = False


_PANELS = (Panel(200, 0.0), Panel(20, 0.6), Panel(10**6, 0.6, logarithmic=True))
_HOLLOW = "o"
_PGF_STYLES = {
    "-": "solid", "--": "dashed", "-.": "dashdotted", ":": "dotted",
    ".": "only marks, mark=*, mark size=0.7pt", "D": "only marks, mark=diamond*, mark size=2.2pt",
    "s": "only marks, mark=square*, mark size=1.5pt", "v": "only marks, mark=triangle*, mark size=2pt",
    _HOLLOW: "only marks, mark=o, mark size=2pt",
}
_PGF_PLACES = (
    r"width=0.5\linewidth, ylabel={ratio}",
    r"width=0.5\linewidth, at={(0.48\linewidth,0)}",
    r"width=0.98\linewidth, at={(0,-0.39\linewidth)}, ylabel={ratio}",
)


def series(ranking: RankingBounds) -> list[Series]:
    degrees = [*range(2, _PANELS[0].last + 1), *LARGE_DEGREES]

    def curve(name: Callable[[int], str]) -> dict[int, str]:
        return {d: rounded(name(d), _PLACES, d=d) for d in degrees}

    sampled = {d: f"{estimate(staircase_instance(d), samples=_SAMPLES).ratio:.3f}" for d in _SAMPLED_DEGREES}
    return [
        Series("Any algorithm, upper bound", "555555", "--", curve(lambda d: "eta")),
        Series("OCS, lower bound", "0072B2", "-", {d: ocs_digits(d, _PLACES) for d in degrees}),
        Series("Ranking, the paper's upper bound", "D55E00", "-", curve(papers_ranking_quantity)),
        Series("High-Degree", "009E73", "-.", curve(lambda d: "high-degree")),
        Series("Marking", "CC79A7", ":", curve(lambda d: "marking")),
        Series("1 - 1/e", "BBBBBB", "-", dict.fromkeys([2, 20, 200, 10**6], f"{1 - exp(-1):.5f}")),
        Series("Ranking, three-layer family", "E69F00", ".", rounded_up(ranking.layered, _PLACES)),
        Series("Ranking, hardest found", "8B0000", "D", rounded_up(ranking.search, _PLACES)),
        Series("OCS, hardest found", "56B4E9", "s", rounded_up(records("ocs"), _PLACES)),
        Series("Ranking, staircase, certified bound", "000000", "v", rounded_up(ranking.staircase, _PLACES)),
        Series("Ranking, staircase, sampled", "000000", _HOLLOW, sampled),
    ]


def pgfplots(lines: list[Series]) -> str:
    text = ["% Needs \\usepackage{pgfplots}.", r"\begin{tikzpicture}"]
    text += [rf"\definecolor{{exactbounds{i}}}{{HTML}}{{{line.colour}}}" for i, line in enumerate(lines)]
    for panel, place in zip(_PANELS, _PGF_PLACES, strict=True):
        text.append(
            rf"\begin{{axis}}[{place}, height=0.4\linewidth, xlabel={{$d$}}, "
            rf"{'xmode=log, xmin=2' if panel.logarithmic else 'xmin=0'}, xmax={panel.last}, ymin={panel.lowest}, "
            r"ymax=1, grid=major, grid style={black!10}, legend columns=2, legend cell align=left, "
            r"legend style={at={(0,-0.25)}, anchor=north west, draw=none, font=\footnotesize}]"
        )
        for i, line in enumerate(lines):
            points = " ".join(f"({d},{y})" for d, y in line.points.items() if d <= panel.last)
            text.append(rf"\addplot[exactbounds{i}, thick, {_PGF_STYLES[line.style]}] coordinates {{{points}}};")
            if panel.logarithmic:
                text.append(rf"\addlegendentry{{{{{line.label.replace(' - ', ' $-$ ')}}}}}")
        text.append(r"\end{axis}")
    return "\n".join([*text, r"\end{tikzpicture}", ""])


def svg(lines: list[Series]) -> str:
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context():
        matplotlib.rcdefaults()  # the user's own style would change the bytes
        matplotlib.rcParams["svg.hashsalt"] = "exactbounds"
        figure = Figure(figsize=(10, 8))
        figure.subplots_adjust(left=0.07, right=0.96, top=0.98, bottom=0.19, wspace=0.14, hspace=0.22)
        for panel, place in zip(_PANELS, (221, 222, 212), strict=True):
            axes = figure.add_subplot(place, ylim=(panel.lowest, 1), xlabel="d", ylabel="ratio" * (place != 222))
            for line in lines:
                shown = {d: float(y) for d, y in line.points.items() if d <= panel.last}
                axes.plot(list(shown), list(shown.values()), line.style, c="#" + line.colour, label=line.label,
                          ms=5 if panel.lowest else 3, fillstyle="none" if line.style == _HOLLOW else "full")
            if panel.logarithmic:
                ticks = [10**power for power in range(1, 7)]
                axes.set(xscale="log", xlim=(2, panel.last), xticks=ticks, xticklabels=[f"{d:,}" for d in ticks])
                axes.minorticks_off()
            else:
                axes.set(xlim=(0, panel.last), xticks=range(0, panel.last + 1, panel.last // 4))
            axes.grid(color="0.9")
        figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="lower center", ncols=3, frameon=False)
        drawing = io.StringIO()
        figure.savefig(drawing, format="svg", metadata={"Date": None})
    body = drawing.getvalue()
    stamp = f"data={_digest(repr(lines))} matplotlib={matplotlib.__version__} drawing={_digest(body)}"
    return f"{body}<!-- exactbounds {stamp} -->\n"


def is_generated_svg(text: str) -> bool:
    return _STAMP.search(text) is not None


def same_svg(stored: str, fresh: str) -> bool:
    """Another Matplotlib version draws other bytes. Its file passes if it is intact and shows the same data."""
    old, new = _STAMP.search(stored), _STAMP.search(fresh)
    if old is None or new is None or old[2] == new[2]:
        return stored == fresh
    return old[1] == new[1] and old[3] == _digest(stored.replace(old[0], ""))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
