"""NetworkX's plain-text forms: edge lists with attributes, and both adjacency lists."""

import re
from typing import Any

from exactbounds.errors import InputError, LineError
from exactbounds.matching.formats.lines import content_lines, excerpt

_ATTRIBUTES = r"\{(?:['\"\d].*:.*)?\}"
_ENDS_IN_ATTRIBUTES = re.compile(rf"(.+?)([\s,;|])({_ATTRIBUTES})")
_WRITTEN_BY_NETWORKX = re.compile(r"#.*\n# GMT ")


def recognise(text: str, lines: list[str]) -> str | None:
    """`lines` are the first that are no comments."""
    attributed = [bool(_ENDS_IN_ATTRIBUTES.fullmatch(line)) for line in lines]
    if 2 * sum(attributed) > len(lines) and attributed[0]:
        return "edgelist"
    if any(attributed) and re.fullmatch(r".+[\s,;|]\d+", lines[0]):
        return "multiline-adjlist"
    if _WRITTEN_BY_NETWORKX.match(text[:2000]):
        return "adjlist"
    if any(re.search(r'[,;|:"]', line) for line in lines) or len({line.split()[0] for line in lines}) < len(lines):
        return None
    rows = [line.split() for _, line in content_lines(text)]
    return "adjlist" if len(rows[-1]) == 1 < max(map(len, rows)) and _lists_each_node_once(rows) else None


def _lists_each_node_once(rows: list[list[str]]) -> bool:
    heads = {row[0] for row in rows}
    return len(heads) == len(rows) and all(heads.issuperset(row) and row[0] not in row[1:] for row in rows)


def _data_lines(text: str) -> list[tuple[int, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        if re.match(r"\s*[#%]", line) and _ENDS_IN_ATTRIBUTES.fullmatch(line):
            raise LineError(number, "this may be a comment or an edge; remove it, or write the graph as GraphML")
    return [(number, line) for number, line in content_lines(text) if not line.startswith("% ")]


def _mark(character: str, line: str) -> str | None:
    """The delimiter; None is any white space."""
    return None if character == " " or (character == "\t" and " " not in line) else character


def read_edge_list(text: str) -> Any:
    import networkx as nx

    pairs, attributed = [], False
    for number, line in _data_lines(text):
        found = _ENDS_IN_ATTRIBUTES.fullmatch(line)
        ends = found[1].split(_mark(found[2], found[1])) if found else line.split()
        if len(ends) != 2:
            raise LineError(number, f"expected two nodes and their attributes, found {excerpt(line)}")
        pairs.append("\0".join(ends))
        attributed |= bool(found and found[3] != "{}")
    # The attributes are Python source, and may name NumPy's types, so they are not evaluated.
    graph = nx.parse_edgelist(pairs, comments=None, delimiter="\0", data=False)
    graph.graph["edge attributes"] = attributed
    return graph


def read_adjacency_list(text: str) -> Any:
    import networkx as nx

    lines = [re.sub(r"\s#\s.*", "", line) for _, line in _data_lines(text)]
    for mark in (None, "\t", ",", ";", "|"):
        rows = [[cell.strip() for cell in line.split(mark) if cell.strip()] or [line] for line in lines]
        if max(map(len, rows), default=0) > 1 and _lists_each_node_once(rows):
            break
    else:
        if _WRITTEN_BY_NETWORKX.match(text[:2000]):
            raise InputError(
                "not every node of this adjacency list has one line of its own: it has a loop, is cut short, "
                "or has a label with a space or a #. Write the graph as GraphML"
            )
        rows = [re.split(r"[\s,;]+", line.strip(",; ")) for line in lines]
    graph = nx.parse_adjlist(map("\0".join, rows), comments="\n", delimiter="\0")
    return _in_order(graph, [row[0] for row in rows])


def read_multiline_adjacency_list(text: str) -> Any:
    import networkx as nx

    heads: list[str] = []
    cleaned, waiting, attributed = [], 0, False
    for number, line in _data_lines(text):
        if waiting:
            found = _ENDS_IN_ATTRIBUTES.fullmatch(line)
            if not found and len(line.split()) > 1:
                raise LineError(number, f"expected a neighbour of {heads[-1]!r}, found {excerpt(line)}")
            cleaned.append(found[1] if found else line)
            attributed |= bool(found and found[3] != "{}")
            waiting -= 1
        elif head := re.fullmatch(r"(.+)[\s,;|](\d{1,9})", line):
            heads.append(head[1])
            cleaned.append(f"{head[1]}\0{head[2]}")
            waiting = int(head[2])
        else:
            raise LineError(number, f"expected a node and its degree, found {excerpt(line)}")
    if waiting:
        raise InputError(f"the file ends before the last {waiting} neighbours of {heads[-1]!r}")
    graph = nx.parse_multiline_adjlist(iter(cleaned), comments="\n", delimiter="\0")
    graph.graph["edge attributes"] = attributed
    return _in_order(graph, heads)


def _in_order(graph: Any, heads: list[str]) -> Any:
    """NetworkX orders nodes by first mention, but requests arrive in the order of their lines."""
    ordered = type(graph)(**graph.graph)
    ordered.add_nodes_from(heads)
    ordered.add_edges_from(graph.edges)
    return ordered
