"""Worker processes for the commands that use several cores."""

import gc
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager

from exactbounds.errors import InputError
from exactbounds.processes import die_with_parent


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _set_up_worker() -> None:
    gc.set_threshold(200_000)  # loading SymPy and Matplotlib makes many objects and no garbage
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads would compete with the other workers
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if die_with_parent:  # the thread cannot run during a long call into FLINT, but the kernel can
        die_with_parent()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


@contextmanager
def worker_pool(workers: int) -> Iterator[Executor | None]:
    """Processes that leave Ctrl-C to this one, and that never outlive it, even if it is killed."""
    terminate = signal.signal(signal.SIGTERM, signal.default_int_handler)
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _set_up_worker) if workers > 1 else None
    try:
        if pool:
            interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)  # a new process inherits this
            for _ in range(workers):
                pool.submit(time.sleep, 0.05)
            signal.signal(signal.SIGINT, interrupt)
        yield pool
    except BrokenExecutor:
        raise InputError("a worker process died, perhaps for lack of memory; try fewer --workers") from None
    finally:
        if pool:
            # No future is cancelled first: Python 3.11 prints a traceback if a broken pool meets one.
            for process in multiprocessing.active_children():
                process.terminate()
            pool.shutdown()
        signal.signal(signal.SIGTERM, terminate)
