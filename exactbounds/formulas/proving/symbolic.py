"""What SymPy is asked: whether a formula is zero, its factors, and its limit at the end of a range.

It is given trees, never text. Whatever it cannot do within a limit on its calls counts as not known.
"""

import sys
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from flint import fmpq

from exactbounds.errors import InputError
from exactbounds.formulas import tree
from exactbounds.formulas.operations.functions import UNARY
from exactbounds.formulas.tree import Node, apply, number, parts
from exactbounds.formulas.work import current

T = TypeVar("T")
_MOST_CALLS, _CALLS_PER_STEP = 1_500_000, 3
_MOST_PARTS, _LARGEST_COUNT = 400, 300
_NAMES = {
    "add": "Add", "mul": "Mul", "pow": "Pow", "abs": "Abs", "min": "Min", "lambertw": "LambertW",
    "odd-root": "real_root", **{op: op for op in ("exp", "log", "sin", "cos", "asin", "atan", "factorial", "binomial")},
}


class _Stop(BaseException):
    """Not an Exception, which SymPy would catch."""


def _within_limits(ask: Callable[..., T]) -> Callable[..., T | None]:
    @wraps(ask)
    def limited(*question: Any) -> T | None:
        work, key = current(), (ask, *question)
        if key in work.known or work.left < _MOST_CALLS // _CALLS_PER_STEP:
            return work.known.get(key)
        import sympy

        calls, profiler = 0, sys.getprofile()

        def count(*_: object) -> None:
            nonlocal calls
            if (calls := calls + 1) > _MOST_CALLS:
                raise _Stop

        try:
            sys.setprofile(count)  # SymPy has no limit of its own, and a signal works in the main thread only
            answer = ask(_Translator(sympy), *question)
        except (_Stop, Exception):
            answer = None
        finally:
            _restore(profiler)
        work.left -= calls // _CALLS_PER_STEP
        work.known[key] = answer
        return answer

    return limited


def _restore(profiler: Any) -> None:
    """cProfile's profiler is an object that installs itself, not a function."""
    if profiler is None or callable(profiler):
        sys.setprofile(profiler)
    else:
        sys.setprofile(None)
        profiler.enable()


class _Translator:
    def __init__(self, sympy: Any) -> None:
        self.sympy = sympy
        self.symbols: dict[Any, Node] = {}
        self.done: dict[Node, Any] = {}

    def there(self, node: Node) -> Any:
        for count, part in enumerate(parts(node)):
            if count > _MOST_PARTS:
                raise InputError("too long for algebra")
            if part not in self.done:
                self.done[part] = self._translated(part, [self.done[arg] for arg in part.args])
        return self.done[node]

    def _translated(self, node: Node, args: list[Any]) -> Any:
        sympy = self.sympy
        if node.op == "number":
            return sympy.Rational(int(node.value.p), int(node.value.q))
        if node.op in ("pi", "infinity"):
            return sympy.pi if node.op == "pi" else node.value * sympy.oo
        # One huge power would run inside a single call, where no limit reaches it.
        counts = {"pow": args[1:], "factorial": args, "binomial": args, "sum": args[2:], "prod": args[2:]}
        huge = any(abs(x) > _LARGEST_COUNT for arg in counts.get(node.op, ()) for x in arg.atoms(sympy.Rational))
        if node.op == "pow" and args[0].is_Rational:
            huge = huge or max(abs(args[0].p), args[0].q).bit_length() > 4096
        if node.op in _NAMES and not huge:
            return getattr(sympy, _NAMES[node.op])(*args)
        operator = {"sum": sympy.Sum, "prod": sympy.Product, "integral": sympy.Integral}.get(node.op)
        if operator and not huge:
            return operator(args[0], tuple(args[1:]))
        symbol = sympy.Dummy(real=True)
        inner = [self.done[x] for x in node.free if x is not node]
        opaque = sympy.Function(f"f{symbol.dummy_index}", real=True)(*inner) if inner else symbol
        self.symbols[opaque] = node
        return opaque

    def back(self, expr: Any) -> Node:
        sympy, name = self.sympy, type(expr).__name__
        constants = {sympy.pi: tree.PI, sympy.E: tree.E, sympy.oo: tree.INFINITY, -sympy.oo: tree.MINUS_INFINITY}
        if known := self.symbols.get(expr) or constants.get(expr):
            return known
        if expr.is_Rational:
            return number(fmpq(expr.p, expr.q))
        args = list(map(self.back, expr.args))
        if name in ("Add", "Mul", "Pow"):
            return apply(name.lower(), *args)
        return UNARY[name.lower()](*args)


@_within_limits
def is_zero(translator: _Translator, node: Node) -> bool:
    """Whether the formula is 0 wherever it is defined."""
    sympy, expr = translator.sympy, translator.there(node)
    if expr == 0 or sympy.cancel(expr := expr.doit()) == 0:
        return True
    return bool(sympy.simplify(sympy.expand_log(expr, factor=True)) == 0)


@_within_limits
def factored(translator: _Translator, node: Node) -> Node:
    """The same function, as a product over a common denominator."""
    return translator.back(translator.sympy.factor(translator.there(node)))


@_within_limits
def limit(translator: _Translator, node: Node, variable: Node, end: Node, from_above: bool) -> Node:
    """The limit of a formula in one variable."""
    expr, x, place = translator.there(node), translator.there(variable), translator.there(end)
    sympy = translator.sympy
    if end.op == "infinity":
        return translator.back(sympy.limit(expr, x, place))
    distance = sympy.Dummy(positive=True)  # SymPy is much faster when it knows the sign
    top, bottom = sympy.fraction(expr.subs(x, place + distance * (1 if from_above else -1)))
    if top.subs(distance, 0) == 0 == bottom.subs(distance, 0):  # l'Hôpital's rule avoids series at branch points
        top, bottom = top.diff(distance), bottom.diff(distance)
    return translator.back(sympy.limit(top / bottom, distance, 0, "+"))
