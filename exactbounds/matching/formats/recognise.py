"""Which format a text is in. Each is known by something that only it has."""

import re
from itertools import islice

from exactbounds.errors import InputError
from exactbounds.matching.formats import native, node_lists

_SAMPLE = 2000
_BY_FIRST_LINE = {
    "graph6": r">>graph6<<",
    "sparse6": r">>sparse6<<|:[?-~]+$",
    "pajek": r"(?i)\*(vertices\s+\d|network\b|partition\b)",
    "json": r'\{\s*("|\}|$)|\[\s*(\[\s*(["\d\[\]{-]|true|false|null|$)|\{\s*("|$)|\]\s*$|$)',
}
_BY_SUFFIX = {
    ".json": "json", ".graphml": "graphml", ".gml": "gml", ".g6": "graph6", ".s6": "sparse6",
    ".mtx": "mtx", ".mm": "mtx", ".csv": "csv", ".tsv": "csv", ".adjlist": "adjlist",
}
_NOT_READ = {
    r"(?s)\s*(<\?xml.*?)?<gexf": "GEXF",
    r"(?i)\s*<(\?xml|!doctype|html)": "XML or HTML, but not GraphML",
    r'(?is)(\s*(//[^\n]*|/\*.*?\*/))*\s*(strict\s+)?(di)?graph\s*("[^"]*"|\w+)?\s*\{': "Graphviz DOT",
    r"(c\b.*\n|\n)*p\s+[a-z]+\s+\d+\s+\d+\s*\n": "DIMACS",
    r"(#.*\n)*LEDA\.GRAPH": "LEDA",
    r"(?i)\s*dl[\s,]+n[rc]?\s*=": "UCINET DL",
    r"(?i)\s*nodedef>": "GDF",
    r"version https://git-lfs": "a Git LFS pointer",
}


def recognise(text: str, suffix: str) -> str:
    """One of FORMATS. "csv" stands for any table of cells, whose shape is found later."""
    start = text[:20_000]
    if re.match(r"\s*%+\s*MatrixMarket", re.sub(r"(?m)^\s*#.*", "", start), re.IGNORECASE):
        return "mtx"
    if re.match(r"\s*<", start) and re.search(r"<graphml\b", start):
        return "graphml"
    if re.match(r'(\s*(#.*\n|\w+[ \t]+("[^"]*"|[\d.]+)\s))*\s*graph\s*\[', start):
        return "gml"
    for pattern, kind in _NOT_READ.items():
        if re.match(pattern, start):
            raise InputError(f"this is {kind}, which is not read; export the graph as GraphML or as an edge list")
    every_line = (found[0].strip() for found in re.finditer(r"(?m)^[ \t]*[^\s#].*", text))
    lines = list(islice((line for line in every_line if not re.match(r"%[%\s]|%$", line)), _SAMPLE))
    if not lines:
        raise InputError("the file holds no instance")
    for format, pattern in _BY_FIRST_LINE.items():
        if re.match(pattern, lines[0]):
            return format
    if listed := node_lists.recognise(text, lines):
        return listed
    # `family --out` writes the native form under any name.
    if suffix in _BY_SUFFIX and not all(re.fullmatch(r"r\d+:[^,;\t|]*", line) for line in lines):
        return _BY_SUFFIX[suffix]
    if _is_graph6(lines[0]) and all(re.fullmatch(r"[?-~]+", line) for line in lines):
        return "graph6"
    # A table's title may hold a colon, and a native file may hold a faulty line, so the majority decides.
    others = [line for line in lines if not native.REQUEST.match(line) or re.match(r"[^:]*\s\S*\d:\d\d", line)]
    named, delimited = len(lines) - len(others), sum(bool(re.search(r"[,;\t|]", line)) for line in others)
    return "native" if named >= max(1, delimited) else "csv"


def _is_graph6(line: str) -> bool:
    """Its first characters give the number of nodes, and that fixes its length."""
    digits = [ord(character) - 63 for character in line[:4]]
    long = digits[0] == 63 and len(digits) == 4
    nodes = digits[1] << 12 | digits[2] << 6 | digits[3] if long else digits[0]
    return nodes > 1 and len(line) == (4 if long else 1) + (nodes * (nodes - 1) // 2 + 5) // 6
