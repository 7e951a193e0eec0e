import pytest

from exactbounds import check_manuscript


@pytest.fixture
def check(tmp_path):
    """Checks a main file. In the names of the others, __ stands for a folder's slash and _sty for .sty."""

    def run(text, scan=False, **others):
        for name, content in {"main": text, **others}.items():
            path = tmp_path / (f"{name}.tex".replace("__", "/").replace("_sty.tex", ".sty"))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return check_manuscript(tmp_path / "main.tex", scan=scan)

    return run
