"""Ranking on the three-layer instance, which is harder than the paper's. See proofs/layered.md."""

from math import factorial

from flint import arb, fmpq

from exactbounds.progress import tracked


def ranking_layered(d: int) -> fmpq:
    """The exact ratio, in O(d⁴) integer operations.

    >>> ranking_layered(2)
    5/6
    """
    return layered_ratios(d)[d]


def layered_ratios(last: int) -> dict[int, fmpq]:
    """The exact ratio for d = 2 … last; one table of expectations serves them all."""
    second, final = _second_phase_gains(last - 1), _final_request_gains(last - 1)
    return {d: (2 * d - 1 + second[d - 1] + final[d - 1]) / (3 * d - 2) for d in range(2, last + 1)}


def layered_ceiling(d: int) -> arb:
    """An upper bound on the ratio that decreases with d, to `layered_limit`."""
    return 1 - ((d - 1) * _loss() - 1) / (3 * d - 2)


def layered_limit() -> arb:
    """1 − (e⁻¹ + e^(−3/2))/3."""
    return 1 - _loss() / 3


def _loss() -> arb:
    return arb(-1).exp() + arb(fmpq(-3, 2)).exp()


def _second_phase_gains(most: int) -> list[fmpq]:
    """For n = 0 … most, the expected number of second-phase requests that the layer B takes.

    Servers arrive by rank. Still to come are a of A, x of B whose own request is free, b of B whose own
    request has gone, and y of C whose own request is free. layer[a][b][y] is the gain times (a + x + b + y)!.
    """
    orders = [factorial(count) for count in range(3 * most + 1)]
    gains: list[fmpq] = []
    before: dict[int, list[list[int]]] = {}
    for x in tracked(range(most + 1), most + 1):
        layer: dict[int, list[list[int]]] = {}
        for a in range(x, most + 1):
            rows = layer.setdefault(a, [])
            for b in range(most - a + 1):
                row = [0]
                for y in range(1, most + 1):
                    count = a + x + b + y
                    total = y * row[y - 1]
                    if b:
                        total += b * (orders[count - 1] + (count - 1) * rows[b - 1][y - 1])
                    if x:
                        total += a * before[a - 1][b + 1][y] + x * before[a][b][y]
                    elif a:  # a server of A arrives too late to matter
                        total += a * layer[a - 1][b][y]
                    row.append(total)
                rows.append(row)
        gains.append(fmpq(layer[x][0][x], orders[3 * x]))
        before = layer
    return gains


def _final_request_gains(most: int) -> list[fmpq]:
    """For n = 0 … most, the probability that the layer A takes the last request of the first phase."""
    chance = {(a, 0): fmpq(a, a + 1) for a in range(most + 1)}
    for x in range(1, most + 1):
        for a in range(x, most + 1):
            chance[a, x] = (a * chance[a - 1, x - 1] + x * chance[a, x - 1]) / (a + x + 1)
    return [chance[n, n] for n in range(most + 1)]
