from fractions import Fraction
from itertools import accumulate, combinations_with_replacement
from math import prod
from operator import mul

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactbounds import InputError, check_candidate


def violates(f, d, levels):
    return 1 + sum(f[l] for l in levels) / Fraction(d - len(levels)) < prod(f[l + 1] / f[l] for l in levels)


@given(st.integers(2, 5), st.lists(st.fractions(1, 2, max_denominator=12), max_size=4))
def test_equal_levels_decide_every_constraint(d, steps):
    f = list(accumulate(steps, mul, initial=Fraction(1)))
    every = (c for m in range(1, d) for c in combinations_with_replacement(range(len(steps)), m))
    answer = check_candidate(f, d)
    assert answer.feasible == (not any(violates(f, d, levels) for levels in every))
    assert answer or violates(f, d, answer.levels)


def test_a_tight_constraint_holds_and_a_hair_more_fails():
    tight = [1, Fraction(3, 2), Fraction(21, 8), Fraction(777, 128)]
    assert check_candidate(tight, 3)
    assert check_candidate([*tight[:3], tight[3] + Fraction(1, 10**400)], 3).levels == (2,)


def test_a_large_tight_table():
    assert check_candidate([Fraction(60, 59) ** l for l in range(61)], 60)


@pytest.mark.parametrize(("f", "reason"), [([2, 2], "f(0) must be 1"), ([1, 1.2, 1.1], "must not decrease")])
def test_the_other_conditions(f, reason):
    assert reason in check_candidate(f, 3).reason


@pytest.mark.parametrize("f", [[], [1, 0], [1, "x"], [1, float("nan")], "1,2", 5, [1, "1/0"]])
def test_bad_tables(f):
    with pytest.raises(InputError):
        check_candidate(f, 3)
