"""What the words around a formula say: that it is about some number, an estimate, a condition or a definition."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from exactbounds.manuscript.tex.chains import IN_BRACKETS, Chain, Setting, Term
from exactbounds.manuscript.tex.mathematics import Sentence

_SIGNS = {
    "≈": r"about|approximately|approx\.|roughly|around|nearly|close to|circa|(?:approximately|roughly) equal to",
    ">=": "at least", "<=": "at most", ">": "(?:greater|larger|more|bigger) than|above",
    "<": "(?:less|smaller) than|below", "=": "equal to|exactly|",
}
_VERB = r"(?:is|equals|evaluates to|comes(?: out)? to|works out to(?: be)?)"
_OPENING = (
    rf"(?:-[a-z]+(?: [a-z]+)?)?[\s~,]*(?P<bracket>[(\[]\s*)?"
    rf"(?P<pronoun>(?:which|that) {_VERB},?|i\.e\.,?|or|numerically,?)?(?P<verb>{_VERB})?[\s~]*"
)
_PHRASE = re.compile(
    _OPENING + "(?:" + "|".join(f"(?P<s{n}>{words})" for n, words in enumerate(_SIGNS.values())) + r")[\s~]*"
    r"(?:\$$|(?P<number>-?\d*\.\d+(?:\s*\\%|\\l?dots)?|\d+\s*\\%)(?![\d/^]|\.\d)(?P<rest>.*))"
)
LONE_NUMBER = re.compile(r"-?[\d.]*\d[\d.]*\s*(?:\\[lc]?dots)?\s*(?:\\%|\\(?:times|cdot)\s*10\^[-{}\d]+)?")
_PREPOSITION = re.compile(r"\b(?:of|at|for|to|with|in|by|on|from|than|and|over|under|between)[\s~]*$")
_ESTIMATE = re.compile(
    r"estimat|\brough(?!ly)|crude|guess|ballpark|heuristic|approximate[ds]?\b|approximating|linear[ai][sz]"
    r"|(?<!-)approximations?\b(?! (?:ratio|factor|algorithm|guarantee|scheme))|tangent line|Taylor|Simpson|[tT]rapezoid"
    r"|Riemann sum|Hand Rule|Midpoint",
    re.IGNORECASE,
)
_LABEL = re.compile(r"\\(?:label|index|[a-zA-Z]*(?:ref|cite)[a-z]*) ?\*?\{[^{}]*\}")
_ON_PURPOSE = re.compile(
    r"contradict|absurd|\bfalse|impossible|incorrect|nonsense|\bwrong|not true|mistake|erroneous|not hold|\btypo\b",
    re.IGNORECASE,
)
_FILLER = r"(?:[\s~({]|\\[a-z]+|\b(?:all|every|any|each|an?|the|real|positive|integers?|numbers?|that|constant)\b)*$"
_QUANTIFIER = re.compile(
    rf"(?:\b(?:for|if|when(?:ever)?|provided|assum\w+|suppose|let|as long as)|\\forall)[\s}}]*{_FILLER}", re.I
)
_DEMAND = re.compile(
    rf"\b(?:want|need|require[sd]?|solv\w+|such that|so that|until|unless|whether|equation|ensure|where){_FILLER}", re.I
)
_DEFINING = re.compile(
    r"\b(?:let|defin\w+|set|put|take|taking|setting|letting|choose|choosing|fix|suppose|write|denote\w*|where|with"
    r"|given by|consider)\b",
    re.IGNORECASE,
)


def with_prose(chains: Sequence[Chain]) -> Iterator[Chain]:
    """The chains, and those that words or brackets make between a formula and a number after it."""
    by_stretch = [list(group) for _, group in groupby(chains, key=lambda chain: chain.stretch)]
    for here, following in zip(by_stretch, [*by_stretch[1:], []], strict=False):
        yield from here
        plain = [chain for chain in here if chain.setting is Setting.PLAIN]
        if plain and (chain := _continuation(plain[-1], following[0] if following else None)):
            yield chain


def _continuation(chain: Chain, following: Chain | None) -> Chain | None:
    stretch, subject = chain.stretch, chain.terms[-1]
    if following and not (chain.signs or following.signs) and stretch.after == " be $" and is_introduced(chain):
        is_whole = re.match(r"\s*(?:[.,;]|and\b|$)", following.stretch.after)  # unlike 'let $f$ be $2$-Lipschitz'
        terms, signs = [subject, following.terms[0]], [(":=", stretch.parts[-1][1])]
        return Chain(stretch, terms, signs, Setting.PLAIN, chain.lead) if is_whole else None
    found = _PHRASE.match(" ".join(stretch.after.split()))
    if not found or not subject.text:
        return None
    index = next(n for n in range(len(_SIGNS)) if found[f"s{n}"] is not None)
    sign, words = list(_SIGNS)[index], found[f"s{index}"]
    if not found["number"] and following and following.signs and not following.terms[0].text:  # $e$ ($\approx 2.7$)
        following.terms[0] = replace(subject, doubt=IN_BRACKETS)
        return None
    is_subject = not (chain.signs or _PREPOSITION.search(chain.lead) or LONE_NUMBER.fullmatch(subject.text))
    is_predicate = found["verb"] and is_subject
    is_apposition = words and not found["verb"] and (found["bracket"] or (sign == "≈" and stretch.after[:1] == ","))
    if not (is_predicate or is_apposition or (found["pronoun"] and (words or found["pronoun"] != "or"))):
        return None
    line = stretch.parts[-1][1]
    if found["number"]:
        number, rest = Term(found["number"], (line,)), found["rest"]
    elif following and not following.signs and LONE_NUMBER.fullmatch(following.terms[0].text):
        number, rest = following.terms[0], following.stretch.after
    else:
        return None
    if re.match(r"\s*(?:times|per ?cent|[mb]illion|thousand|\$)", rest) or re.fullmatch(r"[\d,{}]+", subject.text):
        number = replace(number, obstacle="the words may give the number another scale")
    said = found[0][: found.start("number") if found["number"] else -1].strip(" ,~([")
    subject = replace(subject, doubt=f"This reads '{said}' as {sign}")
    return Chain(stretch, [subject, number], [(sign, line)], Setting.PROSE, "")


class Tone:
    """What a sentence, with the one before it, says about its numbers."""

    def __init__(self, sentence: Sentence) -> None:
        words = _LABEL.sub("", sentence.prose)
        earlier = _LABEL.sub("", sentence.previous.prose[-400:]) if sentence.previous else ""
        estimate, on_purpose = _ESTIMATE.search(words) or _ESTIMATE.search(earlier), _ON_PURPOSE.search(words)
        self.estimate = _whole_word(estimate) if estimate else ""
        self.on_purpose = _whole_word(on_purpose) if on_purpose else ""
        self.is_universal = not re.search(r"\bsome\b|sufficiently|enough|\bexist|there (?:is|are)", sentence.prose)
        self.says_integer = "integer" in sentence.prose


def _whole_word(found: re.Match[str]) -> str:
    return found[0] + re.split(r"\W", found.string[found.end() : found.end() + 20])[0]


def is_quantified(chain: Chain) -> bool:
    return _QUANTIFIER.search(chain.lead[-60:]) is not None


def is_hypothesis(chain: Chain) -> bool:
    return re.search(r"\b(?:suppose|assume|if)(?: that)?[\s~]*$", chain.lead[-20:], re.IGNORECASE) is not None


def is_reason(chain: Chain) -> bool:
    return re.search(r"\b(?:since|because|as)[\s~]*$", chain.lead[-20:], re.IGNORECASE) is not None


def is_condition(chain: Chain) -> bool:
    """Whether the text asks for it, or supposes it, and does not assert it."""
    return is_quantified(chain) or _DEMAND.search(chain.lead[-60:]) is not None


def is_introduced(chain: Chain) -> bool:
    """Whether a word such as 'let' stands before it, with no other formula between."""
    return _DEFINING.search(re.split(r"[.;]\s|\n|\b(?:[Tt]hen|so|have|get)\b", chain.lead[-80:])[-1]) is not None


def is_listed(chain: Chain) -> bool:
    """Whether it only continues a list, and so has the role of the chain before it."""
    return re.fullmatch(r"(?:[\s~,{}]|\\\w+|and\b)*", chain.lead) is not None


def follows_where(chain: Chain) -> bool:
    return re.search(r"\bwhere[\s~}]*$", chain.lead[-20:]) is not None
