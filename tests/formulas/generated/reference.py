"""A tree's value by Python's fractions and mpmath. It shares no arithmetic with the package.

Each tree is evaluated at two precisions, with noise in the last place of every inexact result. Without the noise,
both runs would agree that (1 + 10^-200) - 1 is 0. A value counts only if the runs agree on every step.
"""

import math
import operator
from contextlib import contextmanager, suppress
from fractions import Fraction
from itertools import pairwise
from random import Random
from typing import Any, NamedTuple

import references
from formulas.generated.patience import OutOfTime, at_most
from mpmath import mp

from exactbounds.formulas.proving.intervals import Sign
from exactbounds.formulas.tree import OPERATIONS, parts

COMPARE = {
    "<": operator.lt, "<=": operator.le, "=": operator.eq, "!=": operator.ne, ">=": operator.ge, ">": operator.gt,
}
QUANTITIES = {"eta": references.eta}
_AGREEMENT = mp.mpf(2) ** -40
_EXACT_BITS, _MOST_TERMS = 20_000, 3000
_CHEAP_WHEN_HUGE = {"log", "sqrt", "atan"}


class NoValue(Exception):
    """The formula has no real value."""


class Unsure(Exception):
    """mpmath disagrees with itself, or cannot tell."""


class Estimate(NamedTuple):
    """`value` is a Fraction if it is exact."""

    value: Any
    error: Any


def reference(node, point=None, thorough=False):
    """Raises `NoValue` or `Unsure`. A `thorough` one takes more digits, and finer grids."""
    is_numerical = any(map(_is_numerical, _with_definitions(node)))
    precisions = [(60, 76)] if is_numerical else [(110, 150), (1500, 1600)]
    if thorough:
        precisions = [(80, 100)] if is_numerical else [(400, 500), (4000, 4200)]
    for pair in precisions:
        with suppress(Unsure, OutOfTime), at_most(30 if thorough else 1 if is_numerical else 0.2):
            runs = [_Run(bits, rank + 12 * thorough) for rank, bits in enumerate(pair, 1)]
            return _agreed(*(run.of(node, point or {}) for run in runs))
    raise Unsure


def real(x):
    return mp.mpf(x.numerator) / x.denominator if isinstance(x, Fraction) else x


def function_of(op):
    """The declaration's own spelling in mpmath."""
    if callable(op.mpmath):
        return lambda *arguments: op.mpmath(mp, *arguments)
    found = getattr(mp, op.mpmath)
    return found if op.arity != 0 else lambda: +found


def has_oracle(op):
    return bool(op.mpmath) or hasattr(_Run, f"_{op.name}")


def _with_definitions(node):
    for part in parts(node):
        yield part
        for clause in part.value.clauses if part.name == "call" and part.value else ():
            yield from _with_definitions(clause.body)


def _is_numerical(node):
    is_finite = node.name in ("sum", "prod") and not any(part.is_infinite for part in parts(node))
    return node.binds and not is_finite


def _agreed(coarse, fine):
    """Each run lists its inexact steps, and last its result; None is no value."""
    if len(coarse) != len(fine) or not all(map(_close, coarse, fine)):
        raise Unsure
    if fine[-1] is None:
        raise NoValue
    if isinstance(fine[-1], Fraction) and isinstance(coarse[-1], Fraction):
        return Estimate(fine[-1], 0)
    return Estimate(fine[-1], 16 * abs(mp.fsub(real(coarse[-1]), real(fine[-1]), exact=True)))


def _close(a, b):
    if a is None or b is None or (isinstance(a, Fraction) and isinstance(b, Fraction)):
        return a is b or (type(a) is type(b) and a == b)
    return abs(real(a) - real(b)) < _AGREEMENT * abs(real(b))


def _is_whole(x):
    return isinstance(x, Fraction) and x.denominator == 1


def _bits(x):
    return max(x.numerator.bit_length(), x.denominator.bit_length())


def _binomial(top, k):
    """For an integer k, as in Concrete Mathematics: it is 0 for k < 0, whatever the top."""
    if k.denominator == 1 and k < 500:
        return math.prod((top - i) / (i + 1) for i in range(int(k))) if k >= 0 else 0
    return None


def _power(base, exponent):
    is_short = _bits(base) * abs(exponent) < _EXACT_BITS or base in (0, 1, -1)
    return base ** int(exponent) if exponent.denominator == 1 and is_short else None


# What these do to fractions. None leaves it to mpmath.
_EXACT = {
    "add": lambda *terms: sum(terms), "mul": lambda *items: math.prod(items), "negative": operator.neg,
    "reciprocal": lambda x: 1 / x, "pow": _power, "abs": abs, "min": min, "max": max, "lesser": min,
    "floor": math.floor, "ceil": math.ceil, "frac": lambda x: x % 1, "binomial": _binomial,
    "factorial": lambda n: math.factorial(int(n)) if n.denominator == 1 and 0 <= n < 500 else None,
}
_CONTINUOUS = {"add", "mul", "negative", "reciprocal", "abs", "min", "max", "lesser"}


class _Run:
    """One evaluation. Two runs have different grids, by their `fineness`."""

    def __init__(self, bits, fineness):
        self.bits, self.fineness, self.noise = bits, fineness, Random(bits)
        self.steps, self.known, self.definition = [], {}, None

    def of(self, node, point):
        with mp.workprec(self.bits + 30):
            self.near = mp.ldexp(1, 20 - self.bits)
            try:
                result = self.value(node, point)
            except NoValue:
                result = None
        return [*self.steps, result]

    def value(self, node, point):
        if node in self.known:
            return self.known[node]
        if own := getattr(self, f"_{node.name}", None):
            found = own(node, point)
        else:
            found = self.applied(node.op, [self.value(arg, point) for arg in node.args])
        if self.steps is not None and not isinstance(found, Fraction):
            self.steps.append(found)
        if not node.free and self.definition is None:
            self.known[node] = found
        return found

    def blurred(self, x):
        return x + mp.ldexp(x * self.noise.uniform(-1, 1), -self.bits)

    def inexact(self, x):
        if not isinstance(x, Fraction):
            return x
        return real(x) if _is_whole(x) and _bits(x) < self.bits else self.blurred(real(x))

    def applied(self, op, arguments):
        if op.name in _EXACT and all(isinstance(x, Fraction) for x in arguments):
            try:
                if (found := _EXACT[op.name](*arguments)) is not None:
                    return Fraction(found) if _bits(Fraction(found)) < _EXACT_BITS else self.inexact(Fraction(found))
            except ZeroDivisionError:
                raise NoValue from None
        if op.name == "mul" and any(_is_whole(x) and x == 0 for x in arguments):
            return Fraction(0)
        reals = [self.inexact(x) for x in arguments]
        if op.name not in _CONTINUOUS:
            self._require_no_edge(op, arguments, reals)
        if (found := _by_mpmath(op, reals)) is None:
            raise NoValue
        is_plain = all(_is_whole(x) and abs(x) <= 4 for x in arguments)  # such as log 1
        if (is_plain or op.name in ("floor", "ceil")) and abs(found) * self.near < 1 and mp.isint(found):
            return Fraction(int(found))
        if found and abs(mp.mag(found)) > 10**9:
            raise Unsure
        return self.blurred(found)

    def _require_no_edge(self, op, arguments, reals):
        """An argument that cannot be told from an integer may lie on either side of a jump, a pole or an end."""
        for i, x in enumerate(reals):
            is_exponent = op.name == "pow" and i == 1
            if x and abs(mp.mag(x)) > 1200 and op.name not in _CHEAP_WHEN_HUGE and (op.name != "pow" or i):
                raise Unsure
            is_exact = _is_whole(arguments[i]) and _bits(arguments[i]) < self.bits
            if is_exact or not x or abs(x - mp.nint(x)) > abs(x) * self.near:
                continue
            if is_exponent and reals[0] < 0:
                raise Unsure
            sides = [mp.nint(x) * (1 + side * self.near) for side in (-1, 0, 1)]
            found = [_by_mpmath(op, [*reals[:i], y, *reals[i + 1 :]]) for y in sides]
            if not all(a is b or (None not in (a, b) and abs(a - b) <= abs(b) / 2**20) for a, b in pairwise(found)):
                raise Unsure

    def _literal(self, node, point):
        return Fraction(node.value.removesuffix("%")) / (100 if node.value.endswith("%") else 1)

    def _number(self, node, point):
        return Fraction(int(node.value.p), int(node.value.q))

    def _variable(self, node, point):
        return point[node]

    def _infinity(self, node, point):
        raise NoValue

    def _no_value(self, node, point):
        raise NoValue

    def _choose(self, node, point):
        test = self.value(node.args[0], point)
        sign = Sign.POSITIVE if test > 0 else Sign.NEGATIVE if test < 0 else Sign.NOUGHT
        return self.value(node.args[1 if sign in node.value else 2], point)

    def _quantity(self, node, point):
        arguments = [self._integer(arg, point) for arg in node.args]
        return self.blurred(real(QUANTITIES[node.value[0]](*arguments)))

    def _condition(self, node, point):
        for relation, sides in zip(node.value, pairwise(node.args), strict=True):
            a, b = (self.value(side, point) for side in sides)
            if not (isinstance(a, Fraction) and isinstance(b, Fraction)):
                a, b = real(a), real(b)
                if abs(a - b) <= abs(a) * self.near:
                    raise Unsure
            if not COMPARE[relation](a, b):
                return Fraction(0)
        return Fraction(1)

    def _cases(self, node, point):
        for result, condition in zip(node.args[::2], [*node.args[1::2], None], strict=False):
            if condition is None or self.value(condition, point):
                return self.value(result, point)
        raise NoValue

    def _call(self, node, point):
        """A definition with no clauses, or none at all, stands for the one that is being evaluated."""
        definition = node.value if node.value and node.value.clauses else self.definition
        key = (definition, *(self._argument(arg, point) for arg in node.args))
        if key not in self.known:
            outer, self.definition = self.definition, definition
            try:
                self.known[key] = self._by_clause(definition, key[1:])
            except RecursionError:
                raise Unsure from None
            finally:
                self.definition = outer
        return self.known[key]

    def _argument(self, node, point):
        try:
            return self.value(node, point)
        except NoValue:  # the definition may never use it
            raise Unsure from None

    def _by_clause(self, definition, arguments):
        for patterns, body in sorted(definition.clauses, key=lambda clause: not clause.is_base):
            pairs = list(zip(patterns, arguments, strict=True))
            if not all(x.free or isinstance(y, Fraction) for x, y in pairs):
                raise Unsure
            if all(x.free or self._number(x, {}) == y for x, y in pairs):
                return self.value(body, dict(pairs))
        raise NoValue

    def _end(self, node, point):
        if node.is_infinite or (node.name == "negative" and node.args[0].is_infinite):
            return mp.inf * (node.value or -1)
        return self.value(node, point)

    def _integer(self, node, point):
        found = self.value(node, point)
        if _is_whole(found):
            return int(found)
        raise NoValue if isinstance(found, Fraction) or abs(found - mp.nint(found)) > abs(found) * self.near else Unsure

    def _sum(self, node, point):
        return self._fold(node, point, "add", Fraction(0))

    def _prod(self, node, point):
        return self._fold(node, point, "mul", Fraction(1))

    def _fold(self, node, point, joins, neutral):
        body, index, low, high = node.args
        first, total, op = self._integer(low, point), neutral, OPERATIONS[joins]
        if not high.is_infinite:
            if not -1 <= (last := self._integer(high, point)) - first < _MOST_TERMS:
                raise Unsure  # conventions differ on ends in the wrong order
            for i in range(first, last + 1):
                total = self.applied(op, [total, self.value(body, {**point, index: Fraction(i)})])
            return total
        quiet = 0
        with self._unrecorded():  # only for terms that fall fast: slow series have closed forms in `families`
            for i in range(first, first + 400):
                before, total = total, self.applied(op, [total, self.value(body, {**point, index: Fraction(i)})])
                total = self.blurred(real(total))
                quiet = quiet + 1 if abs(total - real(before)) <= mp.ldexp(abs(total), 2 - self.bits) else 0
                if quiet > 6 * self.fineness:
                    return total
        raise Unsure

    @contextmanager
    def _unrecorded(self):
        """The two runs take different steps here."""
        steps, known, self.steps, self.known = self.steps, self.known, None, dict(self.known)
        try:
            yield
        finally:
            self.steps, self.known = steps, known

    @contextmanager
    def _curve(self, node, point):
        """A binder's body as a function, and its ends. A gap counts only at a random point: a limit may fill others."""
        body, x, *ends = node.args
        low, high = (real(self._end(end, point)) for end in ends)
        if not abs(high - low) > 2**-20:
            raise Unsure

        def at(place):
            return real(self.value(body, {**point, x: place}))

        with self._unrecorded():
            for share in (0.0731, 0.4519, 0.9277) if mp.isfinite(high - low) else ():
                at(low + (high - low) * share)
            try:
                yield at, low, high
            except NoValue:
                raise Unsure from None

    def _integral(self, node, point):
        with self._curve(node, point) as (at, low, high), mp.workprec(self.bits):
            if high == mp.inf and mp.isfinite(low):
                cuts = [low + step * (1 + mp.mpf(self.fineness) / 16) for step in (0, 1, 3, 8, 20, 40, 70)]
                if abs(at(cuts[-1])) > mp.ldexp(abs(at(cuts[1])), -55):
                    raise Unsure
            elif mp.isfinite(high - low):
                cuts = mp.linspace(low, high, self.fineness + 1)
            else:
                raise Unsure
            method = "gauss-legendre" if self.fineness < 10 else "tanh-sinh"
            return self.blurred(mp.quad(at, cuts, method=method, maxdegree=4))

    def _minimum(self, node, point, sign=1):
        has_low, has_high, is_integer = node.value or (True, True, False)
        if is_integer:
            first, last = (self._integer(end, point) for end in node.args[2:])
            indices = range(first + (not has_low), last + has_high)
            if not 0 < len(indices) < _MOST_TERMS:
                raise Unsure if indices else NoValue
            found = [self.value(node.args[0], {**point, node.args[1]: Fraction(i)}) for i in indices]
            is_exact = all(isinstance(x, Fraction) for x in found)
            return sign * min(sign * (x if is_exact else self.inexact(x)) for x in found)
        with self._curve(node, point) as (at, low, high):
            grid = self._grid(low, high)
            heights = [sign * at(x) for x in grid]
            best = heights.index(min(heights))
            valley = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
            return sign * min(heights[best], _valley_floor(lambda x: sign * at(x), *valley, self.bits))

    def _maximum(self, node, point):
        return self._minimum(node, point, -1)

    def _root(self, node, point):
        with self._curve(node, point) as (at, low, high):
            samples = [(x, at(x)) for x in self._grid(low, high)]
            changes = [(a, b, at_a) for (a, at_a), (b, at_b) in pairwise(samples) if at_a * at_b < 0]
            if len(changes) != 1:
                raise Unsure
            a, b, at_a = changes[0]
            for _ in range(self.bits - 6):
                a, b = ((a + b) / 2, b) if at((a + b) / 2) * at_a > 0 else (a, (a + b) / 2)
            return self.blurred(a)

    def _grid(self, low, high):
        if not low < high or not mp.isfinite(high - low):
            raise Unsure
        return mp.linspace(low, high, 10 + 13 * self.fineness)


def _valley_floor(at, a, b, steps):
    """By golden sections."""
    ratio = (mp.sqrt(5) - 1) / 2
    inner = a + ratio * (b - a)
    height = at(inner)
    for _ in range(steps):
        other = a + b - inner
        a, b = (a, b) if other < inner else (b, a)
        if (there := at(other)) < height:
            b, inner, height = inner, other, there
        else:
            a = other
        a, b = min(a, b), max(a, b)
    return height


def _by_mpmath(op, arguments):
    """None if it has no real value."""
    try:
        found = function_of(op)(*arguments)
    except (ZeroDivisionError, ValueError):
        return None
    except (OverflowError, MemoryError, mp.NoConvergence):
        raise Unsure from None
    return mp.re(found) if mp.isfinite(found) and not mp.im(found) else None
