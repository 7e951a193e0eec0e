"""Formulas as trees. Equal trees are one object, so they compare and hash at once."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count
from typing import Any
from weakref import WeakValueDictionary

from flint import arb, fmpq

from exactbounds.errors import TooLarge

MAX_DEPTH = 150
# Every declaration of `operations`, by name. All that is known of an operation is asked of its declaration.
OPERATIONS: dict[str, Any] = {}
_serials = count()


class TooDeep(TooLarge):
    def __init__(self, message: str = "the formula is nested too deeply") -> None:
        super().__init__(message)


class Node:
    """`value` is what an operation needs beside its arguments, such as a number's rational or a variable's name.

    A node that `binds` has the arguments (body, variable, low, high).
    """

    __slots__ = ("__weakref__", "args", "binds", "depth", "free", "name", "serial", "value")

    def __init__(self, name: str, args: tuple["Node", ...] = (), value: Any = None, binds: bool = False) -> None:
        self.name, self.args, self.value, self.binds = name, args, value, binds
        self.serial = next(_serials)
        self.depth: int = 1 + max((arg.depth for arg in args), default=0)
        if self.depth > MAX_DEPTH:
            raise TooDeep
        frees = [arg.free for arg in args]
        if binds:
            frees[:2] = [args[0].free - {args[1]}]
        self.free: frozenset[Node] = frozenset().union(*frees)

    @property
    def op(self) -> Any:
        return OPERATIONS[self.name]

    @property
    def rational(self) -> fmpq | None:
        return self.value if type(self.value) is fmpq else None

    @property
    def is_infinite(self) -> bool:
        return self is INFINITY or self is MINUS_INFINITY

    @property
    def variables(self) -> list["Node"]:
        """The free ones, in an order that is the same in every run."""
        return sorted(self.free, key=lambda x: x.serial)

    def with_args(self, args: Sequence["Node"]) -> "Node":
        return self if tuple(args) == self.args else apply(self.name, *args, value=self.value, binds=self.binds)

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
        if self.is_infinite:
            return INFINITY if self is MINUS_INFINITY else MINUS_INFINITY
        if self.rational is not None:
            return number(-self.rational)
        first, *others = factors(self)
        return others[0] if first is MINUS_ONE and len(others) == 1 else MINUS_ONE * self


_made: WeakValueDictionary[tuple[Any, ...], Node] = WeakValueDictionary()


def apply(name: str, *args: Node, value: Any = None, binds: bool = False) -> Node:
    key = (name, tuple(map(id, args)), (value.p, value.q) if isinstance(value, fmpq) else value)
    if (node := _made.get(key)) is None:
        node = _made[key] = Node(name, args, value, binds)
    return node


def number(x: fmpq | arb | int) -> Node:
    """A ball stands for one number that lies in it, so it equals no other node."""
    return Node("number", value=x) if isinstance(x, arb) else apply("number", value=fmpq(x))


def variable(name: str) -> Node:
    """A variable that differs from every other, whatever its name."""
    made = Node("variable", value=name)
    made.free = frozenset([made])
    return made


def sum_of(items: Sequence[Node]) -> Node:
    return apply("add", *items) if len(items) > 1 else items[0] if items else ZERO


def product_of(items: Sequence[Node]) -> Node:
    return apply("mul", *items) if len(items) > 1 else items[0] if items else ONE


def factors(node: Node) -> tuple[Node, ...]:
    return node.args if node.name == "mul" else (node,)


def as_whole_power(node: Node) -> tuple[Node, int]:
    exponent = node.args[1].rational if node.name == "pow" else None
    return (node.args[0], int(exponent.p)) if exponent is not None and exponent.q == 1 else (node, 1)


def is_closed(node: Node) -> bool:
    return not node.free


def parts(node: Node, skip: Callable[[Node], bool] | None = None) -> Iterator[Node]:
    """Each distinct subtree once, the inner ones first. One to `skip` is left out with all that it holds."""
    seen: set[Node] = set()
    pending = [(node, False)]
    while pending:
        part, opened = pending.pop()
        if opened:
            yield part
        elif part not in seen and not (skip and skip(part)):
            seen.add(part)
            pending += [(part, True), *((arg, False) for arg in reversed(part.args))]


def rewrite(node: Node, change: Callable[[Node], Node], skip: Callable[[Node], bool] | None = None) -> Node:
    """Apply `change` to each of the `parts`."""
    done: dict[Node, Node] = {}
    for part in parts(node, skip):
        done[part] = change(part.with_args([done.get(arg, arg) for arg in part.args]))
    return done.get(node, node)


def substitute(node: Node, values: Mapping[Node, Node]) -> Node:
    """Put the values in for the free variables. A bound variable that would capture one is renamed."""
    done = dict(values)
    incoming = frozenset().union(*(value.free for value in values.values()))

    def visit(part: Node) -> Node:
        if part not in done and not part.free.isdisjoint(values):
            done[part] = under_a_binder(part) if part.binds else part.with_args([*map(visit, part.args)])
        return done.get(part, part)

    def under_a_binder(part: Node) -> Node:
        body, bound, *ends = part.args
        renamed = variable(bound.value) if bound in incoming else bound
        return part.with_args([substitute(body, {**values, bound: renamed}), renamed, *map(visit, ends)])

    return visit(node)


ZERO, ONE, TWO, MINUS_ONE, HALF = number(0), number(1), number(2), number(-1), number(fmpq(1, 2))
E, PI = apply("exp", ONE), apply("pi")
INFINITY, MINUS_INFINITY = apply("infinity", value=1), apply("infinity", value=-1)
