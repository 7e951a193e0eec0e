"""The hardest instances that the search has found, shipped as package data."""

import json
from importlib.resources import files
from typing import NamedTuple

from exactbounds.matching.instance import Instance


class Record(NamedTuple):
    """`ratio` is the claimed exact ratio; a claim recomputes it."""

    algorithm: str
    d: int
    ratio: str
    instance: Instance


RECORDS = [
    Record(entry["algorithm"], entry["d"], entry["ratio"], Instance(row.split() for row in entry["requests"]))
    for entry in json.loads(files("exactbounds.paper").joinpath("records.json").read_text("utf-8"))
]
