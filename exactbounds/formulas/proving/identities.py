"""Showing that a value is exactly 0, which no ball can. SymPy's word is the last resort."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import MAX_BITS, Real, ball, endpoints, precision
from exactbounds.formulas.proving import algebra, polynomials
from exactbounds.formulas.proving.intervals import Sign
from exactbounds.formulas.proving.values import NO_VALUE, at_point, sample, simplest_between, value
from exactbounds.formulas.tree import Node, number, parts, rewrite
from exactbounds.formulas.work import on_trial, remembered

_WANTED_BITS = 1100  # 300 digits, and room for the balls' own error
_LEAST_BITS = 300  # where an integral or a series is too slow for that
_TRIAL_STEPS = 2_500_000


def exact_if_shown(node: Node, x: Real, point: Mapping[Node, Real] | None = None) -> Real:
    """The value `x` of the node; as a rational if the ball suggests a simple one and that can be confirmed."""
    if isinstance(x, fmpq) or not (x.rad() < arb(2) ** -64 and abs(x) < 2**32):
        return x
    guess = simplest_between(*endpoints(x))
    if guess.q > 2**24 or not x.overlaps(arb(guess)):
        return x
    return guess if is_zero(at_point(node, point or {}) - number(guess)) else x


def exact_value(node: Node, point: Mapping[Node, Real] | None = None) -> Real:
    return exact_if_shown(node, value(node, point), point)


def sign_at_a_point(node: Node, point: Mapping[Node, Real]) -> Sign:
    found = Sign.of(value(node, point))
    return found if len(found) == 1 else Sign.of(exact_value(node, point))


@remembered
def is_zero(node: Node) -> bool:
    """For a formula with no variable, whose value is defined."""
    if polynomials.cancels(node):
        return True
    if not ball(value(node)).contains(0):
        return False
    plain = _prepared(node)
    return polynomials.cancels(plain) or is_identity(plain, [{}])


def is_identity(
    node: Node, points: Iterable[Mapping[Node, Real]], positive: frozenset[Node] = frozenset()
) -> bool:
    """Whether balls find the formula to be 0 at these points, to many digits, and SymPy finds it to be 0."""
    is_slow = any(part.binds for part in parts(node))  # then it is cheaper to hear SymPy's "no" first
    if is_slow and not algebra.is_zero(_prepared(node), positive):
        return False
    if found := all(_vanishes(at_point(node, x)) for x in points) and algebra.is_zero(_prepared(node), positive):
        algebra.trust()
    return found


@remembered
def _prepared(node: Node) -> Node:
    """With each abs, floor or minimum replaced by its branch where balls settle that."""

    def plainer(part: Node) -> Node:
        with suppress(*NO_VALUE):
            return part.op.for_algebra(part, _prepared) if not part.free and part.args else part
        return part

    is_slow = any(part.binds for part in parts(node))
    with on_trial(_TRIAL_STEPS), precision(ctx.prec if is_slow else _wanted_bits(node)):
        return rewrite(node, plainer)
    return node


@remembered
def _vanishes(node: Node) -> bool:
    if any(isinstance(part.value, arb) for part in parts(node)):
        return (found := sample(node)) is not None and found == 0  # no precision narrows a ball that was put in
    reached = arb(1)
    with on_trial(_TRIAL_STEPS):
        for bits in _precisions(_wanted_bits(node)):
            with precision(bits):
                if (found := sample(node)) is not None:
                    if not ball(found).contains(0):
                        return False
                    reached = min(reached, abs(ball(found)).upper())
    return reached < arb(2) ** -min(_LEAST_BITS + 2 * _magnitude(node), MAX_BITS // 4)


def _precisions(most: int) -> Iterator[int]:
    bits = 512
    while bits < most:
        yield bits
        bits *= 4
    yield most


def _wanted_bits(node: Node) -> int:
    return min(_WANTED_BITS + 8 * _magnitude(node), MAX_BITS)


@remembered
def _magnitude(node: Node) -> int:
    """The most bits that a number in the formula has before its point, or zeros after it."""
    most = 0
    for part in parts(node):
        found = None if part.free or part.is_infinite else sample(part)
        if isinstance(found, fmpq):
            most = max(most, abs(found.p.bit_length() - found.q.bit_length()), found.height_bits() * (not part.args))
        elif found is not None and not found.contains(0):
            mantissa, exponent = found.mid().man_exp()
            most = max(most, abs(mantissa.bit_length() + int(exponent)))
    return min(most, MAX_BITS)
