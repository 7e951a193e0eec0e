"""The two output streams of a command: progress while it is silent, and text that the console can show."""

import errno
import io
import os
import re
import sys
import threading
import time
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

_FIRST_SECONDS, _SECONDS_BETWEEN_LINES, _SECONDS_BETWEEN_REDRAWS = 1.7, 3, 0.2
_IN_ASCII = {
    "…": "...", "≤": "<=", "≥": ">=", "−": "-", "·": "*", "≈": "~", "′": "'", "″": "''", "→": "->", "∞": "oo",
    "√": "sqrt", "∂": "d", "∫": "integral", "Σ": "sum", "Π": "product", "⌈": "ceil(", "⌉": ")", "⌊": "floor(",
    "⌋": ")", "∈": "in", "⊆": "subset of", "∩": "meet", "∪": "union", "×": "x", "∗": "*", "≠": "!=", "–": "-",
    "½": "(1/2)",
}


class _Status:
    """What is being done. A thread shows it, so that no loop has to remember to."""

    def __init__(self, stream: TextIO, title: str) -> None:
        self.stream, self.title = stream, title
        self.share: float | None = None
        self.over, self.lock = threading.Event(), threading.RLock()
        self._began, self._drawn = time.monotonic(), 0

    def watch(self) -> None:
        pause: float = _FIRST_SECONDS
        while not self.over.wait(pause):
            self.show()
            pause = _SECONDS_BETWEEN_REDRAWS if self.stream.isatty() else _SECONDS_BETWEEN_LINES

    def show(self) -> None:
        done = "" if self.share is None else f"{self.share:.0%} done, "
        line = spelled_out(f"{self.title} ({done}{time.monotonic() - self._began:.0f} s)", self.stream.encoding)
        with self.lock:
            if self.over.is_set() or not self.title:
                return
            if self.stream.isatty():
                self.stream.write("\r" + line[:79].ljust(self._drawn))
                self._drawn = len(line[:79])
            else:
                self.stream.write(line + "\n")
            self.stream.flush()

    def erase(self) -> None:
        with self.lock:
            if self._drawn:
                self.stream.write("\r" + " " * self._drawn + "\r")
                self.stream.flush()
                self._drawn = 0


class _Stream:
    """Writes over the progress line, and loses no text in silence. Results end the progress for good."""

    def __init__(self, stream: TextIO | None, name: str, status: _Status, holds_results: bool) -> None:
        self._name, self._status, self._holds_results = name, status, holds_results
        self._closed_at_start = stream is None
        self._stream: TextIO = stream or io.StringIO()
        self._fault: OSError | None = None
        self._unbuffered = isinstance(getattr(stream, "buffer", None), io.FileIO)
        if stream and self._unbuffered:  # as with `python -u`, where nothing checks how much of a write arrived
            checked = io.BufferedWriter(io.FileIO(stream.fileno(), "w", closefd=False))
            self._stream = io.TextIOWrapper(checked, stream.encoding, stream.errors)

    def write(self, text: str) -> int:
        if self._holds_results:
            self._status.over.set()
        with self._status.lock, self._keeping_faults():
            if self._closed_at_start and self._holds_results:
                raise OSError(errno.EBADF, "it is closed")
            self._status.erase()
            self._stream.write(spelled_out(text, self._stream.encoding))
            if self._unbuffered:
                self._stream.flush()
        return len(text)

    def flush(self) -> None:
        with self._keeping_faults():
            self._stream.flush()

    @contextmanager
    def _keeping_faults(self) -> Iterator[None]:
        """A fault is raised again at each later use, because argparse swallows the first."""
        if self._fault:
            raise self._fault
        try:
            yield
        except OSError as error:
            self._fault = OSError(error.errno, f"cannot write {self._name}: {error.strerror}; the output is cut short")
            with suppress(OSError), open(os.devnull, "w") as nowhere:  # or Python tries again on exit, and complains
                os.dup2(nowhere.fileno(), self._stream.fileno())
            raise self._fault from None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


_current: list[_Status] = []


@contextmanager
def terminal() -> Iterator[None]:
    """Run a command with both streams in hand. Raises OSError unless all that it printed has been written."""
    _current.append(status := _Status(sys.stderr or io.StringIO(), "working"))
    results = _Stream(sys.stdout, "standard output", status, holds_results=True)
    messages = _Stream(sys.stderr, "standard error", status, holds_results=False)
    threading.Thread(target=status.watch, daemon=True).start()
    try:
        with redirect_stdout(results), redirect_stderr(messages):
            yield
    finally:
        status.over.set()
        status.erase()
        _current.pop()
        results.flush()
        messages.flush()


def progress(title: str) -> Callable[..., None]:
    """Name the present step; an empty title shows nothing. Returns report(share, news=…), and news shows at once."""
    status = _current[-1]
    status.title, status.share = title, None

    def report(share: float, news: str = title) -> None:
        changed, status.title, status.share = news != status.title, news, share
        if changed:
            status.show()

    return report


def spelled_out(text: str, encoding: str | None) -> str:
    """The text in characters that the encoding has.

    >>> spelled_out("γ ≤ 10⁻⁶ + 10¹⁸·m₂²", "cp1252")
    'gamma <= 10^-6 + 10^18·m_2²'
    """

    def fits(part: str) -> bool:
        try:
            part.encode(encoding or "utf-8")
        except UnicodeEncodeError:
            return False
        return True

    def spell(match: re.Match[str]) -> str:
        part = match[0]
        if fits(part):
            return part
        if match.lastgroup:
            return ("^" if match.lastgroup == "high" else "_") + unicodedata.normalize("NFKC", part).replace("−", "-")
        if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(part, "")):
            name = greek[2].replace("LAMDA", "LAMBDA")
            return _IN_ASCII.get(part, name.lower() if greek[1] == "SMALL" else name.title())
        return _IN_ASCII.get(part, part.encode("ascii", "backslashreplace").decode())

    return text if fits(text) else re.sub(r"(?P<high>[⁻⁰¹²³⁴-⁹ᵘ]+)|(?P<low>[₀-₉]+)|[^\0-\x7f]", spell, text)
