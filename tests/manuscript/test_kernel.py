"""Coq confirms what a check proved, and what it does not confirm is named."""

import shutil

import pytest

PAPER = r"""$1 - 1/e \ge 0.632$ % exactbounds: holds
$1/e \le 0.3$ and $\zeta(3) \approx 1.202$ and $2.646 \cdot 3.317 \approx 8.775$
$0.8352$ % exactbounds: ocs d=3
$\sqrt2 = 1.414$
"""


@pytest.fixture(autouse=True)
def paper(tmp_path):
    (tmp_path / "main.tex").write_text(r"\input{a}")
    (tmp_path / "a.tex").write_text(PAPER)


@pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq")
def test_kernel(cli):
    ran = cli("check main.tex --scan --kernel --json")
    assert [one["kernel_checked"] for one in ran.json["numbers"]] == [True, False, False, False, False, True]
    assert ran.status == 1 and "Coq: 2 confirmed, 3 not confirmed" in ran.err
    assert r"a.tex:2: not confirmed: \zeta(3) ≈ 1.202" in ran.err


def test_the_script_needs_no_coq(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert cli("check main.tex --scan --coq out.v").status == 1
    script = (tmp_path / "out.v").read_text()
    assert "a.tex:1" in script and "a.tex:4" in script and "<= 0.3" not in script
    assert "libcoq-interval" in cli("check main.tex --kernel").err


def test_the_script_never_replaces_the_manuscript(cli, tmp_path):
    assert "a part of the manuscript" in cli("check main.tex --coq a.tex").err
    assert (tmp_path / "a.tex").read_text() == PAPER
