"""What the two sides of a printed relation may mean, where authors write more than two bare formulas."""

import re
from typing import NamedTuple

from exactbounds.manuscript.factors import without_common_factor
from exactbounds.manuscript.tex.atoms import atoms_of, spelled
from exactbounds.manuscript.tex.chains import Link
from exactbounds.manuscript.tex.relation_signs import MEANINGS, MEMBER

_TEXT = r"\\(?:text(?:rm|normal|up)?|[mh]box|mathrm)"
_ELLIPSIS = r"\s*(?:\.\.\.|…|\\[lc]?dots[cbo]?(?![a-z]))"
_NO_VALUE = re.compile(rf"\\[a-zA-Z]*(?:ref|cite)\w*\*?\s*\{{[^{{}}]*\}}|{_TEXT}\s*\{{\s*[^\d\s\\][^{{}}]*\}}")
_DECIMAL = re.compile(
    r"\.\d|\d\.\s*\\(?:overline|bar|dot)|\d\s*\\%|\\num\b|\{\.\}\d|(?<!\},\d)\d\{,\}(?!000(?!\d)|\d{3}\{,\})\d(?!\d\d\{)"
    r"|^[-{\s]*(?:0,(?!1$)\d+[}\s]*$|\d+\s*\\(?:times|cdot)\s*10\s*\^\s*(?:\d|\{[-\s\d]+\})[}\s]*$)"
)
_WORD_UNIT = rf"{_TEXT}\s*\{{(?!\s*(?:[dei]|[A-Z]{{2,}})\s*\}})[^{{}}\d$]*\}}(?:\s*\^\s*(?:\d|\{{-?\d\}}))?"
_UNIT = re.compile(
    rf"(?<=[\d}})\]a-z])\s*((?:{_WORD_UNIT}|\\[dt]?frac\s*\{{\s*{_WORD_UNIT}\s*\}}\s*\{{\s*{_WORD_UNIT}\s*\}})"
    rf"(?:\s*/?\s*{_WORD_UNIT}){{0,3}})$"
)
_LETTER_UNIT = re.compile(r"(?<=\d)\s*((?:[kcm]?m|k?g|s|ft|lb|hr?|min)(?:\^\d)?(?:/(?:s|hr?|min)(?:\^\d)?)?)$")
_DEGREES = re.compile(r"(\d*\.?\d+)\s*(?:\^\s*(?:\\circ\b|\{\s*\\circ\s*\})|°|\\degree\b)")
_SIZE = r"(?:\\(?:left|right|[bB]igg?[lr]?)\s*)?"
_TUPLE = re.compile(rf"{_SIZE}([(\[]|\\langle)(.*?){_SIZE}([)\]]|\\rangle)", re.DOTALL)
# Notation with two meanings, and how each is spelled out.
_AMBIGUOUS = {
    re.compile(rf"{_SIZE}\\\{{((?:(?!\\\{{)[^,])*?){_SIZE}\\\}}"): {
        "braces as brackets": r"(\1)",
        "braces as the fractional part": r"((\1)-\\lfloor \1\\rfloor)",
    },
    re.compile(r"(?<![\d.}])([1-9]\d{0,2})\{,\}(?!000)(\d{3})(?![\d.]|\{,)"): {
        "{,} as a decimal comma": r"\1.\2",
        "{,} as a mark of thousands": r"\1\2",
    },
    re.compile(r"(?<![\d.^_])(?<!frac )(\d+)\s*(\\[dt]?frac\s*(?:\d\d|\{\d+\}\s*\{\d+\}))(?![\d^])"): {
        "a number before a fraction as a mixed number": r"(\1+\2)",
        "a number before a fraction as a factor": r"\1\\cdot\2",
    },
    re.compile(r"^(-?\d*\.(?:\d|\\,)*) ?\((\d+)\)$"): {
        "the brackets as a factor": r"\1\\cdot \2",
        "the brackets as repeating digits": r"\1\\overline{\2}",
        "the brackets as an uncertainty": r"\1",
    },
}
_LONGEST = 5000


class Reading(NamedTuple):
    """A failure under a `weak` reading says nothing. `cut_off` holds the inputs that ended in an ellipsis.

    A finding has the sides as they are `shown`, if that is given.
    """

    left: str
    right: str
    shown: tuple[str, str] | None = None
    assumptions: tuple[str, ...] = ()
    weak: bool = False
    cut_off: frozenset[str] = frozenset()
    has_unit: bool = False

    def assuming(self, assumption: str, left: str, right: str) -> "Reading":
        return self._replace(left=left, right=right, assumptions=(*self.assumptions, assumption))


def has_decimal(link: Link) -> bool:
    sides = (_NO_VALUE.sub(" ", _percent(term.text)) for term in (link.left, link.right))
    return any(_DECIMAL.search(side) for side in sides) or bool(
        MEANINGS.get(link.sign) == "≈" and re.fullmatch(r"-?\d+,(\d{1,2}|\d{4,})", link.right.text)
    )


def components(left: str, sign: str, right: str) -> list[tuple[str, str, str]]:
    """The relations between numbers that this one states: one for each coordinate, or for each end of an interval."""
    lefts, rights = _coordinates(left), _coordinates(right)
    if sign in MEMBER:
        ends = _TUPLE.fullmatch(right)
        if not ends or len(rights) != 2:
            return []
        return [(left, ">=" if ends[1] == "[" else ">", rights[0]), (left, "<=" if ends[3] == "]" else "<", rights[1])]
    if (relation := MEANINGS.get(sign)) is None:
        return []
    if relation in ("=", "≈") and len(lefts) == len(rights) > 1:
        return [(one, relation, other) for one, other in zip(lefts, rights, strict=True)]
    if relation in ("=", "≈") and all(re.match(r"\\pm\b", side) for side in (left, right)):
        return [(left.removeprefix("\\pm").strip(), relation, right.removeprefix("\\pm").strip())]
    return [(left, relation, right)]


def _coordinates(side: str) -> list[str]:
    if len(side) > _LONGEST or not (found := _TUPLE.fullmatch(side)):
        return []
    atoms, parts, start, position = atoms_of(re.sub(r"(?<=\d),(?=\d)", ", ", found[2])), [], 0, 0
    while position < len(atoms.texts):
        if atoms.texts[position] in (")", "]", "\\rangle"):  # the outer brackets were no pair
            return []
        if atoms.texts[position] == ",":
            parts.append(spelled(atoms.texts[start:position]))
            start = position + 1
        position = atoms.end_of(position)
    return [*parts, spelled(atoms.texts[start:])]


def readings(left: str, relation: str, right: str) -> list[Reading]:
    r"""The likeliest comes first. The relation is right if it holds under any of them.

    >>> [(one.left, one.right) for one in readings(r"100 \cdot 3/80", "=", r"3.75\%")]
    [('100 \\cdot 3/80', '3.75\\%'), ('100 \\cdot 3/80', '3.75')]
    """
    if len(left + right) > _LONGEST:
        return [Reading(left, right)]
    bare = _bare(Reading(_tidy(left), _tidy(right)), relation)
    found = _degrees(_without_inner_dots(bare._replace(shown=(bare.left, bare.right)), relation))
    for pattern, meanings in _AMBIGUOUS.items():
        found = [other for one in found for other in _each_meaning(one, pattern, meanings)]
    for alternatives in (_times_100, _repeating):
        found = [other for one in found for other in alternatives(one)]
    return found


def _percent(side: str) -> str:
    return re.sub(rf"{_TEXT}\s*\{{\s*\\%\s*[.,]?\}}", r"\\%", side)


def _tidy(side: str) -> str:
    """With one spelling for the numbers in it."""
    if side[:1] == "{" and (atoms := atoms_of(side)).end_of(0) == len(atoms.texts):
        side = side[1:-1].strip()
    side = re.sub(r"\\(?:SI|qty)\s*\{([^{}]*)\}\s*\{\s*\\percent\s*\}", r"\1\\%", _percent(side))
    side = re.sub(r"\\(?:SI|qty)\s*\{([^{}]*)\}\s*\{([^{}]*)\}", r"\\num{\1}\\text{\2}", side)
    side = re.sub(rf"{_TEXT}\s*\{{\s*(?:\\\$)?(\d*\.?\d+)\s*([^{{}}]*)\}}", r"\1\\text{\2}", side)
    side = re.sub(rf"\\\$|{_TEXT}\s*\{{[\s.,]*\}}", "", side).replace("{.}", ".").strip()
    side = re.sub(r"^(-?\d+),(\d{1,2}|\d{4,})$|^(-?0),(\d+)$", lambda found: found[0].replace(",", "."), side)
    side = re.sub(r"^([\d.]+) ?: ?([\d.]+)$", r"\1/\2", side)
    side = re.sub(r"(?<=\d)\{,\}(?=\d)(?!\d{3}(?!\d))", ".", side)
    if not re.search(r"\\(?:min|max|gcd|binom)|[a-zA-Z]\s*\([^()]*,", side):  # where a comma may part arguments
        grouped = r"(?<![\d.,])[1-9]\d{0,2}(?:(?:,\d{3})+|(?: \d{3})+)(?![\d,])"
        side = re.sub(grouped, lambda found: re.sub(r"\D", "", found[0]), side)
    return side


def _bare(reading: Reading, relation: str) -> Reading:
    """Without a factor or a unit that stands with the number."""
    left, right = reading.left, reading.right
    if cancelled := without_common_factor(left, right, relation):
        return reading.assuming(f"This cancels {cancelled.common} on both sides", cancelled.left, cancelled.right)
    (left, left_unit), (right, right_unit) = _split_unit(left), _split_unit(right)
    units = {unit for unit in (left_unit, right_unit) if unit}
    if not units or (left_unit != right_unit and relation not in ("=", "≈")):
        return reading
    stripped = reading.assuming(f"This leaves out the unit {' and '.join(sorted(units))}", left, right)
    return stripped._replace(has_unit=True, weak=len(units) > 1 or "\\" not in min(units))


def _split_unit(side: str) -> tuple[str, str]:
    tail = side[-120:]
    found = _UNIT.search(tail) or _LETTER_UNIT.search(tail)
    if not found or re.search(r"\\(?:cdot|times)$", rest := side[: len(side) - len(found[0])]):
        return side, ""
    return rest, found[1]


def _without_inner_dots(reading: Reading, relation: str) -> Reading:
    """1/0.718… has an input that was cut off."""
    sides, cut_off = [], set[str]()
    dotted = re.compile(rf"(\d*\.\d+){_ELLIPSIS}")
    for side in (reading.left, reading.right):
        if not re.fullmatch(r"[-\s]*(?:\\%|\\(?:times|cdot)\s*10\s*\^[-{}\s\d]+)?", dotted.sub("", side, count=1)):
            cut_off.update(dotted.findall(side))
            side = dotted.sub(r"\1", side)
        sides.append(side)
    weak = reading.weak or (bool(cut_off) and relation not in ("=", "≈"))
    return reading._replace(left=sides[0], right=sides[1], cut_off=frozenset(cut_off), weak=weak)


def _degrees(reading: Reading) -> list[Reading]:
    """An angle in a formula becomes radians. A lone angle may be compared with degrees or with radians."""
    sides = reading.left, reading.right
    if not any(map(_DEGREES.search, sides)):
        return [reading]
    is_lone = [_DEGREES.fullmatch(side.lstrip("- ")) is not None for side in sides]
    forms = [r"\1" if lone else r"(\\frac{\1\\pi}{180})" for lone in is_lone]
    plain = [_DEGREES.sub(form, side) for side, form in zip(sides, forms, strict=True)]
    if sum(is_lone) != 1:
        return [reading._replace(left=plain[0], right=plain[1])]
    scaled = [side if lone else rf"\frac{{180}}{{\pi}}\cdot({side})" for side, lone in zip(plain, is_lone, strict=True)]
    converted = reading.assuming("This converts radians to degrees", *scaled)._replace(has_unit=True)
    return [converted, reading.assuming("This takes both sides in degrees", *plain)._replace(has_unit=True)]


def _each_meaning(reading: Reading, pattern: re.Pattern[str], meanings: dict[str, str]) -> list[Reading]:
    if not any(pattern.search(side) for side in (reading.left, reading.right)):
        return [reading]
    return [
        reading.assuming(f"This reads {meaning}", pattern.sub(form, reading.left), pattern.sub(form, reading.right))
        for meaning, form in meanings.items()
    ]


def _times_100(reading: Reading) -> list[Reading]:
    """In 100·x = 6%, the factor has already turned x into per cent."""
    sides = reading.left, reading.right
    has_percent = [side.endswith("\\%") for side in sides]
    if sum(has_percent) != 1 or not re.search(r"(?<![\d.])100(?![\d.])", sides[has_percent.index(False)]):
        return [reading]
    left, right = (side.removesuffix("\\%").strip() for side in sides)
    return [reading, reading._replace(left=left, right=right)]


def _repeating(reading: Reading) -> list[Reading]:
    """The nines of 0.999… may go on for ever, and so may the zeros of 1.000…."""
    run = re.compile(rf"(\.\d*?)(?:(9)99+|(0)00+){_ELLIPSIS}$")
    left, right = (run.sub(r"\1\2\3\\overline{\2\3}", side) for side in (reading.left, reading.right))
    return [reading] + [reading._replace(left=left, right=right)] * ((left, right) != reading[:2])
