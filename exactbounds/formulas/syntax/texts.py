"""Reading a formula, a chain of relations or a range from its text."""

import re

from exactbounds.errors import InputError, shown
from exactbounds.formulas.operations.declaration import core
from exactbounds.formulas.proving.cells import Range
from exactbounds.formulas.proving.decisions import Side
from exactbounds.formulas.syntax import grammar
from exactbounds.formulas.syntax.grouping import words
from exactbounds.formulas.syntax.printing import printed_number, read_as
from exactbounds.formulas.syntax.reader import Names, Reader, as_definition
from exactbounds.formulas.syntax.words import CLOSING, OPENING, RELATIONS, Ambiguous, Word, is_latex
from exactbounds.formulas.tree import Node, TooDeep, number, variable

MAX_VARIABLES = 3
NAME = r"\\?[A-Za-z][A-Za-z0-9]*(?:_\w+|_\{\w+\})?"
_RANGE = re.compile(
    rf"\s*(integers?\s+)?({NAME})\s*(?:\sin|\\in|∈)\s*(?:\\left\s*)?([\[(])(.*?)(?:\\right\s*)?([\])])\s*", re.DOTALL
)


def read_chain(text: str, names: Names, latex: bool = False) -> tuple[list[Side], list[str]]:
    """The sides, and the relations between them."""
    reader, sides, relations = Reader(names, latex or is_latex(text)), [], []
    try:
        for side, relation in _split(words(text, reader.latex, names, reader.takes_arguments)):
            written = _read(side, reader)
            printed = printed_number(written)
            formula = number(printed.value) if printed else core(written)
            sides.append(Side(formula, printed, read_as(written, names), written))
            relations += [RELATIONS[relation]] if relation else []
    except RecursionError:
        raise TooDeep from None
    return sides, relations


def read_written(text: str, reader: Reader) -> Node:
    """One formula, as it is written."""
    try:
        (side, relation), *_ = _split(words(text, reader.latex, reader.names, reader.takes_arguments))
        if relation:
            raise InputError(f"expected a formula, not a relation: {shown(text.strip())}")
        written = _read(side, reader)
    except RecursionError:
        raise TooDeep from None
    if (printed := printed_number(written)) and printed.continues:
        raise InputError(f"{printed.text} is not one number")
    return written


def _read(side: list[Word], reader: Reader) -> Node:
    syntax = grammar.parse(side)
    if grammar.is_a(grammar.alone(syntax), "braces"):
        raise Ambiguous(r"\{…\} on its own may be a set or a fractional part; write brackets, or frac()")
    return reader.read(syntax)


def _split(found: list[Word]) -> list[tuple[list[Word], str]]:
    """The words between the relations outside all brackets, each with the relation that follows."""
    sides, start, depth = [], 0, 0
    for i, word in enumerate(found):
        depth += (word.kind in OPENING) - (word.kind in CLOSING)
        if word.kind == "RELATION" and not depth:
            if start == i or i == len(found) - 1:
                raise InputError(f"{word.text} needs a formula on each side")
            sides.append((found[start:i], word.text))
            start = i + 1
    return [*sides, (found[start:], "")]


def read_ranges(texts: list[str], names: Names) -> tuple[list[Range], Names]:
    """Ranges such as 'x in (0, 1]' or 'integer k in [1, n]', and the names with their variables added."""
    ranges, scope = list[Range](), dict(names)
    for text in texts:
        if not (found := _RANGE.fullmatch(text)) or len(ends := split_at_commas(found[4])) != 2:
            raise InputError(
                f"a range reads 'x in [a, b]', 'x in (a, oo)' or 'integer n in [1, oo)', not {shown(text.strip())}"
            )
        x = variable(new_name(found[2]))
        if x.value in [one.variable.value for one in ranges]:
            raise InputError(f"{x.value} has two ranges")
        low, high = (core(read_written(end, Reader(scope, is_latex(end)))) for end in ends)
        scope[x.value] = as_definition(x)
        ranges.append(Range(x, low, high, found[3] == "[", found[5] == "]", integer=bool(found[1])))
    if len(ranges) > MAX_VARIABLES:
        raise InputError(f"a statement is limited to {MAX_VARIABLES} variables")
    return ranges, scope


def split_at_commas(text: str) -> list[str]:
    """At those outside all brackets."""
    found, start, depth = [], 0, 0
    for sign in re.finditer(r"[\[\](){}]|(?<!\\),", text):
        depth += (sign[0] in "[({") - (sign[0] in "])}")
        if sign[0] == "," and not depth:
            found.append(text[start : sign.start()])
            start = sign.end()
    return [*found, text[start:]]


def new_name(text: str) -> str:
    name = re.sub(r"[\\{}]", "", text)
    if not re.fullmatch(NAME, text, re.ASCII) or name == "oo":
        raise InputError(f"{shown(text)} cannot be the name of a constant or a variable")
    return name
