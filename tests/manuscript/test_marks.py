import re

import pytest

from exactbounds import InputError, check_manuscript
from exactbounds.paper.claims import CLAIMS
from exactbounds.report.paper_tables import paper_table


def table(mark, body, opening="{tabular}{ccc}"):
    return f"% exactbounds: {mark}\n\\begin{opening}\n{body}\n\\end{opening.split('}')[0]}}}\n"


STYLES = [
    "0.8352", "$.8352$", "0{,}8352", r"\textbf{$\mathbf{0.8352}$}", r"\num{0.8352}", r"\num[round-mode=none]{0,8352}",
    r"83.52\%", r"83{,}52\,\%", r"\SI{83.52}{\percent}", r"0.8352\ldots", r"$\frac{649}{777}$", "649/777",
    r"{\bf 0.8352}", r"\textcolor{red!50}{0.8352}$^{*}$", r"0.8352\cite[p.~3]{a21}", r"0.8352\footnote{See 2.}",
    r"$8.352\times10^{-1}$", r"\(\geq 0.8352\)", r"0.835\,2",
]


@pytest.mark.parametrize("style", STYLES)
def test_number_styles_in_lines_and_cells(check, style):
    for written, ok in ((style, True), (re.sub(r"2(?=\D*$|[\\}$])|(?<=64)9", "7", style, count=1), False)):
        ok = ok or "647" in written  # a smaller fraction is still a lower bound
        for text in (
            f"For $d=3$, it is {written}. % exactbounds: ocs d=3",
            table("ocs", f"$d$ & 3 \\\\ r & {written}"),
        ):
            (finding,) = check(text)
            assert finding.ok == ok and (written != style or finding.verdict == "right")


@pytest.mark.parametrize(
    ("line", "printed", "verdict", "safe"),
    [
        ("0.8353 % exactbounds: ocs d=3", "0.8353", "unsafe-rounding", "0.8352"),
        ("0.8353 % exactbounds: ocs d=3 upper", "0.8353", "right", "0.8353"),
        ("0.8353 %% ExactBounds:ocs, d = 3, kind=plain", "0.8353", "right", "0.8353"),
        ("0.8362 % note % exactbounds: ocs d=3", "0.8362", "wrong", "0.8352"),
        ("0.8300 % exactbounds: ocs d=3", "0.8300", "loose", "0.8352"),
        (r"83.53\% % exactbounds: ocs d=3", "83.53%", "unsafe-rounding", "83.52%"),
        (r"0.9012\ldots % exactbounds: eta d=3", "0.9012…", "right", "0.9013"),
        (r"0.9011\ldots % exactbounds: eta d=3", "0.9011…", "wrong", "0.9013"),
        ("0.882 for $d=3$ % exactbounds: gamma d=3", "0.882", "right", "0.882"),
        ("is $-0.733$ % exactbounds: marking d=2", "-0.733", "right", "-0.733"),
        ("0.8--0.8352-competitive \\\\[2pt] % exactbounds: ocs d=3", "0.8352", "right", "0.8352"),
        (r"$0.8352 \le f_3$ \verb|%7| \url{a%20b} \label{e:1} % exactbounds: ocs d=3", "0.8352", "right", "0.8352"),
        (r"$\frac{118}{144}$ % exactbounds: ranking-small d=2", "118/144", "wrong", "0.8264"),
        ("9.7657 % exactbounds: g d=10,000 lower", "9.7657", "right", "9.7657"),
    ],
)
def test_line_marks(check, line, printed, verdict, safe):
    (finding,) = check(f"Intro 1.\n{line}\n")
    assert (finding.line, finding.printed, finding.verdict, finding.safe) == (2, printed, verdict, safe)


ONE = [("eta", 2, None, "0.875"), ("eta", 3, None, "0.9013")]
TWO = [("gamma", 2, 3, "0.969"), ("gamma", 2, 4, "0.988"), ("gamma", 3, 4, "0.935")]
PAIR = [("ocs", 2, 2, "0.875"), ("gamma", 2, 2, "0.917"), ("ocs", 3, 3, "0.835"), ("gamma", 3, 3, "0.882")]


@pytest.mark.parametrize(
    ("mark", "body", "cells"),
    [
        ("eta", r"$d$ & 2 & 3 \\ \hline $\eta(d)$ & 0.875 & 0.9013", ONE),
        ("eta", r"\toprule $d$ & {$\eta$} \\ \midrule 2 & 0.875 \\[2pt] 3 & 0.9013 \\ \bottomrule", ONE),
        ("eta", r"$d=2$ & $d=3$ \\ 0.875 & 0.9013", ONE),
        ("eta", r"$d=2$ & 0.875 \\ $d=3$ & 0.9013", ONE),
        ("eta", r"$d$ & $\eta$ & $d$ & $\eta$ \\ 2 & 0.875 & 3 & 0.9013", ONE),
        ("eta", r"$d$ & 2 \\ r & 0.875 \\ \midrule $d$ & 3 \\ r & 0.9013", ONE),
        ("eta", "$d$ & 2 & % 9 & \\\\\n 3 & 4 \\\\\n {a & b} \\& c & 0.875 & 0.90%\n13 & --- \\\\", ONE),
        ("eta", r"\multicolumn{3}{c}{Table of 2} \\ \textbf{d} & \textbf{2} & $3$ \\ r & 0.875 & 0.9013", ONE),
        ("eta", r"& \multicolumn{2}{c}{$d$} \\ \cmidrule(lr){2-3} & 2 & 3 \\ r & 0.875 & 0.9013", ONE),
        ("eta", r"& 2 & 3 \\ r & 0.875 & 0.9013", ONE),
        ("eta", r"Degree & $\eta$ \\ 2 & 0.875 \\ 3 & 0.9013", ONE),
        ("gamma", r"$d$ & 2 & 2 & 3 \\ $k$ & 3 & 4 & 4 \\ v & 0.969 & 0.988 & 0.935", TWO),
        ("eta/-", r"$d$ & $\eta$ & note \\ 2 & 0.875 & tight \\ 3 & 0.9013 & open", ONE),
        ("gamma", r"$k\backslash d$ & 2 & 3 \\ 3 & 0.969 & - \\ 4 & 0.988 & 0.935", TWO),
        ("gamma", r"\diagbox{$d$}{$k$} & 3 & 4 \\ 2 & 0.969 & 0.988 \\ 3 & $-$ & 0.935", TWO),
        ("gamma", r"$k$ & $d=2$ & $d=3$ \\ 3 & 0.969 & \\ 4 & 0.988 & 0.935", TWO),
        ("gamma", r"$d$ & $k$ & v \\ \multirow{2}{*}{2} & 3 & 0.969 \\ & 4 & 0.988 \\ 3 & 4 & 0.935", TWO),
        ("gamma", r"& \multicolumn{2}{c}{$d$} \\ $k$ & 2 & 3 \\ 3 & 0.969 & -- \\ 4 & 0.988 & 0.935", TWO),
        ("gamma", r"\multirow{2}{*}{$k$} & \multicolumn{2}{c}{$d$} \\ & 2 & 3 \\ 3 & 0.969 \\ 4 & 0.988 & 0.935", TWO),
        ("gamma", r"&& \multicolumn{2}{c}{$d$} \\ && 2 & 3 \\ \multirow{2}*{$k$}&3&0.969 \\ &4&0.988&0.935", TWO),
        ("gamma", r"$d$ & 2 & 3 \\ $k=3$ & 0.969 & -- \\ $k=4$ & 0.988 & 0.935", TWO),
        ("gamma", r"$(k,d)$ & v \\ $k=3, d=2$ & 0.969 \\ $k=4, d=2$ & 0.988 \\ $k=4, d=3$ & 0.935", TWO),
        ("gamma rows=k columns=d", r"& 2 & 3 \\ 3 & 0.969 & -- \\ 4 & 0.988 & 0.935", TWO),
        ("gamma d=2", r"$k$ & 3 & 4 \\ v & 0.969 & 0.988", TWO[:2]),
        ("gamma", r"$d$ & $k$ & v \\ 2 & 3 & 0.969 \\ 2 & 4 & 0.988", TWO[:2]),
        ("ocs/gamma", r"$d$ & 2 & 3 \\ v & $\mathbf{0.875}/0.917$ & 0.835 / 0.882", PAIR),
        ("ocs/gamma", r"$d$ & OCS & Ranking \\ 2 & 0.875 & 0.917 \\ 3 & 0.835 & 0.882", PAIR),
        ("ocs/gamma", r"$d$ & 2 & 3 \\ OCS & 0.875 & 0.835 \\ Ranking & 0.917 & 0.882", PAIR),
        ("ocs/gamma", r"$d$ & \multicolumn{2}{c}{2} & \multicolumn{2}{c}{3} \\ v&0.875&0.917&0.835&0.882", PAIR),
        ("eta", r"$d$ & v \\ 2 & $7/8 = 0.875$ \\ \hdashline 3 & $<0.9013$", ONE),
        ("gamma", r"$d$ & $k$ & v \\ & 3 & 0.969 \\ \multirow{-2}{*}{2} & 4 & 0.988 \\ 3 & 4 & 0.935", TWO),
        ("gamma", r"case & v \\ \makecell[l]{d = 2 \\ k = 3} & 0.969", TWO[:1]),
        ("f", r"$d \backslash \ell$ & 0 & 1 \\ 2 & 1 & 2", [("f", 2, None, "1"), ("f", 2, None, "2")]),
    ],
)
def test_table_layouts(check, mark, body, cells):
    findings = check(table(mark, body))
    assert sorted((f.quantity, f.parameters["d"], f.parameters.get("k"), f.printed) for f in findings) == sorted(cells)
    assert all(finding.verdict == "right" for finding in findings)


@pytest.mark.parametrize("opening", ["{tabular}[t]{@{}l*{2}{S[table-format=1.4]}@{}}", r"{tabularx}{\linewidth}{lXX}"])
def test_column_specifications(check, opening):
    assert len(check(table("eta", r"{$d$} & {2} & {3} \\ r & 0.875 & 0.9013", opening))) == 2


def test_a_float_may_stand_between_the_mark_and_the_table(check):
    opening = "\\begin{table}[t]\n\\centering\\caption{Values for\nsmall 2.}\n\\resizebox{5cm}{!}{%\n\\begin"
    (finding,) = check(table("eta", "$d$ & 2 \\\\ \\hline\nr &\n0.874").replace("\\begin", opening))
    assert (finding.line, finding.verdict) == (9, "wrong")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "latin-1", "utf-16"])
def test_encodings(check, encoding):
    assert check("Café\r\n0.8352 % exactbounds: ocs d=3\r\n".encode(encoding))[0].line == 2


def test_inputs_are_followed_and_named(check):
    main = "% \\input{gone}\n\\newcommand{\\x}[1]{\\input{#1}}\n\\include{a}\n" + table(
        "eta", "$d$ & v \\\\ \\input{rows.tex}"
    )
    findings = check(main, a="x\n\\input b\n", b="\n\n0.84 % exactbounds: ocs d=3", rows="\n2 & 0.875 \\\\")
    assert [(f.file[-6:], f.line, f.ok) for f in findings] == [("/b.tex", 3, False), ("ws.tex", 2, True)]


def test_text_that_is_not_typeset_is_not_checked(check):
    mark = "0.9 % exactbounds: ocs d=3\n"
    hidden = f"% {mark}\\begin{{verbatim}}\n{mark}\\input{{gone}}\\end{{verbatim}}\n0.9 \\% exactbounds: ocs d=3\n"
    with pytest.warns(match="not typeset") as notes:
        assert [f.printed for f in check(hidden + mark.replace("0.9", "0.8"))] == ["0.8"]
    assert len(notes) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0.8352", "has no marks"),
        ("0.8 % exactbounds: osc d=3", "main.tex:1: unknown quantity 'osc'; did you mean ocs"),
        ("0.8 % exactbounds ocs d=3", "needs a colon"),
        ("0.8 % exactbounds:", "names no quantity"),
        ("0.8 % exactbounds: ocs", "needs d"),
        ("0.8 % exactbounds: ocs d=x", "cannot read 'd=x'"),
        ("0.8 % exactbounds: eta d=3 k=4", "takes no k"),
        ("none % exactbounds: ocs d=3", "no number"),
        ("1/0 % exactbounds: ocs d=3", "denominator 0"),
        ("0." + "3" * 5000 + " % exactbounds: ocs d=3", "past the limit"),
        ("% exactbounds: ocs d=3\nIt is 0.8352.", "must stand above a table"),
        ("% exactbounds: eta\n\\begin{tabular}{c} $d$ & 2", "no complete table"),
        (table("eta", r"$d$ & 2 & 3 \\ r & 0.875 & \best"), "main.tex:3: cannot read the cell"),
        (table("eta", r"$d$ & 2 & 3 \\ a & ? & ? \\ r & 0.875 & 0.9013"), "cannot read the cell"),
        (table("eta", r"$d$ & 2 \\ r & 0.875 & 0.9013"), "no parameter above"),
        (table("eta", r"$d$ & 2 & many \\ r & 0.875 & 0.9"), "as a value of d"),
        (table("eta", r"$d$ & v \\ two & 0.875"), "as a value of d"),
        (table("eta", r"$d$ & v \\ 2 & 0.875 \\ 3 & TBD"), "cannot read the cell"),
        (table("eta", r"$d$ & 2 \\ r & --"), "no cell with a number"),
        (table("eta", r"$d$ & 2 \\ r & {0.875"), "do not balance"),
        (table("gamma", r"& 3 & 4 \\ $d=2$ & 0.969 & 0.988"), "set one parameter"),
        (table("eta d=3", r"$d$ & 2 \\ r & 0.875"), "the mark says d=3"),
        (table("gamma", r"$d$ & 2 \\ 3 & 0.969"), "does not name the parameter of its rows"),
        (table("ocs/gamma", r"$k/d$ & 2 & 3 \\ 3 & 0.992 & -"), "expected 2 numbers"),
        (table("ocs/-", r"$d$ & a & b & c \\ 3 & 0.8352 & 0.7 & 0.5"), "used up"),
        (table("ocs/-", r"$d$ & 3 \\ a & 0.8352 \\ b & 0.7 \\ c & 0.5"), "used up"),
        (table("eta", r"$d$ & 3 & 4 \\ & \multicolumn{2}{c}{$0.9^2$} \\ r & 0.9013 & 0.9063"), "cannot read the cell"),
        ("% exactbounds: eta d=3\n\\[ c = 0.9012 \\]\n\\begin{tabular}{c} 0.9013 \\end{tabular}", "above a table"),
        ("% exactbounds: eta d=3\n\\section{Next}\n\\begin{tabular}{c} 0.9013 \\end{tabular}", "above a table"),
        (r"\input{gone}", "main.tex:1: cannot find the input file 'gone'"),
        (r"\input{main}", "cyclic"),
        ("x" * 10_000_001, "size limit"),
        ("\\frac{" * 200 + "1 % exactbounds: ocs d=3", "nested too deeply"),
    ],
    ids=lambda x: x[-30:],
)
def test_errors_name_their_cause(check, text, message):
    with pytest.raises(InputError, match=message):
        check(text)


def test_inputs_that_multiply_hit_the_size_limit(check):
    files = {f"f{i}": f"\\input{{f{i + 1}}}\\input{{f{i + 1}}}" for i in range(30)}
    with pytest.raises(InputError, match="size limit"):
        check(r"\input{f0}", **files, f30="x" * 100000)


def test_generated_tables_pass(root):
    paths = [path for path in (root / "tables").glob("*.tex") if path.name != "figure1.tex"]
    assert {finding.verdict for path in paths for finding in check_manuscript(path)} == {"right"}
    assert sum(len(check_manuscript(root / f"tables/table{n}.tex")) for n in range(1, 7)) == 149


def test_table_6_as_the_paper_prints_it_is_flagged(check):
    faults = [f for f in check(paper_table(6, lambda id: CLAIMS[id].printed)) if not f.ok]
    sides = {"ocs": "ocs", "gamma": "ranking"}
    flagged = {"table6/{}/k={k},d={d}".format(sides[f.quantity], **f.parameters) for f in faults}
    assert flagged == {id for id, claim in CLAIMS.items() if id.startswith("table6") and not claim.expected.holds}
    assert {fault.verdict for fault in faults} == {"unsafe-rounding"}


def test_a_value_that_spans_rows_is_checked_for_each(check):
    findings = check(table("eta", r"$d$ & v \\ 3 & \multirow{2}{*}{0.9013} \\ 4 & \\"))
    assert [(f.parameters["d"], f.verdict) for f in findings] == [(3, "right"), (4, "wrong")]


def test_a_false_fraction_before_the_decimal_is_a_fault(check):
    assert [f.ok for f in check(table("eta", r"$d$ & v \\ 2 & $6/8 = 0.875$"))] == [True, False]


@pytest.mark.parametrize("body", [r"$d$ & v \\ 2 & 0.875 \\ $\infty$ & 1", r"$d$ & 2 & $\infty$ \\ v & 0.875 & 0.9"])
def test_a_limit_in_a_table_gets_a_note(check, body):
    with pytest.warns(match="stands for a limit"):
        assert [f.printed for f in check(table("eta", body))] == ["0.875"]


def test_a_mark_on_the_line_that_opens_a_float(check):
    text = table("eta", r"$d$ & 3 \\ v & 0.9012", "{supertabular}{cc}")
    assert not check(r"\begin{table}[t] " + text + r"\end{table}")[0].ok


@pytest.mark.parametrize(
    "body", [r"$\alpha$ & 0.5 & 2 \\ v & 0.393 & 0.865", r"$\alpha$ & v \\ $\frac12$ & 0.393 \\ 2 & 0.865"]
)
def test_a_table_of_the_authors_own_quantity(check, body):
    findings = check("% exactbounds: let R(alpha) = 1 - e^-alpha\n" + table("R lower", body))
    assert [(f.parameters["alpha"], f.verdict) for f in findings] == [("1/2", "right"), (2, "unsafe-rounding")]


ROWS = r"$d$ & v \\ 2 & 0.875 \\ 3 & 0.9012"


@pytest.mark.parametrize(
    "text",
    [
        table("eta", r"$d$ & \multicolumn{2}{c}{v} \\ 2 & 0&875 \\ 3 & 0&9012", "{tabular}{c|r@{.}l}"),
        table("eta", ROWS.replace("3 &", r"$\vdots$ & $\vdots$ \\ 3 &")),
        table("eta", r"$d$ & 2 & $\cdots$ & 3 \\ v & 0.875 & \dots & 0.9012"),
        "% Table 4.1 " + table("eta", ROWS),
        r"\resizebox{0.95\linewidth}{!}{" + table("eta", ROWS) + "}",
        r"\begin{adjustbox}{width=0.9\textwidth}" + table("eta", ROWS),
    ],
)
def test_tables_as_authors_set_them(check, text):
    assert [(f.printed, f.verdict) for f in check(text)] == [("0.875", "right"), ("0.9012", "unsafe-rounding")]


def test_a_line_that_was_commented_out_does_not_mark_the_table_below(check):
    with pytest.warns(match="not typeset"):
        assert len(check("% It is 0.83. % exactbounds: ocs d=3\n" + table("eta", ROWS))) == 2
