"""Cancelling what both sides of a relation share, so that n/e ≈ 0.368 n becomes a statement about a number."""

import re
from typing import NamedTuple

from exactbounds.formulas import GREEK
from exactbounds.manuscript.tex.atoms import Atoms, atoms_of, spelled

_DOTS = r"\.\.\.|…|\\[lc]?dots"
_NUMBER = re.compile(rf"\d*\.?\d+(?:\s*(?:{_DOTS}))?")
_FRACTIONS = ("\\frac", "\\dfrac", "\\tfrac", "\\nicefrac")
_FUNCTIONS = ("\\log", "\\ln", "\\lg", "\\exp", "\\sin", "\\cos", "\\tan")
_WRAPPERS = re.compile(r"\\(?:sqrt|text\w*|math[a-z]+|operatorname|left|[bB]igg?l?)")
_MOST_ATOMS = 400


class Cancelled(NamedTuple):
    left: str
    right: str
    common: str


class _Product(NamedTuple):
    above: list[str]
    below: list[str]

    def __str__(self) -> str:
        top, bottom = (" \\cdot ".join(factors) or "1" for factors in self)
        return f"\\frac{{{top}}}{{{bottom}}}" if self.below else top


def without_common_factor(left: str, right: str, relation: str) -> Cancelled | None:
    r"""The two sides, if a lone number is left on one of them. Powers with one base or exponent count for = and ≈.

    >>> without_common_factor(r"\frac{n}{e}", r"0.368 n", "≈")
    Cancelled(left='\\frac{1}{e}', right='0.368', common='n')
    """
    if _NUMBER.fullmatch(left) or _NUMBER.fullmatch(right):
        return None
    first, second = _product(left), _product(right)
    if not (first and second):
        return None
    common = []
    for ours, theirs in zip(first, second, strict=True):
        for factor in [factor for factor in ours if re.search("[A-Za-z]", _NUMBER.sub("", factor))]:
            if same := [other for other in theirs if _key(other) == _key(factor)]:
                ours.remove(factor)
                theirs.remove(same[0])
                common.append(factor)
    left, right = str(first), str(second)
    if relation in ("=", "≈") and all(len(one.above) == 1 and not one.below for one in (first, second)):
        (base, exponent), (other_base, other_exponent) = _power(left), _power(right)
        if exponent and other_exponent and _key(base) == _key(other_base) and re.search("[A-Za-z]", base):
            left, right, common = exponent, other_exponent, [*common, f"the base {base}"]
        elif re.search("[A-Za-z]", exponent) and _key(exponent) == _key(other_exponent):
            left, right, common = base, other_base, [*common, f"the exponent {exponent}"]
    if common and any(_NUMBER.fullmatch(side) and "." in side for side in (left, right)):
        return Cancelled(left, right, " and ".join(common))
    return None


def _key(factor: str) -> str:
    return re.sub(r"\s|\\left|\\right|\\[bB]igg?[lr]?|\{(?=\w\})|(?<=\{\w)\}", "", factor)


def _power(factor: str) -> tuple[str, str]:
    atoms = atoms_of(factor)
    position = 0
    while position < len(atoms.texts) and atoms.texts[position] != "^":
        position = atoms.end_of(position)
    base, exponent = spelled(atoms.texts[:position]), spelled(atoms.texts[position + 1 :])
    if base.startswith(_FUNCTIONS) or atoms.end_of(atoms.next_shown(position + 1)) < len(atoms.texts):
        return factor, ""
    return re.sub(r"^\(([\d.]+)\)$", r"\1", base), exponent[1:-1].strip() if exponent[:1] == "{" else exponent


def _product(side: str) -> _Product | None:
    """None for a sum, and for whatever may be read in another way than as a product."""
    atoms, product = atoms_of(side), _Product([], [])
    position, divides = atoms.next_shown(0), False
    while position < len(atoms.texts) <= _MOST_ATOMS:
        atom = atoms.texts[position]
        if atom in ("\\cdot", "\\times", "/"):
            divides, position = atom == "/", atoms.next_shown(position + 1)
            continue
        end = _end_of_factor(atoms, position)
        if end is None:
            return None
        above, below = _fraction(atoms, position, end) or _Product([spelled(atoms.texts[position:end])], [])
        product.above.extend(below if divides else above)
        product.below.extend(above if divides else below)
        position = atoms.next_shown(end)
        if divides and atoms.at(position) not in ("", "\\cdot", "\\times"):  # a/bc
            return None
    return product if product.above else None


def _fraction(atoms: Atoms, start: int, end: int) -> _Product | None:
    top = atoms.next_shown(start + 1)
    low = atoms.next_shown(atoms.end_of(top))
    if atoms.texts[start] not in _FRACTIONS or atoms.end_of(low) != end:
        return None
    parts = [spelled(atoms.texts[n + 1 : atoms.closers[n]]) if n in atoms.closers else atoms.at(n) for n in (top, low)]
    above, below = (_product(part) or _Product([f"({part})"], []) for part in parts)
    return _Product(above.above + below.below, above.below + below.above)


def _end_of_factor(atoms: Atoms, start: int) -> int | None:
    atom, end = atoms.at(start), atoms.end_of(start)
    following = atoms.next_shown(end)
    if atom in _FRACTIONS:
        if atoms.at(following).isdecimal() and len(atoms.at(following)) > 1:  # \frac12
            return None
        end = atoms.end_of(atoms.next_shown(atoms.end_of(following)))
    elif _WRAPPERS.fullmatch(atom) and atoms.at(following) in ("{", "("):
        end = atoms.end_of(following)
    elif atom == "|" and atoms.texts.count("|") == 2 and "|" in atoms.texts[end:]:
        end = atoms.texts.index("|", end) + 1
    elif _NUMBER.fullmatch(atom):
        end = following + 1 if re.fullmatch(_DOTS, atoms.at(following)) else end
    elif not (start in atoms.closers or atom in _FUNCTIONS or atom.isalpha() or atom[1:] in GREEK):
        return None
    while atoms.at(script := atoms.next_shown(end)) in ("^", "_", "!"):
        end = script + 1 if atoms.at(script) == "!" else atoms.end_of(atoms.next_shown(script + 1))
    if atom in _FUNCTIONS:  # its argument must be bracketed, or end the product
        argument = atoms.next_shown(end)
        stop = _end_of_factor(atoms, argument)
        is_last = stop and atoms.at(atoms.next_shown(stop)) in ("", "\\cdot", *_FUNCTIONS)
        return stop if is_last or atoms.at(argument) == "(" else None
    return end
