"""Trees to SymPy's expressions by the declarations' names, and back, since SymPy simplifies what it is given."""

from fractions import Fraction

import sympy
from formulas.generated.trees import rational
from sympy.core.function import AppliedUndef

from exactbounds.formulas.tree import INFINITY, OPERATIONS, apply, variable

_BY_NAME = {op.sympy: op for op in OPERATIONS.values() if op.sympy}
_BY_NAME["Exp1"], _BY_NAME["Pi"] = _BY_NAME["E"], _BY_NAME["pi"]
_RELATIONS = {"=": "=="}


class Foreign(Exception):
    """The expression holds something that no declaration names, such as the imaginary unit."""


def to_sympy(node):
    op, args = node.op, [to_sympy(arg) for arg in node.args]
    match node.name:
        case "literal":
            return sympy.Rational(node.value.removesuffix("%")) / (100 if node.value.endswith("%") else 1)
        case "number":
            return sympy.Rational(str(node.value))
        case "variable":
            return sympy.Symbol(node.value)
        case "infinity":
            return node.value * sympy.oo
        case "call":
            return sympy.Function(node.value.name)(*args) if args else sympy.Symbol(node.value.name)
        case "condition":
            links = zip(args, args[1:], node.value, strict=False)
            return sympy.And(*(sympy.Rel(a, b, _RELATIONS.get(sign, sign)) for a, b, sign in links))
        case "cases":
            return sympy.Piecewise(*zip(args[::2], [*args[1::2], True], strict=False))
    if not op.sympy:
        holes = [variable(f"hole{i}") for i in range(len(args))]
        return to_sympy(op.means(*holes)).xreplace(dict(zip(map(to_sympy, holes), args, strict=True)))
    found = getattr(sympy, op.sympy)
    return found(args[0], tuple(args[1:])) if node.binds else found(*args) if args else found


def from_sympy(expression, scope):
    """`scope` maps names to variables and definitions."""
    kind = type(expression).__name__
    if expression.is_Rational:
        return rational(Fraction(expression.p, expression.q))
    if expression in (sympy.oo, -sympy.oo):
        return INFINITY if expression > 0 else apply("negative", INFINITY)
    if expression.is_Symbol:
        if (found := scope.get(expression.name)) is None:  # SymPy may lift a condition out of the sum that binds it
            raise Foreign
        return apply("call", value=found) if hasattr(found, "clauses") else found
    if kind in ("Sum", "Product", "Integral"):
        return _bound(_BY_NAME[kind], expression.function, expression.limits, scope)
    if kind == "Piecewise":
        items = [item for pair in expression.args for item in pair if item is not sympy.true]
        return apply("cases", *(from_sympy(item, scope) for item in items))
    args = [from_sympy(arg, scope) for arg in expression.args]
    if expression.is_Relational:
        return apply("condition", *args, value=(expression.rel_op.replace("==", "="),))
    if isinstance(expression, AppliedUndef):
        return apply("call", *args, value=scope[kind])
    if kind not in _BY_NAME or _BY_NAME[kind].arity not in (None, len(args)):
        raise Foreign
    return apply(_BY_NAME[kind].name, *args)


def _bound(op, body, limits, scope):
    """SymPy lists the innermost range first."""
    if not limits:
        return from_sympy(body, scope)
    *inner, (symbol, low, high) = limits
    x = variable(symbol.name)
    inside = _bound(op, body, inner, {**scope, x.value: x})
    return apply(op.name, inside, x, from_sympy(low, scope), from_sympy(high, scope), binds=True)
