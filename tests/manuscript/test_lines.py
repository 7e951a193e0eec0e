"""Which number a mark binds. η(3) = 0.90123… is an upper bound, so 0.9012 must never pass."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from exactbounds import InputError

MARK = " % exactbounds: eta d=3"
ASIDES = [
    r"~\parencite[Thm.~1]{a:2020}", r"\todo{0.9013?}", r" (\vref{thm:1})", r"\iffalse 0.9013\fi", "$+o(1)$",
    " by Theorem 4.1", r"\footnote{Not 0.95.}", " for $d=3$", " in 2 rounds", r"\label{x:1}", "$^*$", r"\\[0.95em]",
]


@pytest.mark.parametrize("aside", ASIDES)
def test_what_is_no_value_is_passed_over(check, aside):
    for number, verdict in (("0.9012", "unsafe-rounding"), ("0.9013", "right")):
        (finding,) = check(rf"We get $c\leq {number}${aside}.{MARK}")
        assert (finding.printed, finding.verdict) == (number, verdict)


@pytest.mark.parametrize(
    ("line", "printed", "verdict"),
    [
        (r"$\frac{73}{81}\approx 0.9012$", "0.9012", "unsafe-rounding"),
        (r"$\frac{73}{81}\le0.9013$", "0.9013", "right"),
        (r"$0.9013\ldots$", "0.9013…", "wrong"),
        (r"\num{0.901 234}", "0.901234", "unsafe-rounding"),
        (r"$0.\overline{901234567}$", "73/81", "right"),
        (r"$0.90\overline{1}$", "811/900", "wrong"),
        (r"\newcommand{\best}{0.9012} at most $1$, even $\best$", "0.9012", "unsafe-rounding"),
        (r"\def\tail{12}\newcommand{\best}{0.90\tail}", "0.9012", "unsafe-rounding"),
        (r"\caption{At most 0.9012}", "0.9012", "unsafe-rounding"),
        (r"\footnote{At most 0.9012", "0.9012", "unsafe-rounding"),
        ("from 0.95 down to 0.9013", "0.9013", "right"),
        (r"$m(3)\geq-0.5$", "-0.5", "wrong"),
    ],
)
def test_the_number_that_is_bound(check, line, printed, verdict):
    (finding,) = check(line + MARK)
    assert (finding.printed, finding.verdict) == (printed, verdict)


@pytest.mark.parametrize(
    "line",
    [
        "$0.9013^2$", "$(0.9013)^{n}$", r"$\sqrt{0.9013}$", "$1-0.9013$", r"$2\cdot 0.9013$", "$0.9013/2$",
        r"$\frac{0.9013}{2}$", "$e^{0.9013}$", r"$\ln 0.9013$", r"0.9012\mine{0.9013}", r"\mine{0.9013}",
        r"$0.9013\mine$", "0.9012 (once 0.9013)", "0.9012, better than 0.95", r"at most 1, even \best", "7",
        r"0.95, now \best", r"\ifx\a\b 0.9012\else 0.9013\fi", r"\num[round-precision=3]{0.9013}",
    ],
)
def test_doubt_is_refused_with_the_candidates(check, line):
    with pytest.raises(InputError, match="choose with number=1 for"):
        check(line + MARK)


def test_the_mark_may_choose(check):
    line = r"0.9012\mine{0.9013}" + MARK
    assert [check(f"{line} number={n}")[0].printed for n in (1, 2)] == ["0.9012", "0.9013"]
    with pytest.raises(InputError, match="no number 3"):
        check(f"{line} number=3")


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(*[st.lists(st.sampled_from([*ASIDES, " 1 ", " 0.9013 ", " 0.95 ", r"\mine ", " and "]), max_size=3)] * 2)
def test_an_unsafe_number_never_passes_among_others(check, before, after):
    try:
        findings = check(f"{''.join(before)} and $c \\le 0.9012$ {''.join(after)}{MARK}")
    except InputError:
        return
    assert not findings[0].ok


LET = "% exactbounds: let c = 1 - 1/e\n"


@pytest.mark.parametrize(
    "text",
    [
        r"$c \ge 0.633$. % exactbounds: c", r"$c \le 0.632$. % exactbounds: c lower", r"$0.633 < c$ % exactbounds: c",
        "% exactbounds: c lower\n" r"\begin{tabular}{cc} ratio & $<0.632$ \end{tabular}",
    ],
)
def test_a_sign_between_the_quantity_and_its_number_gives_the_side(check, text):
    assert [finding.verdict for finding in check(LET + text)] == ["unsafe-rounding"]


@pytest.mark.parametrize("line", [r"$x \ge 0.633$", r"$1 - c \ge 0.633$", "0.632 percent", "is --0.632"])
def test_what_may_change_a_number_gets_a_note(check, line):
    with pytest.warns(match="beside 0.63"):
        assert check(f"{LET}{line} % exactbounds: c")[0].ok
