"""Functions with kinks and jumps, and definitions by cases."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce

from flint import acb, arb, ctx, fmpq

from exactbounds.certified.balls import Real, ball, less
from exactbounds.errors import InputError, Undecided
from exactbounds.formulas.operations.arithmetic import power_value
from exactbounds.formulas.operations.declaration import (
    Binding,
    Branches,
    Compile,
    Continuation,
    Coq,
    Guesses,
    NotInCoq,
    Operation,
    Shorthand,
    Text,
    declare,
)
from exactbounds.formulas.operations.function import NAN, Kink, wobble
from exactbounds.formulas.operations.leaves import no_value
from exactbounds.formulas.proving.asymptotics.approach import Approach
from exactbounds.formulas.proving.asymptotics.expansions import Expansion
from exactbounds.formulas.proving.derivatives import derivative
from exactbounds.formulas.proving.identities import sign_at_a_point
from exactbounds.formulas.proving.intervals import ALLOWED, EVERYTHING, Box, Conditions, Interval, Sign, enclose
from exactbounds.formulas.proving.regions import Region
from exactbounds.formulas.proving.values import Point, Undefined, value_in
from exactbounds.formulas.tree import HALF, INFINITY, MINUS_INFINITY, ONE, ZERO, Node, apply, number

_MOST_CASES = 40
_Known = dict[tuple[Node, Node], Sign]  # the signs that one side minus the other may have


def _by_sign(x: Node, if_positive: Node, if_negative: Node) -> Branches:
    return [([(x, Sign.AT_LEAST_0)], if_positive), ([(x, Sign.AT_MOST_0)], if_negative)]


declare(Kink(
    "abs", ("abs", "Abs"), bare=True, compute=abs, interval=Interval.absolute, complex=acb.real_abs,
    pieces=lambda x, _: _by_sign(x, x, -x), bound=lambda x, share: x * share,
    signed_as=lambda x: x ** number(2), sympy="Abs", mpmath="fabs", coq="Rabs {0}",
))


def least_value(a: Real, b: Real) -> Real:
    with suppress(Undecided):
        return a if less(a, b) else b
    return ball(a).min(ball(b))


lesser = declare(Kink(
    "lesser", arity=2, compute=least_value, interval=Interval.least, complex=acb.real_min,
    pieces=lambda a, b, _: _by_sign(b - a, a, b), bound=lambda a, b, share: a * share + b * share,
    mpmath=lambda mp, a, b: min(a, b), coq="({0} + {1} - Rabs ({0} - {1})) / 2",
))


def least_of(*items: Node) -> Node:
    """Paired as a balanced tree, which stays shallow."""
    middle = len(items) // 2
    return lesser(least_of(*items[:middle]), least_of(*items[middle:])) if middle else items[0]


declare(Shorthand("min", ("min", "Min"), None, means=least_of, sympy="Min", mpmath=lambda mp, *items: min(items)))
declare(Shorthand(
    "max", ("max", "Max"), None, means=lambda *items: -least_of(*(-x for x in items)),
    sympy="Max", mpmath=lambda mp, *items: max(items),
))


def _floor(x: Real) -> Real:
    if isinstance(x, fmpq):
        return fmpq(x.floor())
    if abs(x) > arb(2) ** (4 * ctx.prec):
        return x.union(x - 1)
    low, high = x.lower().floor(), x.upper().floor()
    if not (low.is_exact() and low == high):
        raise Undecided
    return low.fmpq()


def _steps(x: Node, guesses: Guesses) -> Branches:
    middles = [ball(guess).mid() for guess in guesses(x)]
    steps = dict.fromkeys(number(middle.floor().mid().fmpq()) for middle in middles if abs(middle) < 2**999)
    return [([(x - step, Sign.AT_LEAST_0), (x - step - ONE, Sign.NEGATIVE)], step) for step in steps]


class _Floor(Kink):
    def keeps_integers(self, node: Node, is_integer: Callable[[Node], bool]) -> bool:
        return True

    def over_reals(self, node: Node, is_integer: Callable[[Node], bool]) -> Node:
        return node.args[0] if is_integer(node.args[0]) else node


floor = declare(_Floor(
    "floor", ("floor",), bare=True, compute=_floor, interval=lambda x: x.rising(arb.floor), complex=acb.real_floor,
    pieces=_steps, always_a_branch=False, continuous=False, sympy="floor", mpmath="floor", coq="IZR (Zfloor {0})",
    near=dict.fromkeys((INFINITY, MINUS_INFINITY), lambda x, _: x - HALF + HALF * wobble(x)),
))
declare(Shorthand("ceil", ("ceil", "ceiling"), bare=True, means=lambda x: -floor(-x), sympy="ceiling", mpmath="ceil"))
declare(Shorthand("frac", ("frac",), means=lambda x: x - floor(x), sympy="frac", mpmath="frac"))


def _odd_root(x: Real, index: Real) -> Real:
    return -power_value(-x, 1 / index) if less(x, 0) else power_value(x, 1 / index)


def _odd_root_values(x: Interval, index: Interval) -> Interval:
    return x.rising(lambda end: end.sgn() * abs(end) ** (1 / index.low) if end != 0 else arb(0))


def _complex_root(z: acb, index: acb, _: bool) -> acb:
    return z.pow(1 / index) if z.real > 0 else -(-z).pow(1 / index) if z.real < 0 else NAN


class _OddRoot(Kink):
    def core(self, node: Node) -> Node:
        index = node.args[1].rational
        if index is None or index.q != 1 or index.p % 2 == 0 or not 0 < index < 2**32:
            raise InputError("the index of real_root must be an odd positive integer")
        return node

    def domains(self, node: Node, smooth: bool) -> list[Conditions]:
        return [[(node.args[0], Sign.NOT_0)] if smooth else []]

    def in_coq(self, node: Node, coq: Coq) -> Node:
        index = number(coq.integer(node.args[1], "a root whose index varies"))
        if (branch := coq.branch(node.with_args([node.args[0], index]))) is None:
            raise NotInCoq("an odd root whose argument may change its sign")
        return branch


real_root: Kink = declare(_OddRoot(
    "real_root", ("real_root",), 2, compute=_odd_root, interval=_odd_root_values, complex=_complex_root,
    pieces=lambda x, n, _: _by_sign(x, x ** number(1 / n.value), -((-x) ** number(1 / n.value))),
    slope=lambda x, n: real_root(x, n) / x / n, signed_as=lambda x, _: x,
    sympy="real_root", mpmath=lambda mp, x, n: mp.sign(x) * mp.root(abs(x), int(n)),
))


class _Choose(Operation):
    """The second argument where the first has a sign among the node's value, and the third elsewhere.

    Only the one that is chosen needs to be defined.
    """

    has_branches = always_a_branch = True

    def branches(self, node: Node, guesses: Guesses) -> Branches:
        test, first, second = node.args
        return [([(test, node.value)], first), ([(test, ~node.value)], second)]

    def value(self, node: Node, found: Point) -> Real:
        return value_in(self._chosen(node, found), found)

    def _chosen(self, node: Node, found: Point) -> Node:
        test, first, second = node.args
        sign = sign_at_a_point(test, found)
        if sign & node.value and sign & ~node.value:
            raise Undecided("it could not be told which case applies")
        return first if sign & node.value else second

    def enclose(self, node: Node, found: Box) -> Interval:
        sign, options = Sign.of(enclose(node.args[0], found)), []
        for ((_, allowed),), branch in self.branches(node, lambda _: []):
            with suppress(Undefined):
                options += [enclose(branch, found)] if sign & allowed else []
        return reduce(Interval.joined, options) if options else EVERYTHING

    def is_regular(self, node: Node, region: Region, smooth: bool) -> bool:
        test, first, second = node.args
        if not region.is_regular(test) or (smooth and not test.free.isdisjoint(region.moving)):
            return False
        if region.is_regular(first, smooth) and region.is_regular(second, smooth):
            return True
        options = self.branches(node, lambda _: [])
        return any(region.satisfies(conditions) and region.is_regular(branch, smooth) for conditions, branch in options)

    def derivative(self, node: Node, x: Node) -> Node:
        test, first, second = node.args
        if x in test.free:
            raise Undecided
        return node.with_args([test, derivative(first, x), derivative(second, x)])

    def continued(self, node: Node, compile: Compile) -> Continuation:
        inputs = node.variables
        first, second = (compile(branch, inputs) for branch in node.args[1:])

        def chosen(test: acb, *arguments: acb) -> acb:
            sign = Sign.of(test.real) if test.is_finite() else Sign.ANY
            return first(*arguments) if sign in node.value else second(*arguments) if sign in ~node.value else NAN

        return [node.args[0], *inputs], chosen

    def expansion(self, node: Node, approach: Approach) -> Expansion:
        for conditions, branch in self.branches(node, lambda _: []):
            if approach.satisfies(conditions):
                return approach.expand(branch)
        _, first, second = map(approach.expand, node.args)
        return first.as_error() + second.as_error()

    def for_algebra(self, node: Node, prepared: Callable[[Node], Node]) -> Node:
        return self._chosen(node, {})

    def in_coq(self, node: Node, coq: Coq) -> Node:
        if (branch := coq.branch(node)) is None:
            raise NotInCoq("cases of which more than one may apply")
        return branch


CHOOSE = declare(_Choose("choose", arity=3))


def choose(test: Node, allowed: Sign, if_so: Node, if_not: Node) -> Node:
    return apply("choose", test, if_so, if_not, value=allowed)


class _Condition(Operation):
    """A chain of relations between its arguments. Its value holds the relations."""

    def written(self, node: Node, text: Text) -> str:
        signs = ["", *(f" {relation} " for relation in node.value)]
        return "".join(sign + text(side, Binding.SUM) for sign, side in zip(signs, node.args, strict=True))


declare(_Condition("condition", arity=None, binding=Binding.SUM))


def _cases(*items: Node) -> Node:
    if len(items) > 2 * _MOST_CASES + 1:
        raise InputError(f"cases is limited to {_MOST_CASES} cases")
    otherwise = items[-1] if len(items) % 2 else no_value("no case applies")
    return _first_that_holds(list(zip(items[::2], items[1::2], strict=False)), otherwise, {})


def _first_that_holds(cases: Sequence[tuple[Node, Node]], otherwise: Node, known: _Known) -> Node:
    """`known` holds what the failed conditions show, so that x < 1 followed by x ≥ 1 leaves no gap."""
    if not cases:
        return otherwise
    (result, condition), later = cases[0], cases[1:]
    shared = _first_that_holds(later, otherwise, {}) if len(later) > 6 else None  # or the work would double each time

    def links_from(i: int, known: _Known) -> Node:
        if i == len(condition.value):
            return result
        (left, right), allowed = condition.args[i : i + 2], ALLOWED[condition.value[i]]
        possible = known.get((left, right), Sign.ANY)

        def given(sign: Sign) -> _Known:
            return known | {(left, right): sign, (right, left): sign.times(Sign.NEGATIVE)}

        if possible in allowed:
            return links_from(i + 1, known)
        failed = shared or _first_that_holds(later, otherwise, given(possible & ~allowed))
        if not possible & allowed:
            return failed
        test = left if right is ZERO else left - right
        return choose(test, allowed, links_from(i + 1, given(possible & allowed)), failed)

    return links_from(0, known)


CASES = declare(Shorthand("cases", ("cases",), None, means=_cases))
