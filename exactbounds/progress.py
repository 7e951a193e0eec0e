"""Lets a long loop say how far it is, without a callback through every caller."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
_listener: ContextVar[Callable[[float], None] | None] = ContextVar("listener", default=None)


@contextmanager
def listening(report: Callable[[float], None]) -> Iterator[None]:
    """Inside the block, tracked loops call `report` with their share done."""
    token = _listener.set(report)
    try:
        yield
    finally:
        _listener.reset(token)


def tracked(items: Iterable[T], total: int) -> Iterable[T]:
    """The items; at no cost if nobody listens."""
    report = _listener.get()
    return items if report is None else _reporting(items, max(total, 1), report)


def _reporting(items: Iterable[T], total: int, report: Callable[[float], None]) -> Iterator[T]:
    stride = total // 200 + 1
    for done, item in enumerate(items):
        if done % stride == 0:
            report(min(1, done / total))
        yield item
