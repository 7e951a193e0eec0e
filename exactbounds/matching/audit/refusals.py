"""Why a reader refused a file, where the fault that it met is only a symptom."""

import re

from exactbounds.errors import shown
from exactbounds.matching.audit.cuts import COLON_REMEDY
from exactbounds.matching.audit.evidence import SetAside
from exactbounds.matching.audit.labels import MISSING
from exactbounds.matching.audit.stray_lines import data_rows, leading_sizes

_PLAIN_TEXT = ("native", "csv", "edges", "matrix", "edgelist", "adjlist", "multiline-adjlist")


def likely_cause(aside: SetAside, line: int | None) -> str:
    """A sentence to add to the refusal of this line, or of the whole file. It is empty if no cause is seen."""
    if aside.format not in _PLAIN_TEXT or not (rows := data_rows(aside.text)):
        return ""
    if aside.format == "native" and (label := re.search(r"(?m)^[^#\n]*?(?<![^\s,;])(\w++:[\w/][^\s,;]*)", aside.text)):
        return f". The colon in {shown(label[1])} is read as the end of a request's name; {COLON_REMEDY}"
    (first_line, first), cells = rows[0], dict(rows).get(line or 0, [])
    if cells == first and line != first_line:
        return f". This line repeats line {first_line}; if that is a header, keep only the first"
    counts_the_rows = len(first) <= 3 and all(map(str.isdecimal, first)) and str(len(rows) - 1) in first
    if (counts_the_rows and len(first) != len(rows[-1][1])) or leading_sizes([cells for _, cells in rows]):
        return f". Line {first_line} may be a size line; if so, delete it or start it with '# '"
    if aside.table and (missing := next((cell for cell in cells if cell.strip('"') in MISSING - {""}), None)):
        return f". {shown(missing)} may stand for a missing value; write 0 or nothing where there is no edge"
    if aside.delimiter == " " and len({len(cells) for _, cells in aside.table}) > 1 and not aside.is_matrix:
        return ". If a label holds a space, put it in double quotes"
    return ""
