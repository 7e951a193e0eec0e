"""Telling the comments that are marks, or are meant as marks, from all others."""

import re
from difflib import SequenceMatcher
from typing import NamedTuple

from exactbounds.bounds.quantities import QUANTITIES

KEYWORD = "exactbounds"
VERBS = ("let", "holds", "ignore", "log")  # any other mark names a quantity
HINT = re.compile("xact|ounds", re.IGNORECASE)  # one slip of the keys leaves one of these
_WORD = re.compile(r"(exact[ _-]?bounds?\b|[a-z]{8,13}\b)(\s*[^\w\s]*)\s*", re.IGNORECASE)


class Comment(NamedTuple):
    """What follows the keyword. A near miss has a `fault`."""

    body: str
    fault: str = ""

    @property
    def verb(self) -> str:
        """Its first word, if that is no quantity."""
        word = re.split(r"[\s:,.;(]", self.body, maxsplit=1)[0].lower()
        return word if word in VERBS else ""


def marks_in(comment: str) -> list[Comment]:
    """
    >>> marks_in("% TODO exactbounds: eta d=3 % exactbounds is a tool")
    [Comment(body='eta d=3', fault='')]
    """
    if not HINT.search(comment):
        return []
    parts = re.split(rf"(?<!\\)%|(?={KEYWORD}\s*:)", comment, flags=re.IGNORECASE)
    found: list[Comment] = []
    start = 0
    for part in parts:
        start = comment.index(part, start)
        opens_a_comment = comment[:start].rstrip()[-1:] == "%" or bool(found)
        if mark := _mark(part.strip(), opens_a_comment):
            found.append(mark)
        start += len(part)
    return found


def _mark(text: str, opens_a_comment: bool) -> Comment | None:
    for found in _WORD.finditer(text):
        word, colon, body = found[1].lower(), found[2].strip() == ":", text[found.end() :]
        if word == KEYWORD and (exact := re.match(r"\s*:", text[found.end(1) :])):
            body = text[found.end(1) + exact.end() :].strip()
            return Comment(body) if opens_a_comment or _reads_like_a_mark(body, len(body.split()) == 1) else None
        if HINT.search(word) and SequenceMatcher(None, word, KEYWORD).ratio() >= 0.85:
            english = " " in word
            if _reads_like_a_mark(body, colon and not english and not found.start(), english):
                if word == KEYWORD:
                    return Comment(body, f"a mark needs a colon after '{KEYWORD}'")
                return Comment(body, f"a mark starts with '{KEYWORD}:', not '{found[0].strip()}'")
    return None


def _reads_like_a_mark(body: str, by_default: bool, english: bool = False) -> bool:
    first, *rest = re.split(r"[\s/]+", body.lower().rstrip("."))
    if first in (*QUANTITIES, *VERBS):
        return True
    settings = all(re.fullmatch(r"\w+=\S+|lower|upper|plain", word) for word in rest)
    return by_default or (bool(rest) and settings and not english)
