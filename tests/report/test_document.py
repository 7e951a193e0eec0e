import re
import shutil
import subprocess

import pytest

from exactbounds.paper.slips import SLIPS
from exactbounds.report.typeset import typeset


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("f*_d(l) ≥ g_2d(2l).", r"$f^{*}_{d}(l) \ge  g_{2d}(2l)$."),
        ("It is 10⁻⁶ at m₂², by Lemma 4.7.", r"It is $10^{-6}$ at $m_{2}^{2}$, by Lemma 4.7."),
        ("a 2^(1 − 2^k)-competitive one", "a $2^{1 - 2^{k}}$-competitive one"),
        ("At x = 1, t = 1/2 it fails", "At $x = 1$, $t = 1/2$ it fails"),
    ],
)
def test_typesetting(text, latex):
    assert typeset(text) == latex


def test_the_report_lists_every_numbered_result_and_no_plain_mathematics(results, root):
    report = (root / "tables/report.tex").read_text()
    numbered = [r for id, r in results.items() if re.fullmatch(r"(theorem|lemma|corollary|claim)-[\w.]+", id)]
    assert len(numbered) == 21
    for result in numbered:
        assert re.search(rf"(?m)^{result.where} & .* & (\\differs{{)?{result.verdict}", report), result.id
    assert r"\_" not in re.sub(r"\\texttt\{.*?\}", "", report) and '"' not in report and report.isascii()


def test_the_errata_page_has_the_same_slips(root):
    page = (root / "docs/errata.md").read_text()
    assert [where for where, slip in SLIPS.items() if f"| {where} | {slip} |" not in page] == []


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_one_run_of_tex_is_enough(root, tmp_path):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", root / "tables/report.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and "Overfull" not in done.stdout and "Column widths have changed" not in done.stdout
