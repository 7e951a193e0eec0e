"""What a comment asks for, and the number or table that it binds."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from exactbounds.errors import InputError
from exactbounds.formulas import Names, define
from exactbounds.manuscript.findings import Finding
from exactbounds.manuscript.logarithms import Base, base_in_mark, declared_base, has_bare_log
from exactbounds.manuscript.marks.bindings import Findings
from exactbounds.manuscript.marks.holds import Holds, can_hold
from exactbounds.manuscript.marks.line_marks import check_line
from exactbounds.manuscript.marks.mark import read_mark
from exactbounds.manuscript.marks.tables import means_a_table, table_below, table_bindings
from exactbounds.manuscript.relations import SCAN_STEPS
from exactbounds.manuscript.tex.chains import Chain, Link
from exactbounds.manuscript.tex.comments import Comment
from exactbounds.manuscript.tex.places import PlacedError
from exactbounds.manuscript.tex.source import Line, note_dead_mark
from exactbounds.progress import tracked

_MOST_TRIED = 20  # relations on a line for which a suspect's marks are tried out


class Marks:
    """Follows the marks of a manuscript. What they settle is kept for the scan."""

    def __init__(self, lines: Sequence[Line], chains: Sequence[Chain]) -> None:
        self._lines, self._judge = lines, Findings()
        self._names: Names = {}
        self._printed, self._reached, self._whole = (defaultdict[int, list[Link]](list) for _ in range(3))
        self._index(chains)
        self.names_at: list[Names] = []
        self.checked: set[Link] = set()
        self.ignored: dict[Link, str] = {}
        self.log_base = self._marked_base() or declared_base(lines)

    def follow(self) -> Iterator[tuple[int, Finding | PlacedError]]:
        """Each result comes with the index of its mark's line."""
        for index, line in tracked(enumerate(self._lines), len(self._lines)):
            for comment in [*line.marks, *self._live(line.behind, index)]:
                try:
                    for result in self._follow(comment, index):
                        yield index, result
                except InputError as error:
                    yield index, line.place.placed(error)
            self.names_at.append(self._names)

    def would_settle(self, link: Link, marks: Sequence[str]) -> bool:
        """Whether these marks, added to its line, would check a relation with no error. The last is a `holds`."""
        names, line = self.names_at[link.line], self._lines[link.line]
        links = self._meant_by_holds(link.line)
        if link not in links or len(links) > _MOST_TRIED or any(comment.verb == "holds" for comment in line.marks):
            return False
        try:
            for mark in marks:
                names = define(mark.removeprefix("let "), names) if mark.startswith("let ") else names
            holds = Holds(marks[-1].removeprefix("holds").strip(), line.place, names, "e", SCAN_STEPS)
            results = list(holds.check(links))
        except InputError:
            return False
        return link in holds.checked and not any(isinstance(result, PlacedError) for result in results)

    def _live(self, behind: Sequence[Comment], index: int) -> list[Comment]:
        live = [comment for comment in behind if not comment.verb and table_below(self._lines, index)]
        if len(live) < len(behind):
            note_dead_mark(self._lines[index].place)
        return live

    def _follow(self, comment: Comment, index: int) -> Iterator[Finding | PlacedError]:
        if comment.fault:
            raise InputError(comment.fault)
        line, body = self._lines[index], _without_stop(comment.body)
        rest = body[len(comment.verb) :].strip()
        if comment.verb == "let":
            self._names = define(rest, self._names)
        elif comment.verb == "holds":
            yield from self._holds(rest, index)
        elif comment.verb == "ignore":
            self._ignore(rest.lstrip(":,;-— "), index)
        elif comment.verb == "log":
            base = base_in_mark(body, line.place)
            if self.log_base and base.name != self.log_base.name:
                raise InputError(f"a manuscript has one base, and {self.log_base.reason} {self.log_base.name}")
        elif (mark := read_mark(body, line.place, self._names)).number is None and means_a_table(line):
            for binding in table_bindings(mark, self._lines, index):
                try:
                    if isinstance(binding, PlacedError):
                        raise binding
                    if not ((finding := self._judge(binding)).ok and binding.incidental):
                        yield finding
                except PlacedError as error:
                    yield error
        else:
            yield from check_line(mark, line.text, self._judge)

    def _holds(self, body: str, index: int) -> Iterator[Finding | PlacedError]:
        place = self._lines[index].place
        holds = Holds(body, place, self._names, self.log_base.name if self.log_base else "e")
        yield from holds.check(self._meant_by_holds(index))
        for link, cause in holds.passed_over.items():
            place.note(f"the mark does not cover '{link.text}': {cause}")
        self.checked.update(holds.checked)
        if not self.log_base and any(has_bare_log(link.text) for link in holds.checked):
            self.log_base = Base("e", f"the mark at {place.file}:{place.line} reads it")

    def _meant_by_holds(self, index: int) -> list[Link]:
        """The relations whose sign or end the line prints. A display's first and last line stand for all."""
        options = (list(filter(can_hold, links)) for links in self._links_at(index))
        return next(filter(None, options), [])

    def _ignore(self, reason: str, index: int) -> None:
        """On a line of its own, outside a formula, it means the next line."""
        while self._lines[index].text == "" and index + 1 < len(self._lines):
            index += 1
        for links in self._links_at(index):
            self.ignored |= dict.fromkeys(links, reason)

    def _links_at(self, index: int) -> list[list[Link]]:
        return [by_line.get(index, []) for by_line in (self._printed, self._reached, self._whole)]

    def _index(self, chains: Sequence[Chain]) -> None:
        for link in (link for chain in chains for link in chain.links):
            stretch, lines = link.chain.stretch, link.lines
            for end in {stretch.parts[0][1], stretch.parts[-1][1]}:
                self._whole[end].append(link)
            for index in lines:
                (self._printed if index in (link.line, lines[-1]) else self._reached)[index].append(link)

    def _marked_base(self) -> Base | None:
        for line in self._lines:
            for comment in (comment for comment in line.marks if comment.verb == "log"):
                with suppress(InputError):  # it is reported in its turn
                    return base_in_mark(_without_stop(comment.body), line.place)
        return None


def _without_stop(body: str) -> str:
    return re.sub(r"(?<!\.)[.;,]$", "", body)
