"""The written proofs and the Coq proofs in the folder proofs/."""

from exactbounds.errors import unknown
from exactbounds.proof_folder import PROOFS

COQ_PROOFS = PROOFS / "coq"
THEOREMS = "proofs/coq/Theorems.v"


def written_proof(name: str) -> str:
    """The text of a page such as proofs/tail.md; the folder may be left out."""
    pages = {f"proofs/{page.name}": page for page in sorted(PROOFS.glob("*.md"))}
    if (page := pages.get(name) or pages.get(f"proofs/{name}")) is None:
        raise unknown("written proof", name, pages)
    return page.read_text("utf-8")


def is_present(page: str) -> bool:
    """Whether this copy of the package has any text in a page such as proofs/tail.md."""
    path = PROOFS / page.removeprefix("proofs/")
    return path.is_file() and path.stat().st_size > 0
