"""Statements over ranges: cut the ranges until every cell is settled, or a point refutes the statement."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from heapq import heappop, heappush
from itertools import count, filterfalse
from typing import NamedTuple

from flint import arb, fmpq

from exactbounds.certified.balls import ball
from exactbounds.certified.number import show
from exactbounds.errors import TooLarge, Undecided
from exactbounds.formulas.proving.cells import Cell, Range, cells_of
from exactbounds.formulas.proving.derivatives import derivative
from exactbounds.formulas.proving.intervals import Sign
from exactbounds.formulas.proving.rewriting import discrete_part, written_out
from exactbounds.formulas.proving.signs import is_defined, is_smooth, limit, signs_against, without_kinks
from exactbounds.formulas.proving.values import NO_VALUE, Point, Undefined, sample, value
from exactbounds.formulas.tree import INFINITY, Node

_MOST_STUCK = 20
_DEEPEST_FOR_DOMAIN = 32


class Piece(NamedTuple):
    """`formulas` are defined on the cell. If `by_limit`, they stand for formulas that are not."""

    cell: Cell
    formulas: list[Node]
    by_limit: bool = False


class Failure(NamedTuple):
    """`witness` is None if the statement fails at an irrational point only."""

    witness: Point | None


class Gap(Undefined):
    """The formula has no value at this point."""

    def __init__(self, cause: str, point: Point) -> None:
        super().__init__(f"{cause} at {', '.join(f'{x.value} = {show(y)}' for x, y in point.items())}")
        self.cause, self.point = cause, point

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return Undefined, (str(self),)


def domain(
    formulas: list[Node],
    ranges: Sequence[Range],
    may_rise: bool = False,
    leave_out: Callable[[Cell], bool] = lambda _: False,
) -> list[Piece]:
    """The ranges, once the formulas are shown to be defined on them. A finite limit may fill a gap at an end.

    With `may_rise`, an end at which the limit is +∞ is left out, since no minimum lies there.
    """
    formulas = list(map(written_out, formulas))
    interior, *faces = cells_of(ranges)
    found = [Piece(interior, formulas)]
    for face in filterfalse(leave_out, faces):
        own = [formula if is_defined(formula, face) else written_out(face.fixed(formula)) for formula in formulas]
        filled = [
            fixed if _has_a_value(fixed, face) else _filled(formula, interior, face) or fixed
            for formula, fixed in zip(formulas, own, strict=True)
        ]
        if not (may_rise and INFINITY in filled):
            kept = [old if new is INFINITY else new for old, new in zip(own, filled, strict=True)]
            found.append(Piece(face, kept, kept != own))
    for piece in found:
        for formula in piece.formulas:
            require_defined(formula, piece.cell)
    return found


def _has_a_value(formula: Node, face: Cell) -> bool:
    """A formula's own value comes before its limit: 0^x is 1 at 0."""
    with suppress(Undefined):
        return is_defined(formula, face) or value(formula, face.centre) is not None
    return False


def _filled(formula: Node, interior: Cell, face: Cell) -> Node | None:
    """The formula's limit on the face, if that is finite or +∞."""
    filled, approach = formula, interior
    for x in interior.open:
        if x not in face.open:
            end = face.sides[x][0]
            if not is_defined(filled, approach.face(x, end)):
                from_above = end is interior.sides[x][0]
                found = None if x in interior.integers else limit(filled, approach, x, from_above)
                if found is None or found.is_infinite:
                    return INFINITY if found is INFINITY else None
                filled = found
            approach = approach.face(x, end)
    return None if filled is formula else filled


def require_defined(formula: Node, start: Cell) -> None:
    cells = [start]
    while cells:
        if is_defined(formula, cell := cells.pop()):
            continue
        try:
            value(formula, cell.centre)
        except Undefined as error:
            raise Gap(str(error), cell.centre) from None
        except TooLarge:
            if not cell.level:
                raise
            raise Undefined(f"the formula could not be shown to be defined near {cell}") from None
        if formula.free.isdisjoint(cell.open):
            continue
        is_hopeless = cell.level > 4 and any(discrete_part(without_kinks(formula, cell), x) for x in cell.open)
        if is_hopeless or cell.level > _DEEPEST_FOR_DOMAIN * len(start.open):
            raise Undefined(f"the formula could not be shown to be defined near {cell}")
        cells += reversed(cut(formula, cell))


def cut(formula: Node, cell: Cell, by_slope: bool = False) -> list[Cell]:
    """Cut the side that most likely matters. Raises `Undecided` if none can be cut."""
    used = [x for x in cell.open if x in formula.free]
    if not used:
        raise Undecided
    if len(used) > 1 and by_slope and cell.level % 4 and cell.bounded and is_smooth(formula, cell):
        changes = [abs(cell.enclose(derivative(formula, x)).as_ball()) * cell.box[x].as_ball().rad() for x in used]
        if all(change.is_finite() for change in changes):
            return cell.cut(max(zip(changes, used, strict=True), key=lambda pair: pair[0].upper())[1])
        return cell.cut(used[cell.level % len(used)])
    return cell.cut(used[cell.level // (4 if by_slope and cell.bounded else 1) % len(used)])


def failure(claims: list[tuple[Piece, Node]], allowed: Sign) -> Failure | None:
    """None if each formula has only the allowed signs on its piece. Raises `Undecided` if that stays open."""
    queue: list[tuple[int, arb, int, Node, Cell, bool]] = []
    order, stuck, irrational = count(), 0, False

    def push(formula: Node, cell: Cell, by_limit: bool) -> None:
        middle = sample(formula, cell.centre)
        fails = middle is not None and not Sign.of(middle) & allowed
        nearness = arb(0) if middle is None else abs(ball(middle)).mid()
        heappush(queue, (-1 if fails else cell.level, nearness, next(order), formula, cell, by_limit))

    for piece, formula in claims:
        push(formula, piece.cell, piece.by_limit)
    while queue and stuck < _MOST_STUCK:
        rank, _, _, formula, cell, by_limit = heappop(queue)
        found = ~allowed if rank < 0 else signs_against(allowed, formula, cell)
        if found in allowed:
            continue
        if not found & allowed:
            if not by_limit and all(isinstance(x, fmpq) for x in cell.centre.values()):
                return Failure(cell.centre)
            irrational, stuck = irrational or not by_limit, stuck + by_limit
            continue
        stuck += 1
        with suppress(Undecided, TooLarge):
            for part in cut(formula, cell, by_slope=True):
                push(formula, part, by_limit)
            stuck -= 1
    if irrational:
        return Failure(None)
    if stuck:
        raise Undecided("the two sides could not be told apart")
    return None


def holds(formula: Node, ranges: Sequence[Range]) -> bool:
    """Whether the formula is shown to be at least 0 on the ranges."""
    with suppress(*NO_VALUE):
        return failure([(piece, piece.formulas[0]) for piece in domain([formula], ranges)], Sign.AT_LEAST_0) is None
    return False
