"""Real numbers that are exact rationals or balls, and the only sound ways to compare them.

On balls, `a < b` being False means "false or unknown". The comparisons here raise `Undecided`
in the unknown case, so both of their answers can be trusted, and `settle` retries with more bits.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from threading import RLock
from typing import TypeAlias, TypeVar

from flint import arb, ctx, fmpq

from exactbounds.errors import Undecided

Real: TypeAlias = fmpq | arb
T = TypeVar("T")

_EXACT = (fmpq, int)

START_BITS = 128
MAX_BITS = 65536
# Rationals longer than this become balls. It covers the 4,000 digits that output shows.
SHORT_BITS = 16384

_cap: ContextVar[int] = ContextVar("precision_cap", default=MAX_BITS)
_precision_lock = RLock()  # FLINT's precision is global to the process


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work with this many bits inside the block."""
    with _precision_lock:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


@contextmanager
def precision_cap(bits: int) -> Iterator[None]:
    """Make `settle` give up past this many bits."""
    token = _cap.set(bits)
    try:
        yield
    finally:
        _cap.reset(token)


def settle(attempt: Callable[[], T], bits: int = START_BITS) -> T:
    """Call `attempt` at doubling precision until it no longer raises `Undecided`.

    >>> settle(lambda: less(arb(1), 1 + arb(-500).exp()))
    True
    """
    cap = _cap.get()
    while True:
        try:
            with precision(min(bits, cap)):
                return attempt()
        except Undecided:
            if bits >= cap:
                raise Undecided(f"not settled at the precision limit of {cap:,} bits") from None
            bits *= 2


def ball(x: Real | int) -> arb:
    """A ball around x. Floats are refused: FLINT would take them for exact."""
    if isinstance(x, arb):
        return x
    if not isinstance(x, _EXACT):
        raise TypeError(f"{type(x).__name__} is neither exact nor a ball")
    return arb(x)


def less(a: Real | int, b: Real | int) -> bool:
    """Whether a < b. Raises `Undecided` if the balls do not tell."""
    if isinstance(a, _EXACT) and isinstance(b, _EXACT):
        return bool(a < b)
    x, y = ball(a), ball(b)
    if x < y:
        return True
    if x >= y:
        return False
    raise Undecided


def at_most(a: Real | int, b: Real | int) -> bool:
    """Whether a ≤ b. Raises `Undecided` if the balls do not tell."""
    return not less(b, a)


def power(base: fmpq, exponent: int) -> Real:
    """base^exponent: exact while short, a ball after that."""
    short = (base.height_bits() - 1) * exponent <= SHORT_BITS
    return base**exponent if short else arb(base) ** exponent


def rational(x: Fraction | int | str) -> fmpq:
    """FLINT's rational for a Fraction, an int, or text such as '0.835' or '119/144'."""
    return fmpq(*Fraction(x).as_integer_ratio())


def fraction(x: fmpq) -> Fraction:
    """Python's rational for FLINT's; the two types do not compare equal."""
    return Fraction(int(x.p), int(x.q))


def endpoints(x: Real) -> tuple[fmpq, fmpq]:
    """Rationals below and above x, for an x of moderate size."""
    if isinstance(x, fmpq):
        return x, x
    if not x.is_finite() or not abs(x) < arb(2) ** (2 * MAX_BITS):
        raise Undecided
    # Widening bounds the endpoints' length; FLINT aborts the process on an oversized rational.
    wide = x if x.is_exact() and not abs(x) < _negligible() else x + _negligible() * arb(0, 1)
    return wide.lower().fmpq(), wide.upper().fmpq()


def _negligible() -> arb:
    return arb(2) ** (-2 * MAX_BITS)
