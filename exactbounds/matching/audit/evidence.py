"""What the audit looks at: the finished graph, and what its reader set aside."""

import shlex
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from exactbounds.errors import shown

_MOST_DROPPED = 20  # labels that a remedy spells out


class Graph(Protocol):
    request_names: tuple[Hashable, ...]
    requests: tuple[tuple[Hashable, ...], ...]
    servers: tuple[Hashable, ...]


class ServerList(NamedTuple):
    """A line of the native form, in its three parts."""

    line: int
    head: str  # up to the colon
    servers: str
    comment: str


@dataclass
class SetAside:
    """A reader fills in what its format has. A graph that comes from no file has no `text`."""

    text: str = ""
    format: str = ""
    format_was_chosen: bool = False
    delimiter: str = ""
    headings: Sequence[str] = ()
    comments: dict[int, str] = field(default_factory=dict)  # of a table, by line
    table: Sequence[tuple[int, list[str]]] = ()  # the lines and cells of all its rows
    edges: Sequence[tuple[int, list[str]]] = ()  # those of the rows that were read as edges
    ends: tuple[int, int] = (0, 1)  # the columns of an edge's request and server
    first_row_was_chosen: bool = False
    lists: list[ServerList] = field(default_factory=list)
    next_words: Iterable[tuple[str, str]] = ()  # a label without quotes, and the ignored word after it
    entries: Iterable[tuple[Hashable, Hashable, Any]] = ()  # row, column, and the number that made them an edge
    rows_as_listed: Sequence[Sequence[Hashable]] = ()  # each request's servers, with any repeats
    names: dict[Hashable, str] = field(default_factory=dict)  # of the nodes that are known by an id
    axes: Sequence[object] = ()  # what a matrix calls its rows, and its columns
    is_matrix: bool = False
    by_place: bool = False  # the file has no names, or none for one side
    swapped: bool = False
    may_be_one_graph: bool = False  # nothing says whether a name on both sides is one node
    numbered_apart: bool = False  # but a number on both sides is two

    @property
    def has_labels(self) -> bool:
        """Matrix Market has none of its own, and a tiny file may give millions of nodes."""
        return self.format != "mtx"

    def leave_out(self, labels: Sequence[Hashable]) -> str:
        """The remedy for labels that are no nodes."""
        them = "them" if labels[1:] else "it"
        if not self.text:
            return f"if so, leave {them} out"
        words = [shlex.quote(str(label)) for label in labels[:_MOST_DROPPED]]
        like_options = any(word.startswith("-") and word != "-" for word in words)
        options = " ".join(f"--drop={word}" for word in words) if like_options else " ".join(["--drop", *words])
        return f"{options} leaves {f'the first {len(words)}' if labels[len(words) :] else them} out"


def named(labels: Sequence[Hashable]) -> str:
    """The first of the labels, and how many are like it."""
    return shown(labels[0]) + (f" (and {len(labels) - 1:,} more)" if labels[1:] else "")
