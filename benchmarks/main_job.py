"""`verify --all` in each of its forms, and the stand-alone checker. It takes about ten minutes.

With a commit as its argument, it times only `verify --all`, in turns with that commit's.
"""

import os
import resource
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from measure import in_new_process

ROOT = Path(__file__).resolve().parent.parent


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.cpu_seconds:.1f} s of CPU, {self.megabytes:.0f} MB"


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cost(*arguments: str) -> Cost:
    before = cpu_seconds()
    seconds, megabytes = in_new_process(*arguments)
    return Cost(seconds, cpu_seconds() - before, megabytes)


def verify(source: Path | str, *options: str) -> Cost:
    os.chdir(source)  # `python -m` looks here first
    with TemporaryDirectory() as tables:
        return cost("-m", "exactbounds.verify", "--all", "--out", tables, *options)


def medians(*jobs: tuple[Path | str, ...]) -> list[Cost]:
    """The jobs take turns, so that a slow spell of the machine does not fall on one alone."""
    rounds = [[verify(*job) for job in jobs] for _ in range(5)]
    return [Cost(*map(median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)]


def beside(commit: str) -> None:
    with TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        now, then = medians((ROOT,), (folder,))
    print(f"verify --all: {now}\nat {commit}: {then}")
    print(f"ratio: {now.seconds / then.seconds:.2f} in time, {now.cpu_seconds / then.cpu_seconds:.2f} in CPU time")


def every_form() -> None:
    usual, alone = medians((ROOT,), (ROOT, "--workers", "1"))
    print(f"verify --all: {usual}\nverify --all --workers 1: {alone}", flush=True)
    print(f"verify --all --deep: {verify(ROOT, '--deep')}", flush=True)
    print(f"verify --all --kernel: {verify(ROOT, '--kernel') if shutil.which('coqc') else 'needs Coq'}", flush=True)
    print(f"python proofs/check.py: {cost('-I', '-S', str(ROOT / 'proofs/check.py'))}")


if len(sys.argv) > 1:
    beside(sys.argv[1])
else:
    every_form()
