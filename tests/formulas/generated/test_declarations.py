"""No declaration can stay out of the generated tests."""

from contextlib import suppress
from random import Random

import pytest
from formulas.generated import fields
from formulas.generated.asking import REFUSALS, RIGHT, WRONG
from formulas.generated.drawing import BINDERS, Draw
from formulas.generated.notations import let_texts, printed
from formulas.generated.reference import has_oracle

from exactbounds.formulas import define, read_chain
from exactbounds.formulas.operations.declaration import Shorthand
from exactbounds.formulas.tree import OPERATIONS, parts

ONLY_IN_THE_PROVER = {"term"}  # of a recurrence; the oracle of the call judges it
ONLY_IN_EXPANSIONS = {"wobble"}  # the check of `near` judges it


def test_every_operation_is_drawn():
    written, for_the_prover = set(), set()
    for seed in range(300):
        draw, names = Draw(random := Random(seed), BINDERS), {}
        draw.define(seed % 2)
        formula = draw.formula(4)
        written |= {part.name for part in parts(formula)}
        with suppress(*REFUSALS):
            for text in let_texts(draw.definitions, "plain", random):
                names = define(text, names)
            (side,), _ = read_chain(printed(formula, "plain", random).text, names)
            for_the_prover |= {part.name for part in parts(side.formula)}
    nameless = {op.name for op in fields.FUNCTIONS if not op.names}  # `fields` draws them
    assert written | for_the_prover | nameless | ONLY_IN_EXPANSIONS == set(OPERATIONS)
    assert {name for name, op in OPERATIONS.items() if op.names} <= written
    assert not written & ONLY_IN_THE_PROVER


def test_every_operation_has_an_oracle():
    assert {name for name, op in OPERATIONS.items() if not has_oracle(op)} == ONLY_IN_THE_PROVER | ONLY_IN_EXPANSIONS


def test_sympy_can_print_every_function():
    unspelled = {name for name, op in OPERATIONS.items() if op.names and not (op.sympy or isinstance(op, Shorthand))}
    assert unspelled == {"minimum", "maximum", "root"}


@pytest.mark.parametrize("op", fields.FUNCTIONS, ids=lambda op: op.name)
def test_each_field_agrees_with_mpmath(op):
    for field in (field for field in fields.CHECKS if fields.applies(field, op)):
        random, compared = Random(f"{op.name} {field}"), 0
        for _ in range(100):
            outcome = fields.outcome_of(field, op, random)
            assert outcome.status != WRONG, outcome.note
            if (compared := compared + (outcome.status == RIGHT)) == 4:
                break
        assert compared, f"nothing could be compared for {field}"
