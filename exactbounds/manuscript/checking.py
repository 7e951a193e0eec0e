"""Checking the manuscripts that some paths hold."""

import os
import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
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
from exactbounds.manuscript.tex.relation_signs import DEFINES_LEFT, DEFINES_RIGHT, EQUALITIES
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
            self._add([Place(str(path), 0).placed(error)], self.disk)
            return
        batches = list(self._batches(given))
        if not (batches or self.scan):
            hint = "add a comment such as '% exactbounds: holds' after a relation, or use --scan"
            batches.append([Place(str(path), 0).error(f"{path} has no marks that check a number; {hint}")])
        for batch in batches:
            self._add(batch, given.files)
        self.outcome.unmarked = len(self.unmarked)

    def _batches(self, given: Input) -> Iterator[list[_Result]]:
        """The results of each reading of a line."""
        read: set[Path] = set()
        for main in given.mains:
            if given.files.identity(main) in read:
                continue
            try:
                source = read_source(main, given.files)
            except InputError as error:
                yield [Place(str(main), 0).placed(error)]
                continue
            read |= source.paths
            self.outcome.paths |= source.paths
            yield from (list[_Result]([error]) for error in source.errors)
            yield from self._manuscript(source)
        if left_out := [str(path) for path in given.parts if given.files.identity(path) not in read]:
            listing = ", ".join(left_out[:3]) + f" and {len(left_out) - 3} more" * (len(left_out) > 3)
            warnings.warn(f"not checked, since no main file includes them: {listing}", stacklevel=2)

    def _manuscript(self, source: Source) -> list[list[_Result]]:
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
        by_line = groupby(sorted(results, key=itemgetter(0)), key=itemgetter(0))
        return [[result for _, result in batch] for _, batch in by_line]

    def _worth_reading(self, lines: list[Line]) -> list[Stretch]:
        """The formulas of the sentences with a decimal or a mark, and for a scan of those that may define a name."""
        found = []
        for sentence, group in groupby(stretches(lines), key=lambda stretch: stretch.sentence):
            some = list(group)
            latex = "".join(text for stretch in some for text, _ in stretch.parts)
            is_marked = any(lines[index].marks for stretch in some for _, index in stretch.parts)
            may_define = self.scan and (_MAY_DEFINE.search(latex) or "$ be $" in sentence.prose)
            if is_marked or may_define or _MAY_BE_A_DECIMAL.search(latex + sentence.prose):
                found += some
        return found

    def _add(self, batch: list[_Result], files: Files) -> None:
        keys = [_identity(result, files) for result in batch]
        for result in (result for result, key in zip(batch, keys, strict=True) if key not in self.seen):
            if isinstance(result, Finding):
                self.outcome.findings.append(result)
            elif isinstance(result, Unchecked):
                self.outcome.unchecked.append(result)
            else:
                self.outcome.errors.append(result)
        self.seen.update(keys)


def _identity(result: _Result, files: Files) -> tuple[object, ...]:
    if isinstance(result, PlacedError):
        return files.identity(Path(result.place.file)), result.place.line, result.message
    said = (result.statement, result.verdict) if isinstance(result, Finding) else result.text
    return files.identity(Path(result.file)), result.line, said
