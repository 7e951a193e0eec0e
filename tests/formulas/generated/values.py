"""Cases that ask for a value. The enclosure must hold mpmath's value, and a formula with none must get none."""

from contextlib import suppress
from fractions import Fraction

from formulas.generated.asking import DECLINED, RIGHT, SKIPPED, WRONG, Question
from formulas.generated.drawing import BINDERS, Draw
from formulas.generated.notations import BY_SYMPY, let_texts, printed
from formulas.generated.reference import NoValue, Unsure, real, reference
from mpmath import mp

FINITE = ("sum", "prod")
NO_VALUE = "no value"


def closed(random, notation, **style):
    draw = Draw(random, for_sympy=notation in BY_SYMPY, **style)
    return _judged(draw, lambda: draw.formula(random.randint(1, 4)), notation, 50_000, random.choice([5, 12, 25]))


def smooth(random, notation):
    return closed(random, notation, smooth=True, binders=FINITE)


def extreme(random, notation):
    return closed(random, notation, extremes=0.35)


def sums(random, notation):
    draw = Draw(random, FINITE, nesting=3, for_sympy=notation in BY_SYMPY)
    return _judged(draw, lambda: draw.binder(3, {}), notation, 100_000)


def binders(random, notation, smooth=False):
    draw = Draw(random, BINDERS, extremes=0.02, smooth=smooth, for_sympy=notation in BY_SYMPY)
    return _judged(draw, lambda: draw.binder(random.choice([2, 2, 3]), {}), notation, 300_000, 10)


def smooth_binders(random, notation):
    return binders(random, notation, smooth=True)


def definitions(random, notation):
    draw = Draw(random, BINDERS if random.random() < 0.03 else FINITE, tame=True, for_sympy=notation in BY_SYMPY)
    draw.define(random.randint(1, 3))
    return _judged(draw, lambda: draw.call(draw.definitions[-1], 3, {}), notation, 100_000)


def _judged(draw, formula, notation, steps, digits=12):
    for _ in range(3):  # or too many would have no value
        text, meant = printed(formula(), notation, draw.random)
        if (truth := truth_of(meant)) not in (None, NO_VALUE) or draw.random.random() < 0.3:
            break
    question = Question(text, tuple(let_texts(draw.definitions, notation, draw.random)), digits=digits)
    found = question.answer(steps)
    if (outcome := compared(question, found, truth)).status == WRONG:  # a coarse grid may have missed something
        return compared(question, found, truth_of(meant, thorough=True))
    return outcome


def truth_of(node, thorough=False):
    """None if mpmath cannot tell."""
    with suppress(Unsure):
        try:
            return node and reference(node, thorough=thorough)
        except NoValue:
            return NO_VALUE
    return None


def compared(question, found, truth):
    if truth is None:
        return question.outcome(SKIPPED)
    if isinstance(found, Exception):
        return question.outcome(RIGHT, NO_VALUE) if truth == NO_VALUE else question.outcome(DECLINED, str(found))
    if truth == NO_VALUE:
        return question.outcome(WRONG, f"it has no real value, but got {found!r}")
    if not _holds(found, truth):
        return question.outcome(WRONG, f"mpmath has {mp.nstr(real(truth.value), 30)}, but got {found!r}")
    return question.outcome(RIGHT)


def _holds(found, truth):
    if isinstance(truth.value, Fraction) and found.exact is not None and found.exact != truth.value:
        return False
    with mp.workprec(600):
        value = real(truth.value)
        slack = truth.error + mp.ldexp(abs(value), -500)
        enclosures = [(mp.mpf(str(found.lower)), mp.mpf(str(found.upper)))]
        enclosures += [(real(found.exact),) * 2] if found.exact is not None else []
        return all(low - slack <= value <= high + slack for low, high in enclosures)
