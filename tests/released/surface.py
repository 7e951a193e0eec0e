"""What a program can see of exactbounds. `python tests/released/surface.py` prints it, to pin a release."""

import contextlib
import inspect
import io
import json
import re
from pathlib import Path

import exactbounds
from exactbounds.cli import main

SQUARE = [["a", "b"], ["a", "c"], ["b", "d"], ["c", "d"]]
COMMANDS = ["verify", "value", "ratio", "family", "candidate", "search", "eval", "check"]
JSON_OUTPUTS = [
    "verify --only record/ranking/d=2 --json -",
    "value gamma --d 2 --json",
    "value f --d 3..4 --json",
    "ratio --family figure-6 --json",
    "ratio --family figure-6 --algorithm ocs --samples 9 --json",
    "candidate --d 3 --f 1,2 --json",
    "search --d 2 --servers 4 --steps 9 --workers 1 --json",
    "eval 1/3 --json",
    "eval x<1 --for x∈[0,1] --json",
]


def output(line):
    with contextlib.redirect_stdout(text := io.StringIO()), contextlib.suppress(SystemExit):
        main(line.split())
    return text.getvalue()


def fields(form, path=""):
    """Each leaf of a JSON value, as its path and its type."""
    if isinstance(form, dict):
        return {leaf for key, inner in form.items() for leaf in fields(inner, f"{path}.{key}")}
    if isinstance(form, list):
        return {leaf for inner in form for leaf in fields(inner, f"{path}[]")} | {f"{path}: list"}
    return {path} if form is None else {path, f"{path}: {type(form).__name__}"}


def parameters(function):
    """A positional parameter keeps its place, and each keeps its name and its default."""
    for place, p in enumerate(inspect.signature(function).parameters.values()):
        default = "" if p.default is p.empty else "=..." if callable(p.default) else f"={p.default!r}"
        yield f"{'*' if p.kind is p.KEYWORD_ONLY else place} {p.name}{default}"


def surface():
    found = {}
    for name in exactbounds.__all__:
        thing = getattr(exactbounds, name)
        is_error = isinstance(thing, type) and issubclass(thing, Exception)
        found[name] = [base.__name__ for base in thing.__mro__] if is_error else parameters(thing)
    results = {
        "Number": exactbounds.value("eta", 2),
        "Instance": exactbounds.Instance(SQUARE),
        "ratio": exactbounds.ratio(SQUARE),
        "estimate": exactbounds.estimate(SQUARE, samples=9),
        "search": exactbounds.search(2, 4, steps=9),
        "check_candidate": exactbounds.check_candidate([1], 2),
        "evaluate": exactbounds.evaluate("1 < 2"),
        "verify_claims": exactbounds.verify_claims("table5/d=2")[0],
    }
    documented = set(re.findall(r"\w+", " ".join(re.findall(r"`[^`]*`", _docs()))))
    for name, result in results.items():
        found[f"attributes of {name}"] = documented & set(dir(result))
    for command in COMMANDS:
        text = output(f"{command} --help")
        names = re.findall(r"(?m)^  ([a-z][\w-]*) ", text.partition("names:")[2])
        choices = [word for listed in re.findall(r"\{(.*?)\}", text) for word in listed.split(",")]
        found[f"options of {command}"] = [*re.findall(r"(?<![\w-])(?:--[a-z][a-z-]*|-v\b)", text), *names, *choices]
    found |= {line: fields(json.loads(output(line))) for line in JSON_OUTPUTS}
    found["claims"] = [line.split()[0] for line in output("verify --list").splitlines()]
    return {name: sorted(set(items)) for name, items in found.items()}


def _docs():
    docs = Path(__file__).parents[2] / "docs"
    return re.sub(r"(?s)```.*?```", "", (docs / "api.md").read_text() + (docs / "formats.md").read_text())


if __name__ == "__main__":
    print(json.dumps(surface(), indent=0, ensure_ascii=False))
