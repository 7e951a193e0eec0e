import csv
import io
import json
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from flint import fmpq

from exactbounds.report import figure, outputs
from exactbounds.report.best_bounds import Bound
from exactbounds.report.certificates import certificates

LABELS = ["[bold]x[/bold]", "50% & $_#{}~^\\input{x}", "=1+1", "é\x1b[31m\n<b>", "[3", "*", "中", ":smile:"]


def test_the_committed_files_are_current(results, root):
    files = outputs.table_files(results, outputs.beyond_the_paper)
    assert list(outputs.drift(root / "tables", files)) == []
    assert files.keys() == {path.name for path in (root / "tables").iterdir()}
    assert list(outputs.drift(root / "proofs/certificates", certificates(results))) == []
    assert sum(path.stat().st_size for path in (root / "proofs/certificates").glob("*.json")) < 10**6


def test_the_svg_repeats_and_drifts_only_with_its_content():
    lines = figure.panels({2: Bound("record", fmpq(119, 144))})
    fresh = figure.svg(lines)
    assert fresh == figure.svg(lines) and len(ElementTree.fromstring(fresh))
    other_version = fresh.replace(" matplotlib=", " matplotlib=0.")
    assert figure.same_svg(other_version, fresh)
    assert not figure.same_svg(other_version.replace("#0072b2", "#000000"), fresh)
    assert not figure.same_svg(other_version, figure.svg(lines[:-1]))


@pytest.fixture
def awkward(cli):
    Path("g.json").write_text(json.dumps({"requests": dict.fromkeys(LABELS[:3], LABELS)}))
    return lambda options: cli(f"ratio g.json --algorithm ranking {options}").out


def test_labels_stay_plain_text(awkward):
    shown = awkward("--draw g.svg")
    assert "[bold]x[/bold]" in shown and ":smile:" in shown and "\x1b" not in shown
    assert LABELS[1] in {node.text for node in ElementTree.parse("g.svg").iter()}
    labels = [row[1] for row in csv.reader(io.StringIO(awkward("--csv")))]
    assert labels[1:4] == [*LABELS[:2], "'=1+1"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_output_compiles_whatever_the_labels(awkward, root):
    parts = [awkward("--latex --draw g.tex"), r"\input{g}"]
    parts += [path.read_text() for path in (root / "tables").glob("*.tex") if path.name != "report.tex"]
    opening = r"\documentclass{article}\usepackage{booktabs,pgfplots}\begin{document}"
    Path("all.tex").write_text("\n\n".join([opening, *parts, r"\OcsLimit\end{document}"]))
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all"], capture_output=True)
    assert done.returncode == 0, done.stdout[-800:]
