"""Give the paper's claims their verdicts, and write its tables."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from pathlib import Path

from exactbounds.certified.balls import MAX_BITS
from exactbounds.cli.shared import integer
from exactbounds.cli.terminal import progress
from exactbounds.cli.workers import cores, worker_pool
from exactbounds.errors import InputError, whole_number
from exactbounds.files import require_distinct, require_writable, write_text
from exactbounds.paper.claim import Verdict
from exactbounds.paper.coq_audit import audit
from exactbounds.paper.kernel import require_coq
from exactbounds.paper.proof_files import written_proof
from exactbounds.paper.runner import Result, run_claims, select, with_grounds
from exactbounds.report import outputs, verdicts
from exactbounds.report.certificates import CERTIFICATE_FILES, certificates
from exactbounds.report.ownership import require_replaceable

EXAMPLES = [
    "exactbounds verify --all",
    "exactbounds verify --all --kernel",
    "exactbounds verify --only table2 lemma-3.7 --verbose",
    "exactbounds verify --explain lemma-4.11",
    "exactbounds verify --explain proofs/tail.md",
]


def configure(parser: ArgumentParser) -> None:
    what = parser.add_mutually_exclusive_group()
    what.add_argument("--all", action="store_true", help="run every claim")
    what.add_argument("--only", nargs="+", action="extend", metavar="ID", help="run claims by id or prefix")
    what.add_argument("--explain", metavar="ID", help="show a claim, a Coq theorem or a written proof")
    parser.add_argument("--list", action="store_true", help="list the claims without running them")
    parser.add_argument("--kernel", action="store_true", help="also compile the Coq proofs; needs Coq; takes minutes")
    parser.add_argument("--out", default="tables", metavar="DIR", help="where the tables go (default: tables)")
    parser.add_argument("--force", action="store_true", help="replace files that exactbounds did not generate")
    parser.add_argument("--check", action="store_true", help="compare with the stored files; write none")
    parser.add_argument("--json", metavar="FILE", help="write a machine-readable report; - is standard output")
    parser.add_argument("--certificates", metavar="DIR", help="with --all, write certificates for proofs/check.py")
    parser.add_argument("--strict", action="store_true", help="fail on the paper's known faults too")
    parser.add_argument("--verbose", "-v", action="store_true", help="show every claim")
    parser.add_argument("--deep", action="store_true", help="widen the finite ranges; takes minutes")
    parser.add_argument("--workers", type=integer, metavar="N", help="processes for --all and --kernel (default: 2)")
    parser.add_argument("--max-precision", type=integer, default=MAX_BITS, metavar="BITS",
                        help=f"give up as undecided past this precision (default: {MAX_BITS})")


def run(options: Namespace) -> int:
    if options.kernel and (options.list or (options.explain or "").endswith(".md")):
        raise InputError("--kernel needs claims to run: --all, --only ID or --explain ID")
    if (options.explain or "").endswith(".md"):
        print(written_proof(options.explain), end="")
        return 0
    only = [options.explain] if options.explain is not None else options.only
    if options.list:
        verdicts.print_list(select(only))
        return 0
    if not (options.all or only):
        raise InputError("say what to do: --all, --only ID, --explain ID or --list")
    if options.certificates and not options.all:
        raise InputError("--certificates needs --all")
    claims = {claim.id: claim for claim in select(only)}
    paths = _destinations(claims, options)
    _require_destinations(paths, options)

    workers = whole_number("workers", min(cores(), 2) if options.workers is None else options.workers, 1, 1024)
    audited = None
    if options.kernel:
        require_coq()
        audited = audit(with_grounds(claims.values()), workers, progress("compiling the Coq proofs"))
    with worker_pool(workers if options.all else 1) as executor:
        beyond = executor.submit(outputs.beyond_the_paper).result if executor else outputs.beyond_the_paper
        results = run_claims(select(only), options.deep, options.max_precision, progress("verifying"), executor,
                             audited)
        certified = all(map(_certified, results))
        files = outputs.table_files({r.id: r for r in results}, beyond) if paths and certified else {}
    _require_destinations(paths, options)  # again, since a run takes a while
    if options.explain:
        results = [result for result in results if result.id.lower() == options.explain.lower()] or results
    if options.json == "-":
        sys.stdout.write(verdicts.to_json(results))
    elif options.explain:
        for index, result in enumerate(results):
            print(end="\n" * bool(index))
            verdicts.print_explanation(result)
    else:
        verdicts.print_summary(results, options.verbose, audited)
    if options.json not in (None, "-"):
        write_text(options.json, verdicts.to_json(results))
    in_order = not paths or _store(files, results, options)
    passed = all(result.as_expected and (result.verdict.holds or not options.strict) for result in results)
    return 0 if passed and in_order else 1


def _destinations(claims: Mapping[str, object], options: Namespace) -> list[Path]:
    """The files that this run writes or compares with."""
    paths = [] if options.explain else [Path(options.out, name) for name in outputs.table_names(claims)]
    return paths + [Path(options.certificates, name) for name in CERTIFICATE_FILES if options.certificates]


def _require_destinations(paths: list[Path], options: Namespace) -> None:
    if options.json not in (None, "-"):
        require_writable(options.json)
        for path in paths:
            require_distinct(options.json, path, "one of the files that this run generates or compares with")
    if not options.check:
        require_replaceable(paths, options.force)


def _certified(result: Result) -> bool:
    return result.verdict is not Verdict.UNDECIDED and (result.as_expected or not result.id.startswith("record/"))


def _store(tables: Mapping[str, str], results: list[Result], options: Namespace) -> bool:
    """Write the generated files or compare with them. Returns whether they are now up to date."""
    if not tables:
        print("No file was written or compared, because some values are not certified.", file=sys.stderr)
        return False
    folders = [(Path(options.out), tables)]
    if options.certificates:
        folders.append((Path(options.certificates), certificates({r.id: r for r in results})))
    drifted = False
    for folder, files in folders:
        if not options.check:
            for name, text in files.items():
                write_text(folder / name, text)
            print(f"Wrote {len(files)} file{'s' * (len(files) != 1)} to {folder}.", file=sys.stderr)
        elif lines := list(outputs.drift(folder, files)):
            print(*lines, "Run the command without --check to regenerate them.", sep="\n", file=sys.stderr)
            drifted = True
        else:
            print(f"The files in {folder} are up to date.", file=sys.stderr)
    return not drifted
