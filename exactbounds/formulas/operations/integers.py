"""Factorials and binomial coefficients. They take integers, and Gamma carries them over to the reals."""

from collections.abc import Callable

from flint import arb, fmpq, fmpz

from exactbounds.certified.balls import Real
from exactbounds.formulas.operations.arithmetic import exp_value, multiply_values
from exactbounds.formulas.operations.declaration import Coq, NotInCoq, declare, is_small
from exactbounds.formulas.operations.function import Function
from exactbounds.formulas.operations.special import gamma, gamma_value
from exactbounds.formulas.proving.intervals import Sign
from exactbounds.formulas.proving.values import EXACT_BITS, Undefined, integer, short, whole
from exactbounds.formulas.tree import ONE, ZERO, Node, number, product_of
from exactbounds.formulas.work import spend

_MOST_FACTORS, _MOST_FOR_COQ = 50, 300


class _OnIntegers(Function):
    """Its last argument must be an integer."""

    def is_discrete(self, node: Node) -> bool:
        return True

    def keeps_integers(self, node: Node, is_integer: Callable[[Node], bool]) -> bool:
        return all(map(is_integer, node.args))

    def suits_sympy(self, node: Node) -> bool:
        return all(map(is_small, node.args))


class _Factorial(_OnIntegers):
    def over_reals(self, node: Node, is_integer: Callable[[Node], bool]) -> Node:
        return gamma(node.args[0] + ONE) if is_integer(node.args[0]) else node

    def in_coq(self, node: Node, coq: Coq) -> Node:
        n = coq.integer(node.args[0], "a factorial whose argument varies")
        coq.require(number(n), Sign.AT_LEAST_0)
        return product_of([number(i + 1) for i in _factors_for_coq(n)])


class _Binomial(_OnIntegers):
    def written_out(self, node: Node) -> Node:
        top, k = node.args[0], whole(node.args[1])
        if k is None or k > _MOST_FACTORS:
            return node
        if k <= 0:
            return ZERO * top + (ONE if k == 0 else ZERO)  # the top must still have a value
        return product_of([(top - number(i)) / number(i + 1) for i in range(k)])

    def over_reals(self, node: Node, is_integer: Callable[[Node], bool]) -> Node:
        top, bottom = node.args
        return gamma(top + ONE) / gamma(bottom + ONE) / gamma(top - bottom + ONE) if is_integer(bottom) else node

    def in_coq(self, node: Node, coq: Coq) -> Node:
        top, k = node.args[0], coq.integer(node.args[1], "a binomial whose lower index varies")
        if (n := coq.rational(top)) is not None and n.q == 1 and k <= n < 2 * k:
            k = coq.integer(top, "a binomial") - k
        if k <= 0:
            return ZERO * top + (ONE if k == 0 else ZERO)
        return product_of([(top - number(i)) / number(i + 1) for i in _factors_for_coq(k)])


def _factors_for_coq(count: int) -> range:
    if count > _MOST_FOR_COQ:
        raise NotInCoq(f"a factorial or a binomial of more than {_MOST_FOR_COQ} factors")
    return range(count)


def _factorial(x: Real) -> Real:
    if (n := integer(x, "the argument of a factorial")) < 0:
        raise Undefined("the factorial of a negative number")
    return gamma_value(fmpq(n + 1))


def _binomial(top: Real, bottom: Real) -> Real:
    k = integer(bottom, "the lower index of a binomial")
    if k >= 0 and isinstance(top, fmpq) and top.q == 1 and top >= 0:
        k = min(k, int(top.p) - k)
        if k >= 0 and top < 2**62 and min(k * top.height_bits(), int(top.p)) <= EXACT_BITS:
            return short(fmpq(fmpz.bin_uiui(int(top.p), k)))
        if k > 1000:
            return exp_value(arb(top + 1).lgamma() - arb(k + 1).lgamma() - arb(top - k + 1).lgamma())
    if k < 0:
        return fmpq(0)
    spend(2 * k)
    return multiply_values(fmpq(1), *((top - i) / (i + 1) for i in range(k)))


declare(_Factorial(
    "factorial", ("factorial",), bare=True, compute=_factorial, domain=lambda *_: [], continuous=False,
    sympy="factorial", mpmath="factorial",
))
declare(_Binomial(
    "binomial", ("binomial",), 2, compute=_binomial, domain=lambda *_: [], continuous=False,
    sympy="binomial", mpmath="binomial",
))
