"""Beyond the paper: on d-regular graphs Ranking's ratio tends to 1 − 1/e."""

from collections.abc import Iterator
from itertools import pairwise, product

from flint import arb, fmpq

from exactbounds.analysis.confidence import Moments, rigorous_margin
from exactbounds.analysis.setting import Setting
from exactbounds.bounds.ranking_staircase import group_bounds, ranking_staircase, ratio_bound
from exactbounds.certified.balls import Real, at_most, less, rational
from exactbounds.certified.number import show
from exactbounds.matching import families
from exactbounds.matching.ranking import ranking_probabilities
from exactbounds.matching.staircase import Staircase, staircase
from exactbounds.paper.claim import Outcome, Run, Section, guard, sufficient

section = Section("Ranking's limit")
WHERE = "The staircase"
CONSTRUCTION, BOUND = "proofs/staircase.md", "proofs/staircase-bound.md"
CERTIFIED = {200: "0.7623", 1000: "0.7183", 10**4: "0.6755", 10**6: "0.6447"}
_TERMS = ("2", "2.25", "4.51", "1.05")  # of the written proof's sum, times x


def _limit() -> arb:
    return 1 - arb(-1).exp()


def sample_ranking(d: int, samples: int) -> Moments:
    """Ranking's ratio in random runs on the staircase. `estimate` would load SciPy, which takes longer than they do."""
    from exactbounds.analysis.batches import batches

    moments = Moments()
    for matched in batches(Setting(families.staircase_instance(d), "ranking", None, None), samples, 0, lambda _: None):
        moments.add(matched.mean(axis=0))  # a regular graph can match all its servers
    return moments


@section.claim("family/ranking-staircase", WHERE,
               "The staircase, our family of hard graphs for Ranking, is d-regular.", rests_on=[CONSTRUCTION])
def family_staircase(run: Run) -> Outcome:
    """Degrees are counted."""
    last = run.reach(12, 40)
    cases = (
        ((d, groups, block), families.staircase_instance(d, groups, block).is_regular(d))
        for d, groups in product(range(2, last + 1), (2, 3, 7))
        for block in range(1, d // 2 + 1)
    )
    return guard(f"d ≤ {last}, every block size, and 2, 3 or 7 groups", cases)


@section.claim("staircase/bound", WHERE,
               "For each group of servers in a staircase, the written proof's formula is at least the mean number "
               "of them that Ranking matches.",
               rests_on=["family/ranking-staircase", BOUND])
def bound_by_group(run: Run) -> Outcome:
    """Ranking is evaluated exactly on small staircases."""
    shapes = [(4, 2, 1), (5, 2, 1), (6, 2, 1), (4, 3, 2), (4, 4, 2), (6, 2, 2), (6, 3, 3)]
    shapes += run.reach([], [(6, 3, 2), (8, 2, 2), (8, 2, 1)])

    def cases() -> Iterator[tuple[object, bool]]:
        for parameters in shapes:
            shape = staircase(*parameters)
            matched, size = ranking_probabilities(list(shape.rows()), shape.size), shape.group_size
            for group, bound in enumerate(group_bounds(shape)):
                yield (parameters, "group", group + 1), at_most(sum(matched[group * size :][:size], fmpq(0)), bound)

    return guard(f"(d, groups, block) in {shapes}", cases())


@section.claim("staircase/sampled", WHERE,
               "The value ranking-staircase is an upper bound on Ranking's ratio on the staircase.",
               rests_on=["staircase/bound", BOUND])
def bound_above_the_samples(run: Run) -> Outcome:
    """The bound must not lie below the sampler's rigorous interval, at the confidence 1 − 10⁻⁶."""
    degrees = run.reach([20, 60], [20, 60, 100, 200, 400])

    def consistent(d: int) -> bool:
        moments = sample_ranking(d, 2000)  # Ranking matches at least half the servers
        return at_most(arb(moments.mean - rigorous_margin(moments, 1 - 1e-6, 0.5)), ranking_staircase(d))

    return guard(f"d in {degrees}", ((f"d = {d}", consistent(d)) for d in degrees))


def _certified(d: int, digits: str) -> None:
    @section.claim(f"staircase/d={d}", WHERE, f"On a {d}-regular staircase Ranking's ratio is at most {digits}.",
                   rests_on=["staircase/bound", "staircase/sampled", BOUND])
    def check(run: Run) -> Outcome:
        """Each group is bounded in ball arithmetic. The value shown is the bound."""
        bound, shape = run.once(ranking_staircase, d), staircase(d)
        detail = f"With {len(shape.rounds)} groups and blocks of {shape.block}, the bound is {show(bound, 6)}"
        return sufficient(at_most(bound, rational(digits)), detail, bound)


for _d, _digits in CERTIFIED.items():
    _certified(_d, _digits)


@section.claim("staircase/upper-limit", WHERE,
               "For every ε > 0 and all large d, Ranking's ratio on some d-regular graph is at most 1 − 1/e + ε.",
               coq="staircase_limit@fea505ac916a")
def upper_limit(run: Run) -> Outcome:
    """The bounds of the claims staircase/d=… must fall with d, and end within 0.02 of 1 − 1/e."""
    bounds = [run.once(ranking_staircase, d) for d in CERTIFIED]
    falling = all(less(later, earlier) for earlier, later in pairwise(bounds))
    return sufficient(falling and less(bounds[-1], _limit() + fmpq(1, 50)))


@section.claim("staircase/rate", WHERE,
               "For every d ≥ 2, Ranking's ratio on some d-regular graph is at most "
               "1 − 1/e + (10 + √(ln(d)/6))/d^(1/3).", rests_on=["family/ranking-staircase", CONSTRUCTION])
def rate(run: Run) -> Outcome:
    """The constants of the written proof are checked at x = 20, where each is at its worst. The rate is also
    compared with the certified bound on the proof's own graph, at d = 40³."""
    block_share, group_share = (1 + fmpq(1, 20**2)) / 20, fmpq(89, 100)  # b/d and n/d
    terms = [fmpq(2), 2 / group_share, 4 * 20 * block_share / group_share, 1 + fmpq(1, 20)]
    constants = group_share <= 1 - 2 * block_share and all(map(at_most, terms, map(rational, _TERMS)))
    trivial_below = less(1, _limit() + fmpq(10, 20))
    x, last = 40, 25  # J = L − ⌈L/e⌉
    shape = Staircase(x**3, x**2, tuple(x**2 // (x - j) if j < last else 0 for j in range(x)))
    promised: Real = _limit() + (10 + (arb(x**3).log() / 6).sqrt()) / x
    return sufficient(constants and sum(terms) <= 10 and trivial_below and less(ratio_bound(shape), promised))


@section.claim("staircase/limit", WHERE,
               "As d → ∞, Ranking's competitive ratio on d-regular graphs tends to 1 − 1/e. The upper half is ours, "
               "and proved in Coq; the lower half is the theorem of Karp, Vazirani and Vazirani.",
               rests_on=["staircase/upper-limit", "cited/kvv"])
def limit(run: Run) -> Outcome:
    """The upper limit meets the cited lower bound. As a guard, no certified upper bound may lie below that."""
    detail = "This improves Cohen and Wajc's upper bound of 0.875 + o(1), and the paper's 1 − 1/(2e)."
    return sufficient(all(less(_limit(), run.once(ranking_staircase, d)) for d in CERTIFIED), detail, _limit())
