"""Finds the folder proofs/, which a wheel carries inside the package."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
PROOFS = _PACKAGE / "proofs" if (_PACKAGE / "proofs").is_dir() else _PACKAGE.parent / "proofs"
