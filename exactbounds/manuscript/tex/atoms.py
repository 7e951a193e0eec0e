"""A stretch of mathematics as the symbols that it shows, without labels, spacing and colour."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from exactbounds.manuscript.tex.pieces import pieces
from exactbounds.manuscript.tex.relation_signs import QUESTIONED, is_sign
from exactbounds.tex import is_word

SPACE = "~"  # one that the author asked for
_TEXT = re.compile(r"\d+(?:[.,]\d+)*|\.\.\.|\.\d+|:=|=:|[<>]=|\s+|.", re.DOTALL)
_OPENING = {"(", "[", "\\{", "\\langle", "\\lfloor", "\\lceil"}
_CLOSING = {")", "]", "\\}", "\\rangle", "\\rfloor", "\\rceil"}
# What shows nothing, with the number of arguments that go with it.
_UNSEEN = {
    **dict.fromkeys([
        "nonumber", "notag", "qedhere", "xspace", "mathrel", "displaybreak", "allowbreak", "hfil", "hfill", "strut",
        "mathstrut", "displaystyle", "textstyle", "ensuremath", "boxed", "smash", "underbrace", "overbrace", "relax",
        "small", "footnotesize", "scriptsize", "centering", "hline", "!",
    ], 0),
    **dict.fromkeys([
        "label", "tag", "color", "textcolor", "phantom", "hphantom", "vphantom", "hspace", "vspace", "footnote", "todo",
        "overset", "stackrel", "underset", "index", "raisebox", "parbox", "includegraphics", "noalign",
    ], 1),
    "rule": 2,
}
_SPACES = {"\\,", "\\;", "\\:", "\\ ", "\\", "~", "\\enspace", "\\thinspace"}
_SKIPS = {"\\hskip", "\\vskip", "\\kern", "\\mkern", "\\mskip"}
_LENGTH = re.compile(r"\s*-?\s*[\d.]+\s*(?:[a-z]{2}|\\[a-z]+)")
_MOST_ANNOTATIONS = 100
_LAYOUT = re.compile(r"\\(?:begin|end)\{(?:split|aligned|gathered|multlined|alignedat)\}")
_TAKES_COLUMNS = re.compile(r"\\begin\{(?:x{0,2}alignat|alignedat|array|IEEEeqnarray|empheq)\*?\}")
_ANNOTATING = ("\\overset", "\\stackrel", "\\underset", "\\underbrace", "\\overbrace")


class Atoms(NamedTuple):
    """`lines` has each atom's line, and `closers` the position of each opening bracket's partner."""

    texts: list[str]
    lines: list[int]
    closers: dict[int, int]

    def next_shown(self, position: int) -> int:
        """The first position from here on that holds no space, or the end."""
        while position < len(self.texts) and is_space(self.texts[position]):
            position += 1
        return position

    def at(self, position: int) -> str:
        return self.texts[position] if 0 <= position < len(self.texts) else ""

    def end_of(self, position: int) -> int:
        """Just past the atom or the group that starts here."""
        return self.closers.get(position, position) + 1


def is_space(atom: str) -> bool:
    return atom == SPACE or atom.isspace()


def spelled(atoms: Iterable[str]) -> str:
    text = "".join(" " if atom == SPACE else atom + " " if is_word(atom) else atom for atom in atoms)
    return re.sub(r"(\\[A-Za-z]+) (?=[{(_^])", r"\1", " ".join(text.split()))


def atoms_of(latex: str) -> Atoms:
    texts = pieces(latex, _TEXT)
    return Atoms(texts, [0] * len(texts), _closers(texts))


def shown_atoms(opening: str, parts: Sequence[tuple[str, int]]) -> Atoms:
    if len(parts) > 1:
        return _shown_atoms(opening, parts)
    ((text, line),) = parts
    texts, _, closers = _on_one_line(opening, text)
    return Atoms(texts, [line] * len(texts), closers)


@lru_cache(maxsize=4096)
def _on_one_line(opening: str, text: str) -> Atoms:
    return _shown_atoms(opening, [(text, 0)])


def _shown_atoms(opening: str, parts: Sequence[tuple[str, int]]) -> Atoms:
    cut = [(atom, line) for text, line in parts for atom in pieces(text, _TEXT)]
    texts, lines = [atom for atom, _ in cut], [line for _, line in cut]
    source = Atoms(texts, lines, _closers(texts))
    start = _past_arguments(source, 0, 1) if _TAKES_COLUMNS.match(opening) or "numcases" in opening else 0
    shown = _shown_between(source, start, len(texts))
    if "numcases" in opening and shown:
        shown = [("\\begin{cases}", shown[0][1]), *shown, ("\\end{cases}", shown[-1][1])]
    for position in [position for position, atom in enumerate(texts) if atom in _ANNOTATING][:_MOST_ANNOTATIONS]:
        if remark := _annotation(source, position):  # it follows the formula, as a remark in brackets
            shown += [(";", remark[0][1]), ("(", remark[0][1]), *remark, (")", remark[-1][1])]
    return _without_idle_braces(shown)


def _shown_between(source: Atoms, position: int, end: int) -> list[tuple[str, int]]:
    shown, hidden = list[tuple[str, int]](), set[int]()
    while position < end:
        line = source.lines[position]
        atom, position = ("", position + 1) if position in hidden else _next_shown(source, position, hidden)
        shown += [(atom, line)] * bool(atom)
    return shown


def _annotation(source: Atoms, position: int) -> list[tuple[str, int]]:
    r"""The relation with a decimal in the label of an \underbrace or its kin, with the side that it is about."""
    subject = label = source.next_shown(position + 1)
    if source.texts[position].endswith("brace"):
        label = source.next_shown(source.next_shown(source.end_of(subject)) + 1)
    texts = source.texts[label + 1 : source.closers.get(label, label)]
    if not (any(map(is_sign, texts)) and any("." in atom for atom in texts)):
        return []
    remark = _shown_between(source, label + 1, source.closers[label])
    if subject != label and is_sign(source.at(source.next_shown(label + 1))):
        return _shown_between(source, subject, source.end_of(subject)) + remark
    return remark


def _next_shown(source: Atoms, start: int, hidden: set[int]) -> tuple[str, int]:
    """What the atom at `start` shows, and where the next one begins."""
    atom, end = source.texts[start], start + 1
    if atom[0] not in "\\,~":
        return atom, end
    following = source.next_shown(end)
    if atom == "\\not":
        return atom + source.at(following), following + 1
    if atom == "," and source.at(start - 1).isdecimal() and source.at(end) == "\\!":
        return "{,}", end + 1
    if atom == "\\," and source.at(start - 1)[-1:].isdecimal() and source.at(end)[:1].isdecimal():
        return atom, end
    if atom in _SPACES:
        return SPACE, end
    if atom == "\\cr":
        return "\\\\", end
    if atom in _SKIPS:
        return " ", next((n for n in range(end, end + 8) if _LENGTH.fullmatch("".join(source.texts[end:n]))), end)
    if atom in ("\\underbrace", "\\overbrace"):  # its label is no script
        script = source.next_shown(source.end_of(following))
        if source.at(script) in ("_", "^"):
            hidden.update(range(script, source.end_of(source.next_shown(script + 1))))
    if atom[0] == "\\" and atom[1:] in _UNSEEN:
        takes_option = atom in ("\\displaybreak", "\\smash")
        end = _past_arguments(source, end, _UNSEEN[atom[1:]]) if _UNSEEN[atom[1:]] or takes_option else end
        if atom in ("\\overset", "\\stackrel") and "?" in source.texts[start:end]:
            return QUESTIONED, _past_arguments(source, end, 1)
        return " ", end
    if _TAKES_COLUMNS.match(atom):
        end = _past_arguments(source, end, 1)
    return " " if _LAYOUT.match(atom) else atom, end


def _past_arguments(source: Atoms, position: int, count: int) -> int:
    if source.at(star := source.next_shown(position)) == "*":
        position = star + 1
    if source.at(option := source.next_shown(position)) == "[":
        position = source.end_of(option)
    for _ in range(count):
        position = source.end_of(source.next_shown(position))
    return position


def _without_idle_braces(shown: list[tuple[str, int]]) -> Atoms:
    """Braces that are no argument, and that hold nothing or a whole relation, only steer the spacing."""
    texts = [atom for atom, _ in shown]
    idle, opened, previous = set[int](), list[tuple[int, bool]](), ""
    with_sign: set[int] = set()
    for position, atom in enumerate(texts):
        if atom == "{":
            is_macro = is_word(previous) and not is_sign(previous) and previous not in ("\\quad", "\\qquad")
            opened.append((position, is_macro or previous in ("^", "_") or previous == "}" == texts[position - 1]))
        elif atom == "}" and opened:
            start, is_argument = opened.pop()
            if not is_argument and (start in with_sign or previous == "{"):
                idle.update((start, position))
        elif opened and is_sign(atom):
            with_sign.add(opened[-1][0])
        previous = previous if is_space(atom) else atom
    texts = [" " if position in idle else atom for position, atom in enumerate(texts)]
    return Atoms(texts, [line for _, line in shown], _closers(texts))


def _closers(texts: Sequence[str]) -> dict[int, int]:
    """Any two brackets pair, as in [0, 1), but not across braces or an environment's ends."""
    closers: dict[int, int] = {}
    levels: list[tuple[int, list[int]]] = [(-1, [])]
    for position, atom in enumerate(texts):
        brackets = levels[-1][1]
        if atom == "{" or atom.startswith("\\begin{"):
            levels.append((position, []))
        elif (atom == "}" or atom.startswith("\\end{")) and len(levels) > 1:
            closers[levels.pop()[0]] = position
        elif atom in _OPENING:
            brackets.append(position)
        elif atom in _CLOSING and brackets:
            closers[brackets.pop()] = position
    return closers
