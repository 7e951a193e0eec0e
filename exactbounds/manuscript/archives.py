"""The files in a zip, a tar or a gzip archive, as Overleaf and arXiv give them. Nothing is unpacked to disk."""

import gzip
import io
import lzma
import os
import posixpath
import stat
import tarfile
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from exactbounds.errors import InputError

MAX_MEMBERS, MAX_UNPACKED = 20_000, 300_000_000  # figures count towards these, although they are not kept
_ZIP, _GZIP, _TAR, _TAR_AT = b"PK", b"\x1f\x8b", b"ustar", 257
_SUFFIXES = (".zip", ".gz", ".tgz", ".tar")
_FIGURES = (".pdf", ".png", ".jpg", ".jpeg", ".gif", ".eps", ".ps", ".svg", ".tif", ".tiff", ".otf", ".ttf")
_DAMAGE = (OSError, EOFError, ValueError, zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError)


class _Member(NamedTuple):
    name: str
    size: int
    is_link: bool
    open: Callable[[], IO[bytes] | None]


def is_archive(path: Path) -> bool:
    start = _start(path)
    looks_like_one = start.startswith((_ZIP + b"\3\4", _GZIP)) or start[_TAR_AT:].startswith(_TAR + b"\0")
    return looks_like_one or (path.suffix.lower() in _SUFFIXES and os.path.isfile(path))


def members(path: Path, most_bytes: int, tex_suffixes: tuple[str, ...]) -> dict[str, bytes]:
    """The TeX files may hold `most_bytes`. Other files, which a manuscript may include, are kept up to as many."""
    found: dict[str, bytes] = {}
    left = {True: most_bytes, False: most_bytes}
    try:
        for count, member in enumerate(_listed(path, most_bytes)):
            if count >= MAX_MEMBERS:
                raise InputError(f"{path} is past the limit of {MAX_MEMBERS:,} files")
            name = posixpath.normpath(member.name.replace("\\", "/"))
            is_tex = name.lower().endswith(tex_suffixes)
            if member.is_link or name.startswith(("/", "../")):
                what = "is a link" if member.is_link else "lies outside the archive"
                warnings.warn(f"{path}: {member.name!r} {what}, so it was not read", stacklevel=2)
            elif member.size > left[is_tex]:
                if is_tex:
                    raise InputError(f"the TeX files of {path} are past the size limit of {most_bytes:,} bytes")
            elif not name.lower().endswith(_FIGURES) and (file := member.open()):
                found[name] = file.read(member.size)
                left[is_tex] -= member.size
    except InputError:
        raise
    except RuntimeError as error:  # a password, or a method of compression that Python lacks
        cause = "it is encrypted" if "crypt" in str(error) else error
        raise InputError(f"cannot read the archive {path}: {cause}") from None
    except _DAMAGE as error:
        raise InputError(f"cannot read the archive {path}: it is damaged, or is no zip or tar file ({error})") from None
    return found


def _start(path: Path) -> bytes:
    if not os.path.isfile(path):  # reading a pipe would use it up
        return b""
    try:
        with open(path, "rb") as file:
            return file.read(tarfile.BLOCKSIZE)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _listed(path: Path, most_bytes: int) -> Iterator[_Member]:
    start = _start(path)
    if start.startswith(_ZIP):
        with zipfile.ZipFile(path) as zipped:
            for entry in (entry for entry in zipped.infolist() if not entry.is_dir()):
                is_link = stat.S_ISLNK(entry.external_attr >> 16)
                yield _Member(entry.filename, entry.file_size, is_link, partial(zipped.open, entry))
        return
    with gzip.open(path) if start.startswith(_GZIP) else open(path, "rb") as file:
        is_tar = file.read(tarfile.BLOCKSIZE)[_TAR_AT:].startswith(_TAR)
        file.seek(0)
        if start.startswith(_GZIP) and not is_tar:  # arXiv's form of a paper with one file
            data = file.read(most_bytes + 1)
            name = path.name.removesuffix(".gz").removesuffix(".tar").removesuffix(".tex") + ".tex"
            yield _Member(name, len(data), False, partial(io.BytesIO, data))
            return
        with tarfile.open(fileobj=_Bounded(path, file.read), mode="r|") as tar:
            for item in (item for item in tar if not item.isdir()):
                yield _Member(item.name, item.size, not item.isfile(), partial(tar.extractfile, item))


class _Bounded(io.RawIOBase):
    """A stream that refuses to unpack without end."""

    def __init__(self, path: Path, read: Callable[[int], bytes]) -> None:
        self._path, self._read, self._left = path, read, MAX_UNPACKED

    def read(self, size: int = -1) -> bytes:
        data = self._read(size)
        self._left -= len(data)
        if self._left < 0:
            raise InputError(f"{self._path} is past the size limit of {MAX_UNPACKED:,} bytes, unpacked")
        return data
