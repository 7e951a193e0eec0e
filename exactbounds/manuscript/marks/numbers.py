"""Numbers as a manuscript writes them."""

import re

from exactbounds.certified.printed import Printed
from exactbounds.errors import InputError
from exactbounds.manuscript.tex.page import DECIMAL_COMMA, FRACTION_BAR, REPEAT
from exactbounds.manuscript.tex.places import Place

_LONGEST = 1100


def _pattern(bars: str) -> re.Pattern[str]:
    return re.compile(
        rf"(?<![\d^])(?<!\d[.{DECIMAL_COMMA}])(?P<sign>(?<![-)⟩\w])(?<![\d)⟩] )- ?)?"
        rf"(?:(?P<top>\d+) ?[{bars}] ?(?P<bottom>\d+)(?![.{DECIMAL_COMMA}]?\d)"
        rf"|(?P<head>\d*[.{DECIMAL_COMMA}]\d*){REPEAT}(?P<period>\d+){REPEAT}"
        rf"|(?P<digits>(?:\d+|(?<![A-Za-z]))[.{DECIMAL_COMMA}]\d+|0,\d+|\d+)"
        r"(?:[eE](?P<e>[-+]?\d{1,3})(?!\d)| ?× ?10\^(?P<power>[-+]?\d{1,3})(?!\d))?)"
        r"(?P<more> ?…)?(?P<percent> ?%)?",
        re.ASCII,
    )


# In a pair, a slash parts two numbers; elsewhere it makes a fraction.
_NUMBER = {False: _pattern(FRACTION_BAR + "/"), True: _pattern(FRACTION_BAR)}


def numbers_in(text: str, place: Place, paired: bool) -> list[tuple[Printed, int, int]]:
    """Every number in running text, with its start and its end.

    >>> [n.text for n, _, _ in numbers_in("for d=3, 119/144 or 83.52%.", Place("", 1), paired=False)]
    ['3', '119/144', '83.52%']
    """
    return [(_written(match, place), *match.span()) for match in _NUMBER[paired].finditer(text)]


def number_of(text: str, place: Place) -> Printed | None:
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


def _written(match: re.Match[str], place: Place) -> Printed:
    sign, percent = "-" * bool(match["sign"]), "%" * bool(match["percent"])
    if len(match[0]) > _LONGEST:
        raise place.error(f"a number is past the limit of {_LONGEST:,} characters")
    try:
        if match["period"]:
            head = match["head"].replace(DECIMAL_COMMA, ".")
            exact = Printed.parse(f"{head}({match['period']})").value
            return Printed.parse(f"{sign}{exact.p}/{exact.q}{percent}")
        if match["top"]:
            return Printed.parse(f"{sign}{match['top']}/{match['bottom']}{percent}")
        digits, exponent = re.sub(f"[,{DECIMAL_COMMA}]", ".", match["digits"]), match["e"] or match["power"]
        return Printed.parse(sign + digits + (f"e{exponent}" if exponent else "") + "…" * bool(match["more"]) + percent)
    except InputError as error:
        raise place.error(str(error)) from None
