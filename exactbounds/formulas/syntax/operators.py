r"""The ranges of big operators: what stands below and above \sum or \min, and the arguments of sum() or minimum()."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from exactbounds.errors import InputError
from exactbounds.formulas.operations.declaration import core
from exactbounds.formulas.operations.extrema import Shape
from exactbounds.formulas.syntax.grammar import Syntax, alone, is_a, name_of
from exactbounds.formulas.syntax.scopes import bound_name, free_names
from exactbounds.formulas.syntax.words import RELATIONS, Ambiguous
from exactbounds.formulas.tree import INFINITY, Node, apply, substitute

Read = Callable[[Syntax], Node]
_ONE = apply("literal", value="1")
_BELOW_ALL = apply("negative", INFINITY)
_INTERVALS = {"closed": (True, True), "open": (False, False), "left_open": (False, True), "right_open": (True, False)}
_JOINS = {"sum": "add", "prod": "mul", "minimum": "min", "maximum": "max"}


class UnknownName(InputError):
    """The formula has a symbol with no definition."""


class Extent(NamedTuple):
    """The values of an operator's variable: between two ends, or the `listed` ones."""

    low: Node = _BELOW_ALL
    high: Node = INFINITY
    shape: Shape = Shape()
    listed: tuple[Node, ...] = ()


def bound(operator: str, body: Node, x: Node, extent: Extent) -> Node:
    """The operator's node, as it was read."""
    low, high, shape, listed = extent
    if listed:
        terms = [substitute(body, {x: element}) for element in listed]
        return apply(_JOINS[operator], *terms) if len(terms) > 1 else terms[0]
    if operator not in ("minimum", "maximum"):
        return apply(operator, body, x, low, high, binds=True)
    shape = Shape(shape.has_low or core(low).is_infinite, shape.has_high or core(high).is_infinite, shape.integer)
    return apply(operator, body, x, low, high, value=None if shape == Shape() else shape, binds=True)


def unreadable(operator: str) -> UnknownName:
    name = operator[:3] if operator in ("minimum", "maximum") else operator
    return UnknownName(rf"cannot read the range of \{name}; write \sum_{{i=1}}^{{n}} or \min_{{x \in [a,b]}}")


def outermost_first(conditions: list[Syntax]) -> list[list[Syntax]]:
    """The conditions on each variable. One whose range names another variable comes after that one."""
    groups: dict[str, list[Syntax]] = {}
    for condition in conditions:
        groups.setdefault(bound_name(condition), []).append(condition)
    ordered = []
    while groups:
        is_ready = (name for name, own in groups.items() if all(free_names(c) & groups.keys() <= {name} for c in own))
        ordered.append(groups.pop(next(is_ready, next(iter(groups)))))
    return ordered


def extent_of(operator: str, conditions: list[Syntax], top: Node | None, read: Read) -> Extent:
    """From the conditions on one variable, and what stands above the operator."""
    name, is_series = bound_name(conditions[0]), operator in ("sum", "prod")
    kinds = [str(c.children[-1]) for c in conditions if is_a(c, "member") and is_a(c.children[-1], "NUMBER_SET")]
    others = [c for c in conditions if not (is_a(c, "member") and is_a(c.children[-1], "NUMBER_SET"))]
    if not name or len(kinds) > 1 or len(others) > 1 or (is_series and kinds == ["R"]):
        raise unreadable(operator)
    if top is not None:
        if not (is_series and others and is_a(others[0], "chain") and others[0].children[1:-1] == ["="]) or kinds:
            raise unreadable(operator)
        name_of(others[0].children[0])
        return Extent(read(others[0].children[2]), top)
    found = _from_one(operator, others[0], name, read) if others else Extent()
    if found.listed and kinds:
        raise unreadable(operator)
    if kinds == ["N"] and not _starts_above_0(found):
        raise Ambiguous(r"\mathbb{N} may start at 0 or at 1; write \{1, 2, \dots\}")
    if is_series:
        is_plain_interval = others and is_a(others[0], "member") and not (found.listed or found.shape.integer or kinds)
        if is_plain_interval or (found.low is _BELOW_ALL and not found.listed and not kinds):
            raise unreadable(operator)
        return _whole_numbers(found)
    if not kinds and is_a(others[0], "chain") and name in tuple("ijklmnd"):
        raise Ambiguous(
            rf"{name} may be an integer or a real; write {name} \in \{{1, \dots, 9\}} or {name} \in [1, 9]"
        )
    return found._replace(shape=found.shape._replace(integer=found.shape.integer or kinds in (["Z"], ["N"])))


def _starts_above_0(found: Extent) -> bool:
    low = core(found.low).rational
    return low is not None and (low > 0 or (low == 0 and not found.shape.has_low))


def _from_one(operator: str, condition: Syntax, name: str, read: Read) -> Extent:
    if is_a(condition, "member"):
        return member(operator, condition, read)
    sides, relations = condition.children[::2], [RELATIONS[sign] for sign in condition.children[1::2]]
    if set(relations) <= {">", ">="}:
        sides, relations = sides[::-1], [relation.replace(">", "<") for relation in reversed(relations)]
    if not set(relations) <= {"<", "<="}:
        raise unreadable(operator)
    included = [relation == "<=" for relation in relations]
    if len(sides) == 3:
        return Extent(read(sides[0]), read(sides[2]), Shape(*included))
    if alone(sides[1]) == name:
        return Extent(low=read(sides[0]), shape=Shape(has_low=included[0]))
    return Extent(high=read(sides[1]), shape=Shape(has_high=included[0]))


def member(operator: str, condition: Syntax, read: Read) -> Extent:
    values, integer = condition.children[-1], is_a(condition.children[0], "INTEGER")
    if is_a(values, *_INTERVALS):
        low, high = map(read, values.children)
        return Extent(low, high, Shape(*_INTERVALS[values.data], integer))
    if is_a(values, "up_to"):
        return Extent(_ONE, read(values.children[0]), Shape(integer=True))
    if not is_a(values, "braces"):
        raise unreadable(operator)
    dots = [i for i, element in enumerate(values.children) if is_a(element, "DOTS")]
    elements = [read(element) for element in values.children if not is_a(element, "DOTS")]
    if not dots:
        numbers = [core(element).rational for element in elements]
        if operator in ("sum", "prod") and (None in numbers or len(set(numbers)) < len(numbers)):
            raise InputError("the elements of a set under a sum or product must be distinct numbers")
        return Extent(listed=tuple(elements))
    first, last = elements[: dots[0]], elements[dots[0] :]
    numbers = [core(element).rational for element in first]
    in_steps_of_1 = all(a is not None and b is not None and b - a == 1 for a, b in pairwise(numbers))
    if len(dots) > 1 or len(last) > 1 or not in_steps_of_1 or not all(map(_may_be_whole, [first[0], *last])):
        raise InputError(r"a set with dots must count in steps of 1, as \{2, 3, \dots, 100\} does")
    return Extent(first[0], last[0] if last else INFINITY, Shape(integer=True))


def _may_be_whole(end: Node) -> bool:
    found = core(end)
    return found.rational.q == 1 if found.rational is not None else bool(found.free) or found.is_infinite


def _whole_numbers(found: Extent) -> Extent:
    def first_inside(end: Node, included: bool, inward: str, outward: str, step: Node) -> Node:
        plain = core(end)
        is_whole = plain.rational is not None and plain.rational.q == 1
        if plain.is_infinite or (included and (is_whole or found.shape.integer)):
            return end
        return apply(inward, end) if included else apply("add", end if is_whole else apply(outward, end), step)

    low = first_inside(found.low, found.shape.has_low, "ceil", "floor", _ONE)
    high = first_inside(found.high, found.shape.has_high, "floor", "ceil", apply("negative", _ONE))
    return found._replace(low=low, high=high)
