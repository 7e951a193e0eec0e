"""The coefficients of an expansion. Each has a ball, and while it is short an exact form, so that e − e is 0."""

from fractions import Fraction
from typing import Any

from flint import arb, fmpq

from exactbounds.certified.balls import fraction, rational
from exactbounds.errors import Undecided
from exactbounds.formulas.tree import ONE, Node, apply, number, product_of, sum_of

# An atom is a node, an int above 1, ("exp", term) or ("log", atom). One with a fractional power is positive.
Atom = Any
Term = frozenset[tuple[Atom, Any]]  # a product of atoms, each with its rational power
Form = dict[Term, fmpq]  # a sum of terms, each with its coefficient

_UNIT: Term = frozenset()
_MOST_TERMS, _MOST_BITS, _HIGHEST_POWER = 8, 4096, 1000
_PRIMES = [n for n in range(2, 100) if all(n % d for d in range(2, n))]


class Constant:
    __slots__ = ("ball", "form", "rational")

    def __init__(self, form: Form | None, ball: arb) -> None:
        self.form = form if form is not None and len(form) <= _MOST_TERMS else None
        self.rational: fmpq | None = None
        if form is not None and (not form or (len(form) == 1 and _UNIT in form)):
            self.rational = form.get(_UNIT, fmpq(0))
            ball = arb(self.rational)
        self.ball = ball

    @classmethod
    def of(cls, x: fmpq | arb | int) -> "Constant":
        if isinstance(x, arb) or (exact := fmpq(x)).height_bits() > _MOST_BITS:
            return cls(None, arb(x))
        return cls({_UNIT: exact} if exact != 0 else {}, _ANY)

    @classmethod
    def atom(cls, node: Node, ball: arb) -> "Constant":
        return cls(_single(node), ball)

    @property
    def is_zero(self) -> bool:
        return self.form == {}

    @property
    def key(self) -> Any:
        """Equal only for constants that are certainly equal."""
        return self if self.form is None else frozenset(self.form.items())

    def as_node(self) -> Node | None:
        if self.form is None:
            return None
        items = [_term_node(term) if c == 1 else number(c) * _term_node(term) for term, c in self.form.items()]
        return sum_of(items) if self.rational is None else number(self.rational)

    def __add__(self, other: "Constant") -> "Constant":
        if self.rational is not None and other.rational is not None:
            return Constant.of(self.rational + other.rational)
        if self.form is None or other.form is None:
            return Constant(None, self.ball + other.ball)
        return Constant(_summed([*self.form.items(), *other.form.items()]), self.ball + other.ball)

    def __mul__(self, other: "Constant") -> "Constant":
        if self.rational is not None and other.rational is not None:
            return Constant.of(self.rational * other.rational)
        if self.is_zero or other.is_zero:
            return Constant.of(0)
        if self.form is None or other.form is None:
            return Constant(None, self.ball * other.ball)
        products = [_term([*a, *b], c * d) for a, c in self.form.items() for b, d in other.form.items()]
        return Constant(_summed(products), self.ball * other.ball)

    def __neg__(self) -> "Constant":
        return self * Constant.of(-1)

    def whole_power(self, n: int) -> "Constant":
        if n < 0 and self.ball.contains(0):
            raise Undecided
        if self.form is None or abs(n) > _HIGHEST_POWER:
            return Constant(None, self.ball**n)
        if len(self.form) == 1:
            ((term, c),) = self.form.items()
            return Constant(_summed([_term([(atom, power * n) for atom, power in term], c**n)]), self.ball**n)
        if 0 <= n <= 4:
            return self * self.whole_power(n - 1) if n else Constant.of(1)
        return Constant(_single(self.as_node(), n), self.ball**n)

    def exp(self) -> "Constant":
        if self.form is None:
            return Constant(None, self.ball.exp())
        powers = []
        for term, c in self.form.items():
            inner = next((atom[1] for atom, power in term if power == 1 and _is(atom, "log")), None)
            is_a_power = len(term) == 1 and inner is not None and abs(c) <= _HIGHEST_POWER
            powers.append((inner if is_a_power else ("exp", term), fraction(c)))
        return Constant(_summed([_term(powers, fmpq(1))]), self.ball.exp())

    def log(self) -> "Constant":
        if not self.ball > 0:
            raise Undecided
        if self.form is None:
            return Constant(None, self.ball.log())
        (term, c), *others = self.form.items()
        unsure = [power for atom, power in term if not (isinstance(atom, int) or _is(atom, "exp"))]
        if others or c < 0 or len(unsure) > 1 or any(power % 2 == 0 for power in unsure):
            return Constant(_single(("log", self.as_node())), self.ball.log())
        powers: list[tuple[Atom, Any]] = [*term, *_factored(int(c.p), 1), *_factored(int(c.q), -1)]
        logs = [(atom[1] if _is(atom, "exp") else frozenset([(("log", atom), 1)]), rational(n)) for atom, n in powers]
        return Constant(_summed(logs), self.ball.log())


_ANY = arb.nan()  # replaced by the rational's own ball


def _is(atom: Atom, kind: str) -> bool:
    return isinstance(atom, tuple) and atom[0] == kind


def _single(atom: Atom, power: int = 1) -> Form:
    return {frozenset([(atom, power)]): fmpq(1)}


def _summed(items: list[tuple[Term, fmpq]]) -> Form | None:
    form: Form = {}
    for term, c in items:
        form[term] = form.get(term, 0) + c
    is_short = all(c.height_bits() <= _MOST_BITS for c in form.values())
    return {term: c for term, c in form.items() if c != 0} if is_short else None


def _term(powers: list[tuple[Atom, Any]], coefficient: fmpq) -> tuple[Term, fmpq]:
    merged: dict[Atom, Any] = {}
    for atom, power in powers:
        merged[atom] = merged.get(atom, 0) + power
    for atom in [atom for atom in merged if isinstance(atom, int) and abs(merged[atom]) <= _HIGHEST_POWER]:
        coefficient *= fmpq(atom) ** int(merged[atom] // 1)
        merged[atom] %= 1
    return frozenset((atom, power) for atom, power in merged.items() if power), coefficient


def _factored(n: int, sign: int) -> list[tuple[int, int]]:
    found = []
    for prime in _PRIMES:
        while n % prime == 0:
            found.append((prime, sign))
            n //= prime
    return found + [(n, sign)] * (n > 1)


def _term_node(term: Term) -> Node:
    items = [_atom_node(atom) ** number(rational(Fraction(n))) if n != 1 else _atom_node(atom) for atom, n in term]
    return product_of(sorted(items, key=_spelling)) if items else ONE


def _atom_node(atom: Atom) -> Node:
    if isinstance(atom, tuple):
        return apply(atom[0], _term_node(atom[1]) if atom[0] == "exp" else _atom_node(atom[1]))
    return number(atom) if isinstance(atom, int) else atom


def _spelling(node: Node, depth: int = 4) -> str:
    """An order that does not depend on where the nodes lie in memory."""
    own = node.name + (str(node.value) if not node.args else "")
    return own + "".join(_spelling(arg, depth - 1) for arg in node.args[:3] if depth)
