"""The recursion of `ranking.py` on NumPy arrays, for up to 64 servers and 64 requests."""

from collections.abc import Iterator
from math import factorial
from typing import NamedTuple

import numpy as np

from exactbounds.matching.forecast import FROM_STATES, ranking_layers
from exactbounds.matching.structure import Budget

_CHUNK_BITS = 11
_BLOCK = 1 << 15  # states split at a time, so that the working set stays in the cache


class _States(NamedTuple):
    servers: np.ndarray
    requests: np.ndarray
    weights: np.ndarray

    def pick(self, selection: np.ndarray | slice) -> "_States":
        return _States(self.servers[selection], self.requests[selection], self.weights[selection])


class _Union:
    """Maps sets of vertices to the union of their neighbours, by table look-up."""

    def __init__(self, masks: list[int], word: type) -> None:
        self.tables = []
        for start in range(0, len(masks), _CHUNK_BITS):
            table: np.ndarray = np.zeros(1, word)
            for mask in masks[start : start + _CHUNK_BITS]:
                table = np.concatenate([table, table | mask])
            self.tables.append(table)

    def __call__(self, sets: np.ndarray) -> np.ndarray:
        low = (1 << _CHUNK_BITS) - 1
        union = self.tables[0].take((sets & low).astype(np.intp))
        for i, table in enumerate(self.tables[1:], 1):
            union |= table.take((sets >> (i * _CHUNK_BITS) & low).astype(np.intp))
        return union


def count_matches_packed(
    server_masks: list[int], request_masks: list[int], twins: list[tuple[int, int]], budget: Budget
) -> list[int]:
    """For each class of twins (its servers, its requests), its matched servers summed over all orders."""
    n, m = len(server_masks), len(request_masks)
    word = np.uint32 if max(n, m) <= 32 else np.uint64
    # No weight exceeds n!. Past 64 bits they are Python integers.
    count_type, cost = (np.uint64, 1) if factorial(n) < 2**64 else (object, 2)
    to_requests, to_servers = _Union(server_masks, word), _Union(request_masks, word)
    matches = [0] * len(twins)
    connected: list[list[_States]] = [[] for _ in range(n + 1)]
    everything = np.array([2**n - 1], word), np.array([2**m - 1], word)
    connected[n].append(_States(*everything, np.array([factorial(n)], count_type)))
    forecast_due = budget.forecast
    for size in range(n, 0, -1):
        if not (batches := connected.pop()):
            continue
        states = _merge(batches, n, m)
        held = sum(len(batch.weights) for layer in connected for batch in layer)
        budget.require(cost * (held + len(states.weights) * min(size, len(twins))))
        if len(states.weights) > 10 * FROM_STATES and forecast_due:
            forecast_due = False
            for waiting_servers, foreseen in ranking_layers(server_masks, request_masks, twins):
                budget.require(cost * foreseen * min(waiting_servers, len(twins)))
        states = states._replace(weights=states.weights // size)
        children = []
        for index, (members, wanted) in enumerate(twins):
            servers, requests, shares = states.pick(np.flatnonzero((states.servers & members) != 0))
            waiting, free = servers & members, requests & wanted
            if members.bit_count() > 1:
                shares = shares * np.bitwise_count(waiting).astype(count_type)
            matches[index] += _total(shares)
            children.append(_States(servers ^ (waiting & -waiting), requests ^ (free & -free), shares))
        states = _merge(children, n, m)
        for start in range(0, len(states.weights), _BLOCK):
            parts = _join(list(_split(states.pick(slice(start, start + _BLOCK)), to_requests, to_servers)))
            sizes = np.bitwise_count(parts.servers)
            for part_size in np.flatnonzero(np.bincount(sizes)):
                connected[part_size].append(parts.pick(np.flatnonzero(sizes == part_size)))
        budget.progress(1 - (size - 1) / n)
    return matches


def _join(batches: list[_States]) -> _States:
    return _States(*map(np.concatenate, zip(*batches, strict=True)))


def _merge(batches: list[_States], n: int, m: int) -> _States:
    """Add up the weights of equal states."""
    states = _join(batches)
    index_bits = len(states.weights).bit_length()
    if n + m + index_bits <= 64:  # sorting values that carry their index beats argsort
        keys = states.requests.astype(np.uint64)  # built in place, since a fresh array costs more than a pass
        keys <<= n
        keys |= states.servers
        keys <<= index_bits
        keys |= np.arange(len(keys), dtype=np.uint64)
        keys.sort()
        order = (keys & (2**index_bits - 1)).view(np.int64)
        keys >>= index_bits
        changes = keys[1:] != keys[:-1]
    else:
        if n + m <= 64:
            order = np.argsort(states.requests.astype(np.uint64) << n | states.servers)
        else:
            order = np.lexsort((states.servers, states.requests))
        servers, requests = states.servers[order], states.requests[order]
        changes = (servers[1:] != servers[:-1]) | (requests[1:] != requests[:-1])
    first = np.flatnonzero(np.concatenate([[True], changes]))
    kept = order[first]
    return _States(states.servers[kept], states.requests[kept], np.add.reduceat(states.weights.take(order), first))


def _split(states: _States, to_requests: _Union, to_servers: _Union) -> Iterator[_States]:
    """The connected parts of all states: first one part of each, then one of each remainder, and so on."""
    states = states._replace(servers=states.servers & to_servers(states.requests))
    while True:
        states = states.pick(np.flatnonzero(states.servers != 0))
        part = states.servers & -states.servers
        while True:
            requests = to_requests(part) & states.requests
            grown = to_servers(requests) & states.servers
            if np.array_equal(grown, part):
                break
            part = grown
        yield _States(part, requests, states.weights)
        if not len(part):
            return
        states = states._replace(servers=states.servers ^ part)


def _total(counts: np.ndarray) -> int:
    """The sum as a Python integer; halves are added apart so that it cannot wrap."""
    if counts.dtype == object:
        return int(counts.sum())
    return (int((counts >> 32).sum()) << 32) + int((counts & 0xFFFFFFFF).sum())
