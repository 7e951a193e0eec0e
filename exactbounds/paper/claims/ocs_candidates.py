"""Sections 4.1, 4.2 and 4.4: candidate functions, and what they guarantee."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import combinations_with_replacement, islice, product
from math import prod

from flint import arb, fmpq

from exactbounds.bounds import candidate, f_star
from exactbounds.bounds.candidate import all_constraints, sides
from exactbounds.certified.balls import Real, at_most, ball, less
from exactbounds.certified.number import show
from exactbounds.certified.rounding import Kind
from exactbounds.matching import families
from exactbounds.paper import symbolic
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, exhaust, guard, witness
from exactbounds.paper.claims.common import BALLS, LEMMA_4_7, per_server_cases
from exactbounds.paper.small_instances import Law, ocs_laws

section = Section("Section 4: OCS")


def _all_free(law: Law, servers: int) -> list[Real]:
    """For each set of servers, as bits, the probability that all of them are unmatched."""
    totals = [law.get(free, 0) for free in range(2**servers)]
    for bit in (1 << s for s in range(servers)):
        for subset, p in enumerate(totals):
            if subset & bit and p:
                totals[subset ^ bit] += p
    return totals


@section.claim("lemma-4.2", "Lemma 4.2",
               "If requests have degree at most d and f is a candidate function, then after any round all servers s "
               "of a set A are unmatched with probability at most 1/Π f(l_s).",
               coq="lemma_4_2@7f3082d6910c")
def lemma_4_2(run: Run) -> Outcome:
    """The exact law of the unmatched set under f*_d and under (d/(d − 1))^l, for every subset after every
    round of every instance up to relabelling."""
    sizes = run.reach([(5, 3), (4, 4)], [(8, 3), (6, 4), (4, 5)])

    def cases() -> Iterator[tuple[object, bool]]:
        for d, (servers, requests) in product((2, 3, 4), sizes):
            for f in (f_star.f_star_table(d, requests), [_geometric(d, l) for l in range(requests + 1)]):
                for rows, law in ocs_laws(d, f, servers, requests):
                    weight = [f[sum(s in row for row in rows)] for s in range(servers)]
                    scale: list[Real] = [fmpq(1)]
                    for w in weight:
                        scale += [x * w for x in scale]
                    scaled = [p * x for p, x in zip(_all_free(law, servers)[1:], scale[1:], strict=True) if p]
                    yield (d, rows), all(x <= 1 or at_most(x, 1) for x in scaled)  # `<=` is quick, and sound if true

    return guard(f"d ≤ 4 and (servers, requests) up to {' or '.join(map(str, sizes))}", cases())


@section.claim("corollary-4.3", "Corollary 4.3",
               "On (d, d)-bounded graphs, with any server weights, Algorithm 2 with a candidate function f is "
               "(1 − 1/f(d))-competitive.",
               coq="corollary_4_3@693cabee4d0f")
def corollary_4_3(run: Run) -> Outcome:
    """Each server's exact probability under f*_d is compared with the bound, which covers all weights at once."""
    most = run.reach(5, 6)
    cases = (
        case for d in (2, 3, 4) for case in per_server_cases(d, d, range(d, most + 1), [families.layered(d).neighbours])
    )
    return guard(f"d ≤ 4: the regular instances of at most {most} servers, and two hard families", cases)


def _geometric(d: int, l: int) -> fmpq:
    return fmpq(d, d - 1) ** l


def constraint_cases(f: Callable[[int, int], Real], last: int) -> Iterator[tuple[object, bool]]:
    for d in range(2, last + 1):
        table = [f(d, l) for l in range(d + 2)]
        for levels in all_constraints(d, d + 1):
            left, right = sides(table, d, levels)
            yield f"d = {d}, levels {levels}", at_most(right, left)


@section.claim("candidate/geometric", "Section 4.1", "f(l) = (d/(d − 1))^l meets Constraint (1).", rests_on=[LEMMA_4_7])
def geometric_is_a_candidate(run: Run) -> Outcome:
    """Every constraint in the range, in exact rationals. The written proof covers all of them."""
    last = run.reach(7, 10)
    return guard(f"d ≤ {last} and every l_i ≤ d", constraint_cases(_geometric, last))


@section.claim("candidate/gao", "Section 4.1", "The function of Gao et al. meets Constraint (1).", Verdict.CHECKED)
def gao_is_a_candidate(run: Run) -> Outcome:
    """Every constraint in the range, in balls."""
    last = run.reach(7, 10)
    return exhaust(f"d ≤ {last} and every l_i ≤ d", constraint_cases(candidate.gao_candidate, last))


section.number("text/gao-0.8134", "Section 4.1", "1 − exp(−1 − 0.5 − 0.179)", "0.8134", Kind.LOWER,
               lambda run: 1 - 1 / candidate.gao_candidate(3, 3), BALLS)


def _feasible_tables(d: int, table: list[fmpq], last: int, step: fmpq) -> Iterator[list[fmpq]]:
    """Every candidate table up to f(last) that extends `table` and whose values are multiples of `step`."""
    level, following = len(table), table[-1]
    newest = [levels for levels in all_constraints(d, level) if levels[-1] == level - 1]
    while not any(less(*sides([*table, following], d, levels)) for levels in newest):
        yield [*table, following]
        if level < last:
            yield from _feasible_tables(d, [*table, following], last, step)
        following += step


@section.claim("theorem-4.5", "Theorem 4.5",
               "f* is the optimal candidate function: it is a candidate, and no candidate exceeds it at any l. "
               "The theorem's running time of O(d²) is not in Coq; it is claim theorem-4.5/running-time.",
               coq="theorem_4_5@fb8c6c860562")
def theorem_4_5(run: Run) -> Outcome:
    """Every candidate on a grid of values is compared with f*."""
    last, parts = run.reach((5, 8), (6, 24))
    cases = (
        (f"d = {d}, f = {table}", at_most(table[-1], run.once(f_star.f_star, d, len(table) - 1)))
        for d in range(2, last + 1)
        for table in _feasible_tables(d, [fmpq(1)], min(d, 4), fmpq(1, parts))
    )
    return guard(f"d ≤ {last}, l ≤ min(d, 4) and values that are multiples of 1/{parts}", cases)


@section.claim("theorem-4.5/running-time", "Theorem 4.5",
               "f*(0), …, f*(d) can be computed in O(d²) operations on real numbers.",
               rests_on=["proofs/theorem-4.5.md"])
def running_time(run: Run) -> Outcome:
    """Definition 4.6 is followed literally, in balls. Its d(d − 1) factors must give the same f*(d) as the
    package's own method, which tries only a few m in each step."""
    last = run.reach(12, 60)

    def literally(d: int) -> arb:
        x = arb(1)
        for _ in range(d):
            x *= reduce(arb.min, ((1 + m * x / (d - m)).root(m) for m in range(1, d)))
        return x

    cases = ((f"d = {d}", literally(d).overlaps(ball(f_star.f_star(d, d)))) for d in range(2, last + 1))
    return guard(f"d ≤ {last}", cases)


def _a_over_b(a: Sequence[fmpq], d: int, m: int, t: int, levels: Sequence[int]) -> fmpq:
    """(A(z, t, L)/B(z))^(mt) in the proof of Lemma 4.7, where a ends at a(z)."""
    inside = (1 + (t * a[-1] + sum(a[l] for l in levels)) / (d - m)) * prod(a[l] / a[l + 1] for l in levels)
    return inside**m / (1 + m * a[-1] / (d - m)) ** t


@section.claim("lemma-4.7", "Lemma 4.7",
               "Under Condition (2), the minimum in Equation (3) is attained at t = m. "
               "Here t ≥ 1, which the paper leaves unsaid.",
               rests_on=[LEMMA_4_7])
def lemma_4_7(run: Run) -> Outcome:
    """Exact rationals, for every 1 ≤ t ≤ m and every list of levels. The written proof covers all sequences."""
    last = run.reach(5, 7)

    def sequences(a: list[fmpq], d: int, m: int) -> Iterator[list[fmpq]]:
        yield a
        following = a[-1] + fmpq(1, 4)
        while len(a) < 4 and (following / a[-1]) ** m <= 1 + m * a[-1] / (d - m):
            yield from sequences([*a, following], d, m)
            following += fmpq(1, 4)

    cases = (
        ((d, m, t, a, levels), _a_over_b(a, d, m, t, levels) >= 1)
        for d in range(2, last + 1)
        for m in range(1, d)
        for a in sequences([fmpq(1)], d, m)
        for t in range(1, m + 1)
        for levels in combinations_with_replacement(range(len(a) - 1), m - t)
    )
    return guard(f"d ≤ {last}, z ≤ 3 and values that are multiples of 1/4", cases)


@section.claim("lemma-4.7/derivative", "Proof of Lemma 4.7", "The derivative b′(x) is as the paper displays it.")
def lemma_4_7_derivative(run: Run) -> Outcome:
    """SymPy, with d − m, m, t and the sum of the a(l_i) as symbols."""
    import sympy as sp

    x, m, t, rest, total = sp.symbols("x m t rest total", positive=True)
    diamond, heart = rest + t * x + total, rest + m * x
    b = diamond**m / heart**t
    shown = m * t * diamond ** (m - 1) * heart ** (t - 1) / heart ** (2 * t) * ((m - t) * x - total)
    return symbolic.identities({"b′/b": (sp.expand_mul(b.diff(x) / b, deep=False), sp.powsimp(shown / b))})


@section.claim("lemma-4.7/exponent", "Proof of Lemma 4.7",
               "The proof's last lower bound equals (A(z − 1, t + t′, L′)/B(z − 1))^(mt).", Verdict.REFUTED)
def lemma_4_7_exponent(run: Run) -> Outcome:
    """Both sides as exact rationals, raised to the power t + t′ to clear the root."""
    d, m, t, repeats, a = 4, 3, 1, 1, [fmpq(1), fmpq(4, 3)]  # a(0), a(z − 1); L = (0, 1)
    top, bottom = d - m + (t + repeats) * a[1] + a[0], d - m + m * a[1]
    bound = (a[0] / a[1]) ** m * top**m / (bottom ** (t + repeats) * (d - m) ** (m - t - repeats))
    full = _a_over_b(a, d, m, t + repeats, [0])
    detail = (
        f"The exponent mt should be m(t + t′): at d = 4, m = 3, t = t′ = 1, a = (1, 4/3, …) the bound is "
        f"{show(bound)}, the square of the printed one. The proof is unharmed."
    )
    return witness(bound == full and bound ** (t + repeats) != full**t, detail, bound)


@section.claim("lemma-4.8", "Lemma 4.8", "f* is a candidate function.", coq="lemma_4_8@23a1b1730f8d")
def lemma_4_8(run: Run) -> Outcome:
    """Every constraint in the range. The one that defines each step is an equality by construction: rationals
    must agree exactly there, and balls must overlap. Every other is decided."""
    last = run.reach(7, 10)

    def cases() -> Iterator[tuple[object, bool]]:
        for d in range(2, last + 1):
            table, minimisers = zip(*islice(f_star.f_star_steps(d), d + 2), strict=True)
            for levels in all_constraints(d, d + 1):
                left, right = sides(table, d, levels)
                if levels != levels[:1] * minimisers[levels[0] + 1]:
                    holds = at_most(right, left)
                else:
                    holds = left == right if isinstance(right, fmpq) else ball(left).overlaps(right)
                yield f"d = {d}, levels {levels}", holds

    return guard(f"d ≤ {last} and every l_i ≤ d", cases())
