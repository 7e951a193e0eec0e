"""The constants, functions and recurrences that a manuscript's own formulas define."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass

from exactbounds.manuscript.scan.habits import DECIMALS
from exactbounds.manuscript.scan.symbols import NAME, Symbol, symbols, with_plain_names
from exactbounds.manuscript.tex.chains import Chain, Setting
from exactbounds.manuscript.tex.mathematics import Sentence
from exactbounds.manuscript.tex.places import Place
from exactbounds.manuscript.tex.relation_signs import DEFINES_LEFT, DEFINES_RIGHT, MEANINGS

_HEAD = re.compile(rf"({NAME})\s*(?:(?:\\left\s*)?\(([^()]*?)(?:\\right\s*)?\))?")
_STEP = re.compile(r"([a-z])(?:\+1)?")
_MOST_BODIES, _MOST_BASE_CASES, _LONGEST_HEAD = 4, 6, 100
_NEAR = 3  # sentences


@dataclass(frozen=True, eq=False)
class Given:
    """One definition. Its `bodies` are the sides that the text says are equal to its `head`, which it has `shown`.

    It is `firm` if the text marks it as a definition, and `rounded` if only ≈ gives its value.
    """

    head: str
    shown: str
    symbol: Symbol
    parameters: tuple[str, ...]
    bodies: tuple[str, ...]
    place: Place
    sentence: Sentence
    firm: bool
    rounded: bool
    is_aside: bool
    digits: tuple[str, ...]  # the decimals in which its chain ends


def is_name(latex: str) -> bool:
    return len(latex) <= _LONGEST_HEAD and re.fullmatch(NAME, with_plain_names(latex)) is not None


def defines(chain: Chain) -> bool:
    """Whether its first sign may give a name or a function its meaning."""
    return _given(chain, Place("", 0), firm=False) is not None and chain.signs[0][0] not in DEFINES_RIGHT


class Definitions:
    """Those in force. One that is not firm lasts until the end of its section."""

    def __init__(self) -> None:
        self._by_name: dict[str, Given] = {}
        self._rules: dict[str, Given] = {}  # of sequences, by their stem
        self._base_cases: defaultdict[str, dict[str, Given]] = defaultdict(dict)
        self._meanings: Counter[str] = Counter()

    def note(self, chain: Chain, place: Place, firm: bool) -> None:
        if not (given := _given(chain, place, firm)):
            return
        stem, name, call = given.symbol.stem, given.symbol.name, _HEAD.fullmatch(given.head)
        arguments = (call[2] or "").strip() if call else ""
        if arguments.isdecimal() or (given.symbol.subscript.isdecimal() and not arguments):
            cases = self._base_cases[name if arguments else stem]
            cases.pop(arguments or given.symbol.subscript, None)
            cases[arguments or given.symbol.subscript] = given
            if len(cases) > _MOST_BASE_CASES:
                del cases[next(iter(cases))]
            if arguments:
                return
        if given.parameters and not arguments:
            self._rules[stem] = given
            return
        earlier = self._by_name.get(name)
        if earlier and earlier.bodies[0] == given.bodies[0] and earlier.firm and not given.firm:
            return
        self._meanings[name] += not earlier or earlier.bodies[0] != given.bodies[0]
        self._by_name[name] = given
        for derivative in (f"{name}prime", f"{name}primeprime"):
            self._by_name.pop(derivative, None)

    def find(self, symbol: Symbol, sentence: Sentence) -> Given | None:
        own, rule = self._by_name.get(symbol.name), self._rules.get(symbol.stem) if symbol.subscript else None
        live = [given for given in (own, rule) if given and (given.firm or given.sentence.section == sentence.section)]
        if len(live) == 2 and live[0].sentence.paragraph < live[1].sentence.paragraph:
            return live[1]
        return live[0] if live else None

    def base_cases(self, rule: Given) -> list[Given]:
        cases = self._base_cases[rule.symbol.name if "(" in rule.head else rule.symbol.stem].values()
        return [case for case in cases if case.sentence.section >= rule.sentence.section]

    def is_fresh(self, given: Given, sentence: Sentence) -> bool:
        """Whether there is hardly a doubt that it is still meant."""
        if given.firm:
            is_only_meaning = self._meanings[given.symbol.name] <= 1
            return is_only_meaning or given.sentence.paragraph == sentence.paragraph or _is_near(given, sentence)
        return given.sentence is sentence and not given.is_aside

    def is_likely(self, given: Given, sentence: Sentence) -> bool:
        in_its_section = given.firm and given.sentence.section == sentence.section
        return in_its_section or _is_near(given, sentence) or self.is_fresh(given, sentence)


def _is_near(given: Given, sentence: Sentence) -> bool:
    return given.sentence.section == sentence.section and sentence.number - given.sentence.number <= _NEAR


def _given(chain: Chain, place: Place, firm: bool) -> Given | None:
    if not chain.signs or chain.setting in (Setting.CONDITION, Setting.PROSE):
        return None
    terms, signs = chain.terms, [sign for sign, _ in chain.signs]
    if signs[-1] in DEFINES_RIGHT:
        terms, signs = terms[::-1], [":=", *signs[-2::-1]]
    is_explicit = signs[0] in DEFINES_LEFT
    relations = ["=" if sign in DEFINES_LEFT else MEANINGS.get(sign) for sign in signs]
    if relations[0] not in ("=", "≈") or terms[0].obstacle or len(terms[0].text) > _LONGEST_HEAD:
        return None
    if not (head := _HEAD.fullmatch(with_plain_names(terms[0].text))):
        return None
    count = next((n for n, relation in enumerate(relations[1:], 1) if relation != "="), len(relations))
    bodies = tuple("?" if term.obstacle else term.text for term in terms[1 : count + 1])
    symbol, parameters = symbols(head[1])[0], _parameters(head, bodies[0])
    if parameters is None or (relations[0] == "≈" and (parameters or head[2])):
        return None
    bodies = bodies if len(bodies) <= _MOST_BODIES else (*bodies[:2], *bodies[-2:])
    firm = firm or (is_explicit and signs[0] != "\\equiv")
    return Given(
        head[0], terms[0].text, symbol, parameters, bodies, place, chain.stretch.sentence, firm,
        rounded=relations[0] == "≈",
        is_aside=chain.setting is Setting.ASIDE,
        digits=tuple(DECIMALS.findall(terms[-1].text)) if len(terms) > 2 else (),
    )


def _parameters(head: re.Match[str], body: str) -> tuple[str, ...] | None:
    """None if the head is a value of a function, such as f(0.5), and so defines nothing."""
    if head[2] is None:
        step = _STEP.fullmatch(symbols(head[1])[0].subscript)
        uses_it = step and any(step[1] in (one.name, one.subscript[:1]) for one in symbols(body))
        return (step[1],) if step and uses_it else ()
    arguments = [argument.strip() for argument in head[2].split(",")]
    if len(arguments) == 1 and arguments[0].isdecimal():
        return ()
    names = [argument.replace(" ", "").removesuffix("+1") for argument in arguments]
    if not all(re.fullmatch(NAME, name) and name not in ("e", "\\pi") for name in names):
        return None
    parameters = tuple(symbols(name)[0].name for name in names)
    is_a_value = DECIMALS.search(body) and not symbols(body)  # as A(h) = 3.14 is, for the h in hand
    return None if is_a_value else parameters
