"""The functions that a formula may name, each written with the operations of the tree."""

from collections.abc import Callable
from functools import partial, reduce

from exactbounds.formulas.tree import HALF, ONE, PI, TWO, Node, apply, number

exp, log, sin, cos, asin, atan = (partial(apply, op) for op in ("exp", "log", "sin", "cos", "asin", "atan"))

UNARY: dict[str, Callable[[Node], Node]] = {
    **{op: partial(apply, op) for op in ("exp", "log", "sin", "cos", "asin", "atan", "abs", "floor", "lambertw")},
    "factorial": partial(apply, "factorial"),
    "sqrt": lambda x: x**HALF,
    "ceil": lambda x: -apply("floor", -x),
    "ln": log,
    "log2": lambda x: log(x) / log(TWO),
    "log10": lambda x: log(x) / log(number(10)),
    "tan": lambda x: sin(x) / cos(x),
    "cot": lambda x: cos(x) / sin(x),
    "sec": lambda x: ONE / cos(x),
    "csc": lambda x: ONE / sin(x),
    "acos": lambda x: HALF * PI - asin(x),
    "asec": lambda x: HALF * PI - asin(ONE / x),
    "acsc": lambda x: asin(ONE / x),
    "acot": lambda x: atan(ONE / x) * (x**HALF) ** number(0),  # conventions differ below 0, so that is refused
    "sinh": lambda x: HALF * (exp(x) - exp(-x)),
    "cosh": lambda x: HALF * (exp(x) + exp(-x)),
    "tanh": lambda x: ONE - TWO / (exp(TWO * x) + ONE),
    "coth": lambda x: ONE + TWO / (exp(TWO * x) - ONE),
    "asinh": lambda x: log(x + (x**TWO + ONE) ** HALF),
    "acosh": lambda x: log(x + (x**TWO - ONE) ** HALF),
    "atanh": lambda x: HALF * log((ONE + x) / (ONE - x)),
}
INVERSES = {name[1:]: name for name in UNARY if name[0] == "a" and name[1:] in UNARY}
UNARY |= {f"arc{name}": UNARY[inverse] for name, inverse in INVERSES.items()}

OPERATORS = ("sum", "prod", "integral", "minimum", "maximum", "root")
NAMES = {*UNARY, *OPERATORS, "min", "max", "binomial"}


def extreme(name: str, values: list[Node]) -> Node:
    if name == "max":
        return -extreme("min", [-x for x in values])
    return reduce(partial(apply, "min"), values)


def bind(operator: str, body: Node, variable: Node, low: Node, high: Node) -> Node:
    if operator == "maximum":
        return -bind("minimum", _negated(body), variable, low, high)
    return apply(operator, body, variable, low, high)


def nth_root(x: Node, index: Node) -> Node:
    """An odd root of a negative number is negative."""
    odd = index.op == "number" and index.value.q == 1 and index.value.p % 2
    return apply("odd-root", x, index) if odd and not x.free else x ** (ONE / index)


def _negated(node: Node) -> Node:
    """Cancels the signs between nested maxima, so that they are searched together."""
    return node.args[1] if node.op == "mul" and len(node.args) == 2 and node.args[0] is -ONE else -node
