"""The named quantities: their parameters, their limits, and the side on which each is a bound."""

from collections.abc import Callable
from dataclasses import dataclass, field

from exactbounds.bounds import (
    best_lower,
    eta,
    eta_phases,
    f_star,
    g,
    gamma,
    high_degree,
    last_step,
    marking,
    ocs_limit,
    ranking_general,
    ranking_layered,
    ranking_small,
    ranking_staircase,
    tailored,
)
from exactbounds.certified.balls import Real
from exactbounds.certified.number import DEFAULT_DIGITS, MAX_DIGITS, Number, enclose
from exactbounds.certified.rounding import Kind
from exactbounds.errors import InputError, unknown, whole_number
from exactbounds.matching.phases import MAX_DEGREE


@dataclass(frozen=True)
class Quantity:
    """`limits` names the parameters, each with its largest value. `compute` itself checks the `optional` ones.

    `least` gives a parameter's smallest value, where that is not 0 for l, 2 for d, and d for k.
    """

    name: str
    meaning: str
    kind: Kind
    limits: dict[str, int]
    compute: Callable[..., Real]
    optional: tuple[str, ...] = ()
    least: dict[str, int] = field(default_factory=dict)

    def arguments(self, **given: int | None) -> dict[str, int]:
        """Check the parameters and fill in the defaults: k and l are d unless given."""
        for name, number in given.items():
            if number is not None and name not in (*self.limits, *self.optional):
                raise InputError(f"{self.name} takes no {name}; it takes {' and '.join(self.limits) or 'none'}")
        if not self.limits:
            return {}
        if given.get("d") is None:
            raise InputError(f"{self.name} needs d")
        checked = {}
        for name, most in self.limits.items():
            number = given["d"] if given.get(name) is None else given[name]
            checked[name] = whole_number(name, number, self.least.get(name, 0 if name == "l" else 2), most)
        if "k" not in self.least and checked.get("k", checked["d"]) < checked["d"]:
            raise InputError(f"k must be at least d, but k = {checked['k']} and d = {checked['d']}")
        return checked | {name: number for name in self.optional if (number := given.get(name)) is not None}


_ANY = 10**18
_STEPS = 10**7

QUANTITIES = {
    quantity.name: quantity
    for quantity in [
        Quantity("gamma", "upper bound for Ranking (Theorems 3.1 and E.1)", Kind.UPPER,
                 {"d": _ANY, "k": _ANY}, gamma.gamma),
        Quantity("gamma-limit", "its limit 1 - 1/(2e) as d = k grows", Kind.UPPER,
                 {}, gamma.gamma_limit),
        Quantity("ranking-general", "Ranking's exact ratio on the instance of Sections 3.1 and E.1", Kind.UPPER,
                 {"d": 500, "k": 500}, ranking_general.ranking_general),
        Quantity("ranking-small", "Ranking's exact ratio on the instance of Table 1", Kind.UPPER,
                 {"d": 120}, ranking_small.ranking_small),
        Quantity("ranking-layered", "Ranking's exact ratio on the three-layer instance", Kind.UPPER,
                 {"d": 80}, ranking_layered.ranking_layered),
        Quantity("layered-limit", "an upper bound for Ranking as d grows, from that instance", Kind.UPPER,
                 {}, ranking_layered.layered_limit),
        Quantity("ranking-staircase", "an upper bound on Ranking's ratio on the staircase", Kind.UPPER,
                 {"d": _ANY}, ranking_staircase.ranking_staircase, ("groups", "block")),
        Quantity("f", "the optimal candidate function f*_d(l)", Kind.PLAIN,
                 {"d": _STEPS, "l": _STEPS}, f_star.f_star),
        Quantity("g", "its relaxation g_d(l), with Definition 4.10 corrected", Kind.PLAIN,
                 {"d": 10**6, "l": 10**6}, g.g),
        Quantity("g-printed", "g_d(l) with Definition 4.10 as printed", Kind.PLAIN,
                 {"d": 10**6, "l": 10**6}, lambda d, l: g.g(d, l, as_printed=True)),
        Quantity("ocs", "the OCS guarantee 1 - 1/f*_d(k); the two-way semi-OCS at d = 2", Kind.LOWER,
                 {"d": _STEPS, "k": _ANY}, f_star.ocs_guarantee),
        Quantity("ocs-limit", "the limit of that guarantee as d = k grows", Kind.LOWER,
                 {}, ocs_limit.ocs_limit),
        Quantity("ocs-last-step", "a sharper guarantee for the same algorithm, for d >= 3", Kind.LOWER,
                 {"d": _STEPS, "k": _ANY}, last_step.ocs_last_step, least={"d": 3, "k": 1}),
        Quantity("ocs-tailored", "the guarantee of the tailored rule, for d = 3 to 7", Kind.LOWER,
                 {"d": _ANY}, tailored.tailored_guarantee),
        Quantity("eta", "upper bound for every algorithm (Theorem D.1)", Kind.UPPER,
                 {"d": _ANY}, eta.eta),
        Quantity("eta-phases", "a lower one, from a grid with the best phases", Kind.UPPER,
                 {"d": MAX_DEGREE}, eta_phases.eta_phases),
        Quantity("high-degree", "High-Degree's guarantee 1 - (1 - 1/d)^k", Kind.LOWER,
                 {"d": _ANY, "k": _ANY}, high_degree.high_degree),
        Quantity("marking", "Cohen and Wajc's guarantee for Marking, 1 - 2 sqrt(H_d/d)", Kind.LOWER,
                 {"d": _ANY}, marking.marking),
        Quantity("marking-sharp", "a sharper one, 1 - sqrt((H_d - 1)/d)/2, on unweighted d-regular graphs", Kind.LOWER,
                 {"d": _ANY}, marking.marking_sharp),
        Quantity("best-lower", "the largest of these guarantees on unweighted d-regular graphs", Kind.LOWER,
                 {"d": _ANY}, best_lower.best_lower),
    ]
}


def quantity(name: str) -> Quantity:
    if name not in QUANTITIES:
        raise unknown("quantity", name, QUANTITIES)
    return QUANTITIES[name]


def value(
    name: str, d: int | None = None, k: int | None = None, l: int | None = None, digits: int = DEFAULT_DIGITS,
    *, groups: int | None = None, block: int | None = None,
) -> Number:
    """Compute a named quantity, with every digit certified.

    Parameters:
        name: The quantity, such as "ocs" or "eta". `exactbounds value --help` lists them.
        d: The largest request degree.
        k: The least server degree; the default is d.
        l: The level, for "f" and "g"; the default is d.
        digits: The number of significant digits, up to 4,000.
        groups, block: The shape of "ranking-staircase"; the defaults depend on d.

    Returns:
        An enclosure of the value, with the exact fraction where that is rational and short.

    Raises:
        InputError: The name is unknown, or a parameter is missing, out of range or not one of this quantity's.
        Undecided: The precision limit is too low for so many digits.

    >>> value("ocs", d=3).exact
    Fraction(649, 777)
    >>> print(value("ocs-limit", digits=10))
    0.897636789…
    """
    chosen = quantity(name)
    arguments = chosen.arguments(d=d, k=k, l=l, groups=groups, block=block)
    number = enclose(lambda: chosen.compute(**arguments), whole_number("digits", digits, 1, MAX_DIGITS))
    return number if chosen.kind is Kind.PLAIN else number.at_most_one()
