"""Replacing unsafely rounded numbers by their safe digits.

Macros and comments hide which digits of the source a finding is about. So each change is tried in memory, and kept only
if the finding is then right and its lines have no new fault.
"""

import difflib
import os
import re
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from exactbounds import tex
from exactbounds.certified.printed import Fit
from exactbounds.errors import InputError
from exactbounds.files import decode, require_writable, write_bytes
from exactbounds.manuscript.archives import is_archive
from exactbounds.manuscript.checking import check
from exactbounds.manuscript.findings import Finding, Outcome, bare_digits
from exactbounds.manuscript.inputs import Files

_REACH = 4  # lines between a finding and its number
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_BYTE_LINE = re.compile(rb"[^\n]*\n|[^\n]+")
_MANTISSA = re.compile(r"-?(\d*)\.?(\d*)")
_GAP = r"(?:\\,|\{,\}|,(?:\\!)?)?"  # between the groups of a long number


class _Edit(NamedTuple):
    """`line` counts from 1."""

    path: Path
    line: int
    start: int
    end: int
    text: str


class _File:
    """A file as text that encodes back to the very same bytes."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.data = name, data
        self.codec = _lossless_codec(name, data)
        self.lines: list[str] = _LINE.findall(data.decode(self.codec))

    def edited(self, edits: Sequence[_Edit]) -> list[str]:
        lines = self.lines[:]
        for _, number, start, end, text in sorted(edits, reverse=True):
            lines[number - 1] = lines[number - 1][:start] + text + lines[number - 1][end:]
        return lines


class Fixes:
    """`made` are the findings that the changes mend, and `left` the unsafe ones that they do not.

    `outcome` is the check of the changed files.
    """

    def __init__(self, paths: Sequence[str], scan: bool) -> None:
        for path in paths:
            if path == "-" or is_archive(Path(path)):
                raise InputError(f"cannot change {path}; give the files themselves, or their folder")
        self._paths, self._scan, self._disk = paths, scan, Files()
        self._files: dict[Path, _File] = {}
        self._edits: list[_Edit] = []
        self.before = self.outcome = check(paths, scan)
        self.made: list[Finding] = []
        unsafe = [finding for finding in self.before.findings if finding.verdict == Fit.UNSAFE]
        options = [(finding, list(self._edits_for(finding))) for finding in unsafe]
        while options := [(finding, edits) for finding, edits in options if edits]:
            self._try(options)
        if self._edits:
            self.outcome = self._checked(self._edits)
        self.left = [finding for finding in self.outcome.findings if finding.verdict == Fit.UNSAFE]

    def write(self) -> None:
        changed = self._changed(self._edits)
        for path in changed:
            require_writable(self._files[path].name)
            if self._disk.data(path) != self._files[path].data:
                raise InputError(f"{self._files[path].name} changed while it was checked, so nothing was written")
        for path, data in changed.items():
            write_bytes(path, data)

    def patch(self) -> bytes:
        """For `patch -p1` or `git apply`. It is in each file's own bytes, but in UTF-8 for a file in UTF-16 or 32."""
        patch = b""
        for path in self._changed(self._edits):
            file = self._files[path]
            codec = "latin-1" if file.codec == "latin-1" else "utf-8"
            new = file.edited([edit for edit in self._edits if edit.path == path])
            before, after = (_BYTE_LINE.findall("".join(lines).encode(codec)) for lines in (file.lines, new))
            name = os.fsencode(Path(os.path.relpath(path)).as_posix()) + b"\t" * (" " in os.path.relpath(path))
            for line in difflib.diff_bytes(difflib.unified_diff, before, after, b"a/" + name, b"b/" + name):
                patch += line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n"
        return patch

    def _try(self, options: list[tuple[Finding, list[_Edit]]]) -> None:
        """One round: the next edit of as many findings as cannot be confused with each other."""
        trials: list[tuple[Finding, list[_Edit], _Edit]] = []
        claimed, kept = set[tuple[object, ...]](), {edit[:3] for edit in self._edits}
        for finding, edits in options:
            edits[:] = [edit for edit in edits if edit[:3] not in kept]
            spots = {(finding.file, line, _MANTISSA.findall(finding.printed)[0]) for line in _near(finding)}
            if edits and claimed.isdisjoint(spots) and edits[0][:3] not in claimed:
                claimed |= {*spots, edits[0][:3]}
                trials.append((finding, edits, edits.pop(0)))
        after = self._checked([*self._edits, *(edit for _, _, edit in trials)])
        mended = {_key(finding, finding.printed) for finding in after.findings if finding.ok}
        failing, known = _faults(after), _faults(self.before)
        broken = {key[:2] for key in failing.keys() - known.keys()}
        known.subtract(_key(finding, finding.printed) for finding in self.made)
        for finding, edits, edit in trials:
            old, new = _key(finding, finding.printed), _key(finding, finding.safe or "")
            is_mended = new in mended and failing[old] < known[old]
            if is_mended and broken.isdisjoint({(finding.file, finding.line), (finding.file, edit.line)}):
                self._edits.append(edit)
                self.made.append(finding)
                edits.clear()

    def _checked(self, edits: Sequence[_Edit]) -> Outcome:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the first check gave the notes
            return check(self._paths, self._scan, Files(self._changed(edits)))

    def _changed(self, edits: Sequence[_Edit]) -> dict[Path, bytes]:
        by_path: dict[Path, list[_Edit]] = {}
        for edit in edits:
            by_path.setdefault(edit.path, []).append(edit)
        files = self._files
        return {path: "".join(files[path].edited(some)).encode(files[path].codec) for path, some in by_path.items()}

    def _edits_for(self, finding: Finding) -> Iterator[_Edit]:
        """One for each place near the finding where its digits stand, the nearest first."""
        old, new = _MANTISSA.match(finding.printed), _MANTISSA.match(finding.safe or "")
        if not (finding.safe and old and new) or old.groups() == new.groups():
            return
        has_a_zero = not all("".join(number.groups()).strip("0") for number in (old, new))
        if has_a_zero or re.fullmatch(r"[-\d.\s]+(?:\\%)?", finding.quantity):  # neither comes from rounding a value
            return
        path = self._disk.identity(Path(finding.file))
        if path not in self._files:
            self._files[path] = _File(finding.file, self._disk.data(path))
        lines = self._files[path].lines
        whole, point = "0?" if old[1] in ("", "0") else _GAP.join(old[1]), r"(?:[.,&]|\{[.,]\})" * bool(old[2])
        digits = re.compile(rf"(?<!\d)(?<!\d\.)({whole})({point})({_GAP.join(old[2])})(?!\d)")
        for number in _near(finding):
            for found in digits.finditer(_without_comment(lines[number - 1])) if 1 <= number <= len(lines) else ():
                text = "" if new[1] == "0" and not found[1] else _in_place(found[1], new[1])
                text += found[2] + _in_place(found[3], new[2])
                yield _Edit(path, number, *found.span(), text)


def _faults(outcome: Outcome) -> Counter[tuple[object, ...]]:
    return Counter(_key(finding, finding.printed) for finding in outcome.findings if not finding.ok)


def _near(finding: Finding) -> list[int]:
    return sorted(range(finding.line - _REACH, finding.line + _REACH + 1), key=lambda line: abs(line - finding.line))


def _key(finding: Finding, number: str) -> tuple[object, ...]:
    return finding.file, finding.line, finding.quantity, str(finding.parameters), finding.kind, bare_digits(number)


def _in_place(written: str, digits: str) -> str:
    """The digits, grouped as the written ones are if they are as many."""
    if sum(map(str.isdigit, written)) != len(digits):
        return digits
    following = iter(digits)
    return "".join(next(following) if character.isdigit() else character for character in written)


def _without_comment(line: str) -> str:
    return "".join(token for token in tex.tokens(line) if token[0] != "%")


def _lossless_codec(name: str, data: bytes) -> str:
    """Latin-1 keeps the bytes of every encoding in which digits are ASCII."""
    if 0 not in data:
        return "latin-1"
    text = decode(data, name, quiet=True)
    for codec in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        try:
            if decode(data, name, codec) == text:
                return codec
        except InputError:
            continue
    raise InputError(f"cannot change {name}: its encoding is not known")
