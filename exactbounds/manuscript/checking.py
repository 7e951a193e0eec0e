"""Checking the manuscripts that some paths hold."""

import json
import os
import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

from exactbounds.errors import InputError
from exactbounds.manuscript.findings import Finding, Outcome, Unchecked
from exactbounds.manuscript.inputs import Files, Input, read_input
from exactbounds.manuscript.marks import Marks
from exactbounds.manuscript.readings import has_decimal
from exactbounds.manuscript.scan import scan as scanned
from exactbounds.manuscript.scan.prose import with_prose
from exactbounds.manuscript.tex.chains import chains as chains_in
from exactbounds.manuscript.tex.mathematics import Stretch, stretches
from exactbounds.manuscript.tex.places import Place, PlacedError
from exactbounds.manuscript.tex.signs import DEFINES_LEFT, DEFINES_RIGHT, EQUALITIES
from exactbounds.manuscript.tex.source import Line, Source, read_source

_Result = Finding | Unchecked | PlacedError
_MAY_BE_A_DECIMAL = re.compile(r"\d\.|\.\d|%|\d\{?[,.]\}?\d|10\s*\^|\\num")
_MAY_DEFINE = re.compile("|".join(map(re.escape, [*DEFINES_LEFT, *DEFINES_RIGHT, *EQUALITIES])))


def check(paths: Iterable[str | os.PathLike[str]], scan: bool, disk: Files | None = None) -> Outcome:
    """What several manuscripts share is reported once."""
    checker = _Checker(scan, disk or Files())
    for path in paths:
        checker.check(Path(path))
    return checker.outcome


class _Checker:
    def __init__(self, scan: bool, disk: Files) -> None:
        self.scan, self.disk, self.outcome = scan, disk, Outcome()
        self.seen: set[object] = set()
        self.unmarked: set[tuple[Place, str]] = set()

    def check(self, path: Path) -> None:
        try:
            given = read_input(path, self.disk)
        except InputError as error:
            self._add(Place(str(path), 0).placed(error), self.disk)
            return
        results = list(self._results(given))
        if not (results or self.scan):
            hint = "add a comment such as '% exactbounds: holds' after a relation, or use --scan"
            results.append(Place(str(path), 0).error(f"{path} has no marks that check a number; {hint}"))
        for result in results:
            self._add(result, given.files)
        self.outcome.unmarked = len(self.unmarked)

    def _results(self, given: Input) -> Iterator[_Result]:
        read: set[Path] = set()
        for main in given.mains:
            if given.files.identity(main) in read:
                continue
            try:
                source = read_source(main, given.files)
            except InputError as error:
                yield Place(str(main), 0).placed(error)
                continue
            read |= source.paths
            yield from source.errors
            yield from self._manuscript(source)
        if left_out := [str(path) for path in given.parts if given.files.identity(path) not in read]:
            listing = ", ".join(left_out[:3]) + f" and {len(left_out) - 3} more" * (len(left_out) > 3)
            warnings.warn(f"not checked, since no main file includes them: {listing}", stacklevel=2)

    def _manuscript(self, source: Source) -> list[_Result]:
        """In reading order."""
        lines = source.lines
        chains = list(with_prose(list(chains_in(self._worth_reading(lines)))))
        marks = Marks(lines, chains)
        results: list[tuple[int, _Result]] = list(marks.follow())
        if self.scan:
            results += scanned(lines, chains, marks)
        else:
            links = (link for chain in chains for link in chain.links if not lines[link.line].marks)
            unmarked = (link for link in links if link not in marks.checked and link not in marks.ignored)
            self.unmarked.update((lines[link.line].place, link.text) for link in unmarked if has_decimal(link))
        return [result for _, result in sorted(results, key=lambda pair: pair[0])]

    def _worth_reading(self, lines: list[Line]) -> list[Stretch]:
        """The formulas of the sentences with a decimal or a mark, and for a scan of those that may define a name."""
        found = []
        for sentence, group in groupby(stretches(lines), key=lambda stretch: stretch.sentence):
            some = list(group)
            latex = "".join(text for stretch in some for text, _ in stretch.parts)
            is_marked = any(lines[index].marks for stretch in some for _, index in stretch.parts)
            may_define = self.scan and _MAY_DEFINE.search(latex)
            if is_marked or may_define or _MAY_BE_A_DECIMAL.search(latex + sentence.prose):
                found += some
        return found

    def _add(self, result: _Result, files: Files) -> None:
        fields = result._asdict() if isinstance(result, Unchecked) else result.to_json()
        stated = {name: x for name, x in fields.items() if name not in ("file", "assumptions", "marks", "reason")}
        key = files.identity(Path(str(fields["file"]))), json.dumps(stated)
        if key in self.seen:
            return
        self.seen.add(key)
        if isinstance(result, Finding):
            self.outcome.findings.append(result)
        elif isinstance(result, Unchecked):
            self.outcome.unchecked.append(result)
        else:
            self.outcome.errors.append(result)
