"""Where something stands in a manuscript."""

import warnings
from typing import NamedTuple

from exactbounds.errors import InputError


class Place(NamedTuple):
    file: str
    line: int

    def error(self, message: str) -> InputError:
        return InputError(f"{self.file}:{self.line}: {message}")

    def note(self, message: str) -> None:
        warnings.warn(f"{self.file}:{self.line}: {message}", stacklevel=2)
