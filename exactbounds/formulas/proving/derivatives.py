"""Derivatives of trees. They hold where `signs.is_smooth` does."""

from collections import Counter

from exactbounds.formulas.tree import HALF, MINUS_ONE, ONE, TWO, ZERO, Node, apply, number, substitute
from exactbounds.formulas.work import spend


def derivative(node: Node, x: Node) -> Node:
    if x not in node.free:
        return ZERO
    if x not in node.slopes:
        spend(20)
        node.slopes[x] = ONE if node is x else _by_rule(node, x)
    return node.slopes[x]


def _by_rule(node: Node, x: Node) -> Node:
    args = node.args
    if node.op == "add":
        return _sum(*(derivative(term, x) for term in args))
    if node.op == "mul":
        spend(len(args) ** 2)
        return _sum(*(_product(*args[:i], derivative(args[i], x), *args[i + 1 :]) for i in range(len(args))))
    if node.op == "pow":
        base, exponent = args
        if x in exponent.free:
            return _product(node, derivative(exponent * apply("log", base), x))
        lower = number(exponent.value - 1) if exponent.op == "number" else exponent - ONE
        return _product(exponent, {ZERO: ONE, ONE: base}.get(lower, base**lower), derivative(base, x))
    if node.op == "integral":  # Leibniz's rule
        body, t, low, high = args
        inside = apply("integral", derivative(body, x), t, low, high) if x in body.free else ZERO
        at_high = _product(substitute(body, {t: high}), derivative(high, x))
        return _sum(inside, at_high, _product(MINUS_ONE, substitute(body, {t: low}), derivative(low, x)))
    return _product(_outer(node), derivative(args[0], x))


def _outer(node: Node) -> Node:
    (u,) = node.args
    return {
        "exp": lambda: node,
        "log": lambda: ONE / u,
        "sin": lambda: apply("cos", u),
        "cos": lambda: -apply("sin", u),
        "asin": lambda: (ONE - u**TWO) ** -HALF,
        "atan": lambda: ONE / (ONE + u**TWO),
        "lambertw": lambda: apply("exp", -node) / (ONE + node),
    }[node.op]()


def _sum(*terms: Node) -> Node:
    kept = [term for term in terms if term is not ZERO]
    return apply("add", *kept) if len(kept) > 1 else kept[0] if kept else ZERO


def _product(*factors: Node) -> Node:
    """Whole powers of one base are merged, so that x · x⁻¹ does not widen an interval."""
    coefficient, powers = ONE.value, Counter[Node]()
    for factor in factors:
        for inner in factor.args if factor.op == "mul" else [factor]:
            if inner.op == "number":
                coefficient *= inner.value
            elif inner.op == "pow" and inner.args[1].op == "number" and inner.args[1].value.q == 1:
                powers[inner.args[0]] += int(inner.args[1].value.p)
            else:
                powers[inner] += 1
    kept = [base if n == 1 else base ** number(n) for base, n in powers.items() if n]
    if coefficient == 0 or not kept:
        return number(coefficient)
    kept = [number(coefficient)] * (coefficient != 1) + kept
    return apply("mul", *kept) if len(kept) > 1 else kept[0]
