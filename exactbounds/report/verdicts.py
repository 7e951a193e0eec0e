"""The verdicts on a terminal and in JSON."""

import json
import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from rich.text import Text

from exactbounds.paper.basis import Basis, basis
from exactbounds.paper.claim import Claim, Verdict
from exactbounds.paper.claims import CLAIMS
from exactbounds.paper.claims.appendix_e import STILL_A_BOUND
from exactbounds.paper.coq_audit import statement
from exactbounds.paper.errata import BY_WEIGHT, GAPS
from exactbounds.paper.runner import Result, with_grounds
from exactbounds.report.text import console, print_table, with_fraction

REPORT_FORMAT = 1
_STYLES = {"refuted": "bold red", "unsafe-rounding": "bold yellow", "undecided": "bold magenta"}
MEANINGS = {
    Verdict.PROVED: "the statement is settled, for all the cases that it speaks of",
    Verdict.CHECKED: "a statement about infinitely many cases holds in a finite range of them",
    Verdict.UNSAFE: "a printed bound is off by less than one unit of its last digit, but on the wrong side",
    Verdict.REFUTED: "the statement is false as printed",
    Verdict.UNDECIDED: "the program could not tell",
    Verdict.CITED: "the statement is from other work, and was not derived again",
}
BASES = {
    Basis.COQ: "a Coq theorem states it",
    Basis.COMPUTATION: "exact, ball or symbolic arithmetic settles it, with at most Coq theorems as further grounds",
    Basis.WRITTEN_PROOF: "a human must also read a written proof, which is by language models and not peer-reviewed",
    Basis.CITATION: "it needs a result from other work",
    Basis.FINITE_RANGE: "only the cases that it names were decided",
}
_FEW = 12  # this many claims or fewer are always listed one by one


def to_json(results: Sequence[Result]) -> str:
    report = {"format": REPORT_FORMAT, "claims": [result.to_json() for result in results]}
    return json.dumps(report, indent=1) + "\n"


def _tally(results: Sequence[Result]) -> str:
    """'3 claims: 2 proved, 1 refuted'."""
    counts = Counter(result.verdict for result in results)
    listed = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])
    return f"{len(results)} claim{'s' * (len(results) != 1)}: {listed}"


def _proved_by_basis(results: Sequence[Result]) -> str:
    """'The proved claims by basis: 2 coq, 1 written-proof'; empty if none is proved."""
    counts = Counter(result.basis for result in results if result.verdict is Verdict.PROVED)
    listed = ", ".join(f"{counts[kind]} {kind}" for kind in Basis if counts[kind])
    return listed and f"The proved claims by basis: {listed}."


def _findings(results: Sequence[Result]) -> list[tuple[str, str, str]]:
    """(id, verdict, plain words) for each known fault of the paper, by weight, with Table 6's cells as one."""
    known = [result for result in results if result.as_expected]
    cells = [result for result in known if result.id.startswith("table6/") and not result.verdict.holds]
    found = []
    for result in known:
        if result.id in GAPS:
            found.append((result.id, "gap, repaired", result.detail or ""))
        elif not result.verdict.holds and (result not in cells or len(cells) == 1):
            found.append((result.id, result.verdict, result.detail or ""))
    if len(cells) > 1:
        found.append(("table6", Verdict.UNSAFE, _table_6_finding(cells)))
    weight = {id: place for place, id in enumerate(BY_WEIGHT)}
    return sorted(found, key=lambda item: weight.get(item[0], weight["table6"]))


def _table_6_finding(cells: Sequence[Result]) -> str:
    upper = [cell for cell in cells if "/ranking/" in cell.id]
    lower = [cell for cell in cells if cell not in upper]
    sentences = []
    if upper:
        sentences.append(f"{len(upper)} upper bounds for Ranking are rounded down.")
    if lower:
        places = [re.sub(r".*k=(\d+),d=(\d+)", rf"{c.printed} for {c.safe} at k = \1, d = \2", c.id) for c in lower]
        sentences.append(f"{len(lower)} lower bounds for OCS are rounded up: {'; '.join(places)}.")
    still = sum(STILL_A_BOUND in (cell.detail or "") for cell in cells)
    sources = " and ".join(["rounding/table6-still-bounds"] * bool(upper) + ["last-step/table6"] * bool(lower))
    return f"{' '.join(sentences)} By sharper arguments, {still} of the {len(cells)} are still true bounds ({sources})."


def print_summary(results: Sequence[Result], verbose: bool, audited: Mapping[str, str | None] | None) -> None:
    """`audited` is Coq's answer, if it was asked."""
    if verbose or len(results) <= _FEW:
        rows = [[r.id, r.verdict, r.basis, r.printed or "", r.value.leading(10) if r.value else ""] for r in results]
        print_table(["claim", "verdict", "basis", "printed", "computed"], rows)
        print()
    counts = Counter((result.section, result.verdict) for result in results)
    shown = [verdict for verdict in Verdict if any(result.verdict is verdict for result in results)]
    sections = dict.fromkeys(result.section for result in results)
    if len(results) > _FEW:
        print_table(["section", *shown], [[s, *(str(counts[s, v] or "-") for v in shown)] for s in sections], True)
        print()
    _print_items("Findings", _findings(results))
    surprises = [r for r in results if not r.as_expected]
    _print_items(
        "Not as expected",
        [(r.id, r.verdict, f"{r.statement} (expected: {r.expected}). {r.detail or ''}") for r in surprises],
    )
    for line in filter(None, [_proved_by_basis(results), _kernel_line(results, audited), f"{_tally(results)}."]):
        print(line)
    print(f"Not as expected: {len(surprises)}." if surprises else "Every verdict is the expected one.")


def _kernel_line(results: Sequence[Result], audited: Mapping[str, str | None] | None) -> str:
    if audited:
        confirmed = sum(fault is None for fault in audited.values())
        return f"Coq confirmed the theorems of {confirmed} claims out of {len(audited)}."
    if any(claim.coq for claim in with_grounds(CLAIMS[result.id] for result in results)):
        return "This run did not compile the Coq proofs; --kernel does."
    return ""


def print_list(claims: Sequence[Claim]) -> None:
    width = max(len(claim.id) for claim in claims)
    for claim in claims:
        print(f"{claim.id:{width}}  {claim.statement}")


def print_explanation(result: Result) -> None:
    value = result.value
    fields = {
        "claim": f"{result.id} ({result.where})",
        "statement": result.statement,
        "verdict": result.verdict + ("" if result.as_expected else f" (expected: {result.expected})"),
        "basis": f"{result.basis}: {BASES[result.basis]}",
        "coq": _coq_theorem(result),
        "printed": result.printed,
        "computed": value and with_fraction(value, 15),
        "detail": result.detail,
        "method": result.method,
    }
    for name, text in fields.items():
        if text:
            print(_wrapped(f"{name:11}{text}", indent=11))
    grounds = list(_grounds(result.rests_on, 0, set())) or ["nothing else"]
    print("rests on   " + "\n           ".join(grounds))
    if result.instance:
        print("instance   " + "\n           ".join(" ".join(map(str, row)) for row in result.instance.requests))


def _coq_theorem(result: Result) -> str | None:
    if result.coq is None:
        return None
    state = "confirmed by Coq in this run" if result.kernel_checked else "not confirmed in this run; see --kernel"
    if (stated := statement(result.coq.theorem)) is None:
        return f"{result.coq.theorem} is missing from {result.coq.file}"
    terms = f" Model.v defines what it uses: {', '.join(stated.definitions)}." if stated.definitions else ""
    return f"{result.coq.theorem} in {result.coq.file} ({state}): {stated.text}.{terms}"


def _grounds(ids: Sequence[str], depth: int, seen: set[str]) -> Iterator[str]:
    """What a claim rests on, as a tree that names each item once."""
    fresh = [id for id in ids if id not in seen]
    seen.update(fresh)
    for id in fresh:
        remark = basis(CLAIMS[id]) if id in CLAIMS else "a written proof: a human must read it; --explain shows it"
        yield f"{'  ' * depth}{id} ({remark})"
        if id in CLAIMS:
            yield from _grounds(CLAIMS[id].rests_on, depth + 1, seen)


def _print_items(title: str, items: list[tuple[str, str, str]]) -> None:
    if not items:
        return
    out = console()
    out.print(title, style="bold")
    for id, verdict, words in items:
        line = Text(_wrapped(f"- {id} ({verdict}): {words}", indent=2))
        line.stylize(_STYLES.get(verdict, "bold"), 2, 2 + len(id))
        out.print(line, soft_wrap=True)
    print()


def _wrapped(text: str, indent: int) -> str:
    """An id stays whole, so that it can be copied."""
    return textwrap.fill(text, console().width, subsequent_indent=" " * indent, break_on_hyphens=False)
