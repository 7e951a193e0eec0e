"""The tactics to try on a goal, chosen by the room that the balls see. A poor choice can only fail to confirm."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from flint import fmpq

from exactbounds.certified.balls import Real, ball, precision
from exactbounds.errors import InputError, Undecided
from exactbounds.formulas.kernel.goals import Goal, Variable
from exactbounds.formulas.operations.declaration import core
from exactbounds.formulas.proving.cells import Range
from exactbounds.formulas.proving.counterexamples import Claim
from exactbounds.formulas.proving.values import Point, value, value_in
from exactbounds.formulas.tree import parts

_FLOAT_BITS = 42  # of their 53, those that a computation in floats is likely to keep
_SPARE_BITS, _SHORT_BITS, _MOST_BITS = 20, 200, 4096
_MOST_EXACT_DIGITS = 10_000  # far longer numbers overflow Coq's stack, which no tactic can catch
_SHARES = [fmpq(0), fmpq(2, 7), fmpq(1, 2), fmpq(5, 7), fmpq(1)]
_TO_A_DIFFERENCE = {
    "<": "apply Rminus_lt", "<=": "apply Rminus_le", ">": "apply Rminus_gt", ">=": "apply Rminus_ge",
    "!=": "apply Rminus_not_eq", "=": "apply Rminus_diag_uniq, Rle_antisym",
}

# What the tactics below use.
PRELUDE = r"""
Lemma share a b x : a <= x -> x <= b -> exists t, 0 <= t <= 1 /\ x = a + t * (b - a).
Proof.
  intros; destruct (Req_dec a b); [exists 0; lra | exists ((x - a) / (b - a))].
  assert (0 < / (b - a)) by (apply Rinv_0_lt_compat; lra).
  assert ((b - a) * / (b - a) = 1) by (field; lra).
  unfold Rdiv; nra.
Qed.
Lemma above a x : a <= x -> exists t, 0 <= t /\ x = a + t.
Proof. exists (x - a); lra. Qed.
Lemma below b x : x <= b -> exists t, 0 <= t /\ x = b - t.
Proof. exists (b - x); lra. Qed.
Tactic Notation "briefly" tactic3(prove) := timeout 20 prove.
Ltac exactly := solve [lra | apply Rle_refl | apply Rge_refl | field; repeat split; lra | nra].
Ltac each_integral enclose :=
  repeat match goal with |- context [RInt ?f ?a ?b] =>
    enclose (RInt f a b); generalize (RInt f a b); intros ? ?
  end.
"""


class _Room(NamedTuple):
    """Binary logarithms: of the least gap between the sides, and of the largest side and part over that gap."""

    gap: int
    sides: int
    parts: int


def tactic(goal: Goal) -> str:
    room, names = _room(goal.claim), [x.name for x in goal.variables]
    attempts = list(_on_ranges(names, room) if names else _at_a_point(room))
    if "RInt" in goal.relation:
        attempts = [f"{enclosure}; {_first(attempts)}" for enclosure in _integrals(room)]
    steps = [_made_independent(x) for x in reversed(goal.variables) if x.range.is_dependent]
    steps += [_TO_A_DIFFERENCE[goal.claim.relation], _first([f"briefly ({one})" for one in attempts])]
    ways = ["; ".join(steps)] + ["briefly exactly"] * (_exact_digits(goal.statement) <= _MOST_EXACT_DIGITS)
    opening = "intros " + " ".join(f"{name} in_{name}" for name in names) + "; " if names else ""
    return opening + _first(ways[::-1] if room is None or _is_short_arithmetic(goal.claim) else ways)


def _first(attempts: list[str]) -> str:
    distinct = list(dict.fromkeys(attempts))
    return f"first [{' | '.join(distinct)}]" if len(distinct) > 1 else distinct[0]


def _exact_digits(statement: str) -> int:
    """A bound on the length of the numbers that multiplying it out would give."""
    groups: list[list[int]] = [[]]
    for word in re.findall(r"\^ \d+|\w+|[()]", statement):
        if word == "(":
            groups.append([])
        elif word == ")":
            inside = sum(groups.pop())
            groups[-1].append(inside)
        elif word.startswith("^"):
            groups[-1][-1] *= max(int(word[2:]), 1)
        else:
            groups[-1].append(len(word))
    return sum(groups[0])


def _made_independent(x: Variable) -> str:
    """From here on the name stands for a share of the way between the ends, or a distance from the only one."""
    lemma = f"share {x.low} {x.high}" if x.low and x.high else f"above {x.low}" if x.low else f"below {x.high}"
    bounds = f" ltac:(apply in_{x.name} || apply Rlt_le, in_{x.name})" * (bool(x.low) + bool(x.high))
    return f"destruct ({lemma} {x.name}{bounds}) as (t & ? & ->); clear in_{x.name}; rename t into {x.name}"


def _bits(needed: int) -> str:
    return f"i_prec {min(max(needed, _FLOAT_BITS) + _SPARE_BITS, _MOST_BITS)}"


def _floats_or_bits(needed: int) -> list[str]:
    """With no i_prec, Interval computes in the machine's floats, which is much faster."""
    return [_bits(needed)] if needed > _FLOAT_BITS else []


def _interval(options: list[str]) -> str:
    return f"interval with ({', '.join(options)})" if options else "interval"


def _at_a_point(room: _Room | None) -> Iterator[str]:
    yield _interval(_floats_or_bits(room.sides if room else 0))
    for needed in (room.sides, room.parts) if room else (0,):  # the parts may overflow a float, or cancel
        yield _interval([_bits(needed + _SPARE_BITS)])


def _on_ranges(names: list[str], room: _Room | None) -> Iterator[str]:
    needed, first = room.sides if room else 0, names[0]
    cuts = [*(f"i_bisect {name}" for name in names), f"i_depth {24 if len(names) == 1 else 12 * len(names)}"]
    methods = [[f"i_autodiff {first}"], [f"i_taylor {first}", f"i_degree {min(8 + needed // 4, 30)}"]]
    for method in methods if len(names) == 1 else [[], *methods]:
        yield _interval(_floats_or_bits(needed) + cuts + method)
    if room:
        yield _interval([_bits(room.parts), *cuts, *methods[0]])


def _integrals(room: _Room | None) -> Iterator[str]:
    """The integrals are enclosed first, to a width that the gap suggests."""
    gap, sides, largest = room or (-20, 20, 20)
    for width, needed in ((f"i_width ({gap - 4})", sides + 4), (f"i_relwidth {largest + 12}", largest + 12)):
        bits = _floats_or_bits(needed + 10)  # a width that floats cannot reach would use up all the fuel
        options = ", ".join([*bits, width, f"i_degree {min(8 + needed // 4, 24)}", "i_fuel 1000"])
        yield f"each_integral ltac:(fun y => let H := fresh in integral_intro y with ({options}) as H; revert H)"


def _is_short_arithmetic(claim: Claim) -> bool:
    """Then exact tactics are faster than intervals."""
    found = None if claim.left.free or claim.right.free else core(claim.left - claim.right).rational
    return found is not None and found.height_bits() < _SHORT_BITS


def _room(claim: Claim) -> _Room | None:
    """None if the sides were told apart at no sample."""
    if claim.relation == "=":
        return None
    for bits in (128,) if claim.ranges else (128, 512, _MOST_BITS):
        with precision(bits):
            if found := list(_sampled(claim)):
                gaps, sides, largest = zip(*found, strict=True)
                return _Room(min(gaps), max(sides), max(largest))
    return None


def _sampled(claim: Claim) -> Iterator[_Room]:
    left, right = core(claim.left), core(claim.right)
    for shares in product(_SHARES if len(claim.ranges) < 3 else _SHARES[::2], repeat=len(claim.ranges)):
        with suppress(Undecided, InputError):
            point: Point = {}
            for one, share in zip(claim.ranges, shares, strict=True):
                point[one.variable] = _place(one, share, point)
            if ball(gap := value_in(left - right, point)).rel_accuracy_bits() < 2 or gap == 0:
                continue
            sides = max(_log2(value_in(side, point)) for side in (left, right))
            inner = [point.get(part) if part.free else value(part) for part in parts(left - right, lambda x: x.binds)]
            largest = max(sides, *(_log2(x) for x in inner if x is not None))
            yield _Room(_log2(gap), sides - _log2(gap), min(largest - _log2(gap), _MOST_BITS))


def _place(one: Range, share: fmpq, point: Point) -> Real:
    low, high = (None if end.is_infinite else value(core(end), point) for end in (one.low, one.high))
    if low is None:
        return 8 * share - 4 if high is None else high - 8 * share
    return low + share * (8 if high is None else high - low)


def _log2(x: Real) -> int:
    """Rounded up, and very small for 0."""
    mantissa, exponent = ball(x).abs_upper().man_exp()
    return int(exponent) + mantissa.bit_length() if mantissa else -(2**62)
