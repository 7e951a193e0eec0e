"""A picture of an instance: requests in order of arrival, servers shaded by their chance of being matched."""

from collections.abc import Sequence
from html import escape as xml_escape
from pathlib import Path

from exactbounds.errors import InputError
from exactbounds.matching.instance import Instance
from exactbounds.report.latex import NOTICE, escape
from exactbounds.report.text import plain

MAX_SIDE = 200
_BLUE = (0, 90, 160)


def require_drawable(instance: Instance, path: str) -> None:
    if Path(path).suffix.lower() not in (".svg", ".tex"):
        raise InputError(f"--draw needs a name that ends in .svg or .tex, not {path}")
    if max(len(instance.requests), len(instance.servers)) > MAX_SIDE:
        raise InputError(f"a drawing is limited to {MAX_SIDE} requests and {MAX_SIDE} servers")


def drawing(instance: Instance, matched: Sequence[float], title: str, path: str) -> str:
    """SVG or TikZ, as the name of the file asks."""
    return (_svg if Path(path).suffix.lower() == ".svg" else _tikz)(instance, matched, title)


def _rows(instance: Instance) -> tuple[list[float], list[float]]:
    """The heights of the requests and of the servers, in rows from the top; the shorter side is centred."""
    counts = len(instance.requests), len(instance.servers)
    requests, servers = ([i + (max(counts) - count) / 2 for i in range(count)] for count in counts)
    return requests, servers


def _svg(instance: Instance, matched: Sequence[float], title: str) -> str:
    left, right = ([70 + 30 * row for row in side] for side in _rows(instance))
    names, labels = list(map(plain, instance.request_names)), list(map(plain, instance.servers))
    x = 40 + 9 * max(6, *map(len, names))
    far, height = x + 260, max(left + right) + 30
    width = max(far + 130 + 9 * max(map(len, labels)), 30 + 8 * len(title))

    def text(at: float, y: float, words: str, anchor: str = "start") -> str:
        return f'<text x="{at}" y="{y + 5:g}" text-anchor="{anchor}">{xml_escape(words)}</text>'

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height:g}" '
        f'viewBox="0 0 {width} {height:g}" font-family="sans-serif" font-size="14">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(10, 14, title),
        text(x, 42, "requests, first at top", "middle"),
        text(far - 10, 42, "P(matched), server"),
    ]
    for y, name, row in zip(left, names, instance.neighbours, strict=True):
        parts += [f'<line x1="{x}" y1="{y:g}" x2="{far}" y2="{right[s]:g}" stroke="#999"/>' for s in row]
        parts.append(f'<rect x="{x - 8}" y="{y - 8:g}" width="16" height="16" fill="white" stroke="black"/>')
        parts.append(text(x - 16, y, name, "end"))
    for y, label, p in zip(right, labels, matched, strict=True):
        shade = "".join(f"{round(255 + (channel - 255) * p):02x}" for channel in _BLUE)
        parts.append(f'<circle cx="{far}" cy="{y:g}" r="10" fill="#{shade}" stroke="black"/>')
        parts += [text(far + 18, y, f"{p:.3f}"), text(far + 68, y, label)]
    return "\n".join([*parts, "</svg>", ""])


def _tikz(instance: Instance, matched: Sequence[float], title: str) -> str:
    left, right = _rows(instance)
    parts = [
        NOTICE + "% Needs \\usepackage{tikz}.",
        r"\begin{tikzpicture}[y=-6mm, font=\small, inner sep=2.5pt]",
        rf"\definecolor{{matched}}{{RGB}}{{{','.join(map(str, _BLUE))}}}",
        rf"\node at (2.5,-2) {{{escape(title)}}};",
        r"\node at (0,-1) {requests, first at top}; \node[right] at (4.7,-1) {P(matched), server};",
    ]
    for y, name, row in zip(left, instance.request_names, instance.neighbours, strict=True):
        parts += [rf"\draw[gray] (0,{y:g}) -- (5,{right[s]:g});" for s in row]
        parts.append(rf"\node[draw, fill=white] at (0,{y:g}) {{}}; \node[left] at (-0.2,{y:g}) {{{escape(name)}}};")
    for y, label, p in zip(right, instance.servers, matched, strict=True):
        parts.append(rf"\node[draw, circle, fill=matched!{round(100 * p)}] at (5,{y:g}) {{}};")
        parts.append(rf"\node[right] at (5.2,{y:g}) {{{p:.3f}\quad {escape(label)}}};")
    return "\n".join([*parts, r"\end{tikzpicture}", ""])
