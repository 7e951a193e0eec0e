"""Files that hold a graph with one set of nodes, read through NetworkX.

Its readers pass over some things in silence, such as a second graph, so each is checked for those first.
"""

import re
import shlex
from collections.abc import Callable
from typing import Any

from exactbounds.errors import InputError
from exactbounds.matching.formats import node_lists
from exactbounds.matching.formats.lines import LineError, content_lines, excerpt
from exactbounds.matching.formats.matrix_market import MAX_SIDE
from exactbounds.matching.formats.reading import Choices, Reading
from exactbounds.matching.formats.sides import split_sides


def read(source: Any, format: str, choices: Choices) -> Reading:
    name, reader = READERS[format]
    try:
        graph = reader(source)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # NetworkX lets a malformed file raise errors of any type
        raise InputError(f"this is not valid {name} ({type(error).__name__}: {str(error)[:200]})") from None
    if graph.graph.get("edge attributes") or any(w not in (None, 1) for *_, w in graph.edges(data="weight")):
        choices.notes.append("the edges' attributes are ignored, and every edge counts; --weights weighs the servers")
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
    import networkx as nx

    graph = nx.parse_gml(text, label=None)
    labels = dict(graph.nodes(data="label"))
    usable = None not in labels.values() and len(set(map(str, labels.values()))) == len(graph)
    return nx.relabel_nodes(graph, {node: str(label) for node, label in labels.items()}) if usable else graph


def _node_link(form: Any) -> Any:
    import networkx as nx

    if "links" in form and "edges" in form:
        raise InputError('the file has both "links" and "edges"; keep one')
    links = form["links" if "links" in form else "edges"]
    # NetworkX has changed which of the two names it looks for.
    graph = nx.node_link_graph({"nodes": form["nodes"], "links": links, "edges": links, "multigraph": True})
    if len(graph) != len(form["nodes"]):
        raise InputError("a node's id is repeated, or an edge names a node that is not listed")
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
    """NetworkX knows one section of edges and needs every vertex listed, so it is given the file in that form."""
    import networkx as nx

    section, count, first_side = "", 0, None
    labels: dict[int, str] = {}
    marked: dict[int, str] = {}
    edges: list[str] = []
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
            vertex = _vertex(words[0], count, number)
            _, label, *attributes = [*shlex.split(line), words[0]]
            labels[vertex] = label
            if "bipartite" in attributes:
                marked[vertex] = attributes[attributes.index("bipartite") + 1]
        elif len(words) < 2 and not section.endswith("list"):
            raise LineError(number, f"expected two vertices, found {excerpt(line)}")
        else:
            listed = section.endswith("list")
            one, *others = (_vertex(word, count, number) for word in (words if listed else words[:2]))
            edges += [f"{one} {other} {'' if listed else ''.join(words[2:3])}" for other in others]
    vertices = range(1, count + 1)
    graph = nx.parse_pajek([f"*vertices {count}", *(f"{v} {v}" for v in vertices), "*edges", *edges])
    for vertex in vertices:
        graph.nodes[str(vertex)]["bipartite"] = marked.get(vertex) if first_side is None else vertex > first_side
    names = {str(vertex): labels.get(vertex, str(vertex)) for vertex in vertices}
    return nx.relabel_nodes(graph, names) if len(set(names.values())) == count else graph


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
