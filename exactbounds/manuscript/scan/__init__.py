"""Checking the relations that have no mark. Each one with a decimal becomes a finding, or is listed as unchecked."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace
from itertools import groupby

from exactbounds.certified.printed import Fit
from exactbounds.manuscript.findings import Finding, Unchecked
from exactbounds.manuscript.logarithms import BASES, Base
from exactbounds.manuscript.marks import Marks
from exactbounds.manuscript.scan.scanner import ByBase, Result, Scanner, is_right
from exactbounds.manuscript.scan.symbols import symbols
from exactbounds.manuscript.tex.chains import Chain, Link
from exactbounds.manuscript.tex.source import Line
from exactbounds.progress import tracked


def scan(lines: Sequence[Line], chains: Sequence[Chain], marks: Marks) -> Iterator[tuple[int, Finding | Unchecked]]:
    r"""Each result comes with the index of its line. What \log, e and π mean is settled at the end, for all."""
    scanner = Scanner(lines, marks)
    sentences = [list(group) for _, group in groupby(chains, key=lambda chain: chain.stretch.sentence)]
    results = [result for sentence in tracked(sentences, len(sentences)) for result in scanner.read(sentence)]
    base = marks.log_base or _base_borne_out(results)
    for link, text, by_base in results:
        found = _with_own_constants(_under(base, by_base), link, scanner.other_constants)
        if isinstance(found, Finding) and found.marks and not marks.would_settle(link, found.marks):
            found = replace(found, marks=())
        yield link.line, found if isinstance(found, Finding) else Unchecked(*lines[link.line].place, text, found)


def _base_borne_out(results: Sequence[Result]) -> Base:
    """Equalities say more than inequalities, which often hold for several bases."""
    equalities, others = Counter[str](), Counter[str]()
    for result in (result for result in results if len(result.by_base) > 1):
        for base, found in result.by_base.items():
            if isinstance(found, Finding) and found.verdict == Fit.RIGHT:
                (equalities if found.relation in ("=", "≈") else others)[base] += 1
    return Base(max(BASES, key=lambda base: (equalities[base], others[base])), "the manuscript's relations bear out")


def _under(base: Base, by_base: ByBase) -> Finding | str:
    found = by_base[base.name] if len(by_base) > 1 else next(iter(by_base.values()))
    if len(by_base) == 1 or isinstance(found, str):
        return found
    assumption = f"This gives \\log the base {base.name}, as {base.reason}"
    if is_right(found):
        return found if all(map(is_right, by_base.values())) else found.assuming(assumption)
    if other := next((name for name, one in by_base.items() if is_right(one)), None):
        marks = (f"log base {base.name}", *(found.marks or ["holds"]))
        return found.suspected(f"{assumption}; it would hold with the base {other}", marks=marks)
    return found


def _with_own_constants(found: Finding | str, link: Link, sections: Mapping[str, Set[int]]) -> Finding | str:
    """An author who prints e = 0.3 means something else by e."""
    if isinstance(found, str) or is_right(found):
        return found
    for name in sorted({symbol.name for symbol in symbols(link.text)} & sections.keys()):
        if link.chain.stretch.sentence.section in sections[name]:
            return f"this section gives {name} another value"
        doubt = f"This gives {name} its usual value, although another section does not"
        found = found.suspected(doubt, marks=found.marks or ("holds",))
    return found
