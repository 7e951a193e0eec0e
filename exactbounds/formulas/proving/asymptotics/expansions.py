"""A function on x ≥ start as a sum of monomials, and an error that a second such sum bounds."""

from collections.abc import Callable
from functools import cached_property
from math import factorial

from flint import arb, fmpq

from exactbounds.errors import Undecided
from exactbounds.formulas.proving.asymptotics.constants import Constant
from exactbounds.formulas.proving.asymptotics.monomials import (
    DEEPEST_LOG,
    Combination,
    Monomial,
    Scale,
    leading,
    relative,
    values,
)
from exactbounds.formulas.proving.intervals import Interval, Sign
from exactbounds.formulas.work import spend

Terms = dict[Monomial, Constant]
_ONE, _EITHER_SIGN = Constant.of(1), arb(0, 1)


class Series(Scale):
    """Its expansions keep what matters to a relative accuracy of about start^−order."""

    def __init__(self, start: int, order: int) -> None:
        super().__init__(start)
        self.order, self.tolerance = order, arb(start) ** -order

    def term(self, c: Constant, m: Monomial | None = None) -> "Expansion":
        return Expansion(self, {m or self.one: c})

    def between(self, found: Interval) -> "Expansion":
        """Any function with these values."""
        if not found.bounded:
            raise Undecided
        middle = found.as_ball().mid()
        error = found.minus(Interval.of(middle)).absolute().high
        return Expansion(self, {} if middle.is_zero() else {self.one: Constant.of(middle)}, {self.one: error})


class Expansion:
    """At each x the function differs from Σ c·m over `terms` by at most Σ e·m over `errors`."""

    def __init__(self, series: Series, terms: Terms, errors: Combination | None = None) -> None:
        self.series, self.terms = series, {m: c for m, c in terms.items() if not c.is_zero}
        self.errors = dict(errors or {})
        if len(self.terms) > series.order + 1:
            self._trim()
        self.errors = _merged(self.errors)

    def _trim(self) -> None:
        unit, order = leading(self.terms), self.series.order
        largest = abs((self.terms.get(unit) or self.terms[unit * self.series.wave]).ball).lower()
        spend(6 * len(self.terms))
        ranked = sorted(self.terms, key=lambda m: (m / unit).size.most, reverse=True)
        for rank, m in enumerate(ranked[order + 1 :]):
            size, magnitude = (m / unit).size.most, abs(self.terms[m].ball)
            tolerance = self.series.tolerance
            if rank > 10 * order or (size < tolerance and size * magnitude < tolerance * largest):
                _add(self.errors, m.size, magnitude)
                del self.terms[m]

    def __add__(self, other: "Expansion") -> "Expansion":
        spend(10 + 3 * len(other.terms))
        terms, errors = dict(self.terms), dict(self.errors)
        for m, c in other.terms.items():
            terms[m] = terms[m] + c if m in terms else c
        for m, e in other.errors.items():
            _add(errors, m, e)
        return Expansion(self.series, terms, errors)

    def __neg__(self) -> "Expansion":
        return Expansion(self.series, {m: -c for m, c in self.terms.items()}, self.errors)

    def __mul__(self, other: "Expansion") -> "Expansion":
        spend(10 + 4 * len(self.terms) * len(other.terms))
        terms: Terms = {}
        for a, c in self.terms.items():
            for b, d in other.terms.items():
                m = a * b
                terms[m] = terms[m] + c * d if m in terms else c * d
        errors: Combination = {}
        for first, second in ((self, other), (other, self)):
            for a, e in first.errors.items():
                for b, f in second.majorant.items():
                    _add(errors, a * b, e * f)
        return Expansion(self.series, terms, errors)

    @cached_property
    def majorant(self) -> Combination:
        """A bound on the absolute value."""
        found = dict(self.errors)
        for m, c in self.terms.items():
            _add(found, m.size, abs(c.ball))
        return _merged(found)

    @cached_property
    def _combination(self) -> Combination:
        found = {m: c.ball for m, c in self.terms.items()}
        for m, e in self.errors.items():
            _add(found, m, e * _EITHER_SIGN)
        return found

    @cached_property
    def values(self) -> Interval:
        return values(self._combination)

    @cached_property
    def lead(self) -> Monomial:
        return leading(self._combination or [self.series.one])

    @cached_property
    def sign(self) -> Sign:
        """If it is one sign but 0, the function stays between two multiples of its `lead`, or above one."""
        return Sign.of(relative(self._combination, self.lead))

    @cached_property
    def limit(self) -> Constant | None:
        """The finite one, if the expansion shows it."""
        moving = [*self.errors, *(m for m in self.terms if m is not self.series.one)]
        return self.terms.get(self.series.one, Constant.of(0)) if all(m.trend == -1 for m in moving) else None

    @property
    def infinite_limit(self) -> int:
        """1 or −1 if it tends to ∞ or −∞, and 0 if that is not shown."""
        return {Sign.POSITIVE: 1, Sign.NEGATIVE: -1}.get(self.sign, 0) if self.lead.trend == 1 else 0

    def as_error(self) -> "Expansion":
        return Expansion(self.series, {}, self.majorant)

    def parted(self, chosen: Callable[[Monomial], bool]) -> tuple["Expansion", "Expansion"]:
        """The chosen terms, and all the rest."""
        rest = {m: c for m, c in self.terms.items() if not chosen(m)}
        first = {m: c for m, c in self.terms.items() if m not in rest}
        return Expansion(self.series, first), Expansion(self.series, rest, self.errors)

    def parity(self) -> "Expansion | None":
        """(−1) to this power, for an integer x, if it is a polynomial with integer coefficients."""
        sign, alternates = 1, False
        for m, c in self.terms.items():
            degree = m.exponents[1].rational if m.exponents.keys() == {1} else None if m.exponents else fmpq(0)
            if m.alternates or degree is None or degree.q != 1 or degree < 0 or c.rational is None or c.rational.q != 1:
                return None
            if c.rational.p % 2:
                sign, alternates = (sign, not alternates) if degree > 0 else (-sign, alternates)
        return None if self.errors else self.series.term(Constant.of(sign), self.series.wave if alternates else None)

    def taylor(self, coefficient: Callable[[int], Constant], remainder: Callable[[int, arb], arb]) -> "Expansion":
        """A power series at this small function u. What follows n terms is at most remainder(n, sup |u|)·|u|ⁿ."""
        if not self._combination:
            return self.series.term(coefficient(0))
        size, order = self.values.absolute().high, self.series.order
        ratio = max(size, self.lead.most) if self.lead.trend == -1 else size
        n = next((n for n in range(min(order + 1, 4), 4 * order) if ratio**n < self.series.tolerance), 4 * order)
        if not (bound := remainder(n, size)).is_finite():
            raise Undecided
        found = Expansion(self.series, {}, {self.series.one: abs(bound)})
        for j in reversed(range(n)):
            found = self.series.term(coefficient(j)) + self * found
        return found

    def exp(self) -> "Expansion":
        series = self.series
        growing, rest = self.parted(lambda m: m.trend == 1 and not m.alternates)
        constant, small = rest.parted(lambda m: m is series.one)
        level = constant.terms.get(series.one, Constant.of(0))
        if not small.values.bounded and any(m.trend == 1 for m in small.majorant):
            # Only a bound is left: the exponent is at most a multiple of its lead.
            if self.lead.trend != 1 or not (most := relative(self._combination, self.lead).high).is_finite():
                raise Undecided
            return series.term(Constant.of(most), self.lead).exp().as_error()
        factor = series.term(level.exp(), series.monomial({m.as_generator: c for m, c in growing.terms.items()}))
        if not small.values.absolute().high < 1:
            return factor * series.between(small.values.exp())
        return factor * small.taylor(lambda j: Constant.of(fmpq(1, factorial(j))), lambda n, r: r.exp() / factorial(n))

    def _factored(self) -> tuple[Constant, Monomial, "Expansion"]:
        """(c, m, u) with the function equal to c·m·(1 + u). It must be positive."""
        if self.sign is not Sign.POSITIVE or self.lead not in self.terms:
            raise Undecided
        c, (_, rest) = self.terms[self.lead], self.parted(lambda m: m is self.lead)
        return c, self.lead, rest * self.series.term(c.whole_power(-1), self.lead.inverse)

    def log(self) -> "Expansion":
        c, m, u = self._factored()
        series = self.series
        if DEEPEST_LOG + 1 in m.exponents:
            raise Undecided
        outer = Expansion(series, {series.as_monomial(g): d for g, d in m.exponents.items()} | {series.one: c.log()})
        if not u.values.absolute().high < 1:
            return outer + series.between(u.values.plus(Interval.of(1)).log())
        return outer + u.taylor(_coefficient_of_log, lambda n, size: 1 / (n - n * size))

    def raised(self, power: Constant) -> "Expansion":
        """Of a positive function."""
        c, m, u = self._factored()
        is_whole = power.rational is not None and power.rational.q == 1
        outer = c.whole_power(int(power.rational.p)) if is_whole and power.rational else (power * c.log()).exp()
        factor = self.series.term(outer, m.raised(power))
        binomials = [_ONE]

        def binomial(j: int) -> Constant:
            while len(binomials) <= j:
                k = len(binomials)
                binomials.append(binomials[-1] * (power + Constant.of(1 - k)) * Constant.of(fmpq(1, k)))
            return binomials[j]

        def remainder(n: int, size: arb) -> arb:  # the later terms fall at least as fast as a geometric series
            ratio = size * ((abs(power.ball) + n) / (n + 1)).max(arb(1))
            return abs(binomial(n).ball) / (1 - ratio) if ratio < 1 else arb.nan()

        if u.values.absolute().high * (abs(power.ball) + 3) / 4 < 1 and u.values.absolute().high < 1:
            return factor * u.taylor(binomial, remainder)
        spread = u.values.plus(Interval.of(1)).log().times(Interval.of(power.ball)).exp()
        return factor * self.series.between(spread)

    def whole_power(self, n: int) -> "Expansion":
        series = self.series
        if n < 0 or n > 16:
            for unit in (series.term(c, m) for m in (series.one, series.wave) for c in (_ONE, -_ONE)):
                if (positive := self * unit).sign is Sign.POSITIVE:
                    return positive.raised(Constant.of(n)) * unit.whole_power(n % 2)
        if n < 0 or n > 1 << 20:
            raise Undecided
        if n <= 1:
            return self if n else series.term(_ONE)
        half = self.whole_power(n // 2)
        return half * half * self if n % 2 else half * half


def _coefficient_of_log(j: int) -> Constant:
    return Constant.of(fmpq((-1) ** (j + 1), j) if j else 0)


def _add(combination: Combination, m: Monomial, c: arb) -> None:
    combination[m] = combination[m] + c if m in combination else c


def _merged(errors: Combination) -> Combination:
    """A bound with fewer monomials: each one that never gains on another joins it."""
    remaining = {m: Interval.of(e).high for m, e in errors.items() if not e.is_zero()}
    if len(remaining) <= 1:
        return remaining
    found: Combination = {}
    while remaining:
        spend(5 * len(remaining))
        unit, total = leading(remaining), arb(0)
        for m in [m for m in remaining if (m / unit).most.is_finite()]:
            total += remaining.pop(m) * (m / unit).most
        found[unit] = Interval.of(total).high
    return found
