import re
import shutil
import subprocess
from collections import Counter
from dataclasses import replace

import pytest

from exactbounds import __version__
from exactbounds.paper.claim import Verdict
from exactbounds.paper.errata import BY_WEIGHT, GAPS, SLIPS
from exactbounds.paper.proof_files import written_proof
from exactbounds.paper.runner import select
from exactbounds.report.changes import first_page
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
        row = rf"(?m)^{result.where}( \([a-z ]+\))? & .* & (\\differs{{)?{result.verdict}"
        assert re.search(row, report), result.id
    assert r"\_" not in re.sub(r"\\texttt\{.*?\}", "", report) and '"' not in report and report.isascii()


def outside_mathematics(latex):
    return re.sub(r"\$.*?\$|\\texttt\{(\{[^}]*\}|[^{}])*\}", " ", latex)


def test_every_formula_of_every_claim_is_whole_and_in_math_mode(results):
    for result in results.values():
        latex = typeset(result.statement)
        assert not re.search(r"[=<>+^]|\\ensuremath|\w\)?/\(?\w|\b[b-z]\b(?<!'s)", outside_mathematics(latex)), latex
        for formula in re.findall(r"\$(.*?)\$", latex):
            assert formula.count("(") == formula.count(")") and not re.search(r"[-+=/]$", formula), latex


def test_the_first_page_gives_the_conclusion_and_then_each_repair(root):
    report = (root / "tables/report.tex").read_text()
    page = report[report.index(r"\begin{document}") : report.index(r"\newpage")]
    assert "arXiv version 1" in page and f"version {__version__}" in page
    assert page.index("theorems stand") < page.index("What to change")
    assert page.count(r"\item ") == page.count("Repair.") + 1  # the slips are their own repair
    assert not re.search(r"verdict|basis|guarantee|staircase|\bball|unsafe", page)  # our terms come later
    assert report.endswith("\\end{thebibliography}\n\\end{document}\n")


def test_every_fault_has_its_place_in_the_order(results):
    faults = {id.split("/ocs")[0].split("/ranking/")[0] for id, r in results.items() if not r.verdict.holds}
    assert faults | set(GAPS) == set(BY_WEIGHT)


def test_every_proof_that_the_report_names_can_be_looked_up(root):
    report = (root / "tables/report.tex").read_text().replace(r"\char`\_", "_").replace("{-}", "-")
    names = {name for cell in re.findall(r"\\footnotesize (.*)", report) for name in re.findall(r"tt\{(.*?)\}", cell)}
    assert len(names) > 25 and "recursions.md" in names
    for name in names:
        assert written_proof(name) if name.endswith(".md") else name in {claim.theorem for claim in select(name)}


def test_a_surprise_withdraws_the_conclusion(results):
    changed = results | {"theorem-3.1": replace(results["theorem-3.1"], verdict=Verdict.REFUTED)}
    page = " ".join(first_page(changed))
    assert "stand" not in page and "does not confirm" in page and "theorem{-}3.1" in page


def test_red_marks_only_what_is_printed_and_fails(results, root):
    report = (root / "tables/report.tex").read_text()
    marked = Counter(re.findall(r"\\differs\{([^#}]*)\}", report))
    cells = Counter(r.printed for id, r in results.items() if id.startswith("table") and not r.verdict.holds)
    assert marked == cells + Counter(["Red", "refuted", "unsafe-rounding"])


def test_the_recomputed_table_6_shows_ocs_ahead(root):
    table = (root / "tables/report.tex").read_text().partition("Table 6, recomputed")[2]
    pairs = re.findall(r"\\textbf\{([\d.]+)\}/([\d.]+)", table)
    assert len(pairs) == 33 and all(float(ocs) > float(ranking) for ocs, ranking in pairs)


def test_the_errata_page_has_the_same_slips(root):
    page = (root / "docs/errata.md").read_text()
    assert [where for where, slip in SLIPS.items() if f"| {where} | {slip} |" not in page] == []


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_one_run_of_tex_gives_well_filled_pages(root, tmp_path):
    # TeX logs the natural height of each page's body.
    measure = r"""\makeatletter\let\plainpage\@outputpage
        \def\@outputpage{\setbox0\vbox{\unvcopy\@outputbox}\typeout{filled \the\ht0 of \the\textheight}\plainpage}
        \makeatother"""
    (tmp_path / "report.tex").write_text(measure + (root / "tables/report.tex").read_text())
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "report.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and "Overfull" not in done.stdout and "Column widths have changed" not in done.stdout
    shares = [float(used) / float(height) for used, height in re.findall(r"filled (\S+)pt ?of (\S+)pt", done.stdout)]
    assert len(shares) > 4 and min(shares) > 0.6, shares
