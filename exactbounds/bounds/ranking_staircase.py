"""A certified upper bound on Ranking's ratio on the staircase, group by group. See proofs/staircase-bound.md."""

from collections.abc import Iterator
from math import isqrt

from flint import arb, arb_poly, ctx, fmpq

from exactbounds.certified.balls import Real
from exactbounds.matching.staircase import Phase, Staircase, staircase
from exactbounds.progress import tracked

_EXACT_LAW_UP_TO = 64  # own requests in a phase; past this the mean and the variance do nearly as well


def ranking_staircase(d: int, groups: int | None = None, block: int | None = None) -> Real:
    return ratio_bound(staircase(d, groups, block))


def ratio_bound(shape: Staircase) -> Real:
    """Every added server counts as matched."""
    return sum(group_bounds(shape), fmpq(shape.added)) / shape.size


def group_bounds(shape: Staircase) -> list[Real]:
    """For each group, an upper bound on the expected number of its servers that Ranking matches."""
    binomials = [arb(1)]
    for i in range(shape.block):
        binomials.append(binomials[-1] * (shape.block - i) / (i + 1))
    ways = arb_poly(binomials)
    return [_group_bound(shape, phase, ways) for phase in tracked(shape.phases(), len(shape.rounds))]


class _Block:
    """X, the number of a block's ranks below y, near the count `level`. `ways` has its binomial coefficients."""

    def __init__(self, ways: arb_poly, level: int) -> None:
        self.size, self.level = ways.degree(), level
        self.ways, self.ways_up_to_level = ways, ways.truncate(level + 1)
        self.first_likely = max(0, level - isqrt(ctx.prec * self.size // 2))
        self.likely_ways = self.ways_up_to_level.right_shift(self.first_likely)

    def at_most_and_shortfall(self, y: arb) -> tuple[arb, arb]:
        """P(X ≤ level) and E(level − X)⁺, which telescopes."""
        odds, none = y / (1 - y), (1 - y) ** self.size
        at_most = self._weight_up_to_level(odds) * none
        exactly = self.ways[self.level] * odds**self.level * none
        return at_most, (self.level - self.size * y) * at_most + (self.size - self.level) * y * exactly

    def _weight_up_to_level(self, odds: arb) -> arb:
        """The sum of ways[i]·oddsⁱ over i ≤ level. Far below the level, a geometric series encloses its terms."""
        first = self.first_likely
        shrink = first / ((self.size - first + 1) * odds)  # each lower term is at most this share of the next
        if not first or not shrink < 1:
            return self.ways_up_to_level(odds)
        likely, unlikely = self.likely_ways(odds), self.ways[first] * shrink / (1 - shrink)
        if not unlikely * 2**ctx.prec < likely:
            return self.ways_up_to_level(odds)
        return (likely + unlikely.union(arb(0))) * odds**first

    def law_of_excess(self, y: arb, at_most: arb) -> arb_poly:
        """The coefficient of zⁱ is P((X − level)⁺ = i), for the small i that are used."""
        counts = range(self.level + 1, min(self.size, self.level + _EXACT_LAW_UP_TO) + 1)
        return arb_poly([at_most, *(self.ways[i] * y**i * (1 - y) ** (self.size - i) for i in counts)])


def _group_bound(shape: Staircase, phase: Phase, ways: arb_poly) -> Real:
    """Every threshold gives a true bound. They are tried in rising order until the bound stops falling."""
    best: Real = fmpq(shape.group_size)
    previous = None
    for bound in _bounds_by_threshold(shape, phase, ways):
        if previous is not None and bound.mid() > previous.mid():
            break
        if bound.mid() < shape.group_size:
            best = bound
        previous = bound
    return best


def _bounds_by_threshold(shape: Staircase, phase: Phase, ways: arb_poly) -> Iterator[arb]:
    certain = shape.blocks * phase.seen + phase.own
    if certain >= shape.group_size:
        return
    before, after = _Block(ways, phase.seen), _Block(ways, phase.seen + phase.rounds)
    refund, last = arb(0), None
    for y in _thresholds(shape.block, fmpq(certain, shape.group_size)):
        at_most, shortfall = before.at_most_and_shortfall(y)
        survivors = _survivors(shape, phase, before, y, at_most, shortfall)
        if last is not None:
            last_survivors, last_at_most = last
            refund += (survivors - last_survivors) / last_at_most
        last = survivors, at_most
        requests_pay = phase.later_blocks * (after.at_most_and_shortfall(y)[1] - shortfall)
        servers_pay = survivors - at_most * refund
        yield certain + requests_pay + servers_pay


def _thresholds(block: int, start: fmpq) -> Iterator[arb]:
    """A grid in (0, 1), from a little below the rank that the group has reached when its rounds begin."""
    spread = isqrt(block)
    steps = max(128, 5 * spread)
    return (arb(fmpq(i, steps)) for i in range(max(1, int(start * steps) - steps // (3 * spread)), steps))


def _survivors(shape: Staircase, phase: Phase, block: _Block, y: arb, at_most: arb, shortfall: arb) -> arb:
    """At least E(Z − own)⁺, where Z counts the group's servers below y that the earlier phases leave."""
    surplus = shape.blocks * (shape.block * y - phase.seen + shortfall) - phase.own
    if phase.own > _EXACT_LAW_UP_TO:
        return (surplus + (surplus * surplus + shape.group_size * y * (1 - y)).sqrt()) / 2
    law, one_block = arb_poly([1]), block.law_of_excess(y, at_most)
    for bit in f"{shape.blocks:b}":
        law = (law * law * one_block if bit == "1" else law * law).truncate(phase.own)
    return sum(((phase.own - z) * chance for z, chance in enumerate(law.coeffs())), surplus)
