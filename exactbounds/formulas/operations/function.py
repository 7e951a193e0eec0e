"""The declaration of a function of real arguments, by what it does to numbers, intervals and complex balls."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from math import factorial

from flint import acb, arb, arb_series, ctx, fmpq

from exactbounds.certified.balls import Real
from exactbounds.errors import Undecided
from exactbounds.formulas.operations.declaration import (
    Branches,
    Compile,
    Continuation,
    Coq,
    Guesses,
    Operation,
    declare,
)
from exactbounds.formulas.proving.asymptotics.approach import Approach
from exactbounds.formulas.proving.asymptotics.constants import Constant
from exactbounds.formulas.proving.asymptotics.expansions import Expansion
from exactbounds.formulas.proving.derivatives import derivative, tidy_product
from exactbounds.formulas.proving.identities import exact_if_shown, exact_value, sign_at_a_point
from exactbounds.formulas.proving.intervals import EVERYTHING, Box, Conditions, Interval, Sign, enclose
from exactbounds.formulas.proving.values import NO_VALUE, Point, settled, value_in
from exactbounds.formulas.tree import INFINITY, MINUS_INFINITY, Node, apply, number, substitute, variable
from exactbounds.formulas.work import spend

NAN = acb(arb.nan(), arb.nan())
_EXACT_COEFFICIENTS = 5
_ARGUMENT = variable("u")


def everywhere(*_: object) -> list[Conditions]:
    return [[]]


@dataclass(eq=False, kw_only=True)
class Function(Operation):
    """`compute` takes rationals or balls, and `interval` intervals. `domain` takes the arguments and `smooth`.

    `complex` takes complex balls and `analytic`; `reciprocal` does the same for 1/f, where that is sharper.
    `slope` is the derivative in the first argument; the others never vary. `series` takes Arb's power series.
    `near` gives a formula for the function, to an order and with a `wobble` for the error, when the first argument
    is beyond ±3 or within ½ of a point. `same_as` is the function in simpler ones.
    """

    compute: Callable[..., Real]
    interval: Callable[..., Interval] | None = None
    domain: Callable[..., list[Conditions]] = everywhere
    complex: Callable[..., acb] | None = None
    reciprocal: Callable[..., acb] | None = None
    slope: Callable[..., Node] | None = None
    series: Callable[[arb_series], arb_series] | None = None
    near: Mapping[Node, Callable[..., Node]] = field(default_factory=dict)
    same_as: Callable[..., Node] | None = None
    signed_as: Callable[..., Node] | None = None  # a formula that has the same sign
    continuous: bool = True
    cost: int = 0  # in steps, beyond those of arithmetic

    def value(self, node: Node, found: Point) -> Real:
        spend(len(node.args) + self._extra_steps())
        arguments = [value_in(arg, found) for arg in node.args]
        try:
            return settled(self.compute(*arguments))
        except Undecided:  # an argument may be exactly on the edge, as in floor(log(8)/log(2))
            exact = [exact_if_shown(arg, x, found) for arg, x in zip(node.args, arguments, strict=True)]
            return settled(self.compute(*exact))

    def _extra_steps(self) -> int:
        """A special function slows down with the precision far more than arithmetic does."""
        return self.cost and self.cost * (1 + (ctx.prec >> 8) ** 2)

    def enclose(self, node: Node, found: Box) -> Interval:
        if self.cost:
            spend(2 * self._extra_steps())
        return self.interval(*[enclose(arg, found) for arg in node.args]) if self.interval else EVERYTHING

    def domains(self, node: Node, smooth: bool) -> list[Conditions]:
        return self.domain(*node.args, smooth)

    def derivative(self, node: Node, x: Node) -> Node:
        if not self.slope:
            raise Undecided
        return tidy_product(self.slope(*node.args), derivative(node.args[0], x))

    def sign(self, node: Node, sign_of: Callable[[Node], Sign]) -> Sign:
        return sign_of(self.signed_as(*node.args)) if self.signed_as else Sign.ANY

    def continued(self, node: Node, compile: Compile) -> Continuation:
        return (node.args, self.complex) if self.complex else super().continued(node, compile)

    def unfolded(self, node: Node) -> Node:
        return self.same_as(*node.args) if self.same_as else node

    def expansion(self, node: Node, approach: Approach) -> Expansion:
        if self.same_as:
            return approach.expand(self.same_as(*node.args))
        inner, *others = map(approach.expand, node.args)
        for point, formula in self.near.items():
            if _is_near(inner, point):
                return approach.expand(formula(*node.args, approach.order))
        if not any(map(approach.satisfies, self.domains(node, False))):
            raise Undecided
        return self.composed(approach, inner, *others)

    def composed(self, approach: Approach, inner: Expansion, *others: Expansion) -> Expansion:
        """The function of these expansions, on which it is defined."""
        if self.series and inner.limit is not None:
            with suppress(Undecided):
                return self._taylor(approach, inner, inner.limit)
        if not self.interval:
            raise Undecided
        return approach.between(self.interval(inner.values, *(other.values for other in others)))

    def _taylor(self, approach: Approach, inner: Expansion, centre: Constant) -> Expansion:
        place, balls = centre.as_node(), list[arb]()

        def remainder(n: int, size: arb) -> arb:
            balls.extend(self._coefficients(centre.ball, n))
            return self._coefficients(centre.ball + size * arb(0, 1), n + 1)[n]

        def coefficient(j: int) -> Constant:
            if place is not None and j < _EXACT_COEFFICIENTS:  # so that the first terms can cancel exactly
                formula = self(_ARGUMENT)
                for _ in range(j):
                    formula = derivative(formula, _ARGUMENT)
                with suppress(*NO_VALUE):
                    exact = approach.constant(substitute(formula, {_ARGUMENT: place}))
                    return exact * Constant.of(fmpq(1, factorial(j)))
            if j >= len(balls) or not balls[j].is_finite():
                raise Undecided
            return Constant.of(settled(balls[j]))

        return inner.parted(lambda m: m is approach.one)[1].taylor(coefficient, remainder)

    def _coefficients(self, centre: arb, count: int) -> list[arb]:
        assert self.series
        spend(20 + count * (1 + self.cost))
        found = power_series(self.series, centre, count)
        return [found[j] for j in range(count)]


def power_series(function: Callable[[arb_series], arb_series], centre: arb, count: int) -> arb_series:
    before, ctx.cap = ctx.cap, count
    try:
        return function(arb_series([centre, 1]))
    finally:
        ctx.cap = before


def _is_near(inner: Expansion, point: Node) -> bool:
    if point.is_infinite:
        unbounded = not inner.values.bounded
        return unbounded and (inner.values.low >= 3 if point is INFINITY else inner.values.high <= -3)
    is_close = inner.values.minus(Interval.of(point.value)).absolute().high <= fmpq(1, 2)
    return is_close and inner.limit is not None and inner.limit.rational == point.value


@dataclass(eq=False, kw_only=True)
class Kink(Function):
    """A function that is made of smooth `pieces`. Where none holds throughout, it is at most `bound` in size."""

    pieces: Callable[..., Branches]
    bound: Callable[..., Node] | None = None
    has_branches = True
    always_a_branch: bool = True

    def domains(self, node: Node, smooth: bool) -> list[Conditions]:
        return [] if smooth else super().domains(node, smooth)

    def branches(self, node: Node, guesses: Guesses) -> Branches:
        return self.pieces(*node.args, guesses)

    def expansion(self, node: Node, approach: Approach) -> Expansion:
        def ends(part: Node) -> list[Real]:
            return [end for end in approach.expand(part).values if abs(end) < 2**64]

        for conditions, branch in self.branches(node, ends):
            if approach.satisfies(conditions):
                return approach.expand(branch)
        if self.bound and not all(approach.expand(arg).lead.trend == 0 for arg in node.args):
            return approach.expand(self.bound(*node.args, wobble(node)))
        return super().expansion(node, approach)

    def in_coq(self, node: Node, coq: Coq) -> str | Node:
        needs_a_branch = not self.coq or coq.rational(node) is not None  # Coq's exact tactics know no kinks
        return (needs_a_branch and coq.branch(node)) or super().in_coq(node, coq)

    def for_algebra(self, node: Node, prepared: Callable[[Node], Node]) -> Node:
        for conditions, branch in self.branches(node, lambda part: [exact_value(part)]):
            if all(sign_at_a_point(part, {}) in allowed for part, allowed in conditions):
                return branch
        return node


class _Wobble(Operation):
    def expansion(self, node: Node, approach: Approach) -> Expansion:
        return approach.term(Constant.of(1)).as_error()


declare(_Wobble("wobble"))


def wobble(x: Node) -> Node:
    """Some number in [−1, 1] that varies with x. It stands for an error in an expansion, and nowhere else."""
    return apply("wobble", x)


def enveloping(x: Node, coefficients: list[fmpq], first: int, step: int) -> Node:
    """Σ c_k x^(first + k·step) for a series whose last term bounds all that follow it, as Stirling's does."""
    *terms, last = (number(c) * x ** number(first + k * step) for k, c in enumerate(coefficients))
    return apply("add", *terms, last * wobble(x)) if terms else last * wobble(x)


def odd(function: Callable[[Node], Node]) -> dict[Node, Callable[..., Node]]:
    """What `near` needs at −∞ for an odd function."""
    return {MINUS_INFINITY: lambda x, _: -function(-x)}
