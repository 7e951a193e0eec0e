"""The summary, the exit status and the annotations."""

import pytest

from exactbounds import evaluate

SUSPECT = r"$\sqrt{5/3} \approx 1.30$"


@pytest.fixture
def run(cli, tmp_path):
    def ran(text, options="--scan"):
        (tmp_path / "a.tex").write_text(text)
        return cli(f"check a.tex {options}")

    return ran


def test_a_suspect_fails_only_a_strict_run_and_is_no_fault(run):
    assert run(SUSPECT).out.endswith("0 faults, 1 suspect. The scan skipped 0 relations with a decimal.\n")
    lenient, strict = run(SUSPECT, "--scan --json"), run(SUSPECT, "--scan --json --strict")
    assert (lenient.status, strict.status, lenient.json["faults"], strict.json["faults"]) == (0, 1, 0, 0)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("No number.", "--scan", "Nothing was checked"),
        ("$x < 0.1$ $y < 0.1$ $1/4 = 0.25$", "--scan", "Only 1 of 3 were checked"),
        ("$1/2 = 0.3$ $1/2 = 0.4$\n$1 < 2$ % exactbounds: holds", "", "2 relations with a decimal have no mark"),
        (r"\input{gone} $1/4 = 0.25$", "--scan", "only part of the manuscript"),
    ],
)
def test_no_faults_is_no_clean_bill_when_little_was_checked(run, text, options, words):
    assert words in run(text, options).out


def test_verbose_lists_what_was_not_checked(run):
    assert "a.tex:1: unchecked: x < 0.1; no formula defines x" in run("$x < 0.1$", "--scan --verbose").out


def test_annotations(run, monkeypatch):
    monkeypatch.delenv("GITHUB_WORKSPACE", raising=False)
    ran = run(f"$1/e \\le 36\\%$\n{SUSPECT}\n\\input{{gone}}", "--scan --format github")
    missing, fault, suspect, _ = ran.out.splitlines()
    assert missing.startswith("::error file=a.tex,line=3,") and ran.status == 2
    assert fault.startswith("::error file=a.tex,line=1,title=exactbounds unsafe-rounding::1/e <= 36%25; ")
    assert suspect.startswith("::warning file=a.tex,line=2,")


def test_a_relation_says_how_it_was_read(run):
    text = r"$\frac{1}{2e} \le 0.2$ % exactbounds: holds"
    (finding,) = run(text, "--json").json["numbers"]
    assert (finding["basis"], finding["kernel_checked"]) == ("arithmetic", False)
    assert evaluate(finding["read_as"]) and f"read as {finding['read_as']}\n" in run(text, "--verbose").out


def test_the_text_says_when_the_basis_is_algebra(run):
    assert "The basis is algebra" in run(r"$\ln 6 = \ln 2 + \ln 3$ % exactbounds: holds", "").out
