"""A limit on CPU time, for mpmath and SymPy, which have no limit of their own, and to catch a hang."""

import signal
from contextlib import contextmanager


class OutOfTime(BaseException):
    """No `except Exception` of a library may swallow it."""


@contextmanager
def at_most(seconds):
    def interrupt(*_):
        raise OutOfTime

    before = signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 0.5)  # again and again, since a finaliser would swallow it
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
