"""The user's own formulas: their values, and statements about them over ranges. No text is ever executed."""

from collections.abc import Iterable, Sequence

from flint import arb, fmpq

from exactbounds.certified.balls import Real
from exactbounds.certified.number import DEFAULT_DIGITS, MAX_DIGITS, Number, bits_for, narrow
from exactbounds.errors import InputError, Undecided, shown, whole_number
from exactbounds.formulas.proving.cells import Range
from exactbounds.formulas.proving.relations import (
    PROVED,
    REFUTED,
    UNDECIDED,
    UNSAFE,
    WORST_LAST,
    Decision,
    decide,
    oriented,
    with_rising_precision,
)
from exactbounds.formulas.proving.values import exact_if_shown, value
from exactbounds.formulas.syntax.lexer import GREEK, RELATIONS, Ambiguous
from exactbounds.formulas.syntax.reading import Definition, UnknownName
from exactbounds.formulas.syntax.statements import Names, Side, define, read_chain, read_ranges, split_at_commas
from exactbounds.formulas.tree import Node, number, substitute
from exactbounds.formulas.work import WorkSpent, limited

__all__ = [
    "GREEK", "PROVED", "REFUTED", "RELATIONS", "UNDECIDED", "UNSAFE", "Ambiguous", "Decision", "Definition", "Names",
    "Node", "Range", "Side", "UnknownName", "WorkSpent", "called", "certified", "decide", "define", "evaluate",
    "limited", "oriented", "read_chain", "read_ranges", "split_at_commas", "value_of", "with_rising_precision",
]


def evaluate(
    formula: str, *, let: Iterable[str] = (), ranges: Iterable[str] = (), digits: int = DEFAULT_DIGITS
) -> Number | Decision:
    r"""A formula's certified value, or the decision on a relation. The formula is plain text or LaTeX.

    >>> print(evaluate(r"1 - \frac{1}{e}", digits=8))
    0.6321205…
    >>> evaluate("log(1 + x) <= x", ranges=["x in [0, 1]"]).verdict
    'proved'
    """
    digits = whole_number("digits", digits, 1, MAX_DIGITS)
    names: Names = {}
    for text in _texts(let):
        names = define(text, names)
    variables, scope = read_ranges([part for text in _texts(ranges) for part in split_at_commas(text)], names)
    sides, relations = read_chain(_texts([formula])[0], scope)
    with limited():
        if relations:
            links = zip(sides, relations, sides[1:], strict=False)
            return max((decide(*link, variables) for link in links), key=lambda one: WORST_LAST.index(one.verdict))
        if variables:
            raise InputError("a range needs a relation; for the least value, write minimum(f, x, a, b)")
        if sides[0].literal and sides[0].literal.continues:
            raise InputError(f"{sides[0].literal.text} is not one number")
        return certified(sides[0].formula, digits)


def called(definition: Definition, arguments: Sequence[fmpq]) -> Node:
    """The formula that a definition gives for these arguments."""
    return substitute(definition.body, dict(zip(definition.parameters, map(number, arguments), strict=True)))


def value_of(formula: Node) -> Real:
    """At the working precision, and exact where that can be shown."""
    return exact_if_shown(formula, value(formula))


def certified(formula: Node, digits: int) -> Number:
    """The value to this many digits. One that cannot be told from 0 is given as a tiny interval around it."""
    near_zero: list[Real] = []

    def attempt() -> Number:
        found = value_of(formula)
        if isinstance(found, arb) and found.contains(0) and abs(found) < arb(10) ** -digits:
            near_zero.append(found)
        return narrow(found, digits)

    try:
        return with_rising_precision(attempt, bits_for(digits))
    except Undecided:
        if near_zero:
            return Number.of(near_zero[-1], digits)
        raise


def _texts(given: Iterable[str]) -> list[str]:
    texts = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for text in texts:
        if not isinstance(text, str):
            raise InputError(f"a formula, a definition or a range must be text, not {shown(text)}")
    return texts
