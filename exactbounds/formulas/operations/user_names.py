"""What the user's own names stand for: constants, functions and recurrences."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from flint import ctx, fmpq

from exactbounds.certified.balls import Real, ball
from exactbounds.certified.number import show
from exactbounds.errors import Undecided
from exactbounds.formulas.operations.declaration import Binding, Coq, Operation, Text, core, declare
from exactbounds.formulas.operations.leaves import no_value
from exactbounds.formulas.operations.piecewise import CHOOSE, choose
from exactbounds.formulas.proving.identities import exact_if_shown
from exactbounds.formulas.proving.intervals import Sign
from exactbounds.formulas.proving.polynomials import polynomial
from exactbounds.formulas.proving.rewriting import written_out
from exactbounds.formulas.proving.values import Point, Undefined, sample, value_in
from exactbounds.formulas.tree import Node, apply, number, parts, rewrite, substitute
from exactbounds.formulas.work import current, remembered, spend


class Clause(NamedTuple):
    """Each of the `patterns` is a variable, or the number that the argument must be. `body` is as it was read."""

    patterns: tuple[Node, ...]
    body: Node

    @property
    def numbers(self) -> tuple[fmpq | None, ...]:
        return tuple(pattern.rational for pattern in self.patterns)

    @property
    def is_base(self) -> bool:
        return any(x is not None for x in self.numbers)


@dataclass(frozen=True, eq=False)
class Definition:
    """A constant has one clause, with no patterns. One that is `indexed` may be written with a subscript.

    Within its own clauses, a call whose value is None is a call of the definition itself.
    """

    name: str
    clauses: tuple[Clause, ...]
    indexed: bool = False
    as_numbers: tuple[fmpq | None, ...] = ()  # the rule's arguments, where they were also the names of constants

    @cached_property
    def rule(self) -> Clause | None:
        return next((clause for clause in self.clauses if not clause.is_base), None)

    @property
    def parameters(self) -> tuple[Node, ...]:
        return (self.rule or self.clauses[0]).patterns

    @cached_property
    def is_recursive(self) -> bool:
        return any(part.op is CALL and part.value is None for clause in self.clauses for part in parts(clause.body))

    @cached_property
    def cores(self) -> list[Clause]:
        """For the prover, the most special first."""

        def own(part: Node) -> Node:
            return apply("term", *part.args, value=self) if part.op is CALL and part.value is None else part

        ordered = sorted(self.clauses, key=lambda clause: clause.numbers.count(None))
        return [Clause(patterns, core(rewrite(body, own))) for patterns, body in ordered]

    def called(self, arguments: Sequence[Node]) -> Node:
        if self.is_recursive:
            return apply("term", *arguments, value=self)
        found = no_value(f"{self.name} is defined only at its base cases") if not self.rule else None
        for patterns, body in reversed(self.cores):
            pairs = list(zip(patterns, arguments, strict=True))
            case = substitute(body, {x: argument for x, argument in pairs if x.free})
            for x, argument in pairs:
                case = case if x.free or found is None else choose(argument - x, Sign.NOUGHT, case, found)
            found = case
        assert found is not None
        return found


class _Call(Operation):
    """Its value is the definition."""

    def core(self, node: Node) -> Node:
        return node.value.called(node.args)

    def written(self, node: Node, text: Text) -> str:
        arguments = ", ".join(text(arg, Binding.SUM) for arg in node.args)
        return node.value.name + f"({arguments})" * bool(node.args)

    def in_coq(self, node: Node, coq: Coq) -> Node:
        rule = node.value.rule
        if node.value.is_recursive or [rule] != list(node.value.clauses):
            return self.core(node)
        return substitute(rule.body, dict(zip(rule.patterns, node.args, strict=True)))  # with no arithmetic done


CALL = declare(_Call("call", arity=None))


class _Needed(Exception):
    """A recurrence needs this term first."""

    def __init__(self, definition: Definition, arguments: list[Real]) -> None:
        self.definition, self.arguments = definition, arguments


class _Term(Operation):
    """A term of a recurrence. Each is computed once, and with a list for a stack."""

    def value(self, node: Node, found: Point) -> Real:
        definition, known = node.value, current().known
        spend(2)
        arguments = [exact_if_shown(arg, value_in(arg, found), found) for arg in node.args]
        terms = known.setdefault((definition, ctx.prec), {})
        if (key := _key(arguments)) not in terms:
            if (_Needed, definition, ctx.prec) in known:
                raise _Needed(definition, arguments)
            known[_Needed, definition, ctx.prec] = True
            try:
                _work_out(definition, arguments)
            finally:
                del known[_Needed, definition, ctx.prec]
        return terms[key]

    def written_out(self, node: Node) -> Node:
        known = [None if arg.free else sample(arg) for arg in node.args]
        arguments = [number(x) if isinstance(x, fmpq) else arg for arg, x in zip(node.args, known, strict=True)]
        bases = [clause for clause in node.value.cores if clause.is_base]
        tested = [arg for base in bases for x, arg in zip(base.patterns, arguments, strict=True) if not x.free]
        return _unrolled(node.value, *arguments) if tested and all(arg.rational is not None for arg in tested) else node

    def in_coq(self, node: Node, coq: Coq) -> Node:
        clauses, arguments = node.value.cores, list(node.args)
        for i, argument in enumerate(node.args):
            if any(not clause.patterns[i].free for clause in clauses):
                arguments[i] = number(coq.integer(argument, "a recurrence whose index is no fixed integer"))
        for patterns, body in clauses:
            pairs = list(zip(patterns, arguments, strict=True))
            if all(x.free or x is argument for x, argument in pairs):
                return substitute(body, {x: argument for x, argument in pairs if x.free})
        return node

    def is_discrete(self, node: Node) -> bool:
        return True


TERM = declare(_Term("term", arity=None))


def _key(arguments: Sequence[Real]) -> tuple[Any, ...]:
    return tuple((x.p, x.q) if isinstance(x, fmpq) else (x.mid().man_exp(), x.rad().man_exp()) for x in arguments)


def _work_out(definition: Definition, wanted: list[Real]) -> None:
    known = current().known
    stack, waiting = [(wanted, _key(wanted))], {_key(wanted)}
    while stack:
        arguments, key = stack[-1]
        spend(4)
        try:
            found, *others = [
                value_in(body, {x: y for x, y in zip(patterns, arguments, strict=True) if x.free})
                for patterns, body in _clauses_for(definition, arguments)
            ]
        except _Needed as needed:
            if needed.definition is not definition:
                raise
            inner = _key(needed.arguments)
            if inner in waiting or _leaves_the_bases(definition, arguments, needed.arguments):
                here, there = _spelled(definition, arguments), _spelled(definition, needed.arguments)
                raise Undefined(f"{here} needs {there}, and no base case ends that; define {here}") from None
            stack.append((needed.arguments, inner))
            waiting.add(inner)
            continue
        if any(not ball(other - found).contains(0) for other in others):
            raise Undefined(f"two base cases disagree; define {_spelled(definition, arguments)}")
        known[definition, ctx.prec][key] = found
        waiting.remove(stack.pop()[1])


def _clauses_for(definition: Definition, arguments: Sequence[Real]) -> list[Clause]:
    """The most special ones that apply."""
    found: list[Clause] = []
    for clause in definition.cores:
        pairs = [(x.value, y) for x, y in zip(clause.patterns, arguments, strict=True) if not x.free]
        if found and len(pairs) < sum(not x.free for x in found[0].patterns):
            break
        if all(x == y for x, y in pairs):
            found.append(clause)
        elif any(not isinstance(y, fmpq) for _, y in pairs) and all(ball(y - x).contains(0) for x, y in pairs):
            raise Undecided("it could not be told whether a base case applies")
    if not found:
        raise Undefined(f"{_spelled(definition, arguments)} is not defined")
    return found


def _leaves_the_bases(definition: Definition, caller: Sequence[Real], callee: Sequence[Real]) -> bool:
    """Whether a call goes on past every base case. A rule with cases of its own may end anywhere."""
    way, lasts = _last_bases(definition)
    return bool(lasts) and all(way * (callee[i] - y) > 0 for i, x in lasts.items() for y in (x, caller[i]))


@remembered
def _last_bases(definition: Definition) -> tuple[int, dict[int, fmpq]]:
    """1 if every call counts up and −1 if not, and the last base case that way for each argument that one fixes."""
    inner = [part for _, body in definition.cores for part in parts(body)]
    if any(part.op is CHOOSE for part in inner):
        return -1, {}
    n = definition.parameters[0]
    steps = [polynomial(part.args[0] - n, n) for part in inner if part.op is TERM and part.value is definition]
    way = 1 if all(step is not None and step.degree() == 0 and step[0] > 0 for step in steps) else -1
    columns = enumerate(zip(*(clause.numbers for clause in definition.cores), strict=True))
    fixed = {i: [x for x in column if x is not None] for i, column in columns}
    return way, {i: (max if way > 0 else min)(column) for i, column in fixed.items() if column} or {0: fmpq(0)}


@remembered
def _unrolled(definition: Definition, *arguments: Node) -> Node:
    spend(50)
    for patterns, body in definition.cores:
        pairs = list(zip(patterns, arguments, strict=True))
        if all(x.free or x is argument for x, argument in pairs):
            return written_out(substitute(body, {x: argument for x, argument in pairs if x.free}))
    return apply("term", *arguments, value=definition)


def _spelled(definition: Definition, arguments: Sequence[Real]) -> str:
    return f"{definition.name}({', '.join(map(show, arguments))})"
