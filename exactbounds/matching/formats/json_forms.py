"""JSON: our own form, a bare list, or NetworkX's node-link form."""

import json
import re
from collections import Counter
from typing import Any

from exactbounds.errors import InputError, LineError, unknown
from exactbounds.matching.formats import graph_files
from exactbounds.matching.formats.reading import Choices, Reading
from exactbounds.matching.formats.sides import settle_sides
from exactbounds.matching.formats.table_cells import is_amount, is_nonzero
from exactbounds.matching.instance import Instance


class _Spelled(str):
    """A number as it is spelled: 1 and "1" are one label, and the weight 0.1 is 1/10."""


def read(text: str, choices: Choices) -> Reading:
    try:
        form = json.loads(text, parse_int=_Spelled, parse_float=_Spelled, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise LineError(error.lineno, f"not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    if isinstance(form, list) and choices.format != "node-link":
        return _bare_list(form, choices)
    fields = set(form) if isinstance(form, dict) else set()
    has_links = "nodes" in fields and fields & {"links", "edges"}
    if choices.format == "node-link" or (has_links and "requests" not in fields):
        return graph_files.read(json.loads(text), "node-link", choices)
    if "requests" not in fields:
        raise InputError('JSON needs a field "requests", or "nodes" and "edges" as networkx.node_link_data writes them')
    for field in fields:  # another field is harmless, unless it is a misspelt one of these
        for known in ("servers", "weights"):
            if field != known and field.lower().rstrip("s") == known.rstrip("s"):
                raise unknown("field", field, ["requests", "servers", "weights"])
    instance, rows = _instance(form["requests"], form.get("servers"), form.get("weights"), choices), form["requests"]
    choices.aside.rows_as_listed = list(rows.values()) if isinstance(rows, dict) else rows
    return Reading(instance, "JSON")


def to_text(instance: Instance) -> str:
    return json.dumps(instance.to_json(), ensure_ascii=False) + "\n"


def _instance(requests: Any, servers: Any, weights: Any, choices: Choices) -> Instance:
    instance = Instance(_plain(requests), _plain(servers), weights)
    for label in instance.servers:
        if not isinstance(label, str):
            raise InputError(f"a label must be a string or a number, not {json.dumps(label)}")
    if isinstance(requests, list) and not choices.same_nodes:  # the requests have no names of their own
        choices.same_nodes = False
    return settle_sides(instance, choices)


def _plain(form: Any, depth: int = 2) -> Any:
    if depth and isinstance(form, list):
        return [_plain(item, depth - 1) for item in form]
    if depth and isinstance(form, dict):
        return {key: _plain(item, depth - 1) for key, item in form.items()}
    if isinstance(form, bool):
        raise InputError("a label must be a string or a number; --format matrix reads a bare list of true and false")
    return str(form) if isinstance(form, _Spelled) else form


def _bare_list(rows: list[Any], choices: Choices) -> Reading:
    """A list of lists names each request's servers, unless --format says that it is a matrix or pairs."""
    widths = {len(row) if isinstance(row, list) else -1 for row in rows}
    even = len(widths) == 1 and widths != {-1}
    cells = [cell for row in rows for cell in row] if even else []
    numeric = bool(cells) and all(isinstance(cell, _Spelled | bool) and is_amount(str(cell)) for cell in cells)
    if choices.format == "matrix":
        if not numeric:
            raise InputError("a matrix needs rows of equal length, and numbers in them")
        servers = [f"s{j + 1}" for j in range(len(rows[0]))]
        seen = [[s for s, cell in zip(servers, row, strict=True) if is_nonzero(str(cell))] for row in rows]
        choices.aside.entries = ((f"r{i}", *x) for i, row in enumerate(rows, 1) for x in zip(servers, row, strict=True))
        return Reading(settle_sides(Instance(seen, servers), choices, by_place=True), "JSON matrix")
    if choices.format == "edges":
        if widths not in ({2}, {3}) or not all(isinstance(cell, str) for row in rows for cell in row[:2]):
            raise InputError("a list of edges needs a request and a server in each item")
        if widths == {3}:
            choices.notes.append("the third item of each edge is ignored; --weights weighs the servers")
        requests: dict[str, list[str]] = {}
        for request, server, *_ in rows:
            requests.setdefault(str(request), []).append(server)
        choices.aside.edges = [(0, list(map(str, row))) for row in rows]
        choices.aside.entries = ((row[0], row[1], row[2]) for _, row in choices.aside.edges if row[2:])
        return Reading(_instance(requests, None, None, choices), "JSON list of edges")
    others = []
    if numeric and ("0" in cells or any(len(set(row)) < len(row) or _has_fraction(row) for row in rows)):
        others.append("--format matrix reads a matrix")
    if widths == {2} or (widths == {3} and all(isinstance(row[2], _Spelled | dict) for row in rows)):
        others.append("--format edges reads pairs of a request and a server")
    if others and choices.format is None:
        choices.notes.append(f"each inner list is read as one request's servers (--format json); {'; '.join(others)}")
    return Reading(_instance(rows, None, None, choices), "JSON list of requests")


def _has_fraction(row: list[Any]) -> bool:
    return not all(re.fullmatch(r"\d+", str(cell)) for cell in row)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(form := dict(pairs)) < len(pairs):
        raise InputError(f"the key {Counter(key for key, _ in pairs).most_common(1)[0][0]!r} occurs twice")
    return form
