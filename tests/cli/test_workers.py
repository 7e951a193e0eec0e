import subprocess
import sys
import time

import psutil
import pytest

POOL = """
import time
from exactbounds.cli import workers
{set_up}
if __name__ == "__main__":
    with workers.worker_pool(2) as pool:
        pool.submit(int).result()
        pool.submit({work})
        time.sleep(0.3)
        print(flush=True)
        time.sleep(600)
"""
COQ = """
import threading, time
from pathlib import Path
from exactbounds import coq
Path("coqc").write_text("#!/bin/sh\\nexec sleep 600")
Path("coqc").chmod(0o755)
threading.Thread(target=coq.run, args=(Path("."), "./coqc", "Slow.v")).start()
time.sleep(0.5)
print(flush=True)
"""
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs the kernel's help")


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize(
    "script",
    [
        pytest.param(POOL.format(set_up="", work="pow, 3, 10**10"), marks=on_linux, id="in one long call"),
        pytest.param(POOL.format(set_up="workers.die_with_parent = None", work="time.sleep, 600"), id="on any system"),
        pytest.param(COQ, marks=on_linux, id="Coq"),
    ],
)
def test_workers_end_with_a_parent_that_is_killed(tmp_path, script):
    (tmp_path / "parent.py").write_text(script)
    with subprocess.Popen([sys.executable, "parent.py"], stdout=subprocess.PIPE, cwd=tmp_path) as parent:
        parent.stdout.readline()
        workers = psutil.Process(parent.pid).children()
        parent.kill()
    deadline = time.monotonic() + 10
    while (left := list(filter(is_running, workers))) and time.monotonic() < deadline:
        time.sleep(0.05)
    for worker in left:
        worker.kill()
    assert workers and left == []
