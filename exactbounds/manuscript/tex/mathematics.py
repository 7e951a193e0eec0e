"""The stretches of a manuscript that are set as mathematics."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from exactbounds.formulas import RELATIONS
from exactbounds.manuscript.tex.source import Line

_DISPLAYS = "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math|dmath|IEEEeqnarray"
_DELIMITER = re.compile(rf"\\(?:begin|end)\{{(?:{_DISPLAYS})\*?\}}|\\.|\$\$?|[{{}}]")
_CLOSINGS = {"$": "$", "$$": "$$", "\\(": "\\)", "\\[": "\\]"}
_RELATION = "|".join(re.escape(sign) + "(?![A-Za-z])" * sign[-1].isalpha() for sign in RELATIONS)
_OPERATOR = r"[-+*/^]|\\(?:cdot|times)\b"
_CONTEXT = 30


@dataclass
class Stretch:
    """Each part is some LaTeX with the index of its line. `before` and `after` are the text around it."""

    opening: str
    before: str
    parts: list[tuple[str, int]] = field(default_factory=list)
    after: str = ""

    @property
    def inline(self) -> bool:
        return self.opening in ("$", "\\(")


def stretches(lines: Sequence[Line]) -> Iterator[Stretch]:
    """An inline formula that goes on in the next, with nothing but space between, reads as one with it."""
    last = None
    for found in _delimited(lines):
        if last and last.inline and found.inline and not found.before.strip(" ~") and _goes_on(last, found):
            last.parts, last.after = last.parts + found.parts, found.after
            continue
        if last:
            yield last
        last = found
    if last:
        yield last


def _goes_on(first: Stretch, second: Stretch) -> bool:
    ending, start = first.parts[-1][0], second.parts[0][0]
    is_open = not re.search(_RELATION, ending) or re.search(rf"(?:{_RELATION}|{_OPERATOR})\s*$", ending)
    return bool(is_open or re.match(rf"\s*(?:{_RELATION}|{_OPERATOR})", start))


def _delimited(lines: Sequence[Line]) -> Iterator[Stretch]:
    current, closing, depth, before = None, "", 0, ""
    for index, line in enumerate(lines):
        text, start, position = line.text, 0, 0
        if text == "\n":  # no formula runs past a paragraph, so a stray $ does no harm beyond it
            current, before = None, "\n"
        while found := _DELIMITER.search(text, position):
            sign, position = found[0], found.end()
            if current is None:
                if sign in _CLOSINGS or sign.startswith("\\begin"):
                    current = Stretch(sign, (before + text[start : found.start()])[-_CONTEXT:])
                    closing, depth, start = _CLOSINGS.get(sign, sign.replace("begin", "end")), 0, position
            elif sign.startswith(closing) and (depth <= 0 or closing != "$"):
                position = found.start() + len(closing)
                current.parts.append((text[start : found.start()], index))
                current.after = text[position : position + _CONTEXT]
                yield current
                current, before, start = None, "", position
            else:
                depth += (sign == "{") - (sign == "}")
        if current:
            current.parts.append((text[start:], index))
        else:
            before = (before + text[start:])[-_CONTEXT:]
