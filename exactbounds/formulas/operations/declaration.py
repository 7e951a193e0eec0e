"""What a declaration says of its operation. Each default is the safe one: that nothing is known."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Protocol, TypeVar

from flint import acb, fmpq

from exactbounds.certified.balls import Real
from exactbounds.errors import Undecided
from exactbounds.formulas.proving.asymptotics.approach import Approach
from exactbounds.formulas.proving.asymptotics.expansions import Expansion
from exactbounds.formulas.proving.intervals import EVERYTHING, Box, Conditions, Interval, Sign
from exactbounds.formulas.proving.regions import Region
from exactbounds.formulas.proving.values import Point, Undefined, sample
from exactbounds.formulas.tree import OPERATIONS, ZERO, Node, apply, parts, rewrite

_LARGEST_COUNT = 300


class Binding(IntEnum):
    """How tightly an operation's plain spelling holds together."""

    SUM = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


Text = Callable[[Node, Binding], str]  # a subtree's text, in brackets if it binds less tightly than this
Guesses = Callable[[Node], list[Real]]  # values that a subtree takes
Branches = list[tuple[Conditions, Node]]
# The values of these nodes, and last whether the result must be holomorphic, give the operation's complex value.
Continuation = tuple[Sequence[Node], Callable[..., acb]]
Compile = Callable[[Node, Sequence[Node]], Callable[..., acb]]


class NotInCoq(Exception):
    """The message names what has no spelling that Coq's Interval knows."""


class Coq(Protocol):
    """Spells formulas for Coq. What it takes from the balls is only a proposal, and becomes a goal of its own."""

    def text(self, node: Node) -> str:
        """In brackets, unless it is one word."""

    def require(self, left: Node, allowed: Sign, right: Node = ZERO) -> None:
        """Add the goal that left − right has only these signs."""

    def rational(self, node: Node) -> fmpq | None:
        """Its value, if that is plainly rational. This adds no goal."""

    def integer(self, node: Node, what: str) -> int:
        """Its value, with the goal that it is so. Raises `NotInCoq(what)` if it is not one fixed integer."""

    def branch(self, node: Node) -> Node | None:
        """One of its `branches` that holds throughout, with the goals that it does."""

    def function(self, body: Node, x: Node, start: Node, end: Node) -> str:
        """The body as a function of x, with the goals that it is defined between the two ends."""


@dataclass(eq=False)
class Operation:
    """`names` are what a user may call it; the first is printed. One that is `bare` needs no brackets in LaTeX.

    `sympy` is the name of SymPy's function. `mpmath` is that of mpmath's, or a function of the module and the
    arguments. `coq` is a pattern for the arguments' text, in terms that Coq's Interval knows.
    """

    name: str
    names: tuple[str, ...] = ()
    arity: int | None = 1  # None for any number from two on
    bare: bool = False
    sympy: str = ""
    mpmath: str | Callable[..., Any] = ""
    coq: str = ""
    binding: Binding = Binding.ATOM
    continuous: bool = False  # wherever one of its `domains` holds

    binds = False
    has_branches = False
    always_a_branch = False  # it has two branches, and equals one of them at each point

    def __call__(self, *args: Node) -> Node:
        """A formula for the prover. The arguments must be such formulas."""
        return self.core(apply(self.name, *args))

    def core(self, node: Node) -> Node:
        """The same in the operations that the prover knows. The arguments are in those already."""
        return node

    def written(self, node: Node, text: Text) -> str:
        name = self.names[0] if self.names else self.name
        return f"{name}({', '.join(text(arg, Binding.SUM) for arg in node.args)})" if node.args else name

    def value(self, node: Node, found: Point) -> Real:
        """Raises `Undefined` outside the domain, and `Undecided` if the working precision does not tell."""
        raise Undecided

    def enclose(self, node: Node, found: Box) -> Interval:
        return EVERYTHING

    def domains(self, node: Node, smooth: bool) -> list[Conditions]:
        """It is defined, and if `smooth` differentiable, where all the conditions of one of these lists hold."""
        return []

    def is_regular(self, node: Node, region: Region, smooth: bool) -> bool:
        inner = all(region.is_regular(arg, smooth) for arg in node.args)
        return inner and any(map(region.satisfies, self.domains(node, smooth)))

    def derivative(self, node: Node, x: Node) -> Node:
        raise Undecided

    def sign(self, node: Node, sign_of: Callable[[Node], Sign]) -> Sign:
        """What follows from the signs of other formulas."""
        return Sign.ANY

    def branches(self, node: Node, guesses: Guesses) -> Branches:
        """Formulas without this kink or jump, each equal to it where its conditions hold."""
        return []

    def continued(self, node: Node, compile: Compile) -> Continuation:
        """Its complex form, for quadrature. It gives NaN on a ball where it must be holomorphic and may not be."""
        raise Undefined(f"an integral's variable may not stand inside {self.names[0] if self.names else self.name}")

    def expansion(self, node: Node, approach: Approach) -> Expansion:
        raise Undecided

    def written_out(self, node: Node) -> Node:
        return node

    def is_discrete(self, node: Node) -> bool:
        """Whether it can be computed only where its variables are single points, as a sum up to n can."""
        return False

    def keeps_integers(self, node: Node, is_integer: Callable[[Node], bool]) -> bool:
        return False

    def over_reals(self, node: Node, is_integer: Callable[[Node], bool]) -> Node:
        """A formula that equals it wherever the variables that `is_integer` knows are integers and both are defined."""
        return node

    def for_algebra(self, node: Node, prepared: Callable[[Node], Node]) -> Node:
        """An equal formula that SymPy can be given. The node has no variable."""
        return node

    def unfolded(self, node: Node) -> Node:
        """An equal formula in simpler operations."""
        return node

    def in_coq(self, node: Node, coq: Coq) -> str | Node:
        """Its text, or an equal formula to spell in its place. The arguments may still be as they were read."""
        if not self.coq:
            return self.unfolded(node)
        texts = [*map(coq.text, node.args)]
        for part, allowed in self.domains(node, False)[0]:  # Coq's functions have values outside their domains
            coq.require(part, allowed)
        return self.coq.format(*texts)

    def suits_sympy(self, node: Node) -> bool:
        """If not, SymPy gets an unknown in its place."""
        return bool(self.sympy) and not self.has_branches


@dataclass(eq=False, kw_only=True)
class Shorthand(Operation):
    """An operation that `means` a formula in others."""

    means: Callable[..., Node]

    def core(self, node: Node) -> Node:
        return self.means(*node.args)

    def in_coq(self, node: Node, coq: Coq) -> str | Node:
        return self.coq.format(*map(coq.text, node.args)) if self.coq else self.core(node)


Declared = TypeVar("Declared", bound=Operation)


def declare(operation: Declared) -> Declared:
    assert operation.name not in OPERATIONS
    OPERATIONS[operation.name] = operation
    return operation


def core(written: Node) -> Node:
    """A formula as it was read, in the operations that the prover knows."""
    return rewrite(written, lambda part: part.op.core(part))


def is_small(node: Node) -> bool:
    """Whether SymPy may use it as an exponent or a count: one huge power would run where no limit reaches."""
    numbers = [part.rational for part in parts(node) if part.rational is not None]
    if not node.free and isinstance(own := None if node.is_infinite else sample(node), fmpq):
        numbers = [own]
    return all(abs(x) <= _LARGEST_COUNT and x.q <= _LARGEST_COUNT**2 for x in numbers)
