"""Every operation that a formula may use, each in one declaration. Importing this package registers them all."""

from exactbounds.formulas.operations import (
    arithmetic,
    elementary,
    extrema,
    integers,
    integrals,
    leaves,
    named_bounds,
    piecewise,
    roots,
    series,
    special,
    user_names,
)

__all__ = [
    "arithmetic",
    "elementary",
    "extrema",
    "integers",
    "integrals",
    "leaves",
    "named_bounds",
    "piecewise",
    "roots",
    "series",
    "special",
    "user_names",
]
