"""Where a formula in one variable passes from one smooth branch to the next."""

from collections.abc import Iterator

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import ball, endpoints
from exactbounds.formulas.proving.cells import Cell
from exactbounds.formulas.proving.intervals import Interval, Sign, enclose
from exactbounds.formulas.proving.signs import without_kinks
from exactbounds.formulas.proving.values import sample, simplest_between, value
from exactbounds.formulas.tree import HALF, PI, Node, apply, number, parts

_MOST_PIECES, _PROBE_BITS, _DEEPEST = 1000, 80, 24
Piece = tuple[Node, Node, Node]  # a formula without kinks, and the two ends between which it holds


def smooth_pieces(body: Node, x: Node, low: Node, high: Node) -> list[Piece] | None:
    """None unless each kink lies at a number with a simple form. The ends must be in order."""
    found: list[Piece] = []
    pending = [Cell({x: (low, high)})]
    while pending:
        cell = pending.pop()
        formula, (start, end) = without_kinks(body, cell), cell.sides[x]
        kink = next((part for part in parts(formula) if part.op.has_branches and part.free == {x}), None)
        if kink is None:
            joins = found and found[-1][0] is formula
            found.append((formula, found.pop()[1] if joins else start, end))
            continue
        if len(found) > _MOST_PIECES or cell.level > _DEEPEST:
            return None
        place = _place_of(kink, cell, x) if cell.bounded else number(cell.centre[x])
        if place is None:
            return None
        pending += [Cell({x: side}, cell.level + 1) for side in ((place, end), (start, place))]
    return found


def _place_of(kink: Node, cell: Cell, x: Node) -> Node | None:
    """A place to cut: a guess at the kink if the branch changes in the cell's middle, or else the cell's centre."""

    def branch_at(point: fmpq) -> Node | None:
        def guesses(part: Node) -> list:
            return [] if (found := sample(part, {x: point})) is None else [found]

        for conditions, branch in kink.op.branches(kink, guesses):
            if all(Sign.of(enclose(part, {x: Interval.of(point)})) in allowed for part, allowed in conditions):
                return branch
        return None

    start, end = (endpoints(value(side))[1 - i] for i, side in enumerate(cell.sides[x]))
    margin = (end - start) / 2**20
    low, high = simplest_between(start + margin, start + 2 * margin), simplest_between(end - 2 * margin, end - margin)
    first, centre = branch_at(low), number(cell.centre[x])
    if first is branch_at(high) or cell.level < 2 or branch_at(centre.value) not in (first, branch_at(high)):
        return centre
    for step in range(min(_PROBE_BITS, ctx.prec - 40)):
        middle = simplest_between(low, high) if step % 2 == 0 else (low + high) / 2
        if not low < middle < high:
            middle = (low + high) / 2
        if (here := branch_at(middle)) is None:
            return number(middle)
        low, high = (middle, high) if here is first else (low, middle)
    return next(_simple_forms(arb(low).union(ball(high))), None)


def _simple_forms(place: arb) -> Iterator[Node]:
    sign = number(-1 if place < 0 else 1)
    forms = [
        (place, lambda q: q),
        (place / arb.pi(), lambda q: q * PI),
        (place**2, lambda q: sign * q**HALF),
        (place.exp(), lambda q: apply("log", q)),
        (place.log(), lambda q: apply("exp", q)),
    ]
    for inner, form in forms:
        if abs(inner) < 2**32 and (guess := simplest_between(*endpoints(inner))).q < 2**16:
            yield form(number(guess))
