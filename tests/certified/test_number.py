"""A Number formats and compares where that is certain, and raises Undecided elsewhere."""

import operator
from decimal import ROUND_UP, Decimal, localcontext
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactbounds import Number, Undecided, value
from exactbounds.certified.balls import rational

COMPARISONS = [operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne]
small = st.fractions(-3, 3, max_denominator=40)


def between(low, high):
    return Number(Decimal(low), Decimal(high))


@given(small, small, st.sampled_from(COMPARISONS))
def test_an_exact_number_compares_as_its_fraction(x, y, compare):
    number = Number.of(rational(x), digits=1)
    for other in (x, y, int(y)):
        assert compare(number, other) == compare(x, other) and compare(other, number) == compare(other, x)


@pytest.mark.parametrize("compare", COMPARISONS)
@pytest.mark.parametrize("other", range(7))
def test_an_enclosure_answers_only_if_all_its_points_agree(compare, other):
    answers = {compare(point, other) for point in (2, 2.5, 3, 3.5, 4)}
    if len(answers) == 1:
        assert compare(between(2, 4), other) == answers.pop()
    else:
        with pytest.raises(Undecided):
            compare(between(2, 4), other)


def test_a_float_must_give_one_answer_in_binary_and_as_printed():
    tenth = Number.of(rational("1/10"))
    assert tenth < 0.11 and tenth <= 0.1 and tenth < float("inf") and tenth == Decimal("0.1")
    assert value("eta", 2) == 0.875 and tenth != float("nan") and tenth != "0.1"
    with pytest.raises(Undecided):
        assert tenth < 0.1
    with pytest.raises(TypeError):
        assert tenth < "1"


def test_numbers_are_equal_as_enclosures_and_serve_as_keys():
    ball, exact = value("ocs", 5), value("eta", 2)
    assert ball == value("ocs", 5) != value("ocs", 5, digits=9) and ball < exact
    assert len({ball, value("ocs", 5), exact, Fraction(7, 8), between(1, 1), 1}) == 3


@given(st.fractions(-1000, 1000, max_denominator=4000), st.integers(0, 40))
def test_an_exact_number_formats_to_any_length(x, places):
    assert Fraction(format(Number.of(rational(x), digits=2), f".{places}f")) == round(x, places)


def test_formats():
    x = value("ocs", d=4, k=6)
    assert f"{x:.4f}|{x:+8.2%}|{x:.2e}|{x:f}|{x:.3}" == "0.9850| +98.50%|9.85e-1|0.984962|0.985"
    assert f"{x:+}|{x:012}|{x:n}" == "+0.984962|00000.984962|0.984962"
    assert f"{x}" == str(x) and f"{x:>40}" == str(x).rjust(40)
    assert f"{between('-1e-9', '1e-9'):.3f}" == "0.000"
    with localcontext(rounding=ROUND_UP):
        assert f"{x:.1%}" == "98.5%" and f"{x:.5f}" == "0.98496"


@pytest.mark.parametrize(
    ("number", "spec"),
    [(between("0.124", "0.126"), ".2f"), (between("0.1", "0.11"), ".9f"), (between("1e999999999", "2e999999999"), "f")],
)
def test_a_format_invents_no_digit(number, spec):
    with pytest.raises(Undecided):
        format(number, spec)
