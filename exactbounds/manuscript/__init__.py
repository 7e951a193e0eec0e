"""Checks the numbers in a LaTeX manuscript. TeX is never run."""

import os

from exactbounds.manuscript.checking import check
from exactbounds.manuscript.confirming import confirmed, script_for
from exactbounds.manuscript.findings import SUSPECT, Finding, Outcome
from exactbounds.manuscript.fixes import Fixes

__all__ = ["SUSPECT", "Finding", "Fixes", "Outcome", "check", "check_manuscript", "confirmed", "script_for"]


def check_manuscript(path: str | os.PathLike[str], *, scan: bool = False) -> list[Finding]:
    r"""Check the marked numbers of a manuscript. No file is changed.

    Parameters:
        path: A main file, whose inputs are followed; or a folder, or a zip or tar archive, with main files in it.
        scan: Also check the printed relations with a decimal that have no mark.

    Returns:
        A finding for each number, in reading order. Its attributes are the fields of `check --json`, and `ok`.

    Raises:
        InputError: For the first mark or file that cannot be followed, or if there is no mark and no scan.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "paper.tex").write_text(r"We get $1 - 1/e \ge 0.633$.")
    ...     [(finding.verdict, finding.safe) for finding in check_manuscript(folder, scan=True)]
    [('unsafe-rounding', '0.632')]
    """
    outcome = check([path], scan)
    if outcome.errors:
        raise outcome.errors[0]
    return outcome.findings
