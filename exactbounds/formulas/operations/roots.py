"""The zero of a formula on a range, with a proof that there is no other."""

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import Real, ball, endpoints
from exactbounds.errors import Undecided
from exactbounds.formulas.proving.cells import Cell, Range, sample
from exactbounds.formulas.proving.derivatives import derivative
from exactbounds.formulas.proving.signs import Sign, is_defined, is_smooth, signs, without_kinks
from exactbounds.formulas.proving.subdivision import cut, domain
from exactbounds.formulas.proving.values import Undefined, simplest_between, value
from exactbounds.formulas.tree import Node

_SEVERAL = "the formula has more than one zero in the range of root; narrow the range"


def root(body: Node, x: Node, low: Node, high: Node) -> Real:
    pending = [(piece.formulas[0], piece.cell) for piece in domain([body], [Range(x, low, high)]) if not piece.by_limit]
    zeros: list[Real] = []
    while pending and len(zeros) < 2:
        formula, cell = pending.pop(0)
        formula = without_kinks(formula, cell)
        found = signs(formula, cell, strict=True)
        if found is Sign.NOUGHT:
            zeros += [cell.centre[x]] * (2 if cell.open else 1)
        elif Sign.NOUGHT & found and cell.open and _crosses_once(formula, cell, x):
            zeros.append(_narrowed(formula, x, *(endpoints(value(end))[1 - i] for i, end in enumerate(cell.sides[x]))))
        elif Sign.NOUGHT & found:
            pending += [(formula, part) for part in cut(formula, cell)]
    if len(zeros) != 1:
        raise Undefined(_SEVERAL if zeros else "the formula has no zero in the range of root")
    return zeros[0]


def _crosses_once(formula: Node, cell: Cell, x: Node) -> bool:
    if not (cell.bounded and is_smooth(formula, cell)):
        return False
    faces = [cell.face(x, end) for end in cell.sides[x]]
    ends = {signs(formula, face, strict=True) for face in faces if is_defined(formula, face)}
    return ends == {Sign.NEGATIVE, Sign.POSITIVE} and Sign.NOUGHT not in signs(derivative(formula, x), cell, True)


def _narrowed(formula: Node, x: Node, low: fmpq, high: fmpq) -> Real:
    """Bisection; the formula is strictly monotone, so a change of sign brackets its one zero."""
    start = Sign.of(value(formula, {x: low}))
    if {start, Sign.of(value(formula, {x: high}))} != {Sign.NEGATIVE, Sign.POSITIVE}:
        raise Undecided
    for _ in range(ctx.prec):
        middle = (low + high) / 2
        found = Sign.of(value(formula, {x: middle}))
        if found is Sign.NOUGHT:
            return middle
        if len(found) > 1:
            break
        low, high = (middle, high) if found is start else (low, middle)
    guess = simplest_between(low, high)
    exact = sample(formula, {x: guess})
    return guess if exact is not None and exact == 0 else arb(low).union(ball(high))
