"""A fix changes the digits of an unsafely rounded number, and no other byte."""

import codecs
import re
import shutil
import subprocess

import pytest

# Each [old|new] is a place that must change.
CASES = [
    r"$1-1/e \ge 0.63[3|2]$, not 0.633. % was 0.633",
    r"In 0.633 s we get $0.63[3|2] \le 1-1/e$ and $0.633 \ge 1-1/e$.",
    r"$1/e \le .36[7|8]$ and $1/e \le 0{,}36[7|8]$ and $1/e \le 36.[7|8]\%$",
    r"$e^{-20} \le 2.0[6|7] \times 10^{-9}$ and $-1/e \ge -0.36[7|8]$ and $1 - e^{-9} \le [0.999|1.000]$",
    "\\[ 1/e \\le\n \\mathbf{0.36[7|8]} \\]",
    "$1/e \\le 0.36[7|8]$\n$1/3 \\le 0.367$\n$\\ln 2 - 0.3265 \\ge 0.36[7|6]$",
    "\\newcommand{\\best}{0.901[2|3]} % exactbounds: eta d=3\n",
    "% exactbounds: eta\n\\begin{tabular}{cr@{.}l} $d$ & \\multicolumn{2}{c}{v} \\\\\n3 & 0&901[2|3] \\end{tabular}",
    "\\newcommand{\\c}{0.633}\n\n\n\n\n\n$1-1/e \\ge \\c$ in 0.633 s",
    r"$1/e \le 0.36[7|8]$, $1/3 \le 0.367$ and $1/e \le 0.36[7|8]$",
    r"$1-1/e \ge .63[3|2]$ and $1000\pi \ge 3{,}141.[6|5]$ and $\pi \ge 3.141\,59[3|2]$",
    r"$0.5 < 0.45$ and $1/1000 \ge 0.01$. Suppose $\pi \le 3.14$.",
    r"$1/e \le 0.367 \le 0.3675$",
    r"$1/e \le 0.35$ and $\sqrt{5/3} \approx 1.30$ and $1/4 < 0.25$",
    r"Let $c = 1/e$. So $c \le 0.367$.",
]


def versions(case):
    return [re.sub(r"\[([\d.]+)\|([\d.]+)\]", group, case) for group in (r"\1", r"\2")]


@pytest.mark.parametrize("case", CASES)
def test_only_the_unsafe_digits_change(cli, tmp_path, case):
    old, new = versions(case)
    (path := tmp_path / "a.tex").write_text(old)
    ran = cli("check a.tex --scan --fix")
    assert path.read_text() == new and ran.out.count(": fixed: ") == case.count("|")
    assert ran.status == cli("check a.tex --scan").status


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "mark"), [("utf-8", codecs.BOM_UTF8), ("cp1252", b""), ("utf-16-be", codecs.BOM_UTF16_BE)]
)
def test_encoding_line_ends_and_mode_stay(cli, tmp_path, encoding, mark, end):
    old, new = (mark + text.encode(encoding) for text in versions(f"Café…\f{end}é $1/e \\le 0.36[7|8]$ {end}last"))
    (path := tmp_path / "a.tex").write_bytes(old)
    path.chmod(0o640)
    assert cli("check . --scan --fix").status == 0
    assert (path.read_bytes(), path.stat().st_mode & 0o777, list(tmp_path.iterdir())) == (new, 0o640, [path])


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_the_diff_is_a_patch_and_writes_nothing(cli, tmp_path):
    old, new = (text.encode() for text in versions("Café\r\n$1/e \\le 0.36[7|8]$"))
    (path := tmp_path / "my paper.tex").write_bytes(old)
    ran = cli(["check", path.name, "--scan", "--diff"])
    assert (ran.status, path.read_bytes()) == (1, old)
    subprocess.run(["git", "apply"], input=ran.out.encode(), cwd=tmp_path, check=True)
    assert path.read_bytes() == new


def test_what_cannot_be_written_is_refused(cli, tmp_path):
    (path := tmp_path / "a.tex").write_text(r"$1/e \le 0.367$")
    path.chmod(0o444)
    assert "read-only" in cli("check a.tex --scan --fix").err and "0.367" in path.read_text()
    shutil.make_archive("paper", "zip", tmp_path, "a.tex")
    assert "cannot change paper.zip" in cli("check paper.zip --scan --fix").err
