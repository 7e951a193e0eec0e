"""Rows and columns that describe the others: totals, and the columns of a survey."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from itertools import chain

from exactbounds.errors import InputError
from exactbounds.matching.audit.evidence import Graph, SetAside, named

Entries = list[tuple[Hashable, Hashable, float]]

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
    entries = _entries(graph, aside)
    counted = {node for row, column, value in entries if value != 1 for node in (row, column)}
    nodes = chain(graph.servers, graph.request_names) if aside.has_labels else ()
    labels = list(dict.fromkeys(filter(_may_be_words, nodes)))
    surveys = [label for label in labels if _SURVEY.fullmatch(str(label))]
    described = set(surveys)
    sums = _sums([entry for entry in entries if described.isdisjoint(entry[:2])]) if counted else []
    if certain := [label for label in sums if str(label).lower() in _PLAIN_TOTALS and aside.text]:
        raise InputError(f"{named(certain)} is a total of the others, and no node; {aside.leave_out(sums + surveys)}")
    if sums:
        yield (
            f"{named(sums)} is read as a node, but its entries are the sums of the others, as those of a total are; "
            f"{aside.leave_out(sums)}"
        )
    if found := [label for label in labels if _TOTAL.fullmatch(str(label)) and label not in sums]:
        yield f"{named(found)} is read as a node, but is named like a total; {aside.leave_out(found)}"
    if aside.is_matrix:
        taken = {*sums, *surveys, *found}
        surveys += [x for x in labels if x in counted and x not in taken and _AMONG_COUNTS.fullmatch(str(x))]
    if surveys:
        yield (
            f"{named(surveys)} is read as a node, but is named like a total or a column of a survey, such as an "
            f"abundance; {aside.leave_out(surveys)}"
        )


def is_summary(label: str) -> bool:
    return bool(_TOTAL.fullmatch(label) or _SURVEY.fullmatch(label))


def _may_be_words(label: Hashable) -> bool:
    return isinstance(label, str) and len(label) < 100 and not label[1:].isdecimal()


def _entries(graph: Graph, aside: SetAside) -> Entries:
    """(request, server, number) for the nodes that are left."""
    if not (given := list(aside.entries)):
        return []
    entries, requests, servers = [], set(graph.request_names), set(graph.servers)
    for row, column, value in given:
        request, server = (column, row) if aside.swapped else (row, column)
        if request in requests and server in servers:
            try:
                entries.append((request, server, float(value.replace(",", ".") if isinstance(value, str) else value)))
            except ValueError:  # such as TRUE
                entries.append((request, server, 1.0))
    return [entry for entry in entries if entry[2]]


def _sums(entries: Entries) -> list[Hashable]:
    """The servers and the requests whose entries are the sums of the others."""
    if not entries or not all(0 < value < math.inf for *_, value in entries):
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
