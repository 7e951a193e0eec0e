"""Appendix C: the displayed steps in the proof of Claim 4.13, and its binary search."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from flint import arb, fmpq

from exactbounds.bounds import g
from exactbounds.certified.balls import at_most, ball, less
from exactbounds.certified.number import show
from exactbounds.paper import symbolic
from exactbounds.paper.binary_search import searched_g
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, decided, exhaust, witness
from exactbounds.paper.claims.common import G_STEPS

section = Section("Appendices A to C")
WHERE = "Proof of Claim 4.13"


def _alpha() -> tuple[Any, Any, Any, Any]:
    """x, t, ln α(x, t), and the displayed ∂α/∂t divided by α."""
    import sympy as sp

    x, t = sp.symbols("x t", positive=True)
    inner = sp.log((x * t + 1) / (1 - t))
    return x, t, inner / t, ((1 - t) * (x * t + 1) * inner - (x + 1) * t) / ((1 - t) * t**2 * (x * t + 1))


def _psi() -> tuple[Any, Any, Any]:
    import sympy as sp

    mu, rho = sp.symbols("μ ρ", positive=True)
    return mu, rho, (-4 * mu * rho + mu + rho) * (rho - mu) + 2 * mu**2 * rho**2 * sp.log(rho / mu)


@section.claim("claim-4.13/small-t", WHERE, "The displayed derivative of ln((1 + xt)^(1/t)) is right.")
def small_t(run: Run) -> Outcome:
    """SymPy differentiates."""
    import sympy as sp

    x, t = sp.symbols("x t", positive=True)
    shown = (x * t / (1 + x * t) - sp.log(1 + x * t)) / t**2
    return symbolic.identities({"the derivative": ((sp.log(1 + x * t) / t).diff(t), shown)})


@section.claim("claim-4.13/large-t", WHERE, "10⁶ ≥ (1 + 10⁻⁶·x)^(10⁶) for 1 ≤ x ≤ 10.")
def large_t(run: Run) -> Outcome:
    """A ball at x = 10; the right side increases with x."""
    largest = arb(1 + fmpq(10, 10**6)) ** 10**6
    return decided(at_most(largest, 10**6), value=largest)


@section.claim("claim-4.13/second-derivative", WHERE, "The displayed ∂²(ln α)/∂t² is right, and its numerator is ψ.")
def second_derivative(run: Run) -> Outcome:
    """SymPy differentiates, and substitutes μ = 1 − t and ρ = 1 + xt."""
    x, t, log_alpha, _ = _alpha()
    mu, rho, psi = _psi()
    top = (4 * x * t**2 - 3 * (x - 1) * t - 2) * (x + 1) * t + 2 * (1 - t) ** 2 * (x * t + 1) ** 2 * log_alpha * t
    return symbolic.identities(
        {
            "∂²(ln α)/∂t²": (log_alpha.diff(t, 2), top / ((t - 1) ** 2 * (x * t + 1) ** 2 * t**3)),
            "its numerator": (top, psi.subs({mu: 1 - t, rho: 1 + x * t})),
        },
        {x: fmpq(2), t: fmpq(1, 2)},
    )


@section.claim("claim-4.13/psi", WHERE,
               "The displayed ∂ψ/∂ρ, ∂²ψ/∂ρ², κ′, κ″ and ψ(μ, 1) are right, and κ(1) = κ′(1) = 0.")
def psi_derivatives(run: Run) -> Outcome:
    """SymPy differentiates."""
    from sympy import log

    mu, rho, psi = _psi()
    kappa = 4 * mu**2 * log(1 / mu) + 6 * mu**2 - 8 * mu + 2
    return symbolic.identities(
        {
            "∂ψ/∂ρ": (psi.diff(rho), 2 * (mu**2 * (rho + 2) + 2 * mu**2 * rho * log(rho / mu) - 4 * mu * rho + rho)),
            "∂²ψ/∂ρ²": (psi.diff(rho, 2), 4 * mu**2 * log(rho / mu) + 6 * mu**2 - 8 * mu + 2),
            "κ′": (kappa.diff(mu), 8 * (mu + mu * log(1 / mu) - 1)),
            "κ″": (kappa.diff(mu, 2), 8 * log(1 / mu)),
            "κ(1)": (kappa.subs(mu, 1), 0),
            "κ′(1)": (kappa.diff(mu).subs(mu, 1), 0),
            "ψ(μ, 1)": (psi.subs(rho, 1), (3 * mu - 1) * (mu - 1) + 2 * mu**2 * log(1 / mu)),
        },
        {mu: fmpq(1, 2), rho: fmpq(2)},
    )


@section.claim("claim-4.13/zero-at-one", WHERE, "∂ψ/∂ρ and ∂²ψ/∂ρ² are 0 at ρ = 1.", Verdict.REFUTED)
def zero_at_one(run: Run) -> Outcome:
    """SymPy differentiates, and balls evaluate."""
    mu, rho, psi = _psi()
    first, second = (symbolic.evaluate(psi.diff(rho, n), {mu: fmpq(1, 4), rho: fmpq(1)}) for n in (1, 2))
    detail = f'Two "= 0" at ρ = 1 should be "≥ 0": at μ = 1/4 both are {show(first, 4)}'
    return witness(less(0, first) and less(0, second), detail, first)


@section.claim("claim-4.13/derivative-sign", WHERE, "The displayed ∂α/∂t is right.", Verdict.REFUTED)
def derivative_sign(run: Run) -> Outcome:
    """SymPy shows that the display is the derivative's negative, and a ball that it is not zero."""
    import sympy as sp

    x, t, log_alpha, shown = _alpha()
    slope = symbolic.evaluate(sp.exp(log_alpha).diff(t), {x: fmpq(1), t: fmpq(1, 2)})
    detail = f"The displayed ∂α/∂t has the wrong sign: at x = 1, t = 1/2 the derivative is +{show(slope, 4)}"
    return witness(symbolic.vanishes(log_alpha.diff(t) + shown) and less(0, slope), detail, slope)


@section.claim("claim-4.13/derivative-bound", WHERE, "∂α/∂t ≤ 10⁹ for t ≤ 1 − 10⁻⁶ and 1 ≤ x < 10.", Verdict.REFUTED)
def derivative_bound(run: Run) -> Outcome:
    """SymPy differentiates, and balls evaluate both the true and the displayed derivative."""
    import sympy as sp

    x, t, log_alpha, shown = _alpha()
    at, alpha = {x: fmpq(1), t: 1 - fmpq(1, 10**6)}, sp.exp(log_alpha)
    true, displayed = (symbolic.evaluate(e, at) for e in (alpha.diff(t), alpha * shown))
    detail = (
        f"At x = 1, t = 1 − 10⁻⁶, ∂α/∂t is {show(true / 10**12, 5)}·10¹², not at most 10⁹; the display, with its "
        f"wrong sign, gives {show(displayed / 10**12, 5)}·10¹². The result holds all the same (claim claim-4.13)."
    )
    return witness(less(10**9, true), detail, true)


def _compare_search(run: Run, as_printed: bool, related: Callable[[fmpq, arb], bool]) -> Outcome:
    """The search must end below the certified g, be `related` to it, and at d = 10000 reach the paper's 9.7657."""
    degrees, claimed = run.reach([3, 12], [3, 12, 100, 10000]), fmpq(97657, 10000)
    pairs = {d: (searched_g(d, as_printed), g.g(d, d, as_printed)) for d in degrees}
    cases = (
        (f"d = {d}", less(searched, true) and related(searched, true) and (d < 10000 or searched >= claimed))
        for d, (searched, true) in pairs.items()
    )
    found = exhaust(f"d in {degrees}", cases)
    searched, true = pairs[degrees[-1]]
    last = f"At d = {degrees[-1]} the search gives {show(ball(searched), 8)}, and g_d(d) is {show(true, 8)}"
    return replace(found, detail=f"{found.detail} {last}")


@section.claim("claim-4.13/binary-search", WHERE,
               "With α corrected as Definition 4.10 is, the binary search gives a lower bound on g_d(d) that is off "
               "by less than 2·10⁻⁵.", Verdict.CHECKED, G_STEPS)
def binary_search(run: Run) -> Outcome:
    """The search runs in mpmath, with the paper's 10⁻¹⁵ and 10⁻⁶, and is compared with the certified g. It follows
    the true sign of ∂α/∂t. Under --deep it also runs at d = 10000, where it must reach the paper's 9.7657."""
    return _compare_search(run, False, lambda searched, true: less(true, searched + fmpq(2, 10**5)))


@section.claim("claim-4.13/binary-search/as-printed", WHERE,
               "With α as printed, the binary search gives a lower bound on the printed g_d(d), but less than half "
               "of it.", Verdict.CHECKED, G_STEPS)
def binary_search_as_printed(run: Run) -> Outcome:
    """The search runs in mpmath, with the paper's 10⁻¹⁵ and 10⁻⁶, and is compared with the certified g. It follows
    the true sign of ∂α/∂t. Under --deep it also runs at d = 10000, where it must reach the paper's 9.7657."""
    return _compare_search(run, True, lambda searched, true: less(2 * searched, true))
