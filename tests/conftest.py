import gc
import json
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from exactbounds import verify_claims
from exactbounds.cli import main

gc.set_threshold(200_000)  # or the collector keeps rescanning SymPy and the results
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One worker takes all tests that need the verdicts, so that they are computed once."""
    for item in items:
        if "results" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("results"))


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        try:
            status = main(line.split() if isinstance(line, str) else line)
        except SystemExit as stop:
            status = stop.code
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture(scope="session")
def results():
    return {result.id: result for result in verify_claims()}
