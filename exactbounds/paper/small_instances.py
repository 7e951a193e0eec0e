"""Every small instance of a kind, for the exhaustive checks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, TypeAlias

from flint import fmpq

from exactbounds.analysis.annealing import Rows

Law: TypeAlias = dict[int, Any]  # the set of unmatched servers, as bits: its probability


def next_requests(rows: Rows, servers: int, degrees: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Each possible next request, up to swapping servers that the earlier ones do not tell apart."""
    history = [tuple(s in row for row in rows) for s in range(servers)]
    choices = (row for degree in degrees for row in combinations(range(servers), degree))
    return iter({tuple(sorted(history[s] for s in row)): row for row in choices}.values())


def ocs_laws(d: int, f: Sequence[Any], servers: int, requests: int) -> Iterator[tuple[Rows, Law]]:
    """Every instance of at most these sizes with request degrees at most d, and Algorithm 2's outcome on it."""
    stack: list[tuple[Rows, Law]] = [((), {2**servers - 1: fmpq(1)})]
    while stack:
        rows, law = stack.pop()
        yield rows, law
        if len(rows) < requests:
            weight = [f[sum(s in row for row in rows)] for s in range(servers)]
            for row in next_requests(rows, servers, range(1, d + 1)):
                after: Law = defaultdict(fmpq)
                for free, p in law.items():
                    if open_ := [s for s in row if free >> s & 1]:
                        share = p / sum(weight[s] for s in open_)
                        for s in open_:
                            after[free ^ 1 << s] += share * weight[s]
                    else:
                        after[free] += p
                stack.append(((*rows, row), after))


def bounded(d: int, k: int, servers: int, rows: Rows = ()) -> Iterator[Rows]:
    """Every instance with request degrees d and server degrees k, up to relabelling the servers."""
    if len(rows) * d == k * servers:
        yield rows
        return
    for row in next_requests(rows, servers, [d]):
        if all(sum(s in earlier for earlier in rows) < k for s in row):
            yield from bounded(d, k, servers, (*rows, row))


def cycle_orders(n: int) -> Iterator[tuple[str, Rows]]:
    """Every order of arrival on a cycle of n servers, up to symmetry and swaps of unrelated requests.

    Server i joins requests i and i + 1. In the word, letter i is < if request i comes first, else >.
    """
    flip = str.maketrans("<>", "><")
    for bits in range(1, 2 ** (n - 1)):
        word = format(bits, f"0{n}b").replace("0", "<").replace("1", ">")
        twice = [2 * word, 2 * word[::-1].translate(flip)]
        if all(word <= turned[i : i + n] for turned in twice for i in range(n)):
            # A request's time is the longer of the two chains of earlier requests that lead to it.
            left = [n - len((word[i:] + word[:i]).rstrip("<")) for i in range(n)]
            right = [n - len((word[i:] + word[:i]).lstrip(">")) for i in range(n)]
            order = sorted(range(n), key=lambda i: max(left[i], right[i]))
            yield word, tuple(((i - 1) % n, i) for i in order)
