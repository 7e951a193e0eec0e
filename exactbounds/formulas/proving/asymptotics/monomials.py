"""The scale of growth on x ≥ start: products of powers of x and its logarithms, of exponentials, and of (−1)ˣ."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, TypeAlias

from flint import arb

from exactbounds.formulas.proving.asymptotics.constants import Constant
from exactbounds.formulas.proving.intervals import NOT_NEGATIVE, Interval
from exactbounds.formulas.work import spend

LEAST_START = 16  # log log log x is positive from here on
DEEPEST_LOG = 3
# A monomial is exp(Σ c·g). Each g is a monomial that tends to ∞, or an int k for the k-fold logarithm of x.
Generator: TypeAlias = "int | Monomial"
Combination = dict["Monomial", arb]


class Scale:
    """Makes each monomial once, so that they compare at once and keep what is known of them."""

    def __init__(self, start: int) -> None:
        self.start = start
        self._made: dict[Any, Monomial] = {}
        self.one, self.x, self.wave = self.monomial({}), self.power_of_log(0, 1), self.monomial({}, True)

    def monomial(self, exponents: Mapping[Generator, Constant], alternates: bool = False) -> "Monomial":
        spend(10 + 5 * len(exponents))
        kept = {g: c for g, c in exponents.items() if not c.is_zero}
        key = (alternates, frozenset((g, c.key) for g, c in kept.items()))
        if key not in self._made:
            self._made[key] = Monomial(self, kept, alternates)
        return self._made[key]

    def power_of_log(self, folds: int, power: int) -> "Monomial":
        return self.monomial({folds + 1: Constant.of(power)})

    def as_monomial(self, g: Generator) -> "Monomial":
        return self.power_of_log(g, 1) if isinstance(g, int) else g

    def at_start(self, g: Generator) -> arb:
        if not isinstance(g, int):
            return g.at_start
        return self.at_start(g - 1).log() if g else arb(self.start)


class Monomial:
    """Apart from the sign (−1)ˣ of one that `alternates`, it is positive. Its `size` is that positive part."""

    def __init__(self, scale: Scale, exponents: dict[Generator, Constant], alternates: bool) -> None:
        self.scale, self.exponents, self.alternates = scale, exponents, alternates
        self._products: dict[Monomial, Monomial] = {}

    def __mul__(self, other: "Monomial") -> "Monomial":
        if other not in self._products:
            merged = dict(self.exponents)
            for g, c in other.exponents.items():
                merged[g] = merged[g] + c if g in merged else c
            self._products[other] = self.scale.monomial(merged, self.alternates != other.alternates)
        return self._products[other]

    def __truediv__(self, other: "Monomial") -> "Monomial":
        return self * other.inverse

    @cached_property
    def inverse(self) -> "Monomial":
        return self.scale.monomial({g: -c for g, c in self.exponents.items()}, self.alternates)

    @cached_property
    def size(self) -> "Monomial":
        return self * self.scale.wave if self.alternates else self

    def raised(self, power: Constant) -> "Monomial":
        """Its size to this power."""
        return self.scale.monomial({g: c * power for g, c in self.exponents.items()})

    @cached_property
    def as_generator(self) -> Generator:
        if len(self.exponents) == 1:
            ((g, c),) = self.exponents.items()
            if isinstance(g, int) and g > 1 and c.rational == 1:
                return g - 1
        return self

    @cached_property
    def at_start(self) -> arb:
        """Of its size."""
        return sum((c.ball * self.scale.at_start(g) for g, c in self.exponents.items()), arb(0)).exp()

    @cached_property
    def trend(self) -> int | None:
        """1 if its size tends to ∞, −1 if to 0, and 0 if it is 1. None if the balls do not tell."""
        if not self.exponents:
            return 0
        for g, c in self.exponents.items():
            if all(other is g or self._outgrows(g, other) for other in self.exponents):
                return 1 if c.ball > 0 else -1 if c.ball < 0 else None
        return None

    def _outgrows(self, a: Generator, b: Generator) -> bool:
        if isinstance(a, int) and isinstance(b, int):
            return a < b
        return (self.scale.as_monomial(a) / self.scale.as_monomial(b)).trend == 1

    @cached_property
    def slope(self) -> Combination:
        """x times the derivative of the logarithm of its size."""
        found: Combination = {}
        for g, c in self.exponents.items():
            if isinstance(g, int):
                inner = {self.scale.monomial(dict.fromkeys(range(2, g + 1), Constant.of(-1))): arb(1)}
            else:
                inner = {g * m: d for m, d in g.slope.items()}
            for m, d in inner.items():
                found[m] = found.get(m, 0) + c.ball * d
        return found

    @cached_property
    def most(self) -> arb:
        """A bound on its size. It is finite only if the size is shown never to rise."""
        if self.trend == 0:
            return arb(1)
        falls = self.trend == -1 and relative(self.slope, leading(self.slope)).high <= 0
        return Interval.of(self.at_start).high if falls else arb.pos_inf()

    @cached_property
    def values(self) -> Interval:
        if self.alternates:
            return Interval(-self.size.most, self.size.most)
        least = Interval(arb(0), self.inverse.most).inverse().low
        return Interval(least, self.most).within(NOT_NEGATIVE)


def leading(monomials: Iterable[Monomial]) -> Monomial:
    """The size of the one that grows fastest, as far as the balls tell."""
    found, *others = monomials
    for other in others:
        found = other if (other / found).trend == 1 else found
    return found.size


def relative(combination: Combination, unit: Monomial) -> Interval:
    """The values of the combination divided by `unit`."""
    found = Interval.of(0)
    spend(12 * len(combination))
    for m, c in combination.items():
        found = found.plus(Interval.of(c).times((m / unit).values))
    return found


def values(combination: Combination) -> Interval:
    if not combination:
        return Interval.of(0)
    unit = leading(combination)
    return relative(combination, unit).times(unit.values)
