"""The output of `ratio`: exact performances or estimates, side by side."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import Any, TypeAlias

from exactbounds.analysis.estimate import Estimate
from exactbounds.analysis.ratio import Performance
from exactbounds.certified.balls import rational
from exactbounds.certified.number import Number, fraction_text, show
from exactbounds.matching.instance import Instance
from exactbounds.report.latex import escape, tabular
from exactbounds.report.text import csv_label, csv_text, plain, print_table, with_fraction

Measured: TypeAlias = Performance | Estimate
_FIRST_SERVERS, _LABEL_LENGTH = 8, 40  # how much of the first request is shown
_LISTED = 40  # with more servers than this, the terminal lists them only on request


def to_json(result: Measured) -> dict[str, Any]:
    best = result.optimum
    form: dict[str, Any] = {"algorithm": result.algorithm, "optimum": best}
    if isinstance(best, Fraction):
        form["optimum"] = fraction_text(best)
    if isinstance(result, Estimate):
        # No field of an estimate shares its place with a certified number.
        return form | {
            "estimate": {
                "ratio": result.ratio,
                "interval": result.interval,
                "rigorous_interval": result.rigorous_interval,
                "confidence": result.confidence,
                "samples": result.samples,
                "seed": result.seed,
                "servers": {str(label): p for label, p in result.servers.items()},
            }
        }
    return form | {
        "expected": result.expected.to_json(),
        "ratio": result.ratio.to_json(),
        "servers": {str(label): p.to_json() for label, p in result.servers.items()},
        "k": result.k,
        "d": result.d,
        "guarantee": result.guarantee and result.guarantee.to_json(),
    }


def print_results(instance: Instance, source: str, results: Sequence[Measured], digits: int, all_servers: bool) -> None:
    weighted = "weighted " * (instance.weights is not None)
    print(
        f"{source}: {len(instance.requests):,} requests, {len(instance.servers):,} servers, "
        f"{sum(instance.server_degrees):,} edges, "
        f"(k, d) = ({instance.k}, {instance.d}), {weighted}optimum {_short(results[0].optimum)}; "
        f"first request {_first_request(instance)}\n"
    )
    rows = []
    for result in results:
        if isinstance(result, Estimate):
            level = f"{100 * result.confidence:.12g}%"
            header = ["algorithm", "estimated ratio", f"{level} confidence interval", f"rigorous at {level}", "samples"]
            intervals = map(_outward, (result.interval, result.rigorous_interval))
            rows.append([result.algorithm, f"{result.ratio:.5f}", *intervals, f"{result.samples:,}"])
        else:
            header = ["algorithm", "ratio", f"expected {'weight' if weighted else 'size'}", "guarantee"]
            longest = 200 if len(results) == 1 else 24
            bound = result.guarantee.leading(6) if result.guarantee else "-"
            ratio, expected = with_fraction(result.ratio, digits, longest), with_fraction(result.expected, digits, 24)
            rows.append([result.algorithm, ratio, expected, bound])
    print_table(header, rows)
    if len(instance.servers) > _LISTED and not all_servers:
        print("\nAdd --verbose for each server's probability of being matched.")
        return
    print()
    header, *rows = _by_server(results, plain, lambda p: p.leading(min(digits, 6) if len(results) > 1 else digits))
    print_table(["P(matched)", *header[1:]], rows)


def _first_request(instance: Instance) -> str:
    """Shown so that a misread file is noticed. Quotes mark where an unusual label starts and ends."""

    def quoted(label: object) -> str:
        text = plain(label)
        text = text if len(text) <= _LABEL_LENGTH else text[: _LABEL_LENGTH - 1] + "…"
        return text if re.fullmatch(r"[\w.-]+", text) else '"' + text.replace('"', '""') + '"'

    servers = instance.requests[0]
    listed = " ".join(map(quoted, servers[:_FIRST_SERVERS])) or "(no server)"
    more = f" (and {len(servers) - _FIRST_SERVERS:,} more)" if len(servers) > _FIRST_SERVERS else ""
    return f"{quoted(instance.request_names[0])}: {listed}{more}"


def _outward(interval: tuple[float, float]) -> str:
    return f"{floor(interval[0] * 10**5) / 10**5:.5f} to {ceil(interval[1] * 10**5) / 10**5:.5f}"


def _short(optimum: int | Fraction) -> str:
    text = fraction_text(optimum)
    return text if len(text) <= 60 else show(rational(optimum))


def to_csv(results: Sequence[Measured]) -> str:
    if isinstance(results[0], Estimate):
        return csv_text(_by_server(results, csv_label, str))
    rows = (
        [result.algorithm, csv_label(label), *p.to_json().values()]
        for result in results
        for label, p in result.servers.items()
        if isinstance(p, Number)
    )
    return csv_text([["algorithm", "server", "lower", "upper", "exact"], *rows])


def to_latex(results: Sequence[Measured], digits: int) -> str:
    header, *rows = _by_server(results, escape, lambda p: escape(p.leading(min(digits, 6))))
    return tabular("l" * len(header), header, rows)


def _by_server(
    results: Sequence[Measured], label: Callable[[object], str], number: Callable[[Number], str]
) -> list[list[str]]:
    def cell(p: Number | float) -> str:
        return number(p) if isinstance(p, Number) else f"{p:.4f}"

    header = ["server", *(r.algorithm + " (estimate)" * isinstance(r, Estimate) for r in results)]
    return [header, *([label(server), *(cell(r.servers[server]) for r in results)] for server in results[0].servers)]
