"""Runs Coq's programs in a scratch folder."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from exactbounds.errors import InputError
from exactbounds.processes import die_with_parent

_INSTALL = "on Debian or Ubuntu, install the packages coq and libcoq-interval"
_LOAD_PATH = ("-Q", ".", "ExactBounds")
_MOST_SECONDS = 1200  # for one file; the slowest in proofs/coq needs half a minute


class Rejected(Exception):
    """Coq did not accept the proofs, or they assume more than they may."""


def require_coq() -> None:
    if not (shutil.which("coqc") and shutil.which("coqdep")):
        raise InputError(f"--kernel needs Coq and its Interval library; {_INSTALL}")
    with tempfile.TemporaryDirectory() as scratch:
        try:
            compile_text(Path(scratch), "Probe", "From Interval Require Tactic.")
        except Rejected:
            raise InputError(f"Coq cannot load its Interval library; {_INSTALL}") from None


def compile_text(scratch: Path, name: str, text: str, most_seconds: int = _MOST_SECONDS) -> str:
    """What Coq prints for this text, which is written to `name`.v. Raises Rejected if it does not compile."""
    (scratch / f"{name}.v").write_text(text + "\n", "utf-8")
    return run(scratch, "coqc", "-q", f"{name}.v", most_seconds=most_seconds)


def run(scratch: Path, program: str, *arguments: str, most_seconds: int = _MOST_SECONDS) -> str:
    """What the program prints, with the scratch folder as the library ExactBounds."""
    try:
        ended = subprocess.run(
            [program, *_LOAD_PATH, *arguments], cwd=scratch, stdin=subprocess.DEVNULL, capture_output=True,
            encoding="utf-8", errors="replace", timeout=most_seconds, preexec_fn=die_with_parent,
        )
    except subprocess.TimeoutExpired:
        raise Rejected(f"{arguments[-1]} did not compile within {most_seconds} s") from None
    except OSError as error:
        raise InputError(f"cannot run {program}: {error.strerror}; {_INSTALL}") from None
    if ended.returncode:
        message = ended.stderr[max(0, ended.stderr.rfind('File "')) :]
        raise Rejected(f"{program} fails on {arguments[-1]}: {' '.join(message.split())[:300]}")
    return ended.stdout
