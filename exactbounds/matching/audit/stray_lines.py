"""Lines of a table that are read as edges but are none, and edges that are skipped as comments."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

from exactbounds.errors import InputError, LineError, shown
from exactbounds.matching.audit.evidence import Graph, SetAside
from exactbounds.matching.audit.punctuation import shape
from exactbounds.matching.audit.wrong_sides import side_named

_ARROW = re.compile(r"<?[-=]+>|[→⟶↦⇒↔]|--|=")
_RULE = re.compile(r"[:+]?[-=─]{3}[-=─:+]*")
_SHORT_LIST = 30
_LISTS_OF_NODES = ("edgelist", "adjlist")


def drawn_signs(graph: Graph, aside: SetAside) -> Iterator[str]:
    """The arrows and rules that people draw between labels are no labels."""
    if aside.edges:
        (line, first), server = aside.edges[0], aside.ends[1]
        if all(_RULE.fullmatch(cell) for cell in first if cell) and first[0] in graph.request_names:
            raise LineError(line, "this looks like the rule under a header, which is no edge; delete the line")
        if all(_ARROW.fullmatch("".join(cells[server : server + 1])) for _, cells in aside.edges):
            raise InputError(f"column {server + 1} holds arrows, not servers; write 'request: server server ...'")
    yield from ()


def size_line(graph: Graph, aside: SetAside) -> Iterator[str]:
    rows = data_rows(aside.text) if aside.format in _LISTS_OF_NODES else aside.edges
    if aside.first_row_was_chosen or not (sizes := leading_sizes([cells for _, cells in rows])):
        return
    if sizes[0] in graph.request_names or sizes[0] in graph.servers:
        remedy = "delete it" if aside.format == "json" else "delete it, or start it with '# '"
        yield (
            f"the first edge, {shown(' '.join(sizes))}, may be a size line, since it gives the sizes of the rest; "
            f"if so, {remedy}{' (--no-header confirms the edge)' * bool(aside.table)}"
        )


def data_rows(text: str) -> list[tuple[int, list[str]]]:
    """The lines that are no comments, split at any delimiter."""
    rows = ((number, re.findall(r"[^\s,;|]+", line)) for number, line in enumerate(text.split("\n"), 1))
    return [(number, cells) for number, cells in rows if cells and cells[0][0] not in "#%"]


def leading_sizes(rows: Sequence[list[str]]) -> list[str]:
    """The numbers at the top, if they count the nodes or the edges below."""
    alone = len(list(takewhile(lambda cells: not any(cells[1:]), rows[:3])))
    head = [cell for cells in rows[: alone or 1] for cell in cells if cell]
    rest = rows[alone or 1 :]
    if len(rest) < 2 or not 0 < len(head) <= 3 or not all(map(_is_count, head)) or int(head[0]) < 2:
        return []
    sizes = list(map(int, head))
    lefts, rights = {cells[0] for cells in rest}, {cells[1] for cells in rest if cells[1:]}
    left, right = _sizes_of(lefts), _sizes_of(rights)
    together = _sizes_of(lefts | rights)
    nodes = together | {len(lefts) + len(rights)}
    edges = len(rest)
    match sizes:
        case [size]:
            fits = size == edges or size in nodes | left
        case [one, other]:
            # Nodes with no edge are counted too, so their number may be larger than any label.
            fits = other == edges and (one in nodes | left or one > max(together))
            is_largest = (one in left or one > max(left)) and (other in right or other > max(right))
            less_sure = is_largest or (one == edges and other in nodes)
            fits = fits or (less_sure and _is_out_of_place(one, [cells[0] for cells in rest]))
        case _:
            fits = sizes[2] == edges and sizes[0] >= len(lefts) and sizes[1] >= len(rights)
    return head if fits else []


def _is_count(cell: str) -> bool:
    return cell.isdecimal() and len(cell) < 13


def _sizes_of(labels: set[str]) -> set[int]:
    """What a file might call their number: they may be numbered from 0 or from 1."""
    if labels and all(map(_is_count, labels)):
        return {len(labels), max(map(int, labels)) + ("0" in labels)}
    return {len(labels)}


def _is_out_of_place(first: int, lefts: list[str]) -> bool:
    """A list that is sorted downward starts with its largest labels anyway, and a short shuffled one often does."""
    if not all(map(_is_count, lefts)):
        return True
    steps = {(one < other) - (one > other) for one, other in pairwise(map(int, lefts))}
    return int(lefts[0]) != first and 1 in steps and (-1 not in steps or len(lefts) > _SHORT_LIST)


def end_mark(graph: Graph, aside: SetAside) -> Iterator[str]:
    last = aside.edges[-1][1][:2] if len(aside.edges) > 2 else []
    is_mark = last in (["0", "0"], ["-1", "-1"]) and last[0] in graph.request_names
    if is_mark and not any(last[0] in cells[:2] for _, cells in aside.edges[:-1]):
        yield f"the last edge, {shown(' '.join(last))}, may only mark the end of the list; if so, delete it"


def second_header_line(graph: Graph, aside: SetAside) -> Iterator[str]:
    """pandas prints the name of a frame's index on a line of its own, below the names of the columns."""
    if aside.is_matrix and len(aside.table) > 2:
        (line, (label, *entries)), below = aside.table[1], aside.table[2:]
        is_node = label in graph.request_names or label in graph.servers
        if is_node and not any(entries) and all(cells[1:] and all(cells) for _, cells in below):
            yield (
                f"{shown(label)} on line {line} is read as a node with no edge, but may be a second line of the "
                f"header; {aside.leave_out([label])}"
            )


def rows_as_comments(graph: Graph, aside: SetAside) -> Iterator[str]:
    """A label may start with # too."""
    rowlike, delimiter = [], aside.delimiter
    for number, line in aside.comments.items():
        if re.match(r"#(\d|[A-Z/0]+[!?]|N/A)", line) and delimiter in line and delimiter != " ":
            raise LineError(number, "this may be a comment or data; put a space after the #, or quote the cell")
        width, usual = len(line.split(None if delimiter == " " else delimiter)), len(aside.table[-1][1])
        prose = line[1:2] == " " and delimiter.isspace() and (number < aside.table[0][0] or width > usual)
        is_header = number < aside.table[0][0] and all(map(side_named, re.findall(r"\w+", line)[:2]))
        if width >= usual > 1 and not prose and not (is_header and re.search(r"\w", line)):
            rowlike.append(number)
    if rowlike:
        yield f"line {rowlike[0]} is skipped as a comment; if it is data, put its first cell in double quotes"


def stray_lines(graph: Graph, aside: SetAside) -> Iterator[str]:
    """A row of one cell is a request with no server, but one unlike the others may be a title or a remark."""
    if not aside.edges or not aside.table:
        return
    usual, nodes = shape(aside.edges[-1][1][0]), {*graph.request_names, *graph.servers}
    above = [] if aside.headings else takewhile(lambda row: row[1][0] and not any(row[1][1:]), aside.edges)
    unlike = [(line, cells[0]) for line, cells in above if shape(cells[0]) != usual]
    unlike += [(line, cells[0]) for line, cells in aside.edges if len(cells) == 1 and " " in cells[0]]
    for line, label in unlike:
        if label in nodes:
            yield f"{shown(label)} on line {line} is read as a request with no server; start a remark with #"
            return
