"""The native forms: one request a line, or JSON."""

import json
import re
from collections import Counter
from collections.abc import Hashable
from typing import Any

from exactbounds.errors import InputError, unknown
from exactbounds.matching.formats.lines import LineError, content_lines, excerpt
from exactbounds.matching.instance import Instance

_QUOTED = r'"(?:[^"]|"")*"|“[^”]*”'
_BARE = r'[^\s:#,;"“”]+'
REQUEST = re.compile(rf'({_QUOTED}|[^:#,;"“”\t]+)\s*:')
_SERVER = re.compile(rf"[\s,;]*(?:({_QUOTED}|{_BARE})(?=[\s,;#]|$)|#.*|$)")


def parse(text: str) -> Instance:
    r"""Read lines such as `r1: s1 s2`.

    >>> parse('r1: a "b c"  # a comment\nr2:').requests
    (('a', 'b c'), ())
    """
    requests: dict[str, list[str]] = {}
    for number, line in content_lines(text):
        if not (head := REQUEST.match(line)):
            raise LineError(number, f"expected 'request: server server ...', found {excerpt(line)}")
        if (name := _unquote(head[1].strip())) in requests:
            raise LineError(number, f"the request {name!r} has arrived before; give each one its own name")
        requests[name], position = [], head.end()
        while (server := _SERVER.match(line, position)) and server[1]:
            requests[name].append(_unquote(server[1]))
            position = server.end()
        if not server:
            rest = excerpt(line[position:].strip())
            raise LineError(number, f"cannot read {rest}; put a label with a colon or a space in double quotes")
    return Instance(requests)


def to_text(instance: Instance) -> str:
    labels = map(str, (*instance.servers, *instance.request_names))
    if instance.weights is not None or instance.k == 0 or any("\n" in x or "\r" in x for x in labels):
        raise InputError("weights, unseen servers and line breaks need the JSON form; name a .json file")
    rows = zip(instance.request_names, instance.requests, strict=True)
    return "".join(" ".join([_quote(name) + ":", *map(_quote, row)]) + "\n" for name, row in rows)


def parse_json(text: str) -> Instance:
    """Read {"requests": …, "servers": …, "weights": …}, or a bare list of requests."""
    try:
        # Numbers stay as they are spelled: 1 and "1" are one label, and the weight 0.1 is 1/10.
        form = json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise LineError(error.lineno, f"not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    if isinstance(form, list):
        form = {"requests": form}
    if not isinstance(form, dict) or "requests" not in form:
        raise InputError('the JSON form needs a field "requests"')
    for field in form:  # another field is harmless, unless it is a misspelt one of these
        for known in ("servers", "weights"):
            if field != known and field.lower().rstrip("s") == known.rstrip("s"):
                raise unknown("field", field, ["requests", "servers", "weights"])
    instance = Instance(form["requests"], form.get("servers"), form.get("weights"))
    for label in instance.servers:
        if not isinstance(label, str):
            raise InputError(f"a label must be a string or a number, not {json.dumps(label)}")
    return instance


def to_json(instance: Instance) -> str:
    return json.dumps(instance.to_json(), ensure_ascii=False) + "\n"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise InputError(f"the key {key!r} occurs twice")
    return dict(pairs)


def _unquote(label: str) -> str:
    return label[1:-1].replace('""', '"') if label[0] in '"“' else label


def _quote(label: Hashable) -> str:
    text = str(label)
    return text if re.fullmatch(_BARE, text) and text[0] not in "%{[" else '"' + text.replace('"', '""') + '"'
