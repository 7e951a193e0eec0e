"""The limit on the work that one formula may take. It counts steps, so it is the same on every machine."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, TypeVar, cast

from flint import ctx

from exactbounds.errors import InputError
from exactbounds.formulas.tree import TooDeep

MAX_STEPS = 10_000_000
ARITHMETIC, ALGEBRA = "arithmetic", "algebra"
F = TypeVar("F", bound=Callable[..., Any])


class WorkSpent(InputError):
    """The work limit was reached."""

    def __init__(self, message: str = "the formula is past the work limit") -> None:
        super().__init__(message)


@dataclass
class Work:
    left: int
    known: dict[Any, Any] = field(default_factory=dict)  # results that this formula may need again
    basis: str = ARITHMETIC
    may_ask_sympy: bool = True
    shortfall: str = ""  # why more precision may not narrow a ball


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
def question(may_ask_sympy: bool = True) -> Iterator[Work]:
    """One value or one relation. It inherits no result, so its basis is its own."""
    outer = current()
    token = _current.set(inner := Work(outer.left, may_ask_sympy=may_ask_sympy))
    try:
        yield inner
    except RecursionError:
        raise TooDeep from None
    finally:
        outer.left = inner.left
        _current.reset(token)


def remembered(function: F) -> F:
    """Keep the function's results for this question only, so that no verdict depends on an earlier one."""

    @wraps(function)
    def remembering(*arguments: Any) -> Any:
        known, key = current().known, (function, *arguments)
        if key not in known:
            known[key] = function(*arguments)
        return known[key]

    return cast(F, remembering)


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
