"""The paper's six tables, in its shape and precision, from the claims' results."""

from collections.abc import Callable

from exactbounds.paper import printed
from exactbounds.report.latex import tabular

CAPTIONS = {
    1: "Upper bounds for Ranking, from the small-$d$ instance",
    2: "The optimal candidate function $f^*_d(l)$",
    3: "Lower bounds for OCS",
    4: "Lower bounds for OCS at larger $d$",
    5: "Upper bounds for every algorithm",
    6: "Lower bound for OCS / upper bound for Ranking, on $(k, d)$-bounded graphs",
}
_ONE_ROW = {
    1: ("ranking-small", "U.B.", printed.TABLE_1),
    3: ("ocs", "ratio", printed.TABLE_3),
    4: ("ocs", "ratio", printed.TABLE_4),
    5: ("eta", r"$\eta(d)$", printed.TABLE_5),
}


def paper_table(number: int, cell: Callable[[str], str], marked: bool = True) -> str:
    """Table `number`; `cell` gives the text for a claim's id."""
    header: list[object]
    rows: list[list[object]]
    if number in _ONE_ROW:
        mark, label, columns = _ONE_ROW[number]
        header, rows = ["$d$", *columns], [[label, *(cell(f"table{number}/d={d}") for d in columns)]]
    elif number == 2:
        mark, levels = "f", range(1, max(printed.TABLE_2) + 1)
        header = [r"$d \backslash l$", *levels]
        rows = [
            [d, *(cell(f"table2/d={d},l={l}") if l in row else "--" for l in levels)]
            for d, row in printed.TABLE_2.items()
        ]
    else:
        mark, degrees = "ocs/gamma", printed.TABLE_6[max(printed.TABLE_6)]

        def pair(at: str) -> str:
            return rf"\textbf{{{cell(f'table6/ocs/{at}')}}}/{cell(f'table6/ranking/{at}')}"

        header = [r"$k \backslash d$", *degrees]
        rows = [
            [k, *(pair(f"k={k},d={d}") if d in row else "--" for d in degrees)] for k, row in printed.TABLE_6.items()
        ]
    return tabular("c" * len(header), header, rows, mark if marked else "")
