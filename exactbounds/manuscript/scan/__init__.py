"""Checking relations that have no mark. A false alarm costs more than a miss, so every doubt is a skip."""

import re
from collections.abc import Sequence
from dataclasses import replace

from exactbounds.certified.printed import Fit
from exactbounds.errors import InputError, Undecided
from exactbounds.formulas import Names, limited
from exactbounds.manuscript.findings import UNDECIDED, Finding
from exactbounds.manuscript.relations import judged
from exactbounds.manuscript.tex.chains import Link
from exactbounds.manuscript.tex.places import Place
from exactbounds.progress import tracked

_STEPS = 150_000
_DECIMAL = re.compile(r"\.\d|\{,\}\d|\d\s*\\%|\\(?:times|cdot)\s*10\s*\^|\\num\b")
_LONE_NUMBER = re.compile(r"(?:[-+\d.,{}\s^…]|\\(?:[lc]?dots\w?|times|cdot|mathbf|bm|boldsymbol|num|%|,)|(?<=\d)e)+")
_CONSTANTS = {"e": re.compile(r"(?<![A-Za-z\\])e(?![A-Za-z])"), "\\pi": re.compile(r"\\pi(?![A-Za-z])")}


def prints_a_decimal(link: Link) -> bool:
    return any(_DECIMAL.search(side) and _LONE_NUMBER.fullmatch(side) for side in (link.left, link.right))


def scanned(links: Sequence[tuple[Link, Place, Names]]) -> list[Finding | None]:
    """A finding for each link, or None if it is skipped."""
    findings = [_checked(*one) for one in tracked(links, len(links))]
    # An author who prints e = 0.3 means something else by e.
    others = {one.quantity for one in findings if one and one.quantity in _CONSTANTS and _is_far_off(one)}
    return [
        None if one and not one.ok and any(_CONSTANTS[name].search(one.quantity) for name in others) else one
        for one in findings
    ]


def _is_far_off(finding: Finding) -> bool:
    return finding.verdict == Fit.WRONG and not finding.printed.startswith(("2.7", "3.1"))


def _checked(link: Link, place: Place, names: Names) -> Finding | None:
    if link.partial or re.search(r"\(\s*[a-z]\s*=", link.left + link.right):  # the package's own f(d=3) is not meant
        return None
    bare_log = re.search(r"\\log(?!\s*_|[A-Za-z])", link.left + link.right)
    findings = []
    for base in (None, 2, 10) if bare_log else (None,):
        try:
            with limited(_STEPS):
                finding = judged(link, place, names, log_base=base)
        except (InputError, Undecided):
            return None
        if finding.verdict == UNDECIDED:
            return None
        if finding.verdict == Fit.UNSAFE and finding.relation == "=":  # authors write = for a rounded value
            finding = replace(finding, verdict=str(Fit.RIGHT))
        if finding.ok:
            return finding
        findings.append(finding)
    return min(findings, key=lambda finding: finding.verdict != Fit.UNSAFE)
