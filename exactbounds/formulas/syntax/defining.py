"""Reading a definition: a constant, a function, or one clause of a recurrence."""

import re
from contextlib import suppress
from dataclasses import replace

from exactbounds.certified.printed import Printed
from exactbounds.errors import InputError, shown
from exactbounds.formulas.operations.definitions import CALL, Clause, Definition
from exactbounds.formulas.syntax.operators import UnknownName
from exactbounds.formulas.syntax.reading import Names, Reader, as_definition, literal
from exactbounds.formulas.syntax.statements import NAME, new_name, read_written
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
    if index.isdecimal() and head in names and names[head].indexed and len(names[head].parameters) == 1:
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


def _with_clause(name: str, arguments: list[str], body: str, names: Names, indexed: bool) -> Names:
    patterns, shifts = _patterns(arguments)
    clause = Clause(patterns, ZERO)
    earlier = names[name] if name in names and len(names[name].parameters) == len(patterns) else None
    # A function may be defined by an earlier one of the same name. Otherwise its name means itself.
    is_plain = earlier is not None and not earlier.is_recursive and len(earlier.clauses) == 1 and earlier.rule
    keeps_earlier = name in names and (is_plain or not earlier) and not (clause.is_base or shifts or indexed)
    own = Definition(name, (clause,), indexed=True)
    parameters = {x.value: as_definition(x) for x in patterns if x.free}
    reader = Reader({**names, **({} if keeps_earlier else {name: own}), **parameters}, is_latex(body), own)
    clause = Clause(patterns, substitute(read_written(body, reader), shifts))
    _refuse_an_earlier_namesake(name, clause, earlier)
    kept = earlier.clauses if earlier and all(other.numbers != clause.numbers for other in earlier.clauses) else ()
    definition = Definition(name, (*kept, clause), indexed or bool(earlier and kept and earlier.indexed))
    if len(patterns) == 1 and (definition.indexed or definition.is_recursive):
        return _with_constants_as_bases(replace(definition, indexed=True), names)
    return _checked(definition, names)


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


def _refuse_an_earlier_namesake(name: str, clause: Clause, earlier: Definition | None) -> None:
    """Where a recurrence may be meant, but the name would mean an earlier function."""

    def calls_a_namesake(body: Node) -> bool:
        return any(part.op is CALL and part.value and part.value.name == name for part in parts(body))

    if not (earlier and earlier.rule):
        return
    if clause.is_base and calls_a_namesake(earlier.rule.body):
        raise Ambiguous(f"the rule of {name} uses an earlier {name}; give the recurrence a name of its own")
    if not clause.is_base and calls_a_namesake(clause.body) and not earlier.rule.body.free:
        raise Ambiguous(f"the earlier {name} may be meant as a base case; write that with a number, as {name}(0) = 1")


def _with_constants_as_bases(definition: Definition, names: Names) -> Names:
    """The constants v_0 and v_1 become base cases of the sequence v."""
    remaining = dict(names)
    for name, constant in names.items():
        head, _, index = name.partition("_")
        if head == definition.name and index.isdecimal() and not constant.parameters:
            with suppress(InputError):
                base = Clause((number(Printed.parse(index).value),), constant.clauses[0].body)
                if all(clause.numbers != base.numbers for clause in definition.clauses):
                    definition = replace(definition, clauses=(*definition.clauses, base))
                del remaining[name]
    return _checked(definition, remaining)
