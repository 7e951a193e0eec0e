"""The zero of a formula on a range, with a proof that there is no other."""

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import Real, ball, endpoints
from exactbounds.errors import Undecided
from exactbounds.formulas.operations.binder import Binder
from exactbounds.formulas.operations.declaration import declare
from exactbounds.formulas.proving.cells import Cell, Range
from exactbounds.formulas.proving.derivatives import derivative
from exactbounds.formulas.proving.intervals import Sign
from exactbounds.formulas.proving.signs import is_defined, is_smooth, signs, without_kinks
from exactbounds.formulas.proving.subdivision import cut, domain
from exactbounds.formulas.proving.values import Undefined, sample, simplest_between, value
from exactbounds.formulas.tree import Node

_SEVERAL = "the formula has more than one zero in the range of root; narrow the range"


class _Root(Binder):
    def compute(self, node: Node) -> Real:
        return _only_zero(*node.args)

    def is_discrete(self, node: Node) -> bool:
        return True


declare(_Root("root", ("root",)))


def _only_zero(body: Node, x: Node, low: Node, high: Node) -> Real:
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
    """The formula is strictly monotone, so a change of sign brackets its one zero. Secants only propose."""
    seen = [(end, ball(value(formula, {x: end}))) for end in (low, high)]
    below = Sign.of(seen[0][1])
    if {below, Sign.of(seen[1][1])} != {Sign.NEGATIVE, Sign.POSITIVE}:
        raise Undecided

    def probe(place: fmpq) -> bool:
        """Narrow the bracket, if the sign there is clear."""
        nonlocal low, high
        seen.append((place, ball(value(formula, {x: place}))))
        if len(found := Sign.of(seen[-1][1])) == 1:
            low, high = (place, high) if found is below else (place, place) if found is Sign.NOUGHT else (low, place)
        return len(found) == 1

    for _ in range(8 * ctx.prec):
        guess = _next_guess(seen, low, high)
        if not probe(guess) or abs(guess - seen[-2][0]) <= abs(guess) / 2 ** (ctx.prec - 8) or low == high:
            break
    margin = max(abs(guess), fmpq(1, 2**ctx.prec) * (guess == 0)) / 2 ** (ctx.prec - 8)
    while high - low > 2 * margin:
        for place in (guess - margin, guess + margin):
            if low < place < high:
                probe(place)
        margin *= 1 if high - low <= 2 * margin else 2**6
    simple = simplest_between(low, high)
    exact = sample(formula, {x: simple}) if 2 * simple.height_bits() < ctx.prec or low == high else None
    return simple if exact is not None and exact == 0 else arb(low).union(ball(high))


def _next_guess(seen: list[tuple[fmpq, arb]], low: fmpq, high: fmpq) -> fmpq:
    (a, at_a), (b, at_b) = seen[-2:]
    secant = (b - at_b.mid() * (b - a) / (at_b.mid() - at_a.mid())).mid()
    is_gaining = len(seen) < 4 or abs(b - a) < abs(seen[-3][0] - seen[-4][0]) / 4
    return endpoints(secant)[0] if is_gaining and low < secant < high else (low + high) / 2
