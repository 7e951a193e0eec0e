"""Where something stands in a manuscript."""

import warnings
from typing import NamedTuple

from exactbounds.errors import InputError


class Place(NamedTuple):
    """The line 0 stands for the whole file."""

    file: str
    line: int

    def error(self, message: str) -> "PlacedError":
        return PlacedError(self, message)

    def placed(self, error: InputError) -> "PlacedError":
        """The error, here unless it has a place of its own."""
        return error if isinstance(error, PlacedError) else self.error(str(error))

    def note(self, message: str) -> None:
        warnings.warn(f"{self.file}:{self.line}: {message}", stacklevel=2)


class PlacedError(InputError):
    """A mark or a file that could not be followed. A message about a whole file names that file itself."""

    def __init__(self, place: Place, message: str) -> None:
        super().__init__(place, message)
        self.place, self.message = place, message

    def __str__(self) -> str:
        return f"{self.place.file}:{self.place.line}: {self.message}" if self.place.line else self.message

    def to_json(self) -> dict[str, str | int | None]:
        return {"file": self.place.file, "line": self.place.line or None, "message": self.message}
