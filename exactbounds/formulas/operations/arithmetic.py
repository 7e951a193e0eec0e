"""Sums, products and powers of a few arguments."""

from collections.abc import Callable
from functools import reduce
from operator import add, mul

from flint import acb, arb, fmpq, fmpz

from exactbounds.certified.balls import MAX_BITS, Real, ball, endpoints, less
from exactbounds.errors import TooLarge, Undecided
from exactbounds.formulas.operations.declaration import (
    Binding,
    Compile,
    Continuation,
    Coq,
    Shorthand,
    Text,
    declare,
    is_small,
)
from exactbounds.formulas.operations.function import Function
from exactbounds.formulas.proving.asymptotics.approach import Approach
from exactbounds.formulas.proving.asymptotics.constants import Constant
from exactbounds.formulas.proving.asymptotics.expansions import Expansion
from exactbounds.formulas.proving.derivatives import derivative, tidy_product, tidy_sum
from exactbounds.formulas.proving.intervals import EVERYTHING, LARGEST_LOG, Box, Conditions, Interval, Sign, enclose
from exactbounds.formulas.proving.values import EXACT_BITS, Undefined, integer, sample, short, whole
from exactbounds.formulas.tree import (
    HALF,
    MINUS_ONE,
    ONE,
    PI,
    ZERO,
    Node,
    apply,
    as_whole_power,
    factors,
    number,
    product_of,
)
from exactbounds.formulas.work import spend

_FOLDED_BITS = 4096  # arithmetic on numbers this short is done as the formula is read
# Coq counts a whole exponent in unary: ^ as it reads it, and powerRZ as it computes. A huge one overflows its stack.
_MOST_FOR_POW, _MOST_FOR_POWER_RZ = 1000, 100_000


def _rationals(node: Node) -> list[fmpq] | None:
    found = [arg.rational for arg in node.args if arg.rational is not None]
    return found if len(found) == len(node.args) and sum(x.height_bits() for x in found) <= _FOLDED_BITS else None


def add_values(total: Real, *terms: Real) -> Real:
    for term in terms:
        total = short(total + term)
    return total


def multiply_values(product: Real, *items: Real) -> Real:
    for factor in items:
        product = short(product * factor)
    return product


class _Add(Function):
    def core(self, node: Node) -> Node:
        return number(sum(found, fmpq(0))) if (found := _rationals(node)) else node

    def written(self, node: Node, text: Text) -> str:
        first, *others = node.args
        later = [f" - {text(x.args[0], Binding.PRODUCT)}" if x.op is NEGATIVE else f" + {text(x, Binding.PRODUCT)}"
                 for x in others]
        return text(first, Binding.SUM if first.op is NEGATIVE else Binding.PRODUCT) + "".join(later)

    def in_coq(self, node: Node, coq: Coq) -> str:
        first, *others = node.args
        later = [f" - {coq.text(x.args[0])}" if x.op is NEGATIVE else f" + {coq.text(x)}" for x in others]
        return coq.text(first) + "".join(later)

    def derivative(self, node: Node, x: Node) -> Node:
        return tidy_sum(*(derivative(term, x) for term in node.args))

    def continued(self, node: Node, compile: Compile) -> Continuation:
        return node.args, (lambda a, b, _: a + b) if len(node.args) == 2 else (lambda *terms: reduce(add, terms[:-1]))

    def expansion(self, node: Node, approach: Approach) -> Expansion:
        return reduce(add, map(approach.expand, node.args))

    def keeps_integers(self, node: Node, is_integer: Callable[[Node], bool]) -> bool:
        return all(map(is_integer, node.args))


class _Multiply(Function):
    def core(self, node: Node) -> Node:
        if found := _rationals(node):
            return number(reduce(mul, found))
        return node if any(arg.is_infinite for arg in node.args) else product_of([x for x in node.args if x is not ONE])

    def written(self, node: Node, text: Text) -> str:
        first, *others = node.args
        later = [f"/{text(x.args[0], Binding.POWER)}" if x.op is RECIPROCAL else f"*{text(x, Binding.POWER)}"
                 for x in others]
        return text(first, Binding.POWER) + "".join(later)

    def in_coq(self, node: Node, coq: Coq) -> str:
        text = coq.text(node.args[0])
        for factor in node.args[1:]:
            if factor.op is RECIPROCAL or (factor.op is POWER and factor.args[1] is MINUS_ONE):
                coq.require(factor.args[0], Sign.NOT_0)
                text += f" / {coq.text(factor.args[0])}"
            else:
                text += f" * {coq.text(factor)}"
        return text

    def derivative(self, node: Node, x: Node) -> Node:
        args = node.args
        spend(len(args) ** 2)
        return tidy_sum(*(tidy_product(*args[:i], derivative(args[i], x), *args[i + 1 :]) for i in range(len(args))))

    def sign(self, node: Node, sign_of: Callable[[Node], Sign]) -> Sign:
        return reduce(Sign.times, map(sign_of, node.args))

    def continued(self, node: Node, compile: Compile) -> Continuation:
        return node.args, (lambda a, b, _: a * b) if len(node.args) == 2 else (lambda *items: reduce(mul, items[:-1]))

    def expansion(self, node: Node, approach: Approach) -> Expansion:
        return reduce(mul, map(approach.expand, node.args))

    def keeps_integers(self, node: Node, is_integer: Callable[[Node], bool]) -> bool:
        return all(map(is_integer, node.args))


def exp_value(x: Real) -> Real:
    if not (size := abs(ball(x))) < LARGEST_LOG:
        raise TooLarge("a power is past the limit of e^(±10^17)") if size >= LARGEST_LOG else Undecided
    return ball(x).exp()


def power_value(base: Real, exponent: Real) -> Real:
    if isinstance(exponent, fmpq) and exponent.q == 1:
        return _whole_power(base, exponent.p)
    if base == 0:
        if less(exponent, 0):
            raise Undefined("division by zero")
        return fmpq(0 if less(0, exponent) else 1)
    if less(base, 0):
        integer(exponent, "the exponent of a negative number")
    if isinstance(base, fmpq) and isinstance(exponent, fmpq) and exponent.q < 1000:
        index = int(exponent.q)
        if (root := fmpq(base.p.root(index), base.q.root(index))) ** index == base:
            return _whole_power(root, exponent.p)
    return exp_value(exponent * ball(base).log())


def _whole_power(base: Real, exponent: fmpz) -> Real:
    if exponent < 0 and base == 0:
        raise Undefined("division by zero")
    if isinstance(base, fmpq):
        if base.height_bits() <= 1:  # 0, 1 or −1
            return base ** int(exponent % 2 + 2 * (exponent != 0))
        if base.height_bits() * abs(int(exponent)) <= EXACT_BITS:
            return short(base ** int(exponent))
    if ball(base).contains(0):
        if exponent < 0 or exponent > MAX_BITS:
            raise Undecided
        return ball(base).abs_upper() ** exponent * arb(0, 1) if exponent else fmpq(1)
    if abs(int(exponent)) > 4:
        exp_value(exponent * abs(ball(base)).log())  # refuses what is too large
    return ball(base) ** exponent


class _Power(Function):
    def core(self, node: Node) -> Node:
        (base, exponent), (inner, n) = node.args, as_whole_power(node)
        if inner is node:
            return base**exponent
        if base.rational is not None and base is not ZERO and base.rational.height_bits() * abs(n) <= _FOLDED_BITS:
            return number(base.rational**n)
        deeper, m = as_whole_power(base)
        return deeper ** number(m * n) if m > 1 else base**exponent

    def written(self, node: Node, text: Text) -> str:
        base, exponent = (text(arg, Binding.ATOM) for arg in node.args)
        return f"{base}^{exponent}"

    def enclose(self, node: Node, found: Box) -> Interval:
        base = enclose(node.args[0], found)
        if (n := whole(node.args[1])) is not None:
            return base.whole_power(n)
        exponent = enclose(node.args[1], found)
        if base.low < 0 and (not exponent.bounded or exponent.as_ball().contains_integer()):
            return EVERYTHING
        if base.high == 0:  # a power of 0 is 0, unless the exponent is 0 too
            return Interval.between(0, 0 if exponent.low > 0 else 1)
        return base.log().times(exponent).exp()

    def domains(self, node: Node, smooth: bool) -> list[Conditions]:
        base, exponent = node.args
        if (n := whole(exponent)) is not None:
            return [[(base, Sign.NOT_0)] if n < 0 else []]
        positive = [(base, Sign.POSITIVE)]
        return [positive] if smooth else [[(exponent, Sign.POSITIVE), (base, Sign.AT_LEAST_0)], positive]

    def derivative(self, node: Node, x: Node) -> Node:
        base, exponent = node.args
        if x in exponent.free:
            return tidy_product(node, derivative(exponent * apply("log", base), x))
        known = None if exponent.free else sample(exponent)
        exponent, lower = (number(known), number(known - 1)) if isinstance(known, fmpq) else (exponent, exponent - ONE)
        return tidy_product(exponent, {ZERO: ONE, ONE: base}.get(lower, base**lower), derivative(base, x))

    def sign(self, node: Node, sign_of: Callable[[Node], Sign]) -> Sign:
        base, n = sign_of(node.args[0]), whole(node.args[1])
        if n is None:
            if base is Sign.NOUGHT and sign_of(node.args[1]) is Sign.POSITIVE:
                return base
            return Sign.POSITIVE if base is Sign.POSITIVE else Sign.AT_LEAST_0 if base in Sign.AT_LEAST_0 else Sign.ANY
        found = Sign.POSITIVE if n == 0 else base if n % 2 else base.times(base) & Sign.AT_LEAST_0
        return found & Sign.NOT_0 if n < 0 else found

    def continued(self, node: Node, compile: Compile) -> Continuation:
        base, exponent = node.args
        if (n := whole(exponent)) is None:
            if exponent is HALF:
                return [base], acb.sqrt
            return node.args, lambda z, w, _: (w * z.log(True)).exp()
        if n < 0 and len(factors(base)) > 1:
            return [product_of([self(factor, exponent) for factor in factors(base)])], lambda z, _: z
        if n < 0 and (reciprocal := getattr(base.op, "reciprocal", None)):
            return base.args, reciprocal if n == -1 else lambda z, analytic: reciprocal(z, analytic) ** -n
        return [base], {-1: lambda z, _: 1 / z, 2: lambda z, _: z * z}.get(n, lambda z, _: z**n)

    def expansion(self, node: Node, approach: Approach) -> Expansion:
        base, exponent = node.args
        if (n := whole(exponent)) is not None:
            return approach.expand(base).whole_power(n)
        power = approach.expand(exponent)
        parity = power.parity() if approach.integer else None
        if approach.variable not in base.free and approach.region.is_regular(base):
            values = enclose(base, approach.region.box)
            size = values.absolute()
            # A parameter such as the x of x^k may come near 0 or 1, where the logarithm of its ball is of no use.
            if size.bounded and (size.low == 0 or size.low < size.high == 1) and (parity or values.low >= 0):
                return _bounded_power(size.high, power, approach)
        found = approach.expand(base)
        if found.sign is Sign.NEGATIVE and parity:
            found = -found
        else:
            parity = None
        if approach.variable in exponent.free:
            result = (power * found.log()).exp()
        else:
            result = found.raised(approach.constant(exponent))
        return result * parity if parity else result

    def keeps_integers(self, node: Node, is_integer: Callable[[Node], bool]) -> bool:
        return is_integer(node.args[0]) and (whole(node.args[1]) or 0) > 0

    def over_reals(self, node: Node, is_integer: Callable[[Node], bool]) -> Node:
        base, exponent = node.args
        known = None if base.free else sample(base)
        if known is None or not known < 0 or not is_integer(exponent):
            return node
        wave = apply("cos", PI * exponent)
        return wave if known == -1 else (-base) ** exponent * wave

    def in_coq(self, node: Node, coq: Coq) -> str | Node:
        base, exponent = node.args
        power = coq.rational(exponent)
        needs_no_log = power is not None and (power.q in (1, 2, 4, 8) or coq.rational(node) is not None)
        if power is None or not needs_no_log or abs(power.p) > _MOST_FOR_POWER_RZ:
            coq.require(base, Sign.POSITIVE)  # Rpower 0 y is 1
            return f"Rpower {coq.text(base)} {coq.text(exponent)}"
        coq.require(exponent, Sign.NOUGHT, number(power))
        p, q = int(power.p), int(power.q)
        if q == 1:
            return _whole_power_in_coq(base, p, coq)
        coq.require(base, Sign.AT_LEAST_0)
        if (exact := coq.rational(node)) is not None:  # no interval would show that a root is exactly this
            coq.require(number(exact) ** number(q), Sign.NOUGHT, base ** number(p))
            coq.require(number(exact), Sign.AT_LEAST_0)
            return number(exact)
        return f"sqrt {coq.text(base)}" if (p, q) == (1, 2) else (base**HALF) ** number(2 * power)

    def suits_sympy(self, node: Node) -> bool:
        base, exponent = node.args
        return is_small(exponent) and (base.rational is None or base.rational.height_bits() <= _FOLDED_BITS)


def _whole_power_in_coq(base: Node, n: int, coq: Coq) -> str:
    text = coq.text(base)
    if n < 0:
        coq.require(base, Sign.NOT_0)
    if abs(n) > _MOST_FOR_POW:
        return f"powerRZ {text} ({fmpz(n)})"
    return f"/ {text}" if n == -1 else f"/ {text} ^ {-n}" if n < 0 else f"{text} ^ {n}"


def _bounded_power(size: arb, power: Expansion, approach: Approach) -> Expansion:
    if power.sign is not Sign.POSITIVE:
        raise Undecided
    if size.is_zero():
        return approach.term(Constant.of(0))
    return (power * approach.term(Constant.of(endpoints(size)[1]).log())).exp().as_error()


class _Negative(Shorthand):
    def written(self, node: Node, text: Text) -> str:
        return "-" + text(node.args[0], Binding.PRODUCT)


declare(_Add(
    "add", arity=None, binding=Binding.SUM, compute=add_values, interval=lambda *terms: reduce(Interval.plus, terms),
    sympy="Add", mpmath=lambda mp, *terms: mp.fsum(terms),
))
declare(_Multiply(
    "mul", arity=None, binding=Binding.PRODUCT, compute=multiply_values,
    interval=lambda *items: reduce(Interval.times, items),
    sympy="Mul", mpmath=lambda mp, *items: mp.fprod(items),
))
POWER = declare(_Power("pow", arity=2, binding=Binding.POWER, compute=power_value, sympy="Pow", mpmath="power"))
NEGATIVE = declare(_Negative("negative", binding=Binding.SUM, means=lambda x: -x, mpmath=lambda mp, x: -x, coq="- {0}"))
# It stands only as a later factor of a product, which prints it.
RECIPROCAL = declare(Shorthand("reciprocal", means=lambda x: POWER(x, -ONE), mpmath=lambda mp, x: 1 / x))
