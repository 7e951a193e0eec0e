"""Labels that are likely to be no node of their own: missing values, headings, and second spellings."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Iterator
from decimal import Decimal
from itertools import chain

from exactbounds.errors import shown
from exactbounds.matching.audit.evidence import Graph, SetAside, named

# "Na", "Nan" and "Nil" are names, so the case counts.
MISSING = frozenset({
    "", "-", "--", "–", "—", "?", ".", "∅", "Ø",
    "NA", "N/A", "n/a", "N/a", "N.A.", "n.a.", "<NA>", "#N/A", "#NA", "NaN", "nan",
    "NAN", "-nan", "NaT", "NULL", "Null", "null", "(null)", "\\N", "None", "none", "NONE", "(none)", "nil", "NIL",
    "missing", "Missing", "MISSING", "undefined", "(blank)", "(empty)", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!",
})
_HEADING_PAIR = re.compile(r"(?i)(request|source|from)s?(.?(id|name))?\n(server|target|to|neighbou?r)s?(.?(id|name))?")
_FIELDS = {"requests", "servers", "weights", "capacities", "nodes", "edges"}
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+][0-9]{1,3})?")


def missing_values(graph: Graph, aside: SetAside) -> Iterator[str]:
    spelled = (label for label in chain(graph.servers, graph.request_names) if str(label).strip() in MISSING)
    if found := list({str(label): label for label in spelled}.values()):
        yield f"{named(found)} is read as a node, but may stand for a missing value; {aside.leave_out(found)}"


def headings(graph: Graph, aside: SetAside) -> Iterator[str]:
    if found := _repeated_headings(graph, aside):
        yield (
            f"{named(found)} is read as a node, but repeats a heading, as when files are joined and the header "
            f"comes again; {aside.leave_out(found)}"
        )
        return
    for request, servers in zip(graph.request_names, graph.requests, strict=True):
        if len(servers) == 1 and _HEADING_PAIR.fullmatch(f"{request}\n{servers[0]}"):
            yield (
                f"{shown(request)} and {shown(servers[0])} are read as nodes, but may be a header, or repeat one; "
                f"{aside.leave_out([request, servers[0]])}"
            )
            return


def _repeated_headings(graph: Graph, aside: SetAside) -> list[Hashable]:
    words = {heading for heading in aside.headings or _unnoticed_header(aside) if re.search(r"[^\W\d]", heading)}
    if not words:
        return []
    folded = {word.casefold() for word in words}
    alike = list(dict.fromkeys(x for x in chain(graph.request_names, graph.servers) if str(x).casefold() in folded))
    return alike if alike[1:] else [label for label in alike if label in words]  # a shop may be called Target


def _unnoticed_header(aside: SetAside) -> list[str]:
    """A first row of words that comes again, while no other row has either word."""
    first = aside.edges[0][1] if aside.edges else []
    if len(first) < 2 or not all(re.fullmatch(r"\D\D+", cell) for cell in first):
        return []
    sharing = [cells for _, cells in aside.edges if not set(first).isdisjoint(cells)]
    return first if len(aside.edges) > len(sharing) > 1 and all(cells == first for cells in sharing) else []


def fields(graph: Graph, aside: SetAside) -> Iterator[str]:
    """`weights: 2 1` and `n: 3` in the native form, or a mapping from headings to columns, describe no request."""
    if aside.lists or not aside.text:
        rows = dict(zip(graph.request_names, graph.requests, strict=True))
        found = [name for name in rows if str(name).lower() in _FIELDS]
        if {"request", "server"} <= rows.keys():
            found += ["request", "server"]
        letters = [name for name in rows if len(str(name)) == 1]
        if set(letters) <= {*"nmkd"} and len(letters) < len(rows):
            found += [name for name in letters if len(rows[name]) == 1 and str(rows[name][0]).isdecimal()]
        if found:
            yield f"{named(found)} is read as a request, but may be a heading or a size; {aside.leave_out(found)}"


def twins(graph: Graph, aside: SetAside) -> Iterator[str]:
    for side, labels in (("requests", graph.request_names), ("servers", graph.servers)):
        keys = list(map(_plain_spelling, labels))
        if len(set(keys)) == len(keys):
            continue
        groups = defaultdict(list)
        for key, label in zip(keys, labels, strict=True):
            groups[key].append(label)
        (one, other, *_), *more = (group for group in groups.values() if group[1:])
        if _NUMBER.fullmatch(str(one)):
            cause = "are the same number"
        else:
            cause = "differ only in case" if str(one).casefold() == str(other).casefold() else "look alike"
        yield (
            f"{shown(one)} and {shown(other)} are read as different {side}, but {cause}"
            f"{f' (so do {len(more):,} more pairs)' * bool(more)}; if they are one node, spell them alike"
        )


def _plain_spelling(label: Hashable) -> Hashable:
    if str(label) in MISSING:
        return label  # it has a note of its own
    text = str(label).casefold()
    if text.isascii() and text.isalnum():  # most labels, so it comes first
        return text.lstrip("0") if text.isdigit() else text
    if not isinstance(label, str | int | float):
        return label
    text = " ".join(unicodedata.normalize("NFC", text).replace("\u200b", "").strip("'\"“”‘’ ").split())
    if _NUMBER.fullmatch(text):
        digits = f"{Decimal(text):f}"
        return (digits.rstrip("0").rstrip(".") if "." in digits else digits).lstrip("0")
    return text or label
