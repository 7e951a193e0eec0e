"""f* beside the paper's O(d²) recurrence, its growth with d, and the bound for the staircase."""

from flint import arb
from measure import compare, in_new_process, seconds

from exactbounds.bounds.f_star import f_star
from exactbounds.bounds.ranking_staircase import ranking_staircase
from exactbounds.certified.balls import settle


def papers_recurrence(d: int) -> arb:
    x = arb(1)
    for _ in range(d):
        least = (x / (d - 1)).log1p()
        for m in range(2, d):
            least = least.min((x * m / (d - m)).log1p() / m)
        x *= least.exp()
    return x


def ours() -> object:
    return settle(lambda: f_star(1000, 1000))


def theirs() -> arb:
    return settle(lambda: papers_recurrence(1000))


assert theirs().overlaps(ours())
compare("f*_1000(1000)", seconds(ours), seconds(theirs), "the paper's recurrence")
# The sizes take turns, so that a slow spell of the machine does not fall on one alone.
rounds = [[seconds(settle, lambda d=d: f_star(d, d)) for d in (10**5, 10**6)] for _ in range(3)]
small, large = map(min, zip(*rounds, strict=True))
_, megabytes = in_new_process("-m", "exactbounds", "value", "f", "--d", "1000000")
print(f"d = 10^6: {large:.3g} s and {megabytes:.0f} MB; d = 10^5: {small:.3g} s; {large / small:.1f}× the cost")
small, large = (seconds(settle, lambda d=d: ranking_staircase(d)) for d in (10**4, 10**6))
print(f"the staircase's bound at d = 10^6: {large:.2g} s; at d = 10^4: {small:.2g} s; {large / small:.1f}× the cost")
