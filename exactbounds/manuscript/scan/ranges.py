"""The ranges that a sentence gives its variables, as in 'For $T \\ge 50$ we have …'."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from exactbounds.formulas import RELATIONS
from exactbounds.manuscript.readings import components
from exactbounds.manuscript.scan.definitions import is_name
from exactbounds.manuscript.scan.prose import Tone, is_listed, is_quantified, is_reason
from exactbounds.manuscript.scan.symbols import symbols, with_plain_names
from exactbounds.manuscript.tex.chains import Chain, Setting
from exactbounds.manuscript.tex.relation_signs import MEMBER

_COUNTERS = set("dijkmnN")


class Span(NamedTuple):
    """Each end is some LaTeX, and whether it belongs to the range."""

    variable: str
    low: tuple[str, bool] | None = None
    high: tuple[str, bool] | None = None
    is_integer: bool = False
    is_recalled: bool = False  # after 'since', so that a definition of the variable says more

    @property
    def text(self) -> str:
        """As a mark spells it. With only an upper end, the variable is taken to be positive."""
        lowest = ("-oo", False) if self.high and re.match(r"-|0$", self.high[0]) else ("0", False)
        (low, has_low), (high, has_high) = self.low or lowest, self.high or ("oo", False)
        interval = f"{'[' if has_low else '('}{low}, {high}{']' if has_high else ')'}"
        return f"{'integer ' * self.is_integer}{self.variable} in {interval}"


def ranges_in(chains: Sequence[Chain], tone: Tone) -> tuple[dict[str, Span], set[Chain]]:
    """The span of each variable, and the chains that state them."""
    spans, stating, quantified = dict[str, Span](), set[Chain](), False
    for chain in chains:
        opens_a_list = is_quantified(chain) or is_reason(chain) or chain.setting is Setting.ASIDE
        quantified = opens_a_list or (quantified and is_listed(chain))
        if not quantified or chain.setting is Setting.CONDITION:
            continue
        for variable, relation, end in _bounds(chain):
            name = symbols(variable)[0].name
            is_integer = name in _COUNTERS or tone.says_integer
            span = spans.get(name, Span(variable, is_integer=is_integer, is_recalled=is_reason(chain)))
            bound = (end.replace("\\infty", "oo").lstrip("+"), "=" in relation)
            spans[name] = span._replace(low=bound) if ">" in relation else span._replace(high=bound)
            stating.update([] if span.is_recalled else [chain])
    return spans if tone.is_universal else {}, stating


def _bounds(chain: Chain) -> list[tuple[str, str, str]]:
    """For a < x ≤ b, the two bounds of x; and likewise for x ∈ [a, b]."""
    terms, signs = chain.terms, [sign for sign, _ in chain.signs]
    if len(terms) == 2 and signs[0] in MEMBER and is_name(terms[0].text):
        return components(with_plain_names(terms[0].text), signs[0], terms[1].text)
    relations = [RELATIONS.get(sign, "=") for sign in signs]
    if not 1 <= len(signs) <= 2 or any(relation[0] not in "<>" for relation in relations):
        return []
    middle = 1 if len(terms) == 3 or not is_name(terms[0].text) else 0
    if not is_name(terms[middle].text) or terms[middle].text in ("e", "\\pi"):
        return []
    variable, mirrored = with_plain_names(terms[middle].text), str.maketrans("<>", "><")
    before = [(variable, relations[0].translate(mirrored), terms[0].text)] if middle else []
    return before + ([(variable, relations[-1], terms[-1].text)] if middle < len(signs) else [])
