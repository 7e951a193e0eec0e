"""Reading and writing instance files. docs/formats.md describes the forms.

A reader gives the right instance, or an instance with a note on what it assumed, or a refusal.
"""

import os
import re
import unicodedata
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from exactbounds.errors import InputError, unknown
from exactbounds.files import decode, read_bytes, write_text
from exactbounds.matching.formats import graph_files, json_forms, matrix_market, native, spreadsheet, unpacking
from exactbounds.matching.formats.lines import LineError
from exactbounds.matching.formats.reading import Choices, Reading
from exactbounds.matching.formats.recognise import recognise
from exactbounds.matching.formats.sides import settle_sides
from exactbounds.matching.instance import Instance, as_instance

FORMATS = ("native", "json", "csv", "edges", "matrix", "mtx", *graph_files.READERS)
MAX_BYTES = 200_000_000
_TABLES = ("csv", "edges", "matrix")


def read_instance(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    header: bool | None = None,
    encoding: str | None = None,
    columns: Sequence[str | int] | None = None,
    names: str | int | None = None,
    same_nodes: bool | None = None,
    swap_sides: bool = False,
) -> Instance:
    """Read an instance file; `-` is standard input.

    The options are those of the command line. They are needed only where the file is ambiguous,
    and a warning or the error then names them.
    """
    chosen = None if columns is None else [str(column) for column in columns]
    choices = Choices(format, header, chosen, None if names is None else str(names), same_nodes, swap_sides)
    return read_file(path, choices, encoding).instance


def read_file(path: str | os.PathLike[str], choices: Choices, encoding: str | None) -> Reading:
    if choices.format not in (None, *FORMATS):
        raise unknown("format", choices.format, FORMATS)
    name = "standard input" if path == "-" else str(path)
    suffixes = [suffix for suffix in Path(str(path).lower()).suffixes if suffix not in unpacking.SUFFIXES]
    data = read_bytes(path, MAX_BYTES)
    try:
        text = decode(unpacking.unpacked(data, MAX_BYTES), "the file", encoding)
        reading = _read(text, "".join(suffixes[-1:]), choices)
    except LineError as error:
        raise InputError(f"{name}:{error.line}: {error}") from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    for note in choices.notes:
        warnings.warn(f"{name}: {note}", stacklevel=3)
    return reading


def write_instance(graph: Any, path: str | os.PathLike[str]) -> None:
    """Write the JSON form if the name ends in .json, and the native form otherwise."""
    instance = as_instance(graph)
    if len(set(map(str, instance.servers))) < len(instance.servers):
        raise InputError("two servers have labels that print the same, so a file could not tell them apart")
    write_text(path, (json_forms if Path(path).suffix.lower() == ".json" else native).to_text(instance))


def _read(text: str, suffix: str, choices: Choices) -> Reading:
    text = re.sub(r"(?m)^```\w*$", "", text) if "```" in text else text  # the fence around a pasted block
    format = _format(text, suffix, choices)
    if format not in _TABLES and (choices.columns or choices.names):
        raise InputError(f"--columns and --names apply to tables, but this file is read as {format}")
    if format in graph_files.READERS and format != "node-link":
        return graph_files.read(text, format, choices)
    text = unicodedata.normalize("NFC", text).replace("\xa0", " ")  # typed labels that look the same are the same
    match format:
        case "json" | "node-link":
            return json_forms.read(text, choices)
        case "native":
            return Reading(settle_sides(native.parse(text), choices), "native form")
        case "mtx":
            return Reading(settle_sides(matrix_market.parse(text), choices, by_place=True), "Matrix Market")
    return spreadsheet.read(text, choices)


def _format(text: str, suffix: str, choices: Choices) -> str:
    """A shape of table does not turn another format's keywords into labels."""
    if choices.format not in (None, *_TABLES):
        return str(choices.format)
    found = recognise(text, suffix if choices.format is None else "")
    if choices.format is None:
        return "csv" if choices.columns and found == "adjlist" else found
    if found == "json" or (found, choices.format) in (("edgelist", "edges"), ("edgelist", "csv")):
        return found
    if found in ("graphml", "gml", "pajek", "mtx", "multiline-adjlist"):
        raise InputError(f"this file is no table; leave out --format, or pass --format {found}")
    return choices.format
