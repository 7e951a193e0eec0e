"""The examples in the README and the docs run as written, each page in an empty folder.

A fenced block with `file=NAME` is saved first; `console` blocks run in a shell, where `...` stands
for any text; `pycon` blocks are doctests.
"""

import doctest
import inspect
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import exactbounds
from exactbounds.paper.claims import CLAIMS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("proofs/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if re.search("```(console|pycon)", p.read_text())], ids=lambda p: p.name
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    flags, session = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE, ""
    for info, block in re.findall(r"^```(.*)\n((?s:.*?))^```$", page.read_text(), re.MULTILINE):
        if "file=" in info:
            Path(info.partition("file=")[2]).write_text(block)
        elif info == "pycon":
            session += block + "\n"
        elif info == "console":
            for command, _, expected in (part.partition("\n") for part in re.split(r"(?m)^\$ ", block)[1:]):
                done = subprocess.run(command, shell=True, capture_output=True, text=True)
                got = done.stdout + (done.stderr if done.returncode == 2 else "")
                assert doctest.OutputChecker().check_output(expected, got, flags), f"{command}\n{got}{done.stderr}"
    test = doctest.DocTestParser().get_doctest(session, {}, page.name, None, None)
    assert doctest.DocTestRunner(optionflags=flags).run(test).failed == 0


@each_page
def test_links_and_claim_ids_exist(page):
    text = page.read_text()
    links = re.findall(r"\]\((?!http)([^)#\s]+)[^)\s]*\)", text)
    assert [link for link in links if "." in link and not (page.parent / link).exists()] == []
    groups = "|".join({re.escape(id.split("/")[0]) for id in CLAIMS if "/" in id} - {"ocs", "gamma", "eta"})
    ids = re.findall(rf"`((?:{groups})/[\w./=,-]+|(?:lemma|theorem|corollary)-[\w.]+)`", text)
    assert [id for id in ids if not any(f"{known}/".startswith(f"{id}/") for known in CLAIMS)] == []


def anchors(page):
    """The ids that GitHub gives a page's headings."""
    prose = re.sub(r"(?ms)^```.*?^```$", "", page.read_text())
    titles = (re.sub(r"\]\(.*?\)", "", title) for title in re.findall(r"(?m)^#+ (.*)", prose))
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@each_page
def test_anchors_exist(page):
    links = re.findall(r"\]\((?!http)([^)#\s]*)#([^)\s]+)\)", page.read_text())
    assert [f"{to}#{name}" for to, name in links if name not in anchors(page.parent / (to or page.name))] == []


def test_the_readme_links_to_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in ROOT.glob("docs/*.md") if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize("name", [name for name in exactbounds.__all__ if name.islower()])
def test_a_public_function_documents_its_parameters_result_and_errors(name):
    function = getattr(exactbounds, name)
    text, signature = inspect.getdoc(function), inspect.signature(function)
    parts = ["Parameters:", "Raises:", ">>>", *["Returns:"] * (signature.return_annotation is not None)]
    assert [part for part in parts if part not in text] == []
    listed = text.partition("Parameters:")[2].partition("Raises:")[0]
    assert [parameter for parameter in signature.parameters if not re.search(rf"\b{parameter}\b", listed)] == []


def test_the_version_stands_once(cli):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    assert "version" not in project["project"]
    assert project["tool"]["setuptools"]["dynamic"]["version"] == {"attr": "exactbounds.__version__"}
    assert cli("--version").out == f"exactbounds {exactbounds.__version__}\n"
