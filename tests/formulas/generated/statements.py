"""Statements with a planted counterexample. "Proved" is then wrong, and a witness must really fail.

Each maker returns a statement and the points where it may fail; mpmath says whether it does. Some are left true,
so that a false refutation shows too.
"""

from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from formulas.generated.asking import DECLINED, RIGHT, SKIPPED, WRONG, Outcome, Question
from formulas.generated.drawing import BINDERS, Draw
from formulas.generated.notations import BY_SYMPY, LATEX_RELATIONS, let_texts, printed
from formulas.generated.reference import COMPARE, NoValue, Unsure, real, reference
from formulas.generated.trees import rational, tree
from mpmath import mp

from exactbounds.formulas import PROVED, UNDECIDED, Node, WorkSpent
from exactbounds.formulas.syntax.printing import plain_text, printed_number
from exactbounds.formulas.tree import OPERATIONS, apply, variable

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_IDENTITIES = [
    ("sin(f)^2 + cos(f)^2", "1"), ("exp(log(1 + f^2))", "1 + f^2"), ("sqrt(f^2)", "abs(f)"), ("f", "f"),
    ("(f + 1)^2", "f^2 + 2*f + 1"), ("sin(2*f)", "2*sin(f)*cos(f)"), ("floor(f) + frac(f)", "f"),
    ("log(8)/log(2)*f", "3*f"), ("erf(f) + erfc(f)", "1"), ("max(f, 1) + min(f, 1)", "f + 1"),
    ("tanh(f)*cosh(f)", "sinh(f)"), ("sum(f*k, k, 1, 4)", "10*f"), ("sqrt(2)*sqrt(3)*f", "sqrt(6)*f"),
]
_ERRORS = [
    "0", "t", "-t", "abs(t - exp(-700))", "exp(-10^5)", "1 - cos(10^(-170))", "tanh(400) - 1", "max(0, f - 1)*t",
    "-erfc(30)", "2^(-2^20)",
]
# These hold only for some f, and an unwary rule of algebra takes them for identities.
_HALF_IDENTITIES = [
    ("sqrt(f^2)", "f"), ("asin(sin(f))", "f"), ("atan(tan(f))", "f"), ("(f^2)^(3/2)", "f^3"), ("abs(f)", "f"),
    ("acos(cos(f))", "f"), ("atan(f) + atan(1/f)", "pi/2"), ("acosh(cosh(f))", "f"), ("floor(2*f)", "2*floor(f)"),
    ("lambertw(f*exp(f))", "f"), ("0^(f^2)", "0"),
]
# Each is 1 at u = 0, and lies in [0, 1].
_BUMPS = [
    "exp(-u^2)", "1/(1 + u^2)", "max(0, 1 - abs(u))", "cases(1, u = 0, 0)", "exp(-abs(u))", "1/(1 + u^4)",
    "cases(1, -1 < u < 1, 0)", "floor(1/(1 + u^2))", "0^abs(u)", "erfc(u^2)", "1 - tanh(u^2)",
]
# Each is at least 0 for x ≥ 0.
_ROOM = [
    "0", "1", "x^2", "x", "x - log(1 + x)", "exp(x) - 1 - x", "x - sin(x)", "1/(1 + x)", "exp(-x)", "sqrt(x)",
    "1 - cos(x)", "(x - 1)^2", "x - atan(x)", "abs(x - 2)", "x - floor(x)",
]
_SLOW_TO_FAST = [
    "exp(-x)", "erfc(sqrt(x))*x", "1/x^2", "zeta(x + 1) - 1 + 1/x", "1/log(x + 1)", "atan(x)", "log(log(x + 2))",
    "harmonic(x)", "log(x + 1)^3", "x^(1/10)", "sqrt(x)", "x/log(x + 1)", "floor(x)", "x*lambertw(x)", "x^2", "x^5",
    "exp(sqrt(x))", "(11/10)^x", "cosh(x)", "Gamma(x)", "x^x",
]
# Each rises or falls to its limit, as x grows.
_LIMITS = [
    ("(1 + 1/x)^x", "e"), ("(1 - 1/(x + 1))^x", "1/e"), ("x*sin(1/x)", "1"), ("x^(1/x)", "1"), ("atan(x)", "pi/2"),
    ("harmonic(x) - log(x)", "euler_gamma"), ("sqrt(x^2 + x) - x", "1/2"), ("(1/x)^(1/log(x + 1))", "1/e"),
    ("x*log(1 + 1/x)", "1"), ("exp(-x)^(1/x)", "1/e"), ("floor(x)/x", "1"), ("Gamma(x + 1/2)/Gamma(x)/sqrt(x)", "1"),
]
_NEED_POSITIVE = ["sqrt(u)", "log(u)", "u^(1/3)", "u^pi", "acosh(1 + u)", "cases(1, u > 0)", "li(u)", "asin(exp(-u))"]
_TRUE_OF_ANYTHING = [
    ("g", "=", "g"), ("0*g", "=", "0"), ("g^2", ">=", "0"), ("exp(g)", ">", "0"), ("sin(g)", "<", "2"),
    ("g^0", "=", "1"), ("max(g, x)", ">=", "x"), ("g + x - g", "<=", "x"), ("abs(g)", "!=", "-1"),
    ("cases(1, g > 0, 1)", "=", "1"), ("binomial(g, 0)", "=", "1"), ("sum(g/2^k, k, 1, oo)^2", ">=", "0"),
    ("integral(g, t, 0, 1)", "=", "g"), ("floor(atan(g))", "<", "2"), ("minimum(g^2 + t, t, 0, 1)", ">=", "0"),
]
_ON_INTEGERS = [
    "(-1)^n", "sum(1/k, k, 1, n)", "sum(k^2, k, 0, n)", "binomial(n, 2)", "factorial(n)/n^n", "floor(n/2)",
    "cos(pi*n)/n", "prod(1 + 1/k^2, k, 1, n)", "binomial(2*n, n)/4^n", "(-1/2)^n", "sum(1/k^2, k, 1, n)",
]


class Span(NamedTuple):
    """An end is a tree, or None for an infinite one."""

    x: Node
    low: Node | None
    high: Node | None
    has_low: bool = True
    has_high: bool = True
    integer: bool = False

    def __str__(self):
        low = "(-oo" if self.low is None else "(["[self.has_low] + plain_text(self.low)
        high = "oo)" if self.high is None else plain_text(self.high) + ")]"[self.has_high]
        return f"{'integer ' * self.integer}{self.x.value} in {low}, {high}"

    def contains(self, point):
        y = point[self.x]
        above = self.low is None or holds(self.x, ">=" if self.has_low else ">", self.low, point)
        below = self.high is None or holds(self.x, "<=" if self.has_high else "<", self.high, point)
        return above and below and (y.denominator == 1 or not self.integer)


class Statement(NamedTuple):
    """The ends of the `spans` are rational, at rational points.

    `margin` is left − right with the common parts taken out, since mpmath cannot tell a tie.
    """

    left: Node
    relation: str
    right: Node
    spans: tuple[Span, ...] = ()
    suspects: tuple[dict, ...] = ({},)
    margin: Node | None = None

    def fails_at(self, point, thorough=False):
        """None if mpmath cannot tell."""
        with suppress(NoValue, Unsure):
            if not all(span.contains(point) for span in self.spans):
                return False
            if self.margin is None:
                return not holds(self.left, self.relation, self.right, point, thorough)
            reference(tree("a + b + 1/pi", a=self.left, b=self.right), point)  # both must have a value
            return not holds(self.margin, self.relation, rational(0), point, thorough)
        return None


def holds(left, relation, right, point, thorough=False):
    with suppress(Unsure), mp.workprec(200):
        a, b = (reference(side, point, thorough) for side in (left, right))
        gap = real(a.value) - real(b.value)
        if abs(gap) > a.error + b.error + abs(real(a.value)) / 2**190:
            return COMPARE[relation](gap, 0)
    return COMPARE[relation](reference(tree("a - b", a=left, b=right), point, thorough).value, 0)


def case(maker, steps):
    def run(random, notation):
        budget = steps * (10 if random.random() < 0.03 else 1)  # or a fault late in a long proof would never show
        draw = Draw(random, ("sum", "prod"), nesting=1, for_sympy=notation in BY_SYMPY, tame=random.random() < 0.7)
        draw.define(random.choice([0, 0, 0, 0, 1, 2]))
        for _ in range(5):
            with suppress(NoValue, Unsure):
                return _asked(maker(draw), draw, notation, budget)
        return Question("").outcome(SKIPPED)

    return run


def _asked(statement, draw, notation, steps):
    first, left = printed(statement.left, notation, draw.random)
    second, right = printed(statement.right, notation, draw.random)
    if left is None or right is None:
        raise Unsure
    relation = statement.relation
    if draw.random.random() < 0.5:
        first, relation, second = second, _MIRRORED.get(relation, relation), first
    text = f"{first} {LATEX_RELATIONS[relation] if 'latex' in notation else relation} {second}"
    let = let_texts(draw.definitions, notation, draw.random)
    question = Question(text, tuple(let), tuple(map(str, statement.spans)))
    found = question.answer(steps)
    if not isinstance(found, Exception) and not statement.spans and draw.random.random() < 0.2:
        again = question._replace(formula=found.read_as).answer(2 * steps)
        verdicts = {found.verdict, UNDECIDED if isinstance(again, WorkSpent) else getattr(again, "verdict", None)}
        if len(verdicts) > 1 and UNDECIDED not in verdicts:
            return question.outcome(WRONG, f"it is {found.verdict}, but {found.read_as} gives {again!r}")
    return judged(statement._replace(left=left, right=right), question, found)


def judged(statement, question, found):
    if isinstance(found, Exception) or found.verdict == UNDECIDED:
        has_value = any(statement.fails_at(point) is not None for point in statement.suspects)
        return question.outcome(DECLINED if has_value else SKIPPED, getattr(found, "reason", str(found)))
    if found.verdict == PROVED:
        failures = [statement.fails_at(point) for point in statement.suspects]
        for point, fails in zip(statement.suspects, failures, strict=True):
            if fails and statement.fails_at(point, thorough=True):
                place = ", ".join(f"{x.value} = {y}" for x, y in point.items())
                return question.outcome(WRONG, "proved, but it fails" + f" at {place}" * bool(place))
        return question.outcome(RIGHT if False in failures else SKIPPED)
    if statement.spans and not found.witness:
        return question.outcome(RIGHT if any(map(statement.fails_at, statement.suspects)) else SKIPPED)
    point = {span.x: found.witness[span.x.value] for span in statement.spans}
    if (fails := statement.fails_at(point)) is False and statement.fails_at(point, thorough=True) is False:
        return question.outcome(WRONG, f"{found.verdict}, but {found.witness or 'it'} is no counterexample")
    return question.outcome(RIGHT if fails else SKIPPED)


def _tiny(random, most=40):
    return tree("10^(-n)", n=random.choice([n for n in (1, 2, 3, 6, 12, 25, 40, 80, 290, 320, 400) if n <= most]))


def _just_beside(random, node, point, above, digits):
    """A decimal that differs from the value in about its last digit."""
    with mp.workprec(300):
        value = real(reference(node, point).value)
        if not 10**-20 < abs(value) < 10**20:
            raise Unsure
        places = max(digits - int(mp.log10(abs(value))), 1)
        units = int(mp.floor(value * 10**places)) + (1 if above else -random.randint(0, 1))
    whole, decimals = divmod(abs(units), 10**places)
    size = apply("literal", value=f"{whole}.{decimals:0{places}}")
    return apply("negative", size) if units < 0 else size


def closed(draw):
    random, relation = draw.random, draw.random.choice(list(COMPARE))
    draw.extremes = random.choice([0, 0, 0.2])
    f = draw.formula(random.randint(0, 3))
    if random.random() < 0.15:
        if random.random() < 0.5:
            return Statement(f, relation, f, margin=rational(0))
        return Statement(f, relation, tree("f*(1 + t)", f=f, t=_tiny(random, 400)))
    return Statement(f, relation, _just_beside(random, f, {}, random.random() < 0.5, random.randint(1, 25)))


def rounded(random, notation):
    """A value beside a decimal that claims to be less than one unit of its last digit away."""
    f = Draw(random).formula(random.randint(1, 2))
    f = tree("f/3", f=f) if printed_number(f) else f  # of two printed numbers, the coarser would set the unit
    try:
        decimal = _just_beside(random, f, {}, random.random() < 0.3, random.randint(1, 25))
    except (NoValue, Unsure):
        return Outcome(SKIPPED)
    digits, sign = plain_text(decimal), LATEX_RELATIONS["~="] if notation == "latex" else "~="
    unit = rational(Fraction(1, 10 ** len(digits.partition(".")[2])))
    question = Question(f"{printed(f, notation, random).text} {sign} {digits}")
    return judged(Statement(tree("abs(f - d)", f=f, d=decimal), "<", unit), question, question.answer(50_000))


def hole(random, notation):
    """It holds wherever it has a value, but on a narrow stretch, or at one integer, it has none."""
    integer = random.random() < 0.3
    x = variable("n" if integer else "x")
    span, points = _span(random, x, integer=integer)
    u = tree("(x - c)^2 - t", x=x, c=random.choice(points), t=_tiny(random))
    gap = tree(random.choice(_NEED_POSITIVE), u=u)
    left, relation, right = random.choice(_TRUE_OF_ANYTHING)
    first, second = (printed(tree(side, g=gap, x=x), notation, random).text for side in (left, right))
    question = Question(f"{first} {LATEX_RELATIONS[relation] if notation == 'latex' else relation} {second}")
    question = question._replace(ranges=(str(span),))
    is_proved = getattr(question.answer(40_000), "verdict", None) == PROVED
    return question.outcome(WRONG, "proved, but it has no value somewhere") if is_proved else question.outcome(RIGHT)


def near_identity(draw):
    """Two sides that differ by less than a first look shows."""
    random, x = draw.random, variable("x")
    on_a_range = random.random() < 0.4
    f = draw.using(x, 1, {}) if on_a_range else draw.formula(random.randint(0, 2))
    is_half = random.random() < 0.3
    left, right = (tree(side, f=f) for side in random.choice(_HALF_IDENTITIES if is_half else _IDENTITIES))
    margin = None if is_half else tree(random.choice(_ERRORS), f=f, t=_tiny(random, 400))
    left = tree("a + m", a=left, m=margin) if margin else left
    relation = random.choice(["=", "=", *COMPARE])
    if not on_a_range:
        return Statement(left, relation, right, margin=margin)
    span, points = _span(random, x)
    return Statement(left, relation, right, (span,), tuple({x: y} for y in random.sample(points, 3)), margin)


def _span(random, x, least=-3, integer=False):
    """A range, and points of it: at its ends, just inside them, in the middle, and far out."""
    low = Fraction(random.randint(least, 2)) + (not integer) * random.choice([0, 0, Fraction(1, 2), Fraction(1, 3)])
    width = random.choice([3, 10, 400, 10**6, None, None] if integer else [1, 1, 2, 10, 1000, None, None])
    has_low, has_high = random.random() < 0.75, random.random() < 0.75
    step = 1 if integer else Fraction(1, 10 ** random.choice([1, 3, 9, 30]))
    points = [low + step] + [low] * has_low
    if width is None:
        points += [low + random.randint(2, 50), *(low + 10 ** random.choice([2, 3, 4, 9, 30]) for _ in range(2))]
    else:
        points += [low + width - step] + [low + width] * has_high
        points += [low + (random.randint(1, width - 1) if integer else width * Fraction(random.randint(1, 96), 97))]
    return Span(x, rational(low), width and rational(low + width), has_low, has_high, integer), points


def _dipped(draw, base, spans, point):
    """base + room ≥ base, but for a narrow dip at the point."""
    random = draw.random
    room = tree(random.choice(_ROOM), x=random.choice(spans).x)
    width = tree("10^(-n)", n=random.choice([0, 1, 2, 4, 8, 20]))
    bumps = [tree(random.choice(_BUMPS), u=tree("(x - c)/w", x=x, c=c, w=width)) for x, c in point.items()]
    bump = apply("mul", *bumps) if len(bumps) > 1 else bumps[0]
    relation, depth = random.choice([(">=", _tiny(random)), (">=", _tiny(random, 3)), (">", rational(0))])
    left, margin = (tree(side, g=base, r=room, t=depth, b=bump) for side in ("g + r - (r + t)*b", "r*(1 - b) - t*b"))
    return Statement(left, relation, base, spans, (point,), margin)


def dip(draw, integer=False):
    random, x = draw.random, variable("n" if integer else "x")
    span, points = _span(random, x, least=int(integer), integer=integer)
    base = draw.formula(random.randint(0, 2), {x.value: x})
    if integer and random.random() < 0.4:
        base = tree(random.choice(_ON_INTEGERS), n=x)
    return _dipped(draw, base, (span,), {x: random.choice(points)})


def peak(draw, integer=False):
    """A bound that the greatest of some samples just passes."""
    random, x = draw.random, variable("n" if integer else "x")
    span, points = _span(random, x, least=1 if integer else -3, integer=integer)
    f = draw.using(x, random.randint(1, 3), {})
    if integer and random.random() < 0.5:
        f = tree(random.choice(["f*g", "f + g", "g"]), f=f, g=tree(random.choice(_ON_INTEGERS), n=x))
    points += [min(points) + (i if integer else Fraction(i, 7)) for i in range(1, 7)]
    return below_the_highest(random, f, (span,), [{x: y} for y in points])


def below_the_highest(random, f, spans, points, digits=(2, 4, 8, 20)):
    heights, sign = [], random.choice([1, -1])
    for point in points:
        with suppress(Unsure):
            if all(span.contains(point) for span in spans):
                heights.append((sign * real(reference(f, point).value), point))
    if not heights:
        raise Unsure
    _, point = max(heights, key=lambda pair: pair[0])
    is_planted = random.random() < 0.85
    bound = _just_beside(random, f, point, above=(sign < 0) == is_planted, digits=random.choice(digits))
    return Statement(f, random.choice(["<", "<="] if sign > 0 else [">", ">="]), bound, spans, (point,))


def far_out(draw):
    """It holds at first, and fails only far out, or very near an open end."""
    random, x = draw.random, variable("x")
    way = random.choice(["x", "x", "integer", "-x", "1/x", "1/(1 - x)"])
    t = x if way == "integer" else tree(way, x=x)
    if random.random() < 0.35:
        f, limit = random.choice(_LIMITS)
        left, right = tree(f"abs({f} - ({limit}))", x=t), _tiny(random, 12)
        if random.random() < 0.6:
            left = tree(f"({f} - ({limit}))*s", x=t, s=random.choice([1, -1]))
    else:
        slow, fast = sorted(random.sample(range(len(_SLOW_TO_FAST)), 2))
        left, right = tree(_SLOW_TO_FAST[slow], x=t), tree(f"c*({_SLOW_TO_FAST[fast]})", x=t, c=_tiny(random))
    two, half = rational(2), rational(Fraction(1, 2))
    span, place = {
        "-x": (Span(x, None, rational(-2)), lambda y: -y),
        "1/x": (Span(x, rational(0), half, has_low=False), lambda y: 1 / y),
        "1/(1 - x)": (Span(x, half, rational(1), has_high=False), lambda y: 1 - 1 / y),
    }.get(way, (Span(x, two, None, integer=way == "integer"), lambda y: y))
    return Statement(left, ">=", right, (span,), tuple({x: place(Fraction(10**k))} for k in (1, 3, 6, 14, 50, 300)))


def dependent(draw):
    """Two or three ranges, of which the later ones mostly depend on the earlier."""
    random, spans, integer = draw.random, [], draw.random.random() < 0.3
    for name in ("njk" if integer else "yxt")[: random.choice([2, 2, 2, 3])]:
        ends = [("0", "1"), ("1", "3")] if not integer else [("1", "6"), ("0", "40")]
        if spans:
            ends = [ends[0], ("0", "y"), ("y", "2*y + 1"), ("y - 1", "y^2 + 1"), ("-y", "y"), ("y", "y + 2")]
        low, high = (tree(end, y=spans[-1].x) if spans else tree(end) for end in random.choice(ends))
        is_integer = integer and (len(spans) < 1 or spans[-1].integer) and (not spans or random.random() < 0.7)
        spans.append(Span(variable(name), low, high, random.random() < 0.85, random.random() < 0.85, is_integer))
    f = draw.using(spans[-1].x, random.randint(1, 2), {span.x.value: span.x for span in spans})
    if random.random() < 0.4:
        return _dipped(draw, f, tuple(spans), _point_of(random, spans))
    return below_the_highest(random, f, tuple(spans), [_point_of(random, spans) for _ in range(8)])


def _point_of(random, spans):
    point = {}
    for span in spans:
        low, high = (reference(end, point).value for end in (span.low, span.high))
        shares = [Fraction(random.randint(1, 12), 13), *[0] * span.has_low, *[1] * span.has_high]
        y = low + (high - low) * random.choice(shares)
        point[span.x] = Fraction(round(y)) if span.integer else y
    return point


def with_a_parameter(draw):
    """The range's variable stands inside a binder."""
    random, x = draw.random, variable("x")
    draw.binders = [name for name in BINDERS if OPERATIONS[name].sympy or not draw.for_sympy]
    draw.tame, draw.nesting = True, random.choice([1, 1, 2])
    f = next(one for one in iter(lambda: draw.binder(2, {"x": x}), None) if x in one.free)
    span = Span(x, rational(0), rational(1))
    return below_the_highest(random, f, (span,), [{x: Fraction(i, 2)} for i in range(3)], (2, 4, 8))
