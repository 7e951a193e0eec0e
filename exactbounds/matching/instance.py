"""An instance of online bipartite matching: servers, and requests in order of arrival."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import chain, count
from typing import Any

from exactbounds.certified.number import fraction_text
from exactbounds.errors import InputError, shown
from exactbounds.matching.optimum import optimum
from exactbounds.matching.structure import Neighbours

SIDES = {"0": 0, "0.0": 0, "false": 0, "1": 1, "1.0": 1, "true": 1}  # 0 is the side of the requests


class Instance:
    """A bipartite graph with an order of arrival.

    `requests` lists each request's servers; a mapping also names the requests. `servers` fixes the
    servers' order and may add some that no request sees. `weights` is a mapping from servers
    (1 where left out) or a list in the servers' order. A repeated edge counts once.

    >>> path = Instance([["a", "b"], ["b", "c"]])
    >>> path.servers, path.k, path.d
    (('a', 'b', 'c'), 1, 2)
    """

    def __init__(
        self,
        requests: Iterable[Iterable[Hashable]] | Mapping[Any, Iterable[Hashable]],
        servers: Iterable[Hashable] | None = None,
        weights: Mapping[Any, Any] | Sequence[Any] | None = None,
    ) -> None:
        if not isinstance(requests, Mapping):
            requests = {f"r{i}": row for i, row in enumerate(_listed(requests, "requests"), 1)}
        self.request_names: tuple[Hashable, ...] = tuple(requests)
        self.requests = tuple(_labels(row, name) for name, row in requests.items())
        listed = chain.from_iterable(self.requests) if servers is None else _listed(servers, "servers")
        try:
            self.servers: tuple[Hashable, ...] = tuple(dict.fromkeys(listed))
        except TypeError:
            raise InputError("servers must list plain labels") from None
        index = dict(zip(self.servers, count(), strict=False))
        try:
            self.neighbours = tuple(tuple(map(index.__getitem__, row)) for row in self.requests)
        except KeyError as error:
            raise InputError(f"server {error.args[0]!r} is in a request but not in the list of servers") from None
        self.weights = None if weights is None else _weights(weights, index)

    @cached_property
    def server_degrees(self) -> list[int]:
        degrees = [0] * len(self.servers)
        for server in chain.from_iterable(self.neighbours):
            degrees[server] += 1
        return degrees

    @cached_property
    def k(self) -> int:
        """The smallest server degree."""
        return min(self.server_degrees, default=0)

    @cached_property
    def d(self) -> int:
        """The largest request degree."""
        return max(map(len, self.requests), default=0)

    @cached_property
    def optimum(self) -> int | Fraction:
        """The size of a maximum matching, or with weights the largest total weight of matched servers."""
        return optimum(self.neighbours, self.weights)

    def is_regular(self, degree: int) -> bool:
        return {*self.server_degrees, *map(len, self.requests)} == {degree}

    def to_json(self) -> dict[str, Any]:
        """The JSON instance form."""
        form: dict[str, Any] = {
            "requests": [[str(server) for server in row] for row in self.requests],
            "servers": [str(server) for server in self.servers],
        }
        if self.weights is not None:
            form["weights"] = dict(zip(form["servers"], map(fraction_text, self.weights), strict=True))
        return form

    def __eq__(self, other: object) -> bool:
        fields = ("request_names", "requests", "servers", "weights")
        return isinstance(other, Instance) and all(getattr(self, name) == getattr(other, name) for name in fields)

    def __repr__(self) -> str:
        return f"<Instance: {len(self.requests)} requests, {len(self.servers)} servers>"


def numbered(neighbours: Neighbours, servers: int | None = None) -> Instance:
    """The instance whose server i is labelled s(i + 1). No row may repeat a server."""
    servers = servers or 1 + max(chain.from_iterable(neighbours))
    instance = Instance([])  # the indices are known, so a million labels need not be looked up
    instance.servers = tuple([f"s{s}" for s in range(1, servers + 1)])
    instance.request_names = tuple([f"r{r}" for r in range(1, len(neighbours) + 1)])
    instance.neighbours = tuple(map(tuple, neighbours))
    label = instance.servers.__getitem__
    instance.requests = tuple([tuple(map(label, row)) if row else () for row in neighbours])
    return instance


def as_instance(graph: Any, arrivals: Iterable[Hashable] | None = None, weights: Any = None) -> Instance:
    """Accept an Instance, plain lists, a mapping, or a NetworkX graph.

    A graph's requests are `arrivals`, or else its nodes with `bipartite=0` in their order.
    Its servers' weights are their `weight` attributes.
    """
    if hasattr(graph, "adj") and hasattr(graph, "nodes"):
        graph = _from_networkx(graph, arrivals)
    elif arrivals is not None:
        raise InputError("arrivals applies to a NetworkX graph only; lists arrive in their own order")
    if not isinstance(graph, Instance):
        graph = Instance(graph, weights=weights)
    elif weights is not None:
        graph = Instance(dict(zip(graph.request_names, graph.requests, strict=True)), graph.servers, weights)
    if graph.d == 0:
        raise InputError("the instance has no edge, so its ratio is undefined")
    return graph


def exact_number(value: Any, what: str) -> Fraction:
    """Read 3, '1/3', 0.1 or a Fraction as the rational that it spells."""
    try:
        if isinstance(value, Fraction):
            return value
        text = str(value)
        if whole := re.fullmatch(r"([0-9]+)/([0-9]+)", text):  # `int` alone refuses a long one
            return Fraction(int(Decimal(whole[1])), int(Decimal(whole[2])))
        if "/" in text or abs(Decimal(text).adjusted()) <= 1000:  # 1e999999999 would never finish
            return Fraction(text)
    except (ValueError, ArithmeticError):
        pass
    raise InputError(f"{what} must be a finite number between 1e-1000 and 1e1000 in size, not {shown(value)}")


def typed_sides(graph: Any) -> dict[Hashable, int]:
    """The sides that igraph's `type` attribute gives the nodes of a NetworkX graph; none if it means something else."""
    types = {node: str(mark).lower() for node, mark in graph.nodes(data="type") if mark is not None}
    if not types or not set(types.values()) <= SIDES.keys():
        return {}
    sides = {node: SIDES[mark] for node, mark in types.items()}
    return {} if any(sides.get(one, -1) == sides.get(other) for one, other in graph.edges()) else sides


def _from_networkx(graph: Any, arrivals: Iterable[Hashable] | None) -> Instance:
    if arrivals is None:
        sides = dict(graph.nodes(data="bipartite"))
        if set(sides.values()) == {None}:
            sides |= typed_sides(graph)
        if not set(sides.values()) <= {0, 1}:
            raise InputError("pass arrivals=[...], or mark requests with bipartite=0 and servers with 1")
        arrivals = [node for node, side in sides.items() if side == 0]
    undirected = graph.to_undirected() if graph.is_directed() else graph
    requests: dict[Hashable, list[Hashable]] = {}
    for node in arrivals:
        if node not in graph or node in requests:
            raise InputError(f"arrival {node!r} is repeated or is not a node of the graph")
        requests[node] = list(undirected.adj[node])
    for one, other in graph.edges():
        if (one in requests) == (other in requests):
            raise InputError(f"the edge ({one!r}, {other!r}) does not join a request to a server")
    servers = [node for node in graph if node not in requests]
    weights = {s: graph.nodes[s]["weight"] for s in servers if "weight" in graph.nodes[s]}
    return Instance(requests, servers, weights or None)


def _listed(items: Any, what: str) -> list[Any]:
    if isinstance(items, str | bytes | Mapping) or not isinstance(items, Iterable):
        raise InputError(f"{what} must be a list, not {items!r}")
    return list(items)


def _labels(row: Any, request: Hashable) -> tuple[Hashable, ...]:
    try:
        return tuple(dict.fromkeys(row if type(row) is list else _listed(row, f"request {request}")))
    except TypeError:
        raise InputError(f"request {request} must list plain labels") from None


def _weights(weights: Any, index: Mapping[Hashable, int]) -> tuple[Fraction, ...]:
    if not isinstance(weights, Mapping):
        listed = _listed(weights, "weights")
        if len(listed) != len(index):
            raise InputError(f"there are {len(listed)} weights for {len(index)} servers")
        weights = dict(zip(index, listed, strict=True))
    exact = [Fraction(1)] * len(index)
    for server, weight in weights.items():
        if server not in index:
            raise InputError(f"there is a weight for {server!r}, which is not a server")
        exact[index[server]] = exact_number(weight, f"the weight of {server!r}")
        if exact[index[server]] < 0:
            raise InputError(f"the weight of {server!r} is negative")
    return tuple(exact)
