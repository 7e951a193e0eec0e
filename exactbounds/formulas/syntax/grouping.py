"""What the grammar cannot see for itself: which bar opens, how far an argument reaches, and where a gap parts."""

from collections.abc import Callable, Container
from itertools import pairwise

from exactbounds.errors import InputError
from exactbounds.formulas.syntax.latex_words import latex_words
from exactbounds.formulas.syntax.words import (
    CLOSING,
    ENDS_A_VALUE,
    FUNCTIONS,
    OPENING,
    SIGN_OF_A_BODY,
    STARTS_A_VALUE,
    Ambiguous,
    Word,
    plain_words,
    symbol,
)
from exactbounds.formulas.tree import TooDeep

MAX_LENGTH, _MOST_BRACKETS = 100_000, 60
_TAKES = {"_FRAC": 2, "_BINOM": 2, "_SQRT": 1, "_UP": 1, "_DOWN": 1}
_ONE = Word("NUMBER", "1")


def words(text: str, latex: bool, known: Container[str], takes_arguments: Callable[[str], bool]) -> list[Word]:
    """`known` holds the user's names."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"a formula is limited to {MAX_LENGTH:,} characters")
    text = text.replace("−", "-").replace("π", r"\pi " if latex else " pi ")
    if not latex:
        return _paired(_calls_in_exponents(_with_functions(plain_words(text, known), known), takes_arguments))
    found = _differentials(_braced(_paired(_positive_parts(_with_functions(latex_words(text, known), known)))))
    _refuse_two_formulas(found)
    return _signs_after_bounds(found)


def _with_functions(found: list[Word], known: Container[str]) -> list[Word]:
    r"""A name such as \zeta is a variable if it ever stands without an argument."""
    followed = zip(found, [*found[1:], Word("", "")], strict=False)
    alone = {word.text for word, after in followed if after.kind not in (*OPENING, "_UP", "_DOWN")}

    def is_function(word: Word) -> bool:
        is_built_in = word.kind == "NAME" and word.text in FUNCTIONS and word.text not in known
        return is_built_in and (FUNCTIONS[word.text].bare or word.text not in alone)

    return [word._replace(kind="FUNCTION") if is_function(word) else word for word in found]


def _calls_in_exponents(found: list[Word], takes_arguments: Callable[[str], bool]) -> list[Word]:
    """The f of 2^f(3)."""
    in_exponent = False
    for i, (word, after) in enumerate(pairwise(found)):
        if in_exponent and word.kind == "NAME" and after.kind == "_OPEN" and takes_arguments(word.text):
            found[i] = word._replace(kind="FUNCTION")
        in_exponent = word.kind == "_UP" or (in_exponent and word.kind == "SIGN")
    return found


def _positive_parts(found: list[Word]) -> list[Word]:
    result: list[Word] = []
    for word in found:
        if word.kind == "NUMBER" and result[-1:] == [Word("PLUS_PART", "+")]:
            raise Ambiguous("TeX takes only + as the exponent; put it in braces")
        result.append(word)
        for script in (["^", "+"], ["^", "{", "+", "}"], ["_", "+"], ["_", "{", "+", "}"]):
            before, *last = result[-len(script) - 1 :]
            if before.kind in ("_CLOSE", "_UNSQUARE") and [one.text for one in last] == script:
                result[-len(script) :] = [Word("PLUS_PART", "".join(script[1:]))]
                break
    return result


def _paired(found: list[Word]) -> list[Word]:
    """Tell opening bars from closing ones, and bound the depth before the parser sees it."""
    stack: list[str] = []
    closed_at: dict[int, int] = {}
    for i, word in enumerate(found):
        if word.kind == "BAR":
            after_a_value = i > 0 and found[i - 1].kind in ENDS_A_VALUE
            closes = after_a_value and stack[-1:] == ["_ABS"]
            earlier = closed_at.get(len(stack))
            if not closes and after_a_value and earlier and found[earlier + 1].kind in ("NAME", "NUMBER"):
                raise Ambiguous(r"the bars can be paired in two ways; write abs() or \left| and \right|")
            found[i] = word = word._replace(kind="_UNABS" if closes else "_ABS")
            closed_at[len(stack) - closes] = i * closes
        if word.kind in OPENING:
            stack.append(word.kind)
            if len(stack) > _MOST_BRACKETS:
                raise TooDeep
        elif word.kind in CLOSING and stack:
            stack.pop()
    return found


def _braced(found: list[Word]) -> list[Word]:
    r"""Put braces around each argument that has none, as in \frac12 and x^2."""
    result: list[Word] = []
    pending, wanted = found[::-1], [0]  # for each open bracket, the arguments that are still to come
    while pending:
        word = pending.pop()
        optional = word.kind == "_SQUARE" and bool(result) and result[-1].kind == "_SQRT"
        if wanted[-1] and not optional:
            wanted[-1] -= 1
            if word.kind in ("NUMBER", "NAME", "INFINITY"):
                if word.kind == "NUMBER" and len(word.text) > 1:
                    if not wanted[-1] or not word.text.isdecimal():
                        raise Ambiguous(f"TeX takes only the first digit of {word.text}; put it in braces")
                    pending.append(Word("NUMBER", word.text[1:]))
                    word = Word("NUMBER", word.text[0])
                result += [symbol("{"), word, symbol("}")]
                continue
            if word.kind not in ("_BEGIN", "_FRAC"):
                raise Ambiguous(f"TeX takes only {word.text} as the argument of {result[-1].text}; put it in braces")
        result.append(word)
        if word.kind in OPENING:
            wanted.append(0)
        elif word.kind in CLOSING and len(wanted) > 1:
            wanted.pop()
        else:
            wanted[-1] += _TAKES.get(word.kind, 0)
    return result


def _differentials(found: list[Word]) -> list[Word]:
    r"""Find each integral's dx. One that ends a numerator, as in \frac{dx}{x}, moves behind its fraction."""
    result: list[Word] = []
    pending, braces, integrals = found[::-1], 0, list[int]()  # for each open integral, the braces around its sign
    while pending:
        word = pending.pop()
        braces += (word.kind == "_BEGIN") - (word.kind == "_END")
        integrals += [braces] * (word.kind == "_INTEGRAL")
        if not (integrals and word[:2] == ("NAME", "d") and pending and pending[-1].kind == "NAME"):
            result.append(word)
            continue
        differential = Word("DIFFERENTIAL", pending.pop().text)
        if integrals.pop() == braces or [word.kind for word in pending[-2:]] != ["_BEGIN", "_END"]:
            is_bare = _operator_before(result, len(result)) == "_INTEGRAL"
            if is_bare and pending and pending[-1].kind in STARTS_A_VALUE and pending[-1].text != "d":
                raise Ambiguous(f"what follows d{differential.text} may belong to the integral; write that first")
            result += [_ONE] * is_bare + [differential]
            continue
        result += [_ONE] * (result[-1].kind == "_BEGIN")
        depth, place = 0, len(pending) - 1
        while place and (depth := depth + (pending[place - 1].kind == "_BEGIN") - (pending[place - 1].kind == "_END")):
            place -= 1
        pending.insert(max(place - 1, 0), differential)
    return result


def _operator_before(found: list[Word], place: int) -> str:
    """The kind of the big operator or function whose scripts end just before this place, if there is one."""
    depth = 0
    for i in reversed(range(place)):
        kind = found[i].kind
        depth += (kind == "_END") - (kind == "_BEGIN")
        if depth < 0 or (not depth and kind == "_BEGIN" and (not i or found[i - 1].kind not in ("_UP", "_DOWN"))):
            break
        if not depth and kind not in ("_BEGIN", "_UP", "_DOWN"):
            return kind if i < place - 1 and kind in ("_INTEGRAL", "SERIES", "FUNCTION") else ""
    return ""


def _refuse_two_formulas(found: list[Word]) -> None:
    """A wide space, the end of a row or a dollar sign may stand only where the formula plainly goes on."""
    relations = [i for i, word in enumerate(found) if word.kind == "RELATION"]
    for i, word in enumerate(found):
        if not (i and word.gap and found[i - 1].kind in ENDS_A_VALUE) or _operator_before(found, i):
            continue
        if word.kind in STARTS_A_VALUE or (word.kind == "SIGN" and _may_start_a_formula(found, i, relations)):
            raise Ambiguous(f"two formulas may stand side by side before '{word.text}'; give one at a time")


def _may_start_a_formula(found: list[Word], i: int, relations: list[int]) -> bool:
    """Whether the sign at i, after a gap, may belong to a second formula."""
    if not relations:
        return found[i].text == "-" and "\\\\" not in found[i].gap
    following = next((j for j in relations if j > i), None)
    if following is None or relations[0] > i:
        return False
    return not any("\\\\" in word.gap for word in found[i + 1 : following + 1])


def _signs_after_bounds(found: list[Word]) -> list[Word]:
    r"""A minus that starts the body of \sum or \min is a factor of that body."""
    result: list[Word] = []
    for i, word in enumerate(found):
        starts_a_body = word.text == "-" and _operator_before(found, i) in ("SERIES", "FUNCTION")
        as_a_factor = [symbol("("), word, _ONE, symbol(")"), Word("TIMES", SIGN_OF_A_BODY)]
        result += as_a_factor if starts_a_body else [word]
    return result
