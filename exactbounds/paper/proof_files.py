"""Finds the folder proofs/, which a wheel carries inside the package."""

import re
from pathlib import Path

from exactbounds.errors import InputError, unknown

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


def coq_statements(folder: Path) -> dict[str, str]:
    """Each theorem of the folder's Theorems.v, as written. Only Coq can tell whether it is proved."""
    try:
        text = (folder / "Theorems.v").read_text("utf-8", errors="replace")
    except OSError as error:
        raise InputError(f"cannot read {folder / 'Theorems.v'}: {error.strerror}") from None
    text = re.sub(r"\(\*.*?\*\)", "", text, flags=re.DOTALL)
    found = re.findall(r"^Theorem (\w+)\s*:(.*?)\.\s", text, flags=re.DOTALL | re.MULTILINE)
    return {name: " ".join(statement.split()) for name, statement in found}
