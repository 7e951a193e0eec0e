"""Re-derives the certificates' claims with the standard library alone: python proofs/check.py [DIR]

It shares no code with exactbounds. A certificate states claims and offers hints. Every hint is
tested before it is used, so a bad one can cause a rejection and nothing else.

Four arguments are left to the reader, and proofs/ has each in full:
  coq/           φ(x, t) = ln(1 + t·x/(1 − t))/t is convex in t for x ≥ 1, and increases with x.
  coq/           Ranking's matching is the one in which servers arrive by rank and each takes its
                 earliest free request.
  coq/           A rule that meets conditions (A) to (C) below is (1 − q_d)-competitive on
                 (d, d)-bounded graphs.
  recursions.md  The components of Section 3.2 are independent until level 5 arrives.
"""

import codecs
import json
import re
import signal
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations_with_replacement, pairwise, permutations, product
from math import comb, factorial, prod
from operator import mul, or_
from pathlib import Path
from typing import Any

FORMAT = 1
MAX_BYTES, MAX_SERVERS, MAX_STATES, MAX_STEPS = 1_000_000, 20, 2_500_000, 10_000
NOT_COVERED = """Not covered: the statements for every d, the symbolic identities, the exhaustive checks of lemmas,
the numbers in the running text, the other errata, and the four arguments named at the top of this file.
The printed digits come from the certificates: compare the lines above with the paper."""

# The guarantee that each tailored rule must reach.
RULES = {3: "0.862", 4: "0.860", 5: "0.864", 6: "0.870", 7: "0.876"}
MAX_RULE_BYTES = 4_000_000

Claim = dict[str, Any]
Rows = list[list[int]]


class Rejected(Exception):
    pass


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


# ---- Intervals -------------------------------------------------------------------------------------

DOWN, UP = Context(prec=40, rounding=ROUND_FLOOR), Context(prec=40, rounding=ROUND_CEILING)


class Interval:
    """Encloses a positive number. On those each operation is monotone, so the ends map to the ends."""

    def __init__(self, low: Decimal, high: Decimal) -> None:
        require(0 < low <= high, "an interval is not positive")
        self.low, self.high = low, high

    @staticmethod
    def of(top: int, bottom: int = 1) -> "Interval":
        return Interval(DOWN.divide(top, bottom), UP.divide(top, bottom))

    def __add__(self, other: "Interval") -> "Interval":
        return Interval(DOWN.add(self.low, other.low), UP.add(self.high, other.high))

    def __mul__(self, other: "Interval") -> "Interval":
        return Interval(DOWN.multiply(self.low, other.low), UP.multiply(self.high, other.high))

    def __truediv__(self, other: "Interval") -> "Interval":
        return Interval(DOWN.divide(self.low, other.high), UP.divide(self.high, other.low))

    # `decimal` rounds ln and exp correctly to nearest, so one more step outward is safe.
    def ln(self) -> "Interval":
        return Interval(DOWN.next_minus(DOWN.ln(self.low)), UP.next_plus(UP.ln(self.high)))

    def exp(self) -> "Interval":
        return Interval(DOWN.next_minus(DOWN.exp(self.low)), UP.next_plus(UP.exp(self.high)))


ONE = Interval.of(1)


# ---- f* and g ----------------------------------------------------------------------------------------


def f_star(d: int, steps: int, minimisers: Any) -> tuple[Fraction, Fraction]:
    """Encloses f*_d(steps) of Definition 4.6. The hint gives the best m for each step."""
    require(integers(minimisers, 1, d - 1) and len(minimisers) == steps, f"it needs {steps} minimisers below d")

    def cost(x: Interval, m: int) -> Interval:
        return (ONE + x * Interval.of(m, d - m)).ln() / Interval.of(m)

    x = ONE
    for step, m in enumerate(minimisers, 1):
        best = cost(x, m)
        # The cost is φ(x, m/d)/d, which is convex in m: beating both neighbours is beating all.
        rivals = [cost(x, other) for other in (m - 1, m + 1) if 1 <= other < d]
        require(all(best.high <= rival.low for rival in rivals), f"m = {m} is not the minimiser at step {step}")
        x = x * best.exp()
    return Fraction(x.low), Fraction(x.high)


def g_from_below(d: int, steps: int, tangents: Any, as_printed: bool) -> Fraction:
    """A lower bound on g_d(steps). The hint gives a point t for each step, in units of 10⁻⁹.

    A step multiplies g by exp(inf φ(g, ·)/d); as Definition 4.10 is printed, by exp(inf φ(g + 1, ·)/d).
    That increases with g, so a lower bound may stand in for g.
    """
    scale = 10**9
    require(integers(tangents, 1, scale - 1) and len(tangents) == steps, f"it needs {steps} points t in (0, 1)")
    g = ONE
    for point in tangents:
        x, t, rest = g + ONE if as_printed else g, Interval.of(point, scale), Interval.of(scale - point, scale)
        value = (ONE + t * x / rest).ln() / t
        pull = x / (rest * (rest + t * x))  # ∂φ/∂t = (pull − value)/t
        # φ lies above its tangent, which is lowest at one end of (0, 1).
        drop_at_0 = UP.subtract(pull.high, value.low)
        drop_at_1 = UP.multiply(max(Decimal(0), UP.subtract(value.high, pull.low)), (rest / t).high)
        least = DOWN.subtract(value.low, max(drop_at_0, drop_at_1))
        low = (g * (Interval(least, least) / Interval.of(d)).exp()).low
        g = Interval(low, low)
    return Fraction(g.low)


# ---- The algorithms, exactly -------------------------------------------------------------------------


def ranking_literally(rows: Rows) -> Fraction:
    """Algorithm 1 on every rank order."""
    matched = 0
    for order in permutations(range(len(rows))):
        free = list(order)
        for row in rows:
            if choices := [s for s in free if s in row]:
                free.remove(choices[0])
                matched += 1
    return Fraction(matched, factorial(len(rows)) * len(rows))


def ranking(rows: Rows, n: int) -> list[Fraction]:
    """Each server's chance of being matched. Servers arrive by rank, and equal states are merged.

    A state holds the free requests as bits above the n bits of the servers to come. A server or request
    with no neighbour left is dropped, and of servers with the same requests the lowest stands for all.
    """
    wants = [sum(1 << r for r, row in enumerate(rows) if s in row) for s in range(n)]
    groups = [(sum(1 << s for s in range(n) if wants[s] == w), w) for w in set(wants)]
    alive = cache(lambda free: sum(members for members, w in groups if free & w))
    wanted = cache(lambda servers: reduce(or_, (w for members, w in groups if servers & members), 0))
    matches: dict[int, int] = defaultdict(int)
    layers: list[dict[int, int]] = [defaultdict(int) for _ in range(n + 1)]
    layers[n][2 ** (n + len(rows)) - 1] = factorial(n)
    while size := len(layers) - 1:
        require(sum(map(len, layers)) <= MAX_STATES, "the instance is too large for this checker")
        for state, orders in layers.pop().items():
            free, servers = divmod(state, 2**n)
            part = servers & -servers  # x & -x is the lowest bit of x
            while part != (grown := servers & alive(free & wanted(part))):
                part = grown
            if part != servers:  # the rest of the graph is not connected to this part, so they are independent
                for piece in (part, servers ^ part):
                    layers[piece.bit_count()][piece | (free & wanted(piece)) << n] += orders
                continue
            for members, w in groups:
                if waiting := servers & members:
                    share, open_ = orders // size * waiting.bit_count(), free & w
                    matches[w] += share
                    left = free ^ (open_ & -open_)
                    coming = (servers ^ (waiting & -waiting)) & alive(left)
                    layers[coming.bit_count()][coming | (left & wanted(coming)) << n] += share
    return [Fraction(matches[w], factorial(n) * wants.count(w)) for w in wants]


def ocs(rows: Rows, d: int) -> Fraction:
    """Algorithm 2's ratio with f*_d, where m = 1 wins each step and so f*(0) … f*(d − 1) are rational."""
    f = [Fraction(1)]
    while len(f) < d:
        step = 1 + f[-1] / (d - 1)
        require(all(step**m <= 1 + m * f[-1] / (d - m) for m in range(1, d)), "f* is not rational here")
        f.append(f[-1] * step)
    law, matched = {frozenset[int](): Fraction(1)}, Fraction(0)
    for r, row in enumerate(rows):
        weight = {s: f[sum(s in earlier for earlier in rows[:r])] for s in row}
        later = {s for coming in rows[r + 1 :] for s in coming}
        after: dict[frozenset[int], Fraction] = defaultdict(Fraction)
        for taken, p in law.items():
            if free := [s for s in row if s not in taken]:
                matched, share = matched + p, p / sum(weight[s] for s in free)
                for s in free:
                    after[(taken | {s}) & later] += share * weight[s]
            else:
                after[taken & later] += p
        law = after
        require(len(law) <= MAX_STATES // 10, "the instance is too large for this checker")
    return matched / len(rows)


def component(d: int) -> Rows:
    """One component of Section 3.2: servers below d are level 2, and the others level 4."""
    return [list(range(d))] + [[s for s in range(d) if s != (j - 1) % d] + [d + j] for j in range(d)]


def small_instance_ratio(d: int) -> Fraction:
    """Levels 1 and 3 are always matched. Each set of d like level-4 servers then meets d − 1 requests."""
    free = [1 - p for p in ranking(component(d), 2 * d)[d:]]
    late = sum(min(i, d - 1) * comb(d, i) * q**i * (1 - q) ** (d - i) for q in free for i in range(d + 1))
    return Fraction(d * (d + 1) + late, 2 * d * d)


def gamma(d: int, k: int) -> Fraction:
    return 1 - Fraction(d - 1, k + d - 1) * Fraction(d - 1, d) ** k


def eta(d: int) -> Fraction:
    half, p = (d + 1) // 2, Fraction(d // 2, d)
    return 1 - sum(
        (Fraction(i - half, d) * comb(d, i) * p ** (d - i) * (1 - p) ** i for i in range(half, d + 1)), Fraction(0)
    )


# ---- The claims: each function returns the statement that it established ----------------------------


def integers(values: Any, least: int, most: int) -> bool:
    return isinstance(values, list) and all(type(x) is int and least <= x <= most for x in values)


def number(text: Any) -> Fraction:
    require(
        isinstance(text, str) and bool(re.fullmatch(r"[0-9]{1,400}([./][0-9]{1,400})?", text)), "a number is malformed"
    )
    return Fraction(text)


def fields(claim: Claim, verdict: str, *names: str) -> None:
    """The claim may say nothing that goes unchecked."""
    require(claim.keys() == {"id", "verdict", *names}, f"its fields must be id, verdict, {', '.join(names)}")
    require(claim["verdict"] == verdict, f"the verdict is {verdict}, not {claim['verdict']}")


def verdict_on(printed: str, kind: str, true: Fraction) -> str:
    """The verdict's region, for a printed decimal. Each region is an interval of true values."""
    unit, error = Fraction(1, 10 ** len(printed.partition(".")[2])), number(printed) - true
    if kind == "≈":
        return "proved" if abs(error) < unit else "refuted (high)" if error > 0 else "refuted (low)"
    excess = error if kind == "≥" else -error
    return "proved" if excess <= 0 else "unsafe-rounding" if excess < unit else "refuted"


def table_cell(claim: Claim) -> str:
    table, _, place = claim["id"].rpartition("/")
    at = {name: int(x) for name, x in (part.split("=") for part in place.split(","))}
    d, hints = at["d"], []
    k = at.get("k", at.get("l", d))
    if table == "table1":
        what, kind, ends = f"Ranking's ratio on the small-d instance at d = {d}", "≤", [small_instance_ratio(d)]
    elif table == "table5":
        what, kind, ends = f"η({d})", "≤", [eta(d)]
    elif table == "table6/ranking":
        what, kind, ends = f"γ(k = {k}, d = {d})", "≤", [gamma(d, k)]
    elif d == 2:
        what, kind, ends = f"1 − 2^(1 − 2^{k})", "≥", [1 - Fraction(2, 2**2**k)]
    else:
        what, kind, ends = f"f*_{d}({k})", "≈", list(f_star(d, k, claim.get("minimisers")))
        hints = ["minimisers"]
        if table != "table2":
            what, kind, ends = f"1 − 1/{what}", "≥", [1 - 1 / end for end in ends]
    printed = claim.get("printed")
    require(isinstance(printed, str) and "." in printed, "the printed number must be a decimal")
    verdicts = {verdict_on(str(printed), kind, end) for end in ends}
    require(len(verdicts) == 1, "the enclosure is too wide to tell")
    fields(claim, verdict := verdicts.pop().partition(" ")[0], "printed", *hints)
    outcome = {"proved": "holds", "unsafe-rounding": "is false, by under one unit", "refuted": "is false"}[verdict]
    return f"{what} {kind} {printed} {outcome}"


def lemma_3_7(claim: Claim) -> str:
    fields(claim, "proved", "printed")
    rows = component(2) + [[4 + s for s in row] for row in component(2)] + [[2, 6], [3, 7]]
    require((ratio := ranking_literally(rows)) == number(claim["printed"]), f"the ratio is {ratio}")
    return f"Ranking's ratio on Figure 6 (left), over all 8! rank orders, is {ratio}"


def claim_4_13(claim: Claim) -> str:
    fields(claim, "proved", "printed", "tangents")
    bound = number(claim["printed"])
    require(bound >= Fraction("9.7657"), "the bound is weaker than the paper's")
    reached = g_from_below(10000, 10000, claim["tangents"], as_printed=False)
    require(reached >= bound, f"the tangents reach only {float(reached):.6f}")
    return f"g_10000(10000) ≥ {claim['printed']}, with Definition 4.10 corrected (and so as printed, too)"


def lemma_4_11(claim: Claim) -> str:
    fields(claim, "refuted", "d", "l", "minimisers", "tangents")
    d, l = claim["d"], claim["l"]
    require(integers([d], 2, MAX_STEPS) and integers([l], 1, d), "d or l is out of range")
    f, g = f_star(d, l, claim["minimisers"])[1], g_from_below(d, l, claim["tangents"], as_printed=True)
    require(f < g, "the witness does not show g > f")
    return f"with Definition 4.10 as printed, g_{d}({l}) > f_{d}({l}), so Lemma 4.11 is false"


def concavity(claim: Claim) -> str:
    fields(claim, "refuted", "m", "value")
    m1, m2 = map(number, claim["m"])
    require(isinstance(claim["m"], list) and 0 < m1 < 1 and 0 < m2 < 1, "m is outside the unit square")

    def matched(m2: Fraction) -> Fraction:
        """F for d = 3: three steps of the paper's Markov chain, with θ = (m₁m₂, m₂)."""
        none, one, two = Fraction(1), Fraction(0), Fraction(0)
        for _ in range(3):
            none, one, two = none * m1 * m2, none * (1 - m1 * m2) + one * m2, two + one * (1 - m2)
        return one + 2 * two

    # F has degree 3 in m₂, so its central second difference is its second derivative.
    bend = matched(m2 - 1) - 2 * matched(m2) + matched(m2 + 1)
    require(bend == number(claim["value"]) and bend > 0, f"the second derivative is {bend}")
    return f"∂²F/∂m₂² = {bend} > 0 at d = 3, m = ({m1}, {m2}), so F is not concave in m₂"


def record(claim: Claim) -> str:
    fields(claim, "proved", "value", "requests")
    algorithm, d, rows = claim["id"].split("/")[1], int(claim["id"].split("=")[1]), claim["requests"]
    require(isinstance(rows, list) and d <= (n := len(rows)) <= MAX_SERVERS, f"it needs d to {MAX_SERVERS} requests")
    require(
        all(integers(row, 0, n - 1) and len(set(row)) == len(row) == d for row in rows), "a request's degree is not d"
    )
    require(all(sum(s in row for row in rows) == d for s in range(n)), "a server's degree is not d")
    claimed = number(claim["value"])
    # A regular bipartite graph has a perfect matching, so the optimum is n.
    ratio = sum(ranking(rows, n), Fraction(0)) / n if algorithm == "ranking" else ocs(rows, d)
    require(ratio == claimed, f"the ratio is {ratio}")
    # Any regular graph has some ratio. A record must also stand comparison with the paper.
    papers = eta(d) if algorithm == "ocs" else small_instance_ratio(d) if d <= 6 else gamma(d, d)
    strictly = algorithm == "ranking" and d >= 3
    require(ratio < papers if strictly else ratio <= papers, f"it does not beat the paper's {float(papers):.6f}")
    found = f"on a {d}-regular instance of {n} servers, the ratio of {algorithm} is {ratio} ≈ {float(ratio):.6f}"
    return f"{found}, {'below' if strictly else 'at most'} the paper's upper bound ≈ {float(papers):.6f}"


def required_claims() -> Iterator[tuple[str, Callable[[Claim], str]]]:
    """The list is fixed here, so that a certificate cannot leave a claim out."""
    cells = [f"table1/d={d}" for d in range(2, 7)]
    cells += [f"table2/d={d},l={l}" for d in range(3, 11) for l in range(1, d + 1)]
    cells += [f"table3/d={d}" for d in range(3, 11)]
    cells += [f"table4/d={d}" for d in (20, 40, 80, 200, 400, 800, 2000, 4000, 8000)]
    cells += [f"table5/d={d}" for d in range(2, 11)]
    pairs = [f"k={k},d={d}" for k in range(3, 11) for d in range(2, min(k, 8))]
    cells += [f"table6/{side}/{pair}" for pair in pairs for side in ("ocs", "ranking")]
    yield from [("lemma-4.11", lemma_4_11), ("lemma-3.4/concavity", concavity)]
    yield from [("lemma-3.7", lemma_3_7), ("claim-4.13", claim_4_13)]
    yield from ((id, table_cell) for id in cells)
    yield from ((f"record/ranking/d={d}", record) for d in range(2, 8))
    yield from ((f"record/ocs/d={d}", record) for d in (3, 4))


# ---- The tailored rules ------------------------------------------------------------------------------


def rule_type(levels: tuple[int, ...], q: list[Fraction], read: Callable[[str, int], list[int]]) -> int:
    """Tests one type of request, and returns the number of inequalities. All its numbers are in units of 1/scale.

    n counts the request's neighbours at each of its levels, a the free ones, and t the members of a set.
    """
    d, distinct = len(levels), sorted(set(levels))
    n, places = [levels.count(level) for level in distinct], range(len(distinct))
    every = list(product(*(range(count + 1) for count in n)))
    needed = [t for t in every if sum(t) == 1 or (sum(t) > 1 and not (distinct[-1] == d - 1 and t[-1]))]
    (scale,) = read("scale", 1)
    require(scale > 0, "the scale is 0")
    ys = iter(read("y", sum(a[j] > 0 for a in every for j in places)))
    alphas = read("alpha", len(needed))
    betas = iter(read("beta", sum(t[j] < n[j] for t in needed for j in places)))
    whole, each = factorial(d), {}  # each[a][j]/whole is y(a, j)/a_j, the chance of one free server
    for a in every:
        y = [next(ys) if free else 0 for free in a]
        require(sum(y) <= scale, f"(A) fails at a = {a}")
        each[a] = [y[j] * whole // a[j] if a[j] else 0 for j in places]
    tested = len(every)
    for t, alpha in zip(needed, alphas, strict=True):
        beta = [next(betas) if t[j] < n[j] else 0 for j in places]
        start = alpha - sum(map(mul, beta, t))
        for a in product(*(range(t[j], n[j] + 1) for j in places)):
            if whole * scale - sum(map(mul, each[a], t)) > whole * (start + sum(map(mul, beta, a))):
                raise Rejected(f"(B) fails at t = {t}, a = {a}")
            tested += 1
        mean = alpha + sum(beta[j] * (n[j] - t[j]) * q[distinct[j]] for j in places if beta[j])
        allowed = prod((q[l + 1] / q[l]) ** members for l, members in zip(distinct, t, strict=True) if members)
        require(mean <= scale * allowed, f"(C) fails at t = {t}")
    return tested + len(needed)


def tailored_rule(path: Path, d: int) -> str:
    """The types are listed here, so that a file cannot leave one out. No number has a sign, so none is negative."""
    require(path.is_file(), f"{path.name} is missing, though other rules are there")
    require(path.stat().st_size <= MAX_RULE_BYTES, f"{path.name} has more than {MAX_RULE_BYTES:,} bytes")
    lines = iter(path.read_text("ascii").splitlines())
    require(next(lines, "") == "exactbounds tailored rule, format 1", "the first line names no known format")

    def read(word: str, count: int) -> list[int]:
        first, *numbers = next(lines, "").split(" ")
        well_formed = first == word and len(numbers) == count and all(x.isdigit() and len(x) < 10 for x in numbers)
        require(well_formed, f"a line must hold the word {word} and {count} numbers of at most 9 digits, with no sign")
        return list(map(int, numbers))

    q = [Fraction(x, 10**6) for x in read("q", d + 1)]
    require(q[0] == 1 and all(a >= b > 0 for a, b in pairwise(q)), "q must start at 1, never rise, and stay positive")
    require(1 - q[d] >= Fraction(RULES[d]), f"the guarantee is below {RULES[d]}")
    tested = 0
    for levels in combinations_with_replacement(range(d), d):
        try:
            require(tuple(read("type", d)) == levels, "it is missing, or out of order")
            tested += rule_type(levels, q, read)
        except Rejected as error:
            raise Rejected(f"the type {levels}: {error}") from None
    require(next(lines, None) is None, "a line follows the last type")
    return f"all {tested:,} cases of (A) to (C) hold, so the rule's ratio is at least {float(1 - q[d]):.6f}"


# ---- Reading and reporting ---------------------------------------------------------------------------


def unique_keys(pairs: list[tuple[str, Any]]) -> Claim:
    require(len(dict(pairs)) == len(pairs), "a field occurs twice")
    return dict(pairs)


def read_claims(folder: Path, known: list[str]) -> dict[str, Claim]:
    claims: dict[str, Claim] = {}
    for path in sorted(folder.glob("*.json")):
        try:
            require(path.is_file() and path.stat().st_size <= MAX_BYTES, f"not a file of at most {MAX_BYTES:,} bytes")
            form = json.loads(path.read_bytes(), object_pairs_hook=unique_keys)
            require(integers([form["format"]], FORMAT, FORMAT), f"unknown format version {form['format']!r}")
            require(form.keys() == {"format", "claims"}, "its fields must be format and claims")
            for claim in form["claims"]:
                require(claim["id"] in known, f"unknown claim {claim['id']!r}")
                for name, most in (("requests", MAX_SERVERS), ("minimisers", MAX_STEPS), ("tangents", MAX_STEPS)):
                    require(len(claim.get(name, [])) <= most, f"{claim['id']} has more than {most:,} {name}")
                require(claims.setdefault(claim["id"], claim) is claim, f"{claim['id']} occurs twice")
        except Exception as error:
            raise Rejected(f"{path.name}: {reason(error)}") from None
    require(bool(claims), f"{folder}: no certificates")
    missing = [id for id in known if id not in claims]
    require(not missing, f"no certificate for {', '.join(missing[:8])}{', …' * (len(missing) > 8)}")
    return claims


def reason(error: Exception) -> str:
    return str(error) if isinstance(error, Rejected) else f"malformed ({type(error).__name__}: {error})"


def spell(error: Any) -> tuple[str, int]:
    """ASCII for the signs that a console lacks."""
    words = ["<=", ">=", "~", "-", "*", "...", "eta", "gamma", "phi", "d", "^2", "_2"]
    text = error.object[error.start : error.end].translate(dict(zip(map(ord, "≤≥≈−·…ηγφ∂²₂"), words, strict=True)))
    return text.encode("ascii", "backslashreplace").decode(), error.end


def main(arguments: list[str]) -> int:
    """Stops at the first claim that does not hold."""
    if len(arguments) > 1 or arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 2
    checks, id = dict(required_claims()), ""
    folder = Path(arguments[0]) if arguments else Path(__file__).parent / "certificates"
    try:
        claims = read_claims(folder, list(checks))
        # Folders from before the rules have none of their files. The shipped one must have them.
        rules = RULES if not arguments or any(folder.glob("tailored-*")) else {}
        for d in rules:
            id = f"tailored/d={d}"
            print(f"{id}: {tailored_rule(folder / f'tailored-{d}.txt', d)}", flush=True)
        for id, check in checks.items():
            print(f"{id}: {check(claims[id])}", flush=True)
    except Exception as error:  # whatever goes wrong, nothing is accepted
        print(f"REJECTED {id}{': ' * bool(id)}{reason(error)}")
        return 1
    counts = Counter(claim["verdict"] for claim in claims.values())
    listed = ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())
    covered = f"The {len(rules)} tailored rules hold." if rules else "This folder does not cover the tailored rules."
    print(f"\n{NOT_COVERED}\n\n{covered}\nAll {len(checks)} verdicts are established: {listed}.")
    return 0


if __name__ == "__main__":
    codecs.register_error("spell", spell)
    sys.stdout.reconfigure(errors="spell")  # type: ignore[union-attr]
    if hasattr(signal, "SIGPIPE"):  # so that `| head` ends it quietly
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.exit(main(sys.argv[1:]))
