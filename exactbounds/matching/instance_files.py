"""Reading and writing instance files: a reader from formats/, the nodes to drop, and then the audit."""

import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from exactbounds.errors import InputError, LineError
from exactbounds.files import read_bytes, write_text
from exactbounds.matching import formats
from exactbounds.matching.audit import audit, likely_cause
from exactbounds.matching.formats import json_forms, native
from exactbounds.matching.formats.reading import Choices, Reading
from exactbounds.matching.instance import Instance, as_instance, without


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
    drop: Iterable[str | int] | str | int | None = None,
) -> Instance:
    r"""Read an instance file, in any form of docs/formats.md.

    The options are those of the command line. They are needed only where the file is ambiguous,
    and a warning or the error then names them.

    Parameters:
        path: The file, which may be packed with gzip, bzip2 or xz. `-` is standard input.
        format: A name that `--format` takes, such as "edges" or "matrix". By default it is recognised.
        header: Whether the first row of a table holds column names.
        encoding: The code page of a file that is not Unicode.
        columns: An edge list's request and server columns, by heading or by place from 1.
            With a third, a row that has 0 there is no edge.
        names: The column of a matrix that names the requests, or "none".
        same_nodes: Whether a name on both sides is one node.
        swap_sides: Whether to exchange the requests and the servers.
        drop: The labels of nodes to leave out. "request=7" and "server=7" choose a side.

    Returns:
        The instance, whose labels are strings. Each assumption and each likely misreading is a UserWarning.

    Raises:
        InputError: If the file cannot be read, is malformed, is ambiguous or too large, or has no node to `drop`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "edges.csv")).write_text("request,server\nr1,a\nr1,b\nr2,NA\n")
    ...     read_instance(path, drop=["NA"]).requests
    (('a', 'b'), ())
    """
    chosen = None if columns is None else [str(column) for column in columns]
    drop = () if drop is None else drop
    dropped = list(map(str, drop if isinstance(drop, Iterable) and not isinstance(drop, str) else [drop]))
    choices = Choices(format, header, chosen, None if names is None else str(names), same_nodes, swap_sides, dropped)
    return read_file(path, choices, encoding).instance


def read_file(path: str | os.PathLike[str], choices: Choices, encoding: str | None) -> Reading:
    name, reading = "standard input" if path == "-" else str(path), None
    data = read_bytes(path, formats.MAX_BYTES)
    try:
        reading = formats.read(data, str(path), encoding, choices)
        if not reading.instance.requests:
            raise InputError("the file holds only a header, and no request")
        instance = without(reading.instance, _to_drop(reading.instance, choices), choices.notes)
        choices.notes += audit(instance, choices.aside)
    except InputError as error:
        line = error.line if isinstance(error, LineError) else None
        place = f"{name}:{line}" if line else name
        raise InputError(f"{place}: {error}{'' if reading else likely_cause(choices.aside, line)}") from None
    for note in choices.notes:
        warnings.warn(f"{name}: {note}", stacklevel=3)
    return Reading(instance, reading.format)


def _to_drop(instance: Instance, choices: Choices) -> Sequence[str]:
    """A node that is known by an id may also be dropped by its `name` attribute."""
    if not (choices.drop and choices.aside.names):
        return choices.drop
    labels = set(choices.drop).difference(instance.request_names, instance.servers)
    named = {str(id): name for id, name in choices.aside.names.items() if name in labels}
    return [*named, *(label for label in choices.drop if label not in named.values())]


def write_instance(graph: Any, path: str | os.PathLike[str]) -> None:
    r"""Write an instance to a file, which is replaced atomically.

    Parameters:
        graph: Anything that `ratio` takes.
        path: A name that ends in .json gives the JSON form, and any other the native form.

    Returns:
        None.

    Raises:
        InputError: If the file cannot be written, the graph has no edge, or the form would lose something.
            Weights, servers that no request sees, and line breaks in labels need JSON.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_instance([["a", "main hub"], ["a"]], path := pathlib.Path(folder, "graph.txt"))
    ...     path.read_text()
    'r1: a "main hub"\nr2: a\n'
    """
    instance = as_instance(graph)
    if len(set(map(str, instance.servers))) < len(instance.servers):
        raise InputError("two servers have labels that print the same, so a file could not tell them apart")
    write_text(path, (json_forms if Path(path).suffix.lower() == ".json" else native).to_text(instance))
