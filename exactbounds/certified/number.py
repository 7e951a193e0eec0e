"""The form in which results leave the package: decimal endpoints, and a rational where known."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_05UP,
    ROUND_CEILING,
    ROUND_DOWN,
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
    localcontext,
)
from fractions import Fraction
from numbers import Rational
from typing import TypeAlias

from flint import arb, ctx, fmpq

from exactbounds.certified.balls import START_BITS, Real, endpoints, fraction, precision, rational, settle
from exactbounds.errors import InputError, Undecided, shown

DEFAULT_DIGITS = 20
MAX_DIGITS = 4000
GUARD_DIGITS = 6  # computed beyond those shown, so that the last one shown is certain
MAX_DECIMAL_EXPONENT = 10**17  # within what `decimal` can hold
_TOO_LONG_TO_PRINT = 10**MAX_DIGITS
_FORMAT = re.compile(r"(?P<layout>.*?)(\.(?P<places>\d+))?(?P<style>[eEfFgGn%]?)", re.DOTALL)
_ONLY_PADDING = re.compile(r"([^0-9]?[<>^])?([1-9]\d*)?")

_Range: TypeAlias = tuple[Fraction | Decimal, Fraction | Decimal]


@dataclass(frozen=True, repr=False, eq=False)
class Number:
    """A real number, known by an enclosure. It formats and compares only where the answer is certain.

    Between two Numbers, == asks whether they are the same enclosure, and never raises.

    Parameters:
        lower, upper: decimals between which the number certainly lies.
        exact: its value, if that is rational and known.
    Raises:
        Undecided: from a comparison or a format that the enclosure is too wide to settle.

    >>> third = Number.of(fmpq(1, 3), digits=4)
    >>> third.lower, third.upper, third.exact
    (Decimal('0.3333'), Decimal('0.3334'), Fraction(1, 3))
    >>> f"{third:.6f}", third < Fraction(1, 2)
    ('0.333333', True)
    """

    lower: Decimal
    upper: Decimal
    exact: Fraction | None = None

    @classmethod
    def of(cls, x: Real, digits: int = DEFAULT_DIGITS) -> "Number":
        """Round x outward to `digits` significant digits, however wide it is."""
        with precision(max(ctx.prec, bits_for(digits))):
            low, high, exponent = _scaled_endpoints(x)
        return cls(
            _round(low, exponent, digits, ROUND_FLOOR),
            _round(high, exponent, digits, ROUND_CEILING),
            fraction(x) if isinstance(x, fmpq) else None,
        )

    def to_json(self) -> dict[str, str | None]:
        """The JSON form. It leaves out a rational with over 4,000 digits above or below the line."""
        exact = self.exact
        printable = exact is not None and max(abs(exact.numerator), exact.denominator) < _TOO_LONG_TO_PRINT
        return {
            "lower": _text(self.lower),
            "upper": _text(self.upper),
            "exact": str(exact) if printable else None,
        }

    def at_most_one(self) -> "Number":
        """The same enclosure for a number known to be at most 1, such as a probability."""
        return replace(self, upper=min(self.upper, Decimal(1)))

    def leading(self, digits: int) -> str:
        """The first `digits` digits if they are certain, with an ellipsis if more follow."""
        context = Context(prec=digits, rounding=ROUND_DOWN, Emin=MIN_EMIN, Emax=MAX_EMAX)
        cut = context.plus(self.lower if self.lower >= 0 else self.upper)
        if self.exact is None and context.plus(self.lower) != context.plus(self.upper):
            return str(self)
        mantissa, e, exponent = _text(cut).partition("e")
        return mantissa + ("" if cut == self.lower == self.upper else "…") + e + exponent

    def __float__(self) -> float:
        """An approximation; infinite past the range of floats."""
        try:
            return float(self.lower if self.exact is None else self.exact)
        except OverflowError:
            return float(self.lower)

    def __format__(self, spec: str) -> str:
        """Rounded to nearest, with six digits unless the format says otherwise. A width alone pads `str(self)`."""
        parts = _FORMAT.fullmatch(spec)
        if not parts or _ONLY_PADDING.fullmatch(spec):
            return format(str(self), spec)
        places, style = int(parts["places"] or 6), parts["style"]
        whole_digits = max(0, self.lower.adjusted(), self.upper.adjusted()) if style in ("f", "F", "%") else 0
        if self.exact is not None:
            # ROUND_05UP keeps a trace of the digits that it drops, so that rounding again is right.
            ends = [_round(rational(self.exact), 0, whole_digits + places + GUARD_DIGITS, ROUND_05UP)]
        elif whole_digits > MAX_DIGITS:
            raise Undecided(f"{self} is too large to write out; use the format e")
        elif self.lower < 0 <= self.upper:  # or -0.00 would differ from 0.00
            ends = [self.lower.copy_abs(), Decimal(0), self.upper]
        else:
            ends = [self.lower, self.upper]
        with localcontext(rounding=ROUND_HALF_EVEN):
            texts = {format(end, f"{parts['layout']}.{places}{style}") for end in ends}
        if len(texts) > 1:
            raise Undecided(f"{self} has too few certain digits for the format {spec!r}; ask for more digits")
        return texts.pop()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Number):
            return (self.lower, self.upper, self.exact) == (other.lower, other.upper, other.exact)
        return self._compare(other, lambda sign: sign == 0)

    def __hash__(self) -> int:
        low, high = self._range()
        return hash(low if low == high else (self.lower, self.upper, None))

    def __lt__(self, other: object) -> bool:
        return self._compare(other, lambda sign: sign < 0)

    def __le__(self, other: object) -> bool:
        return self._compare(other, lambda sign: sign <= 0)

    def __gt__(self, other: object) -> bool:
        return self._compare(other, lambda sign: sign > 0)

    def __ge__(self, other: object) -> bool:
        return self._compare(other, lambda sign: sign >= 0)

    def _range(self) -> _Range:
        return (self.lower, self.upper) if self.exact is None else (self.exact, self.exact)

    def _compare(self, other: object, accepts: Callable[[int], bool]) -> bool:
        """The answer of `accepts`, if it is the same for every sign that self − other can have."""
        theirs = other._range() if isinstance(other, Number) else _readings(other)
        if theirs is None:
            return NotImplemented
        (low, high), (their_low, their_high) = self._range(), theirs
        signs = range(_sign(low, their_high), _sign(high, their_low) + 1)
        answers = set(map(accepts, signs))
        if len(answers) > 1:
            raise Undecided(f"{self} is too close to {shown(other)} to compare; use more digits, or exact values")
        return answers.pop()

    def __str__(self) -> str:
        """The digits that both endpoints share, followed by an ellipsis if more follow."""
        low, high = _text(self.lower), _text(self.upper)
        if low == high:
            return low
        if self.exact is not None:
            return self.leading(len(self.lower.as_tuple().digits))
        shared = low[: next((i for i, c in enumerate(low) if c != high[i : i + 1]), len(low))]
        informative = re.fullmatch(r"-?\d+\.\d+", shared) and shared.strip("-0.")
        if "e" in low + high or not informative or len(shared) < max(len(low), len(high)) - 2:
            return f"[{low}, {high}]"
        return shared + "…"

    def __repr__(self) -> str:
        form = self.to_json()
        return f"<Number {form['exact'] or '[{lower}, {upper}]'.format(**form)}>"


def bits_for(digits: int) -> int:
    """A precision that usually yields this many digits at the first attempt."""
    return max(START_BITS, digits * 10 // 3 + 60)


def narrow(x: Real, digits: int) -> Number:
    """x as a Number whose endpoints are at most two units apart in the last digit, or `Undecided`."""
    if isinstance(x, arb) and not (x.is_finite() and x.rel_accuracy_bits() >= digits * 10 // 3 + 8):
        raise Undecided
    return Number.of(x, digits)


def enclose(compute: Callable[[], Real], digits: int = DEFAULT_DIGITS) -> Number:
    """Raise the precision until `compute` gives this many significant digits."""
    return settle(lambda: narrow(compute(), digits), bits_for(digits))


def show(x: Real, digits: int = 10, fraction: bool = True) -> str:
    """A short text for a message: a small fraction if allowed, or certain leading digits."""
    if fraction and isinstance(x, fmpq) and x.height_bits() <= 40:
        return str(x)
    return Number.of(x, digits + GUARD_DIGITS).leading(digits)


def fraction_text(x: Fraction | int) -> str:
    """All of its digits. Python's own `str` raises past 4,300."""
    return str(rational(x))


def _readings(x: object) -> _Range | None:
    """The least and the greatest value that x can mean; None if it is no real number.

    A float may stand for its binary value or for the decimal that it prints as.
    """
    if isinstance(x, Rational):
        value = Fraction(int(x.numerator), int(x.denominator))
        return value, value
    if not isinstance(x, float | Decimal):
        return None
    stored, printed = Decimal.from_float(x) if isinstance(x, float) else x, Decimal(str(x))
    return None if stored.is_nan() else (min(stored, printed), max(stored, printed))


def _sign(a: Fraction | Decimal, b: Fraction | Decimal) -> int:
    """The sign of a − b. Python compares the two types exactly, but cannot subtract them."""
    return (a > b) - (a < b)


def _scaled_endpoints(x: Real) -> tuple[fmpq, fmpq, int]:
    """(a, b, e) with a·10^e ≤ x ≤ b·10^e, without writing out a huge or tiny x."""
    if isinstance(x, fmpq):
        return x, x, 0
    if not x.is_finite():
        raise Undecided
    if x.is_zero():
        return fmpq(0), fmpq(0), 0
    exponent = int(x.abs_upper().log_base(10).mid().fmpq().floor())
    if exponent > MAX_DECIMAL_EXPONENT:
        raise InputError("the value is past the limit of 10^(10^17)")
    if exponent < -MAX_DECIMAL_EXPONENT:
        return fmpq(0 if x > 0 else -1), fmpq(1), 2 - MAX_DECIMAL_EXPONENT
    if abs(exponent) < 1000:
        return *endpoints(x), 0
    return *endpoints(x / arb(10) ** exponent), exponent


def _round(x: fmpq, exponent: int, digits: int, direction: str) -> Decimal:
    context = Context(prec=digits, rounding=direction, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return context.scaleb(context.divide(Decimal(str(x.p)), Decimal(str(x.q))), exponent)


def _text(x: Decimal) -> str:
    plain = -30 < x.adjusted() < min(30, len(x.as_tuple().digits))  # padding with zeros would invent digits
    return format(x, "f" if plain else "e")
