"""Reading and judging one claim of a manuscript under one reading of its notation."""

import re
from collections.abc import Mapping, Set
from dataclasses import dataclass, replace
from fractions import Fraction

from exactbounds.certified.balls import fraction
from exactbounds.certified.number import Number
from exactbounds.certified.printed import Fit, Printed
from exactbounds.errors import InputError, Undecided
from exactbounds.formulas import UnknownName, WorkSpent, certified, limited
from exactbounds.manuscript.findings import UNDECIDED, Finding
from exactbounds.manuscript.logarithms import has_bare_log, with_base
from exactbounds.manuscript.readings import Reading
from exactbounds.manuscript.relations import SCAN_STEPS, Relation, judged, read_relation, read_side, spans
from exactbounds.manuscript.scan import habits
from exactbounds.manuscript.scan.prose import Tone
from exactbounds.manuscript.scan.scope import Context, Scope
from exactbounds.manuscript.tex.places import Place

_DIGITS = 20
_TOO_COSTLY = "it is past the scan's limit on work or precision, which a mark would raise"


class NotChecked(Exception):
    r"""Its text is the reason. `has_log` says that another base of \log may give a finding."""

    has_log = False


class NewValue(NotChecked):
    """The relation seems to give a name a new meaning."""


@dataclass(frozen=True)
class Claim:
    """`doubts` are what was assumed to get these sides. `rounded` holds digits that the text got by rounding.

    A claim that `may_define` its left side does so, unless its two sides resemble each other.
    `marks` would make `holds` see these sides; an empty one says that none would.
    """

    left: str
    relation: str
    right: str
    place: Place
    context: Context
    tone: Tone
    doubts: tuple[str, ...]
    rounded: Set[str]
    is_condition: bool
    may_define: bool
    marks: tuple[str, ...] = ()

    @property
    def is_equality(self) -> bool:
        return self.relation in ("=", "≈")


class Attempt:
    """Raises NotChecked if the claim cannot be read or decided."""

    def __init__(self, claim: Claim, reading: Reading, log_base: str) -> None:
        self.claim, self.reading, self.log_base = claim, reading, log_base
        self.scope, self.remarks = self._scope({}), list[str]()
        self._other: Number | None = None  # the value of a bound that is no printed number
        try:
            with limited(SCAN_STEPS):
                self.relation = self._read(self.scope, (True, True))
                self.finding = self._judged()
        except (WorkSpent, Undecided):
            raise NotChecked(_TOO_COSTLY) from None
        except InputError as error:
            lacks_a_name = isinstance(error, UnknownName) and self.scope.unknown
            raise NotChecked(f"no formula defines {self.scope.unknown[0]}" if lacks_a_name else str(error)) from None
        if self.finding.verdict == UNDECIDED:
            raise NotChecked(_TOO_COSTLY)
        self.has_log = has_bare_log(" ".join([reading.left, reading.right, *self.scope.used.values()]))

    @property
    def printed(self) -> Printed | None:
        return self.relation.bound.literal

    @property
    def digits(self) -> Printed | None:
        """The number that is said to show a value's digits. Authors write = for that too."""
        return self.printed if self.claim.is_equality and self.printed and self.printed.places is not None else None

    @property
    def holds(self) -> bool:
        digits, value = self.digits, self.finding.value
        if not (digits and value):
            return self.finding.verdict == Fit.RIGHT
        if self.claim.relation == "≈" and habits.shows(habits.without_end_zeros(digits), value):
            return self.finding.verdict == Fit.RIGHT or digits.is_integer
        if self.claim.relation == "=" and digits.is_integer:  # 1.5 · 3 = 4 is no rounding
            is_nearest = habits.units_apart(digits, value) <= Fraction(1, 2) and self.distance <= Fraction(1, 20)
            return self.finding.verdict == Fit.RIGHT and is_nearest
        return self.finding.verdict == Fit.RIGHT and habits.shows(digits, value)

    @property
    def distance(self) -> Fraction:
        """Between the sides, as a share of the larger one."""
        shown = fraction(self.printed.value) if self.printed else habits.middle(self._other) if self._other else None
        if shown is None or not self.finding.value:
            return Fraction(1)
        true = habits.middle(self.finding.value)
        return abs(true - shown) / (max(abs(true), abs(shown)) or 1)

    @property
    def inputs(self) -> list[str]:
        """The decimals in the formulas, and in the definitions that they use."""
        if self.relation.both_printed:  # two lone numbers are compared as they stand
            return []
        sides = (self.reading.left, self.reading.right)
        texts = [text for text, is_formula in zip(sides, self._formula_sides(), strict=True) if is_formula]
        return list(dict.fromkeys(habits.DECIMALS.findall(" ".join([*texts, *self.scope.used.values()]))))

    def is_explained_by(self, inputs: list[str]) -> bool:
        """Whether an equality holds for some numbers that round to these."""
        try:
            _, start = self._gap({})
            changes = habits.furthest_inputs(inputs, self.reading.cut_off, lambda some: self._gap(some)[1])
            value, furthest = self._gap(changes)
        except (InputError, Undecided):
            return False
        if self.digits:
            return furthest * start <= 0 or habits.shows(self.digits, value)
        return furthest * start <= 0 or abs(furthest) * 2 * 10 ** max(map(habits.places, inputs)) < 1

    def _gap(self, changes: Mapping[str, str]) -> tuple[Number, Fraction]:
        """The formula's value when some decimals have other digits, and how far it is above the bound."""
        with limited(SCAN_STEPS):
            relation = self._read(self._scope(changes), self._formula_sides())
            value, bound = (certified(side.formula, 30) for side in (relation.formula, relation.bound))
        return value, habits.middle(value) - habits.middle(bound)

    def _formula_sides(self) -> tuple[bool, bool]:
        return (not self.relation.swapped, self.relation.swapped) if self.printed else (True, True)

    def _scope(self, changes: Mapping[str, str]) -> Scope:
        return Scope(self.claim.context, lambda text: with_base(habits.moved(text, changes), self.log_base))

    def _read(self, scope: Scope, sides: tuple[bool, bool]) -> Relation:
        texts = self.reading.left, self.reading.right
        left, right = (scope.prepared(text) if chosen else text for text, chosen in zip(texts, sides, strict=True))
        if re.search(r"\(\s*[a-z]\s*=", left + right):  # the package's own f(d=3) is not meant
            raise NotChecked("it has a condition in brackets")
        return read_relation(left, self.claim.relation, right, scope.names)

    def _judged(self) -> Finding:
        relation, ranges = self.relation, list(self.scope.ranges)
        if not self.claim.is_equality:
            decided = relation
        elif ranges:
            raise NotChecked("it is an equation in a variable")
        elif self.printed:
            decided = relation._replace(sign="≈" if self.digits else "=")
        else:
            decided = self._by_digits(relation._replace(sign="="))
        texts = self.reading.shown or (self.reading.left, self.reading.right)
        finding = judged(decided, texts, self.claim.place, ranges)
        parameters = spans(ranges, [span.text for span in self.scope.ranges.values()])
        finding = replace(finding, relation=relation.sign, parameters=parameters)
        return finding if self.printed else replace(finding, printed=texts[not relation.swapped], safe=None)

    def _by_digits(self, relation: Relation) -> Relation:
        """To prove two irrational formulas equal takes algebra, which is too slow for a scan."""
        self._other = certified(relation.bound.formula, _DIGITS + 5)
        if self._other.exact is not None and certified(relation.formula.formula, _DIGITS).exact is not None:
            return relation
        self.remarks.append(f"The sides were compared to {_DIGITS} digits")
        is_zero = self._other.lower <= 0 <= self._other.upper
        digits, exponent = ("0", -_DIGITS) if is_zero else f"{self._other.lower:.{_DIGITS - 1}e}".split("e")
        return relation._replace(sign="≈", bound=read_side(rf"{digits}\times 10^{{{int(exponent)}}}", {}))
