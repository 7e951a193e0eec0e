from fractions import Fraction

import pytest
from flint import arb, fmpq
from hypothesis import given
from hypothesis import strategies as st

from exactbounds.certified.balls import rational
from exactbounds.certified.number import Number, enclose, show
from exactbounds.certified.printed import Fit, Printed
from exactbounds.certified.rounding import Kind, fit, safe_digits

values = st.fractions(-(10**6), 10**6, max_denominator=10**9)


@pytest.mark.parametrize(
    ("printed", "kind", "verdict"),
    [
        ("0.968", "lower", "right"),
        ("0.969", "lower", "unsafe-rounding"),
        ("0.970", "lower", "wrong"),
        ("0.967", "lower", "loose"),
        ("0.969", "upper", "right"),
        ("0.968", "upper", "unsafe-rounding"),
        ("0.967", "upper", "wrong"),
        ("0.96875", "upper", "right"),
        ("0.96874", "upper", "wrong"),
        ("0.968", "plain", "right"),
        ("0.969", "plain", "right"),
        ("0.967", "plain", "wrong"),
        ("31/32", "plain", "right"),
        ("30/31", "plain", "wrong"),
    ],
)
def test_rounding_has_a_direction(printed, kind, verdict):
    assert fit(Printed.parse(printed), Kind(kind), fmpq(31, 32)) == verdict


@given(values, st.sampled_from(Kind), st.integers(0, 12))
def test_safe_digits_are_judged_right(x, kind, places):
    assert fit(Printed.parse(safe_digits(rational(x), kind, places)), kind, rational(x)) is Fit.RIGHT


@given(values, st.integers(1, 30))
def test_numbers_are_rounded_outward_and_narrow(x, digits):
    for number in (Number.of(rational(x), digits), enclose(lambda: arb(rational(x)), digits)):
        low, high = (Fraction(number.to_json()[end]) for end in ("lower", "upper"))
        assert low <= x <= high and high - low <= 2 * abs(x) * Fraction(10) ** (1 - digits)


def test_shown_digits_are_cut_off_where_flint_would_round():
    two_thirds = arb(2) / 3
    assert two_thirds.str(4, radius=False) == "0.6667"
    assert show(two_thirds, 4) == "0.6666…"


def test_a_fraction_too_long_for_python_to_print_is_left_out_of_json():
    number = Number.of(fmpq(10**5000 + 1, 3 * 10**5000))
    assert number.to_json()["exact"] is None and number.exact.denominator == 3 * 10**5000
    assert "0.3333" in repr(number)
