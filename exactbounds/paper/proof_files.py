"""Finds the folder proofs/, which a wheel carries inside the package."""

from pathlib import Path

from exactbounds.errors import unknown

_PACKAGE = Path(__file__).parent.parent
PROOFS = _PACKAGE / "proofs" if (_PACKAGE / "proofs").is_dir() else _PACKAGE.parent / "proofs"
COQ_PROOFS = PROOFS / "coq"
THEOREMS = "proofs/coq/Theorems.v"


def written_proof(name: str) -> str:
    """The text of a page such as proofs/tail.md; the folder may be left out."""
    pages = {f"proofs/{page.name}": page for page in sorted(PROOFS.glob("*.md"))}
    if (page := pages.get(name) or pages.get(f"proofs/{name}")) is None:
        raise unknown("written proof", name, pages)
    return page.read_text("utf-8")
