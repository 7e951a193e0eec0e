"""Derivatives of trees. They hold where the formula is shown to be smooth."""

from collections import Counter

from flint import fmpq

from exactbounds.formulas.tree import ONE, ZERO, Node, as_whole_power, factors, number, product_of, sum_of
from exactbounds.formulas.work import remembered, spend


def derivative(node: Node, x: Node) -> Node:
    """Raises `Undecided` for an operation that has none."""
    return ZERO if x not in node.free else ONE if node is x else _by_rule(node, x)


@remembered
def _by_rule(node: Node, x: Node) -> Node:
    spend(20)
    return node.op.derivative(node, x)


def tidy_sum(*terms: Node) -> Node:
    return sum_of([term for term in terms if term is not ZERO])


def tidy_product(*items: Node) -> Node:
    """Whole powers of one base are merged, so that x · x⁻¹ does not widen an interval."""
    coefficient, powers = fmpq(1), Counter[Node]()
    for factor in (inner for item in items for inner in factors(item)):
        if factor.rational is not None:
            coefficient *= factor.rational
        else:
            base, exponent = as_whole_power(factor)
            powers[base] += exponent
    if coefficient == 0:
        return ZERO
    kept = [base if n == 1 else base ** number(n) for base, n in powers.items() if n]
    return product_of([number(coefficient)] * (coefficient != 1) + kept)
