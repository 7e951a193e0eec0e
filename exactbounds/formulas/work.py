"""The limit on the work that one formula may take. It counts steps, so it is the same on every machine."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from flint import ctx

from exactbounds.errors import InputError

MAX_STEPS = 8_000_000


class WorkSpent(InputError):
    """The work limit was reached."""

    def __init__(self) -> None:
        super().__init__("the formula is past the work limit")


@dataclass
class Work:
    left: int
    known: dict[Any, Any] = field(default_factory=dict)  # results that this formula may need again


_current: ContextVar[Work] = ContextVar("work")
current = _current.get


@contextmanager
def limited(steps: int = MAX_STEPS) -> Iterator[None]:
    """Allow this many steps inside the block."""
    token = _current.set(Work(steps))
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def on_trial(steps: int) -> Iterator[None]:
    """Leave the block quietly after this many steps: what it tries is not needed."""
    work = current()
    reserve = max(work.left - steps, work.left // 2)
    work.left -= reserve
    try:
        yield
    except WorkSpent:
        work.left = 0
    finally:
        work.left += reserve


def spend(steps: int) -> None:
    work = current()
    work.left -= steps * (1 + (ctx.prec >> 11) ** 2 // 4)
    if work.left < 0:
        raise WorkSpent
