"""The one audit after every reader. It looks for the marks that a misreading leaves, and changes nothing.

Each note names a label, the likely cause and the remedy. A clean file gets none.
"""

from exactbounds.matching.audit import cuts, labels, punctuation, sides, tables, totals
from exactbounds.matching.audit.evidence import Graph, SetAside
from exactbounds.matching.audit.refusals import likely_cause

__all__ = ["SetAside", "audit", "likely_cause"]

_OF_LABELS = (
    tables.drawn_signs,
    tables.size_line,
    tables.rows_as_comments,
    tables.stray_lines,
    cuts.at_a_colon,
    cuts.at_a_comment,
    cuts.at_a_space,
    punctuation.in_labels,
    labels.missing_values,
    labels.headings,
    labels.twins,
)
_OF_ANY_GRAPH = (totals.totals, sides.one_graph)


def audit(graph: Graph, aside: SetAside) -> list[str]:
    """The notes. Raises InputError for the few marks that leave no doubt."""
    checks = (*_OF_LABELS, *_OF_ANY_GRAPH) if aside.has_labels else _OF_ANY_GRAPH
    return [note for check in checks for note in check(graph, aside)]
