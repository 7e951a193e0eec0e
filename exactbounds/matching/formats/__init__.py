"""Reading and writing instance files. docs/formats.md describes the forms."""

import os
import re
import unicodedata
from pathlib import Path
from typing import Any

from exactbounds.errors import InputError, unknown
from exactbounds.files import read_text, write_text
from exactbounds.matching.formats import matrix_market, native, spreadsheet
from exactbounds.matching.formats.lines import LineError, content_lines
from exactbounds.matching.instance import Instance, as_instance

FORMATS = ("native", "json", "csv", "edges", "matrix", "mtx")
MAX_BYTES = 200_000_000


def read_instance(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    header: bool | None = None,
    encoding: str | None = None,
) -> Instance:
    """Read an instance file; `-` is standard input.

    `format` and `header` (whether a CSV file starts with column names) are needed only
    where the file is ambiguous, and the error then says so.
    """
    if format not in (None, *FORMATS):
        raise unknown("format", format, FORMATS)
    # Labels that look the same are the same, and the fence around a pasted block is not data.
    text = unicodedata.normalize("NFC", read_text(path, MAX_BYTES, encoding)).replace("\xa0", " ")
    text = re.sub(r"(?m)^```\w*$", "", text)
    name = "standard input" if path == "-" else str(path)
    try:
        match format or _detect(text, Path(path).suffix.lower()):
            case "native":
                return native.parse(text)
            case "json":
                return native.parse_json(text)
            case "mtx":
                return matrix_market.parse(text)
            case shape:
                return spreadsheet.parse(text, None if shape == "csv" else shape, header)
    except LineError as error:
        raise InputError(f"{name}:{error.line}: {error}") from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def write_instance(graph: Any, path: str | os.PathLike[str]) -> None:
    """Write the JSON form if the name ends in .json, and the native form otherwise."""
    instance = as_instance(graph)
    if len(set(map(str, instance.servers))) < len(instance.servers):
        raise InputError("two servers have labels that print the same, so a file could not tell them apart")
    write_text(path, (native.to_json if Path(path).suffix.lower() == ".json" else native.to_text)(instance))


def _detect(text: str, suffix: str) -> str:
    lines = [line for _, line in content_lines(text)]
    if not lines:
        raise InputError("the file holds no instance")
    if re.match(r"%+\s*MatrixMarket", lines[0], re.IGNORECASE) or suffix in (".mtx", ".mm"):
        return "mtx"
    if suffix == ".json" or re.match(r'\{\s*("|\}|$)|\[\s*(\[|\]|$)', lines[0]):
        return "json"
    if suffix in (".csv", ".tsv"):
        return "csv"
    # A CSV file's title may hold a colon, and a native file may hold a faulty line, so the majority decides.
    others = [line for line in lines if not native.REQUEST.match(line)]
    named, delimited = len(lines) - len(others), sum(bool(re.search(r"[,;\t|]", line)) for line in others)
    return "native" if named >= max(1, delimited) else "csv"
