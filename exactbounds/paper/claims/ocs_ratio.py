"""Section 4.3: Tables 2 to 4, and the ratio as d grows."""

from collections.abc import Iterator
from itertools import count, islice

from flint import fmpq

from exactbounds.bounds import f_star, g, marking, ocs_limit
from exactbounds.certified.balls import at_most, less
from exactbounds.certified.number import show
from exactbounds.certified.rounding import Kind
from exactbounds.paper import printed
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, decided, guard, sufficient, witness
from exactbounds.paper.claims.common import (
    EXACT,
    F_STAR,
    F_STAR_STEPS,
    G_STEPS,
    TAIL_STEPS,
    first_floor_above,
    ocs,
)

section = Section("Section 4: OCS")


def _table_2_cell(d: int, l: int, digits: str) -> None:
    section.number(f"table2/d={d},l={l}", "Table 2", f"f*_{d}({l})", digits, Kind.PLAIN,
                   lambda run: f_star.f_star(d, l), F_STAR, rests_on=F_STAR_STEPS)


def _guarantee_cell(table: int, d: int, digits: str) -> None:
    section.number(f"table{table}/d={d}", f"Table {table}", f"The OCS guarantee 1 − 1/f*_{d}({d})", digits,
                   Kind.LOWER, lambda run: ocs(run, d), F_STAR,
                   rests_on=["cited/semi-ocs"] if d == 2 else F_STAR_STEPS)


for _d, _row in printed.TABLE_2.items():
    for _l, _digits in _row.items():
        _table_2_cell(_d, _l, _digits)
for _table, _cells in ((3, printed.TABLE_3), (4, printed.TABLE_4)):
    for _d, _digits in _cells.items():
        _guarantee_cell(_table, _d, _digits)


@section.claim("text/marking-3300", "Section 4.3",
               "For 2 ≤ d ≤ 3300 the OCS guarantee exceeds 1 − 2√(H_d/d), Cohen and Wajc's guarantee for Marking.",
               rests_on=["cited/semi-ocs", *TAIL_STEPS], printed="3300")
def marking_3300(run: Run) -> Outcome:
    """Each d is settled by the tail's floor, or else by f* itself. From the d at which the tail's falling
    ceiling is below Marking's rising guarantee, no later d can qualify."""
    at, better = run.once(ocs_limit.limit), []
    for d in count(2):
        theirs = marking.marking(d)
        if d >= ocs_limit.CEILING_FROM and less(ocs_limit.ocs_ceiling(d, at), theirs):
            break
        if less(theirs, ocs_limit.ocs_floor(d, at)) or less(theirs, ocs(run, d)):
            better.append(d)
    unbroken = next(d for d, found in enumerate([*better, 0], 2) if d != found) - 1
    detail = f"It holds for 2 ≤ d ≤ {unbroken}, and for no d above {better[-1]}."
    return decided(unbroken >= 3300, detail, fmpq(unbroken))


@section.claim("theorem-4.9", "Theorem 4.9",
               "For all large d, Algorithm 2 with f* is at least 0.8976-competitive on (d, d)-bounded graphs.",
               printed="0.8976", coq="theorem_4_9@c96562170803")
def theorem_4_9(run: Run) -> Outcome:
    """0.8976 is compared with the value shown, that of claim all-d/ocs-limit."""
    limit = 1 - 1 / run.once(ocs_limit.limit).value
    detail = "The Coq theorem names no d from which this holds; claim theorem-4.9/threshold does."
    return sufficient(less(fmpq(8976, 10000), limit), detail, limit)


@section.claim("theorem-4.9/threshold", "Theorem 4.9",
               "The OCS guarantee is at least 0.8976 for every d ≥ 7580, and not at d = 7579.", rests_on=TAIL_STEPS)
def theorem_4_9_threshold(run: Run) -> Outcome:
    """The tail's rising floor covers every d from some point. Below it, f* is computed for each d in turn
    until one falls short."""
    target = fmpq(8976, 10000)
    tail = first_floor_above(run, target)
    short = next(d for d in range(tail - 1, 1, -1) if less(ocs(run, d), target))
    detail = f"The tail bound covers d ≥ {tail}. At d = {short} the guarantee is {show(ocs(run, short), 12)}"
    return decided(short == 7579, detail, fmpq(short + 1))


@section.claim("theorem-4.9/every-large-d", "Proof of Theorem 4.9",
               "With Definition 4.10 corrected, g_d(d) ≥ 9.7657 for all large d, and not only for d = 10000·2^j.",
               coq="claim_4_13_for_large_d@4e0f6664cecc")
def every_large_d(run: Run) -> Outcome:
    """9.7657 is compared with the constant G of claim all-d/ocs-limit."""
    detail = (
        "Lemma 4.12 and Claim 4.13 give Theorem 4.9 only for d = 10000·2^j, and Theorem E.4 inherits that. "
        "A Coq theorem closes the gap: g_d(d) ≥ 9.7657 for all large d."
    )
    return sufficient(less(fmpq(97657, 10000), run.once(ocs_limit.limit).value), detail)


@section.claim("theorem-4.9/threshold-for-g", "Proof of Theorem 4.9",
               "With Definition 4.10 corrected, g_d(d) ≥ 9.7657 for every d ≥ 15000.", rests_on=TAIL_STEPS)
def threshold_for_g(run: Run) -> Outcome:
    """A lower bound on g_d(d) that rises with d is evaluated at d = 15000."""
    return sufficient(less(fmpq(97657, 10000), ocs_limit.g_floor(15000, run.once(ocs_limit.limit))))


@section.claim("lemma-4.11", "Lemma 4.11", "f*_d(l) ≥ g_d(l), with g as Definition 4.10 prints it.",
               Verdict.REFUTED, [*F_STAR_STEPS, *G_STEPS])
def lemma_4_11(run: Run) -> Outcome:
    """f* exactly, and a two-sided enclosure of g."""
    f, printed_g = f_star.f_star(2, 1), g.g(2, 1, as_printed=True)
    detail = (
        f"Definition 4.10 is misprinted: as printed, g_2(1) = {show(printed_g, 6)} > {f} = f_2(1). "
        "With 1 + t·g/(1 − t) for (1 + t·g)/(1 − t), the lemma holds (claim lemma-4.11/corrected)."
    )
    return witness(less(f, printed_g), detail, printed_g)


@section.claim("lemma-4.11/corrected", "Lemma 4.11", "f*_d(l) ≥ g_d(l), with Definition 4.10 corrected.",
               coq="lemma_4_11_corrected@a768d3461a14")
def lemma_4_11_corrected(run: Run) -> Outcome:
    """Enclosures of both sides."""
    last = run.reach(30, 120)
    cases = (
        (f"d = {d}, l = {l}", at_most(below, f))
        for d in range(2, last + 1)
        for l, (f, below) in enumerate(zip(f_star.f_star_table(d, d + 2), g.g_steps(d), strict=False))
    )
    return guard(f"d ≤ {last} and l ≤ d + 2", cases)


def _doubling(id: str, definition: str, as_printed: bool) -> None:
    @section.claim(id, "Lemma 4.12", f"g_2d(2l) ≥ g_d(l), with Definition 4.10 {definition}.",
                   coq="lemma_4_12@573fd6c75c8c")
    def check(run: Run) -> Outcome:
        """Enclosures of both sides."""
        last = run.reach(25, 100)

        def cases() -> Iterator[tuple[object, bool]]:
            for d in range(2, last + 1):
                coarse, fine = g.g_steps(d, as_printed), g.g_steps(2 * d, as_printed)
                for l, (one, two) in enumerate(zip(coarse, islice(fine, 0, 2 * d + 1, 2), strict=False)):
                    yield f"d = {d}, l = {l}", at_most(one, two)

        return guard(f"d ≤ {last} and l ≤ d", cases())


_doubling("lemma-4.12", "as printed", as_printed=True)
_doubling("lemma-4.12/corrected", "corrected", as_printed=False)

STEPS = "Each of the 10,000 steps is enclosed: from above at a point t, and from below by the tangent there."
section.number("claim-4.13", "Claim 4.13", "g_10000(10000), with Definition 4.10 corrected,", "9.7657",
               Kind.LOWER, lambda run: g.g(10000, 10000), STEPS, rests_on=G_STEPS)
section.number("claim-4.13/as-printed", "Claim 4.13", "g_10000(10000), with Definition 4.10 as printed,", "9.7657",
               Kind.LOWER, lambda run: g.g(10000, 10000, as_printed=True), STEPS, rests_on=G_STEPS)
section.number("text/ratio-0.8976", "Section 4.3", "1 − 1/9.7657", "0.8976", Kind.LOWER,
               lambda run: 1 - fmpq(10000, 97657), EXACT)
