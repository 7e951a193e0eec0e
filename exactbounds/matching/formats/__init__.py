"""The readers of instance files. docs/formats.md describes the forms.

A reader gives the right instance, or an instance with a note on what it assumed, or a refusal.
It does not look for misread labels: it leaves what it sets aside to the audit.
"""

import re
import unicodedata
from pathlib import Path

from exactbounds.errors import InputError, unknown
from exactbounds.files import decode
from exactbounds.matching.audit import SetAside
from exactbounds.matching.formats import graph_files, json_forms, matrix_market, native, spreadsheet, unpacking
from exactbounds.matching.formats.reading import Choices, Reading
from exactbounds.matching.formats.recognise import recognise
from exactbounds.matching.formats.sides import settle_sides

FORMATS = ("native", "json", "csv", "edges", "matrix", "mtx", *graph_files.READERS)
MAX_BYTES = 200_000_000
_TABLES = ("csv", "edges", "matrix")


def read(data: bytes, name: str, encoding: str | None, choices: Choices) -> Reading:
    if choices.format not in (None, *FORMATS):
        raise unknown("format", choices.format, FORMATS)
    suffixes = [suffix for suffix in Path(name.lower()).suffixes if suffix not in unpacking.SUFFIXES]
    text = decode(unpacking.unpacked(data, MAX_BYTES), "the file", encoding)
    text = re.sub(r"(?m)^```\w*$", "", text) if "```" in text else text  # the fence around a pasted block
    format = _format(text, "".join(suffixes[-1:]), choices)
    choices.aside = SetAside(text, format, format_was_chosen=choices.format is not None)
    if format not in _TABLES and (choices.columns or choices.names):
        raise InputError(f"--columns and --names apply to tables, but this file is read as {format}")
    if format in graph_files.READERS and format != "node-link":
        return graph_files.read(text, format, choices)
    text = unicodedata.normalize("NFC", text).replace("\xa0", " ")  # typed labels that look the same are the same
    match format:
        case "json" | "node-link":
            return json_forms.read(text, choices)
        case "native":
            return Reading(settle_sides(native.parse(text, choices.aside), choices), "native form")
        case "mtx":
            matrix = matrix_market.parse(text, choices.aside)
            return Reading(settle_sides(matrix, choices, by_place=True), "Matrix Market")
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
