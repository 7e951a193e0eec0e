"""The chains of relations that a manuscript's mathematics prints, each with its sides."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from exactbounds.manuscript.tex.atoms import SPACE, Atoms, is_space, shown_atoms, spelled
from exactbounds.manuscript.tex.mathematics import Stretch
from exactbounds.manuscript.tex.relation_signs import MEANINGS, MEMBER, is_sign

PARTIAL = "a side may be part of a larger expression"
IN_BRACKETS = "This assumes that the bracket is about the formula before it"
_APART = "This assumes that what stands before it is no part of it"
_OPERATORS = ("+", "-", "/", "*", "\\cdot", "\\times", "\\pm", "\\mp", "\\div", "^")
_GAPS = ("&", "\\\\", "\\quad", "\\qquad")
_SIZES = re.compile(r"\\(?:left|right|[bB]igg?[lr]?)")
_WORDS = re.compile(r"\\(?:text(?:rm|it|bf|sf|normal|up)?|[mh]box|(?:short)?intertext)")
# What parts one statement from the next.
_BREAK = re.compile(
    r"[,;.$]|\\(?:l?eqno|implies|iff|Rightarrow|Longrightarrow|Leftrightarrow|Longleftrightarrow|land|wedge|forall|therefore"
    r"|(?:short)?intertext.*)|\\(?:text\w*|[mh]box)\s*\{(?:[\s,.(]|\\\w+)*(?:and|for|where|if|so|since|with|when|whenever"
    r"|by|as|then|hence|thus|while|but|or|because|to|which|i\.e\.)(?!\w).*"
    r"|\\(?:text\w*|[mh]box)\s*\{[^{}]*:\s*\}",
    re.DOTALL | re.IGNORECASE,
)
_GLUED = re.compile(r"(?:[+*/^]|\d\s*-|\\times|\\cdot) *\Z|(?:\w-?|\d\}|\}-)\Z")
_SCALED = re.compile(r"[\s~]*(?:\\times|\\cdot|[+*/^]\s*[\d$]|per ?cent|[mb]illion|thousand|\\?(?:text)?degree)")
_UNIT = re.compile(r"\\(?:text|mathrm|mbox)\{ ?[A-Za-z/]+ ?\}(?:\^\S+)? ?[.,]? ?(?:\\\\|$)")
_DEEPEST = 20


class Setting(Enum):
    PLAIN = auto()
    ASIDE = auto()  # in brackets of its own, or in the words of a display
    CONDITION = auto()  # in a subscript, an argument or a list of cases
    PROSE = auto()


@dataclass(frozen=True)
class Term:
    """One side. An `obstacle` says why it cannot be checked, and a `doubt` what a check of it assumes."""

    text: str
    lines: tuple[int, ...]
    obstacle: str = ""
    doubt: str = ""


@dataclass(eq=False)
class Chain:
    """Each sign comes with the index of its line. `lead` is the text just before the chain."""

    stretch: Stretch
    terms: list[Term]
    signs: list[tuple[str, int]]
    setting: Setting
    lead: str

    @cached_property
    def links(self) -> list["Link"]:
        return [Link(self, index) for index in range(len(self.signs))]


class Link(NamedTuple):
    """One sign of a chain, with the sides next to it."""

    chain: Chain
    position: int

    @property
    def left(self) -> Term:
        return self.chain.terms[self.position]

    @property
    def right(self) -> Term:
        return self.chain.terms[self.position + 1]

    @property
    def sign(self) -> str:
        return self.chain.signs[self.position][0]

    @property
    def line(self) -> int:
        return self.chain.signs[self.position][1]

    @property
    def lines(self) -> range:
        spanned = [*self.left.lines, self.line, *self.right.lines]
        return range(min(spanned), max(spanned) + 1)

    @property
    def text(self) -> str:
        return f"{self.left.text} {self.sign} {self.right.text}".strip()

    @property
    def obstacle(self) -> str:
        return self.left.obstacle or self.right.obstacle or ("" if self.left.text and self.right.text else PARTIAL)


def chains(stretches: Sequence[Stretch]) -> Iterator[Chain]:
    """A formula with no relation is a chain too."""
    beside = ""
    for stretch, atoms in _statements(stretches):
        found = _Reader(stretch, atoms, Setting.PLAIN, stretch.before).read(0, len(atoms.texts))
        plain = [chain for chain in found if chain.setting is Setting.PLAIN]
        if plain and stretch.inline:
            first, last = plain[0].terms, plain[-1].terms
            if _GLUED.search(stretch.before[-20:]) or (stretch.before[-1:] == "}" and first[0].text[:1] == "-"):
                first[0] = replace(first[0], obstacle=PARTIAL)
            touches = beside and not stretch.before.strip(" ~") and (beside == "a term" or first[0].text[:1] == "-")
            if touches or stretch.before.rstrip(" ")[-1:].isdecimal():
                first[0] = replace(first[0], doubt=_APART)
            if _SCALED.match(stretch.after):
                last[-1] = replace(last[-1], obstacle=PARTIAL)
        beside = "" if not (plain and stretch.inline) else "a relation" if plain[-1].signs else "a term"
        yield from found


def _statements(stretches: Sequence[Stretch]) -> Iterator[tuple[Stretch, Atoms]]:
    """Inline formulas are read as one only where a sign or an operator between them lacks a side."""
    run: list[tuple[Stretch, Atoms]] = []
    for stretch in stretches:
        atoms = shown_atoms(stretch.opening, stretch.parts)
        touches = run and run[-1][0].inline and stretch.inline and not stretch.before.strip(" ~")
        if run and not (touches and _goes_on(run[-1][1], atoms)):
            yield _joined(run)
            run = []
        run.append((stretch, atoms))
    if run:
        yield _joined(run)


def _goes_on(first: Atoms, second: Atoms) -> bool:
    ending, start = _last_shown(first), second.at(second.next_shown(0))
    if start == "-" and ending not in _OPERATORS and not is_sign(ending):  # it may be a negative number
        return not (any(map(is_sign, first.texts)) and any(map(is_sign, second.texts)))
    return start in ("\\%", "\\ldots", "\\dots") or any(is_sign(atom) or atom in _OPERATORS for atom in (ending, start))


def _last_shown(atoms: Atoms) -> str:
    return next((atom for atom in reversed(atoms.texts) if not is_space(atom)), "")


def _joined(run: list[tuple[Stretch, Atoms]]) -> tuple[Stretch, Atoms]:
    (stretch, _), (last, atoms) = run[0], run[-1]
    parts, after = [part for one, _ in run for part in one.parts], last.after
    tail = stretch.inline and re.match(r"\s*-?\d*\.\d+(?:\\%)?|(?:\\,|~| )?\\%|\\l?dots\b", after)
    if tail and is_sign(_last_shown(atoms)) == ("." in tail[0]):  # the number, or its end, stands outside the dollars
        parts.append((tail[0], parts[-1][1]))
        after = after[tail.end() :]
    elif len(run) == 1:
        return stretch, atoms
    return replace(stretch, parts=parts, after=after), shown_atoms(stretch.opening, parts)


@dataclass
class _Reader:
    """Reads the atoms at one depth of brackets."""

    stretch: Stretch
    atoms: Atoms
    setting: Setting
    lead: str
    depth: int = 0
    found: list[Chain] = field(default_factory=list)
    nested: list[Chain] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    signs: list[tuple[str, int]] = field(default_factory=list)
    side: list[int] = field(default_factory=list)  # positions
    obstacle: str = ""
    previous: str = ""
    gaps: list[str] = field(default_factory=list)
    column: int = 0
    own_columns: set[int] = field(default_factory=set)  # in which the open chain has a sign
    above: dict[int, tuple[Term, set[int]]] = field(default_factory=dict)  # the end and the columns of its last chain
    row_goes_on: bool = False  # it starts with a sign
    starts_a_row: bool = True  # the open chain does

    def read(self, position: int, end: int) -> list[Chain]:
        atoms = self.atoms
        while position < end:
            atom, stop = atoms.texts[position], atoms.end_of(position)
            opening = atoms.next_shown(stop) if _WORDS.fullmatch(atom) or _SIZES.fullmatch(atom) else position
            stop = min(end, max(stop, atoms.end_of(opening)))
            if is_space(atom):
                self.side += [position] * bool(self.side)
            elif atom in _GAPS or atom.startswith("\\\\"):
                self.gaps.append(atom[:2] if atom.startswith("\\\\") else atom)
                self.column = 0 if self.gaps[-1] == "\\\\" else self.column + (atom == "&")
            elif not (opening in atoms.closers and self._read_group(atom, opening)):
                self._step(spelled(atoms.texts[position:stop]) if _WORDS.fullmatch(atom) else atom, position, stop)
            position = stop
        self._end_chain("")
        return self.found

    def _step(self, atom: str, position: int, stop: int) -> None:
        gaps, previous, self.gaps = self.gaps, self.previous, []
        joins = any(is_sign(x) or x in _OPERATORS for x in (previous, atom)) or "multline" in self.stretch.opening
        unclear = bool(gaps) and atom == "-" and not is_sign(previous) and gaps[:2] != ["\\\\", "&"]
        if unclear and gaps[-1] == "\\\\" and previous not in _OPERATORS and self._is_left_side(position):
            joins = unclear = False
        joins = joins or (bool(gaps) and "&" not in gaps and "\\\\" not in gaps and self._is_unit(position))
        breaks = _BREAK.fullmatch(atom) is not None and not (atom == "." and self._is_decimal_point(position))
        breaks = breaks or (atom == ":" and _WORDS.match(previous) is not None)  # elsewhere it may be a ratio
        if breaks or (previous and gaps and (unclear or not joins)):
            self.obstacle = PARTIAL if unclear else self.obstacle
            self._end_chain(atom if breaks else "")
            self.obstacle = PARTIAL * unclear
            self.column = 0 if "intertext" in atom else self.column
        if "\\\\" in gaps or previous == "":
            self.row_goes_on = is_sign(atom)
        if not (self.side or self.signs):
            self.starts_a_row = "\\\\" in gaps or not self.found
        if is_sign(atom):
            left = self._left_side(gaps)
            self.terms.append(left)
            self.signs.append((atom, self.atoms.lines[position]))
            self.own_columns.add(self.column)
            self.side, self.obstacle, self.previous = [], "", atom
        elif not breaks:
            self.obstacle = PARTIAL if atom == "+" and not (self.side or self.signs) else self.obstacle
            self.side += range(position, stop)
            self.previous = atom

    def _is_unit(self, position: int) -> bool:
        r"""Whether one word ends the row, after the number of an equality: = 3.5 \quad \text{km}."""
        follows_equality = self.signs and self.side and MEANINGS.get(self.signs[-1][0]) in ("=", "≈")
        return bool(follows_equality and _UNIT.match(spelled(self.atoms.texts[position : position + 30])))

    def _is_left_side(self, position: int) -> bool:
        """Whether the row goes on with '&=', or in a gather with any sign, so that it starts a new statement."""
        atoms = self.atoms
        while (atom := atoms.at(position)) and atom != "&" and not atom.startswith("\\\\") and not is_sign(atom):
            position = atoms.end_of(position)
        if "gather" in self.stretch.opening:
            return bool(self.signs) and is_sign(atom)
        return atom == "&" and is_sign(atoms.at(atoms.next_shown(position + 1)))

    def _left_side(self, gaps: list[str]) -> Term:
        """A sign with an empty cell before it goes on from the chain above it, in its own column."""
        follows_nothing = "&" in gaps and ("\\\\" in gaps or gaps.count("&") > 1 or not (self.side or self.signs))
        is_left_side = self.side and not self.signs and self.starts_a_row
        is_elsewhere = self.column not in self.own_columns and self.column in self.above
        if follows_nothing and self.row_goes_on and is_elsewhere and not is_left_side:
            self._end_chain("")
            term, columns = self.above[self.column]
            self.own_columns = set(columns)
            return term
        return self._term()

    def _is_decimal_point(self, position: int) -> bool:
        r"""As in 0.\overline{6}. Any other point ends a sentence."""
        atoms = self.atoms
        following = atoms.at(shown := atoms.next_shown(position + 1))
        if SPACE in atoms.texts[position:shown]:
            return False
        if following[:1].isdecimal() or following in ("\\overline", "\\bar", "\\dot"):
            return True
        ends = not following or following in _GAPS or following.startswith(("\\\\", "\\end")) or _WORDS.match(following)
        return atoms.at(position - 1).isdecimal() and shown == position + 1 and not ends and following != "$"

    def _term(self) -> Term:
        text = spelled(self.atoms.texts[position] for position in self.side)
        shown = [self.atoms.lines[position] for position in self.side if not is_space(self.atoms.texts[position])]
        return Term(text, (shown[0], shown[-1]) if shown else (), self.obstacle)

    def _end_chain(self, parting: str) -> None:
        if self.side or self.signs:
            chain = Chain(self.stretch, [*self.terms, self._term()], self.signs, self.setting, self.lead)
            self._guard_lists(chain)
            self.found.append(chain)
            self.above |= dict.fromkeys(self.own_columns, (chain.terms[-1], self.own_columns))
            self.lead, self.own_columns = "", set()
        self.found += self.nested
        self.lead += parting
        self.terms, self.signs, self.side, self.nested, self.obstacle, self.previous = [], [], [], [], "", ""

    def _guard_lists(self, chain: Chain) -> None:
        """In a, b = 0.1, 0.2 the sides next to the sign do not belong together. Nor is a set the side of a number."""
        if len(self.found) > 1 and not chain.signs and chain.lead == ",":
            first, related = self.found[-2:]
            if related.signs and related.lead == "," and not first.signs:
                related.terms[0] = replace(related.terms[0], obstacle="it relates two lists")
        for index, (sign, _) in enumerate(chain.signs[:-1]):
            if sign in MEMBER:
                chain.terms[index + 2] = replace(chain.terms[index + 2], obstacle=PARTIAL)

    def _read_group(self, head: str, opening: int) -> bool:
        """Read the relations inside a group. Returns whether it is an aside, and so no part of the side around it."""
        atoms, closing = self.atoms, self.atoms.closers[opening]
        if self.depth >= _DEEPEST or not any(map(is_sign, atoms.texts[opening:closing])):
            return False
        bracket, end = atoms.texts[opening], closing
        while is_space(atoms.texts[end - 1]) or _SIZES.fullmatch(atoms.texts[end - 1]):
            end -= 1
        goes_on = bracket in "([" and is_sign(atoms.at(atoms.next_shown(opening + 1)))
        apart = (bool(self.gaps) and not is_sign(self.previous)) or not (self.side or self.signs)
        alone = (bracket == "(" or bracket.startswith("\\begin{array")) and apart
        setting = Setting.ASIDE if goes_on or alone or _WORDS.fullmatch(head) else Setting.CONDITION
        setting = Setting.CONDITION if self.setting is Setting.CONDITION else setting
        inner = _Reader(self.stretch, atoms, setting, self.lead if alone else "", self.depth + 1)
        found = inner._read_words(opening + 1, end) if _WORDS.fullmatch(head) else inner.read(opening + 1, end)
        if goes_on and found and self.side:
            found[0].terms[0] = replace(self._term(), doubt=IN_BRACKETS)
        self.nested += [chain for chain in found if chain.signs]
        return goes_on or (alone and atoms.at(atoms.next_shown(closing + 1)) in ("", ".", ",", "\\\\"))

    def _read_words(self, start: int, end: int) -> list[Chain]:
        r"""The formulas between the dollars of a \text."""
        dollars = [position for position in range(start, end) if self.atoms.texts[position] == "$"]
        for opening, closing in zip(dollars[::2], dollars[1::2], strict=False):
            self.lead = spelled(self.atoms.texts[start:opening])
            self.read(opening + 1, closing)
            start = closing + 1
        return self.found
