"""Rows and columns that describe the others: totals, and the columns of a survey."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import chain

from exactbounds.errors import InputError
from exactbounds.matching.audit.entries import Entries, entries_of, odd_entries
from exactbounds.matching.audit.evidence import Graph, SetAside, named

_TOTAL = re.compile(
    r"(?i)((grand|row|col|column|sub)[ ._-]?)?(totals?|sums?):?|summe|gesamt\w*|totale|totaal|suma"
    r"|итого|всего|合计|合計|总计"
)
_SURVEY = re.compile(
    r"(?i)(num(bers?)?|nr?|no|#|frequency|counts?)[ ._]+of[ ._].+|.+[ ._](sampled|examined|analy[sz]ed)"
    r"|(.+[ ._])?abundances?|sampl(e|ing)[ ._](size|effort)|unnamed: \d+"
)
# These are also ordinary names, so they count only above numbers other than 1.
_AMONG_COUNTS = re.compile(
    r"(?i)(totals?|sums?|num|n)[ ._(].+|.+[ ._](totals?|sums?|counts?)|\(?all\)?|overall|margins?|tot\.?|[σ∑]|mean"
    r"|average|counts?|freq(uency|\.)?|degree|abund\.?|indiv(iduals|\.)?|effort|id|index|arrival|weights?|capacity"
)
_PLAIN_TOTALS = ("total", "totals", "sum", "all")
_ROUNDING = 0.005  # by which a sum of printed decimals may be off


def totals(graph: Graph, aside: SetAside) -> Iterator[str]:
    entries = entries_of(graph, aside)
    nodes = chain(graph.servers, graph.request_names) if aside.has_labels else ()
    labels = list(dict.fromkeys(filter(_may_be_words, nodes)))
    named_totals = [label for label in labels if _TOTAL.fullmatch(str(label))]
    surveys = [label for label in labels if _SURVEY.fullmatch(str(label))]
    sums = _sums(_without(entries, surveys))
    if aside.is_matrix:
        counted = {node for *ends, value in entries if value != 1 for node in ends}.difference(named_totals, surveys)
        surveys += [label for label in labels if label in counted and _AMONG_COUNTS.fullmatch(str(label))]
    sums = _among_counts(sums, {*named_totals, *surveys}, entries)
    if certain := [label for label in sums if str(label).lower() in _PLAIN_TOTALS and aside.text]:
        raise InputError(f"{named(certain)} is a total of the others, and no node; {aside.leave_out(certain)}")
    if sums:
        yield (
            f"{named(sums)} is read as a node, but its entries are the sums of the others, as those of a total are; "
            f"{aside.leave_out(sums)}"
        )
    if found := [label for label in named_totals if label not in sums]:
        remedy = aside.leave_out(found + _figures_beside(found, graph) if aside.edges else found)
        yield f"{named(found)} is read as a node, but is named like a total; {remedy}"
    if found := [label for label in surveys if label not in sums]:
        yield (
            f"{named(found)} is read as a node, but is named like a total or a column of a survey, such as an "
            f"abundance; {aside.leave_out(found)}"
        )
    yield from odd_entries(_without(entries, [*sums, *named_totals, *surveys]), aside)


def _without(entries: Entries, nodes: Iterable[Hashable]) -> Entries:
    gone = set(nodes)
    return [entry for entry in entries if gone.isdisjoint(entry[:2])] if gone else entries


def _among_counts(sums: list[Hashable], suspects: set[Hashable], entries: Entries) -> list[Hashable]:
    """A row of 0s and 1s is often the sum of the others, and a column of totals does not make it counts."""
    kept = [
        node for node in sums
        if node in suspects or any(value != 1 for *_, value in _without(entries, suspects.union(sums) - {node}))
    ]
    return kept or (sums if sums[1:] else [])


def _figures_beside(found: list[Hashable], graph: Graph) -> list[Hashable]:
    """The last row of an edge list, `Total,2`, also makes a server."""
    names, rows = set(found), list(zip(graph.request_names, graph.requests, strict=True))
    figures = [s for request, row in rows if request in names for s in row if str(s).isdecimal()]
    seen = {server for request, row in rows if request not in names for server in row}
    return [f"server={figure}" for figure in figures if figure not in seen]


def is_summary(label: str) -> bool:
    return bool(_TOTAL.fullmatch(label) or _SURVEY.fullmatch(label))


def _may_be_words(label: Hashable) -> bool:
    return isinstance(label, str) and len(label) < 100 and not label[1:].isdecimal()


def _sums(entries: Entries) -> list[Hashable]:
    """The servers and the requests whose entries are the sums of the others."""
    if all(value == 1 for *_, value in entries) or not all(0 < value < math.inf for *_, value in entries):
        return []
    found = _sum_columns(entries) + _sum_columns([(column, row, value) for row, column, value in entries])
    last_row = entries[-1][0]
    if not found:  # the corner where two totals meet may be empty
        in_last_row = {column: value for row, column, value in entries if row == last_row}
        others = {column for _, column, _ in entries} - in_last_row.keys()
        if len(others) == 1:
            filled = [*entries, (last_row, others.pop(), sum(in_last_row.values()))]
            found = _sum_columns(filled) + _sum_columns([(column, row, value) for row, column, value in filled])
            found = found if found[1:] else []
    return list(dict.fromkeys(found))


def _sum_columns(entries: Entries) -> list[Hashable]:
    row_sums: defaultdict[Hashable, float] = defaultdict(float)
    for row, _, value in entries:
        row_sums[row] += value
    slack = 0 if all(value.is_integer() for *_, value in entries) else _ROUNDING
    halves = Counter(column for row, column, value in entries if abs(2 * value - row_sums[row]) <= slack * value)
    columns = [column for column, rows in halves.items() if rows == len(row_sums) > 1]
    if len(columns) != 1:  # two equal columns are each the sum of the other
        return []
    # Two rows add up by chance too often, unless the column is where a total is put.
    return columns if len(row_sums) > 2 or columns[0] in (entries[0][1], entries[-1][1]) else []
