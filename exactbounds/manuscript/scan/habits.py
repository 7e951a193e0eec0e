"""How authors round: the last digit, the coarser side, and the inputs of a formula."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from flint import fmpq

from exactbounds.certified.balls import fraction
from exactbounds.certified.number import Number
from exactbounds.certified.printed import Fit, Printed
from exactbounds.certified.rounding import Kind, fit

DECIMALS = re.compile(r"(?<![\d.])\d*\.\d+(?!\d|\s*\\(?:overline|bar|dot)\b)")
_MOST_INPUTS, _FURTHEST = 24, 20_000


def _ends(value: Number) -> list[Fraction]:
    """An end far beyond every printed number is moved closer, since it would have too many digits."""
    ends = (value.lower, value.upper)
    limits = (Decimal(1).scaleb(max(-_FURTHEST, min(end.adjusted(), _FURTHEST))).copy_sign(end) for end in ends)
    return [Fraction(near if abs(end.adjusted()) > _FURTHEST else end) for end, near in zip(ends, limits, strict=True)]


def middle(value: Number) -> Fraction:
    return value.exact if value.exact is not None else sum(_ends(value), Fraction(0)) / 2


def shows(printed: Printed, value: Number) -> bool:
    """Whether the digits are the value's own, rounded or cut off. An enclosure passes if one of its ends does."""
    ends = [value.exact] if value.exact is not None else _ends(value)
    dotted = replace(printed, continues=True)
    return any(fit(dotted, Kind.PLAIN, fmpq(x.numerator, x.denominator)) is Fit.RIGHT for x in ends)


def without_end_zeros(printed: Printed) -> Printed:
    """3700 as a number of hundreds. Two digits always count."""
    digits = printed.text.lstrip("-")
    zeros = min(len(digits) - len(digits.rstrip("0")), max(0, len(digits) - 2)) if printed.is_integer else 0
    return replace(printed, places=-zeros) if zeros else printed


def units_apart(printed: Printed, value: Number) -> Fraction:
    return abs(middle(value) - fraction(printed.value)) / fraction(printed.unit)


def significant(digits: str) -> str:
    return digits.replace(".", "").lstrip("0")


def looks_rounded(digits: str) -> bool:
    """2.646 does, and 1.001 does not."""
    return len(significant(digits)) >= 4 and not re.search("00|99", significant(digits))


def may_be_rounded(digits: str) -> bool:
    """0.37 and 21.6 may be. 0.3 and 1.5 are taken as exact."""
    return len(significant(digits)) >= (2 if places(digits) >= 2 else 3)


def places(digits: str) -> int:
    return len(digits.partition(".")[2])


def moved(latex: str, changes: Mapping[str, str]) -> str:
    return DECIMALS.sub(lambda found: changes.get(found[0], found[0]), latex) if changes else latex


def furthest_inputs(
    inputs: Iterable[str], cut_off: Iterable[str], gap: Callable[[Mapping[str, str]], Fraction]
) -> dict[str, str]:
    """For each input, the number among those that round to it which narrows the gap between the sides most."""
    start, changes = gap({}), {}
    for digits in list(inputs)[:_MOST_INPUTS]:
        half = Decimal(5).scaleb(-places(digits) - 1)
        below, above = (f"{Decimal(digits) + step:f}" for step in (-half, half * (2 if digits in cut_off else 1)))
        changes[digits] = above if (gap({digits: above}) - start) * start < 0 else below
    return changes
