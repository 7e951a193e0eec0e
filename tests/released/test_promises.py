"""Programs and files from a release keep working. Each folder holds its commit's output, unchanged."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from released.surface import surface

from exactbounds import check_manuscript, read_instance

RELEASES = [Path(__file__).parent / commit for commit in ("f7020f5", "e79d8dd")]
NUMBERS_IN_TABLES = {"f7020f5": 312, "e79d8dd": 259}
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def stored(release, name):
    return json.loads((release / name).read_text("utf-8"))


def test_names_options_claim_ids_and_json_fields_remain():
    today = surface()
    for release in RELEASES:
        lost = {name: set(items) - set(today.get(name, ())) for name, items in stored(release, "surface.json").items()}
        assert {name: items for name, items in lost.items() if items} == {}


@pytest.mark.parametrize(
    ("release", "name", "form"), [(one, *item) for one in RELEASES for item in stored(one, "instances.json").items()]
)
@pytest.mark.filterwarnings("error")
def test_instance_files_open_whole(release, name, form):
    instance = read_instance(release / "instances" / name)
    assert instance.to_json() | {"names": list(instance.request_names)} == form


@each_release
def test_marks_give_the_same_findings(release, cli, monkeypatch):
    monkeypatch.chdir(release / "manuscript")
    old, new = stored(release, "manuscript/check.json"), json.loads(cli("check paper.tex --json").out)
    assert (new["format"], new["faults"]) == (old["format"], old["faults"])
    for before, after in zip(old["numbers"], new["numbers"], strict=True):
        assert before.items() <= after.items()


@each_release
def test_generated_tables_still_pass_check(release):
    paths = [path for path in (release / "tables").glob("*.tex") if path.name != "figure1.tex"]
    verdicts = [finding.verdict for path in paths for finding in check_manuscript(path)]
    assert verdicts == ["right"] * NUMBERS_IN_TABLES[release.name]


@each_release
def test_a_report_keeps_its_values(release, results):
    for old in stored(release, "report.json")["claims"]:
        new = json.loads(json.dumps(results[old["id"]].to_json()))
        assert all(new[field] == old[field] for field in ("printed", "value", "safe", "instance"))
        assert new["verdict"] == old["verdict"] or (old["verdict"], new["verdict"]) == ("checked", "proved")


@each_release
def test_certificates_pass_the_checker(release, root):
    """The slow records are covered by CI, which runs the checker on the whole folder."""
    script = (
        "import runpy, sys, pathlib; c = runpy.run_path(sys.argv[1]); checks = dict(c['required_claims']());"
        "claims = c['read_claims'](pathlib.Path(sys.argv[2]), list(checks));"
        "print(len([checks[id](x) for id, x in claims.items() if len(x.get('requests', ())) < 10]))"
    )
    command = [sys.executable, "-I", "-S", "-c", script, root / "proofs/check.py", release / "certificates"]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "154\n"
