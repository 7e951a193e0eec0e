"""Reading a definition: a constant, a function, or one clause of a recurrence."""

import re
from dataclasses import replace

from flint import fmpq

from exactbounds.certified.printed import Printed
from exactbounds.errors import InputError, shown
from exactbounds.formulas.operations.declaration import core
from exactbounds.formulas.operations.user_names import CALL, Clause, Definition
from exactbounds.formulas.syntax.operators import UnknownName
from exactbounds.formulas.syntax.reader import Names, Reader, as_definition, literal
from exactbounds.formulas.syntax.texts import NAME, new_name, read_written
from exactbounds.formulas.syntax.words import BUILT_IN, Ambiguous, is_latex
from exactbounds.formulas.tree import ZERO, Node, apply, number, parts, substitute, variable

_DEFINITION = re.compile(
    rf"\s*(?:({NAME})\s*(?:\(([^()]*)\))?|(\\?[A-Za-z]+)_\{{([^{{}}]*)\}})\s*:?=(?!=)(.*)", re.DOTALL | re.ASCII
)
_PATTERN = re.compile(rf"\s*(?:(-?\d+(?:[./]\d+)?)|({NAME})\s*(?:([-+])\s*(\d{{1,9}}))?)\s*", re.ASCII)


def define(text: str, names: Names) -> Names:
    """The names, and what 'X = 6*10^10', 'r(d) = 1 - (1 - 1/d)^d', 'v(0) = 0' or 'v_{n+1} = v_n/2' adds to them.

    The rule and the base cases of a recurrence may come in any order. To give one of them again starts afresh.
    """
    if not (found := _DEFINITION.fullmatch(text)):
        raise InputError(f"a definition reads NAME = FORMULA or NAME(x) = FORMULA, not {shown(text.strip())}")
    name, arguments, sequence, subscript, body = found.groups()
    if sequence:
        return _with_clause(new_name(sequence), [subscript], body, names, indexed=True)
    name = new_name(name)
    if arguments is not None:
        return _with_clause(name, arguments.split(","), body, names, indexed=False)
    head, _, index = name.partition("_")
    if head in names and names[head].indexed and _fixed_index(index, names[head], names) is not None:
        return _with_clause(head, [index], body, names, indexed=True)
    is_letter = len(index) == 1 and index.isalpha()
    try:
        constant = Definition(name, (Clause((), read_written(body, Reader(names, is_latex(body)))),))
    except UnknownName:
        if not is_letter:
            raise
        return _with_clause(head, [index], body, names, indexed=True)  # a_n = 1/n
    if is_letter and head not in BUILT_IN and (head not in names or names[head].indexed):
        # Its letter has a value already. Under an operator that binds the letter, it is still a sequence.
        as_sequence = _with_clause(head, [index], body, names, indexed=True)
        names = as_sequence if as_sequence[head].clauses[-1].body.free else names
    return _checked(constant, names)


def _checked(definition: Definition, names: Names) -> Names:
    assert definition.cores  # so that a fault is reported where it is written
    return {**names, definition.name: definition}


def _constant(name: str, names: Names) -> fmpq | None:
    return names[name].called([]).rational if name in names and not names[name].parameters else None


def _fixed_index(index: str, sequence: Definition, names: Names) -> fmpq | None:
    """The 0 of v_0, or the value of N in v_N if the rule of a recurrence runs over another letter."""
    if len(sequence.parameters) != 1:
        return None
    if index.isdecimal():
        return Printed.parse(index).value
    return _constant(index, names) if sequence.is_recursive and index != sequence.parameters[0].value else None


def _with_clause(name: str, arguments: list[str], body: str, names: Names, indexed: bool) -> Names:
    patterns, shifts = _patterns(arguments)
    earlier = names[name] if name in names and len(names[name].parameters) == len(patterns) else None
    own = Definition(name, (Clause(patterns, ZERO),), indexed=True)
    numbers = tuple(_as_number(x, shifts.get(x, x), names) for x in patterns)

    def read(scope: Names) -> Definition:
        parameters = {x.value: as_definition(x) for x in patterns if x.free}
        written = read_written(body, Reader({**scope, **parameters}, is_latex(body), own))
        return Definition(name, (Clause(patterns, substitute(written, shifts)),), indexed, numbers)

    # A function may be defined by an earlier one of the same name. Otherwise its name means itself.
    is_plain = not earlier or (not earlier.is_recursive and earlier.clauses == (earlier.rule,))
    may_use_earlier = name in names and is_plain and not (own.clauses[0].is_base or shifts or indexed)
    new = read(names) if may_use_earlier else read({**names, name: own})
    if may_use_earlier and earlier and _at_its_constants(earlier, own) and _steps_away(new, earlier):
        new = read({**names, name: own})
    definition = _joined(earlier, new) if earlier else new
    if len(patterns) == 1 and (definition.indexed or definition.is_recursive):
        return _with_constants_as_bases(replace(definition, indexed=True), names)
    return _checked(definition, names)


def _steps_away(new: Definition, earlier: Definition) -> bool:
    """Whether it calls the earlier one with other arguments than its own, as a recurrence does."""
    calls = (part for part in parts(new.clauses[0].body) if part.op is CALL and part.value is earlier)
    return any(call.args != new.parameters for call in calls)


def _joined(earlier: Definition, new: Definition) -> Definition:
    (clause,), kept = new.clauses, earlier.clauses
    if earlier.is_recursive and not new.is_recursive:
        clause = _at_its_constants(new, earlier) or clause
    elif new.is_recursive and not earlier.is_recursive and (base := _at_its_constants(earlier, new)):
        kept = tuple(base if other is earlier.rule else other for other in kept)
    if any(other.numbers == clause.numbers for other in kept):
        return replace(new, clauses=(clause,))
    calls = (part.value for other in kept for part in parts(other.body) if part.op is CALL and not other.is_base)
    if any(called and called.name == new.name for called in calls):
        raise Ambiguous(f"the rule of {new.name} uses an earlier {new.name}; give the recurrence a name of its own")
    rule_giver = earlier if clause.is_base else new
    return Definition(new.name, (*kept, clause), new.indexed or earlier.indexed, rule_giver.as_numbers)


def _at_its_constants(definition: Definition, recurrence: Definition) -> Clause | None:
    """Its rule as a base case: v(N) = 0 is one, if N is a constant and the recurrence runs over another letter."""
    if not (definition.rule and recurrence.rule):
        return None
    triples = zip(definition.parameters, recurrence.parameters, definition.as_numbers, strict=False)
    fixed = {x: y for x, other, y in triples if y is not None and x.value != other.value}
    patterns = tuple(number(fixed[x]) if x in fixed else x for x in definition.parameters)
    body = substitute(definition.rule.body, {x: number(y) for x, y in fixed.items()})
    return Clause(patterns, body) if fixed else None


def _as_number(x: Node, letter: Node, names: Names) -> fmpq | None:
    """The argument, if its letter is a constant. `letter` is that letter in terms of the argument."""
    known = _constant(x.value, names) if x.free else None
    return None if known is None else known - core(substitute(letter, {x: ZERO})).value


def _patterns(arguments: list[str]) -> tuple[tuple[Node, ...], dict[Node, Node]]:
    """The patterns, and for a parameter written as n + 1, what n is in terms of the argument."""
    patterns, shifts = list[Node](), dict[Node, Node]()
    for text in arguments:
        if not (found := _PATTERN.fullmatch(text)):
            raise InputError(f"{shown(text.strip())} cannot be the name of a constant or a variable")
        base, name, sign, step = found.groups()
        patterns.append(x := number(Printed.parse(base).value) if base else variable(new_name(name)))
        if sign:
            shifts[x] = apply("add", x, apply("negative", literal(step)) if sign == "+" else literal(step))
    spelled = [x.value for x in patterns if x.free]
    if len(set(spelled)) < len(spelled):
        raise InputError("a definition names a parameter twice")
    return tuple(patterns), shifts


def _with_constants_as_bases(definition: Definition, names: Names) -> Names:
    """The constants v_0 and v_1 become base cases of the sequence v."""
    remaining = dict(names)
    for name, constant in names.items():
        head, _, index = name.partition("_")
        place = _fixed_index(index, definition, names) if head == definition.name and not constant.parameters else None
        if place is not None:
            if all(clause.numbers != (place,) for clause in definition.clauses):
                base = Clause((number(place),), constant.clauses[0].body)
                definition = replace(definition, clauses=(*definition.clauses, base))
            del remaining[name]
    return _checked(definition, remaining)
