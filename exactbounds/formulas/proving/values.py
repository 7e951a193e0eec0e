"""A formula's value at a point: exact while that is cheap, and a ball otherwise."""

from collections.abc import Callable, Mapping
from contextlib import suppress

from flint import arb, ctx, fmpq, fmpz

from exactbounds.certified.balls import MAX_BITS, Real, ball, endpoints, less
from exactbounds.errors import InputError, TooLarge, Undecided
from exactbounds.formulas.proving import symbolic
from exactbounds.formulas.tree import BINDERS, Node, number, parts, substitute
from exactbounds.formulas.work import WorkSpent, current, spend
from exactbounds.progress import tracked

Point = Mapping[Node, Real]
LARGEST_LOG = 10**17
_EXACT_BITS = 1 << 17


class Undefined(InputError):
    """A pole, or an argument outside a function's domain."""


def value(node: Node, point: Point | None = None) -> Real:
    """Raises `Undecided` if the working precision does not tell whether the formula is defined."""
    return _value(node, dict(point or {}))


def _value(node: Node, found: dict[Node, Real]) -> Real:
    if node.op in ("number", "ball"):
        return node.value
    if node.free:
        if node not in found:
            found[node] = _compute(node, found)
        return found[node]
    known, key = current().known, (node, ctx.prec)
    if key not in known:
        known[key] = _compute(node, {})
    return known[key]


def _compute(node: Node, found: dict[Node, Real]) -> Real:
    if node.op in ("sum", "prod"):
        return _fold(node, found)
    if node.op in BINDERS:
        return _over_a_range(substitute(node, {x: number(found[x]) for x in node.free}))
    spend(len(node.args))
    arguments = [_value(arg, found) for arg in node.args]
    try:
        return _operate(node, arguments)
    except Undecided:  # an argument may be exactly on the edge, as in floor(log(8)/log(2))
        point = {x: found[x] for x in node.free}
        return _operate(node, [exact_if_shown(arg, x, point) for arg, x in zip(node.args, arguments, strict=True)])


def _operate(node: Node, arguments: list[Real]) -> Real:
    result = _quantity(node, arguments) if node.op == "quantity" else _OPERATIONS[node.op](*arguments)
    if isinstance(result, arb) and not result.is_finite():
        raise Undecided
    return result


def exact_if_shown(node: Node, x: Real, point: Point | None = None) -> Real:
    """The value `x` of the node; as a rational if the ball suggests a simple one and algebra confirms it."""
    if isinstance(x, fmpq) or not (x.rad() < arb(2) ** -64 and abs(x) < 2**32):
        return x
    guess = simplest_between(*endpoints(x))
    if guess.q > 2**24:
        return x
    fixed = substitute(node, {name: number(y) for name, y in (point or {}).items()})
    return guess if x.is_exact() or symbolic.is_zero(fixed - number(guess)) else x


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The rational of least denominator in [low, high].

    >>> simplest_between(fmpq(3, 10), fmpq(2, 5))
    1/3
    """
    if high < 0:
        return -simplest_between(-high, -low)
    if low <= 0:
        return fmpq(0)
    quotients = []
    while low.ceil() > high:
        quotients.append(whole := low.floor())
        low, high = 1 / (high - whole), 1 / (low - whole)
    result = fmpq(low.ceil())
    for whole in reversed(quotients):
        result = whole + 1 / result
    return result


def index_range(node: Node, found: dict[Node, Real]) -> range:
    """The indices of a sum or product, if the work limit allows that many terms."""
    body, _, *bounds = node.args
    if any(bound.op == "infinity" for bound in bounds):
        raise InputError("a sum or product must be finite")
    point = {x: found[x] for x in node.free if x in found}
    first, last = (_integer(exact_if_shown(x, _value(x, found), point), f"a bound of a {node.op}") for x in bounds)
    if last < first - 1:
        raise Undefined(f"the bounds of a {node.op} are in the wrong order")
    if (last - first) * (1 + sum(len(part.args) for part in parts(body) if part.free)) > current().left:
        raise WorkSpent
    return range(first, last + 1)


def _fold(node: Node, found: dict[Node, Real]) -> Real:
    body, index = node.args[:2]
    indices, outer = index_range(node, found), {x: found[x] for x in node.free}
    combine, total = (_add, fmpq(0)) if node.op == "sum" else (_multiply, fmpq(1))
    result: Real = total
    for i in indices if outer else tracked(indices, len(indices)):
        spend(1)
        result = combine(result, _value(body, {**outer, index: fmpq(i)}))
    return result


def _over_a_range(node: Node) -> Real:
    # These three are built on the values at points, so they cannot be imported before this module.
    from exactbounds.formulas.operations.extrema import minimum
    from exactbounds.formulas.operations.integrals import integral
    from exactbounds.formulas.operations.roots import root

    return {"integral": integral, "minimum": minimum, "root": root}[node.op](*node.args)


def _quantity(node: Node, arguments: list[Real]) -> Real:
    from exactbounds.bounds.quantities import QUANTITIES

    chosen, keywords = QUANTITIES[node.value[0]], node.value[1]
    given = chosen.arguments(**{name: _integer(x, name) for name, x in zip(keywords, arguments, strict=True)})
    spend(20 + sum(x // 4 for name, x in given.items() if chosen.limits[name] <= 10**7))
    return chosen.compute(**given)


def _integer(x: Real, what: str) -> int:
    if isinstance(x, fmpq) and x.q == 1:
        return int(x.p)
    if isinstance(x, arb) and abs(x) > 2**64:
        raise TooLarge(f"{what} is too large")
    if isinstance(x, arb) and x.contains_integer():
        raise Undecided
    raise Undefined(f"{what} must be an integer")


def _short(x: Real) -> Real:
    if isinstance(x, fmpq) and (bits := x.height_bits()) > 2048:
        spend(bits >> 12)
        return arb(x) if bits > _EXACT_BITS else x
    return x


def _add(total: Real, *terms: Real) -> Real:
    for term in terms:
        total = _short(total + term)
    return total


def _multiply(product: Real, *factors: Real) -> Real:
    for factor in factors:
        product = _short(product * factor)
    return product


def _exp(x: Real) -> Real:
    if not (size := abs(ball(x))) < LARGEST_LOG:
        raise TooLarge("a power is past the limit of e^(±10^17)") if size >= LARGEST_LOG else Undecided
    return _rational(ball(x).exp())


def _power(base: Real, exponent: Real) -> Real:
    if isinstance(exponent, fmpq) and exponent.q == 1:
        return _whole_power(base, exponent.p)
    if base == 0:
        if less(exponent, 0):
            raise Undefined("division by zero")
        return fmpq(0 if less(0, exponent) else 1)
    if less(base, 0):
        _integer(exponent, "the exponent of a negative number")
    if isinstance(base, fmpq) and isinstance(exponent, fmpq) and exponent.q < 1000:
        index = int(exponent.q)
        if (root := fmpq(base.p.root(index), base.q.root(index))) ** index == base:
            return _whole_power(root, exponent.p)
    return _exp(exponent * ball(base).log())


def _whole_power(base: Real, exponent: fmpz) -> Real:
    if exponent < 0 and base == 0:
        raise Undefined("division by zero")
    if isinstance(base, fmpq):
        if base.height_bits() <= 1:  # 0, 1 or −1
            return base ** int(exponent % 2 + 2 * (exponent != 0))
        if base.height_bits() * abs(int(exponent)) <= _EXACT_BITS:
            return _short(base ** int(exponent))
    if ball(base).contains(0):
        if exponent < 0 or exponent > MAX_BITS:
            raise Undecided
        return ball(base).abs_upper() ** exponent * arb(0, 1) if exponent else fmpq(1)
    if abs(int(exponent)) > 4:
        _exp(exponent * abs(ball(base)).log())  # refuses what is too large
    return ball(base) ** exponent


def _log(x: Real) -> Real:
    if not less(0, x):
        raise Undefined("the logarithm of a number that is not positive")
    return _rational(ball(x).log())


def _asin(x: Real) -> Real:
    if less(1, x) or less(x, -1):
        raise Undefined("an inverse sine or cosine outside [-1, 1]")
    return _rational(ball(x).asin())


def _lambertw(x: Real) -> Real:
    if less(x, -arb(-1).exp()):
        raise Undefined("lambertw below -1/e")
    return _rational(ball(x).lambertw())


def _floor(x: Real) -> Real:
    low, high = endpoints(x)
    if low.floor() != high.floor():
        raise Undecided
    return fmpq(low.floor())


def _factorial(x: Real) -> Real:
    if (n := _integer(x, "the argument of a factorial")) < 0:
        raise Undefined("the factorial of a negative number")
    return _short(fmpq(fmpz.fac_ui(fmpz(n)))) if n <= 10_000 else _exp(arb(n + 1).lgamma())


def _binomial(top: Real, bottom: Real) -> Real:
    k = _integer(bottom, "the lower index of a binomial")
    if k >= 0 and isinstance(top, fmpq) and top.q == 1 and top >= 0:
        k = min(k, int(top.p) - k)
        if k >= 0 and top < 2**62 and min(k * top.height_bits(), int(top.p)) <= _EXACT_BITS:
            return _short(fmpq(fmpz.bin_uiui(int(top.p), k)))
        if k > 1000:
            return _exp(arb(top + 1).lgamma() - arb(k + 1).lgamma() - arb(top - k + 1).lgamma())
    if k < 0:
        return fmpq(0)
    spend(2 * k)
    return _multiply(fmpq(1), *((top - i) / (i + 1) for i in range(k)))


def _odd_root(x: Real, index: Real) -> Real:
    return -_power(-x, 1 / index) if less(x, 0) else _power(x, 1 / index)


def _minimum(a: Real, b: Real) -> Real:
    with suppress(Undecided):
        return a if less(a, b) else b
    return ball(a).min(ball(b))


def _infinity() -> Real:
    raise InputError("infinity may only be the end of a range")


def _rational(x: arb) -> Real:
    """Arb gives log(1), exp(0) and their like with no error."""
    return x.fmpq() if x.is_exact() and (x.is_zero() or x == 1) else x


_OPERATIONS: dict[str, Callable[..., Real]] = {
    "add": _add,
    "mul": _multiply,
    "pow": _power,
    "exp": _exp,
    "log": _log,
    "sin": lambda x: _rational(ball(x).sin()),
    "cos": lambda x: _rational(ball(x).cos()),
    "asin": _asin,
    "atan": lambda x: _rational(ball(x).atan()),
    "lambertw": _lambertw,
    "abs": abs,
    "min": _minimum,
    "floor": _floor,
    "factorial": _factorial,
    "binomial": _binomial,
    "odd-root": _odd_root,
    "pi": arb.pi,
    "infinity": _infinity,
}
