"""A formula's value at a point: exact while that is cheap, and a ball otherwise."""

from collections.abc import Mapping
from contextlib import suppress

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import Real
from exactbounds.errors import InputError, TooLarge, Undecided
from exactbounds.formulas.tree import Node, number, substitute
from exactbounds.formulas.work import current, spend

Point = dict[Node, Real]
EXACT_BITS = 1 << 17
_SHORT_BITS = 2048


class Undefined(InputError):
    """A pole, or an argument outside a function's domain."""


NO_VALUE = (Undecided, Undefined, TooLarge)


def value(node: Node, point: Mapping[Node, Real] | None = None) -> Real:
    """Raises `Undecided` if the working precision does not tell whether the formula is defined."""
    return value_in(node, dict(point or {}))


def value_in(node: Node, found: Point) -> Real:
    """`found` holds the point, and gains each subtree's value."""
    if node.free:
        if node not in found:
            found[node] = node.op.value(node, found)
        return found[node]
    if not node.args:
        return node.op.value(node, found)
    known, key = current().known, (node, ctx.prec)
    if key not in known:
        known[key] = node.op.value(node, {})
    return known[key]


def sample(node: Node, point: Mapping[Node, Real] | None = None) -> Real | None:
    """The value at the point, or None if it cannot be had."""
    with suppress(*NO_VALUE):
        return value(node, point)
    return None


def at_point(node: Node, point: Mapping[Node, Real]) -> Node:
    """The formula with the point put in."""
    return substitute(node, {x: number(point[x]) for x in node.variables})


def whole(node: Node) -> int | None:
    """The integer that a formula with no variable plainly is."""
    found = None if node.free else value(node)
    return int(found.p) if isinstance(found, fmpq) and found.q == 1 else None


def integer(x: Real, what: str) -> int:
    if isinstance(x, fmpq) and x.q == 1:
        return int(x.p)
    if isinstance(x, arb) and abs(x) > 2**64:
        raise TooLarge(f"{what} is too large")
    if isinstance(x, arb) and x.contains_integer():
        raise Undecided
    raise Undefined(f"{what} must be an integer")


def short(x: Real) -> Real:
    """A rational that has grown too long becomes a ball."""
    if isinstance(x, fmpq) and (bits := x.height_bits()) > _SHORT_BITS:
        spend(bits >> 12)
        return arb(x) if bits > EXACT_BITS else x
    return x


def settled(x: Real) -> Real:
    """A ball with no radius as its rational, if that is short. Raises `Undecided` if the ball is not finite."""
    if isinstance(x, fmpq):
        return x
    if not x.is_finite():
        raise Undecided
    return x.fmpq() if x.is_exact() and abs(int(x.man_exp()[1])) < _SHORT_BITS else x


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The rational of least denominator in [low, high].

    >>> simplest_between(fmpq(3, 10), fmpq(2, 5))
    1/3
    """
    if high < 0:
        return -simplest_between(-high, -low)
    if low <= 0:
        return fmpq(0)
    quotients = []
    while low.ceil() > high:
        quotients.append(below := low.floor())
        low, high = 1 / (high - below), 1 / (low - below)
    result = fmpq(low.ceil())
    for below in reversed(quotients):
        result = below + 1 / result
    return result
