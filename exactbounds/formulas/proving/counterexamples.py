"""Statements over ranges of every kind. Integer and dependent ranges are brought to boxes of reals."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from exactbounds.certified.balls import Real, endpoints
from exactbounds.errors import InputError, Undecided
from exactbounds.formulas.proving.cells import Cell, EmptyRange, Range
from exactbounds.formulas.proving.identities import exact_value
from exactbounds.formulas.proving.intervals import ALLOWED, Sign
from exactbounds.formulas.proving.rewriting import discrete_part, over_reals
from exactbounds.formulas.proving.signs import signs
from exactbounds.formulas.proving.subdivision import Failure, Gap, Piece, domain, failure
from exactbounds.formulas.proving.values import Point, Undefined, at_point, integer, simplest_between, value
from exactbounds.formulas.tree import INFINITY, MINUS_INFINITY, ONE, ZERO, Node, apply, number, substitute, variable
from exactbounds.formulas.work import WorkSpent, current

_FIRST_CASES, _FEW_CASES = 32, 300  # for a variable on its own; a quarter and a tenth of these beside others
_CASES_WITHOUT_REALS = 200


class Claim(NamedTuple):
    """The left side stands in the relation to the right side, on all the ranges."""

    left: Node
    relation: str
    right: Node
    ranges: Sequence[Range] = ()

    def given(self, values: dict[Node, Node]) -> "Claim":
        kept = [
            one._replace(low=substitute(one.low, values), high=substitute(one.high, values))
            for one in self.ranges
            if one.variable not in values
        ]
        return Claim(substitute(self.left, values), self.relation, substitute(self.right, values), kept)


def counterexample(claim: Claim) -> Failure | None:
    """None if the claim holds. Raises `Undecided` if that stays open."""
    found = _search(claim, frozenset())
    if found is None or found.witness is None or not claim.ranges:
        return found
    point = {one.variable: found.witness[one.variable] for one in claim.ranges}
    at_witness = claim.given({x: number(y) for x, y in point.items()})
    if not all(_lies_in(one, point) for one in claim.ranges) or _search(at_witness, frozenset()) is None:
        raise Undecided("it fails over the reals, but no failure was found in the ranges themselves")
    return Failure(point)


def _lies_in(one: Range, point: Point) -> bool:
    x = point[one.variable]
    if not isinstance(x, fmpq) or (one.integer and x.q != 1):
        return False
    ends = [(one.low, ">=" if one.has_low else ">"), (one.high, "<=" if one.has_high else "<")]
    claims = [Claim(number(x), sign, at_point(end, point)) for end, sign in ends if not end.is_infinite]
    return not any(map(_at_a_point, claims))


def _search(claim: Claim, in_bulk: frozenset[Node]) -> Failure | None:
    """The integer variables `in_bulk` have had their first cases."""
    if not claim.ranges:
        return _at_a_point(claim)
    for one in claim.ranges:
        if one.integer and not one.is_dependent and one.variable not in in_bulk:
            return _over_integers(claim, one, in_bulk)
    return _over_reals(claim)


def _at_a_point(claim: Claim) -> Failure | None:
    value(claim.left), value(claim.right)  # a formula with no value is an error, whatever its sign might be
    possible, allowed = signs(claim.left - claim.right, Cell({}), strict=True), ALLOWED[claim.relation]
    if possible & allowed and possible not in allowed:
        raise Undecided(current().shortfall or "the two sides could not be told apart")
    return None if possible in allowed else Failure({})


def integer_ends(one: Range) -> tuple[int | None, int | None]:
    """The first and the last integer of the range; None where it has no end."""

    def last(end: Node, included: bool) -> int:
        below = integer(exact_value(apply("floor", end if included else -end)), "the end of a range")
        return below if included else -below - 1

    if one.low is INFINITY or one.high is MINUS_INFINITY:
        raise EmptyRange(one.variable)
    ends = (
        None if one.low.is_infinite else -last(-one.low, one.has_low),
        None if one.high.is_infinite else last(one.high, one.has_high),
    )
    if ends[0] is not None and ends[1] is not None and ends[0] > ends[1]:
        raise EmptyRange(one.variable)
    return ends


def integer_range(x: Node, first: int | None, last: int | None) -> Range:
    low, high = MINUS_INFINITY if first is None else number(first), INFINITY if last is None else number(last)
    return Range(x, low, high, integer=True)


def _over_integers(claim: Claim, one: Range, in_bulk: frozenset[Node]) -> Failure | None:
    x, open_reason = one.variable, ""
    cases, rests = _cases(claim, one)
    empty = 0
    for case, known in _subclaims(claim, one, cases, rests):
        try:
            if found := _search(case, in_bulk | {x}):
                return Failure(None if found.witness is None else found.witness | known)
        except Undefined as error:
            # A later range may be empty in some cases, as k in [1, n − 1] is at n = 1.
            is_empty = isinstance(error, EmptyRange) and error.variable in [other.variable for other in claim.ranges]
            if is_empty and (empty := empty + 1) < len(cases) + len(rests):
                continue
            if is_empty:
                raise
            raise Undefined(f"{error} at {x.value} = {known[x]}" if known else str(error)) from None
        except Undecided as error:
            open_reason = open_reason or str(error) or "the two sides could not be told apart"
    if open_reason:
        raise Undecided(open_reason)
    return None


def _cases(claim: Claim, one: Range) -> tuple[range, list[Range]]:
    """The integers to take one by one, and the ranges that remain."""
    x, (first, last) = one.variable, integer_ends(one)
    alone = len(claim.ranges) == 1
    count, few = (_FIRST_CASES, _FEW_CASES) if alone else (_FIRST_CASES // 4, _FEW_CASES // 10)
    integers = {other.variable for other in claim.ranges if other.integer}
    inner = [other for other in claim.ranges if other.integer and x in other.low.free | other.high.free]
    discrete = any(discrete_part(over_reals(side, integers), x) for side in (claim.left, claim.right))
    if first is not None and last is not None and (discrete or last - first < (_FEW_CASES if inner else few)):
        if (last - first) * 20 > current().left:
            raise WorkSpent
        return range(first, last + 1), []
    count = max(count, _CASES_WITHOUT_REALS * (discrete and alone))
    if last is None and first is not None:
        return range(first, first + count), [integer_range(x, first + count, None)]
    if first is None and last is not None:
        return range(last, last - count, -1), [integer_range(x, None, last - count)]
    if first is None:
        return range(-count, count + 1), [integer_range(x, count + 1, None), integer_range(x, None, -count - 1)]
    return range(first, first + count), [integer_range(x, first + count, last)]


def _subclaims(claim: Claim, one: Range, cases: range, rests: list[Range]) -> Iterator[tuple[Claim, Point]]:
    for n in cases:
        yield claim.given({one.variable: number(n)}), {one.variable: fmpq(n)}
    for rest in rests:
        yield claim._replace(ranges=[rest if other is one else other for other in claim.ranges]), {}


def _over_reals(claim: Claim) -> Failure | None:
    sides, integers = [claim.left, claim.right], [one.variable for one in claim.ranges if one.integer]
    extended = [over_reals(side, integers) for side in sides] if integers else sides
    for x in integers:
        if any(discrete_part(side, x) for side in extended):
            raise Undecided(f"the formula has no values between the integers, so not every {x.value} could be decided")
    box = independent(claim.ranges)
    try:
        pieces = domain([substitute(side, box.places) for side in extended], box.ranges, leave_out=box.is_outside)
    except Undefined as error:
        if isinstance(error, Gap) and box.places:
            places = {one.variable: box.places.get(one.variable, one.variable) for one in claim.ranges}
            error = Gap(error.cause, {x: value(place, error.point) for x, place in places.items()})
        if isinstance(error, EmptyRange) or not (extended != sides or box.is_wider):
            raise error from None
        raise Undecided(f"over the reals, {error}") from None
    found = failure([(piece, piece.formulas[0] - piece.formulas[1]) for piece in pieces], ALLOWED[claim.relation])
    if found is None or not box.places:
        return found
    if found.witness is None:
        raise Undecided("it seems to fail, but no rational witness was found")
    point = dict(found.witness)
    for one in claim.ranges:
        if one.is_dependent:
            point[one.variable] = _rational_near(value(box.places[one.variable], found.witness), one, point)
    return Failure(point)


def _rational_near(x: Real, one: Range, point: Point) -> fmpq:
    """A candidate for a witness: x itself if it can be, and else a rational beside it, towards the range's inside."""
    low, high = endpoints(x)
    is_at_the_top = not one.high.is_infinite and not value(one.high, point) > x
    if one.integer:
        return fmpq(low.floor() if is_at_the_top else high.ceil())
    if low == high:
        return low
    step = (abs(low) + 1) / 2**40
    return simplest_between(low - 2 * step, low - step) if is_at_the_top else simplest_between(high, high + step)


class Independent(NamedTuple):
    """`places` gives each dependent variable in terms of the variables of `ranges`.

    A dependent range with an open end is empty where its `width` is 0. One of integers `is_wider` as reals.
    """

    ranges: list[Range]
    places: dict[Node, Node]
    widths: list[Node]
    is_wider: bool

    def is_outside(self, face: Cell) -> bool:
        return any(signs(width, face, strict=True) is Sign.NOUGHT for width in self.widths)


def independent(ranges: Sequence[Range]) -> Independent:
    """A dependent variable becomes a share of the way from its lower end to its upper one, or a distance."""
    box = Independent([], {}, [], any(one.integer and one.is_dependent for one in ranges))
    for one in ranges:
        if not one.is_dependent:
            box.ranges.append(one)
            continue
        low, high = substitute(one.low, box.places), substitute(one.high, box.places)
        if low is INFINITY or high is MINUS_INFINITY:
            raise EmptyRange(one.variable)
        if low.is_infinite or high.is_infinite:
            t = variable(f"the distance of {one.variable.value} from its end")
            box.places[one.variable] = high - t if low.is_infinite else low + t
            box.ranges.append(Range(t, ZERO, INFINITY, one.has_high if low.is_infinite else one.has_low))
            continue
        _require_room(one.variable, high - low, box.ranges)
        t = variable(f"the share of its range below {one.variable.value}")
        box.places[one.variable] = t * high if low is ZERO else low + t * (high - low)
        box.ranges.append(Range(t, ZERO, ONE, one.has_low, one.has_high))
        box.widths.extend([] if one.has_low and one.has_high else [high - low])
    return box


def _require_room(x: Node, width: Node, ranges: list[Range]) -> None:
    pieces: list[Piece] = domain([width], ranges)
    if found := failure([(piece, piece.formulas[0]) for piece in pieces], Sign.AT_LEAST_0):
        place = ", ".join(f"{y.value} = {at}" for y, at in (found.witness or {}).items() if y in width.free)
        raise InputError(f"the ends of the range of {x.value} are in the wrong order" + f" at {place}" * bool(place))
