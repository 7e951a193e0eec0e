"""The staircase, and its bound against exact values, samples and a second computation."""

from fractions import Fraction
from functools import reduce
from math import comb, isqrt

import numpy as np
import pytest
from flint import arb, arb_poly, fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import binom

from exactbounds import InputError, estimate, family, ratio, value
from exactbounds.bounds.ranking_staircase import _Block, group_bounds
from exactbounds.certified.balls import endpoints, precision, settle
from exactbounds.matching.staircase import staircase


@st.composite
def parameters(draw, largest, most_groups):
    d = draw(st.integers(2, largest))
    return {"d": d, "groups": draw(st.integers(2, most_groups)), "block": draw(st.integers(1, d // 2))}


def bounds_by_group(**given):
    return [float(endpoints(bound)[1]) for bound in settle(lambda: group_bounds(staircase(**given)))]


def by_group(probabilities, shape):
    size = shape.group_size
    return [sum(probabilities[f"s{j * size + i + 1}"] for i in range(size)) for j in range(len(shape.rounds))]


def group_bound_in_floats(shape, phase):
    """The formula of proofs/staircase-bound.md as it is written, with SciPy's binomial law."""
    b, k, n, (u, p, r, later) = shape.block, shape.blocks, shape.group_size, phase
    steps = max(128, 5 * isqrt(b))
    y = np.arange(max(1, (k * u + p) * steps // n - steps // (3 * isqrt(b))), steps)[:128] / steps
    y = y[binom.cdf(u, b, y) > 1e-200]
    if k * u + p >= n or not len(y):
        return n

    def survivors(y):
        law = binom.pmf(np.arange(b + 1), b, y)
        if p > 64:
            mean = k * law[u:] @ np.arange(b - u + 1) - p
            return (mean + np.sqrt(mean**2 + n * y * (1 - y))) / 2
        total = reduce(np.convolve, [np.r_[law[: u + 1].sum(), law[u + 1 :]]] * k)
        return total @ np.maximum(np.arange(len(total)) - p, 0)

    counts, chance = np.array([survivors(x) for x in y]), binom.cdf(u, b, y)
    requests = later * sum(binom.cdf(c, b, y) for c in range(u, u + r))
    servers = [counts[: m + 1] @ np.diff(chance[m] / chance[: m + 1], prepend=0) for m in range(len(y))]
    return min(n, k * u + p + min(requests + np.array(servers)))


@given(parameters(40, 12))
def test_every_vertex_has_degree_d(given):
    graph = family("ranking-staircase", **given)
    assert graph.is_regular(given["d"]) and all(len(set(row)) == given["d"] for row in graph.requests)


@pytest.mark.parametrize("d", [2, 3, 12, 20, 67, 200, 1000])
def test_the_bound_is_the_written_formula(d):
    shape = staircase(d)
    expected = [group_bound_in_floats(shape, phase) for phase in shape.phases()]
    assert bounds_by_group(d=d) == pytest.approx(expected, rel=1e-9)
    assert float(value("ranking-staircase", d)) == pytest.approx((sum(expected) + shape.added) / shape.size)


@settings(max_examples=12)
@given(parameters(5, 3))
def test_each_group_is_bounded_exactly(given):
    exact = ratio(family("ranking-staircase", **given)).servers
    matched = by_group({server: p.exact for server, p in exact.items()}, staircase(**given))
    assert all(x <= Fraction(bound) for x, bound in zip(matched, bounds_by_group(**given), strict=True))


@settings(max_examples=20)
@given(parameters(60, 9))
def test_each_group_is_bounded_in_samples(given):
    found, shape = estimate(family("ranking-staircase", **given), samples=1000), staircase(**given)
    noise = 4 * (shape.group_size / 4 / 1000) ** 0.5
    assert all(x <= y + noise for x, y in zip(by_group(found.servers, shape), bounds_by_group(**given), strict=True))
    assert found.rigorous_interval[0] <= value("ranking-staircase", **given).upper


def test_the_defaults_are_hard_and_the_bound_beats_three_layers():
    assert estimate(family("ranking-staircase", 20), samples=3000).interval[1] < 0.78
    assert value("ranking-staircase", 60).upper < value("layered-limit").lower
    assert value("ranking-staircase", 10**18).upper < 0.65


def test_bad_parameters_are_refused(cli):
    with pytest.raises(InputError, match="value ranking-staircase"):
        family("ranking-staircase", 10**4)
    with pytest.raises(InputError, match="at most d/2"):
        value("ranking-staircase", 10, block=6)
    for line in (
        "family grid --d 3 --groups 2", "value ocs --d 3 --block 2", "family ranking-staircase --d 9 --groups 1",
        "value ranking-staircase --d 9 --block 0", "ratio missing.txt --block 2", "family ranking-staircase",
    ):
        ran = cli(line)
        assert ran.status == 2 and any(word in ran.err for word in ("groups", "block", "needs d")), line


def test_the_commands_share_one_instance(cli):
    options = "ranking-staircase --d 8 --groups 4 --block 2"
    size = staircase(8, 4, 2).size
    assert len(cli(f"family {options}").out.splitlines()) == size != staircase(8).size
    assert f"optimum {size}" in cli(f"ratio --family {options} --algorithm ranking --samples 9").out
    assert cli(f"value {options} --json").json["upper"] == str(value("ranking-staircase", 8, groups=4, block=2).upper)


@pytest.mark.parametrize("bits", [20, 40, 128])
@pytest.mark.parametrize("odds", [fmpq(1, 9), fmpq(1), fmpq(9, 5), fmpq(2), fmpq(9)])
def test_leaving_out_the_unlikely_counts_loses_nothing(odds, bits):
    ways = [comb(600, i) for i in range(601)]
    with precision(bits):
        weight = _Block(arb_poly(ways), 400)._weight_up_to_level(arb(odds))
        low, high = endpoints(weight)
    assert low <= fmpq_poly(ways[:401])(odds) <= high and weight.rel_accuracy_bits() > bits - 14
