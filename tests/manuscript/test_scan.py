"""What the scan reads, and what it makes of a failure."""

import json
import math
import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from exactbounds.formulas import read_chain


def verdicts(check, text):
    return [finding.verdict for finding in check(text, scan=True)]


@pytest.mark.parametrize(
    "text",
    [
        r"$0.27 \times 310 = 84$", r"$7.92 \approx 8$", r"$10.1^3 \approx 1000$", r"$0.635 \approx 0.2\pi$",
        r"$c = .2 \cdot 6 + 1 = 2.2$", r"$100 \cdot \frac{3}{80} = 3.75\%$", r"$\frac{3}{80} = 3.75\text{\%}$",
        r"$2.646 \cdot 3.317 \approx 8.775$", r"$1/0.718\ldots = 1.3922\ldots$", r"$\{10 \ln 2\} = 0.9314\dots$",
        r"$0.999\ldots = 1$", r"$1/3 = 0.\overline{3}$", r"$\sum_{n=1}^{\infty} n^{-2} \approx 1.645$",
        r"$e^{-10^{12}} \le 0.1$", r"$1/2 \ne 0.3$", "$0.5 : 2 = 0.25$", "$0.1(6) = 1/6$",
        r"$\sqrt2 = 1.414\,21(1)$", r"$$\pi \approx 3.14 \eqno(2)$$", r"\[ \text{Rate: } 1/4 = 0.25 \]",
        r"$2/3 = 0.666$", r"$2/3 = 0.667\ldots$", r"$-2/3 \approx -0.666$", r"$10\pi \approx 31.4\,\text{in/hr}$",
        r"$120 \times 1.5 = 180km$", r"$\sin 46^\circ \approx 0.719$", r"$\pi/7 \approx 25.71^\circ$",
        r"$60 \times 38.808 = 2,328.48$", r"$\sqrt2 \approx 1{,}414$", r"$e \approx 2,72$", r"$1\frac12 = 1.5$",
        r"$\pm\sqrt3 \approx \pm 1.732$", r"\[\boxed{1/e \approx 0.37}\]", r"\ensuremath{1/e \approx 0.37}",
        r"$p_n \to 1/e \approx 0.368$", r"$\frac{0.25\pi}{16} = \frac{\pi}{64}$", r"$1/e$ $\approx 0.37$",
        r"\[ \underbrace{1/e}_{x} \hskip .75pt \approx 0.37 \\[0.1in] \]",
        r"\[ f = \begin{cases} 1 & x < 1/7 = 0.1428\ldots \end{cases} \]",
    ],
)
def test_how_authors_write_is_right(check, text):
    assert verdicts(check, text) == ["right"]


@pytest.mark.parametrize(
    "text",
    [
        r"$0.1 \cdot 0.3 = 0.04$", r"$s = .4 \cdot 3 = 12.0$", r"$.7/2 \geq 0.5$", r"$1.5 \times 2.5 = 3.85$",
        r"$0.27 \times 310 = 95$", r"$3/80 = 37.5\%$", r"$100 \cdot \frac{3}{80} = 3.57\%$",
        r"$2.646 \cdot 3.317 \approx 8.875$", r"$0.3 \cdot 2 \le 0.1 \cdot 5$", r"$0.2 \cdot 3 = 0.1 \cdot 5$",
        r"The approximation ratio is $1 - 1/e \approx 0.642$.", r"We estimate that $1/e \le 0.35$.",
        r"All logarithms are binary. $\log 3 \approx 1.3$", r"$1/e \in [0.38, 1]$",
        r"\begin{empheq}[box=\fbox]{align} \pi &\approx 3.39 \end{empheq}", r"$\pi \lneq 3.0$", r"$\pi \nleq 3.5$",
        r"\begin{gather} 1 + 1.5 = 2.5 \\ -1.5 + 3 = 1.7 \end{gather}",
        r"$1/3 \geq 0.\overline{6}$", r"$\sum_{n=1}^{\infty} n^{-2} \approx 1.654$", r"$e^{10^{12}} \approx 0.5$",
        "\\begin{align} a &= 1/3 & b &= 1/7 \\\\ &\\approx 0.33 & &\\approx 0.33 \\end{align}",
        "\\begin{align} a &= 1/3 & \\text{by (2)} \\\\ &\\approx 0.43 \\end{align}",
        "\\begin{align} a &= 1/3 \\intertext{and so} &\\approx 0.43 \\end{align}",
    ],
)
def test_a_fault_is_a_fault(check, text):
    assert [verdict for verdict in verdicts(check, text) if verdict != "right"] == ["wrong"]


# Each holds with its first number, and fails with its second.
READINGS = [
    (r"The factor is $\frac{e}{e-1}$ ($\approx @$).", "1.58", "1.68", "bracket"),
    (r"The factor is $\frac{e}{e-1}\ (\approx @)$.", "1.58", "1.68", "bracket"),
    (r"\[ 0 \le 1 \quad (1/e \approx @) \]", "0.37", "0.39", "bracket"),
    (r"About $\frac{n}{e} \approx @\,n$ bins.", "0.368", "0.386", "cancels n"),
    (r"$(1-1/e)\,\mathrm{OPT} \ge @\,\mathrm{OPT}$", "0.63", "0.65", "cancels"),
    (r"$n^{\log_2 3} \approx n^{@}$", "1.585", "1.558", "the base n"),
    (r"$(4/3)^n \approx @^n$", "1.333", "1.353", "the exponent n"),
    ("Define $g(k) = (1-1/k)^k$.\nThen $g(4) = @$.", "0.3164", "0.3364", "from line 1"),
    ("Put $M := 5000$.\n\\section{Far}\nSo $\\frac{\\ln M}{M} \\le @$.", "0.0018", "0.0015", "M = 5000 from line 1"),
    (r"Let $a = 2$ and $b = a + 1$. Then $a/b \approx @$.", "0.67", "0.76", "b = a + 1"),
    (r"We get $c^2 \approx @$, where $c = 1/e$.", "0.135", "0.153", "c = 1/e"),
    (r"Let $\alpha^* = \ln 2$. So $2\alpha^* \approx @$.", "1.386", "1.368", "alpha"),
    (r"Let $c = 1 - 1/e$. Recall that $c \approx @$.", "0.632", "0.623", "line 1"),
    (r"If $t = 7$, then $\sqrt{t} = @\ldots$", "2.645", "2.654", "t = 7"),
    (r"$e/(e-1) \backsimeq @$", "1.58", "1.68", "backsimeq"),
    (r"$e/(e-1) \cong @$", "1.58", "1.68", "cong"),
    (r"It is $1-e^{-2}$, which is about $@$.", "0.865", "0.885", "which is about"),
    (r"It is $1-e^{-2}$ (roughly @).", "0.865", "0.885", "roughly"),
    (r"A $(1-1/e)$-approximation (about @\%).", "63", "68", "about"),
    (r"Now $\ln 2$ is at least @.", "0.69", "0.71", "is at least"),
    (r"For $T \ge 50$ we have $\exp(2/T) \le @$.", "1.05", "1.03", "range"),
    (r"$x(1-x) \le @$ for all $x \in [0,1]$.", "0.26", "0.24", "range"),
    (r"\[ x - x^2 \le @ \qquad (0 < x \le 1) \]", "0.26", "0.24", "range"),
    (r"So $\frac{1}{e} = c \approx @$.", "0.37", "0.39", "passes over c"),
    (r"$\sqrt{5/3} \approx @$", "1.29", "1.30", "neither rounded nor cut off"),
    (r"The rough estimate is $\sqrt{10} \approx @$.", "3.1623", "3.1667", "'rough'"),
    (r"$1.75^3 \approx @$", "5.36", "5.34", "1.75 is a rounded value"),
    (r"Then $1/3 \le @$, a contradiction.", "0.4", "0.2", "on purpose"),
    (r"$10 \ln 2 = @\%$", "693", "6.93", "per cent"),
    (r"$1.5 \times 3 = @$", "4.5", "4", "whole number"),
    (r"Let $c$ be $1/e$. Then $2c \le @$.", "0.74", "0.7", "c = 1/e"),
    (r"Since $T \ge 50.5$, we have $\exp(2/T) \le @$.", "1.05", "1.03", "range"),
    (r"$\frac{1}{e} = c = d \approx @$", "0.37", "0.39", "passes over d"),
    (r"$(1-1/e) |S| \ge @ |S|$", "0.63", "0.65", "cancels |S|"),
    (r"Set $a_0 = 1$ and $a_{n+1} = (a_n + 2/a_n)/2$. Then $a_2 \approx @$.", "1.4167", "1.4267", "a_0 = 1"),
    (r"Let $T(n) = T(n-1)/2 + 1$ with $T(0) = 0$. Then $T(3) = @$.", "1.75", "1.57", "T(0) = 0"),
    (r"Let $b_k = (1-1/k)^k$. Then $b_{4} \approx @$.", "0.316", "0.361", "b_k"),
    (r"Recall that $\zeta(3) \approx @$.", "1.202", "1.220", "Riemann"),
    (r"$\Phi(1) \approx @$", "0.841", "0.814", "normal"),
    (r"$H_{10} \approx @$", "2.929", "2.992", "harmonic"),
    (r"Let $\Phi(x) = x/3$. So $\Phi(1) \approx @$.", "0.333", "0.841", "x/3"),
    (r"For $n \ge 2$ we have $(1-1/n)^n \ge @$.", "0.24", "0.26", "integers"),
    (r"\[ \underbrace{1/3}_{\approx @} + x \]", "0.33", "0.43", "bracket"),
    (r"\begin{numcases}{x=} 1/3 \approx @ & a \end{numcases}", "0.33", "0.43", "bracket"),
    (r"\[ f = \begin{cases} 1/3 \approx @ & x < 1 \end{cases} \]", "0.33", "0.35", "bracket"),
    (r"$\arctan(3/4) \approx @^\circ$", "36.87", "38.87", "degrees"),
    (r"$\sin 30 = @$", "-0.99", "0.5", "in degrees"),
    (r"$\tan^{-1}(0.75) \approx @$", "0.64", "36.87", "in degrees"),
    (r"It is not true that $\pi \le @$.", "3.15", "3.14", "on purpose"),
    (r"Suppose $\pi \le @$.", "3.15", "3.14", "suppose"),
    (r"By Figure 3 $1/e \le @$.", "0.4", "0.3", "no part of it"),
    (r"$3/4 = @\text{ m}$", "0.75", "0.65", "unit"),
    (r"All logarithms are natural. $\log 3 \le @$", "1.1", "0.5", "base 10"),
    (r"$(1/3, 1) \approx (@, 1)$ is a rough sketch", "0.33", "0.35", "'rough'"),
]


@pytest.mark.parametrize(("text", "true", "false", "words"), READINGS)
def test_a_failure_that_rests_on_a_reading_is_a_suspect(check, text, true, false, words):
    assert verdicts(check, text.replace("@", true)) == ["right"]
    (finding,) = check(text.replace("@", false), scan=True)
    assert (finding.verdict, finding.ok) == ("suspect", True) and words in str(finding)


@pytest.mark.parametrize(("text", "true", "false", "words"), READINGS)
@pytest.mark.filterwarnings("ignore")
def test_the_marks_that_a_suspect_offers_settle_it(check, text, true, false, words):
    text = text.replace(". ", ".\n")
    (suspect,) = check(text.replace("@", false), scan=True)

    def with_marks(number, marks):
        lines = text.replace("@", number).split("\n")
        lines[suspect.line - 1] += "".join(f" % exactbounds: {mark}" for mark in marks)
        return {finding.verdict for finding in check("\n".join(lines), scan=True)}

    assert with_marks(false, ["ignore"]) == set()
    if suspect.marks:
        assert "suspect" not in with_marks(false, suspect.marks)
        assert "wrong" not in with_marks(true, suspect.marks)


@pytest.mark.parametrize(
    "text",
    [
        r"$\sqrt2, \sqrt3 \approx 1.41, 1.73$", r"$0.51 \approx 1/2$", r"$\log(0.93) \approx \log(1)$",
        r"$50\text{ m} = 0.05\text{ km}$", r"Let $n = 10$. We need $1/n < 0.001$.",
        r"The error $e \le 0.05$", r"$\pi \overset{\approx 3.5}{=} b$", r"$\pi : 2 = 1.57$",
        r"Let $x = 1/3$. Now let $x = 0.34$.",
        r"Let $x = 1/3$. Now $x = y + z$. So $x \le 0.1$.",
        r"$n = 1000$ (about 0.5 seconds)", r"For some $x > 0$ we have $x^2 \le 0.5$.", r"$1/2 \stackrel{?}{=} 0.3$",
        "So $x = 3$. \\section{Next} Here $1/x \\le 0.1$.", r"Let $a = b + 1$ and $b = a + 1$. Then $2a \le 0.5$.",
        r"Let $\Phi(x) = \mathcal{E}[x]$. So $\Phi(1) \approx 0.2$.", r"$\frac{n}{e} + 1 \approx 0.9 n$",
        r"$n^2/e \approx 0.9 n$", r"$e^n \approx 0.9 n$", r"$\sum_{x < 0.5} x = y$", r"$1/2 \le 0.1\,\text{cost}$",
        r"\[ V = 1.5 \quad \mathrm{km} \\ = 1500.5 \quad \mathrm{m} \]", r"Use $c$, where $c \approx 4.311$.",
        r"\begin{align} & P(A) = 0.1 \\ & P(B) \\ & \quad = 0.2 \end{align}", r"$A(h) = 3.14$ and $A(1/2) = 3.15$",
    ],
)
def test_what_is_no_claim_is_listed_with_a_reason(cli, tmp_path, text):
    (tmp_path / "a.tex").write_text(text)
    report = cli("check a.tex --scan --json").json
    assert report["numbers"] == [] and report["skipped"] == len(report["unchecked"]) > 0
    assert all(list(one) == ["file", "line", "text", "reason"] and one["reason"] for one in report["unchecked"])


def test_neighbouring_formulas_never_fuse(check):
    assert verdicts(check, "$1/7 \\lesssim 0.2$\n$1/e \\le 0.3$") == ["right", "unsafe-rounding"]
    assert verdicts(check, r"$2$ $1/e \ge 0.5$") == ["suspect"]
    assert verdicts(check, r"$1/3 \le 0.5$ $-1/e \le -0.3$") == ["right", "right"]


@pytest.mark.parametrize(
    ("declaration", "base"),
    [
        ("All logarithms are natural.", math.e), ("Logarithms are taken to base 2.", 2), ("All logs are base-$2$.", 2),
        (r"We write $\log$ for the binary logarithm.", 2), (r"Here $\log = \log_{10}$.", 10),
        ("The base of logarithms in $\\log x$\nis $2$.", 2), ("% exactbounds: log base 10\n", 10),
        (r"$\log 5 \approx 2.32$ and $\log 7 \approx 2.81$.", 2),
    ],
)
def test_a_bare_log_has_one_base(check, declaration, base):
    text = "".join(rf"$\log 3 \approx {math.log(3, one):.3f}$ " for one in (math.e, 2, 10)) + "\n\n" + declaration
    assert verdicts(check, text)[:3] == ["right" if one == base else "suspect" for one in (math.e, 2, 10)]


def test_a_mark_gives_way_when_the_text_defines_its_name_again(check):
    text = "Let $p=0.3$.\n$p^2=0.09$. % exactbounds: let p = 0.3\nLet $p=0.5$.\nThen $p^2 = 0.25$ and $2p = 0.6$."
    assert verdicts(check, text) == ["right", "right", "suspect"]


def test_a_mark_follows_the_declared_base(check):
    assert not check("All logarithms are binary. $\\log 8 \\le 2.5$ % exactbounds: holds")[0].ok


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("$1/2 = 0.3$ % exactbounds: ignore, a quotation\n$1/2 = 0.4$", 1),
        ("% exactbounds: ignore\n$1/2 = 0.3$\n$1/2 = 0.4$", 1),
        ("\\begin{align} % exactbounds: ignore\n1/2 &= 0.3 \\\\\n1/2 &= 0.4\n\\end{align}", 0),
        ("\\begin{align}\n1/2 &= 0.3 \\\\ % exactbounds: ignore\n1/2 &= 0.4\n\\end{align}", 1),
    ],
)
def test_ignore(check, text, left):
    assert [finding.printed for finding in check(text, scan=True)] == ["0.4"] * left


@pytest.mark.parametrize("text", ["$2/3 = 0.667$", "$1/4 < 0.25$", r"$1/4 > 25\%$", r"$1/4 \le 0.25$"])
def test_no_message_offers_the_printed_number(check, text):
    (finding,) = check(text + " % exactbounds: holds")
    assert finding.safe == finding.printed and "safe " not in finding.message


FORMULAS = {r"\frac{N}{7}": lambda n: n / 7, r"\sqrt{N}": math.sqrt, r"\ln N": math.log, "N/e": lambda n: n / math.e}


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=60)
@given(st.sampled_from(list(FORMULAS)), st.integers(2, 99), st.integers(2, 6), st.sampled_from([-3, 0, 3]))
def test_verdicts_agree_with_floats(check, formula, n, places, slip):
    number = f"{FORMULAS[formula](n) + slip / 10**places:.{places}f}"
    text = f"${formula.replace('N', str(n))} \\approx {number}$"
    assert verdicts(check, text) == ["wrong" if slip else "right"]


PIECES = [
    "$", "$", " ", "0.5", "1/3", "=", r"\le", r"\approx", "x", "f(x)", "a_n", "a_1", "{", "}", "(", ")", "^", "_", ",",
    ".", "&", r"\\", r"\frac", r"\text{", r"\left", r"\right", r"\[", r"\]", r"\begin{cases}", r"\end{cases}", ":=",
    r"\in", "[0,1]", "Let ", "for ", " is about ", r"\log", r"\%", r"\ldots", r"\not", "'", r"\underbrace", "\n", "-",
]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(st.lists(st.sampled_from(PIECES), max_size=14))
def test_nothing_stops_a_scan(cli, tmp_path, pieces):
    (tmp_path / "a.tex").write_text("$" + "".join(pieces) + "$\n\n\n$1/2 = 0.3$")
    report = json.loads(cli("check a.tex --scan --json").out)
    assert re.fullmatch("wrong|suspect", report["numbers"][-1]["verdict"]) and not report["errors"]
    assert not any("failed on it" in one["reason"] for one in report["unchecked"])


def test_a_defect_in_one_formula_does_not_stop_a_scan(cli, tmp_path, monkeypatch):
    def reader(text, *more, **options):
        return 1 / 0 if "7" in text else read_chain(text, *more, **options)

    monkeypatch.setattr("exactbounds.manuscript.relations.read_chain", reader)
    (tmp_path / "a.tex").write_text("$1/7 = 0.3$ and $1/2 = 0.3$")
    report = cli("check a.tex --scan --json").json
    assert report["faults"] == 1 and "ZeroDivisionError" in report["unchecked"][0]["reason"]
