"""Sums and products over the integers. An infinite one is its first terms, and a proved bound on the rest."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from math import factorial

from flint import arb, ctx, fmpq, fmpq_poly

from exactbounds.certified.balls import Real, ball
from exactbounds.errors import InputError, TooLarge, Undecided
from exactbounds.formulas.operations.arithmetic import POWER, add_values, multiply_values
from exactbounds.formulas.operations.binder import Binder
from exactbounds.formulas.operations.declaration import Coq, NotInCoq, core, declare, is_small
from exactbounds.formulas.operations.elementary import log
from exactbounds.formulas.operations.leaves import no_value
from exactbounds.formulas.operations.piecewise import choose
from exactbounds.formulas.operations.ratio_test import recurrent_tail
from exactbounds.formulas.operations.special import polygamma
from exactbounds.formulas.proving.asymptotics.approach import Approach
from exactbounds.formulas.proving.asymptotics.constants import Constant
from exactbounds.formulas.proving.asymptotics.expansions import Expansion
from exactbounds.formulas.proving.asymptotics.tails import diverges, tail_sum
from exactbounds.formulas.proving.derivatives import derivative, tidy_product, tidy_sum
from exactbounds.formulas.proving.identities import exact_value
from exactbounds.formulas.proving.intervals import EVERYTHING, Box, Interval, Sign, enclose
from exactbounds.formulas.proving.polynomials import polynomial
from exactbounds.formulas.proving.regions import Region
from exactbounds.formulas.proving.rewriting import over_reals, written_out
from exactbounds.formulas.proving.values import Point, Undefined, integer, settled, value, value_in
from exactbounds.formulas.tree import (
    INFINITY,
    MINUS_INFINITY,
    ONE,
    ZERO,
    Node,
    apply,
    as_whole_power,
    is_closed,
    number,
    parts,
    substitute,
    sum_of,
)
from exactbounds.formulas.work import WorkSpent, current, remembered, spend
from exactbounds.progress import tracked

_MOST_WRITTEN, _MOST_FOR_ALGEBRA, _MOST_FOR_COQ = 2000, 300, 300
_MOST_HEAD_STEPS = 3_000_000
_SPARE_BITS, _ROUGH_ORDER, _USUAL_ORDER = 40, 3, 12


@dataclass(eq=False, kw_only=True)
class _Fold(Binder):
    """`joins` is the operation between two terms, and `noun` what a message calls an infinite one."""

    joins: str
    combine: Callable[..., Real]
    neutral: Node
    noun: str

    def core(self, node: Node) -> Node:
        body, index, low, high = node.args
        if low is INFINITY or high is MINUS_INFINITY:
            raise Undefined(f"the bounds of a {self.name} are in the wrong order")
        if low is not MINUS_INFINITY:
            return node
        mirrored = substitute(body, {index: -index})
        if high is INFINITY:
            return apply(self.joins, self(mirrored, index, ONE, INFINITY), self(body, index, ZERO, INFINITY))
        return self(mirrored, index, -high, INFINITY)

    def value(self, node: Node, found: Point) -> Real:
        if node.args[3] is INFINITY:
            return super().value(node, found)
        body, index = node.args[:2]
        indices, outer = self._indices(node, found), {x: found[x] for x in node.free if x in body.free}
        # A sum up to n is often asked for one n after another, so it goes on from the last one.
        key = (self, body, index, indices.start, ctx.prec)
        done, result = current().known.get(key, (indices.start, self.neutral.value))
        if outer or done > indices.stop:
            done, result = indices.start, self.neutral.value
        if (indices.stop - done - 1) * _cost(body) > current().left:
            raise WorkSpent
        remaining = range(done, indices.stop)
        for i in remaining if node.free or len(remaining) < 1000 else tracked(remaining, len(remaining)):
            spend(1)
            result = self.combine(result, value_in(body, {**outer, index: fmpq(i)}))
        if not outer:
            current().known[key] = (indices.stop, result)
        return settled(result)

    def _bound(self, end: Node, found: Point) -> int:
        return integer(exact_value(end, {x: found[x] for x in end.free}), f"a bound of a {self.name}")

    def _indices(self, node: Node, found: Point) -> range:
        first, last = (self._bound(end, found) for end in node.args[2:])
        if last < first - 1:
            raise Undefined(f"the bounds of a {self.name} are in the wrong order")
        return range(first, last + 1)

    def _terms(self, node: Node, indices: range) -> list[Node]:
        return [_term(node.args[0], node.args[1], i) for i in indices]

    def written_out(self, node: Node) -> Node:
        if self.is_discrete(node) or node.args[3] is INFINITY:
            return node
        indices = self._indices(node, {})
        if indices.stop - indices.start > _MOST_WRITTEN:
            raise InputError(f"a {self.name} that depends on a range's variable is limited to {_MOST_WRITTEN:,} terms")
        terms = self._terms(node, indices)
        return apply(self.joins, *terms) if len(terms) > 1 else terms[0] if terms else self.neutral

    def is_discrete(self, node: Node) -> bool:
        return bool(node.args[2].free or node.args[3].free)

    def for_algebra(self, node: Node, prepared: Callable[[Node], Node]) -> Node:
        if node.args[3] is INFINITY or not any(part.op.has_branches for part in parts(node.args[0], is_closed)):
            return node
        indices = self._indices(node, {})
        return prepared(self.written_out(node)) if indices.stop - indices.start <= _MOST_FOR_ALGEBRA else node

    def in_coq(self, node: Node, coq: Coq) -> Node:
        body, index, *ends = node.args
        if any(core(end).is_infinite for end in ends):
            raise NotInCoq(f"an infinite {self.noun}")
        first, last = (coq.integer(end, f"a {self.name} whose bounds vary") for end in ends)
        coq.require(number(first - 1), Sign.AT_MOST_0, number(last))
        if last - first >= _MOST_FOR_COQ:
            raise NotInCoq(f"a {self.name} of more than {_MOST_FOR_COQ} terms")
        terms = [substitute(body, {index: number(i)}) for i in range(first, last + 1)]
        return apply(self.joins, *terms) if len(terms) > 1 else terms[0] if terms else self.neutral

    def suits_sympy(self, node: Node) -> bool:
        return all(map(is_small, node.args[2:]))

    def over_reals(self, node: Node, is_integer: Callable[[Node], bool]) -> Node:
        body, index, low, high = node.args
        if self.joins != "add" or high is INFINITY or not (is_integer(low) and is_integer(high)):
            return node
        if (partial := _partial_sum(body, index)) is None:
            return node
        wrong_order = no_value("the bounds of a sum are in the wrong order")
        return choose(high - low + ONE, Sign.AT_LEAST_0, partial(high + ONE) - partial(low), wrong_order)

    def expansion(self, node: Node, approach: Approach) -> Expansion:
        """Only a bound, for one whose upper end alone moves: its first terms, and the largest of the rest."""
        body, index, low, high = node.args
        if low.free or high is INFINITY or body.free - {index} or not approach.integer:
            raise Undecided
        count = approach.expand(high)
        if not count.parity() or not self._bound(low, {}) <= count.values.low < _MOST_HEAD_STEPS:
            raise Undecided
        last = count.values.low.floor().fmpq()
        later = Region({index: Interval.between(last + 1, None)})
        term = _extended(body, index)
        if not later.is_regular(term) or not (most := enclose(term, later.box).absolute().high).is_finite():
            raise Undecided
        head, size = approach.expand(self(body, index, low, number(last))), Constant.of(most + arb(2) ** -999)
        rest = count + approach.term(Constant.of(-last))
        if self.joins == "add":
            return head + (rest * approach.term(size)).as_error()
        return (head * (rest * approach.term(Constant.of(0) if most == 1 else size.log())).exp()).as_error()

    def compute(self, node: Node) -> Real:
        """Of an infinite one."""
        body, index, low, _ = node.args
        known, goal = current().known, ctx.prec - _SPARE_BITS
        if (self, node) in known:  # more precision would not narrow its tail
            return known[self, node]
        done, head, best = self._bound(low, {}), ball(self.neutral.value), None
        for start in _starts(done, _MOST_HEAD_STEPS // _cost(body)):
            if (tail := self._tail(node, Region({}), start, _ROUGH_ORDER, arb(1))) is None:
                continue
            for i in range(done, start):
                head = ball(self.combine(head, _rough_value(body, index, i)))
            done, scale = start, max(head.abs_upper(), tail.abs_lower()) if self.joins == "add" else arb(1)
            tolerance, bits = scale * arb(2) ** -goal, start.bit_length() - 1
            if not tail.rad() <= tolerance and bits >= min(goal // _USUAL_ORDER, 12):
                sharper = self._tail(node, Region({}), start, goal // bits + 3, tolerance)
                tail = sharper if sharper is not None and sharper.rad() < tail.rad() else tail
            found = head + tail if self.joins == "add" else head * tail.exp()
            if tail.rad() <= tolerance or (self.joins == "add" and tail.rel_accuracy_bits() >= goal):
                return settled(found)
            best = found if best is None or found.rad() < best.rad() else best
        if best is None:
            raise Undefined(f"the tail of the {self.noun} could not be bounded")
        current().shortfall = f"the tail of the {self.noun} could be bounded only to {best.rad().str(2, radius=False)}"
        known[self, node] = best
        return best

    def _tail(self, node: Node, region: Region, start: int, order: int, tolerance: arb) -> arb | None:
        """The sum of the terms from `start` on, or of their logarithms, for every point of the region."""
        body, index = node.args[:2]
        if self.joins == "add" and (found_by_ratios := recurrent_tail(body, index, start)) is not None:
            return found_by_ratios
        term = _extended(body if self.joins == "add" else log(body), index)
        with suppress(Undecided, TooLarge):
            found = Approach(index, INFINITY, -1, region, start, order, integer=True).expand(term)
            if diverges(found):
                vanishes = self.joins == "mul" and found.sign is Sign.NEGATIVE
                raise Undefined(f"the {self.noun} diverges" + " to 0" * vanishes)
            if (tail := tail_sum(found, tolerance)).is_finite():
                return tail
        return None

    def _cover(self, node: Node, region: Region) -> tuple[list[Node], arb] | None:
        """The first terms of an infinite one, and a tail that holds for the whole region."""
        if self.is_discrete(node) or node.args[3] is not INFINITY:
            return None
        first = self._bound(node.args[2], {})
        for start in _starts(first, _MOST_WRITTEN // 4):
            with suppress(Undefined):
                if (tail := self._tail(node, Region(region.box), start, 6, arb(2) ** -40)) is not None:
                    return self._terms(node, range(first, start)), tail
        return None

    def enclose(self, node: Node, found: Box) -> Interval:
        if (cover := self._cover(node, Region(found))) is None:
            return EVERYTHING
        terms, tail = [enclose(term, found) for term in cover[0]], Interval.of(cover[1])
        return reduce(Interval.plus, terms, tail) if self.joins == "add" else reduce(Interval.times, terms, tail.exp())

    def is_regular(self, node: Node, region: Region, smooth: bool) -> bool:
        # The terms too are taken on the closed box, so that the result is continuous up to its faces.
        closed = Region(region.box, region.moving)
        if (cover := self._cover(node, region)) is None or not all(closed.is_regular(x, smooth) for x in cover[0]):
            return False
        # One may differentiate term by term if the result converges uniformly too.
        return not smooth or all(closed.is_regular(derivative(node, x)) for x in node.free & region.moving)

    def derivative(self, node: Node, x: Node) -> Node:
        body, index, low, high = node.args
        if self.is_discrete(node) or high is not INFINITY:
            raise Undecided
        slope = derivative(written_out(body), x)
        if self.joins == "mul":
            return node * SUM(slope / body, index, low, high)
        # The first term goes apart, since k·x^(k − 1) has no value at k = x = 0.
        first = self._bound(low, {})
        return tidy_sum(derivative(_term(body, index, first), x), self(slope, index, number(first + 1), high))


def _starts(first: int, most_terms: int) -> Iterator[int]:
    """Where the tail may start."""
    count = 16
    while (start := max(first, 0) + count) - first <= max(most_terms, 16):
        yield start
        count *= 2


@remembered
def _cost(body: Node) -> int:
    return 1 + sum(len(part.args) + getattr(part.op, "cost", 0) for part in parts(body) if part.free)


@remembered
def _term(body: Node, index: Node, i: int) -> Node:
    spend(3 * _cost(body))
    return written_out(substitute(body, {index: number(i)}))


@remembered
def _extended(body: Node, index: Node) -> Node:
    return over_reals(body, [index])


def _rough_value(body: Node, index: Node, i: int) -> Real:
    spend(1)
    try:
        return value(body, {index: fmpq(i)})
    except TooLarge:  # a term too small to write down, such as 2^(−2^100), still has an interval
        at_i = {index: Interval.of(i)}
        if not (Region(at_i).is_regular(term := _extended(body, index)) and enclose(term, at_i).bounded):
            raise
        return enclose(term, at_i).as_ball()


def _partial_sum(body: Node, index: Node) -> Callable[[Node], Node] | None:
    """S with S(n + 1) − S(n) equal to the body at n, for a polynomial, a negative power or a geometric term."""
    base, power = as_whole_power(body)
    if base is index and -20 <= power < 0:
        return lambda n: number(fmpq((-1) ** (-power - 1), factorial(-power - 1))) * polygamma(n, number(-power - 1))
    if base.op is POWER and base.args[1] is index and index not in base.args[0].free:
        ratio = POWER(base.args[0], number(power))
        return lambda n: ratio**n / (ratio - ONE)
    if (plain := polynomial(body, index)) is None or plain.degree() > 50:
        return None
    total = sum((c * fmpq_poly.bernoulli_poly(j + 1) / (j + 1) for j, c in enumerate(plain.coeffs())), fmpq_poly())
    return lambda n: sum_of([tidy_product(number(c), n ** number(j)) for j, c in enumerate(total.coeffs()) if j])


SUM = declare(_Fold("sum", ("sum", "Sum"), joins="add", combine=add_values, neutral=ZERO, noun="series", sympy="Sum"))
declare(_Fold(
    "prod", ("prod", "Product"), joins="mul", combine=multiply_values, neutral=ONE, noun="product", sympy="Product"
))
