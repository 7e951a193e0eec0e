"""Tables that the paper does not have: Table 1 extended, the best bounds, and macros for the constants."""


from exactbounds.certified.balls import rational
from exactbounds.certified.rounding import Kind, safe_digits
from exactbounds.paper.claims.common import papers_ranking_quantity
from exactbounds.paper.records import RECORDS
from exactbounds.report.latex import rounded, tabular

PLACES = 4
DEGREES = [*range(2, 11), 15, 20, 30]

# macro: (quantity, its parameters)
_CONSTANTS: dict[str, tuple[str, dict[str, int]]] = {
    "OcsTwo": ("ocs", {"d": 2}),
    "OcsEveryD": ("ocs", {"d": 3}),
    "OcsLimit": ("ocs-limit", {}),
    "RankingTwo": ("ranking-small", {"d": 2}),
    "RankingLimit": ("gamma-limit", {}),
    "RankingLayeredLimit": ("layered-limit", {}),
    "AnyAlgorithmTwo": ("eta", {"d": 2}),
}


def extended_table() -> str:
    names = ["ranking-small", "ranking-general", "gamma"]
    rows = [[d, *(rounded(name, PLACES, d=d) for name in names)] for d in DEGREES]
    return tabular("cccc", ["$d$", "small-$d$ instance", "general instance", r"$\gamma(d)$"], rows, "/".join(names))


def record(algorithm: str, d: int) -> str | None:
    """The ratio of the shipped instance, rounded up, if there is one. `verify` writes nothing unless it holds."""
    ratios = (rational(found.ratio) for found in RECORDS if (found.algorithm, found.d) == (algorithm, d))
    return next((safe_digits(ratio, Kind.UPPER, PLACES) for ratio in ratios), None)


def best_bounds_table() -> str:
    """A cell that holds a named quantity stands on its own line, with its mark."""

    def marked(name: str, d: int) -> str:
        return f"{rounded(name, PLACES, d=d)} % exactbounds: {name} d={d}\n "

    header = ["$d$", "Ranking, paper", "Ranking, ours", "OCS guarantee", "OCS, hardest found", "any algorithm"]
    rows = [
        [
            d,
            marked(papers_ranking_quantity(d), d),
            record("ranking", d) or marked("ranking-layered", d),
            marked("ocs", d),
            record("ocs", d) or "--",
            marked("eta", d),
        ]
        for d in DEGREES
    ]
    return tabular("c" * len(header), header, rows)


def constants() -> str:
    lines = []
    for macro, (name, parameters) in _CONSTANTS.items():
        mark = " ".join([name, *(f"{p}={x}" for p, x in parameters.items())])
        lines.append(rf"\newcommand{{\{macro}}}{{{rounded(name, PLACES, **parameters)}}} % exactbounds: {mark}")
    return "\n".join(lines) + "\n"
