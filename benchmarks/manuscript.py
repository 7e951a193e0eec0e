"""The time of `check` as a manuscript grows."""

from pathlib import Path
from tempfile import TemporaryDirectory

from measure import seconds

from exactbounds import check_manuscript
from exactbounds.manuscript.tex import atoms
from exactbounds.manuscript.tex.page import visible_text

PAGE = 40 * "Some prose with $x^2$ and \\emph{emphasis}, as a paper has it. % and a comment\n" + (
    "At least $0.8352$. % exactbounds: ocs d=3\n"
    "% exactbounds: eta\n\\begin{tabular}{ccc}\n$d$ & 2 & 3 \\\\\n$\\eta$ & 0.875 & 0.9013\n\\end{tabular}\n"
)
SHAPES = {
    "pages": lambda n: PAGE * n,
    "one table": lambda n: (
        "% exactbounds: eta\n\\begin{tabular}{cc} $d$ & v \\\\\n" + "3 & 0.9013 \\\\\n" * 10 * n + "\\end{tabular}"
    ),
    "one line": lambda n: "\\emph{a} \\begin{x} 1 \\end{x} " * 10 * n + "0.8352 % exactbounds: ocs d=3",
}
# A page is 40 lines. Each has a definition, four relations to check, and one with a decimal to skip.
SCANNED = {
    "pages": 35 * "Some prose with $x^N \\le y$ and \\emph{emphasis}, as a paper has it. % and a comment\n" + (
        "$1-e^{-N} \\ge 0.6$ and\n\\[ \\frac{\\log N}{18e} < 0.9 \\]\n"
        "$\\sum_{i=1}^{50} 1/(i+N)^2 \\le 1.65$\nif $p = 0.5$.\nLet $M := N$, so that $1/M \\le 0.6$.\n"
    ),
    "rows of one display": "a_{N} &= 1/N \\le 0.6 & \\text{by (N)} \\\\\n",
    "formulas of one sentence": "let $c_{N} = N$ and $1/c_{N} \\le 0.6$, ",
}
ENDS = {"rows of one display": ("\\begin{align}", "\\end{align}")}


def check_afresh(path: Path, scan: bool = False) -> None:
    visible_text.cache_clear()  # or each run but the first would reuse the parsed lines
    atoms._on_one_line.cache_clear()
    check_manuscript(path, scan=scan)


with TemporaryDirectory() as folder:
    for name, shape in SHAPES.items():
        times = []
        for n in (200, 2000):
            (path := Path(folder, "main.tex")).write_text(shape(n))
            times.append(seconds(check_afresh, path))
        print(f"{name}, {path.stat().st_size / 1e6:.1f} MB: {times[1]:.2f} s; {times[1] / times[0]:.1f}× a tenth")

    for name, shape in SCANNED.items():
        times = []
        for n in (50, 500):
            path.write_text("".join(shape.replace("N", str(i + 2)) for i in range(n)).join(ENDS.get(name, ("", ""))))
            times.append(seconds(check_afresh, path, True))
        print(f"a scan of 500 {name}: {times[1]:.2f} s; {times[1] / times[0]:.1f}× a tenth")
