"""What `check` is given: files, folders and archives, and the main files among them."""

import os
import re
import warnings
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from exactbounds.errors import InputError
from exactbounds.files import decode, read_bytes
from exactbounds.manuscript.archives import is_archive, members

MAX_BYTES = 10_000_000  # for all files of a manuscript together, each counted as often as it is read
_MAIN_SUFFIXES = (".tex", ".ltx", ".latex")
_TEX_SUFFIXES = (*_MAIN_SUFFIXES, ".sty", ".cls", ".tikz", ".pgf", ".dtx")
# Formats that may well quote LaTeX.
_OTHER_SUFFIXES = (
    ".md", ".markdown", ".rst", ".html", ".py", ".ipynb", ".json", ".yaml", ".yml", ".bib", ".log", ".lyx", ".typ",
)
_OTHER_START = re.compile(r"\s*(?:%PDF-|%!PS|\{\\rtf|<!doctype|<html|<\?xml)", re.IGNORECASE)
_SIGN_OF_LATEX = re.compile(r"\\(?:documentclass|begin|(?:sub)*section|input|frac|newcommand)\b|%\s*exactbounds\s*:")
_CLASS = re.compile(r"^[^%\n]*\\document(?:class|style)\s*(?:\[[^\]]*\])?\s*\{(\w*)", re.MULTILINE)
_BODY = re.compile(r"^[^%\n]*\\begin\s*\{document\}", re.MULTILINE)


class Files:
    """The disk. Contents in `changed` stand in for those of the files."""

    def __init__(self, changed: Mapping[Path, bytes] | None = None) -> None:
        self.changed = changed or {}
        self._real = cache(lambda path: Path(os.path.realpath(path)))

    def identity(self, path: Path) -> Path:
        return self._real(path)

    def exists(self, path: Path) -> bool:
        return os.path.isfile(path)

    def data(self, path: Path) -> bytes:
        return self.changed.get(self.identity(path)) or read_bytes(str(path), MAX_BYTES)

    def text(self, path: Path) -> str:
        return decode(self.data(path), str(path), quiet=True)  # marks and numbers are ASCII in any code page

    def find(self, name: str, folders: Iterable[Path], suffixes: tuple[str, ...] = (".tex", "")) -> Path | None:
        options = (folder / (name + suffix) for folder in folders for suffix in suffixes)
        return next(filter(self.exists, options), None)


class Archive(Files):
    """Its members are named as if it were a folder. No path reaches anything but them."""

    def __init__(self, path: Path) -> None:
        found = members(path, MAX_BYTES, _TEX_SUFFIXES)
        self.paths = [path / name for name in found]
        super().__init__({self.identity(path / name): data for name, data in found.items()})

    def identity(self, path: Path) -> Path:
        return Path(os.path.abspath(path))

    def exists(self, path: Path) -> bool:
        return self.identity(path) in self.changed

    def data(self, path: Path) -> bytes:
        return self.changed[self.identity(path)]


class Input(NamedTuple):
    """`mains` has the likeliest main file first; one that an earlier one includes is no manuscript of its own.

    `parts` are the other TeX files of a folder or an archive.
    """

    files: Files
    mains: list[Path]
    parts: list[Path]


def read_input(path: Path, disk: Files) -> Input:
    if os.path.isdir(path):
        return _collection(path, disk, _walk(path))
    if is_archive(path):
        archive = Archive(path)
        return _collection(path, archive, archive.paths)
    if str(path) == "-":  # it can be read only once
        disk = Files({disk.identity(path): disk.data(path) or b"\n"})
    _require_latex(path, disk.text(path))
    return Input(disk, [path], [])


def _require_latex(path: Path, text: str) -> None:
    suffix = path.suffix.lower()
    is_latex = suffix in _TEX_SUFFIXES or str(path) == "-" or _SIGN_OF_LATEX.search(text)
    if not is_latex or suffix in _OTHER_SUFFIXES or _OTHER_START.match(text):
        raise InputError(f"{path} is not a LaTeX file; give a .tex file, a folder, or a .zip or .tar.gz archive")


def _walk(folder: Path) -> list[Path]:
    def unreadable(error: OSError) -> None:
        warnings.warn(f"cannot list {error.filename}: {error.strerror}", stacklevel=2)

    paths = []
    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders[:] = [name for name in folders if not name.startswith(".")]
        paths += [Path(parent, name) for name in names]
    return paths


def _collection(path: Path, files: Files, paths: Iterable[Path]) -> Input:
    named = (one for one in paths if one.suffix.lower() in _MAIN_SUFFIXES and not one.name.startswith("."))
    sources = list(filter(files.exists, named))
    if not sources:
        raise InputError(f"{path} holds no LaTeX file")
    ranks = {one: _rank(one, files) for one in sources}
    sources.sort(key=lambda one: (ranks[one], len(one.parts), one))
    mains = [one for one in sources if ranks[one] < _PART] or sources
    return Input(files, mains, sources[len(mains) :])


_WHOLE, _BODY_ONLY, _SUBDOCUMENT, _CLASS_ONLY, _PART, _LEAF = range(6)


def _rank(path: Path, files: Files) -> int:
    try:
        text = files.text(path)
    except InputError:
        return _CLASS_ONLY  # reading it as a main file reports the cause
    kind, has_body = "\\document" in text and _CLASS.search(text), "{document}" in text and _BODY.search(text)
    if kind and kind[1] in ("subfiles", "standalone"):
        return _SUBDOCUMENT
    if has_body:
        return _WHOLE if kind else _BODY_ONLY
    return _CLASS_ONLY if kind else _PART if re.search(r"\\(?:input|include)\b", text) else _LEAF
