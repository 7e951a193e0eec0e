"""Named families of instances: the paper's, Cohen and Wajc's, and four more."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from exactbounds.errors import InputError, TooLarge, unknown, whole_number
from exactbounds.matching.instance import Instance, numbered
from exactbounds.matching.phases import MAX_DEGREE, best_phases, checked_phases, grid_rows
from exactbounds.matching.staircase import staircase
from exactbounds.progress import tracked

MAX_EDGES = 20_000_000
_FIGURE_6 = [[0, 1], [0, 2], [1, 3], [2, 3]]


def general(d: int, k: int) -> Instance:
    """Sections 3.1 (k = d) and E.1. The late requests are filled in turn, which keeps their degrees level."""
    early = [[i, *range(k, k + d - 1)] for i in range(k)]
    late: list[list[int]] = [[] for _ in range(-(-k * (k - 1) // d))]
    for edge in range(k * (k - 1)):
        late[edge % len(late)].append(edge // (k - 1))
    return numbered(early + late)


def small_component(d: int) -> list[list[int]]:
    """One component of Section 3.2: servers 0 … d − 1 are level 2, and d … 2d − 1 are level 4."""
    return [list(range(d))] + [[s for s in range(d) if s != (j - 1) % d] + [d + j] for j in range(d)]


def small(d: int) -> Instance:
    """Section 3.2: d components, then d − 1 requests on each set of like level-4 servers."""
    rows = [[2 * d * i + s for s in row] for i in range(d) for row in small_component(d)]
    return numbered(rows + [[2 * d * i + d + j for i in range(d)] for j in range(d) for _ in range(d - 1)])


def cohen_wajc(d: int) -> Instance:
    """Cohen and Wajc's instance, as Section 3.2 describes it: Figure 6 (right) with d/2 copies of each vertex."""
    if d % 2:
        raise InputError(f"the family cohen-wajc needs an even d, not {d}")
    copies = range(d // 2)
    return numbered([[s * len(copies) + i for s in row for i in copies] for row in _FIGURE_6 for _ in copies])


def layered(d: int) -> Instance:
    """Layers A, B and C of d − 1, d and d − 1 servers; proofs/layered.md describes them."""
    a, b, c = range(d - 1), range(d - 1, 2 * d - 1), range(2 * d - 1, 3 * d - 2)
    return numbered([[*a, s] for s in b] + [[*b[:-1], s] for s in c] + [[b[-1], *c]] * (d - 1))


def grid(d: int) -> Instance:
    """Appendix D: ⌊d/2⌋ requests on each row of a d × d grid, then ⌈d/2⌉ on each column."""
    rows = [range(i * d, i * d + d) for i in range(d) for _ in range(d // 2)]
    return numbered(rows + [range(j, d * d, d) for j in range(d) for _ in range((d + 1) // 2)])


def phased_grid(d: int, phases: Sequence[int] | None = None) -> Instance:
    """A grid with one axis for each phase. In phase i, each line along axis i gets phases[i] requests."""
    phases = best_phases(d) if phases is None else checked_phases(d, phases)
    if (servers := d ** len(phases)) * d > MAX_EDGES:
        raise TooLarge(
            f"the grid with {len(phases)} phases has {d}^{len(phases) + 1} edges, and the limit is {MAX_EDGES:,}; "
            "give fewer --phases, or ask for the bound `value eta-phases`, which needs no graph"
        )
    return numbered(list(tracked(grid_rows(d, phases), servers)), servers)


def staircase_instance(d: int, groups: int | None = None, block: int | None = None) -> Instance:
    shape = staircase(d, groups, block)
    if (edges := shape.size * d) > MAX_EDGES:
        raise TooLarge(
            f"this staircase has {edges:,} edges, and the limit is {MAX_EDGES:,}; ask for fewer groups, "
            "or for the bound `value ranking-staircase`, which needs no graph"
        )
    return numbered(list(tracked(shape.rows(), shape.size)), shape.size)


@dataclass(frozen=True)
class Family:
    """`limits` names the parameters, each with its largest value. `build` itself checks the `optional` ones."""

    source: str
    limits: dict[str, int]
    build: Callable[..., Instance]
    optional: tuple[str, ...] = ()


FAMILIES = {
    "ranking-general": Family("Sections 3.1 and E.1", {"d": 1000, "k": 1000}, general),
    "ranking-small": Family("Section 3.2", {"d": 100}, small),
    "ranking-layered": Family("three layers; harder than the paper's", {"d": 1000}, layered),
    "ranking-staircase": Family("Ranking nears 1 - 1/e as d grows", {"d": 10**18}, staircase_instance,
                                ("groups", "block")),
    "figure-2": Family("Figure 2", {}, lambda: numbered([[0, 1], [1, 2]])),
    "figure-6": Family("Figure 6, right", {}, lambda: numbered(_FIGURE_6)),
    "cohen-wajc": Family("Cohen and Wajc's instance for Ranking, for even d (Section 3.2)", {"d": 1000}, cohen_wajc),
    "cycle": Family("Appendix A", {"n": 10**6}, lambda n: numbered([[i, (i + 1) % n] for i in range(n)])),
    "grid": Family("Appendix D", {"d": 100}, grid),
    "phases": Family("that grid with more phases; harder for every algorithm", {"d": MAX_DEGREE}, phased_grid,
                     ("phases",)),
    "triangular": Family("request i sees servers i to n", {"n": 2000},
                         lambda n: numbered([range(i, n) for i in range(n)])),
}


def family(
    name: str, d: int | None = None, k: int | None = None, n: int | None = None,
    *, groups: int | None = None, block: int | None = None, phases: Sequence[int] | None = None,
) -> Instance:
    """Build an instance of a named family.

    Parameters:
        name: The family, such as "grid". `exactbounds family --help` lists them.
        d: The largest request degree.
        k: The server degree of "ranking-general"; the default is d.
        n: The number of servers of "cycle" and "triangular".
        groups, block: The shape of "ranking-staircase"; the defaults depend on d.
        phases: For "phases", the requests that each line gets in each phase. They sum to d. The default is the
            list that gives the lowest bound.

    Returns:
        The instance, with servers s1, s2, … and requests r1, r2, … in order of arrival.

    Raises:
        InputError: The name is unknown, a parameter is missing or does not suit the family, or the graph is too large.

    >>> family("ranking-small", d=3)
    <Instance: 18 requests, 18 servers>
    """
    if name not in FAMILIES:
        raise unknown("family", name, FAMILIES)
    chosen = FAMILIES[name]
    given = {"d": d, "k": d if k is None else k, "n": d if n is None and name == "triangular" else n}
    for parameter in chosen.limits:
        if given[parameter] is None:
            raise InputError(f"the family {name} needs {parameter}")
    sizes: dict[str, Any] = {p: whole_number(p, given[p], 2, most) for p, most in chosen.limits.items()}
    if "k" in sizes and sizes["k"] < sizes["d"]:
        raise InputError(f"k must be at least d, but k = {k} and d = {d}")
    for parameter, size in {"groups": groups, "block": block, "phases": phases}.items():
        if size is not None:
            if parameter not in chosen.optional:
                raise InputError(f"the family {name} takes no {parameter}")
            sizes[parameter] = size
    instance = chosen.build(**sizes)
    for parameter, asked, actual in (("d", d, instance.d), ("k", k, instance.k), ("n", n, len(instance.servers))):
        if asked not in (None, actual):
            raise InputError(f"this {name} instance has {parameter} = {actual}, not {asked}")
    return instance
