"""An instance of online bipartite matching: servers, and requests in order of arrival."""

import re
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import chain, count, islice
from typing import Any
from unicodedata import normalize

from exactbounds.certified.number import fraction_text
from exactbounds.errors import InputError, shown, unknown
from exactbounds.matching.audit import SetAside, audit
from exactbounds.matching.matrices import doubts_about_lists, is_matrix, read_matrix
from exactbounds.matching.optimum import optimum
from exactbounds.matching.structure import Neighbours

SIDES = {"0": 0, "0.0": 0, "false": 0, "1": 1, "1.0": 1, "true": 1}  # 0 is the side of the requests
_MOST_COMPARED = 10_000  # labels, in the search for one that was misspelt


class Instance:
    """A bipartite graph with an order of arrival.

    Parameters:
        requests: Each request's servers, in order of arrival; a mapping also names the requests. A repeated edge
            counts once. A sparse matrix, an array of booleans or floats, or a data frame is a matrix: a row is a
            request, and an entry that is not 0 is an edge. The rows of a dense array of integers list labels,
            with a warning if they could be a matrix.
        servers: Fixes the servers' order, and may add some that no request sees. It names an array's columns.
        weights: A mapping from servers (1 where left out), or a list in the servers' order.

    Returns:
        An instance with `requests`, `request_names`, `servers`, `weights`, `k`, `d` and `optimum`.

    Raises:
        InputError: If a label is not hashable or not among `servers`, a weight is not a number from 0 up,
            or a matrix has text or a missing value in it.

    >>> path = Instance([["a", "b"], ["b", "c"]])
    >>> path.servers, path.k, path.d
    (('a', 'b', 'c'), 1, 2)
    >>> import numpy
    >>> Instance(numpy.eye(3)).requests
    (('s1',), ('s2',), ('s3',))
    """

    def __init__(
        self,
        requests: Iterable[Iterable[Hashable]] | Mapping[Any, Iterable[Hashable]],
        servers: Iterable[Hashable] | None = None,
        weights: Mapping[Any, Any] | Sequence[Any] | None = None,
    ) -> None:
        notes: list[str] = []
        matrix = None
        if is_matrix(requests):
            matrix = read_matrix(requests, None if servers is None else _listed(servers, "servers"), notes)
            requests, servers = {name: list(row) for name, row in matrix.rows.items()}, matrix.servers
        elif not isinstance(requests, Mapping):
            rows = _listed(requests, "requests")
            notes += doubts_about_lists(requests, rows)
            requests = {f"r{i}": row for i, row in enumerate(rows, 1)}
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
        for note in notes + (audit(self, matrix.set_aside()) if matrix else []):
            warnings.warn(note, stacklevel=2)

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
        """Whether all nodes have one degree.

        Parameters:
            degree: That degree.

        Returns:
            True if every request and every server has it.

        Raises:
            Nothing.

        >>> Instance([["a", "b"], ["a", "b"]]).is_regular(2)
        True
        """
        return {*self.server_degrees, *map(len, self.requests)} == {degree}

    def to_json(self) -> dict[str, Any]:
        """The JSON instance form of docs/formats.md.

        Parameters:
            None.

        Returns:
            `requests`, `servers`, and any `weights`. Labels and weights are strings.

        Raises:
            Nothing.

        >>> Instance([[1, 2]], weights=[0.5, 1]).to_json()
        {'requests': [['1', '2']], 'servers': ['1', '2'], 'weights': {'1': '1/2', '2': '1'}}
        """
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
    """Accept an Instance, what it is made from, or a NetworkX graph. Labels that come in no Instance are audited.

    A graph's requests are `arrivals`, or else its nodes with `bipartite=0` or `type=0` in their order.
    Its servers' weights are their `weight` attributes.
    """
    is_audited = isinstance(graph, Instance) or is_matrix(graph)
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
    for note in () if is_audited else audit(graph, SetAside()):
        warnings.warn(note, stacklevel=3)
    return graph


def without(instance: Instance, labels: Sequence[str], notes: list[str]) -> Instance:
    """The instance less the nodes with these labels. `request=7` and `server=7` look on one side only."""
    if not labels:
        return instance
    sides = {"request": instance.request_names, "server": instance.servers}
    nodes = {side: {normalize("NFC", str(node)): node for node in sides[side]} for side in sides}
    dropped: dict[str, set[Hashable]] = {side: set() for side in sides}
    for label in (normalize("NFC", label) for label in labels):
        holders = [side for side in sides if label in nodes[side]]
        side, _, name = label.partition("=")
        if not holders and name in nodes.get(side, ()):
            holders, label = [side], name
        if not holders:
            raise unknown("node to drop,", label, islice(chain(nodes["server"], nodes["request"]), _MOST_COMPARED))
        if holders[1:] and label.isdecimal():
            notes.append(f"request {label} and server {label} are both left out; --drop server={label} drops only one")
        for side in holders:
            dropped[side].add(nodes[side][label])
    rows = zip(instance.request_names, instance.requests, strict=True)
    requests = {r: [s for s in row if s not in dropped["server"]] for r, row in rows if r not in dropped["request"]}
    servers = [server for server in instance.servers if server not in dropped["server"]]
    weights = dict(zip(instance.servers, instance.weights or (), strict=False))
    return Instance(requests, servers, [weights[server] for server in servers] if weights else None)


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
        sides = {node: SIDES.get(str(mark).lower(), mark) for node, mark in graph.nodes(data="bipartite")}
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
