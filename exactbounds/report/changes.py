"""The report's first page: whether the theorems stand, and what the authors should change."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias

from exactbounds.paper.errata import SLIPS
from exactbounds.paper.runner import Result
from exactbounds.report.typeset import code, typeset

Results: TypeAlias = Mapping[str, Result]

_THEOREMS_STAND = r"""\textbf{The paper's theorems stand.} So do its corollaries and the results of its abstract.
Each has a formal proof for the proof assistant Coq, from the definitions up; only the running time in Theorem 4.5 is
counted on paper. The numbers that the paper derives were recomputed, exactly or with a proved bound on the error.
Some proofs, one definition and some last digits need a change, and each has a repair."""


class Change(NamedTuple):
    """In LaTeX."""

    where: str
    fault: str
    repair: str


def first_page(results: Results) -> list[str]:
    """The prose describes the known faults, so it is left out if any verdict is not the expected one."""
    if surprises := [result for result in results.values() if not result.as_expected]:
        items = [rf"\item {code(r.id)} is {r.verdict}. {typeset(r.statement)}" for r in surprises]
        warning = r"\textbf{This run does not confirm the paper.} These statements did not get the expected verdict."
        return [warning, r"\begin{enumerate}", *items, r"\end{enumerate}"]
    changes = [change(results) for change in _BY_WEIGHT]
    slips = "".join(f"\n\n\\emph{{{where}.}} {typeset(slip)}" for where, slip in SLIPS.items())
    return [
        _THEOREMS_STAND,
        r"\section*{What to change, in order of weight}",
        r"\begin{enumerate}\setlength{\itemsep}{6pt}\setlength{\parskip}{2pt}",
        *(f"\\item \\textbf{{{c.where}.}} {c.fault}\n\n\\emph{{Repair.}} {c.repair}" for c in changes),
        rf"\item \textbf{{Slips of notation,}} with no effect.{slips}",
        r"\end{enumerate}\newpage",
    ]


def _value(result: Result, digits: int | None = None) -> str:
    """For math mode: the leading digits, or the fraction."""
    assert result.value is not None
    text = str(result.value.exact) if digits is None else result.value.leading(digits)
    return typeset(text).strip("$")


def _concavity(results: Results) -> Change:
    return Change(
        "The proof of Lemma 3.4",
        r"It passes from concavity in each $\theta_j$ (Lemma 3.5, which is true) to concavity in each $m_j$. But "
        r"several $\theta_i$ move with $m_j$, and their mixed derivatives are left out. At $d = 3$ and "
        "$m = (7/10, 9/10)$, "
        rf"$\partial^2 \mathcal{{F}}/\partial m_2^2 = {_value(results['lemma-3.4/concavity'])} > 0$. "
        "Theorems 3.1 and E.1 use this step.",
        "Ranking matches the same servers if they arrive by rank and each takes its earliest free request. With $a$ "
        "servers of $S_2$ to come and $x$ requests of $R_1$ free, let $b(a, x)$ be the mean number of those servers "
        r"that stay unmatched. Then $b(a, 0) = a$, $b(0, x) = 0$ and $(a + x)\,b(a, x) = a\,b(a - 1, x - 1) + "
        r"x\,b(a, x - 1)$. Induction with Bernoulli's inequality gives $b(a, x) \ge a\,(a/(a + 1))^x$. The mean of "
        r"$\mathcal{F}$ is $d - 1 - b(d - 1, d)$, so the lemma follows. For Theorem E.1, take $x = k$.",
    )


def _misprint(results: Results) -> Change:
    return Change(
        "Definition 4.10",
        rf"A misprint makes Lemma 4.11 false: as printed, $g_2(1) = {_value(results['lemma-4.11'], 4)} > 2 = f_2(1)$.",
        r"Write $1 + t\,g_d(l - 1)/(1 - t)$ for the base, as the proof of Lemma 4.11 does, and likewise in Lemma 4.12 "
        rf"and in $\alpha$ of Appendix C. The lemma then holds, and $g_{{10000}}(10000) = "
        rf"{_value(results['claim-4.13'], 6)}$, as Claim 4.13 says. As printed it would be "
        rf"${_value(results['claim-4.13/as-printed'], 4)}$.",
    )


def _doubling(results: Results) -> Change:
    return Change(
        "The proofs of Theorems 4.9 and E.4",
        r"Lemma 4.12 compares $d$ with $2d$, so it carries Claim 4.13 to $d = 10000 \cdot 2^j$ only, and not to "
        "every large $d$.",
        r"A step adds $h(g)/d$ to $\ln g$, where $h(x) = \inf_t \ln(1 + tx/(1 - t))/t$. Let "
        r"$\Phi(x) = \int_1^x dy/(y\,h(y))$ and $\Phi(G) = 1$. As $h(x)$ rises and $h(x)/x$ does not, "
        r"$1 - \ln(G)/(2d) \le \Phi(g_d(d)) \le 1$. So $g_d(d)$ tends to "
        rf"$G = {_value(results['tail/constants'], 5)} > 9.7657$.",
    )


def _appendix_c(results: Results) -> Change:
    return Change(
        "The proof of Claim 4.13 (Appendix C)",
        r"The displayed $\partial\alpha/\partial t$ has the wrong sign. At $x = 1$ and $t = 1 - 10^{-6}$ the "
        rf"derivative is ${_value(results['claim-4.13/derivative-bound'], 3)}$, and not at most $10^9$, so the error "
        r"bound of the binary search does not follow. Also, $\partial\psi/\partial\rho$ and "
        r"$\partial^2\psi/\partial\rho^2$ are not $0$ at $\rho = 1$: at $\mu = 1/4$ both are "
        rf"${_value(results['claim-4.13/zero-at-one'], 4)}$.",
        r"Change the sign, and write ``$\ge 0$'' for both ``$= 0$''. Bound the error by the tangent: $\ln\alpha$ is "
        r"convex in $t$, so its infimum is at least $\ln\alpha - |\partial\ln\alpha/\partial t|$ at any $t$. This "
        "confirms the claim.",
    )


def _rounding(results: Results) -> Change:
    cells = [r for id, r in results.items() if id.startswith("table6/") and not r.verdict.holds]
    lower = [cell for cell in cells if "/ocs/" in cell.id]
    places = " and ".join(re.sub(r".*k=(\d+),d=(\d+)", r"$(\1, \2)$", cell.id) for cell in lower)
    abstract = results["text/ranking-0.816"]
    return Change(
        "Rounding in Table 6 and the abstract",
        f"In Table 6, {len(cells) - len(lower)} upper bounds for Ranking are rounded down, and the lower bounds for "
        rf"OCS at $(k, d) = {{}}${places} are rounded up. The abstract rounds the upper bound "
        rf"$1 - 1/(2e) = {_value(abstract, 5)}$ down to ${abstract.printed}$. The paper's formulas do not "
        "give these digits. Sharper arguments do; ``Beyond the paper'' lists them.",
        f"Write ${abstract.safe}$ in the abstract, and use the recomputed Table 6 of this report.",
    )


def _exponent(results: Results) -> Change:
    return Change(
        "The proof of Lemma 4.7",
        "The last lower bound is not the power $mt$ of $A(z - 1, t + t', L')/B(z - 1)$. At $d = 4$, $m = 3$, "
        rf"$t = t' = 1$ and $a(1) = 4/3$ it is ${_value(results['lemma-4.7/exponent'])}$, the square of that.",
        "Write $m(t + t')$ for the exponent. The rest of the proof is unharmed.",
    )


_BY_WEIGHT: tuple[Callable[[Results], Change], ...] = (
    _concavity, _misprint, _doubling, _appendix_c, _rounding, _exponent,
)
