"""Checks the numbers in a LaTeX manuscript. TeX is never run, and no file is changed."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from exactbounds.errors import InputError
from exactbounds.formulas import Names, define
from exactbounds.manuscript.findings import Finding, Judge
from exactbounds.manuscript.marks.lines import check_line
from exactbounds.manuscript.marks.mark import read_mark
from exactbounds.manuscript.marks.tables import means_a_table, table_bindings
from exactbounds.manuscript.relations import check_holds
from exactbounds.manuscript.scan import prints_a_decimal, scanned
from exactbounds.manuscript.tex.chains import Link, links
from exactbounds.manuscript.tex.comments import Comment
from exactbounds.manuscript.tex.mathematics import stretches
from exactbounds.manuscript.tex.source import read_lines
from exactbounds.progress import tracked


def check_manuscript(path: str | os.PathLike[str], *, scan: bool = False) -> list[Finding]:
    """A finding for every marked number in the file and in those that it includes.

    `scan` adds the printed relations between a decimal and a formula that need no mark.
    """
    return Manuscript(path).findings(scan)[0]


class Manuscript:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path, self.lines = path, read_lines(Path(path))
        self._judge = Judge()
        self._names: Names = {}
        self._marked_links: set[Link] = set()

    def findings(self, scan: bool) -> tuple[list[Finding], int]:
        """The findings in reading order, and the number of relations that the scan skipped."""
        found: list[tuple[int, Finding]] = []
        names_at = []
        for index, line in tracked(enumerate(self.lines), len(self.lines)):
            for comment in line.marks:
                try:
                    found += [(index, finding) for finding in self._follow(comment, index)]
                except InputError as error:
                    is_placed = re.match(r".*?:\d+: ", str(error))
                    raise (error if is_placed else line.place.error(str(error))) from None
            names_at.append(self._names)
        if not scan:
            if not found:
                raise InputError(
                    f"{self.path} has no marks that check a number; add a comment such as '% exactbounds: holds' "
                    "after a relation, or use --scan"
                )
            return [finding for _, finding in found], 0
        unmarked = [link for _, some in self._links for link in some if link not in self._marked_links]
        unmarked = list(filter(prints_a_decimal, unmarked))
        results = scanned([(link, self.lines[link.line].place, names_at[link.line]) for link in unmarked])
        found += [(link.line, finding) for link, finding in zip(unmarked, results, strict=True) if finding]
        return [finding for _, finding in sorted(found, key=lambda pair: pair[0])], results.count(None)

    def _follow(self, comment: Comment, index: int) -> Iterator[Finding]:
        if comment.fault:
            raise InputError(comment.fault)
        line, body = self.lines[index], re.sub(r"(?<!\.)[.;,]$", "", comment.body)
        word, rest = [*body.split(maxsplit=1), "", ""][:2]
        if word.lower() == "let":
            self._names = define(rest, self._names)
        elif word.lower() == "holds":
            self._marked_links.update(meant := self._links_at.get(index, []))
            yield from check_holds(rest, meant, line.place, self._names)
        elif (mark := read_mark(body, line.place, self._names)).number is None and means_a_table(line):
            for binding in table_bindings(mark, self.lines, index):
                finding = self._judge(binding)
                if not (binding.incidental and finding.ok):
                    yield finding
        else:
            yield from check_line(mark, line.text, self._judge)

    @cached_property
    def _links(self) -> list[tuple[tuple[int, int], list[Link]]]:
        """For each stretch of mathematics, its first and last line, and its relations."""
        return [((one.parts[0][1], one.parts[-1][1]), list(links(one))) for one in stretches(self.lines)]

    @cached_property
    def _links_at(self) -> dict[int, list[Link]]:
        """The relations of which a line prints the sign or the end. A display's first and last line stand for all."""
        printed, reached, whole = (defaultdict[int, list[Link]](list) for _ in range(3))
        for ends, some in self._links:
            for end in set(ends):
                whole[end] += some
            for link in some:
                for index in link.lines:
                    (printed if index in (link.line, link.lines[-1]) else reached)[index].append(link)
        return whole | reached | printed
