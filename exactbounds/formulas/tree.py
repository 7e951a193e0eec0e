"""Formulas as trees. Equal trees are one object, so they compare and hash at once.

The operations are few: a difference, a quotient, a maximum or a tangent is written with the others.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any
from weakref import WeakValueDictionary

from flint import arb, fmpq

from exactbounds.errors import InputError

BINDERS = ("sum", "prod", "integral", "minimum", "root")  # their arguments are (body, variable, low, high)
MAX_DEPTH = 150
TOO_DEEP = "the formula is nested too deeply"


class Node:
    """`value` is a number's rational or ball, a variable's name, or a named quantity with its keywords."""

    __slots__ = ("__weakref__", "args", "depth", "free", "op", "slopes", "value")

    def __init__(self, op: str, args: tuple["Node", ...] = (), value: Any = None) -> None:
        self.op, self.args, self.value = op, args, value
        self.slopes: dict[Node, Node] = {}
        self.depth: int = 1 + max((arg.depth for arg in args), default=0)
        if self.depth > MAX_DEPTH:
            raise InputError(TOO_DEEP)
        self.free: frozenset[Node] = frozenset([self] if op == "variable" else []).union(*(arg.free for arg in args))
        if op in BINDERS:
            self.free -= {args[1]}

    def __add__(self, other: "Node") -> "Node":
        return apply("add", self, other)

    def __sub__(self, other: "Node") -> "Node":
        return self + -other

    def __mul__(self, other: "Node") -> "Node":
        return apply("mul", self, other)

    def __truediv__(self, other: "Node") -> "Node":
        return other**MINUS_ONE if self is ONE else self * other**MINUS_ONE

    def __pow__(self, other: "Node") -> "Node":
        return apply("exp", other) if self is E else apply("pow", self, other)

    def __neg__(self) -> "Node":
        if self.op == "infinity":
            return INFINITY if self is MINUS_INFINITY else MINUS_INFINITY
        return number(-self.value) if self.op == "number" else MINUS_ONE * self


_made: WeakValueDictionary[tuple[Any, ...], Node] = WeakValueDictionary()


def apply(op: str, *args: Node, value: Any = None) -> Node:
    key = (op, tuple(map(id, args)), (value.p, value.q) if isinstance(value, fmpq) else value)
    if (node := _made.get(key)) is None:
        node = _made[key] = Node(op, args, value)
    return node


def number(x: fmpq | arb | int) -> Node:
    return Node("ball", value=x) if isinstance(x, arb) else apply("number", value=fmpq(x))


def variable(name: str) -> Node:
    """A variable that differs from every other, so that no substitution can capture it."""
    return Node("variable", value=name)


def parts(node: Node) -> Iterator[Node]:
    """Each distinct subtree once, the inner ones first."""
    seen: set[Node] = set()

    def visit(part: Node) -> Iterator[Node]:
        if part not in seen:
            seen.add(part)
            for arg in part.args:
                yield from visit(arg)
            yield part

    return visit(node)


def rewrite(node: Node, change: Callable[[Node], Node]) -> Node:
    """Apply `change` to each subtree that has a variable, the inner ones first."""
    done: dict[Node, Node] = {}

    def visit(part: Node) -> Node:
        if part.free and part not in done:
            done[part] = change(apply(part.op, *map(visit, part.args), value=part.value) if part.args else part)
        return done.get(part, part)

    return visit(node)


def substitute(node: Node, values: Mapping[Node, Node]) -> Node:
    done = dict(values)

    def visit(part: Node) -> Node:
        if part not in done and not part.free.isdisjoint(values):
            done[part] = apply(part.op, *map(visit, part.args), value=part.value)
        return done.get(part, part)

    return visit(node)


ZERO, ONE, TWO, MINUS_ONE, HALF = number(0), number(1), number(2), number(-1), number(fmpq(1, 2))
E, PI = apply("exp", ONE), apply("pi")
INFINITY, MINUS_INFINITY = apply("infinity", value=1), apply("infinity", value=-1)
