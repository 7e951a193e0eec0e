"""A comment, a space or a colon that seems to have cut a label."""

import re
from collections.abc import Iterator
from itertools import chain

from exactbounds.errors import shown
from exactbounds.matching.audit.evidence import Graph, ServerList, SetAside
from exactbounds.matching.audit.punctuation import are_codes

COLON_REMEDY = "put such a label in double quotes, or pass --format edges for a list of edges"
_QUOTED = re.compile(r'"[^"]*"|“[^”]*”')
_NO_NAME_ALONE = {"and", "or", "of", "the", "de", "van", "von", "New", "San", "Santa", "Los", "Las", "St.", "Dr."}
_PAJEK_KEYWORD = re.compile(
    r"(?i)ellipse|box|diamond|triangle|cross|empty|house|(wo)?man|[ibl]c|bw|l[ar]|l?phi|[rq]|fo(s|nt)|[xy]_fact"
    r"|s_size|sh(ape)?|url|bipartite|type"
)


def at_a_colon(graph: Graph, aside: SetAside) -> Iterator[str]:
    """`gene GO:0001` is also a line of the native form."""
    tight = [line for line in aside.lists if line.head[-1:].isalnum() and re.match(r'[^\s"]', line.servers)]
    if tight and not aside.format_was_chosen and 2 * sum(map(_colon_is_in_a_label, tight)) > len(aside.lists):
        line = next(filter(_colon_is_in_a_label, tight))
        label = f"{line.head.split()[-1]}:{_words(line.servers)[0]}"
        yield (
            f"line {line.line} is read as the request {shown(line.head)}, but its colon may be part of the label "
            f"{shown(label)}; {COLON_REMEDY} (--format native confirms this reading)"
        )


def _colon_is_in_a_label(line: ServerList) -> bool:
    *before, prefix = line.head.split()
    first, *others = _words(line.servers) or [""]
    if before and not prefix.isdecimal():
        return True
    return bool(re.match(r"0\d|//|\\", first)) or (len(others) == 1 and first[:1].isdigit() > others[0][0].isdigit())


def at_a_comment(graph: Graph, aside: SetAside) -> Iterator[str]:
    for line, label in chain(_labels_in_comments(aside.lists), _requests_in_comments(graph, aside)):
        yield (
            f"line {line} is cut at a comment, but {shown(label)} may be a label; "
            "put a label with a # in double quotes, or a space on both sides of a comment's #"
        )
        return


def _labels_in_comments(lists: list[ServerList]) -> Iterator[tuple[int, str]]:
    for line in lists:
        before, sign, after = line.comment.partition("#")
        if sign:
            word = "#" + re.split(r"[\s,;]", after)[0]
            is_tag = re.match(r"\d|\w+[\s,;]+#\w", after)  # as in #1, or in #news #sport
            server_is_due = before.strip() or not line.servers
            if not before and line.servers[-1:] not in ("", '"', "”"):
                yield line.line, _words(line.servers)[-1] + word
            elif is_tag or (server_is_due and re.match(r"\w", after)):
                yield line.line, word


def _requests_in_comments(graph: Graph, aside: SetAside) -> Iterator[tuple[int, str]]:
    """A line such as `#news: ann bob`, unless it looks like a request that was commented out."""
    if aside.lists and "#" in aside.text:
        servers, usual = set(graph.servers), aside.lists[0].head
        for found in re.finditer(r"(?m)^[ \t]*#(\w+):(.+)", aside.text):
            if not are_codes([found[1], usual]) and not servers.isdisjoint(_words(found[2])[:1]):
                yield aside.text.count("\n", 0, found.start()) + 1, f"#{found[1]}"


def at_a_space(graph: Graph, aside: SetAside) -> Iterator[str]:
    remedy = "put a label with a space in double quotes"
    for line, words in _names_in_pieces(aside.lists):
        yield f"{shown(' '.join(words))} on line {line} is read as several servers, but may be one; {remedy}"
        return
    nodes = None
    for label, word in aside.next_words:
        if word[:1].isalpha() and not (aside.format == "pajek" and _PAJEK_KEYWORD.fullmatch(word)):
            nodes = nodes or {*graph.request_names, *graph.servers}
            if label in nodes or aside.format == "pajek":
                yield f"{shown(f'{label} {word}')} is cut at the space, and {shown(word)} is ignored; {remedy}"
                return


def _names_in_pieces(lists: list[ServerList]) -> Iterator[tuple[int, list[str]]]:
    texts = [(line.line, _QUOTED.sub('"', line.servers).strip()) for line in lists]
    if any(re.search(r"[,;]|\S\t", text) for _, text in texts):  # then spaces are not what parts the servers
        items = [(line, item.split()) for line, text in texts for item in re.split(r"[,;\t]", text)]
        alone = {'"', *(words[0] for _, words in items if len(words) == 1)}
        for line, words in items:
            unknown = [word for word in words if word not in alone]
            if words[1:] and '"' not in words and unknown and not are_codes(words):
                yield line, words
    for line, text in texts:
        words = _words(text)
        if not _NO_NAME_ALONE.isdisjoint(words[:-1]):
            at = next(i for i, word in enumerate(words) if word in _NO_NAME_ALONE)
            yield line, words[max(0, at - words[at].islower()) : at + 2]
        if "'" in text and (quoted := re.search(r"(?<!\S)'[^'\s,]+ [^']*'", text)):
            yield line, quoted[0].split()
    if texts and all(re.fullmatch(r"([^\W\d]{2,} \d+\s*)*", text) for _, text in texts):  # Room 1 Room 2
        yield from ((line, text.split()[:2]) for line, text in texts if text)


def _words(text: str) -> list[str]:
    return text.replace(",", " ").replace(";", " ").split()
