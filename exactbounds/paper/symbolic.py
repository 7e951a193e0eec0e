"""Symbolic proofs with SymPy. An identity is proved only when the difference of its sides reduces to zero."""

from functools import reduce
from operator import add, mul
from typing import Any

from flint import arb, fmpq

from exactbounds.certified.balls import Real, ball
from exactbounds.certified.number import show
from exactbounds.paper.claim import Outcome, Verdict


def identities(equations: dict[str, tuple[Any, Any]], at: dict[Any, fmpq] | None = None) -> Outcome:
    """Prove each named (left, right). A point `at` in the domain can refute one, but never prove it."""
    for name, (left, right) in equations.items():
        if vanishes(left - right):
            continue
        if at is not None and evaluate(left - right, at) != 0:  # on balls, != means "certainly differ"
            point = ", ".join(f"{symbol} = {x}" for symbol, x in at.items())
            true, given = evaluate(left, at), evaluate(right, at)
            return Outcome(Verdict.REFUTED, f"At {point}, {name} is {show(true)}, not {show(given)}.", true)
        return Outcome(Verdict.UNDECIDED, f"The identity for {name} does not reduce to zero.")
    return Outcome(Verdict.PROVED, f"The difference reduces to zero for {'; '.join(equations)}.")


def vanishes(expression: Any) -> bool:
    import sympy as sp

    expression = sp.sympify(expression)
    return bool(sp.cancel(sp.together(expression)) == 0 or sp.simplify(expression) == 0)


def positive(expression: Any, *variables: Any) -> bool:
    """True only if the rational function is positive for all positive variables, by its coefficients' signs."""
    import sympy as sp

    parts = sp.fraction(sp.cancel(sp.together(expression)))
    signs = {sp.sign(c) for part in parts for c in sp.Poly(part, *variables).coeffs()}
    return signs in ({1}, {-1})


def at_infinity(expression: Any, variable: Any) -> Any:
    """The limit of a sum of rational functions and their logarithms, or else a value that is not finite.

    It is written in x = 1/variable and evaluated at x = 0, which is many times quicker than SymPy's `limit`.

    >>> import sympy as sp
    >>> n = sp.Symbol("n", positive=True)
    >>> at_infinity(sp.log(2 * n + 1) - sp.log(n) + n / (n + 1), n)
    log(2) + 1
    """
    import sympy as sp

    x = sp.Dummy(positive=True)
    near_zero = expression.subs(variable, 1 / x).replace(sp.log, lambda inner: sp.expand_log(sp.log(sp.factor(inner))))
    return sp.expand(sp.cancel(near_zero).subs(x, 0))


def agrees(constant: Any, computed: arb) -> bool:
    """A guard that a ball computed elsewhere stands for this constant. It proves nothing by itself."""
    return computed.overlaps(ball(evaluate(constant, {})))


def evaluate(expression: Any, at: dict[Any, fmpq]) -> Real:
    """The expression at a rational point, as a rational or a ball. SymPy's own numerics are not certified."""
    import sympy as sp

    expression = sp.sympify(expression)
    if expression.is_Rational:
        return fmpq(expression.p, expression.q)
    if expression.is_Symbol:
        return at[expression]
    if expression == sp.E:
        return arb.const_e()
    parts: list[Any] = [evaluate(part, at) for part in expression.args]
    if expression.is_Add or expression.is_Mul:
        return reduce(add if expression.is_Add else mul, parts)
    if expression.is_Pow:
        base, exponent = parts
        whole = isinstance(exponent, fmpq) and exponent.q == 1
        return base ** int(exponent.p) if whole else ball(base) ** ball(exponent)
    return {sp.log: arb.log, sp.exp: arb.exp}[expression.func](ball(parts[0]))
