"""Matrix Market files. Row i is the i-th request to arrive, and a non-zero entry is an edge."""

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation

from exactbounds.errors import InputError, LineError
from exactbounds.matching.audit import SetAside
from exactbounds.matching.formats.lines import content_lines, excerpt
from exactbounds.matching.instance import Instance, numbered

MAX_SIDE = 2_000_000
_VALUES = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_BANNER = re.compile(
    rf"%+\s*matrixmarket\s+matrix\s+(coordinate|array)\s+({'|'.join(_VALUES)})"
    r"\s+(general|symmetric|skew-symmetric|hermitian)"
)
_NO_SIZES = (
    "the size line is missing: after the comments, a line must give the numbers of rows, columns and entries "
    "(of an array, the first two). Add it, or remove the banner and pass --format edges"
)
_FROM_ZERO = (
    "expected a whole number from 1: this file is numbered from 0. Add 1 to each index, "
    "or remove the banner and the size line and pass --format edges"
)


def parse(text: str, aside: SetAside) -> Instance:
    number, first = next(content_lines(text), (1, ""))
    if not (banner := _BANNER.fullmatch(first.lower())):
        raise LineError(number, "expected a banner such as '%%MatrixMarket matrix coordinate pattern general'")
    dense, values, symmetry = banner[1] == "array", _VALUES[banner[2]], banner[3]
    lines = [(n, fields) for n, line in content_lines(text) if (fields := re.split("[%#]", line)[0].split())]
    if not lines:
        raise InputError(_NO_SIZES)
    (number, sizes), *entries = lines
    if len(sizes) != 3 - dense or not all(map(str.isdecimal, sizes)):
        raise LineError(number, _NO_SIZES)
    rows, columns = (_index(size, MAX_SIDE, number) for size in sizes[:2])
    if symmetry != "general" and rows != columns:
        raise LineError(number, f"a {symmetry} matrix must be square")
    skew = symmetry == "skew-symmetric"
    stored = rows * columns if symmetry == "general" else rows * (rows + 1 - 2 * skew) // 2
    if str(len(entries)) != (announced := str(stored) if dense else sizes[2]):
        doubt = "; is the size line missing, or the file cut short?"
        raise LineError(number, f"this line announces {announced} entries, but {len(entries)} follow{doubt}")
    neighbours: defaultdict[int, set[int]] = defaultdict(set)
    places = _dense_places(rows, columns, symmetry)
    for number, fields in entries:
        if len(fields) != values + 2 * (not dense):
            raise LineError(number, f"expected {values + 2 * (not dense)} fields, found {len(fields)}")
        if not dense and "0" in fields[:2]:
            raise LineError(number, _FROM_ZERO)
        i, j = next(places) if dense else (_index(fields[0], rows, number), _index(fields[1], columns, number))
        if not values or any([_nonzero(field, number) for field in fields[-values:]]):  # noqa: C419
            neighbours[i - 1].add(j - 1)
            if symmetry != "general":
                neighbours[j - 1].add(i - 1)
    if values == 1 and symmetry == "general":
        places = _dense_places(rows, columns, symmetry) if dense else ((int(i), int(j)) for _, (i, j, _) in entries)
        aside.entries = ((f"r{i}", f"s{j}", entry[-1]) for (i, j), (_, entry) in zip(places, entries, strict=True))
    return numbered([sorted(neighbours[i]) if i in neighbours else () for i in range(rows)], columns)


def _dense_places(rows: int, columns: int, symmetry: str) -> Iterator[tuple[int, int]]:
    for j in range(1, columns + 1):
        for i in range(1 if symmetry == "general" else j + (symmetry == "skew-symmetric"), rows + 1):
            yield i, j


def _index(text: str, most: int, line: int) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", text) or not 1 <= int(text) <= most:
        raise LineError(line, f"expected a whole number from 1 to {most:,}, found {excerpt(text)}")
    return int(text)


def _nonzero(text: str, line: int) -> bool:
    try:
        if (value := Decimal(text.lower().replace("d", "e"))).is_finite():  # Fortran writes 1.0D+00
            return value != 0
    except InvalidOperation:
        pass
    raise LineError(line, f"expected a number, found {excerpt(text)}")
