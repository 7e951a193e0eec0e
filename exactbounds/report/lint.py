"""The findings of `check` as text, as JSON, and as annotations for GitHub Actions."""

import json
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from exactbounds.certified.printed import Fit
from exactbounds.manuscript import SUSPECT, Finding, Outcome

CHECK_FORMAT = 1


@dataclass(frozen=True)
class Lint:
    """Under `strict`, a loose bound is a fault, and a suspect fails the run too."""

    outcome: Outcome
    scan: bool
    strict: bool

    @property
    def remarks(self) -> list[Finding]:
        return [finding for finding in self.outcome.findings if finding.verdict != Fit.RIGHT]

    @property
    def suspects(self) -> int:
        return sum(finding.verdict == SUSPECT for finding in self.remarks)

    @property
    def faults(self) -> int:
        return sum(self.strict or not finding.ok for finding in self.remarks if finding.verdict != SUSPECT)

    @property
    def status(self) -> int:
        return 2 if self.outcome.errors else 1 if self.faults or (self.strict and self.suspects) else 0

    def json(self) -> str:
        outcome = self.outcome
        report: dict[str, Any] = {
            "format": CHECK_FORMAT,
            "faults": self.faults,
            "suspects": self.suspects,
            "skipped": len(outcome.unchecked),
            "numbers": [finding.to_json() for finding in outcome.findings],
            "unchecked": [one._asdict() for one in outcome.unchecked],
            "errors": [error.to_json() for error in outcome.errors],
        }
        return json.dumps(report, indent=1)

    def text(self, verbose: bool) -> Iterator[str]:
        for finding in self.outcome.findings:
            if verbose or finding.verdict != Fit.RIGHT or finding.needs_algebra:
                yield _printable(str(finding))
            if verbose and finding.read_as:
                yield f"    read as {finding.read_as}"
        yield from (_printable(str(one)) for one in self.outcome.unchecked if verbose)
        yield from self.kernel()
        yield self.summary()

    def github(self, verbose: bool) -> Iterator[str]:
        for error in self.outcome.errors:
            yield _annotation("error", *error.place, "cannot be checked", error.message)
        for finding in self.outcome.findings:
            fails = finding.verdict != Fit.RIGHT and (self.strict or not finding.ok)
            if finding.verdict != Fit.RIGHT or finding.needs_algebra:
                level = "error" if fails else "notice" if finding.verdict == Fit.RIGHT else "warning"
                yield _annotation(level, finding.file, finding.line, finding.verdict, finding.message)
        for one in self.outcome.unchecked if verbose else ():
            yield _annotation("notice", one.file, one.line, "unchecked", f"{one.text}; {one.reason}")
        for finding, obstacle in self.outcome.unconfirmed or ():
            yield _annotation("notice", finding.file, finding.line, "not confirmed", f"{finding.statement}; {obstacle}")
        yield from list(self.kernel())[-1:]
        yield self.summary()

    def kernel(self) -> Iterator[str]:
        """What Coq did not confirm, and then the counts."""
        if (unconfirmed := self.outcome.unconfirmed) is None:
            return
        for finding, obstacle in unconfirmed:
            yield _printable(f"{finding.file}:{finding.line}: not confirmed: {finding.statement}; {obstacle}")
        count = sum(finding.kernel_checked for finding in self.outcome.findings)
        yield f"Coq: {count} confirmed, {len(unconfirmed)} not confirmed"

    def summary(self) -> str:
        outcome = self.outcome
        checked, skipped = len(outcome.findings), len(outcome.unchecked)
        counts = [f"{counted(checked, 'number')} checked", counted(self.faults, "fault")]
        counts += [counted(self.suspects, "suspect")] * bool(self.suspects)
        sentences = [", ".join(counts) + "."]
        if self.scan:
            sentences.append(f"The scan skipped {counted(skipped, 'relation')} with a decimal.")
        if outcome.errors:
            sentences.append(f"After {counted(len(outcome.errors), 'error')}, this covers only part of the manuscript.")
        if not checked:
            sentences.append("Nothing was checked, so this says nothing about the manuscript.")
        elif skipped >= checked:
            sentences.append(f"Only {checked} of {checked + skipped} were checked, so this is no clean bill.")
        elif outcome.unmarked > checked:
            sentences.append(f"{outcome.unmarked} relations with a decimal have no mark; --scan would try them.")
        sentences += ["--verbose gives the reasons."] * (0 < skipped >= checked)
        return " ".join(sentences)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _printable(text: str) -> str:
    return re.sub(r"[\0-\x1f\x7f-\x9f]", lambda found: ascii(found[0])[1:-1], text)


def _annotation(level: str, file: str, line: int, title: str, message: str) -> str:
    """GitHub finds a file by its path from the root of the checkout."""
    root = os.environ.get("GITHUB_WORKSPACE") or os.getcwd()
    inside = os.path.abspath(file).startswith(os.path.join(os.path.abspath(root), ""))
    path = os.path.relpath(file, root).replace(os.sep, "/") if inside else file
    settings = {"file": path, "line": str(line), "title": f"exactbounds {title}"}
    listed = ",".join(f"{name}={_escaped(text, ':,')}" for name, text in settings.items() if line or name != "line")
    return f"::{level} {listed}::{_escaped(message)}"


def _escaped(text: str, others: str = "") -> str:
    return re.sub(f"[%\r\n{others}]", lambda found: f"%{ord(found[0]):02X}", text)
