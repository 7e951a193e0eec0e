"""Every ball that a claim reports is compared with mpmath, for containment and for width."""

import re

import references as ref
from mpmath import mp, mpf


def f_star_by_descent(d):
    """For large d, where the full minimum is too slow: walk uphill in m while the step shrinks."""
    x, m = mpf(1), 1
    for _ in range(d):
        while mp.log1p((m + 1) * x / (d - m - 1)) / (m + 1) < mp.log1p(m * x / (d - m)) / m:
            m += 1
        x *= mp.root(1 + m * x / (d - m), m)
    return x


def table_value(id):
    at = {name: int(x) for name, x in re.findall(r"(\w)=(\d+)", id)}
    d = at["d"]
    k = at.get("k", at.get("l", d))
    f = ref.f_star(d, k) if d <= 80 else f_star_by_descent(d)
    if "compare" in id:
        return mpf(d - 1) / (k + d - 1) * (1 - mpf(1) / d) ** k - 1 / f
    return f if id.startswith("table2") else 1 - 1 / f


def other_values():
    def alpha(t):
        return ((1 + t) / (1 - t)) ** (1 / t)

    def psi(rho, mu=0.25):
        return (-4 * mu * rho + mu + rho) * (rho - mu) + 2 * mu**2 * rho**2 * mp.log(rho / mu)

    groups = {
        "text/ocs-0.897 text/ocs-0.8976 theorem-4.9 all-d/ocs-limit": ref.ocs_limit(),
        "tail/constants": 1 / (1 - ref.ocs_limit()),
        "text/ranking-0.816 text/ranking-0.8161 corollary-3.2": 1 - 1 / (2 * mp.e),
        "text/gao-0.813 text/gao-0.8134": 1 - mp.exp(mpf("-1.679")),
        "text/kvv-0.632 staircase/limit": 1 - 1 / mp.e,
        "text/3e-9.7": 3 * mp.e,
        "lemma-4.11": ref.g(2, 1, shift=1),
        "claim-4.13": ref.g_by_parametrisation(10000),
        "claim-4.13/as-printed": ref.g_by_parametrisation(10000, shift=1),
        "claim-4.13/large-t": (1 + mpf(10) ** -5) ** 10**6,
        "claim-4.13/zero-at-one": mp.diff(psi, 1),
        "claim-4.13/derivative-sign": mp.diff(alpha, 0.5),
        "claim-4.13/derivative-bound": mp.diff(alpha, 1 - mpf(10) ** -6),
        "layered/every-d": 1 - (mp.exp(-1) + mp.exp(-1.5)) / 3,
    }
    return {id: x for ids, x in groups.items() for id in ids.split()}


def test_every_ball(results):
    with mp.workdps(40):
        others = other_values()
        balls = {id: result.value for id, result in results.items() if result.value and result.value.exact is None}
        assert len(balls) > 80
        for id, number in balls.items():
            if id.startswith("staircase/d="):  # tests/bounds/test_staircase.py recomputes that bound
                continue
            assert ref.encloses(number, table_value(id) if id.startswith("table") else others[id], 20), id
