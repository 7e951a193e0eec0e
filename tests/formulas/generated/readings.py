"""Cases for the reader alone: `read_as` reads back as the same formula, and no meaningful token is dropped."""

from contextlib import suppress

from formulas.generated.asking import DECLINED, REFUSALS, RIGHT, SKIPPED, WRONG, Crash, Question
from formulas.generated.drawing import BINDERS, Draw
from formulas.generated.notations import BY_SYMPY, TOKEN, let_texts, printed
from formulas.generated.reference import real
from formulas.generated.trees import read, shape
from formulas.generated.values import FINITE, NO_VALUE, truth_of

from exactbounds.formulas import define, read_chain
from exactbounds.formulas.syntax.words import is_latex

# Spaces, sizes and styles. A sign of multiplication may be left out too, but not changed.
_IDLE = {r"\,", r"\left", r"\right", r"\bigl", r"\bigr", r"\limits", r"\mathrm", r"\text{if }", r"\text{for}", r"\:"}
_TIMES = {"*", r"\cdot", r"\times"}
_RIVALS = [
    ["+", "-", "/"], ["<", "<=", ">", "="], [r"\le", r"\geq", r"\ne", r"\leq"], ["(", "["], [")", "]"], ["^", "_"],
    ["sin", "cos", "log", "exp"], [r"\sin", r"\cos", r"\log", r"\sqrt"], ["sum", "prod", "integral", "minimum"],
    [r"\sum", r"\prod", r"\int", r"\min", r"\max"], [r"\lfloor", r"\lceil"], [r"\rfloor", r"\rceil"],
    [r"\frac", r"\binom"], list("ijkxyte"),
]
_STRAYS = ["|", "7", "!", ",", ";", ":", "'", "-", "=", "@"]
_GAPS = [r"\qquad", "\\\\", "$ $", "&"]
_LATEX_STRAYS = [*_GAPS, r"\{", r"\}", r"\pm", r"\mid", r"\dots", r"\%", r"\|"]


def read_back(random, notation):
    with_definitions = random.random() < 0.3
    draw = Draw(random, FINITE if with_definitions else BINDERS, 3, 0.05, for_sympy=notation in BY_SYMPY)
    draw.define(random.randint(1, 3) * with_definitions)
    text, meant = printed(draw.formula(random.randint(1, 3 if with_definitions else 4)), notation, random)
    question = Question(text, tuple(let_texts(draw.definitions, notation, random)))
    try:
        return _read_back(question, meant if notation in ("plain", "varied") else None)
    except Exception:
        raise Crash(question) from None


def _read_back(question, drawn):
    names = {}
    try:
        for text in question.let:
            names = define(text, names)
        (side,), _ = read_chain(question.formula, names)
    except REFUSALS as refusal:
        return question.outcome(DECLINED, str(refusal))
    first = read(question.formula, names)
    if drawn and shape(first) != shape(drawn):
        return question.outcome(WRONG, f"it is misread as {side.read_as}")
    try:
        (again,), _ = read_chain(side.read_as, names)
    except REFUSALS as refusal:
        return question.outcome(WRONG, f"{side.read_as} is refused: {refusal}")
    second = read(side.read_as, names)
    if shape(first) == shape(second) and again.literal == side.literal:
        return question.outcome(RIGHT)
    if not names:
        return question.outcome(WRONG, f"{side.read_as} reads back as {again.read_as}")
    before, after = truth_of(first), truth_of(second)  # the definitions are written out, so the trees differ
    if before in (None, NO_VALUE) or after is None:
        return question.outcome(SKIPPED)
    slack = before.error + abs(real(before.value)) / 10**12
    if after == NO_VALUE or abs(real(before.value) - real(after.value)) > slack:
        return question.outcome(WRONG, f"{side.read_as} has another value")
    return question.outcome(RIGHT)


def tokens(random, notation):
    """One case tries every token of its formula."""
    draw = Draw(random, BINDERS, for_sympy=notation in BY_SYMPY)
    text = printed(draw.formula(random.choice([1, 1, 2])), notation, random).text
    if (original := _reading(text)) is None:
        return Question(text).outcome(DECLINED)
    found = list(TOKEN.finditer(text))
    for token in random.sample(found, min(len(found), 40)):
        for other in _changes(random, text, token):
            changed = f"{text[: token.start()]} {other} {text[token.end() :]}"
            if (reading := _reading(changed)) == original and not _means_the_same(text, token, other):
                return Question(changed).outcome(WRONG, f"{other!r} for {token[0]!r} leaves {text} as it is: {reading}")
    return Question(text).outcome(RIGHT)


def _reading(text):
    """`read_as` stands for the tree: `read_back` shows that it does."""
    try:
        with suppress(*REFUSALS):
            sides, relations = read_chain(text, {})
            return [side.read_as for side in sides], relations
    except Exception:
        raise Crash(Question(text)) from None
    return None


def _changes(random, text, token):
    if token[0] in _IDLE:
        return []
    rivals = next((row for row in _RIVALS if token[0] in row), _STRAYS)
    strays = _STRAYS + _LATEX_STRAYS * is_latex(text)
    others = [random.choice(rivals), random.choice(strays)] + [""] * (token[0] not in _TIMES)
    return [other for other in others if other != token[0]]


def _means_the_same(text, token, other):
    before, after = text[: token.start()].rstrip(), text[token.end() :].lstrip()
    if token[0] == "1" and other in ("", *_GAPS):  # the integral of 1 may be written without it
        return after.startswith(("d", r"\,", r"\mathrm{d}"))
    if other == "|" and token[0] in (r"\lvert", r"\rvert"):  # another spelling of the same bar
        return True
    is_beside_infinity = before.endswith(("oo", r"\infty")) or after.startswith(("-oo", r"-\infty"))
    return is_beside_infinity and token[0] in "()[]" and other in tuple("()[]")
