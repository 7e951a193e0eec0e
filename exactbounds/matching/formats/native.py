"""The native form: one request a line."""

import re
from collections.abc import Hashable

from exactbounds.errors import InputError, LineError
from exactbounds.matching.audit.evidence import ServerList, SetAside
from exactbounds.matching.formats.lines import content_lines, excerpt
from exactbounds.matching.instance import Instance

_QUOTED = r'"(?:[^"]|"")*"|“[^”]*”'
_BARE = r'[^\s:#,;"“”]+'
REQUEST = re.compile(rf'({_QUOTED}|[^:#,;"“”\t]+)\s*:')
_SERVER = re.compile(rf"[\s,;]*(?:({_QUOTED}|{_BARE})(?=[\s,;#]|$)|#.*|$)")


def parse(text: str, aside: SetAside) -> Instance:
    r"""Read lines such as `r1: s1 s2`.

    >>> parse('r1: a "b c"  # a comment\nr2:', SetAside()).requests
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
        aside.lists.append(ServerList(number, head[0][:-1], line[head.end() : position], line[position:]))
    return Instance(requests)


def to_text(instance: Instance) -> str:
    labels = map(str, (*instance.servers, *instance.request_names))
    if instance.weights is not None or instance.k == 0 or any("\n" in x or "\r" in x for x in labels):
        raise InputError("weights, unseen servers and line breaks need the JSON form; name a .json file")
    rows = zip(instance.request_names, instance.requests, strict=True)
    return "".join(" ".join([_quote(name) + ":", *map(_quote, row)]) + "\n" for name, row in rows)


def _unquote(label: str) -> str:
    return label[1:-1].replace('""', '"') if label[0] in '"“' else label


def _quote(label: Hashable) -> str:
    text = str(label)
    return text if re.fullmatch(_BARE, text) and text[0] not in "%{[" else '"' + text.replace('"', '""') + '"'
