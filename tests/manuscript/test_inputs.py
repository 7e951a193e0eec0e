"""Folders and archives, and what cannot be followed in them."""

import gzip
import io
import tarfile
import zipfile

import pytest

BAD = r"$1/e \le 0.367$"


def document(body, kind="article"):
    return f"\\documentclass{{{kind}}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


PROJECT = {
    "main.tex": document(r"\newcommand{\c}{1/e}\input{parts/one}\subfile{parts/two}"),
    "short.tex": document(r"\newcommand{\c}{1/e}\input{parts/../parts/one}"),
    "parts/one.tex": r"$\c \le 0.367$",
    "parts/two.tex": document(r"$\c \approx 0.37$", "subfiles"),
    "old.tex": "$1/2 = 0.3$",
    "figure.png": "\0",
}


def write_folder(path, files):
    for name, text in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_text(text)


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)


def write_tar(path, files, links=()):
    with tarfile.open(path, "w:gz") as archive:
        for name, text in files.items():
            (member := tarfile.TarInfo(f"./{name}")).size = len(text)
            archive.addfile(member, io.BytesIO(text.encode()))
        for name, target in links:
            member = tarfile.TarInfo(name)
            member.type, member.linkname = tarfile.SYMTYPE, target
            archive.addfile(member)


WRITERS = {"paper": write_folder, "paper.zip": write_zip, "paper.tar.gz": write_tar, "2401.00001v2": write_tar}


@pytest.mark.parametrize("name", WRITERS)
def test_each_finding_is_reported_once(cli, tmp_path, name):
    WRITERS[name](tmp_path / name, PROJECT)
    ran = cli(f"check {name} --scan --json")
    found = [(one["file"], one["verdict"]) for one in ran.json["numbers"]]
    assert found == [(f"{name}/parts/one.tex", "unsafe-rounding"), (f"{name}/parts/two.tex", "right")]
    assert ran.status == 1 and f"no main file includes them: {name}/old.tex" in ran.err
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_a_folder_of_fragments_and_a_single_gzipped_file(cli, tmp_path):
    write_folder(tmp_path / "parts", {"a.tex": BAD, "z.tex": r"\input{a}", ".git/b.tex": "$1/2 = 0.3$"})
    (tmp_path / "paper.gz").write_bytes(gzip.compress(document(BAD).encode()))
    assert [cli(f"check {name} --scan --json").json["faults"] for name in ("parts", "paper.gz")] == [1, 1]


def test_an_archive_reaches_nothing_outside(cli, tmp_path):
    (outside := tmp_path / "outside.tex").write_text(BAD)
    main = document(rf"\input{{../outside}}\input{{{outside}}}\input{{link}} $1/4 = 0.25$")
    write_tar(tmp_path / "a.tgz", {"main.tex": main, "../outside.tex": BAD}, [("link.tex", str(outside))])
    ran = cli("check a.tgz --scan --json")
    assert (ran.status, ran.json["faults"], len(ran.json["errors"]), len(ran.json["numbers"])) == (2, 0, 3, 1)
    assert "is a link" in ran.err and "lies outside" in ran.err


@pytest.mark.parametrize("name", ["paper.zip", "paper.tar.gz"])
def test_only_tex_counts_towards_the_size_limit(cli, tmp_path, name):
    large = " " * 10_000_001
    WRITERS[name](tmp_path / name, {"data.csv": large, "main.tex": document(BAD)})
    assert cli(f"check {name} --scan").status == 1
    WRITERS[name](tmp_path / name, {"data.tex": large, "main.tex": document(BAD)})
    assert "size limit" in cli(f"check {name} --scan").err


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.pdf", b"%PDF-1.5\n", "not a LaTeX file"), ("a.tex", b"%PDF-1.5\n", "not a LaTeX file"),
        ("a.md", b"$\\frac12 = 0.5$", "not a LaTeX file"), ("a.csv", b"a,0.5\n", "not a LaTeX file"),
        ("a.tex", b"\x89PNG image\0", "not a text file"), ("a.zip", b"PK\3\4 cut short", "damaged"),
        ("a.tar.gz", gzip.compress(b"x" * 999, mtime=0)[:20], "damaged"),
        ("a.zip", b"PK\5\6" + bytes(18), "no LaTeX file"),
    ],
)
def test_what_is_not_latex_is_refused(cli, tmp_path, name, data, words):
    (tmp_path / name).write_bytes(data)
    ran = cli(f"check {name} --scan")
    assert (ran.status, ran.out) == (2, "") and words in ran.err


@pytest.mark.parametrize(
    "trouble",
    [
        r"\input{gone}", r"\input{a}", "0.5 % exactbounds: nothing", "$x < 1$ % exactbounds: holds", r"\def\a{\a\a}\a",
        "\\begin{tabular}{cc} % exactbounds: eta\n$d$ & v \\\\ 2 & ? \\end{tabular}",
    ],
)
def test_the_rest_is_checked_after_an_error(cli, tmp_path, trouble):
    (tmp_path / "a.tex").write_text(f"{trouble}\n\n{BAD} % exactbounds: holds")
    ran = cli("check a.tex gone.tex --json")
    assert (ran.status, ran.json["faults"]) == (2, 1)
    (first, second) = ran.json["errors"]
    assert list(first) == ["file", "line", "message"] and first["line"] in (1, 2)
    assert (second["file"], second["line"]) == ("gone.tex", None)


def test_a_missing_include_is_a_note(cli, tmp_path):
    (tmp_path / "a.tex").write_text(r"\include{gone} $1/4 = 0.25$")
    ran = cli("check a.tex --scan")
    assert ran.status == 0 and "note: a.tex:1: the input file 'gone' was not found" in ran.err
