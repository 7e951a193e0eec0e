"""Every operation that a formula may use, each in one declaration. Importing this package registers them all."""

from exactbounds.formulas.operations import (
    arithmetic,
    definitions,
    elementary,
    extrema,
    integers,
    integrals,
    leaves,
    pieces,
    quantities,
    roots,
    series,
    special,
)

__all__ = [
    "arithmetic", "definitions", "elementary", "extrema", "integers", "integrals", "leaves", "pieces", "quantities",
    "roots", "series", "special",
]
