import io
import json
import math
import os
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from exactbounds import Instance, ratio, read_instance, value, write_instance
from exactbounds.certified.balls import rational
from exactbounds.files import write_text

PYTHON = [sys.executable, "-m", "exactbounds"]


def test_verify_writes_checks_and_notices_drift(cli):
    assert cli("verify --only table5 --check").status == 1 and not Path("tables").exists()
    assert cli("verify --only table5 table3/d=3").status == 0 and os.listdir("tables") == ["table5.tex"]
    assert cli("verify --only table5 --check").status == 0
    path = Path("tables/table5.tex")
    path.write_text(altered := path.read_text().replace("0.9013", "0.9012"))
    drifted = cli("verify --only table5 --check")
    assert drifted.status == 1 and "table5.tex:7" in drifted.err and path.read_text() == altered


def test_known_faults_are_shown_and_fail_only_when_strict(cli):
    usual = cli("verify --only table6")
    assert usual.status == 0 and "23 upper bounds" in usual.out and "\x1b" not in usual.out + usual.err
    assert cli("verify --only table6 --strict").status == 1 and cli("verify --only table5 --strict").status == 0


def test_an_undecided_run_fails_and_writes_nothing(cli):
    ran = cli("verify --only table4 --max-precision 10")
    assert ran.status == 1 and "undecided" in ran.out and not Path("tables").exists()


def test_the_json_report(cli):
    report = json.loads(cli("verify --only lemma-3.7 record/ranking/d=2 --json -").out)
    lemma, record = report["claims"]
    assert report["format"] == 1 and lemma["value"]["exact"] == lemma["printed"] == "119/144"
    assert lemma.keys() >= {"id", "where", "statement", "verdict", "expected", "rests_on", "detail"}
    Path("record.json").write_text(json.dumps(record["instance"]))
    assert json.loads(cli("ratio record.json --algorithm ranking --json").out)["ratio"] == record["value"]


def test_explain_and_list(cli):
    explained = cli("verify --explain lemma-3.4").out
    assert all(part in explained for part in ("written-proof", "server-arrival (coq)", "a human must read it"))
    assert "theorem_3_1 in proofs/coq/Theorems.v" in cli("verify --explain theorem-3.1").out
    assert len(cli("verify --list --only table3").out.splitlines()) == 8 and not os.listdir()


def test_explain_shows_a_written_proof(cli, root):
    assert cli("verify --explain proofs/tail.md").out == (root / "proofs/tail.md").read_text()
    assert "did you mean proofs/tail.md" in cli("verify --explain proofs/tale.md").err


def test_value_forms(cli):
    assert json.loads(cli("value gamma --d 2 --digits 3 --json").out) == {
        "name": "gamma", "d": 2, "k": 2, "lower": "0.916", "upper": "0.917", "exact": "11/12",
    }
    assert [row["d"] for row in json.loads(cli("value eta --d 3..5,20 --json").out)] == [3, 4, 5, 20]
    assert len(cli("value gamma --d 2..4 --k 2..4 --csv").out.splitlines()) == 7
    assert json.loads(cli("value ocs --d 3 --k 200 --json").out)["upper"] == "1"
    assert "& 1.0000 " in cli("value gamma --d 2 --k 1000000 --latex").out
    assert cli("value ranking-small --d 2 --exact").out == "119/144\n"
    Path("t.tex").write_text(cli("value gamma --d 2,3 --k 4..5 --latex").out)
    assert cli("check t.tex --strict").out == "4 numbers checked, 0 faults.\n"


def test_ratio_from_standard_input(cli, monkeypatch):
    exported = cli("family figure-6").out
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(exported.encode())))
    found = json.loads(cli("ratio - --json").out)
    ratios = {name: form["ratio"]["exact"] for name, form in found.items()}
    assert ratios == {"ranking": "5/6", "ocs": "1", "random": "3/4", "high-degree": "1"}
    assert found["ranking"]["optimum"] == 4 and found["ranking"]["servers"]["s1"]["exact"] == "2/3"


def test_an_estimate_is_labelled_in_every_form(cli):
    for form in ("", "--json", "--csv", "--latex"):
        assert "estimate" in cli(f"ratio --family grid --d 3 --samples 20 --draw g.svg {form}").out
    assert "estimate" in Path("g.svg").read_text()


def test_a_refusal_keeps_the_other_algorithms(cli):
    ran = cli("ratio --family grid --d 4 --max-states 100")
    assert ran.status == 2 and "--samples" in ran.err and "high-degree" in ran.out


def test_check_reports_one_line_for_each_fault(cli):
    Path("p.tex").write_text("0.8353 % exactbounds: ocs d=3\n0.8300 % exactbounds: ocs d=3\n")
    ran = cli("check p.tex")
    assert ran.status == 1 and ran.out.startswith("p.tex:1: unsafe-rounding: ocs d=3 k=3 is printed as 0.8353")
    assert [json.loads(cli(f"check p.tex --json {more}").out)["faults"] for more in ("", "--strict")] == [1, 2]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "COMMAND"),
        ("verify", "--all"),
        ("verify --only tabel2", "did you mean table2"),
        ("verify --explain lemma-9.9", "unknown claim"),
        ("verify --all --out file/tables", "cannot write"),
        ("verify --all --json .", "folder"),
        ("verify --only table1 --certificates c", "needs --all"),
        ("value gama --d 3", "did you mean gamma"),
        ("value eta", "needs d"),
        ("value eta --d 1", "at least 2"),
        ("value eta --d 2.5", "integer"),
        ("value eta --d 5..3", "rising range"),
        ("value eta --d 10,000", "comma"),
        ("value eta --d 2..999999999999", "limited"),
        ("value eta --d 3 --k 4", "takes no k"),
        ("value ocs --d 4 --k 3", "k must be at least d"),
        ("value ocs --d 3 --digits 0", "at least 1"),
        ("value ranking-small --d 5000", "limit"),
        ("value f --d 3 --l 200", "limit"),
        ("value f --d 4 --exact", "irrational"),
        ("ratio missing.txt", "cannot read"),
        ("ratio .", "cannot read"),
        ("ratio --family gird --d 3", "did you mean grid"),
        ("ratio --family grid", "needs d"),
        ("ratio --family cycle --n 5 --d 3", "has d = 2"),
        ("ratio --family grid --d 2 --algorithm osc", "did you mean ocs"),
        ("ratio --family grid --d 2 --weights s1", "pairs"),
        ("ratio --family grid --d 2 --draw g.png", ".svg"),
        ("family grid --d 100000", "limit"),
        ("search --d 3", "--servers"),
        ("search --d 5 --servers 4", "at least 5 servers"),
        ("search --d 3 --servers 99", "budget"),
        ("search --d 3 --servers 8 --out file/x", "cannot write"),
        ("candidate --d 3 --f 1,x", "f(1)"),
        ("check missing.tex", "cannot read"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(cli, line, cause):
    Path("file").write_text("")
    ran = cli(line)
    assert (ran.status, ran.out) == (2, "") and cause in ran.err


def test_an_interrupted_write_leaves_the_old_file(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    write_text(tmp_path / "table.tex", "old")
    monkeypatch.setattr(Path, "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_text(tmp_path / "table.tex", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_search_is_the_same_on_one_core_and_on_two():
    command = [*PYTHON, "search", "--d", "3", "--servers", "7", "--steps", "5000", "--workers"]
    one, two = (subprocess.run([*command, n], capture_output=True, check=True).stdout for n in "12")
    assert one == two and b"r7:" in one


def test_ctrl_c_keeps_the_best_instance(tmp_path):
    command = [
        *PYTHON,
        "search",
        "--d",
        "3",
        "--servers",
        "8",
        "--seconds",
        "600",
        "--json",
        "--out",
        tmp_path / "best",
    ]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen(command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **pipes) as process:
        assert any("best so far" in line for line in process.stderr)
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate()
    assert process.returncode == 130 and "Traceback" not in err
    assert ratio(read_instance(tmp_path / "best")).ratio.exact == Fraction(json.loads(out)["ratio"]["exact"])


@pytest.mark.parametrize("command", ["", "verify", "value", "ratio", "family", "candidate", "search", "check"])
def test_help_has_an_example_and_imports_nothing_heavy(command):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *PYTHON[1:], *command.split(), "--help"], capture_output=True, text=True
    )
    assert f"examples:\n  exactbounds {command}" in done.stdout
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "flint" in imported and not imported & {"sympy", "numpy", "matplotlib", "networkx", "mpmath"}


def test_a_terminal_without_unicode():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*PYTHON, "value", "eta", "--d", "3", "--digits", "4"], capture_output=True, env=environment)
    assert done.stdout == b"73/81 = 0.9012...\n"


def test_fractions_of_thousands_of_digits_are_printed(cli):
    weights = {i: Fraction(1, i) for i in range(1, 10001)}
    write_instance(Instance([[i] for i in weights], weights=weights), "g.json")
    assert "weighted optimum 9.787606036…" in cli("ratio g.json --algorithm random").out
    optimum = json.loads(cli("ratio g.json --algorithm random --samples 2 --json").out)["optimum"]
    assert optimum == str(rational(sum(weights.values())))
    heavy = Instance([["a"]], weights=[sum(weights.values())])
    write_instance(heavy, "heavy.json")
    assert read_instance("heavy.json") == heavy and "ratio 1" in repr(ratio(heavy))


def test_a_huge_value_in_latex(cli):
    assert "$1.0964\\times10^{" in cli("value f --d 3 --l 30 --latex").out
    Path("t.tex").write_text(cli("value f --d 3 --l 3,14,18 --latex").out)
    assert cli("check t.tex").out == "3 numbers checked, 0 faults.\n"


def test_numbers_at_the_extremes():
    assert float(value("f", d=2, l=12)) == float(value("f", d=3, l=30)) == math.inf
    assert [str(value("ocs", d=4, digits=n)) for n in (1, 3)] == ["[0.8, 0.9]", "0.84…"]
