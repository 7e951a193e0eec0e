"""The one place where text files are decoded, and the one where they are written."""

import codecs
import os
import sys
import tempfile
import warnings
from pathlib import Path

from exactbounds.errors import InputError

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]


def read_text(path: str | os.PathLike[str], most_bytes: int, encoding: str | None = None, quiet: bool = False) -> str:
    """The text of a file (`-` is standard input), with every line ending turned into a newline.

    `quiet` leaves out the note on a guessed code page.
    """
    return decode(read_bytes(path, most_bytes), str(path), encoding, quiet)


def read_bytes(path: str | os.PathLike[str], most_bytes: int) -> bytes:
    try:
        if path == "-":
            data = sys.stdin.buffer.read(most_bytes + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > most_bytes:
        raise InputError(f"{path} is past the size limit of {most_bytes:,} bytes")
    return data


def decode(data: bytes, name: str, encoding: str | None = None, quiet: bool = False) -> str:
    try:
        text = data.decode(encoding or _detect_encoding(data, name, quiet))
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        raise InputError(f"{name} cannot be decoded: {error}") from None
    if "\0" in text or data.startswith(b"PK\3\4"):
        raise InputError(f"{name} is not a text file")
    return text.replace("\ufeff", "").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _detect_encoding(data: bytes, name: str, quiet: bool) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if data.count(0) > len(data) // 4:
        return "utf-16-be" if data[0::2].count(0) > data[1::2].count(0) else "utf-16-le"
    for encoding in ("utf-8", "cp1252", "latin-1"):
        try:
            data.decode(encoding)
            break
        except UnicodeDecodeError:
            continue
    if encoding != "utf-8" and 0 not in data and not quiet:
        warnings.warn(f"{name} is not UTF-8; it was read as {encoding}", UnicodeWarning, stacklevel=3)
    return encoding


def require_writable(path: str | os.PathLike[str], read_only_too: bool = False) -> None:
    """Fail before a long computation if its result could not be stored at `path`."""
    target = Path(path)
    try:
        if target.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if is_read_only(target) and not read_only_too:
            raise InputError(f"cannot write {path}: it is read-only")
        if not _is_device(target):
            folder = next(parent for parent in target.absolute().parents if parent.exists())
            tempfile.NamedTemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def require_distinct(output: str | os.PathLike[str], other: str | os.PathLike[str], role: str) -> None:
    """Refuse to write over a file that the same command needs, under whatever name it is reached."""
    if same_file(output, other):
        raise InputError(f"cannot write {output}: it is {role}")


def same_file(path: str | os.PathLike[str], other: str | os.PathLike[str]) -> bool:
    """`other` may be `-`, for the file behind standard input."""
    try:
        return os.path.samestat(os.stat(path), os.fstat(0) if other == "-" else os.stat(other)) and Path(path).is_file()
    except OSError:
        return os.path.realpath(path) == os.path.realpath(other)


def is_read_only(path: Path) -> bool:
    """By its permission bits, which hold for root too. An atomic rename would pass over them."""
    return path.is_file() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))


def write_text(path: str | os.PathLike[str], text: str) -> None:
    write_bytes(path, text.encode())


def write_bytes(path: str | os.PathLike[str], data: bytes) -> None:
    """Replace a file atomically: an interrupt leaves the old content or the new, never a part."""
    try:
        if _is_device(Path(path)):
            Path(path).write_bytes(data)
            return
        target = Path(path).resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
        try:
            draft.write_bytes(data)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _is_device(path: Path) -> bool:
    # Renaming over /dev/null or a pipe would destroy it.
    return path.is_char_device() or path.is_fifo()
