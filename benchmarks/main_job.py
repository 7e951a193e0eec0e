"""`verify --all` beside an earlier commit's, in turns: python benchmarks/main_job.py [COMMIT]"""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from measure import in_new_process

ROOT = Path(__file__).resolve().parent.parent
commit = sys.argv[1] if len(sys.argv) > 1 else "f7020f5"

with TemporaryDirectory() as folder:
    archive = subprocess.run(["git", "archive", commit, "exactbounds"], cwd=ROOT, capture_output=True, check=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    runs: dict[str, list[tuple[float, float]]] = {folder: [], str(ROOT): []}
    for _ in range(3):
        for source, costs in runs.items():
            os.chdir(source)  # `python -m` looks here first
            costs.append(in_new_process("-m", "exactbounds.verify", "--all", "--out", f"{folder}/tables"))
            shutil.rmtree(f"{folder}/tables")
    before, now = (median(seconds for seconds, _ in costs) for costs in runs.values())
    peak = max(megabytes for _, megabytes in runs[str(ROOT)])
    print(f"verify --all: {now:.1f} s, {peak:.0f} MB in a process; {commit}: {before:.1f} s; ratio {now / before:.2f}")
