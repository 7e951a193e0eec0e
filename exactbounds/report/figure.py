"""The figure of bounds, as pgfplots for a manuscript and as SVG. Only its hollow points are not certified."""

import hashlib
import io
import re
from collections.abc import Callable, Iterable
from functools import cache
from math import exp
from typing import NamedTuple

from exactbounds.certified.rounding import Kind, safe_digits
from exactbounds.paper.claims.common import papers_ranking_quantity
from exactbounds.paper.claims.staircase import sample_ranking
from exactbounds.report.best_bounds import LARGE_DEGREES, Bound, best_upper_quantity, ocs_digits
from exactbounds.report.latex import rounded

_PLACES = 5
_DEGREES = sorted({*range(2, 21), *range(25, 60, 5), *range(60, 200, 20), 105, 300, 700, 1500, 30_000, *LARGE_DEGREES})
_SAMPLED_DEGREES = (12, 20, 40, 100, 200)
_SAMPLES = 200
_STAMP = re.compile(r"<!-- exactbounds data=(\w+) matplotlib=(\S+) drawing=(\w+) -->\n")

# A colour is a subject. A solid line is the best bound, and a broken one is a published bound.
_UPPER, _LOWER, _RANKING, _MARKING, _HIGH_DEGREE = "333333", "0072B2", "E69F00", "8E6BBF", "009E73"
_HOLLOW = "o"
_PGF_STYLES = {"-": "solid", "--": "dashed", ":": "densely dotted", _HOLLOW: "only marks, mark=o, mark size=1.7pt"}


class Series(NamedTuple):
    label: str
    colour: str
    style: str  # a dash pattern, or the marker of separate points
    points: dict[int, str]


class Panel(NamedTuple):
    """`degrees` and `ratios` are the ticks. The axes end at the last of each, and the ratios start at their first."""

    title: str
    degrees: tuple[int, ...]
    ratios: tuple[float, ...]
    lines: list[Series]

    @property
    def logarithmic(self) -> bool:
        return self.degrees[-1] > 1000

    def shown(self, line: Series) -> dict[int, str]:
        return {d: y for d, y in line.points.items() if d <= self.degrees[-1]}


def panels(ranking: dict[int, Bound]) -> list[Panel]:
    digits = cache(lambda name, d: ocs_digits(d, _PLACES) if name == "ocs" else rounded(name, _PLACES, d=d))

    def curve(label: str, colour: str, style: str, name: str | Callable[[int], str]) -> Series:
        return Series(label, colour, style, {d: digits(name(d) if callable(name) else name, d) for d in _DEGREES})

    def level(label: str, y: float, degrees: Iterable[int]) -> Series:
        return Series(label, "999999", ":", dict.fromkeys(degrees, f"{y:.5f}"))

    upper = curve("best upper bound", _UPPER, "-", best_upper_quantity)
    lower = curve("best guarantee", _LOWER, "-", "best-lower")
    ocs = curve("the paper's OCS guarantee", _LOWER, "--", "ocs")
    marking = curve("Cohen and Wajc's guarantee for Marking", _MARKING, "--", "marking")
    papers_ranking = curve("the paper's upper bound for Ranking", _RANKING, "--", papers_ranking_quantity)
    hardest = {d: safe_digits(bound.value, Kind.UPPER, _PLACES) for d, bound in ranking.items()}
    sampled = {d: f"{sample_ranking(d, _SAMPLES).mean:.3f}" for d in _SAMPLED_DEGREES}
    powers = tuple(10**power for power in range(1, 7))
    return [
        Panel("The best algorithm, for small d", (2, 4, 8, 12, 16, 20), (0.825, 0.85, 0.875, 0.9, 0.925, 0.95, 0.975),
              [upper, curve("the paper's upper bound", _UPPER, "--", "eta"), lower, ocs]),
        Panel("The best algorithm, for large d", powers, (0.8, 0.85, 0.9, 0.95, 1), [upper, lower, ocs, marking]),
        Panel("Ranking", powers, (0.6, 0.7, 0.8, 0.9), [
            papers_ranking,
            Series("best upper bound", _RANKING, "-", hardest),
            Series("on the staircase, sampled", _RANKING, _HOLLOW, sampled),
            level("Ranking's guarantee 1 - 1/e", 1 - exp(-1), (2, powers[-1])),
        ]),
        Panel("Four curves of the paper's Figure 1", (2, 50, 100, 150, 200), (0, 0.2, 0.4, 0.6, 0.8, 1),
              [ocs, papers_ranking, curve("High-Degree's guarantee", _HIGH_DEGREE, "--", "high-degree"), marking]),
    ]


def pgfplots(figure: list[Panel]) -> str:
    colours = dict.fromkeys(line.colour for panel in figure for line in panel.lines)
    text = ["% Needs \\usepackage{pgfplots}.", r"\begin{tikzpicture}[font=\footnotesize]"]
    text += [rf"\definecolor{{exactbounds{colour}}}{{HTML}}{{{colour}}}" for colour in colours]
    for index, panel in enumerate(figure):
        row, column = divmod(index, 2)
        options = [
            rf"at={{({0.5 * column}\linewidth,{{{-row}*(0.27\linewidth+38mm)}})}}",
            r"scale only axis, width=0.39\linewidth, height=0.27\linewidth",
            f"title={{{_math(panel.title)}}}, title style={{font=\\bfseries\\small, yshift=-1mm}}",
            "xlabel={$d$}, xlabel near ticks" + ", ylabel={ratio}, ylabel near ticks" * (column == 0),
            "xmode=log, " * panel.logarithmic + f"xmin=2, xmax={panel.degrees[-1]}",
            f"ymin={panel.ratios[0]}, ymax={panel.ratios[-1]}",
            f"xtick={{{','.join(map(str, panel.degrees))}}}, ytick={{{','.join(map(str, panel.ratios))}}}",
            "yticklabel style={/pgf/number format/precision=3}, grid=major, grid style={black!10}",
            "legend cell align=left, legend style={at={(0,0)}, yshift=-10mm, anchor=north west, draw=none, "
            "row sep=-2pt}",
        ]
        text.append("\\begin{axis}[\n  " + ",\n  ".join(options) + "]")
        for line in panel.lines:
            points = " ".join(f"({d},{y})" for d, y in panel.shown(line).items())
            style = f"exactbounds{line.colour}, thick, {_PGF_STYLES[line.style]}"
            text += [rf"\addplot[{style}] coordinates {{{points}}};", rf"\addlegendentry{{{_math(line.label)}}}"]
        text.append(r"\end{axis}")
    return "\n".join([*text, r"\end{tikzpicture}", ""])


def _math(label: str) -> str:
    return re.sub(r"\bd$|1 - 1/e", r"$\g<0>$", label)


def svg(figure: list[Panel]) -> str:
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context():
        matplotlib.rcdefaults()  # the user's own style would change the bytes
        matplotlib.rcParams["svg.hashsalt"] = "exactbounds"
        canvas = Figure(figsize=(10, 9.4))
        canvas.subplots_adjust(left=0.08, right=0.95, top=0.96, bottom=0.17, wspace=0.2, hspace=0.72)
        for index, panel in enumerate(figure):
            axes = canvas.add_subplot(2, 2, index + 1, xlabel="d", ylabel="ratio" * (index % 2 == 0))
            for line in panel.lines:
                shown = panel.shown(line)
                axes.plot(list(shown), list(map(float, shown.values())), line.style, c="#" + line.colour,
                          label=line.label.replace(" - ", " − "), markersize=5, fillstyle="none")
            axes.set_xscale("log" if panel.logarithmic else "linear")
            axes.set(xticks=panel.degrees, xticklabels=list(map(_tick, panel.degrees)), yticks=panel.ratios)
            axes.set(xlim=(2, panel.degrees[-1]), ylim=(panel.ratios[0], panel.ratios[-1]))
            axes.set_title(panel.title, fontweight="bold", y=1.01)
            axes.minorticks_off()
            axes.grid(color="0.9")
            axes.legend(loc="upper left", bbox_to_anchor=(0, -0.17), frameon=False)
        drawing = io.StringIO()
        canvas.savefig(drawing, format="svg", metadata={"Date": None})
    body = drawing.getvalue()
    stamp = f"data={_digest(repr(figure))} matplotlib={matplotlib.__version__} drawing={_digest(body)}"
    return f"{body}<!-- exactbounds {stamp} -->\n"


def _tick(d: int) -> str:
    return str(d) if d <= 1000 else "10" + "⁰¹²³⁴⁵⁶"[len(str(d)) - 1]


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
