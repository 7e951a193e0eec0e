"""The one audit after every reader. It looks for the marks that a misreading leaves, and changes nothing.

Each note names a label, the likely cause and the remedy. A clean file gets none.
"""

from collections.abc import Hashable

from exactbounds.matching.audit import cuts, entries, labels, punctuation, stray_lines, totals, wrong_sides
from exactbounds.matching.audit.evidence import Graph, SetAside
from exactbounds.matching.audit.refusals import likely_cause

__all__ = ["SetAside", "audit", "likely_cause"]

_OF_LABELS = (
    stray_lines.drawn_signs,
    stray_lines.size_line,
    stray_lines.end_mark,
    stray_lines.second_header_line,
    stray_lines.rows_as_comments,
    stray_lines.stray_lines,
    cuts.at_a_colon,
    cuts.at_a_comment,
    cuts.at_a_space,
    punctuation.in_labels,
    labels.missing_values,
    labels.headings,
    labels.fields,
    labels.twins,
    entries.bits_as_labels,
    wrong_sides.pairs_as_lists,
    wrong_sides.named_sides,
)
_OF_NAMES = (punctuation.in_labels, labels.missing_values, labels.twins, totals.totals)
_OF_ANY_GRAPH = (totals.totals, wrong_sides.one_graph)


def audit(graph: Graph, aside: SetAside) -> list[str]:
    """The notes. Raises InputError for the few marks that leave no doubt."""
    checks = (*_OF_LABELS, *_OF_ANY_GRAPH) if aside.has_labels else _OF_ANY_GRAPH
    notes = [note for check in checks for note in check(graph, aside)]
    if aside.names:
        by_name = _Names(graph, aside.names)
        notes += [note for check in _OF_NAMES for note in check(by_name, SetAside(aside.text))]
    return notes


class _Names:
    """The nodes of a graph by their `name` attributes, as igraph writes them, without the edges."""

    def __init__(self, graph: Graph, names: dict[Hashable, str]) -> None:
        sides = (dict.fromkeys(names[x] for x in side if x in names) for side in (graph.request_names, graph.servers))
        self.request_names: tuple[Hashable, ...] = tuple(next(sides))
        self.servers: tuple[Hashable, ...] = tuple(next(sides))
        self.requests: tuple[tuple[Hashable, ...], ...] = ((),) * len(self.request_names)
