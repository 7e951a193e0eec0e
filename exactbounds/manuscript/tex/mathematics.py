"""The stretches of a manuscript that are set as mathematics, and the sentences in which they stand."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from exactbounds.manuscript.tex.pieces import pieces
from exactbounds.manuscript.tex.source import Line

_DISPLAY = re.compile(
    r"\\begin\{(?:equation|align|x{0,2}alignat|flalign|gather|multline|eqnarray|displaymath|math|IEEEeqnarray|empheq"
    r"|dmath|dseries|darray|(?:sub)?numcases|subeqnarray)\*?\}"
)
_CLOSINGS = {"$": "$", "$$": "$$", "\\(": "\\)", "\\[": "\\]", "\\ensuremath": "}"}
_TEXT = re.compile(r"\$\$?|[^$]+")
_CONTEXT = 200
# After these, the letters of a manuscript often mean something new.
_SECTION = re.compile(
    r"\\(?:chapter|(?:sub)*section)\b|\\begin\{\w*(?:[eE]xample|[eE]xercise|[qQ]uestion|[pP]roblem|eg)\*?\}"
)
_FULL_STOP = re.compile(
    r"[.?!](?=[\s}]|$)(?<!\bi\.e\.)(?<!\be\.g\.)(?<!\bcf\.)(?<!\b[Ee]q\.)(?<!\bresp\.)(?<!\bapprox\.)(?<!\bet al\.)"
    r"|\n|\\item\b"
)
_ENDS_A_SENTENCE = re.compile(r"(?<!\.)(?<!\\right )\.(?:\s|\\[,;!\\]|\\end\{\w+\}|\\(?:label|tag) \{[^{}]*\})*$")


@dataclass(eq=False)
class Sentence:
    """Its prose has a $ for each formula. `previous` is the sentence before it in its paragraph."""

    number: int = 0
    paragraph: int = 0
    section: int = 0
    previous: "Sentence | None" = field(default=None, repr=False)
    parts: list[str] = field(default_factory=list)

    @cached_property
    def prose(self) -> str:
        return "".join(self.parts)


@dataclass(eq=False)
class Stretch:
    """Each part is some LaTeX with the index of its line. `before` and `after` are the text up to its neighbours.

    `after` ends in a $ if it reaches the next formula.
    """

    opening: str
    before: str
    parts: list[tuple[str, int]] = field(default_factory=list)
    after: str = ""
    sentence: Sentence = field(default_factory=Sentence)

    @property
    def inline(self) -> bool:
        return self.opening in ("$", "\\(", "\\ensuremath")


def stretches(lines: Sequence[Line]) -> list[Stretch]:
    found, sentence = list[Stretch](), Sentence()
    for prose, stretch in _delimited(lines):
        if found:
            found[-1].after = (prose + "$" * bool(stretch))[:_CONTEXT].partition("\n")[0]
        sentence = _continued(sentence, prose)
        if stretch:
            stretch.sentence = sentence
            sentence.parts.append("$")
            found.append(stretch)
            if _ENDS_A_SENTENCE.search("".join(text for text, _ in stretch.parts[-3:])[-_CONTEXT:]):
                sentence = _continued(sentence, ".")
    return found


def _continued(sentence: Sentence, prose: str) -> Sentence:
    """The sentence that is open after this prose."""
    for sections, text in enumerate(_SECTION.split(prose)):
        if sections:
            sentence = Sentence(sentence.number + 1, sentence.paragraph + 1, sentence.section + 1)
        start = 0
        for stop in _FULL_STOP.finditer(text):
            sentence.parts.append(text[start : stop.start()])
            start, is_last = stop.end(), stop[0] == "\n"
            previous = None if is_last else sentence
            sentence = Sentence(sentence.number + 1, sentence.paragraph + is_last, sentence.section, previous)
        sentence.parts.append(text[start:])
    return sentence


def _delimited(lines: Sequence[Line]) -> Iterator[tuple[str, Stretch | None]]:
    """Each stretch with the prose before it, and at last the prose that is left."""
    current, closing, depth, prose = None, "", 0, list[str]()
    for index, line in enumerate(lines):
        if line.text == "\n":  # no formula runs past a paragraph, so a stray $ does no harm beyond it
            if current:
                yield "".join(prose), None if current.inline else current
                prose = []
            current = None
        if current is None and "$" not in line.text and "\\" not in line.text:
            prose.append(line.text)
            continue
        pending, formula = pieces(line.text, _TEXT)[::-1], list[str]()
        while pending:
            piece = pending.pop()
            if current is None:
                is_command = piece == "\\ensuremath"
                if pending[-2:] == ["{", " "] if is_command else piece in _CLOSINGS or _DISPLAY.fullmatch(piece):
                    del pending[len(pending) - 2 * is_command :]
                    current = Stretch(piece, "".join(prose[-_CONTEXT:])[-_CONTEXT:])
                    closing, depth, formula = _CLOSINGS.get(piece, piece.replace("begin", "end")), 0, []
                else:
                    prose.append(piece)
            elif piece.startswith(closing) and (depth <= 0 or closing not in ("$", "}")):
                pending += ["$"] * (piece == "$$" and closing == "$")
                current.parts.append(("".join(formula), index))
                yield "".join(prose), current
                current, prose = None, []
            else:
                depth += (piece == "{") - (piece == "}")
                formula.append(piece)
        if current:
            current.parts.append(("".join(formula), index))
    yield "".join(prose), None
