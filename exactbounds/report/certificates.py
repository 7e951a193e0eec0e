"""Certificates for proofs/check.py: claims, and the hints that make them cheap to check."""

import json
from collections.abc import Mapping
from itertools import islice
from typing import Any

from exactbounds.bounds import f_star, g, rule_file, tailored
from exactbounds.certified.balls import settle
from exactbounds.paper.claims.ranking_general import CONCAVITY_WITNESS
from exactbounds.paper.runner import Result

CERTIFICATE_FORMAT = 1
CERTIFICATE_FILES = (
    "tables.json", "lemma-3.7.json", "claim-4.13.json", "witnesses.json", "records.json",
    *map(tailored.file_name, tailored.DEGREES),
)
CERTIFICATE_FIELDS = {"id", "verdict", "printed", "value", "minimisers", "tangents", "requests", "d", "l", "m"}
_TANGENT_SCALE = 10**9


def certificates(results: Mapping[str, Result]) -> dict[str, str]:
    """Each file's name and text. docs/certificates.md describes the fields."""

    def claim(id: str, **fields: Any) -> dict[str, Any]:
        return {"id": id, "verdict": str(results[id].verdict), **fields}

    def number(id: str, **fields: Any) -> dict[str, Any]:
        return claim(id, printed=results[id].printed, **fields)

    def exact(id: str) -> str | None:
        value = results[id].value
        return value.to_json()["exact"] if value else None

    def cell(id: str) -> dict[str, Any]:
        at = {name: int(x) for name, x in (part.split("=") for part in id.split("/")[-1].split(","))}
        if id.startswith(("table2", "table3", "table4", "table6/ocs")) and at["d"] > 2:
            return number(id, minimisers=_minimisers(at["d"], at.get("l", at.get("k", at["d"]))))
        return number(id)

    def record(id: str) -> dict[str, Any]:
        instance = results[id].instance
        return claim(id, value=exact(id), requests=instance and instance.neighbours)

    concavity = "lemma-3.4/concavity"
    files = {
        "tables": [cell(id) for id in results if id.startswith("table") and "/compare/" not in id],
        "lemma-3.7": [number("lemma-3.7")],
        "claim-4.13": [number("claim-4.13", tangents=_tangents(10000, 10000, as_printed=False))],
        "witnesses": [
            claim("lemma-4.11", d=2, l=1, minimisers=_minimisers(2, 1), tangents=_tangents(2, 1, as_printed=True)),
            claim(concavity, m=list(map(str, CONCAVITY_WITNESS)), value=exact(concavity)),
        ],
        "records": [record(id) for id in results if id.startswith("record/")],
    }
    rules = {tailored.file_name(d): rule_file.to_text(tailored.checked(d).certificate) for d in tailored.DEGREES}
    return {f"{name}.json": _text(claims) for name, claims in files.items()} | rules


def _minimisers(d: int, steps: int) -> list[int]:
    return settle(lambda: [m for _, m in islice(f_star.f_star_steps(d), 1, steps + 1)])


def _tangents(d: int, steps: int, as_printed: bool) -> list[int]:
    """For each step of g, a point near the best t, in units of 10⁻⁹."""

    def points() -> list[int]:
        arguments = (x + as_printed for x in islice(g.g_steps(d, as_printed), steps))
        return [max(1, round(g.propose_t(x) * _TANGENT_SCALE)) if x > 2 else 1 for x in arguments]

    return settle(points)


def _text(claims: list[dict[str, Any]]) -> str:
    lines = ",\n".join(json.dumps(claim, separators=(",", ":")) for claim in claims)
    return f'{{"format":{CERTIFICATE_FORMAT},"claims":[\n{lines}\n]}}\n'
