"""Formulas as a variable nears one end of its range. Each declaration says how its own operation expands."""

from contextlib import suppress
from functools import reduce
from operator import add, mul

from flint import fmpq

from exactbounds.errors import Undecided
from exactbounds.formulas.proving.asymptotics.constants import Constant
from exactbounds.formulas.proving.asymptotics.expansions import Expansion, Series
from exactbounds.formulas.proving.identities import exact_value
from exactbounds.formulas.proving.intervals import Conditions, Sign, enclose
from exactbounds.formulas.proving.regions import Region
from exactbounds.formulas.proving.values import value, whole
from exactbounds.formulas.tree import Node


class Approach(Series):
    """The variable is t or −t at an infinite end, and end ± 1/t at a finite one, for every t ≥ start.

    `inward` is 1 at a lower end and −1 at an upper one. `region` holds the other variables.
    """

    def __init__(
        self, x: Node, end: Node, inward: int, region: Region, start: int, order: int, integer: bool = False
    ) -> None:
        super().__init__(start, order)
        self.variable, self.region, self.integer = x, region, integer
        self._constants: dict[Node, Constant] = {}
        if end.is_infinite:
            place = self.term(Constant.of(-inward), self.x)
        else:
            place = self.term(self.constant(end)) + self.term(Constant.of(inward), self.x.inverse)
        self._expansions = {x: place}

    def expand(self, node: Node) -> Expansion:
        """It also shows that the formula is defined there. Raises `Undecided` if it cannot."""
        if node not in self._expansions:
            moves = self.variable in node.free
            self._expansions[node] = node.op.expansion(node, self) if moves else self.term(self.constant(node))
        return self._expansions[node]

    def satisfies(self, conditions: Conditions) -> bool:
        with suppress(Undecided):
            return all(self._has_signs(node, allowed) for node, allowed in conditions)
        return False

    def _has_signs(self, node: Node, allowed: Sign) -> bool:
        if self.variable not in node.free:
            return self.region.is_regular(node) and self.region.satisfies([(node, allowed)])
        return self.expand(node).sign in allowed

    def constant(self, node: Node) -> Constant:
        if node not in self._constants:
            self._constants[node] = self._constant(node)
        return self._constants[node]

    def _constant(self, node: Node) -> Constant:
        if not node.free and isinstance(known := value(node), fmpq):
            return Constant.of(known)
        if not self.region.is_regular(node) or not (values := enclose(node, self.region.box)).bounded:
            raise Undecided
        with suppress(Undecided):
            if (found := self._by_form(node)) is not None and found.form is not None:
                return Constant(found.form, values.as_ball())
        if not node.free and node.args and isinstance(known := exact_value(node), fmpq):
            return Constant.of(known)
        return Constant.atom(node, values.as_ball())

    def _by_form(self, node: Node) -> Constant | None:
        match node.name, node.args:
            case "add", terms:
                return reduce(add, map(self.constant, terms))
            case "mul", factors:
                return reduce(mul, map(self.constant, factors))
            case "exp", (exponent,):
                return self.constant(exponent).exp()
            case "log", (inner,):
                return self.constant(inner).log()
            case "pow", (base, exponent) if (n := whole(exponent)) is not None:
                return self.constant(base).whole_power(n)
            case "pow", (base, exponent):
                return (self.constant(exponent) * self.constant(base).log()).exp()
        return None
