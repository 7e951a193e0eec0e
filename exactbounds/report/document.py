"""report.tex: a complete document that sets the paper's values beside the certified ones."""

from collections.abc import Mapping

from exactbounds.paper.runner import Result
from exactbounds.report.latex import escape
from exactbounds.report.paper_tables import CAPTIONS, paper_table
from exactbounds.report.verdicts import findings, tally

_OPENING = r"""\documentclass[10pt]{article}
\usepackage[a4paper,margin=18mm]{geometry}
\usepackage{amssymb,booktabs,graphicx,longtable,pgfplots,xcolor}
\pgfplotsset{compat=1.16}
\newcommand{\differs}[1]{\textcolor{red!75!black}{\underline{#1}}}
\setlength{\parindent}{0pt}
\begin{document}
\begin{center}
{\Large The paper's numbers beside the certified ones}\\[4pt]
Feng, Li, Wu and Zhou, \emph{Degree-bounded Online Bipartite Matching: OCS vs.\ Ranking},
arXiv:2510.00965v1
\end{center}
"""
_BEYOND = {
    "figure1.tex": "Figure 1, with the new bounds as points",
    "best-bounds.tex": "The paper's bounds beside ours",
    "table1-extended.tex": "Table 1 extended: upper bounds for Ranking",
}


def document(results: Mapping[str, Result], files: Mapping[str, str]) -> str:
    """`files` holds the LaTeX of the tables and the figure that go beyond the paper."""
    everything = list(results.values())

    def cell(id: str, digits: str | None) -> str:
        return str(digits) if results[id].verdict.holds else rf"\differs{{{digits}}}"

    text = [_OPENING, escape(tally(everything)) + ".\n", r"\section*{Findings}", r"\begin{itemize}"]
    text += [
        rf"\item \texttt{{{escape(id)}}} ({verdict}). {escape(words)}" for id, verdict, words in findings(everything)
    ]
    text += [
        r"\end{itemize}",
        r"\section*{The tables}",
        r"A lower bound is rounded down, an upper bound up, and a plain value is cut off.",
        r"Digits that do not hold as printed are \differs{marked}.",
    ]
    for number, caption in CAPTIONS.items():
        as_printed = paper_table(number, lambda id: cell(id, results[id].printed), marked=False)
        certified = paper_table(number, lambda id: cell(id, results[id].safe), marked=False)
        text.append(_block(f"Table {number}. {caption}", _side_by_side(as_printed, certified)))
    text += [r"\section*{Numbers in the text}", r"\begin{longtable}{lllll}", r"\toprule"]
    text.append(r"claim & where & paper & computed & verdict \\ \midrule \endhead")
    for r in everything:
        if r.printed and r.value and not r.id.startswith("table"):
            cells = [rf"\texttt{{{escape(r.id)}}}", escape(r.where), cell(r.id, r.printed), escape(r.value.leading(10))]
            text.append(" & ".join([*cells, r.verdict]) + r" \\")
    text += [r"\bottomrule", r"\end{longtable}", r"\section*{Beyond the paper}"]
    text += [_block(title, files[name]) for name, title in _BEYOND.items()]
    return "\n".join([*text, r"\end{document}", ""])


def _block(title: str, body: str) -> str:
    return (
        f"\n\\bigskip\\begin{{minipage}}{{\\textwidth}}\n\\textbf{{{title}}}\\par\\medskip\n{body}\\end{{minipage}}\n"
    )


def _side_by_side(left: str, right: str) -> str:
    """Two tables, shrunk together if the page is too narrow for them."""
    return (
        "\\sbox0{\\setlength{\\tabcolsep}{2.5pt}\\begin{tabular}{c@{\\qquad}c}\npaper & certified \\\\\n"
        f"{left}&\n{right}\\end{{tabular}}}}\n"
        "\\ifdim\\wd0>\\textwidth\\resizebox{\\textwidth}{!}{\\usebox0}\\else\\usebox0\\fi\n"
    )
