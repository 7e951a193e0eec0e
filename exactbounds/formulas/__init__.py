"""The user's own formulas: their values, and statements about them over ranges. No text is ever executed.

This is the package's only door.
"""

from collections.abc import Iterable, Sequence

from flint import fmpq

from exactbounds.certified.number import DEFAULT_DIGITS, MAX_DIGITS, Number
from exactbounds.errors import InputError, shown, whole_number
from exactbounds.formulas.kernel.script import confirm, coq_script
from exactbounds.formulas.operations.user_names import Definition
from exactbounds.formulas.proving.cells import Range
from exactbounds.formulas.proving.decisions import (
    PROVED,
    REFUTED,
    UNDECIDED,
    UNSAFE,
    Decision,
    Side,
    decide,
    decide_chain,
    oriented,
    with_rising_precision,
)
from exactbounds.formulas.proving.identities import exact_value as value_of
from exactbounds.formulas.results import Value, certified
from exactbounds.formulas.syntax.defining import define
from exactbounds.formulas.syntax.operators import UnknownName
from exactbounds.formulas.syntax.reader import Names
from exactbounds.formulas.syntax.texts import read_chain, read_ranges, split_at_commas
from exactbounds.formulas.syntax.words import GREEK, RELATIONS, Ambiguous
from exactbounds.formulas.tree import Node, number
from exactbounds.formulas.work import ALGEBRA, WorkSpent, limited

__all__ = [
    "ALGEBRA", "GREEK", "PROVED", "REFUTED", "RELATIONS", "UNDECIDED", "UNSAFE", "Ambiguous", "Decision", "Definition",
    "Names", "Node", "Range", "Side", "UnknownName", "Value", "WorkSpent", "called", "certified", "confirm",
    "coq_script", "decide", "define", "evaluate", "limited", "oriented", "read_chain", "read_ranges", "split_at_commas",
    "value_of", "with_rising_precision",
]


def evaluate(
    formula: str, *, let: Iterable[str] = (), ranges: Iterable[str] = (), digits: int = DEFAULT_DIGITS
) -> Number | Decision:
    r"""A formula's certified value, or the decision on a relation.

    Parameters:
        formula: A formula or a chain of relations, in plain text or LaTeX.
        let: Definitions, such as "r(d) = 1 - (1 - 1/d)^d". Each may use the earlier ones.
        ranges: Up to three ranges on which a relation must hold, such as "x in [0, 1]" or "integer n in [1, oo)".
        digits: The significant digits of a value.

    Returns:
        A `Number` for a formula, and a decision for a relation. Both have `read_as`, the formula as it was read,
        and `basis`, which is "algebra" if the result takes SymPy's word and "arithmetic" if not.

    Raises:
        InputError: The text cannot be read or can be read in two ways, or the formula has no value.
        Undecided: A value cannot be certified to this many digits.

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
            return decide_chain(sides, relations, variables)
        if variables:
            raise InputError("a range needs a relation; for the least value, write minimum(f, x, a, b)")
        if sides[0].literal and sides[0].literal.continues:
            raise InputError(f"{sides[0].literal.text} is not one number")
        return certified(sides[0].formula, digits, sides[0].read_as)


def called(definition: Definition, arguments: Sequence[fmpq]) -> Node:
    """The formula that a definition gives for these arguments."""
    return definition.called([*map(number, arguments)])


def _texts(given: Iterable[str]) -> list[str]:
    texts = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for text in texts:
        if not isinstance(text, str):
            raise InputError(f"a formula, a definition or a range must be text, not {shown(text)}")
    return texts
