"""The steps of the pages in proofs/ that a machine can check."""

from collections.abc import Iterator
from math import factorial, perm

from flint import arb, fmpq

from exactbounds.bounds import g, ocs_limit, ranking_general, ranking_small
from exactbounds.certified.balls import less
from exactbounds.matching import families
from exactbounds.paper import symbolic
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, exhaust, guard, sufficient
from exactbounds.paper.claims.common import (
    G_STEPS,
    RECURSIONS,
    TAIL,
    matches_all_servers,
    ocs,
    ranking_share,
)
from exactbounds.paper.claims.ranking_small import by_counting

section = Section("Steps of the proofs")


@section.claim(
    "convexity/integral",
    TAIL,
    "φ(x, t) = ln(1 + t·x/(1 − t))/t is the integral of (x − 1)/(1 + (x − 1)ts) + 1/(1 − ts) "
    "over 0 ≤ s ≤ 1, which is convex in t for x ≥ 1.",
)
def convexity_integral(run: Run) -> Outcome:
    """SymPy checks the antiderivative and the integrand's second derivative."""
    import sympy as sp

    x, t, s = sp.symbols("x t s", positive=True)
    rising, falling = 1 + (x - 1) * t * s, 1 - t * s
    integrand = (x - 1) / rising + 1 / falling
    return symbolic.identities(
        {
            "the antiderivative": (((sp.log(rising) - sp.log(falling)) / t).diff(s), integrand),
            "its argument at s = 1": ((rising / falling).subs(s, 1), 1 + t * x / (1 - t)),
            "the second derivative": (integrand.diff(t, 2), 2 * s**2 * (((x - 1) / rising) ** 3 + falling**-3)),
            "the slope at t = 0": (sp.Poly(integrand.diff(t).subs(t, 0), s).integrate().eval(1), x * (2 - x) / 2),
        },
        {x: fmpq(3), t: fmpq(1, 2), s: fmpq(1, 3)},
    )


@section.claim("ocs/jensen", "Proof of Lemma 4.2", "xy/(x + y) is concave and increasing for positive x and y.")
def ocs_jensen(run: Run) -> Outcome:
    """SymPy writes the second derivative along any direction as minus a square."""
    import sympy as sp

    x, y, a, b = sp.symbols("x y a b", positive=True)
    mean, direction = x * y / (x + y), sp.Matrix([a, b])
    bend = (direction.T * sp.hessian(mean, (x, y)) * direction)[0]
    concave = symbolic.vanishes(bend + 2 * (a * y - b * x) ** 2 / (x + y) ** 3)
    return sufficient(concave and symbolic.positive(mean.diff(x), x, y))


@section.claim(
    "tail/parametrisation",
    TAIL,
    "In the notation of the written proof, t(S) minimises φ(x(S), ·), h has elasticity 1 − t there, "
    "and dΦ/dS = (S·coth(S/2) − 2)/S².",
    rests_on=["convexity/integral", TAIL],
)
def tail_parametrisation(run: Run) -> Outcome:
    """SymPy reduces each identity as a rational function of S and e^S."""
    import sympy as sp

    s = sp.Symbol("S", positive=True)
    e = sp.exp(s)
    x, t = (e - 1) ** 2 / (s * e - e + 1), 1 - (1 - 1 / e) / s
    h = s / t
    return symbolic.identities(
        {
            "the argument of the logarithm": (1 + t * x / (1 - t), e),
            "the condition ∂φ/∂t = 0": (x / ((1 - t) * (1 - t + t * x)), h),
            "the elasticity": (h.diff(s) / h / (x.diff(s) / x), 1 - t),
            "dΦ/dS": (x.diff(s) / x / h, (s * (e + 1) / (e - 1) - 2) / s**2),
        },
        {s: fmpq(1)},
    )


@section.claim("tail/constants", TAIL,
               "The numerical conditions hold under which the written proof bounds the OCS guarantee for large d.",
               rests_on=[*G_STEPS, TAIL])
def tail_constants(run: Run) -> Outcome:
    """Balls for G, h(G), h(10) and the slope of φ(10, ·) at 0.74; rationals for the rest."""
    at, ten, d = run.once(ocs_limit.limit), arb(10), ocs_limit.CEILING_FROM
    conditions = [
        less(2, at.value) and less(1, (2 * at.rate).log()),
        less(g.h(ten), 5),
        less(0, g.phi_and_slope(ten, arb(fmpq(74, 100)))[1]) and fmpq(74, 100) + fmpq(1, d) <= fmpq(3, 4),
        fmpq(2, 3) * (9**3 + 4**3) < 530 and fmpq(530, 4) + fmpq(d, d - 1) <= 135,
        less(fmpq(135, d * d), (ten / at.value).log() / 5),
    ]
    return sufficient(all(conditions), value=at.value)


@section.claim("tail/bounds", TAIL,
               "The written proof's lower and upper bounds hold for the OCS guarantee, and for g_d(d) with "
               "Definition 4.10 corrected.",
               rests_on=["tail/parametrisation", "tail/constants", TAIL])
def tail_bounds(run: Run) -> Outcome:
    """The bounds are compared with direct computation, as a guard on the written proof."""
    at, last, larger = run.once(ocs_limit.limit), run.reach(40, 400), [200, 400, 800, 2000]

    def cases() -> Iterator[tuple[object, bool]]:
        for d in sorted({*range(3, last + 1), *larger}):
            g_end, guarantee = g.g(d, d), ocs(run, d)
            below_ceiling = d < ocs_limit.CEILING_FROM or less(guarantee, ocs_limit.ocs_ceiling(d, at))
            above_floor = less(ocs_limit.ocs_floor(d, at), guarantee)
            g_enclosed = less(ocs_limit.g_floor(d, at), g_end) and less(g_end, at.value)
            yield f"d = {d}", g_enclosed and above_floor and below_ceiling

    return guard(f"3 ≤ d ≤ {last} or d in {larger}", cases())


@section.claim("recursions/general", RECURSIONS,
               "The polynomial-time recursion for Sections 3.1 and E.1 agrees with counting rank orders.",
               rests_on=[RECURSIONS])
def recursions_general(run: Run) -> Outcome:
    """Both give exact rationals."""
    last = run.reach(6, 9)
    cases = (
        (f"d = {d}, k = {k}", ranking_general.ranking_general(d, k) == ranking_share(families.general(d, k)))
        for k in range(2, last + 1)
        for d in range(2, k + 1)
    )
    return guard(f"d ≤ k ≤ {last}", cases)


@section.claim(
    "recursions/small",
    RECURSIONS,
    "The polynomial-time recursion for Section 3.2 agrees with counting rank orders.",
    rests_on=[RECURSIONS],
)
def recursions_small(run: Run) -> Outcome:
    """Both give exact rationals."""
    last = run.reach(7, 10)
    cases = ((f"d = {d}", ranking_small.ranking_small(d) == run.once(by_counting, d)) for d in range(2, last + 1))
    return guard(f"d ≤ {last}", cases)


@section.claim("recursions/triangular", RECURSIONS,
               "The triangular graph has optimum n, and Ranking matches a(n + 1)/n! on it, for OEIS A180191.",
               Verdict.CHECKED)
def recursions_triangular(run: Run) -> Outcome:
    """The general evaluator is compared with a(n) = n! − D(n) − D(n − 1), for the derangement numbers D."""

    def derangements(n: int) -> int:
        return sum((-1) ** i * perm(n, n - i) for i in range(n + 1))

    def holds(n: int) -> bool:
        graph = families.family("triangular", n=n)
        expected = fmpq(factorial(n + 1) - derangements(n + 1) - derangements(n), factorial(n))
        return matches_all_servers(graph) and n * ranking_share(graph) == expected

    last = run.reach(12, 18)
    return exhaust(f"n ≤ {last}", ((f"n = {n}", holds(n)) for n in range(2, last + 1)))
