"""Numbers as a manuscript writes them."""

import re
from typing import NamedTuple

from exactbounds.certified.rounding import Printed
from exactbounds.manuscript.tokens import DECIMAL_COMMA, FRACTION_BAR, Place

_LONGEST = 1100


class Written(NamedTuple):
    text: str
    number: Printed
    percent: bool
    continues: bool  # it ends in an ellipsis

    def places(self, at_least: int) -> int:
        """The decimals shown, in the unit shown."""
        return max(at_least, 4 if self.number.places is None else self.number.places - 2 * self.percent)


def _pattern(bars: str) -> re.Pattern[str]:
    return re.compile(
        rf"(?<![\w^])(?P<sign>(?<![-)⟩])(?<![\d)⟩] )- ?)?"
        rf"(?:(?P<top>\d+) ?[{bars}] ?(?P<bottom>\d+)(?![.{DECIMAL_COMMA}]?\d)"
        rf"|(?P<digits>\d*[.{DECIMAL_COMMA}]\d+|0,\d+|\d+)"
        r"(?:[eE](?P<e>[-+]?\d{1,3})(?!\d)| ?× ?10\^(?P<power>[-+]?\d{1,3})(?!\d))?)"
        r"(?P<more> ?…)?(?P<percent> ?%)?",
        re.ASCII,
    )


# In a pair, a slash parts two numbers; elsewhere it makes a fraction.
_NUMBER = {False: _pattern(FRACTION_BAR + "/"), True: _pattern(FRACTION_BAR)}


def numbers_in(text: str, place: Place, paired: bool) -> list[Written]:
    """Every number in running text.

    >>> [n.text for n in numbers_in("for d=3, 119/144 or 83.52%.", Place("", 1), paired=False)]
    ['3', '119/144', '83.52%']
    """
    return [_written(match, place) for match in _NUMBER[paired].finditer(text)]


def number_of(text: str, place: Place) -> Written | None:
    """The number that is a cell's whole text, if it is one."""
    match = _NUMBER[False].fullmatch(text.strip().rstrip("*").replace(",", DECIMAL_COMMA))
    return match and _written(match, place)


def whole_number_of(text: str) -> int | None:
    """A parameter: 3, 10,000, 10^4 or 2×10^3."""
    text = text.replace(" ", "")
    if re.fullmatch(rf"\d{{1,19}}|[1-9]\d{{0,2}}([,{DECIMAL_COMMA}]\d{{3}}){{1,5}}", text, re.ASCII):
        return int(re.sub(r"\D", "", text))
    power = re.fullmatch(r"(?:(\d{1,9})×)?(\d{1,9})\^(\d{1,2})", text, re.ASCII)
    return power and int(power[1] or 1) * int(power[2]) ** int(power[3])


def _written(match: re.Match[str], place: Place) -> Written:
    sign, percent = "-" if match["sign"] else "", bool(match["percent"])
    if len(match[0]) > _LONGEST:
        raise place.error(f"a number is past the limit of {_LONGEST:,} characters")
    if match["top"]:
        if not int(match["bottom"]):
            raise place.error("a fraction has the denominator 0")
        text = f"{sign}{match['top']}/{match['bottom']}"
    else:
        exponent = match["e"] or match["power"]
        text = sign + re.sub(f"[,{DECIMAL_COMMA}]", ".", match["digits"]) + (f"e{exponent}" if exponent else "")
    number = Printed.parse(text)
    if percent:
        number = Printed(number.value / 100, None if number.places is None else number.places + 2)
    return Written(text + "…" * bool(match["more"]) + "%" * percent, number, percent, bool(match["more"]))
