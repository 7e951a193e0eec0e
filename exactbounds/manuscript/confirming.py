"""Having Coq confirm the relations that a check proved."""

from collections.abc import Sequence
from dataclasses import replace

from exactbounds.certified.printed import Fit
from exactbounds.formulas import Decision, confirm, coq_script
from exactbounds.manuscript.findings import Finding, Outcome


def script_for(outcome: Outcome) -> str:
    return coq_script(_items(outcome.findings))


def confirmed(outcome: Outcome) -> Outcome:
    """No verdict changes. Each number that passed is either `kernel_checked` or among the `unconfirmed`."""
    obstacles = iter(confirm(_items(outcome.findings)))
    findings, unconfirmed = [], []
    for finding in outcome.findings:
        if _is_proved(finding):
            obstacle = next(obstacles)
        else:
            obstacle = "it holds only up to rounding" if finding.relation else "Coq confirms only relations"
        findings.append(finding if obstacle else replace(finding, kernel_checked=True))
        if obstacle and finding.verdict in (Fit.RIGHT, Fit.LOOSE):
            unconfirmed.append((finding, obstacle))
    return replace(outcome, findings=findings, unconfirmed=unconfirmed)


def _is_proved(finding: Finding) -> bool:
    return finding.verdict == Fit.RIGHT and bool(finding.decision)


def _items(findings: Sequence[Finding]) -> list[tuple[str, Decision]]:
    proved = filter(_is_proved, findings)
    return [(f"{one.file}:{one.line}: {one.statement}", one.decision) for one in proved if one.decision]
