"""The offline optimum."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain

from exactbounds.matching.structure import Neighbours, requests_of

_COMPILED_FROM = 20_000  # with fewer edges, importing SciPy takes longer than the search


def optimum(neighbours: Neighbours, weights: Sequence[Fraction] | None = None) -> int | Fraction:
    """The size of a maximum matching, or with weights the largest total weight of matched servers."""
    if weights is not None:
        total = sum(weights[server] for server in _heaviest_matchable(neighbours, weights))
        return int(total) if total.denominator == 1 else total
    if sum(map(len, neighbours)) >= _COMPILED_FROM:
        return largest_by_flow(neighbours)
    return len(_heaviest_matchable(neighbours, None))


def largest_by_flow(neighbours: Neighbours) -> int:
    """A maximum flow, by SciPy's compiled Dinic algorithm: O(edges × √nodes) on every graph."""
    import numpy as np
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import maximum_flow

    requests = np.arange(len(neighbours), dtype=np.int32)
    heads = np.fromiter(chain.from_iterable(neighbours), np.int32) + len(requests)
    tails = np.repeat(requests, np.fromiter(map(len, neighbours), np.int32))
    servers = np.arange(len(requests), heads.max() + 1, dtype=np.int32)
    source, sink = int(servers[-1]) + 1, int(servers[-1]) + 2
    tails = np.concatenate([tails, servers, np.full_like(requests, source)])
    heads = np.concatenate([heads, np.full_like(servers, sink), requests])
    network = csr_matrix((np.ones_like(heads), (tails, heads)), shape=(sink + 1, sink + 1))
    return int(maximum_flow(network, source, sink, method="dinic").flow_value)


def _heaviest_matchable(neighbours: Neighbours, weights: Sequence[Fraction] | None) -> list[int]:
    """Matchable sets of servers form a matroid, so it is optimal to add them from the heaviest down.

    NetworkX will not do: its weighted matching takes cubic time, and its unweighted one recurses along a path.
    """
    seen_by = requests_of(neighbours)
    server_of: dict[int, int] = {}
    request_of: dict[int, int] = {}
    hopeless: set[int] = set()  # requests that a failed search reached can never lead to a free one
    for start in seen_by if weights is None else sorted(seen_by, key=weights.__getitem__, reverse=True):
        came_from: dict[int, int] = {}
        queue, free = [start], None
        for server in queue:
            fresh = [r for r in seen_by[server] if r not in came_from and r not in hopeless]
            came_from.update(dict.fromkeys(fresh, server))
            if (free := next((r for r in fresh if r not in server_of), None)) is not None:
                break
            queue += [server_of[r] for r in fresh]
        else:
            hopeless.update(came_from)
        while free is not None:
            server = server_of[free] = came_from[free]
            request_of[server], free = free, request_of.get(server)
    return list(request_of)
