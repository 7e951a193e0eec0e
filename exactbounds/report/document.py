"""report.tex: a complete document on the paper's results, errata, tables and numbers."""

import re
from collections.abc import Mapping, Sequence

from exactbounds.paper.runner import Result
from exactbounds.paper.slips import SLIPS
from exactbounds.report.latex import escape
from exactbounds.report.paper_tables import CAPTIONS, paper_table
from exactbounds.report.typeset import typeset
from exactbounds.report.verdicts import BASES, findings, proved_by_basis, tally

_OPENING = r"""\documentclass[10pt]{article}
\usepackage[a4paper,margin=20mm]{geometry}
\usepackage{amssymb,array,booktabs,graphicx,longtable,pgfplots,xcolor}
\pgfplotsset{compat=1.16}
\newcommand{\differs}[1]{\textcolor{red!75!black}{\underline{#1}}}
\newcolumntype{P}[1]{>{\raggedright\arraybackslash}p{#1\textwidth}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\emergencystretch}{3em}
\begin{document}
\begin{center}
{\Large Verification report}\\[4pt]
Feng, Li, Wu and Zhou, \emph{Degree-bounded Online Bipartite Matching: OCS vs.\ Ranking},
arXiv:2510.00965v1
\end{center}
The program exactbounds recomputed the paper's numbers with exact rationals and certified enclosures, and gave each
claim a verdict. \emph{Proved} means settled, given the grounds that are listed. \emph{Checked} means that a general
statement holds on a finite range. \emph{Unsafe-rounding} means that a bound is within one unit of its last digit, but
on the wrong side. \emph{Refuted} means false as printed. \emph{Cited} results of other work were not re-derived.
The command \texttt{exactbounds verify -{}-explain NAME} shows any claim or written proof.
This report does not record whether the Coq proofs were compiled; \texttt{exactbounds verify -{}-all -{}-kernel}
compiles them. The \emph{basis} of a verdict is the weakest thing that it rests on:
"""
_BEYOND = {
    "figure1.tex": "Figure 1, with the new bounds as points. Hollow points are sampled, and the others certified",
    "best-bounds.tex": "The paper's bounds beside ours",
    "table1-extended.tex": "Table 1 extended: upper bounds for Ranking",
}
_ABSTRACT = ("all-d/ocs-0.835", "all-d/separation")
_OUR_RESULTS = ("staircase/limit", "staircase/upper-limit", "staircase/rate", "cycles/optimal")
_NUMBERED = re.compile(r"(theorem|lemma|corollary|claim)-[\w.]+(/corrected|/as-printed)?")


def document(results: Mapping[str, Result], files: Mapping[str, str]) -> str:
    """`files` holds the LaTeX of the tables and the figure that go beyond the paper."""
    everything = list(results.values())
    parts = [
        _OPENING,
        _bases(everything),
        rf"\textbf{{{escape(tally(everything))}.}} {escape(proved_by_basis(everything))}",
        *_findings(results),
        r"\section*{The numbered results}",
        _results_table([results[id] for id in _ABSTRACT] + _numbered_results(everything)),
        r"\section*{The tables}",
        r"A lower bound is rounded down, an upper bound up, and a plain value is cut off.",
        r"Digits that do not hold as printed are \differs{marked}.",
        *(_both_tables(number, results) for number in CAPTIONS),
        r"\newpage\section*{Numbers in the text}",
        _numbers_in_the_text(everything),
        r"\newpage\section*{Beyond the paper}",
        _results_table([results[id] for id in _OUR_RESULTS]),
        *(_block(title, files[name]) for name, title in _BEYOND.items()),
    ]
    return "\n".join([*parts, r"\end{document}", ""])


def _bases(results: Sequence[Result]) -> str:
    rows = [
        [kind, str(sum(result.basis is kind for result in results)), meaning[0].upper() + meaning[1:] + "."]
        for kind, meaning in BASES.items()
    ]
    return _long_table([0.13, 0.07, 0.72], ["basis", "claims", "meaning"], rows, spaced=False)


def _findings(results: Mapping[str, Result]) -> list[str]:
    items = [
        _item(results[id].where if id in results else "Table 6", f"({verdict}; {_code(id)}). {typeset(words)}")
        for id, verdict, words in findings(list(results.values()))
    ]
    for r in results.values():
        if not r.as_expected:
            items.append(_item(r.where, f"({r.verdict}, not as expected; {_code(r.id)}). {escape(r.detail or '')}"))
    slips = [_item(f"{where}.", typeset(slip)) for where, slip in SLIPS.items()]
    return [
        r"\section*{Findings}", r"\begin{itemize}", *items, r"\end{itemize}",
        "These slips of notation have no effect.", r"\begin{itemize}", *slips, r"\end{itemize}",
    ]


def _item(where: str, text: str) -> str:
    return rf"\item \textbf{{{escape(where)}}} {text}"


def _numbered_results(results: Sequence[Result]) -> list[Result]:
    return sorted((result for result in results if _NUMBERED.fullmatch(result.id)), key=_place_in_the_paper)


def _results_table(results: Sequence[Result]) -> str:
    rows = [
        [
            _name(r),
            typeset(r.statement.rstrip(".") + "."),
            _marked(r, r.verdict),
            r.basis,
            r"\footnotesize " + (", ".join(map(_code, [r.coq.theorem] if r.coq else r.rests_on)) or "--"),
        ]
        for r in results
    ]
    header = ["result", "statement", "verdict", "basis", "Coq theorem, or grounds"]
    return _long_table([0.12, 0.35, 0.07, 0.12, 0.215], header, rows, spaced=True)


def _name(result: Result) -> str:
    """'Lemma 4.11 (corrected)'."""
    variant = result.id.partition("/")[2] if _NUMBERED.fullmatch(result.id) else ""
    return f"{result.where} ({variant.replace('-', ' ')})" if variant else typeset(result.where)


def _place_in_the_paper(result: Result) -> tuple[str, int]:
    number = re.search(r"-(\w)\.(\d+)", result.id)
    return (number[1], int(number[2])) if number else ("", 0)


def _numbers_in_the_text(results: Sequence[Result]) -> str:
    rows = [
        [escape(r.where), typeset(r.statement), typeset(r.value.leading(10)), _marked(r, r.verdict), r.basis]
        for r in results
        if r.printed and r.value and not r.id.startswith("table") and not _NUMBERED.fullmatch(r.id)
    ]
    header = ["where", "statement", "computed", "verdict", "basis"]
    return _long_table([0.13, 0.33, 0.15, 0.145, 0.12], header, rows, spaced=False)


def _long_table(widths: list[float], header: list[str], rows: list[list[str]], spaced: bool) -> str:
    """Fixed widths keep the header in line with the body after a single run of TeX."""
    head, *body = (" & ".join(row) + r" \\" for row in (header, *rows))
    columns = "".join(f"P{{{width}}}" for width in widths)
    opening = [rf"\begin{{longtable}}{{{columns}}}", r"\toprule", head, r"\midrule \endhead \bottomrule \endfoot"]
    return "\n".join([*opening, *(row + r" \addlinespace" * spaced for row in body), r"\end{longtable}"])


def _both_tables(number: int, results: Mapping[str, Result]) -> str:
    as_printed = paper_table(number, lambda id: _marked(results[id], results[id].printed), marked=False)
    certified = paper_table(number, lambda id: _marked(results[id], results[id].safe), marked=False)
    note = ""
    if number == 6 and results["rounding/table6-still-bounds"].verdict.holds:
        note = r"\par\smallskip Each marked entry for Ranking is still a true bound, by the exact ratio on the paper's"
        note += " own instance.\n"
    return _block(f"Table {number}. {CAPTIONS[number]}", _beside_or_below(as_printed, certified) + note)


def _marked(result: Result, text: str | None) -> str:
    return str(text) if result.verdict.holds else rf"\differs{{{text}}}"


def _code(name: str) -> str:
    return r"\texttt{" + escape(name).replace("/", r"/\allowbreak{}") + "}"


def _block(title: str, body: str) -> str:
    return (
        f"\n\\bigskip\\begin{{minipage}}{{\\textwidth}}\n\\textbf{{{title}}}\\par\\medskip\n{body}\\end{{minipage}}\n"
    )


def _beside_or_below(paper: str, certified: str) -> str:
    """Two tables; one below the other if the page is too narrow for both."""
    return (
        f"\\setlength{{\\tabcolsep}}{{3pt}}\n\\sbox0{{{paper}}}\n\\sbox2{{{certified}}}\n"
        r"\makebox[16mm][l]{paper}\usebox0\ifdim\wd0>0.38\textwidth\par\medskip\else\hfill\fi"
        "\n\\makebox[16mm][l]{certified}\\usebox2\n"
    )
