"""The candidate test of Definition 4.1: does a table f(0), …, f(L) meet every Constraint (1)?"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement
from math import prod
from typing import Any

from flint import arb, fmpq

from exactbounds.certified.balls import SHORT_BITS, Real, at_most, rational, settle
from exactbounds.certified.number import show
from exactbounds.errors import InputError, whole_number
from exactbounds.matching.instance import exact_number
from exactbounds.progress import tracked

MAX_CONSTRAINTS = 10**7


@dataclass(frozen=True)
class Feasibility:
    """True if f is feasible. Otherwise `reason` names the fault, and `levels` the l₁ … l_m that show it."""

    feasible: bool
    reason: str
    levels: tuple[int, ...] = ()

    def __bool__(self) -> bool:
        return self.feasible


def check_candidate(f: Iterable[Any], d: int) -> Feasibility:
    """Test whether f is a candidate function (Definition 4.1), as far as its values are given.

    By Lemma 4.7 the constraints with equal levels imply all the others, so L·(d − 1) exact tests settle it.

    Parameters:
        f: The values f(0), f(1), …, f(L), as integers, fractions, decimals or text such as "3/2".
        d: The largest request degree, at least 2.

    Returns:
        A result that is true if f is feasible. Otherwise `reason` names the fault, and `levels` shows it.

    Raises:
        InputError: A value is not a positive rational, d is not valid, or there are over 10⁷ constraints.

    >>> check_candidate([1, "3/2", "21/8"], d=3).feasible
    True
    >>> check_candidate([1, 1.5, 2.7], d=3).levels
    (1,)
    """
    table, d = read_table(f), whole_number("d", d, 2)
    if (len(table) - 1) * (d - 1) > MAX_CONSTRAINTS:
        raise InputError(f"the test is past the limit of {MAX_CONSTRAINTS:,} constraints")
    if table[0] != 1:
        return Feasibility(False, f"f(0) must be 1, not {table[0]}")
    constraints = ((level, m) for level in range(len(table) - 1) for m in range(1, d))
    for level, m in tracked(constraints, (len(table) - 1) * (d - 1)):
        x, after = table[level], table[level + 1]
        if m == 1 and after < x:
            return Feasibility(False, f"f must not decrease, but f({level + 1}) < f({level})")
        if not _step_allowed(x, after, d, m):
            left, right = sides(table, d, (level,) * m)
            reason = f"Constraint (1) fails at m = {m} with every l_i = {level}: {show(left)} < {show(right)}"
            return Feasibility(False, reason, (level,) * m)
    return Feasibility(True, f"f(0) … f({len(table) - 1}) meet every Constraint (1) for d = {d}")


def gao_candidate(d: int, l: int) -> Real:
    """exp(y + y²/2 + 0.179·y³) at y = l/d: the candidate function of Gao et al."""
    y = fmpq(l, d)
    return arb(y + y**2 / 2 + fmpq(179, 1000) * y**3).exp() if l else fmpq(1)


def read_table(f: Iterable[Any]) -> list[fmpq]:
    """A user's f(0), f(1), … as positive rationals."""
    if isinstance(f, str) or not isinstance(f, Iterable):
        raise InputError("f must be a list of the values f(0), f(1), …")
    table: list[Fraction] = [exact_number(x, f"f({level})") for level, x in enumerate(f)]
    if not table or min(table) <= 0:
        raise InputError("f needs at least one value, and every value must be positive")
    return [rational(x) for x in table]


def sides(f: Sequence[Real], d: int, levels: Sequence[int]) -> tuple[Real, Real]:
    """The left and right sides of Constraint (1) for these levels."""
    left = 1 + sum((f[l] for l in levels), fmpq(0)) / (d - len(levels))
    return left, prod((f[l + 1] / f[l] for l in levels), start=fmpq(1))


def all_constraints(d: int, last: int) -> Iterator[tuple[int, ...]]:
    """Every l₁ ≤ … ≤ l_m with 1 ≤ m < d that involves only f(0) … f(last)."""
    for m in range(1, d):
        yield from combinations_with_replacement(range(last), m)


def _step_allowed(x: fmpq, after: fmpq, d: int, m: int) -> bool:
    left, step = 1 + m * x / (d - m), after / x
    # A tie makes step^m as short as the left side, so a far longer power can be left to balls.
    if (step.height_bits() - 1) * m <= max(SHORT_BITS // 16, left.height_bits()):
        return bool(step**m <= left)
    return settle(lambda: at_most(arb(step) ** m, left))
