"""A claim as goals in Coq's terms: the relation itself, and all that it needs to mean what the user wrote."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from flint import fmpq

from exactbounds.certified.balls import Real
from exactbounds.formulas.operations.declaration import NotInCoq, core
from exactbounds.formulas.proving.cells import EmptyRange, Range
from exactbounds.formulas.proving.counterexamples import Claim, integer_ends, integer_range
from exactbounds.formulas.proving.intervals import ALLOWED, Box, Sign, enclose
from exactbounds.formulas.proving.values import NO_VALUE, sample
from exactbounds.formulas.tree import ZERO, Node, number, substitute, variable

_RELATIONS = {allowed: relation for relation, allowed in ALLOWED.items()}
_MOST_CASES, _MOST_JOINT_CASES = 128, 500  # of one integer variable, and of all together
_MOST_CHARACTERS, _MOST_GOALS = 50_000, 1000


class TooLong(NotInCoq):
    def __init__(self) -> None:
        super().__init__("a formula that is too long when it is written out")


class Variable(NamedTuple):
    """A variable in Coq. The text of an infinite end is empty."""

    range: Range
    name: str
    low: str
    high: str

    @property
    def hypothesis(self) -> str:
        above = f"{self.low} {'<=' if self.range.has_low else '<'} " if self.low else ""
        below = f" {'<=' if self.range.has_high else '<'} {self.high}" if self.high else ""
        return above + self.name + below if above or below else "True"


class Goal(NamedTuple):
    """`relation` is the claim's text, for all values of the `variables`."""

    claim: Claim
    variables: list[Variable]
    relation: str

    @property
    def statement(self) -> str:
        return "".join(f"forall {x.name} : R, {x.hypothesis} -> " for x in self.variables) + self.relation


def goals_of(claims: Sequence[Claim]) -> list[Goal]:
    """Together they imply the claims, and that each formula is defined. Raises `NotInCoq`."""
    relations: dict[str, Goal] = {}
    conditions: dict[str, Goal] = {}
    for claim in claims:
        for case in _cases(claim):
            writer = _Writer([], conditions)
            for one in case.ranges:
                writer = writer.within(one)
            goal = writer.goal(case.left, case.relation, case.right)
            relations[goal.statement] = goal
            if len(relations) > _MOST_GOALS:
                raise TooLong
    return list((conditions | relations).values())  # a condition fails faster than the relation that needs it


def _cases(claim: Claim, most: int = _MOST_JOINT_CASES) -> Iterator[Claim]:
    """A short range of integers gives a claim for each. A long one stays, and is then claimed for all reals."""
    ranges = list(claim.ranges)
    for i, one in enumerate(ranges):
        if not one.integer or one.is_dependent:
            continue
        try:
            first, last = integer_ends(one)
        except EmptyRange:  # as for k in [1, n − 1] at n = 1
            return
        if first is not None and last is not None and (count := last - first + 1) <= min(most, _MOST_CASES):
            for n in range(first, last + 1):
                yield from _cases(claim.given({one.variable: number(n)}), most // count)
            return
        ranges[i] = integer_range(one.variable, first, last)
    yield claim._replace(ranges=ranges)


class _Writer:
    """The `Coq` of the declarations, for formulas in these variables. It adds its goals to `conditions`."""

    def __init__(self, variables: list[Variable], conditions: dict[str, Goal]) -> None:
        self._variables, self._conditions = variables, conditions
        self._texts = {x.range.variable: x.name for x in variables}

    def within(self, one: Range) -> "_Writer":
        low, high = ("" if end.is_infinite else self.text(end) for end in (one.low, one.high))
        return _Writer([*self._variables, Variable(one, f"x{len(self._variables) + 1}", low, high)], self._conditions)

    def goal(self, left: Node, relation: str, right: Node) -> Goal:
        text = f"{self._bare(left)} {relation.replace('!=', '<>')} {self._bare(right)}"
        needed, used = left.free | right.free, list[Variable]()
        for x in reversed(self._variables):
            if x.range.variable in needed:
                needed |= x.range.low.free | x.range.high.free
                used.insert(0, x)
        return Goal(Claim(left, relation, right, [x.range for x in used]), used, text)

    def _bare(self, node: Node) -> str:
        if node not in self._texts:
            if (spelled := node.op.in_coq(node, self)) is node:
                raise NotInCoq(_name(node))
            self._texts[node] = spelled if isinstance(spelled, str) else self._bare(spelled)
            if len(self._texts[node]) > _MOST_CHARACTERS or len(self._conditions) > _MOST_GOALS:
                raise TooLong
        return self._texts[node]

    def text(self, node: Node) -> str:
        return bare if re.fullmatch(r"\w+", bare := self._bare(node)) else f"({bare})"

    def require(self, left: Node, allowed: Sign, right: Node = ZERO) -> None:
        goal = self.goal(left, _RELATIONS[allowed], right)
        numbers = [core(side).value for side in (left, right) if side.name in ("number", "literal")]
        is_plain = len(numbers) == 2 and Sign.of(numbers[0] - numbers[1]) in allowed  # such as 3 <> 0
        if not (is_plain or (self._bare(left) == self._bare(right) and Sign.NOUGHT in allowed)):
            self._conditions[goal.statement] = goal

    def rational(self, node: Node) -> fmpq | None:
        found = None if node.free else sample(core(node))
        return found if isinstance(found, fmpq) else None

    def integer(self, node: Node, what: str) -> int:
        if (found := self.rational(node)) is None or found.q != 1:
            raise NotInCoq(what)
        self.require(node, Sign.NOUGHT, number(found))
        return int(found.p)

    def branch(self, node: Node) -> Node | None:
        def guesses(part: Node) -> list[Real]:
            return [] if part.free or (found := sample(core(part))) is None else [found]

        for conditions, branch in node.op.branches(node, guesses):
            if all(self._sign(core(part)) in allowed for part, allowed in conditions):
                for part, allowed in conditions:
                    self.require(part, allowed)
                return branch
        return None

    def _sign(self, node: Node) -> Sign:
        if (exact := self.rational(node)) is not None:
            return Sign.of(exact)
        with suppress(*NO_VALUE):
            box: Box = {}
            for x, low, high, *_ in (one.range for one in self._variables):
                box[x] = enclose(core(low), box).joined(enclose(core(high), box))
            return Sign.of(enclose(node, box))
        return Sign.ANY

    def function(self, body: Node, x: Node, start: Node, end: Node) -> str:
        self.require(start, Sign.AT_MOST_0, end)  # or the goals about the body would be empty
        fresh = variable(x.value)
        inner = self.within(Range(fresh, start, end))
        return f"(fun {inner.text(fresh)} : R => {inner._bare(substitute(body, {x: fresh}))})"


def _name(node: Node) -> str:
    """What a message calls it. It is the package's own word, and never the user's."""
    return node.value[0] if node.name == "quantity" else node.op.names[0] if node.op.names else node.name
