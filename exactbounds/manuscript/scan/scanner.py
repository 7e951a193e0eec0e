"""Going through a manuscript's sentences: which of their relations define, and which claim something."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from exactbounds.certified.printed import Fit
from exactbounds.formulas import Definition, Names
from exactbounds.manuscript.findings import Finding
from exactbounds.manuscript.logarithms import BASES
from exactbounds.manuscript.marks import Marks
from exactbounds.manuscript.readings import components, has_decimal
from exactbounds.manuscript.scan import prose
from exactbounds.manuscript.scan.attempts import Claim, NewValue, NotChecked
from exactbounds.manuscript.scan.definitions import Definitions, defines, is_name
from exactbounds.manuscript.scan.habits import DECIMALS, significant
from exactbounds.manuscript.scan.ranges import ranges_in
from exactbounds.manuscript.scan.scope import CONSTANTS, Context
from exactbounds.manuscript.scan.symbols import symbols, with_plain_names
from exactbounds.manuscript.scan.weighing import verdict
from exactbounds.manuscript.tex.chains import Chain, Link, Setting
from exactbounds.manuscript.tex.relation_signs import DEFINES_LEFT, DEFINES_RIGHT, MEANINGS, NEAR, ROUGH, meaning
from exactbounds.manuscript.tex.source import Line

_WITH_UNIT = re.compile(prose.LONE_NUMBER.pattern + r"\s*(?:\\(?:text|mathrm|mbox).*|\^\\circ)?")
_FURTHEST = 4  # sides that are passed over to reach one that can be read

ByBase = dict[str, Finding | str]  # for each base of \log that was tried, a finding or the reason why there is none


class Result(NamedTuple):
    link: Link
    text: str
    by_base: ByBase

    @property
    def is_finding(self) -> bool:
        return any(isinstance(found, Finding) for found in self.by_base.values())


def is_right(found: Finding | str) -> bool:
    return isinstance(found, Finding) and found.verdict == Fit.RIGHT


class Scanner:
    def __init__(self, lines: Sequence[Line], marks: Marks) -> None:
        self.lines, self.marks = lines, marks
        self.definitions = Definitions()
        self.rounded, self.section = set[str](), 0  # the decimals that this section got by rounding
        self.hidden: dict[str, Definition] = {}  # definitions of marks that the text has since replaced
        self.other_constants: dict[str, set[int]] = {}  # the sections that give e or π another value

    def read(self, chains: list[Chain]) -> Iterator[Result]:
        """The chains of one sentence."""
        sentence = chains[0].stretch.sentence
        if sentence.section != self.section:
            self.rounded, self.section = set(), sentence.section
        self.tone = prose.Tone(sentence)
        self.spans, stating_ranges = ranges_in(chains, self.tone)
        for chain in filter(prose.follows_where, chains):
            self._note(chain, firm=True)
        introduced = False
        for chain in chains:
            introduced = prose.is_introduced(chain) or (introduced and prose.is_listed(chain))
            reason = "it states a range" * (chain in stating_ranges)
            is_marked = introduced and self._yield_to_the_text(chain)
            results = [result for link in chain.links for result in self._results(link, introduced, reason)]
            found = {result.link.position for result in results if result.is_finding}
            # The first link of c = 0.2·6 = 1.2 only names what the second one checks.
            only_names = 1 in found and 0 not in found and defines(chain)
            yield from (result for result in results if result.link.position or not only_names)
            if 0 not in found or is_marked:
                self._note(chain, introduced)

    def _names(self, link: Link) -> Names:
        names = self.marks.names_at[link.line]
        return {name: x for name, x in names.items() if self.hidden.get(name) is not x} if self.hidden else names

    def _yield_to_the_text(self, chain: Chain) -> bool:
        """A mark's definition lasts until the text defines its name again. Returns whether a mark defines that name."""
        if not defines(chain):
            return False
        symbol, names = symbols(with_plain_names(chain.terms[0].text))[0], self._names(chain.links[0])
        earlier = self.definitions.find(symbol, chain.stretch.sentence)
        if symbol.name in names and earlier and earlier.bodies[0] != chain.terms[1].text:
            self.hidden[symbol.name] = names[symbol.name]
        return symbol.name in names

    def _results(self, link: Link, introduced: bool, reason: str) -> list[Result]:
        if link in self.marks.checked or not has_decimal(link):
            return []
        reason = reason or self._reason_to_skip(link, introduced)
        results = [Result(link, link.text, {"": reason})] if reason else list(self._checked(link))
        self._note_rounding(link, next(iter(results[0].by_base.values())))
        return results

    def _note(self, chain: Chain, firm: bool) -> None:
        if chain.signs:
            self.definitions.note(chain, self.lines[chain.signs[0][1]].place, firm)

    def _note_rounding(self, link: Link, found: Finding | str) -> None:
        is_lone = prose.LONE_NUMBER.fullmatch(link.right.text) is not None
        is_inexact = isinstance(found, Finding) and found.value and found.value.leading(40) != found.printed
        if MEANINGS.get(link.sign) == "≈" or (link.sign == "=" and is_lone and is_inexact):
            fewest = 2 if is_lone else 3
            self.rounded.update(x for x in DECIMALS.findall(link.right.text) if len(significant(x)) >= fewest)

    def _reason_to_skip(self, link: Link, introduced: bool) -> str:
        if link in self.marks.ignored:
            return ": ".join(filter(None, ["a mark says to ignore it", self.marks.ignored[link]]))
        if link.obstacle:
            return link.obstacle
        if link.sign in DEFINES_LEFT or link.sign in DEFINES_RIGHT:
            return "it is a definition"
        if link.chain.setting is Setting.CONDITION and MEANINGS.get(link.sign) not in ("=", "≈"):
            return "it is a condition inside a formula"
        if prose.is_reason(link.chain) and self._is_only_a_range(link):
            return "it states a range"
        if not link.position and defines(link.chain) and self._gives_a_value(link, introduced):
            return f"it gives {link.left.text} a value"
        return ""

    def _is_only_a_range(self, link: Link) -> bool:
        sentence, names = link.chain.stretch.sentence, self._names(link)
        bounded = [symbols(with_plain_names(one.text))[0] for one in (link.left, link.right) if is_name(one.text)]
        free = [symbol.name for symbol in bounded if not self.definitions.find(symbol, sentence)]
        return any(name in self.spans and name not in names for name in free)

    def _gives_a_value(self, link: Link, introduced: bool) -> bool:
        """Whether NAME = … is a definition, and not a claim about what the name already means."""
        symbol, *arguments = symbols(with_plain_names(link.left.text))
        if symbol.name in self._names(link) or symbol.name in CONSTANTS:
            return False
        if not is_name(link.left.text):
            return bool(arguments)
        given = self.definitions.find(symbol, link.chain.stretch.sentence)
        if not given:
            return symbol.stem != "H"
        is_plain = prose.LONE_NUMBER.fullmatch(given.bodies[0]) or is_name(given.bodies[0])
        can_be_checked = not is_plain or (given.firm and link.sign != "=" and given.bodies[0] != link.right.text)
        is_supposed = link.sign == "=" and (introduced or prose.is_condition(link.chain))
        return is_supposed or not (can_be_checked and _WITH_UNIT.fullmatch(link.right.text))

    def _checked(self, link: Link) -> Iterator[Result]:
        parts = components(link.left.text, link.sign, link.right.text)
        if not parts:
            yield Result(link, link.text, {"": f"the scan does not check what {link.sign} says here"})
        elif len(parts) > 1:
            for part in [part for part in parts if DECIMALS.search(" ".join(part))] or parts:
                yield Result(link, " ".join(part), self._by_base(self._claim(link, *part)))
        else:
            claim = self._claim(link, *parts[0])
            results = (Result(link, link.text, self._by_base(one)) for one in [claim, *_past_unread_sides(link, claim)])
            first = next(results)
            yield first if first.is_finding else next((result for result in results if result.is_finding), first)

    def _claim(self, link: Link, left: str, relation: str, right: str) -> Claim:
        chain, names = link.chain, self._names(link)
        doubts = [term.doubt for term in (link.left, link.right) if term.doubt]
        if link.sign in NEAR or link.sign in ROUGH:
            doubts.append(f"This reads {link.sign} as {relation}")
        if chain.setting in (Setting.ASIDE, Setting.CONDITION) and not doubts:
            doubts.append("This takes a relation in brackets or in an array as a statement")
        if prose.is_hypothesis(chain) and not link.position:
            doubts.append("The text may only suppose it")
        starts_with_a_name = not link.position and relation in ("=", "≈") and is_name(left)
        return Claim(
            left, relation, right, self.lines[link.line].place,
            Context(names, self.definitions, self.spans, chain.stretch.sentence), self.tone, tuple(doubts),
            rounded=self.rounded,
            is_condition=prose.is_condition(chain) or chain.setting is Setting.CONDITION,
            may_define=starts_with_a_name and symbols(with_plain_names(left))[0].name not in names,
        )

    def _by_base(self, claim: Claim) -> ByBase:
        known = self.marks.log_base.name if self.marks.log_base else ""
        found: ByBase = {}
        for base in sorted(BASES, key=lambda base: base != known):
            try:
                found[base], has_log = verdict(claim, base)
            except NotChecked as reason:
                found[base], has_log = str(reason), bool(found) or reason.has_log
                if claim.left in ("e", "\\pi") and isinstance(reason, NewValue):
                    self.other_constants.setdefault(claim.left.lstrip("\\"), set()).add(self.section)
            except Exception as error:  # a defect of ours in one formula must not cost the user all the others
                found[base], has_log = f"exactbounds failed on it, with {type(error).__name__}: {error}", bool(found)
            if not has_log or (base == known and is_right(found[base])):
                break
        return found


def _past_unread_sides(link: Link, claim: Claim) -> Iterator[Claim]:
    """In 1/e = c ≈ 0.37 the number is compared with the formula beyond the name."""
    terms, signs = link.chain.terms, link.chain.signs
    for step, number in ((-1, link.right.text), (1, link.left.text)):
        position = link.position + (step > 0)
        passed = terms[position].text
        for distance in range(_FURTHEST if _WITH_UNIT.fullmatch(number) else 0):
            position += step
            if not 0 <= position < len(terms) or terms[position].obstacle:
                break
            further, other = meaning(signs[position - (step > 0)][0]), terms[position].text
            carries_over = further == "=" or (further[:1] in ("<", ">") and further[0] == claim.relation[0])
            if not carries_over or prose.LONE_NUMBER.fullmatch(other):
                break
            if is_name(other):
                continue
            left, right = (other, number) if step < 0 else (number, other)
            doubts = (*claim.doubts, f"This passes over {passed} in the chain")
            naming = f"let {passed} = {{{other}}}" if is_name(passed) and further == "=" and not distance else ""
            yield replace(claim, left=left, right=right, doubts=doubts, may_define=False, marks=(naming,))
