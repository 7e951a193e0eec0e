"""Exact algebra in FLINT's polynomials. Whatever is no sum, product or whole power counts as one more unknown."""

from collections import Counter
from contextlib import suppress
from math import comb
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from exactbounds.errors import TooLarge
from exactbounds.formulas.proving.derivatives import tidy_product
from exactbounds.formulas.proving.values import NO_VALUE, sample
from exactbounds.formulas.tree import Node, as_whole_power, number, parts, sum_of
from exactbounds.formulas.work import remembered, spend

_MOST_UNKNOWNS, _MOST_TERMS, _MOST_BITS = 60, 5000, 1 << 22
_MOST_TO_FACTOR = 400  # in degree and in terms


class _Quotient:
    """The formula as `top`/`bottom`. The bottom is not 0 where the formula is defined."""

    def __init__(self, node: Node) -> None:
        self.unknowns: list[Node] = []
        self._ring = fmpq_mpoly_ctx.get(("x", _MOST_UNKNOWNS))
        self._one = self._ring.constant(1)
        self._done: dict[Node, tuple[Any, Any]] = {}
        self.top, self.bottom = self._read(node)

    def _read(self, node: Node) -> tuple[Any, Any]:
        if node not in self._done:
            self._done[node] = self._converted(node)
        return self._done[node]

    def _converted(self, node: Node) -> tuple[Any, Any]:
        spend(5)
        if not node.free and isinstance(known := sample(node), fmpq):
            return self._ring.constant(known), self._one
        if node.name in ("add", "mul"):
            top, bottom = self._read(node.args[0])
            for above, below in map(self._read, node.args[1:]):
                if node.name == "mul":
                    top, bottom = _times(top, above), _times(bottom, below)
                elif below == bottom:
                    top += above
                else:
                    top, bottom = _times(top, below) + _times(above, bottom), _times(bottom, below)
            return top, bottom
        base, n = as_whole_power(node)
        if base is not node and abs(n) <= _MOST_TERMS:
            top, bottom = (_raised(part, abs(n)) for part in self._read(base))
            if n < 0 and top.is_zero():
                raise TooLarge
            return (top, bottom) if n >= 0 else (bottom, top)
        if len(self.unknowns) == _MOST_UNKNOWNS:
            raise TooLarge
        self.unknowns.append(node)
        return self._ring.gen(len(self.unknowns) - 1), self._one

    def as_node(self, polynomial: Any) -> Node:
        spend(10 * len(polynomial))
        terms = []
        for powers, coefficient in polynomial.terms():
            raised = (x ** number(n) for x, n in zip(self.unknowns, powers, strict=False) if n)
            terms.append(tidy_product(number(coefficient), *raised))
        return sum_of(terms)


def _bits(polynomial: Any) -> int:
    return max((c.height_bits() for c in polynomial.coeffs()), default=0) + len(polynomial).bit_length()


def _times(a: Any, b: Any) -> Any:
    spend(5 + len(a) * len(b) // 50)
    if len(found := a * b) > _MOST_TERMS or len(found) * _bits(found) > _MOST_BITS:
        raise TooLarge
    return found


def _raised(polynomial: Any, n: int) -> Any:
    if n <= 1:
        return polynomial**n
    degrees = [int(degree) for degree in polynomial.degrees() if degree > 0]
    terms = n * degrees[0] + 1 if len(degrees) == 1 else comb(n + len(polynomial), n + 1)
    if terms > _MOST_TERMS or min(terms, len(polynomial) ** 13) * n * _bits(polynomial) > _MOST_BITS:
        raise TooLarge
    spend(terms)
    return polynomial**n


@remembered
def _quotient(node: Node) -> _Quotient | None:
    with suppress(*NO_VALUE):
        return _Quotient(node)
    return None


def cancels(node: Node) -> bool:
    """Whether the formula is 0, wherever it is defined, by the laws of a field alone."""
    return (found := _quotient(node)) is not None and found.top.is_zero()


@remembered
def factored(node: Node) -> Node | None:
    """The same function, as a product over a common denominator."""
    if (found := _quotient(node)) is None:
        return None
    sizes = (max(len(side), side.total_degree(), _bits(side) // 8) for side in (found.top, found.bottom))
    if max(sizes) > _MOST_TO_FACTOR:
        return None
    powers, content = Counter[Node](), fmpq(1)
    for side, direction in ((found.top, 1), (found.bottom, -1)):
        spend(200 + 50 * len(side))
        constant, pairs = side.factor()
        content *= constant**direction
        for factor, n in pairs:
            powers[found.as_node(factor)] += direction * int(n)
    return tidy_product(number(content), *(factor ** number(n) for factor, n in powers.items() if n))


def polynomial(node: Node, x: Node) -> fmpq_poly | None:
    """The formula as a polynomial in x with rational coefficients, if it is one and has no gap."""
    if any(part.free and part.op.domains(part, True) != [[]] for part in parts(node)):
        return None
    found = _quotient(node)
    if found is None or found.unknowns not in ([], [x]) or not found.bottom.is_constant():
        return None
    if found.top.total_degree() > _MOST_TERMS:
        return None
    result = fmpq_poly()
    for powers, coefficient in found.top.terms():
        result[int(powers[0])] = coefficient
    return result / found.bottom.leading_coefficient()


def is_rational(node: Node) -> bool:
    """Whether it is a quotient of polynomials in its variables and in constants."""
    found = _quotient(node)
    return found is not None and all(not x.free or not x.args for x in found.unknowns)
