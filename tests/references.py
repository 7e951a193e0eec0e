"""Second routes to each quantity: the definitions, written plainly in mpmath or with fractions."""

from collections import Counter
from fractions import Fraction
from itertools import permutations
from math import factorial

from hypothesis import strategies as st
from mpmath import mp, mpf

from exactbounds.certified.balls import fraction
from exactbounds.matching.algorithms import match_by_rank


def graphs(servers=6, requests=6, degree=6):
    """(neighbours, number of servers); requests without neighbours and unseen servers occur."""
    return st.integers(1, servers).flatmap(
        lambda n: st.tuples(
            st.lists(st.lists(st.integers(0, n - 1), unique=True, max_size=degree), min_size=1, max_size=requests),
            st.just(n),
        )
    )


def fractions(values):
    return [fraction(x) for x in values]


def over_rank_orders(rows, n):
    matched = Counter(s for rank in permutations(range(n)) for s in match_by_rank(rows, rank).values())
    return [Fraction(matched[s], factorial(n)) for s in range(n)]


class _Branch(Exception):
    pass


class _Scripted:
    """Stands in for Random: replays the given choices, then reports the options that come next."""

    def __init__(self, script):
        self.script = iter(script)

    def choices(self, options, weights):
        index = next(self.script, None)
        if index is None:
            # The plain algorithm rounds its weights to floats; the tests' weights are ratios of small integers.
            raise _Branch([Fraction(w).limit_denominator(10**6) if isinstance(w, float) else w for w in weights])
        return [options[index]]

    def choice(self, options):
        return self.choices(options, [1] * len(options))[0]


def over_random_choices(run, n):
    """Each server's exact probability, by running the plain algorithm down every branch."""
    matched, stack = [Fraction(0)] * n, [((), Fraction(1))]
    while stack:
        script, p = stack.pop()
        try:
            for server in run(_Scripted(script)).values():
                matched[server] += p
        except _Branch as branch:
            weights = branch.args[0]
            stack += [((*script, i), p * w / sum(weights)) for i, w in enumerate(weights) if w]
    return matched


def f_star(d, l):
    x = mpf(1)
    for _ in range(l):
        x *= min((1 + m * x / (d - m)) ** (mpf(1) / m) for m in range(1, d))
    return x


def h(x):
    """The infimum of φ, by golden-section search on its values."""
    if x <= 2:
        return x

    def phi(t):
        return mp.log1p(t * x / (1 - t)) / t

    low, high, shrink = mpf(0), mpf(1), (mp.sqrt(5) - 1) / 2
    for _ in range(int(mp.dps * 2.5)):
        left, right = high - shrink * (high - low), low + shrink * (high - low)
        low, high = (low, right) if phi(left) < phi(right) else (left, high)
    return phi((low + high) / 2)


def g(d, l, shift=0):
    x = mpf(1)
    for _ in range(l):
        x *= mp.exp(h(x + shift) / d)
    return x


def g_by_parametrisation(d, shift=0):
    """g_d(d) for large d, from the minimiser's parametrisation, which the product does not use for g."""
    x, s = mpf(1), mpf("0.01")
    for _ in range(d):
        y, change = x + shift, 1
        while y > 2 and abs(change) > 1e-16:  # Newton's method on (e^s − 1)² = y·(s·e^s − e^s + 1)
            e = mp.exp(s)
            change = (2 * mp.log(e - 1) - mp.log(y * (s * e - e + 1))) / (2 * e / (e - 1) - s * e / (s * e - e + 1))
            s -= change
        x *= mp.exp((y if y <= 2 else s / (1 + mp.expm1(-s) / s)) / d)
    return x


def eta(d):
    half, p = (d + 1) // 2, mpf(d // 2) / d
    return 1 - mp.fsum((i - half) * mp.binomial(d, i) * p ** (d - i) * (1 - p) ** i for i in range(half, d + 1)) / d


def ocs_limit():
    def excess(top):
        return mp.quad(lambda s: (s * mp.coth(s / 2) - 2) / s**2, [0, top], method="gauss-legendre") - 0.5

    s = mp.findroot(excess, 3)
    return 1 - (s * mp.exp(s) - mp.exp(s) + 1) / mp.expm1(s) ** 2


def encloses(number, true, digits):
    """Whether the Number holds the value and is at most two units wide in its last digit."""
    low, high, slack = mpf(str(number.lower)), mpf(str(number.upper)), abs(true) * mpf(10) ** (15 - mp.dps)
    return low - slack <= true <= high + slack and high - low <= 2.001 * abs(true) * mpf(10) ** (1 - digits)
