"""Three-valued comparison, and the sharp edges of python-flint that it guards against."""

import pickle
from fractions import Fraction

import pytest
from flint import arb, ctx, fmpq
from hypothesis import given
from hypothesis import strategies as st

from exactbounds.certified import balls
from exactbounds.certified.convex import grid_minimum, tangent_minimum
from exactbounds.errors import Undecided

rationals = st.fractions(-1000, 1000, max_denominator=10**6).map(balls.rational)


def test_flint_says_false_for_unknown_but_less_does_not():
    a, b = arb(0, 1), arb(1, 1)
    assert not a < b and not a >= b
    with pytest.raises(Undecided):
        balls.less(a, b)


def test_builtin_min_is_unsound_but_the_method_is_sound():
    narrow, wide = arb(1), arb(2, 5)
    assert not min(narrow, wide).contains(-3)
    assert narrow.min(wide).contains(-3)


def test_a_zero_ball_is_truthy():
    assert bool(arb(0))


def test_nan_contains_everything_and_decides_nothing():
    nan = arb(0, 1) ** 2
    assert nan.contains(5) and nan.overlaps(arb(7))
    for attempt in (lambda: balls.less(nan, 1), lambda: balls.at_most(nan, 1), lambda: balls.endpoints(nan)):
        with pytest.raises(Undecided):
            attempt()


def test_flint_takes_a_float_for_exact_but_ball_refuses_it():
    assert arb(0.1).is_exact()
    with pytest.raises(TypeError):
        balls.less(0.1, arb(1))


def test_only_rationals_settle_a_tie():
    tie = fmpq(186, 125)
    assert balls.at_most(tie, tie)
    with balls.precision_cap(512), pytest.raises(Undecided, match="512 bits"):
        balls.settle(lambda: balls.at_most(arb(tie), tie))


def test_balls_do_not_pickle_and_flint_rationals_are_not_fractions():
    with pytest.raises(TypeError):
        pickle.dumps(arb(1) / 3)
    assert fmpq(1, 3) != Fraction(1, 3) == balls.fraction(fmpq(1, 3))


def test_the_global_precision_is_restored_after_an_error():
    before = ctx.prec
    with pytest.raises(ZeroDivisionError):
        balls.settle(lambda: 1 // 0, 999)
    assert ctx.prec == before


def test_an_astronomical_ball_is_never_expanded():
    with pytest.raises(Undecided):
        balls.endpoints(arb(10) ** 10**15)
    low, high = balls.endpoints(arb(10) ** -(10**15))
    assert low <= 0 < high < fmpq(1, 10**1000)


@given(rationals, rationals, st.integers(2, 40))
def test_comparison_is_right_or_undecided_at_any_precision(a, b, bits):
    with balls.precision(bits):
        try:
            assert balls.less(arb(a), arb(b)) == (a < b)
        except Undecided:
            assert abs(a - b) <= (abs(a) + abs(b)) * fmpq(8, 2**bits)


@given(rationals, st.integers(1, 50), st.integers(1, 50), st.integers(4, 64))
def test_grid_minimum_encloses_the_minimum_from_any_guess(centre, guess, last, bits):
    def cost(m):
        return (m - centre / 15) ** 2 + 1

    true = min(cost(m) for m in range(1, last + 1))
    with balls.precision(bits):
        found, _ = grid_minimum(lambda m: arb(cost(m)), min(guess, last), last)
        low, high = balls.endpoints(found)
    assert low <= true <= high and (bits < 16 or high - low <= true * fmpq(64, 2**bits))


@given(st.fractions(0, 1, max_denominator=99).map(balls.rational), st.integers(1, 99))
def test_any_tangent_point_encloses_the_infimum(centre, percent):
    offset = fmpq(percent, 100) - centre
    assert tangent_minimum(arb(offset**2 + 1), arb(2 * offset)).contains(1)
