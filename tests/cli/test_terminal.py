import os
import resource
import signal
import subprocess
import sys

import pytest

from exactbounds.cli.terminal import spelled_out
from exactbounds.paper.claims import CLAIMS

PYTHON = [sys.executable, "-m", "exactbounds"]


@pytest.mark.parametrize(
    ("line", "expected"),
    [("value ocs --d 10000000", "% done"), ("search --d 10 --servers 20 --steps 10 --workers 1", " s)")],
)
def test_a_long_command_shows_progress_and_stops_on_ctrl_c(line, expected):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command = [*PYTHON, *line.split()]
    with subprocess.Popen(command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **pipes) as process:
        assert any(expected in shown for shown in process.stderr)
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read() and process.wait() == 130


def test_ctrl_c_while_the_libraries_load():
    script = (
        "import runpy, sys\n"
        "def interrupt(event, arguments):\n"
        "    if event == 'import' and arguments[0] in ('flint', 'argparse'): raise KeyboardInterrupt\n"
        "sys.addaudithook(interrupt); runpy.run_module('exactbounds.verify', run_name='__main__')"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "exactbounds: interrupted\n")


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_no_text_of_ours_needs_an_escape(results, encoding):
    for id, result in results.items():
        text = f"{CLAIMS[id].statement} {result.method} {result.detail}"
        assert "\\" not in spelled_out(text, encoding).encode(encoding).decode(encoding), id


def test_a_windows_console():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run([*PYTHON, "verify", "--list", "--only", "claim-4.13"], capture_output=True, env=environment)
    assert b"10^-6" in done.stdout and b"\\u" not in done.stdout


@pytest.mark.parametrize("unbuffered", ["1", ""])
@pytest.mark.parametrize(
    ("line", "most_bytes"), [("family grid --d 30", 8192), ("family grid --d 2", 20), ("ratio --help", 100)]
)
def test_a_short_write_is_an_error(tmp_path, line, most_bytes, unbuffered):
    with open(tmp_path / "out.txt", "w") as out:
        done = subprocess.run(
            [*PYTHON, *line.split()], stdout=out, stderr=subprocess.PIPE, text=True,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes)),
        )
    assert done.returncode == 2 and "Exception" not in done.stderr
    assert done.stderr.endswith("error: cannot write standard output: File too large; the output is cut short\n")


def test_a_closed_output_is_an_error_and_a_reader_that_leaves_is_not_reported():
    command = [*PYTHON, "family", "grid", "--d", "40"]
    done = subprocess.run(command, stderr=subprocess.PIPE, text=True, preexec_fn=lambda: os.close(1))
    assert done.returncode == 2 and "it is closed" in done.stderr
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert b"rror" not in process.stderr.read() and process.wait() == 141
