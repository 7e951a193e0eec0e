"""Beyond the paper: higher guarantees, which docs/guarantees.md explains, and a tighter bound for every algorithm."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, count
from math import comb

from flint import fmpq

from exactbounds.bounds import eta, f_star, last_step, marking, semi_ocs, tailored
from exactbounds.bounds.eta_phases import eta_phases
from exactbounds.bounds.rule_file import BadCertificate
from exactbounds.certified.balls import at_most, less, rational
from exactbounds.certified.number import show
from exactbounds.matching import families, phases
from exactbounds.matching.instance import Instance, numbered
from exactbounds.matching.marking import Marking, marking_probabilities
from exactbounds.matching.ocs import ocs_probabilities, tailored_probabilities
from exactbounds.matching.structure import Neighbours
from exactbounds.paper import marking_law, printed
from exactbounds.paper.claim import Outcome, Run, Section, Verdict, decided, guard, sufficient
from exactbounds.paper.claims.common import F_STAR_STEPS, exhaust_regular, ocs, ocs_share
from exactbounds.paper.small_instances import bounded

section = Section("Better bounds")
PHASES = "proofs/phases.md"
TAILORED_TARGETS = {3: "0.862", 4: "0.860", 5: "0.864", 6: "0.870", 7: "0.876"}


def fresh_neighbours(d: int) -> Instance:
    """A d-regular graph whose first d requests see server 0 and otherwise only new servers."""
    early = [[0, *range(1 + i * (d - 1), 1 + (i + 1) * (d - 1))] for i in range(d)]
    return numbered(early + [range(1 + i * d, 1 + (i + 1) * d) for i in range(d - 1) for _ in range(d - 1)])


def _regular_graphs(run: Run) -> Iterator[tuple[int, Neighbours]]:
    """(d, requests): every small 3-regular graph in every order, and two families."""
    yield from ((3, rows) for n in range(3, run.reach(5, 6) + 1) for rows in bounded(3, 3, n))
    yield 3, fresh_neighbours(3).neighbours
    yield from ((d, families.layered(d).neighbours) for d in range(3, run.reach(3, 4) + 1))


def _scope(run: Run) -> str:
    return f"d = 3 and at most {run.reach(5, 6)} servers, and on two larger families"


@section.claim("last-step/bound", "The last step",
               "On (k, d)-bounded graphs with k ≥ 1 and d ≥ 2, and with any server weights, Algorithm 2 with a "
               "candidate function f has a ratio of at least 1 − (d − 1)/(w·(w + d − 1)), where w = f(k − 1).",
               coq="last_step_bound@f90abff1a608")
def last_step_bound(run: Run) -> Outcome:
    """Each server's exact probability under f* is compared with the bound."""

    def holds(d: int, rows: Neighbours) -> bool:
        bound = last_step.ocs_last_step(d, d)
        return all(at_most(bound, p) for p in ocs_probabilities(rows, len(rows), f_star.f_star_table(d, d)))

    return guard(_scope(run), ((rows, holds(d, rows)) for d, rows in _regular_graphs(run)))


@section.claim("last-step/never-worse", "The last step",
               "For k ≥ 1, d ≥ 2 and every candidate function f, the last-step bound is at least the paper's "
               "1 − 1/f(k).", coq="last_step_is_sharper@c2ef033466d5")
def last_step_is_never_worse(run: Run) -> Outcome:
    """Both are computed for f*, where the paper's step takes an m above 1; with m = 1 they are equal."""
    last = run.reach(10, 40)
    cases = (
        (f"k = {k}, d = {d}", less(f_star.ocs_guarantee(d, k), last_step.ocs_last_step(d, k)))
        for d in range(4, last + 1)
        for k in (d, d + 1)
    )
    return guard(f"4 ≤ d ≤ {last} and k = d or d + 1", cases)


@section.claim("last-step/0.875", "The last step",
               "On (d, d)-bounded graphs, with any server weights, Algorithm 2 with f* is at least 0.875-competitive "
               "for every d ≥ 8.", coq="last_step_from_eight@3dff3f188244")
def last_step_from_eight(run: Run) -> Outcome:
    """The last-step bound is computed for each d."""
    last = run.reach(20, 300)
    cases = ((f"d = {d}", at_most(fmpq(7, 8), run.once(last_step.ocs_last_step, d, d))) for d in range(8, last + 1))
    return guard(f"8 ≤ d ≤ {last}", cases)


@section.claim("last-step/exact", "The last step",
               "For k = d = 3, 4 and 5 the last-step bound is exactly the ratio of Algorithm 2 with f* under server "
               "weights: a server whose requests bring only new neighbours meets it.",
               rests_on=["last-step/bound", *F_STAR_STEPS])
def last_step_is_exact(run: Run) -> Outcome:
    """Exact evaluation of that server's d requests, in a d-regular graph in which it has all the weight."""

    def meets(d: int) -> bool:
        graph = fresh_neighbours(d)
        matched = ocs_probabilities(graph.neighbours[:d], len(graph.servers), f_star.f_star_table(d, d - 1))[0]
        return graph.is_regular(d) and isinstance(matched, fmpq) and matched == last_step.ocs_last_step(d, d)

    return sufficient(all(map(meets, (3, 4, 5))))


@section.claim("last-step/table6", "Table 6",
               "Every OCS entry of Table 6 is a true lower bound on the ratio of OCS, even if rounded up.",
               rests_on=["last-step/bound", "cited/semi-ocs", *F_STAR_STEPS])
def table_6_entries_are_bounds(run: Run) -> Outcome:
    """An entry above the paper's guarantee is compared with the last-step bound."""
    entries = [(k, d, pair.split("/")[0]) for k, row in printed.TABLE_6.items() for d, pair in row.items()]
    rescued = []
    for k, d, digits in entries:
        if less(f_star.ocs_guarantee(d, k), rational(digits)):
            if d == 2 or less(sharper := last_step.ocs_last_step(d, k), rational(digits)):
                return sufficient(False)
            rescued.append(f"at k = {k}, d = {d} it is {show(sharper, 4, False)}, above {digits}")
    return sufficient(True, f"The last-step bound covers the rounded-up entries: {'; '.join(rescued)}.")


@section.claim("tailored/theorem", "The tailored rule",
               "On (d, d)-bounded graphs, with any server weights, a rule whose certificate meets conditions (A) to "
               "(C) has a ratio of at least 1 − q_d.", coq="tailored_rule@ae6f82946f7f")
def tailored_theorem(run: Run) -> Outcome:
    """Each server's exact probability under the shipped rule is compared with the guarantee."""

    def holds(d: int, rows: Neighbours) -> bool:
        bound = tailored.tailored_guarantee(d)
        return all(at_most(bound, p) for p in tailored_probabilities(rows, len(rows), tailored.tailored_rule(d)))

    try:
        return guard(_scope(run), ((rows, holds(d, rows)) for d, rows in _regular_graphs(run)))
    except BadCertificate as error:
        return _without_certificate(error)


def _without_certificate(error: BadCertificate) -> Outcome:
    return Outcome(Verdict.UNDECIDED, f"No certificate stands: {error}.")


def _tailored_rule(d: int, target: str) -> None:
    @section.claim(f"tailored/d={d}", "The tailored rule",
                   f"On ({d}, {d})-bounded graphs, with any server weights, the tailored rule is at least "
                   f"{target}-competitive.", rests_on=["tailored/theorem"])
    def check(run: Run) -> Outcome:
        """Every case of conditions (A) to (C) is tested in exact integers."""
        try:
            certificate, cases = tailored.checked(d)
        except BadCertificate as error:
            return _without_certificate(error)
        guarantee = tailored.tailored_guarantee(d)
        detail = f"All {cases:,} cases hold, over the {len(certificate.entries):,} types of request."
        return sufficient(at_most(rational(target), guarantee), detail, guarantee)


for _d, _target in TAILORED_TARGETS.items():
    _tailored_rule(_d, _target)


def _lowest_tailored(degrees: range, target: fmpq) -> Outcome:
    try:
        lowest = min(map(tailored.tailored_guarantee, degrees))
    except BadCertificate as error:
        return _without_certificate(error)
    return sufficient(at_most(target, lowest))


@section.claim("beyond/0.86", "The tailored rule",
               "For every d ≥ 2, an OCS-based algorithm is at least 0.86-competitive on (d, d)-bounded graphs, with "
               "any server weights: the two-way semi-OCS at d = 2, a tailored rule for d = 3 to 7, and Algorithm 2 "
               "from d = 8.",
               rests_on=["cited/semi-ocs", *(f"tailored/d={d}" for d in tailored.DEGREES), "last-step/0.875"])
def beyond_0_86(run: Run) -> Outcome:
    """The guarantees for d ≤ 7 are compared with 0.86. The last step covers every larger d."""
    target = fmpq(86, 100)
    return _lowest_tailored(range(3, 8), target) if at_most(target, semi_ocs.semi_ocs(2)) else sufficient(False)


@section.claim("beyond/0.875", "The tailored rule",
               "For every d ≥ 7, an OCS-based algorithm is at least 0.875-competitive on (d, d)-bounded graphs, with "
               "any server weights: a tailored rule at d = 7, and Algorithm 2 from d = 8.",
               rests_on=["tailored/d=7", "last-step/0.875"])
def beyond_0_875(run: Run) -> Outcome:
    """The guarantee at d = 7 is compared with 0.875. The last step covers every larger d."""
    return _lowest_tailored(range(7, 8), fmpq(7, 8))


@section.claim("marking/guarantee", "Marking",
               "On unweighted d-regular graphs with d ≥ 2, and for 0 ≤ ε < 1, Cohen and Wajc's Marking, as "
               "reconstructed from Appendix A, has a ratio of at least (1 − ε)·(1 − ½√((w − 1)/d)). Here w is the "
               "mean of d/(d − (1 − ε)·t) over the integers t with 0 ≤ t < d.", coq="marking_bound@d66ad7e27652")
def marking_guarantee(run: Run) -> Outcome:
    """For three values of ε, the exact ratio is compared with the bound. So are the two facts behind it: a server
    is unmarked with the inverse of its weight, and two servers together with at most the product."""

    def holds(rule: Marking, rows: Neighbours) -> bool:
        levels: Counter[int] = Counter()
        for row, after in zip(rows, marking_law.rounds(rows, rule), strict=True):
            levels.update(row)
            alone = {s: after.unmarked(s) for s in levels}
            if any(alone[s] != 1 - (1 - rule.epsilon) * levels[s] / rule.d for s in row):
                return False
            if any(after.unmarked(s, u) > alone[s] * alone[u] for s, u in combinations(levels, 2)):
                return False
        size = sum(marking_probabilities(rows, len(rows), rule.d, rule.epsilon), fmpq(0))
        return at_most(marking.marking_guarantee(rule.d, rule.epsilon), size / len(rows))

    cycle, layered = families.family("cycle", n=4).neighbours, families.layered(3).neighbours
    graphs = [(2, cycle), *(_regular_graphs(run) if run.deep else [(3, layered)])]
    epsilons = fmpq(0), fmpq(1, 10), fmpq(1, 2)
    cases = ((f"ε = {e}, {rows}", holds(Marking(d, e), rows)) for d, rows in graphs for e in epsilons)
    return guard(f"{len(graphs)} graphs and 3 values of ε", cases)


@section.claim("marking/sharp", "Marking",
               "On unweighted d-regular graphs with d ≥ 2, Cohen and Wajc's Marking, as reconstructed from Appendix A "
               "and with ε = 0, has a ratio of at least 1 − ½√((H_d − 1)/d), where H_d is the harmonic number.",
               coq="marking_sharp@15b06d8e2316")
def marking_sharp(run: Run) -> Outcome:
    """The exact ratio on small regular graphs is compared with the bound."""

    def holds(d: int, rows: Neighbours) -> bool:
        size = sum(marking_probabilities(rows, len(rows), d, fmpq(0)), fmpq(0))
        return at_most(marking.marking_sharp(d), size / len(rows))

    return guard(_scope(run), ((rows, holds(d, rows)) for d, rows in _regular_graphs(run)))


@section.claim("marking/crossing", "Marking",
               "The guarantee 1 − ½√((H_d − 1)/d) for Marking first exceeds the paper's OCS guarantee at d = 93, and "
               "the last-step bound at d = 105.",
               rests_on=["cited/semi-ocs", "last-step/never-worse", *F_STAR_STEPS])
def marking_crossing(run: Run) -> Outcome:
    """Each d is computed in turn. The last-step bound is never below the paper's, so it crosses no earlier."""
    first = next(d for d in count(2) if less(ocs(run, d), marking.marking_sharp(d)))
    second = next(d for d in count(first) if less(last_step.ocs_last_step(d, d), marking.marking_sharp(d)))
    return decided((first, second) == (93, 105), value=fmpq(first))


@section.claim("beyond/tends-to-1", "Marking",
               "On unweighted d-regular graphs, the ratio of Cohen and Wajc's Marking, as reconstructed from "
               "Appendix A and with ε = 0, tends to 1 as d grows.", coq="marking_tends_to_one@6de0a8ed0496")
def beyond_tends_to_1(run: Run) -> Outcome:
    """At d = 100^j its guarantee 1 − ½√((H_d − 1)/d) is compared with 1 − 2j/10^j, with Cohen and Wajc's own, and
    with η(d)."""

    def holds(j: int) -> bool:
        sharp = marking.marking_sharp(d := 100**j)
        return less(1 - fmpq(2 * j, 10**j), sharp) and less(marking.marking(d), sharp) and less(sharp, eta.eta(d))

    return guard("d = 100^j and j ≤ 9", ((f"j = {j}", holds(j)) for j in range(1, 10)))


@section.claim("family/phases", "More phases", "The grid with the best phases is d-regular, and can match all servers.",
               Verdict.CHECKED)
def family_phases(run: Run) -> Outcome:
    """Degrees are counted, and augmenting paths find the optimum."""
    return exhaust_regular(families.phased_grid, lambda d: d ** len(phases.best_phases(d)), run.reach(5, 8))


@section.claim("phases/bound", "More phases",
               "On d-regular graphs no randomised algorithm has a ratio above 1 − p, where p starts at 1 and each "
               "phase of m requests turns it into the mean of max(B − m, 0)/d. Here B is binomial with d trials of "
               "chance p, and the phases sum to d.", rests_on=[PHASES])
def phases_bound(run: Run) -> Outcome:
    """The recursion is compared with that sum as written, with η(d) for two phases, and with the exact ratio of
    OCS on the grid."""
    last = run.reach(6, 8)

    def by_sum(d: int, listed: tuple[int, ...]) -> fmpq:
        p = fmpq(1)
        for m in listed:
            p = sum(((i - m) * comb(d, i) * p**i * (1 - p) ** (d - i) for i in range(m, d + 1)), fmpq(0)) / d
        return p

    def cases() -> Iterator[tuple[object, bool]]:
        for d in range(2, last + 1):
            yield f"d = {d}", eta_phases(d) == 1 - by_sum(d, phases.best_phases(d))
            yield f"two phases at d = {d}", 1 - phases.free_share(d, [d // 2, (d + 1) // 2]) == eta.eta(d)
        for listed in [(1, 1), (2, 1), *run.reach([], [(1, 1, 1)])]:
            d = sum(listed)
            yield f"OCS with phases {listed}", ocs_share(families.phased_grid(d, listed)) == 1 - by_sum(d, listed)

    return guard(f"d ≤ {last}", cases())


@section.claim("beyond/eta-not-tight", "More phases",
               "For every d ≥ 3, a grid with more than two phases bounds every randomised algorithm strictly below "
               "η(d) on d-regular graphs. At d = 3 the bound is 1425763/1594323.", rests_on=["phases/bound", PHASES])
def eta_is_not_tight(run: Run) -> Outcome:
    """The bound with the best phases is compared with η(d). The written proof covers every d."""
    last, at_three = run.reach(24, 200), eta_phases(3)
    if at_three != fmpq(1425763, 1594323):
        return decided(False, value=at_three)
    found = guard(f"3 ≤ d ≤ {last}", ((f"d = {d}", less(eta_phases(d), eta.eta(d))) for d in range(3, last + 1)))
    return replace(found, value=at_three)
