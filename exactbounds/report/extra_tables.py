"""Table 1 extended, and macros for the constants."""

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


def constants() -> str:
    lines = []
    for macro, (name, parameters) in _CONSTANTS.items():
        mark = " ".join([name, *(f"{p}={x}" for p, x in parameters.items())])
        lines.append(rf"\newcommand{{\{macro}}}{{{rounded(name, PLACES, **parameters)}}} % exactbounds: {mark}")
    return "\n".join(lines) + "\n"
