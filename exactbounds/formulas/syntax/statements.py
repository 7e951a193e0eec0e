"""Reading a formula, a chain of relations, a definition or a range from its text."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from exactbounds.certified.printed import Printed
from exactbounds.errors import InputError, shown
from exactbounds.formulas.operations import functions
from exactbounds.formulas.proving.cells import Range
from exactbounds.formulas.syntax import grammar
from exactbounds.formulas.syntax.lexer import RELATIONS, Word, is_latex, words
from exactbounds.formulas.syntax.literals import lone_literal
from exactbounds.formulas.syntax.reading import Definition, Reader
from exactbounds.formulas.tree import TOO_DEEP, Node, number, variable

Names = Mapping[str, Definition]
MAX_VARIABLES = 3
_NAME = r"\\?[A-Za-z][A-Za-z0-9]*(?:_\w+|_\{\w+\})?"
_DEFINITION = re.compile(rf"\s*({_NAME})\s*(?:\(([^()]*)\))?\s*:?=(?!=)(.*)", re.DOTALL | re.ASCII)
_RANGE = re.compile(rf"\s*({_NAME})\s*(?:\sin|\\in|∈)\s*(?:\\left\s*)?([\[(])(.*?)(?:\\right\s*)?([\])])\s*", re.DOTALL)


class Side(NamedTuple):
    """One side of a relation. It has a `literal` if it is a printed number and nothing else."""

    formula: Node
    literal: Printed | None


def read_chain(
    text: str, names: Names, latex: bool = False, log_base: int | None = None
) -> tuple[list[Side], list[str]]:
    """The sides, and the relations between them."""
    latex = latex or is_latex(text)
    reader, sides, relations = Reader(names, latex, log_base), [], []
    for side, relation in _split(words(text, latex, names), "RELATION"):
        syntax, printed = grammar.parse(side), lone_literal(side)
        try:
            sides.append(Side(number(printed.value) if printed else reader.read(syntax), printed))
        except RecursionError:
            raise InputError(TOO_DEEP) from None
        relations += [RELATIONS[relation]] if relation else []
    return sides, relations


def read_formula(text: str, names: Names) -> Node:
    (side, *_), relations = read_chain(text, names)
    if relations:
        raise InputError(f"expected a formula, not a relation: {shown(text.strip())}")
    if side.literal and side.literal.continues:
        raise InputError(f"{side.literal.text} is not one number")
    return side.formula


def _split(found: list[Word], kind: str) -> list[tuple[list[Word], str]]:
    """The words between those of this kind, outside all brackets, each with the word that follows."""
    parts, start, depth = [], 0, 0
    for i, word in enumerate(found):
        depth += (word.kind in ("_OPEN", "_BEGIN", "_SQUARE")) - (word.kind in ("_CLOSE", "_END", "_UNSQUARE"))
        if word.kind == kind and not depth:
            parts.append((found[start:i], word.text))
            start = i + 1
    return [*parts, (found[start:], "")]


def define(text: str, names: Names) -> Names:
    """The names, and the one that 'X = 6*10^10' or 'ratio(d) = 1 - (1 - 1/d)^d' defines."""
    if not (found := _DEFINITION.fullmatch(text)):
        raise InputError(f"a definition reads NAME = FORMULA or NAME(x) = FORMULA, not {shown(text.strip())}")
    parameters = [_new_name(name.strip()) for name in found[2].split(",")] if found[2] is not None else []
    if len(set(parameters)) < len(parameters):
        raise InputError("a definition names a parameter twice")
    variables = {name: Definition(variable(name)) for name in parameters}
    body = read_formula(found[3], {**names, **variables})
    return {**names, _new_name(found[1]): Definition(body, tuple(x.body for x in variables.values()))}


def read_ranges(texts: list[str], names: Names) -> tuple[list[Range], Names]:
    """Ranges such as 'x in (0, 1]', and the names with their variables added."""
    ranges, variables = [], dict[str, Definition]()
    for text in texts:
        if not (found := _RANGE.fullmatch(text)) or len(ends := split_at_commas(found[3])) != 2:
            raise InputError(f"a range reads 'x in [a, b]' or 'x in (a, oo)', not {shown(text.strip())}")
        if (name := _new_name(found[1])) in variables:
            raise InputError(f"{name} has two ranges")
        low, high = (read_formula(end, {**names, **variables}) for end in ends)
        if low.free or high.free:
            raise InputError(f"the range of {name} may not depend on another variable")
        variables[name] = Definition(variable(name))
        ranges.append(Range(variables[name].body, low, high, found[2] == "[", found[4] == "]"))
    if len(ranges) > MAX_VARIABLES:
        raise InputError(f"a statement is limited to {MAX_VARIABLES} variables")
    return ranges, {**names, **variables}


def split_at_commas(text: str) -> list[str]:
    """At those outside all brackets."""
    parts, start, depth = [], 0, 0
    for found in re.finditer(r"[\[\](){}]|(?<!\\),", text):
        depth += (found[0] in "[({") - (found[0] in "])}")
        if found[0] == "," and not depth:
            parts.append(text[start : found.start()])
            start = found.end()
    return [*parts, text[start:]]


def _new_name(text: str) -> str:
    name = re.sub(r"[\\{}]", "", text)
    if not re.fullmatch(_NAME, text, re.ASCII) or name in functions.NAMES or name == "oo":
        raise InputError(f"{shown(text)} cannot be the name of a constant or a variable")
    return name
