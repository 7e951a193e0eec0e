"""The marks `let` and `holds`, and the scan."""

from fractions import Fraction

import pytest

from exactbounds import InputError

HOLDS = " % exactbounds: holds"
RECURRENCE = "% exactbounds: let v(0) = 0\n% exactbounds: let v(n) = (1 + v(n-1)^2)/2\n"


@pytest.mark.parametrize(
    ("text", "verdicts"),
    [
        (r"So $1-\frac{1}{e} \geq 0.632$." + HOLDS, ["right"]),
        (r"\(0.6322 \le 1-1/e\)" + HOLDS, ["unsafe-rounding"]),
        (r"$$\frac{11}{18e} \approx 0.226$$" + HOLDS, ["wrong"]),
        (r"$0.69 < \log 2 = 0.6931\dots < 0.7$" + HOLDS, ["right"] * 3),
        (r"$c = \int_0^1 \frac{x}{1+x}\,dx \approx 0.3069$" + HOLDS, ["right"]),
        (r"$e^{-20} \le 2.06 \times 10^{-9}$" + HOLDS, ["unsafe-rounding"]),
        (r"$1/3 \approx 33.3$\% and $\pi \approx$ 3.15" + HOLDS, ["right", "right"]),
        (r"\[ \sqrt2 < 1.5, \qquad \sqrt3 \overset{(a)}{<} 1.5. \label{x} \]" + HOLDS, ["right", "wrong"]),
        (r"\newcommand{\half}{\frac12} $\half \le 0.3$" + HOLDS, ["wrong"]),
        ("\\begin{align}\n f(x) &\\le 1 \\\\\n &\\quad - 1/e \\nonumber\\\\\n &\\le 0.64" + HOLDS + "\n\\end{align}",
         ["right"]),
        ("\\begin{align*}\n 1 &< 2 & 3 &< 2 \\\\" + HOLDS + "\n x &= y\n\\end{align*}", ["right", "wrong"]),
        ("\\begin{equation}" + HOLDS + "\n\\sum_{i=1}^{3} i\n = 6\n\\end{equation}", ["right"]),
        ("$1 - 1/e \\ge\n 0.8$" + HOLDS, ["wrong"]),
        ("% exactbounds: let X = 6*10^10\n$\\log X \\le 24.82$" + HOLDS, ["right"]),
        (r"$\log T \le \sqrt{T}/2$" + HOLDS + " for T in [100, oo)", ["right"]),
        (r"$xy \le (x^2+y^2)/2 + 1$" + HOLDS + " for x in [0, 1], y in [0, 1].", ["right"]),
        (r"$x \le y$" + HOLDS + " for y in [0, 1], x in [0, y]", ["right"]),
        (r"$n^2 \ge n$" + HOLDS + " for integer n in [0, oo)", ["right"]),
        (r"$n^2 \ge n$" + HOLDS + " for n in [0, oo)", ["wrong"]),
        (RECURRENCE + r"$v_3 \ge 0.696$ and $v(2) = 5/8$" + HOLDS, ["unsafe-rounding", "right"]),
        (RECURRENCE + "0.6953 % exactbounds: v n=3 lower", ["right"]),
        (r"$1/3 \geq 0.\overline{6}$ and $2 \ne 2$" + HOLDS, ["wrong", "wrong"]),
    ],
)
def test_holds(check, text, verdicts):
    assert [finding.verdict for finding in check(text)] == verdicts


def test_a_fault_gives_the_safe_digits_or_a_witness(check):
    (finding,) = check(r"$e^{-20} \le 2.06 \times 10^{-9}$" + HOLDS)
    assert (finding.kind, finding.printed, finding.safe) == ("upper", "2.06e-9", "2.07e-9")
    (finding,) = check(r"$x^2 \le x$" + HOLDS + " for x in [0, 2]")
    assert not finding.ok and 1 < Fraction(finding.witness["x"]) <= 2 and "it fails at x =" in str(finding)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("It is 0.5." + HOLDS, "no relation"),
        ("$1 < 2$\n" + HOLDS, "no relation"),
        (r"$x \le 0.5$" + HOLDS, "main.tex:1: unknown name 'x'"),
        (r"$1/2e \le 0.5$" + HOLDS, "two ways"),
        (r"$1 < 2$" + HOLDS + " always", "cannot read 'always'"),
        (r"2 + $1 < 2$" + HOLDS, "larger expression"),
        (r"$1/0 < 2$" + HOLDS, "division by zero"),
        ("% exactbounds: let X = Y", "unknown name 'Y'"),
        ("% exactbounds: let X = 1", "no marks that check"),
        ("% exactbounds: let r(d) = 1/d\n0.5 % exactbounds: r", "r needs d"),
    ],
)
def test_refusals(check, text, message):
    with pytest.raises(InputError, match=message):
        check(text)


def test_a_definition_holds_until_the_next(check):
    use = "0.7037 % exactbounds: ratio d=3 lower\n"
    text = f"% exactbounds: let ratio(d) = 1 - (1 - 1/d)^d\n{use}% exactbounds: let ratio(d) = 1/d\n{use}"
    assert [finding.verdict for finding in check(text)] == ["right", "wrong"]


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (r"$1-1/e \approx 0.642$", "wrong"), (r"$\alpha \ge 1-\frac1e \geq 0.633$", "unsafe-rounding"),
        (r"$\log 3 \approx 1.585$", "right"), (r"$\log 2 < 0.302$", "right"), (r"$\log 3 \approx 1.3$", "wrong"),
        (r"$\ln 3 \approx 1.585$", "wrong"), ("$2/3 = 0.667$", "right"), (r"$\pi \approx 3.16$", "wrong"),
        ("\\begin{align} c &= 1/3 \\\\ &\\le 0.333 \\end{align}", "unsafe-rounding"),
    ],
)
def test_the_scan_checks(check, text, verdict):
    assert [finding.verdict for finding in check(text, scan=True)] == [verdict]


@pytest.mark.parametrize(
    "text",
    [
        r"$x + 1/e = 0.9$", r"$\text{ALG} - 1/e = 0.9$", r"$x$ $- 1/e = 0.9$", r"2$\sqrt2 = 2.83$",
        r"\[ x \quad - 1/e = 0.9 \]", r"\begin{align} x \\ & + 1/e = 0.9 \end{align}", r"\[ + 1/e = 0.9 \]",
        r"\begin{multline} x \cdot \\ 1/e = 0.9 \end{multline}", r"$\Pr[1/2 \le 0.3]$", r"$1/2 \not= 0.3$",
        r"$1/2 = 0.25 n$", r"$1/2e = 0.9$", r"$\pi = 0.3$ and $1 - \pi = 0.7$", r"$2000/2 = 1.0$ thousand",
        r"$9^{9^{9^9}} = 0.5$", r"$1/0 = 0.5$", r"$f(3) = 0.5$", r"\iffalse $1/2 = 0.3$ \fi", r"% $1/2 = 0.3$",
        r"\[ f = \begin{cases} 1 & 2 < 0.5 \end{cases} \]", r"$n \bmod 2 = 0.5$", r"$x \in 2 = 0.5$",
        "The derivative at $1/e$ is about 0.5.",
    ],
)
def test_the_scan_raises_no_false_alarm(check, text):
    assert check(text, scan=True) == []


def test_the_command_counts_and_lists(cli, tmp_path):
    (tmp_path / "a.tex").write_text(f"$1/2 \\le 0.6${HOLDS}\n$x = 0.5$ and $1/4 = 0.25$\n")
    assert cli("check a.tex --scan").out == "2 numbers checked, 0 faults. The scan skipped 1 relation with a decimal.\n"
    assert "a.tex:2: right: 1/4 = 0.25" in cli("check a.tex --scan --verbose").out
    report = cli("check a.tex --scan --json").json
    assert (report["skipped"], [number["line"] for number in report["numbers"]]) == (1, [1, 2])


@pytest.mark.parametrize("other", [r"and $e \lesssim 2.0$", r"and $n \ne 0$", "(roughly 3.5)"])
def test_what_a_mark_passes_over_gets_a_note(check, other):
    with pytest.warns(match="the mark does not cover"):
        assert [finding.ok for finding in check(rf"$3 < \pi$ {other}" + HOLDS)] == [True]


@pytest.mark.parametrize("other", [r"$e \sim 2.9$", r"$\pi \nleq 3.5$", r"$e$ ($\approx 2.9$)"])
def test_a_mark_covers_every_clear_relation_of_its_line(check, other):
    assert [finding.ok for finding in check(rf"$3 < \pi$ and {other}" + HOLDS)] == [True, False]
