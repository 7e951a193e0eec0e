"""Figure 1 from certified values: as pgfplots for a manuscript, and as SVG."""

import hashlib
import io
import re
from typing import NamedTuple

from exactbounds.bounds.ranking_layered import layered_ratios
from exactbounds.certified.rounding import Kind, safe_digits
from exactbounds.paper.claims.common import papers_ranking_quantity
from exactbounds.report.extra_tables import record
from exactbounds.report.latex import rounded

_PLACES = 5
_PANELS = ((200, 0.0), (20, 0.6))  # the largest d, and the lowest ratio shown
_STAMP = re.compile(r"<!-- exactbounds data=(\w+) matplotlib=(\S+) drawing=(\w+) -->\n")


class Series(NamedTuple):
    label: str
    colour: str
    style: str  # a dash pattern, or a marker for separate points
    points: dict[int, str]


_PGF_STYLES = {
    "-": "solid", "--": "dashed", "-.": "dashdotted", ":": "dotted",
    "o": "only marks, mark=*, mark size=0.9pt", "D": "only marks, mark=diamond*, mark size=2.2pt",
    "s": "only marks, mark=square*, mark size=1.5pt",
}


def series() -> list[Series]:
    degrees = range(2, _PANELS[0][0] + 1)

    def curve(name: str | None) -> dict[int, str]:
        return {d: rounded(name or papers_ranking_quantity(d), _PLACES, d=d) for d in degrees}

    def records(algorithm: str) -> dict[int, str]:
        return {d: x for d in degrees if (x := record(algorithm, d))}

    layered = {d: safe_digits(x, Kind.UPPER, _PLACES) for d, x in layered_ratios(40).items() if d > 2}
    return [
        Series("Any algorithm, upper bound", "555555", "--", curve("eta")),
        Series("OCS, lower bound", "0072B2", "-", curve("ocs")),
        Series("Ranking, the paper's upper bound", "D55E00", "-", curve(None)),
        Series("High-Degree", "009E73", "-.", curve("high-degree")),
        Series("Marking", "CC79A7", ":", curve("marking")),
        Series("Ranking, three-layer family", "E69F00", "o", layered),
        Series("Ranking, hardest found", "8B0000", "D", records("ranking")),
        Series("OCS, hardest found", "56B4E9", "s", records("ocs")),
    ]


def pgfplots(lines: list[Series]) -> str:
    text = ["% Needs \\usepackage{pgfplots}.", r"\begin{tikzpicture}"]
    text += [rf"\definecolor{{exactbounds{i}}}{{HTML}}{{{line.colour}}}" for i, line in enumerate(lines)]
    for panel, (last, lowest) in enumerate(_PANELS):
        place = "ylabel={ratio}" if panel == 0 else r"at={(0.48\linewidth,0)}"
        text.append(
            rf"\begin{{axis}}[{place}, width=0.5\linewidth, height=0.45\linewidth, xlabel={{$d$}}, xmin=0, "
            rf"xmax={last}, ymin={lowest}, ymax=1, grid=major, grid style={{black!10}}, legend columns=2, "
            r"legend cell align=left, legend style={at={(0,-0.22)}, anchor=north west, draw=none, font=\footnotesize}]"
        )
        for i, line in enumerate(lines):
            points = " ".join(f"({d},{y})" for d, y in line.points.items() if d <= last)
            text.append(rf"\addplot[exactbounds{i}, thick, {_PGF_STYLES[line.style]}] coordinates {{{points}}};")
            if panel == 0:
                text.append(rf"\addlegendentry{{{{{line.label}}}}}")
        text.append(r"\end{axis}")
    return "\n".join([*text, r"\end{tikzpicture}", ""])


def svg(lines: list[Series]) -> str:
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context():
        matplotlib.rcdefaults()  # the user's own style would change the bytes
        matplotlib.rcParams["svg.hashsalt"] = "exactbounds"
        figure = Figure(figsize=(10, 4.6))
        figure.subplots_adjust(left=0.06, right=0.98, top=0.97, bottom=0.26, wspace=0.14)
        for axes, (last, lowest) in zip(figure.subplots(1, 2), _PANELS, strict=True):
            for line in lines:
                shown = {d: float(y) for d, y in line.points.items() if d <= last}
                size = (2.5 if line.style == "o" else 4.5) * (1 if lowest else 0.6)
                axes.plot(list(shown), list(shown.values()), line.style, c="#" + line.colour, ms=size, label=line.label)
            axes.set(xlim=(0, last), ylim=(lowest, 1), xlabel="d", xticks=range(0, last + 1, last // 4))
            axes.grid(color="0.9")
        figure.axes[0].set_ylabel("ratio")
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
