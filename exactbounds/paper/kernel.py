"""Has Coq compile a folder of proofs in a scratch folder, and audits what its theorems assume."""

import re
import shutil
import tempfile
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from exactbounds.coq import Rejected, compile_text, run
from exactbounds.coq import require_coq as require_coq

# Classical logic and the real numbers, as Coq's standard library states them.
STANDARD_AXIOMS = (
    "Coq.Logic.Classical_Prop.classic",
    "Coq.Logic.FunctionalExtensionality.functional_extensionality_dep",
    "Coq.Reals.ClassicalDedekindReals.sig_forall_dec",
    "Coq.Reals.ClassicalDedekindReals.sig_not_dec",
)
# The kernel's machine integers and floats, on which Interval computes, and their specifications.
PRIMITIVE_MODULES = (
    "Coq.Floats.FloatAxioms",
    "Coq.Floats.PrimFloat",
    "Coq.Numbers.Cyclic.Int63.PrimInt63",
    "Coq.Numbers.Cyclic.Int63.Uint63",
)


def check_proofs(
    folder: Path, theorems: Mapping[str, str], agreement: str, workers: int, progress: Callable[[float], None]
) -> None:
    """Raises Rejected unless all files compile, and Theorems.v proves these statements from standard axioms.

    `theorems` gives each name's statement. Coq reads it again with only Model.v in view, so that no name or
    notation of another file can change its meaning. `agreement` is one more file, whose `agreed` is audited too.
    """
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for source in folder.rglob("*.v"):  # never a compiled file, which could be stale
            copy = scratch / source.relative_to(folder)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)
        (scratch / "Agreement.v").write_text(agreement, "utf-8")
        _compile_all(scratch, workers, lambda share: progress(0.8 * share))
        if extra := [axiom for axiom in _axioms(scratch, theorems) if not _is_standard(axiom)]:
            raise Rejected(f"the proofs assume {', '.join(extra)} without proof")
    progress(1)


def _is_standard(axiom: str) -> bool:
    return axiom in STANDARD_AXIOMS or axiom.rpartition(".")[0] in PRIMITIVE_MODULES


def _compile_all(scratch: Path, workers: int, progress: Callable[[float], None]) -> None:
    files = sorted(file.relative_to(scratch).as_posix() for file in scratch.rglob("*.v"))
    rules = re.findall(r"^([\w/]+)\.vo .*?:(.*)", run(scratch, "coqdep", *files), re.MULTILINE)
    needs = {f"{name}.v": {f"{need}.v" for need in re.findall(r"([\w/]+)\.vo\b", line)} for name, line in rules}
    order = TopologicalSorter({file: needs.get(file, set()).intersection(files) for file in files})
    try:
        order.prepare()
    except CycleError:
        raise Rejected("the files require each other in a circle") from None
    running: dict[Future[str], str] = {}
    pool, done = ThreadPoolExecutor(workers), 0
    try:
        while order.is_active():
            running |= {pool.submit(run, scratch, "coqc", "-q", file): file for file in order.get_ready()}
            for finished in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
                finished.result()
                order.done(running.pop(finished))
                done += 1
            progress(done / len(files))
    finally:
        pool.shutdown(cancel_futures=True)


def _axioms(scratch: Path, theorems: Mapping[str, str]) -> list[str]:
    """Their full names, since a file of the proofs could imitate a short one."""
    opening = "From ExactBounds Require Agreement Theorems. Import ExactBounds.Model. Set Printing Width 1000.\n"
    # One question about all theorems costs as much as one about any of them.
    restated = (f"(@ExactBounds.Theorems.{name} : {text})" for name, text in theorems.items())
    everything = ",\n".join(["ExactBounds.Agreement.agreed", *restated])
    answer = compile_text(scratch, "Audit", f"{opening}Definition all := ({everything}). Print Assumptions all.")
    if answer.strip() == "Closed under the global context":
        return []
    heading, *entries = re.split(r"\n(?=\S)", answer.strip())
    names = [named[1] for entry in entries if (named := re.match(r"([\w.']+)\s+:", entry))]
    if heading != "Axioms:" or len(names) != len(entries):  # as when a file turns off one of the kernel's checks
        remarks = [line for line in (heading, *entries) if not re.match(r"[\w.']+\s*:", line)]
        raise Rejected(f"Coq reports: {' '.join(remarks or [heading])}")
    located = compile_text(scratch, "Names", opening + "".join(f"About {name}.\n" for name in names))
    full_names = re.findall(r"^Expands to: Constant\s+(\S+)", located, re.MULTILINE)
    return full_names if len(full_names) == len(names) else names
