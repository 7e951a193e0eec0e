"""Which nodes are requests and which are servers."""

from collections.abc import Hashable
from typing import Any

from exactbounds.errors import InputError, shown
from exactbounds.matching.formats.reading import Choices
from exactbounds.matching.instance import SIDES, Instance, typed_sides


def split_sides(graph: Any, choices: Choices) -> Instance:
    """The instance of a NetworkX graph. Requests arrive in the order of the nodes."""
    if len(set(map(str, graph))) < len(graph):
        raise InputError("two nodes have labels that print the same")
    adjacent = dict(graph.adjacency())
    if graph.is_directed():
        place = {node: index for index, node in enumerate(graph)}
        adjacent = {node: sorted({*row, *graph.pred[node]}, key=place.__getitem__) for node, row in adjacent.items()}
    marked = _marked_sides(graph, choices) or typed_sides(graph)
    try:
        side = _colouring(adjacent, marked)
    except InputError:  # the fault may lie with a node that is dropped
        dropped = {node for node in graph if str(node) in choices.drop}
        adjacent = {node: [x for x in row if dropped.isdisjoint((node, x))] for node, row in adjacent.items()}
        side = _colouring(adjacent, marked)
    # An unmarked node with no edge is a request, because as a server it would lower k to 0.
    arrives = {node: side[node] == choices.swap_sides or not (adjacent[node] or node in marked) for node in graph}
    requests = [node for node in graph if arrives[node]]
    if len(marked) < len(graph) and requests:
        choices.notes.append(
            f"{'not every' if marked else 'no'} node has a side as its bipartite or type attribute, so the sides come "
            f"from a 2-colouring, in which {shown(str(requests[0]))} is a request and so is any node with no edge; "
            f"{'leaving out ' * choices.swap_sides}--swap-sides exchanges them"
        )
    servers = [node for node in graph if not arrives[node]]
    weights = {str(s): graph.nodes[s]["weight"] for s in servers if "weight" in graph.nodes[s]}
    return Instance({str(r): list(map(str, adjacent[r])) for r in requests}, map(str, servers), weights or None)


def _marked_sides(graph: Any, choices: Choices) -> dict[Hashable, int]:
    marks = {node: str(mark).lower() for node, mark in graph.nodes(data="bipartite") if mark is not None}
    values = list(dict.fromkeys(marks.values()))
    if all(value in SIDES for value in values):
        return {node: SIDES[mark] for node, mark in marks.items()}
    if len(values) > 2:
        raise InputError(f"the bipartite attribute has {len(values)} values; use 0 for requests and 1 for servers")
    choices.notes.append(f"bipartite={values[0]} is taken as side 0, the requests; --swap-sides exchanges the sides")
    return {node: values.index(mark) for node, mark in marks.items()}


def _colouring(adjacent: Any, marked: dict[Hashable, int]) -> dict[Hashable, int]:
    """The marked sides, extended. The first node of a part with no mark is on side 0."""
    side = dict(marked)

    def spread(queue: list[Hashable]) -> None:
        for node in queue:
            for other in adjacent[node]:
                if other not in side:
                    side[other] = 1 - side[node]
                    queue.append(other)
                elif side[other] == side[node]:
                    fault = "joins two nodes of one side" if marked else "closes a cycle of odd length"
                    raise InputError(f"the graph is not bipartite: the edge {shown(node)} – {shown(other)} {fault}")

    spread(list(marked))
    for node in adjacent:
        if node not in side:
            side[node] = 0
            spread([node])
    return side


def settle_sides(instance: Instance, choices: Choices, by_place: bool = False) -> Instance:
    """Apply --same-nodes and --swap-sides to a file that gives the two sides apart.

    With `by_place`, the file has no names, and the i-th request would be the same node as the i-th server.
    """
    if choices.same_nodes:
        choices.aside.entries = ()  # they no longer go from a request to a server
        return split_sides(_as_one_graph(instance, by_place), choices)
    choices.aside.by_place, choices.aside.swapped = by_place, choices.swap_sides
    choices.aside.may_be_one_graph, choices.aside.numbered_apart = choices.same_nodes is None, choices.format == "edges"
    if not choices.swap_sides:
        return instance
    if instance.weights is not None:
        raise InputError("--swap-sides would lose the servers' weights")
    rows: dict[Hashable, list[Hashable]] = {server: [] for server in instance.servers}
    for request, row in zip(instance.request_names, instance.requests, strict=True):
        for server in row:
            rows[server].append(request)
    return Instance(rows, instance.request_names)


def _as_one_graph(instance: Instance, by_place: bool) -> Any:
    import networkx as nx

    if by_place and len(instance.requests) != len(instance.servers):
        raise InputError("--same-nodes needs a square matrix")
    nodes = instance.servers if by_place else instance.request_names
    graph = nx.Graph()
    graph.add_nodes_from([*nodes, *instance.servers])
    graph.add_edges_from((node, other) for node, row in zip(nodes, instance.requests, strict=True) for other in row)
    if instance.weights is not None:
        raise InputError("--same-nodes would lose the servers' weights; leave their column out with --columns")
    return graph
