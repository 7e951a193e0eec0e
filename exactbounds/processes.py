"""Child processes that do not outlive a parent that is killed."""

import ctypes
import signal
import sys
from collections.abc import Callable
from functools import partial

_PR_SET_PDEATHSIG = 1

# Called in a child, this has Linux kill it when the thread that started it ends. It is None on other systems.
# It runs no Python code, so it is safe as the `preexec_fn` of a process with threads.
die_with_parent: Callable[[], object] | None = None
if sys.platform == "linux":
    die_with_parent = partial(ctypes.CDLL(None).prctl, _PR_SET_PDEATHSIG, int(signal.SIGKILL))
