"""What a mark can name: one of the package's quantities, or one that the author defined with `let`."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from exactbounds.bounds.quantities import QUANTITIES, Quantity
from exactbounds.certified.balls import Real
from exactbounds.certified.rounding import Kind
from exactbounds.errors import InputError, unknown
from exactbounds.formulas import Definition, Names, called, limited, value_of

Arguments = Mapping[str, int | Fraction]


class Target(NamedTuple):
    """`checked` fills in the defaults. `compute` takes the arguments in the order of `parameters`."""

    name: str
    kind: Kind
    parameters: tuple[str, ...]
    checked: Callable[..., Arguments]
    compute: Callable[..., Real]
    is_own: bool = False


def target(name: str, names: Names) -> Target:
    if name in names:
        return _own(name, names[name])
    if name.lower() not in QUANTITIES:
        raise unknown("quantity", name, [*QUANTITIES, *names])
    chosen: Quantity = QUANTITIES[name.lower()]
    return Target(chosen.name, chosen.kind, tuple(chosen.limits), chosen.arguments, chosen.compute)


def _own(name: str, definition: Definition) -> Target:
    parameters = tuple(x.value for x in definition.parameters)

    def checked(**given: int | Fraction) -> Arguments:
        if extra := given.keys() - set(parameters):
            raise InputError(f"{name} takes no {min(extra)}; it takes {' and '.join(parameters) or 'none'}")
        if missing := set(parameters) - given.keys():
            raise InputError(f"{name} needs {min(missing)}")
        return {parameter: given[parameter] for parameter in parameters}

    def compute(*arguments: int | Fraction) -> Real:
        formula = called(definition, [fmpq(x.numerator, x.denominator) for x in arguments])
        with limited():
            return value_of(formula)

    return Target(name, Kind.PLAIN, parameters, checked, compute, is_own=True)
