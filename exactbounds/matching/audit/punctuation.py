"""Signs in a label that belong to some other notation: brackets, list separators, arrows and remarks."""

import html
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile

from exactbounds.matching.audit.evidence import Graph, SetAside, named
from exactbounds.matching.audit.labels import MISSING

_ARROW = re.compile(r"<?[-=]>|<[-=](?!\d)|[→⟶↦⇒↔←➔➜]|(?<!\S)(--|=)(?!\S)")
_BRACKETED = re.compile(r"\([^()\[\]{}]*\)|\[[^()\[\]{}]*\]|\{[^()\[\]{}]*\}")
_SEPARATOR = re.compile(r"\s*[,;|\t\n，；、]\s*")
_JOINER = re.compile(r"\s+(?:and|or|&)\s+|\s*[/+&]\s*|\s+")
_WITH_NUMBER = re.compile(r"(\w+)(=[\d./]+|\([\d./]+\))")
_DEEPEST = 5
_NATIVE = "write 'request: server server ...'"
_CAUSES = {
    "bracket": "has a stray bracket, as if a list were written in brackets or braces; remove them, and list the "
    "servers one by one",
    "arrow": f"has an arrow in it, but is read as the name of one {{node}}; if it stands for an edge, {_NATIVE}",
    "list": "is read as one {node}, but may be a list of several; give each edge a row or an item of its own",
    "sign": "is read as a {node}, but is only a sign, such as a separator or the start of a remark; remove it",
    "remark": "is read as one label, but may hold a comment; put the comment on a line of its own, after '# '",
    "weight": "is read as a {node}, but may be a label with a weight; leave the numbers out, and see --weights",
    "head": f"is read as the name of one request, but may end in a server; {_NATIVE}, and pass --format native",
}


def in_labels(graph: Graph, aside: SetAside) -> Iterator[str]:
    """One note for each kind of sign."""
    servers, requests = _by_sign(graph.servers), _by_sign(graph.request_names)
    servers["weight"] = _with_weights(graph.servers) if aside.lists else []
    if aside.edges and (heads := _requests_with_a_server(graph)):
        requests["head"], requests["list"] = heads, []
    for kind, cause in _CAUSES.items():
        if labels := servers[kind] + requests[kind]:
            yield f"{named(labels)} {cause.format(node='server' if servers[kind] else 'request')}"


def _by_sign(side: Sequence[object]) -> defaultdict[str | None, list[str]]:
    signed = [x for x in side if isinstance(x, str) and not x.isalnum() and x.strip() not in MISSING]
    coordinates = _are_coordinates(signed)
    found = defaultdict(list)
    for label in signed:
        found[_sign_in(label, coordinates)].append(label)
    found["list"] = _lists(found[None], side)
    return found


def _with_weights(servers: Sequence[object]) -> list[str]:
    """`a=1` and `a(2)`, if one name comes with two numbers. `x(1) x(2)` alone may be an indexed name."""
    found = list(takewhile(bool, (_WITH_NUMBER.fullmatch(str(label)) for label in servers)))
    names = {match[1] for match in found if match}
    return list(map(str, servers)) if len(found) == len(servers) > len(names) > 1 else []


def _sign_in(label: str, coordinates: bool) -> str | None:
    if re.fullmatch(r"\w[\w .'-]*", label) and "--" not in label:
        return None
    if _ARROW.search(label):
        return "arrow"
    outside = _outside_brackets(label)
    if re.search(r"[()\[\]{}]", outside) or (outside.strip() in ("\0", "c\0", "set\0") and not coordinates):
        return "bracket"
    if re.fullmatch(r"[-–,;|/\\&+*%#:=<>~.…─_\s]+", label):
        return "sign"
    return "remark" if re.search(r"(\s[#%]|(^|\s)//)\s+[^\W\d]", label) else None


def _outside_brackets(label: str) -> str:
    """The label with NUL for each pair of brackets and what it holds."""
    for _ in range(_DEEPEST):
        label, count = _BRACKETED.subn("\0", label)
        if not count:
            break
    return label


def _are_coordinates(labels: list[str]) -> bool:
    """NetworkX names the nodes of a grid or a product (0, 1) or ('a', 1)."""
    tuples = [label for label in labels if label[0] + label[-1] == "()"]
    commas = {label.count(",") for label in tuples}
    return len(commas) == 1 and commas != {0} and all(re.search(r"(?<![\w'])\d", label) for label in tuples)


def _lists(labels: list[str], side: Sequence[object]) -> list[str]:
    """A comma or a space is also part of a name, as in 'Smith, Ann', so the parts must look like nodes."""
    known = set(side) if labels else set()
    sure, with_comma, phrases = [], {}, {}
    for label in labels:
        outside = _outside_brackets(html.unescape(label)).strip()
        if (parts := _SEPARATOR.split(outside))[1:]:
            if known.issuperset(parts) or re.search(r"[;|\t；、]|^,|,$", outside):
                sure.append(label)
            else:
                with_comma[label] = parts
        elif (words := _JOINER.split(outside))[1:]:
            phrases[label] = known.issuperset(words) or (" " in label and are_codes(words))
    first_parts = {parts[0] for parts in with_comma.values()}
    later_parts = {part for parts in with_comma.values() for part in parts[1:]}
    commas = {
        label: are_codes(parts) or not known.isdisjoint(parts) or all(re.fullmatch(r"[a-z]\w*", x) for x in parts)
        or bool(re.search(r"[^\W\d],[^\W\d]", label))
        or parts[0] in later_parts or not first_parts.isdisjoint(parts[1:])
        for label, parts in with_comma.items()
    }
    return sure + _if_common(commas) + _if_common(phrases)


def _if_common(looks_like_a_list: dict[str, bool]) -> list[str]:
    """Among many names, a few look like lists by chance."""
    found = [label for label, looks in looks_like_a_list.items() if looks]
    return found if 3 * len(found) >= len(looks_like_a_list) else []


def are_codes(words: Sequence[str]) -> bool:
    """Whether the words are made alike, as s1 and s2 are, or a and b."""
    shapes = {shape(word) for word in words}
    return all(len(word) == 1 and word.isalpha() for word in words) or (len(shapes) == 1 and "0" in shapes.pop())


def shape(word: str) -> str:
    return re.sub(r"\d+", "0", word)


def _requests_with_a_server(graph: Graph) -> list[str]:
    """In a table, the rows `r1 s1,s2` and `r1: s1,s2` give the requests 'r1 s1' and 'r1: s1'."""
    servers, found = set(graph.servers), []
    for name, row in zip(map(str, graph.request_names), graph.requests, strict=True):
        if row:
            first, _, last = name.rpartition(" ")
            like_a_server = not last.isdecimal() and (last in servers or are_codes([last, str(row[0])]))
            if not first or _ARROW.search(name) or not (like_a_server or first.endswith(":")):
                return []
            found.append(name)
    return found
