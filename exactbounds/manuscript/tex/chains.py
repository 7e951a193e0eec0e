"""The relations that a stretch of mathematics prints, each with its two sides."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from exactbounds.formulas import RELATIONS
from exactbounds.manuscript.tex.mathematics import Stretch

_GROUP = r"\{(?:[^{}]|\{[^{}]*\})*\}"
# The first group is kept: the end of a row, and a thin space that groups digits.
_UNSEEN = re.compile(
    rf"(\\\\|(?<=\d)\\,(?=\d))|\\(?:label|tag\*?|color|textcolor|[hv]?phantom|hspace\*?"
    rf"|footnote|todo|overset|stackrel|underset)\s*{_GROUP}"
    r"|\\(?:begin|end)\{(?:split|aligned|gathered|multlined)\}|\\(?:nonumber|notag|qedhere|xspace|mathrel)\b"
    r"|\\[,;:! ]|~|(?<![\^_}])\{\s*\}"
)
_ATOM = re.compile(
    rf"\\(?:text\w*|mbox|(?:short)?intertext)\s*{_GROUP}|\\(?:begin|end)\{{[^{{}}]*\}}|\\\\\*?(?:\[[^\]]*\])?|:=|=:|[<>]="
    r"|\\not\s*(?:\\[A-Za-z]+|.)|\\[A-Za-z]+\s*|\\.|\d+(?:\.\d+|,\d+|\{,\}\d+)*|\.\.\.|\s+|.",
    re.DOTALL,
)
_BRACED_RELATION = re.compile(r"\{\s*(" + "|".join(map(re.escape, RELATIONS)) + r")\s*\}")
_OPENING = ("{", "(", "[", "\\{", "\\langle", "\\lfloor", "\\lceil")
_CLOSING = ("}", ")", "]", "\\}", "\\rangle", "\\rfloor", "\\rceil")
_OPERATORS = ("+", "-", "/", "*", "\\cdot", "\\times", "\\pm", "\\mp", "\\div", "^")
_GAPS = ("&", "\\\\", "\\quad", "\\qquad")
# What parts one statement from the next. The relations among them are not ones that can be checked.
_BREAK = re.compile(
    r"[,;.]|:=|=:|\\(?:implies|iff|Rightarrow|Longrightarrow|Leftrightarrow|Longleftrightarrow|land|wedge|coloneqq"
    r"|triangleq|neq?|ll|gg|lesssim|gtrsim|forall|not.*|(?:short)?intertext.*)"
    r"|\\(?:text\w*|mbox)\s*\{[\s,.(]*(?:and|for|where|if|so|since|with|when|whenever|by|as|then|hence|thus|while)\b.*",
    re.DOTALL,
)
_SCALED = re.compile(r"[\s~]*(?:\\times|\\cdot|[+*/^]\s*[\d$]|per ?cent|[mb]illion|thousand|\\?(?:text)?degree)")


class Link(NamedTuple):
    """`line` is the index of the relation's line, and `lines` holds those of its sides too.

    It is `partial` if one of its sides may be a piece of a longer expression, and `first` at the start of a chain.
    """

    left: str
    relation: str
    right: str
    line: int
    lines: range
    partial: bool
    first: bool


class _Side:
    def __init__(self, partial: bool = False) -> None:
        self.atoms: list[str] = []
        self.lines: list[int] = []
        self.partial = partial

    def add(self, atom: str, line: int) -> None:
        self.atoms.append(atom)
        self.lines += [line] if atom.strip() else []

    @property
    def text(self) -> str:
        return re.sub(r"(\\[A-Za-z]+) (?=[{(_^])", r"\1", " ".join("".join(self.atoms).split()))


def links(stretch: Stretch) -> Iterator[Link]:
    for sides, relations in _chains(stretch):
        for n, (relation, line) in enumerate(relations):
            left, right = sides[n : n + 2]
            spanned = [*left.lines, line, *right.lines]
            lines = range(min(spanned), max(spanned) + 1)
            yield Link(left.text, relation, right.text, line, lines, left.partial or right.partial, not n)


def _atoms(stretch: Stretch) -> list[tuple[str, int]]:
    atoms = []
    for text, line in stretch.parts:
        text = _UNSEEN.sub(lambda found: found[1] or " ", text)
        atoms += [(atom, line) for atom in _ATOM.findall(_BRACED_RELATION.sub(r" \1 ", text))]
    if stretch.inline and (tail := re.match(r"\s*\d*\.\d+(?:\\%)?|(?:\\,|~| )?\\%|\\l?dots\b", stretch.after)):
        last = next((atom.strip() for atom, _ in reversed(atoms) if atom.strip()), "")
        if (last in RELATIONS) == ("." in tail[0]):  # the number, or its end, stands outside the dollars
            atoms.append((tail[0], stretch.parts[-1][1]))
    return atoms


def _chains(stretch: Stretch) -> Iterator[tuple[list[_Side], list[tuple[str, int]]]]:
    glued = stretch.inline and re.search(r"(?:[\d+*/^]|\d\s*-|\\times|\\cdot)\s*$|[\w}]-?$", stretch.before)
    sides, relations = [_Side(bool(glued))], list[tuple[str, int]]()
    depth, previous, gaps = 0, "", list[str]()
    for atom, line in _atoms(stretch):
        sign = "\\\\" if atom.startswith("\\\\") else atom.strip()
        if depth > 0 or not sign:
            sides[-1].add(atom, line)
        elif sign in _GAPS:
            gaps.append(sign)
            continue
        else:
            joins = any(x in RELATIONS or x in _OPERATORS for x in (previous, sign)) or "multline" in stretch.opening
            unclear = bool(gaps) and sign == "-" and previous not in RELATIONS and gaps[:2] != ["\\\\", "&"]
            breaks = _BREAK.fullmatch(sign) is not None and not (sign == "." and previous in ("\\left", "\\right"))
            if breaks or (previous and gaps and (unclear or not joins)):
                sides[-1].partial |= unclear and not breaks
                yield sides, relations
                sides, relations = [_Side(unclear)], []
            if sign in RELATIONS:
                sides.append(_Side())
                relations.append((sign, line))
            elif not breaks:
                sides[-1].partial |= sign == "+" and not sides[-1].lines
                sides[-1].add(atom, line)
            gaps, sign = [], "" if breaks else sign
            previous = sign
        depth += (sign in _OPENING or sign.startswith("\\begin")) - (sign in _CLOSING or sign.startswith("\\end"))
        depth = max(depth, 0)
    sides[-1].partial |= stretch.inline and _SCALED.match(stretch.after) is not None
    yield sides, relations
