r"""The base of a bare \log. A manuscript has one."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from exactbounds.errors import InputError
from exactbounds.manuscript.tex.places import Place
from exactbounds.manuscript.tex.source import Line

BASES = ("e", "2", "10")
_BARE = re.compile(r"\\log(?![A-Za-z]|\s*(?:\^\s*(?:\w|\{[^{}]*\})\s*)?_)")
_BASE = r"(natural|binary|decimal|common|e|2|10|two|ten)(?!\w|\.\d)"
_NAMES = {"natural": "e", "binary": "2", "two": "2", "decimal": "10", "common": "10", "ten": "10"}
_LOGS = r"(?:logarithms|logs|\\log(?: ?\(? ?[a-z]\)?| ?\( ?\\cdot ?\))?)"
_MEANS = r"(?:denotes?|means?|indicates?|stands? for|refers? to|represents?|is|are|be|for)"
_DECLARATIONS = re.compile(
    "|".join([
        rf"\b(?:logarithms|logs)(?: [a-z]+,?){{0,6}}? (?:are|be|have)"
        rf"(?: (?:all|always|taken|assumed|understood|to|be|in|the|with|of|respect))* (?:base[ -]?)?{_BASE}",
        rf"(?<!_){_LOGS}(?<!logs)(?<!logarithms)(?: [a-z]+){{0,5}}? {_MEANS}(?: (?:always|the|a|taken|to|in))*"
        rf" (?:(?:logarithm|log)(?: (?:to|in|with|of|the))* base[ -]?{_BASE}|base[ -]?{_BASE}|{_BASE} log)",
        rf"base of (?:all |the |our )*{_LOGS}(?: in {_LOGS})?(?: [a-z]+){{0,3}}? (?:is|be) {_BASE}",
        rf"{_LOGS} ?:?= ?\\log ?_ ?{_BASE}",
        rf"{_LOGS} ?:?= ?\\(ln)\b",
        rf"\b(?:[Ww]e|[Tt]hroughout,? we)(?: always)? use(?: the)? (?:base[ -]?)?{_BASE} (?:logarithms|logs)\b",
    ])
)


class Base(NamedTuple):
    """`reason` says how it is known."""

    name: str
    reason: str


def has_bare_log(latex: str) -> bool:
    return _BARE.search(latex) is not None


def with_base(latex: str, base: str) -> str:
    return latex if base == "e" else _BARE.sub(rf"\\log_{{{base}}}", latex)


def base_in_mark(body: str, place: Place) -> Base:
    if not (found := re.fullmatch(rf"log\s+base\s*=?\s*{_BASE}", body, re.IGNORECASE)):
        raise InputError(f"cannot read {body!r} in the mark; it reads 'log base e', 'log base 2' or 'log base 10'")
    return Base(_NAMES.get(found[1].lower(), found[1].lower()), f"the mark at {place.file}:{place.line} says")


def declared_base(lines: Sequence[Line]) -> Base | None:
    """The base that the prose states, if all such statements agree."""
    found: dict[str, Base] = {}
    for index, line in enumerate(lines):
        if "log" not in line.text:
            continue
        around = "".join(one.text for one in lines[max(0, index - 1) : index + 3])
        text = " ".join(re.sub(r"[${}~]|\\[(),]", " ", around).split())
        for declaration in _DECLARATIONS.finditer(text.replace("Logarithms", "logarithms").replace("- ", "-")):
            word = next(filter(None, declaration.groups()))
            name = "e" if word == "ln" else _NAMES.get(word, word)
            found.setdefault(name, Base(name, f"the text near {line.place.file}:{line.place.line} says"))
    return next(iter(found.values())) if len(found) == 1 else None
