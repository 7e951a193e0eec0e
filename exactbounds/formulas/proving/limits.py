"""The limit of a formula at an end of a cell, and its sign near there."""

from collections.abc import Callable
from contextlib import suppress

from flint import arb

from exactbounds.certified.balls import endpoints, precision
from exactbounds.formulas.proving import algebra
from exactbounds.formulas.proving.asymptotics.approach import Approach
from exactbounds.formulas.proving.asymptotics.monomials import LEAST_START
from exactbounds.formulas.proving.cells import Cell
from exactbounds.formulas.proving.intervals import Interval, Sign, enclose
from exactbounds.formulas.proving.regions import Region
from exactbounds.formulas.proving.values import NO_VALUE, value
from exactbounds.formulas.tree import INFINITY, MINUS_INFINITY, Node, parts
from exactbounds.formulas.work import on_trial, remembered

_ATTEMPTS = ((2**40, 3), (2**40, 10), (2**2000, 6))  # where an expansion starts, and its order
_TRIAL_STEPS = 150_000


def limit(node: Node, cell: Cell, x: Node, from_above: bool, region: Region) -> Node | None:
    """The limit for each value of the other variables, which `region` holds. None if it is not found."""
    node, end = cell.fixed(node), cell.sides[x][0 if from_above else 1]
    if x not in node.free:
        return node
    if node.free == {x}:
        return _in_one_variable(node, x, end, from_above)

    def inner(part: Node) -> Node | None:
        return None if (found := limit(part, cell, x, from_above, region)) is None or found.is_infinite else found

    if (key := (limit, node, x, from_above)) not in cell.known:
        cell.known[key] = _by_parts(node, inner, region) or _by_expansion(node, x, end, from_above, region)
    return cell.known[key]


@remembered
def _in_one_variable(node: Node, x: Node, end: Node, from_above: bool) -> Node | None:
    if node is x:
        return end
    return _by_expansion(node, x, end, from_above, Region({})) or _by_algebra(node, x, end, from_above)


def _by_parts(node: Node, inner: Callable[[Node], Node | None], region: Region) -> Node | None:
    """Only where the limits of the arguments lie in the operation's domain of continuity, which 0⁰ does not."""
    if not node.op.continuous:
        return None
    args = [found for arg in node.args if (found := inner(arg)) is not None]
    if len(args) < len(node.args) or not all(map(region.is_regular, args)):
        return None
    with suppress(*NO_VALUE):
        for conditions in node.op.domains(node, False):
            reached = [(found, allowed) for part, allowed in conditions if (found := inner(part)) is not None]
            if len(reached) == len(conditions) and region.satisfies(reached):
                return node.with_args(args)
    return None


def _by_expansion(node: Node, x: Node, end: Node, from_above: bool, region: Region) -> Node | None:
    with on_trial(_TRIAL_STEPS):
        for start, order in _ATTEMPTS:
            with suppress(*NO_VALUE):
                found = Approach(x, end, 1 if from_above else -1, region, start, order).expand(node)
                if found.infinite_limit:
                    return INFINITY if found.infinite_limit > 0 else MINUS_INFINITY
                if found.limit is not None:
                    return found.limit.as_node()
    return None


def _by_algebra(node: Node, x: Node, end: Node, from_above: bool) -> Node | None:
    """SymPy's limit, if the formula agrees with it to 60 digits at a distance of 10⁻³⁰⁰ from the end."""
    found = algebra.limit(node, x, end, from_above)
    if found is None or found.free or any(part.is_infinite for part in parts(found) if part is not found):
        return None
    with precision(16_000), suppress(*NO_VALUE):
        step = arb(2) ** -1000
        place = end.value / step if end.is_infinite else value(end) + (step if from_above else -step)
        near = enclose(node, {x: Interval.of(place)})
        if found.is_infinite:
            agrees = near.times(Interval.of(found.value)).low > 2**200
        else:
            size = abs(arb(value(found)))
            tolerance = arb(2) ** -200 * (size.min(arb(1)) if size > 0 else 1)
            agrees = near.minus(Interval.of(value(found))).absolute().high < tolerance
        if agrees:
            algebra.trust()
            return found
    return None


def sign_from_an_end(node: Node, cell: Cell, x: Node, from_above: bool, region: Region) -> Sign:
    """By an expansion about that end, if the whole cell lies near enough to it."""
    side = cell.box[x] if from_above else cell.box[x].negated()
    end = cell.sides[x][0 if from_above else 1]
    nearness = -side.high if end.is_infinite else (1 / (side.high - side.low)).lower()
    if not nearness >= LEAST_START:
        return Sign.ANY
    start = int(endpoints(min(nearness, arb(2) ** 4000))[0].floor())
    with on_trial(_TRIAL_STEPS), suppress(*NO_VALUE):
        for order in (3, 8):
            found = Approach(x, end, 1 if from_above else -1, region, start, order).expand(cell.fixed(node))
            if found.sign is not Sign.ANY or found.lead in found.terms.keys() - found.errors.keys():
                return found.sign
    return Sign.ANY
