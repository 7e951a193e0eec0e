"""A matrix with a row for each request. An entry that is not 0 is an edge."""

import re

from exactbounds.errors import InputError, LineError
from exactbounds.matching.formats.headings import (
    REQUEST_WORDS,
    chosen_column,
    column,
    headed,
    index_columns,
    is_default,
    is_unnamed,
)
from exactbounds.matching.formats.lines import excerpt
from exactbounds.matching.formats.reading import Choices, Reading
from exactbounds.matching.formats.sides import settle_sides
from exactbounds.matching.formats.table_cells import Row, counts_up, distinct, is_amount, is_bit, is_nonzero
from exactbounds.matching.instance import Instance
from exactbounds.progress import tracked

_SAMPLE = 500


def read_matrix(above: list[Row], table: list[Row], choices: Choices) -> Reading:
    choices.aside.is_matrix = True
    has_header = _has_header(table, choices)
    titles = [row for row in above if not is_amount(row.cells[0])]
    if titles and not has_header and len(titles[-1].cells) == len(table[0].cells):
        raise LineError(titles[-1].line, "this may be a title or a request; start it with # or fill in its 0s")
    body = table[1:] if has_header else [row for row in above if is_amount(row.cells[0])] + table
    if not body:
        raise InputError("the file holds only a header")
    width = len(body[0].cells)
    header = table[0] if has_header else None
    if header and len(header.cells) == width - 1:  # R leaves the corner cell out
        header = Row(header.line, ["", *header.cells])
    if header and len(header.cells) < width:
        raise LineError(body[0].line, f"expected {len(header.cells)} cells, as in the header, but found {width}")
    names = _names_column(header, body, choices)
    index = index_columns([header, *body]) if header else 0
    places = [i for i in range(len(header.cells) if header else width) if i != names and i >= index]
    servers = [header.cells[i] for i in places] if header else [f"s{j + 1}" for j in range(len(places))]
    if header and not (all(servers) and distinct(servers)):
        raise LineError(header.line, "each column needs a server's name of its own")
    requests = _requests(body, names, dict(zip(places, servers, strict=True)), len(header.cells) if header else width,
                         set(choices.drop))
    choices.aside.entries = ((r, s, cell) for r, row in requests.items() for s, cell in row.items())
    choices.aside.headings = [header.cells[names]] if header and names is not None else []
    choices.aside.axes = axes if (axes := re.split(r"[\\/]", "".join(choices.aside.headings)))[1:] else ()
    counts = not all(is_bit(cell) for row in requests.values() for cell in row.values())
    if counts:
        _note_counts(header, body, names, choices)
    two_header_lines = body[0].filled == 1 and all(body[-1].cells)  # then pandas' corner names the columns
    if header and names is not None and headed(header, "server") == names and not two_header_lines:
        choices.swap_sides = not choices.swap_sides
        choices.notes.append("the rows are the servers, as their heading says; --swap-sides exchanges the sides")
    by_place = names is None or not header or (counts_up([*requests]) and counts_up(servers))
    instance = settle_sides(Instance({name: list(row) for name, row in requests.items()}, servers), choices, by_place)
    return Reading(instance, "count matrix" if counts else "0/1 matrix")


def text_columns(body: list[Row]) -> list[int]:
    """The columns in which most filled cells are no numbers."""
    sample = body[:_SAMPLE]
    filled = (list(filter(None, column(sample, i))) for i in range(max(len(row.cells) for row in sample)))
    return [i for i, cells in enumerate(filled) if cells and 2 * sum(map(is_amount, cells)) <= len(cells)]


def _has_header(table: list[Row], choices: Choices) -> bool:
    if choices.header is not None:
        return choices.header
    first, body = table[0].cells, table[1:]
    texts = text_columns(body) if body else [0]
    over_numbers = [cell for i, cell in enumerate(first) if i not in (texts or [0])]
    if 2 * sum(not is_amount(cell) for cell in over_numbers) > len(over_numbers):
        return True
    if is_unnamed(first[0]) and all(first[1:]) and distinct(first[1:]):
        return True
    if body and {len(row.cells) for row in body} == {len(first) + 1} and distinct(first):
        return True
    bits_below = all(is_bit(cell) for row in body for cell in row.cells[1:]) and distinct(first)
    numbering = counts_up(first) or counts_up(first[1:]) or bits_below or not all(map(is_amount, over_numbers))
    if body and numbering and distinct(over_numbers) and not all(map(is_bit, over_numbers)):
        choices.notes.append(f"line {table[0].line} is taken as a header; --no-header reads it as a request")
        return True
    if is_default(first):
        choices.notes.append(f"line {table[0].line} is read as a request; --header takes it as a header")
    return False


def _names_column(header: Row | None, body: list[Row], choices: Choices) -> int | None:
    """The column that names the requests."""
    if choices.names is not None:
        return None if choices.names == "none" else chosen_column(choices.names, header or body[0], len(body[0].cells))
    index = index_columns([header, *body]) if header else 0
    if header and not index and (is_unnamed(header.cells[0]) or headed(header, *REQUEST_WORDS) == 0):
        return 0
    if texts := [i for i in text_columns(body) if i < len(body[0].cells)]:
        return texts[0]
    named = headed(header, *REQUEST_WORDS, "") if header else None  # the stem of "id" and "name" is empty
    if header and named is not None and named >= index:
        may_be_a_server = header.cells[named].lower() != "request" and all(map(is_bit, column(body, named)))
        if not may_be_a_server:
            return named
    if index:
        return index - 1
    first = column(body, 0)
    others = sum(not is_bit(cell) for cell in first)
    rest_are_bits = all(is_bit(cell) for row in body for cell in row.cells[1:])
    if others and distinct(first) and (counts_up(first) or (rest_are_bits and 2 * others > len(first))):
        choices.notes.append("the first column is taken as the requests' names; --names none reads it as a server")
        return 0
    if counts_up(first) and first[0] == "0":
        choices.notes.append("the first column is read as a server; --names 1 takes it as the requests' names")
    return None


def _requests(
    body: list[Row], names: int | None, servers: dict[int, str], width: int, dropped: set[str]
) -> dict[str, dict[str, str]]:
    """Each request's servers, with their entries. A row or a column that is dropped may hold anything."""
    requests: dict[str, dict[str, str]] = {}
    kept = {place: server for place, server in servers.items() if server not in dropped}
    for number, (line, cells) in enumerate(tracked(body, len(body)), 1):
        if len(cells) != width and any(cell for i, cell in enumerate(cells) if i != names):
            raise LineError(line, f"expected {len(servers)} entries, found {len(cells) - width + len(servers)}")
        cells = cells + [""] * (width - len(cells))
        name = f"r{number}" if names is None else cells[names]
        if name in requests or not name:
            raise LineError(line, f"each row needs a request's name of its own, not {name!r}")
        requests[name] = {s: cells[place] for place, s in kept.items() if is_nonzero(cells[place])}
        for server, cell in requests[name].items() if name not in dropped else ():
            if not is_amount(cell):
                raise LineError(line, f"expected 0 or 1, or a count, found {excerpt(cell)} under {excerpt(server)}")
    return requests


def _note_counts(header: Row | None, body: list[Row], names: int | None, choices: Choices) -> None:
    """Among counts, a number may also be a name."""
    options = ["--header takes the first row as names"] * (not header and choices.header is None)
    options += ["--names 1 takes the first column as names"] * (names is None and choices.names is None)
    corner = header and is_unnamed(header.cells[0])
    options += ["--format edges reads a list of edges"] * (choices.format != "matrix" and not corner)
    if options and not (header and names is not None and len(body[0].cells) > 4):
        choices.notes.append(f"the numbers are read as counts, and each that is not 0 is an edge; {'; '.join(options)}")
