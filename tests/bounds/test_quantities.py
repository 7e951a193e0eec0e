"""Every named quantity against an independent route, for containment and for width."""

from fractions import Fraction

import pytest
import references as ref
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp, mpf

from exactbounds import InputError, family, ratio, value
from exactbounds.bounds import f_star, g, ocs_limit
from exactbounds.bounds.quantities import QUANTITIES
from exactbounds.bounds.ranking_layered import layered_ceiling, layered_ratios
from exactbounds.certified.balls import precision, settle
from exactbounds.certified.number import Number
from exactbounds.errors import Undecided

REFERENCES = {
    "gamma": lambda d, k: 1 - mpf(d - 1) / (k + d - 1) * (1 - mpf(1) / d) ** k,
    "gamma-limit": lambda: 1 - 1 / (2 * mp.e),
    "layered-limit": lambda: 1 - (mp.exp(-1) + mp.exp(-1.5)) / 3,
    "f": ref.f_star,
    "g": ref.g,
    "g-printed": lambda d, l: ref.g(d, l, shift=1),
    "ocs": lambda d, k: 1 - (mpf(2) ** (1 - 2**k) if d == 2 else 1 / ref.f_star(d, k)),
    "ocs-limit": ref.ocs_limit,
    "eta": ref.eta,
    "high-degree": lambda d, k: 1 - (1 - mpf(1) / d) ** k,
    "marking": lambda d: 1 - 2 * mp.sqrt(mp.harmonic(d) / d),
    "marking-sharp": lambda d: 1 - mp.sqrt((mp.harmonic(d) - 1) / d) / 2,
}
RANKING = ["ranking-general", "ranking-small", "ranking-layered"]
IN_OTHER_FILES = ["ranking-staircase", "ocs-last-step", "ocs-tailored", "eta-phases", "best-lower"]


@pytest.fixture(autouse=True, scope="module")
def high_precision():
    with mp.workdps(70):
        yield


def test_every_quantity_has_a_second_route():
    assert {*REFERENCES, *RANKING, *IN_OTHER_FILES} == QUANTITIES.keys()


@pytest.mark.parametrize("name", REFERENCES)
@settings(max_examples=12)
@given(d=st.integers(2, 14), more=st.integers(0, 3), digits=st.integers(1, 45))
def test_against_mpmath(name, d, more, digits):
    arguments = {p: d + more * (p != "d") for p in QUANTITIES[name].limits}
    assert ref.encloses(value(name, **arguments, digits=digits), REFERENCES[name](*arguments.values()), digits)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [("f", (200, 200)), ("f", (3, 40)), ("f", (2, 20)), ("ocs", (3, 30)), ("ocs", (2, 40)), ("eta", (1401,)),
     ("marking", (101,)), ("marking", (10**9,)), ("gamma", (10**6, 10**7)), ("high-degree", (10**9, 10**9))],
)
def test_large_parameters_against_mpmath(name, arguments):
    number = value(name, **dict(zip(QUANTITIES[name].limits, arguments, strict=True)), digits=30)
    assert ref.encloses(number, REFERENCES[name](*arguments), 30)


def test_many_digits_of_the_limit_solve_its_equation():
    number = value("ocs-limit", digits=400)
    with mp.workdps(430):
        x = 1 / (1 - mpf(str(number.lower)))
        s = mp.findroot(lambda s: mp.expm1(s) ** 2 / (s * mp.exp(s) - mp.expm1(s)) - x, 3.1)
        # The product sums Bernoulli numbers; this is the partial-fraction form of coth, as a zeta series.
        terms = ((-1) ** n * mp.zeta(2 * n + 2) * (s / 2 / mp.pi) ** (2 * n + 1) / (2 * n + 1) for n in range(720))
        assert abs(2 * mp.fsum(terms) / mp.pi - 0.5) < mpf(10) ** -398
    assert number.upper - number.lower <= 2 * Fraction(1, 10**400)


@settings(max_examples=30)
@given(st.integers(2, 9), st.integers(0, 10), st.integers(6, 50))
def test_low_precision_gives_a_true_ball_or_none(d, l, bits):
    for compute, true in ((f_star.f_star, ref.f_star), (g.g, ref.g)):
        with precision(bits):
            try:
                number = Number.of(compute(d, l), 30)
            except Undecided:
                continue
        assert ref.encloses(number, true(d, l), digits=-100)


def test_the_tail_bounds_close_in_on_the_limit():
    def ends():
        at = ocs_limit.limit()
        return [Number.of(bound(10**5, at)) for bound in (ocs_limit.ocs_floor, ocs_limit.ocs_ceiling)]

    floor, ceiling = settle(ends)
    computed = value("ocs", d=10**5)
    assert floor.upper < computed.lower < value("ocs-limit").lower < ceiling.lower
    assert computed.upper - floor.lower < 1e-9


@pytest.mark.parametrize("name", RANKING)
@pytest.mark.parametrize("d", [2, 3])
def test_ranking_quantities_against_the_whole_instance(name, d):
    assert value(name, d=d).exact == ratio(family(name, d=d)).ratio.exact


def test_the_layered_bound_lies_above_the_exact_ratios():
    assert all(x < layered_ceiling(d) for d, x in layered_ratios(40).items())


def test_polynomial_recursions_reach_the_stated_sizes():
    small, general = value("ranking-small", d=36).exact, value("ranking-general", d=100).exact
    assert value("gamma-limit").upper < small < value("ranking-small", d=20).exact
    assert value("gamma-limit").upper < general < value("gamma", d=100).exact


def test_f_star_is_exact_while_rational_and_short():
    assert value("f", d=6, l=2).exact == Fraction("1.488")
    assert value("f", d=4).exact is None and value("f", d=100, l=30).exact is None


@pytest.mark.parametrize("d", [2.0, "3", True, 1, None, 10**8])
def test_bad_d_is_refused(d):
    with pytest.raises(InputError, match="d"):
        value("ocs", d=d)
