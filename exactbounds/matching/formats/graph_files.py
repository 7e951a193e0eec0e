"""Files that hold a graph with one set of nodes. Each becomes a NetworkX graph.

Its readers pass over some things in silence, such as a second graph, so each is checked for those first.
Those for GML and Pajek are not used: they take eight times as long as CSV, and refuse ordinary files.
"""

import html
import re
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

from exactbounds.errors import InputError, LineError
from exactbounds.matching.formats import node_lists
from exactbounds.matching.formats.lines import content_lines, excerpt
from exactbounds.matching.formats.matrix_market import MAX_SIDE
from exactbounds.matching.formats.reading import Choices, Reading
from exactbounds.matching.formats.sides import split_sides
from exactbounds.matching.formats.table_cells import is_bit, is_nonzero

_UNLISTED = "a node's id is repeated, or an edge names a node that is not listed"
_NEXT_WORD = object()  # the key of a node's label without quotes, and the word after it
_GML_TOKEN = re.compile(r'#.*|([A-Za-z_]\w*+)\s*+(\[|"[^"]*"|[-+.\w]+)|(\]|[^\s\]]+)')
_PAJEK_WORD = re.compile(r'"(.*?)"(?!\S)|(\S+)')


def read(source: Any, format: str, choices: Choices) -> Reading:
    name, reader = READERS[format]
    try:
        graph = reader(source)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # NetworkX lets a malformed file raise errors of any type
        raise InputError(f"this is not valid {name} ({type(error).__name__}: {str(error)[:200]})") from None
    weights = [(str(one), str(other), str(w)) for one, other, w in graph.edges(data="weight") if w is not None]
    if graph.graph.get("edge attributes") or not all(is_bit(w) and is_nonzero(w) for *_, w in weights):
        choices.notes.append("the edges' attributes are ignored, and every edge counts; --weights weighs the servers")
    choices.aside.entries = ((*ends, w) for one, other, w in weights for ends in ((one, other), (other, one)))
    choices.aside.next_words = (pair for _, pair in graph.nodes(data=_NEXT_WORD) if pair)
    choices.aside.names = {str(x): name for x, name in graph.nodes(data="name") if isinstance(name, str) and name != x}
    return Reading(split_sides(graph, choices), name)


def _graphml(text: str) -> Any:
    import networkx as nx

    if "<!ENTITY" in text:
        raise InputError("XML entities are not read; export the graph without them")
    if len(re.findall(r"<graph[\s>]", re.sub(r"(?s)<!--.*?-->", "", text))) > 1:
        raise InputError("the file holds several graphs, or nested ones; store one alone")
    graph = nx.parse_graphml(text.strip())
    for _, attributes in graph.nodes(data=True):
        attributes.update(graph.graph.get("node_default", {}) | attributes)
    return graph


def _gml(text: str) -> Any:
    open_lists: list[list[tuple[str, Any]]] = [[]]
    for key, value, stray in map(re.Match.groups, _GML_TOKEN.finditer(text)):
        if value == "[":
            open_lists.append([])
            open_lists[-2].append((key, open_lists[-1]))
        elif value:
            spelled = re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), value) if "&" in value else value
            open_lists[-1].append((key, spelled.removeprefix('"').removesuffix('"')))
        elif stray == "]" and open_lists[1:]:
            open_lists.pop()
        elif stray:
            raise InputError(f"this is not valid GML: {excerpt(stray)} is out of place")
    graphs = [items for key, items in open_lists[0] if key == "graph"]
    if open_lists[1:] or len(graphs) != 1:
        raise InputError("this is not valid GML: it must hold one 'graph [ … ]', with every bracket closed")
    nodes, edges = ([dict(fields) for key, fields in graphs[0] if key == kind] for kind in ("node", "edge"))
    ends = ((edge.pop("source"), edge.pop("target"), edge) for edge in edges)
    return _labelled_graph([(node["id"], node) for node in nodes], ends, directed=("directed", "1") in graphs[0])


def _labelled_graph(nodes: list[tuple[Any, Any]], edges: Iterable[tuple[Any, Any, Any]], directed: bool) -> Any:
    """From (id, attributes) and (id, id, attributes). Labels name the nodes if each has its own."""
    import networkx as nx

    names = {id: attributes.get("label") for id, attributes in nodes}
    if not all(isinstance(name, str) for name in names.values()) or len(set(names.values())) < len(names):
        names = {id: id for id in names}
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from((names[id], attributes) for id, attributes in nodes)
    graph.add_edges_from((names.get(one, ()), names.get(other, ()), attributes) for one, other, attributes in edges)
    if len(names) != len(nodes) or () in graph:
        raise InputError(_UNLISTED)
    return graph


def _node_link(form: Any) -> Any:
    import networkx as nx

    if "links" in form and "edges" in form:
        raise InputError('the file has both "links" and "edges"; keep one')
    links = form["links" if "links" in form else "edges"]
    # NetworkX has changed which of the two names it looks for.
    graph = nx.node_link_graph({"nodes": form["nodes"], "links": links, "edges": links, "multigraph": True})
    if len(graph) != len(form["nodes"]):
        raise InputError(_UNLISTED)
    return graph


def _only_line(text: str, header: str) -> bytes:
    lines = text.replace(header, "").split()
    if len(lines) != 1:
        raise InputError(f"the file holds {len(lines)} graphs, one a line; store one alone")
    if not re.fullmatch(r":?[?-~]+", lines[0]):
        raise InputError(f"this is not valid {header.strip('<>')}: it holds characters outside ? to ~")
    if re.match(r":~~(?!\?\?[?-N])", lines[0]):
        raise InputError(f"it is past the limit of {2 * MAX_SIDE:,} nodes")
    return lines[0].encode()


def _graph6(text: str) -> Any:
    import networkx as nx

    return nx.from_graph6_bytes(_only_line(text, ">>graph6<<"))


def _sparse6(text: str) -> Any:
    import networkx as nx

    return nx.from_sparse6_bytes(_only_line(text, ">>sparse6<<"))


def _pajek(text: str) -> Any:
    section, count, first_side = "", 0, None
    listed: dict[int, dict[object, Any]] = {}
    edges: list[tuple[int, int, Any]] = []
    for number, line in content_lines(text):
        if line.startswith("%") or line.lower().startswith("*network"):
            continue
        words = line.split()
        if line.startswith("*"):
            section = words[0].lower()
            if section == "*vertices" and not count:
                count, first_side = _vertex(words[1], 2 * MAX_SIDE, number), int(words[2]) if words[2:] else None
            elif section not in ("*edges", "*arcs", "*edgeslist", "*arcslist"):
                raise LineError(number, f"the section {excerpt(words[0])} is not read; store one network, with *Edges")
        elif section == "*vertices":
            label, *rest = [quoted or bare for quoted, bare in _PAJEK_WORD.findall(line)][1:] or words
            marks = {key: value for key, value in pairwise(rest) if key in ("bipartite", "type")}
            next_word = words[1:3] if words[2:] and words[1] == label else None
            listed[_vertex(words[0], count, number)] = {"label": label, _NEXT_WORD: next_word, **marks}
        elif len(words) < 2 and not section.endswith("list"):
            raise LineError(number, f"expected two vertices, found {excerpt(line)}")
        else:
            ends, weight = (words, []) if section.endswith("list") else (words[:2], words[2:3])
            one, *others = [_vertex(word, count, number) for word in ends]
            edges += [(one, other, {"weight": weight[0]} if weight else {}) for other in others]
    if section == "*vertices":
        raise InputError("the file holds only a header and vertices; its *Edges are missing")
    nodes = [(vertex, listed.get(vertex, {"label": str(vertex)})) for vertex in range(1, count + 1)]
    if first_side is not None:
        nodes = [(vertex, attributes | {"bipartite": vertex > first_side}) for vertex, attributes in nodes]
    return _labelled_graph(nodes, edges, directed=False)


def _vertex(word: str, most: int, line: int) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", word) or not 1 <= int(word) <= most:
        raise LineError(line, f"expected a number from 1 to {most:,}, found {excerpt(word)}")
    return int(word)


READERS: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "graphml": ("GraphML", _graphml),
    "gml": ("GML", _gml),
    "node-link": ("node-link JSON", _node_link),
    "graph6": ("graph6", _graph6),
    "sparse6": ("sparse6", _sparse6),
    "pajek": ("Pajek", _pajek),
    "edgelist": ("NetworkX edge list", node_lists.read_edge_list),
    "adjlist": ("adjacency list", node_lists.read_adjacency_list),
    "multiline-adjlist": ("multi-line adjacency list", node_lists.read_multiline_adjacency_list),
}
