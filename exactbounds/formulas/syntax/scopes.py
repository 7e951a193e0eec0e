r"""How far a big operator such as \sum or \min reaches. That follows from where its variable is used."""

from collections.abc import Container
from itertools import takewhile

from exactbounds.formulas.syntax.grammar import Syntax, alone, is_a, items_of
from exactbounds.formulas.syntax.words import FUNCTIONS, SIGN_OF_A_BODY, Ambiguous


def binds(item: Syntax) -> bool:
    is_extreme = is_a(item, "function") and item.children[0] in ("min", "max")
    return is_a(item, "series") or (is_extreme and any(is_a(script, "down") for script in item.children[1:]))


def conditions_of(operator: Syntax) -> list[Syntax]:
    return [condition for script in operator.children[1:] if is_a(script, "down") for condition in script.children]


def bound_name(condition: Syntax) -> str:
    """The variable of i = 1, of 0 < x ≤ 1 or of x ∈ [0, 1]; nothing if no name stands alone in its place."""
    if is_a(condition, "member"):
        return str(condition.children[-2])
    sides = [alone(side) for side in condition.children[::2]]
    candidates = sides[1:2] if len(sides) == 3 else sides if len(sides) == 2 else []
    return next((str(side) for side in candidates if is_a(side, "NAME")), "")


def bound_names(operator: Syntax) -> set[str]:
    return {bound_name(condition) for condition in conditions_of(operator)}


def free_names(syntax: Syntax) -> frozenset[str]:
    if isinstance(syntax, str):
        return frozenset([str(syntax)] if is_a(syntax, "NAME") else [])
    if not hasattr(syntax, "free_names"):
        if is_a(syntax, "term"):
            syntax.free_names = _free_in_items(items_of(syntax))
        elif is_a(syntax, "integral"):
            *scripts, body, x = syntax.children
            syntax.free_names = (free_names(body) - {x}).union(*map(free_names, scripts))
        else:
            syntax.free_names = frozenset().union(*map(free_names, syntax.children))
    return syntax.free_names


def _free_in_items(items: list[Syntax]) -> frozenset[str]:
    free: set[str] = set()
    for before, item in reversed(list(zip([None, *items], items, strict=False))):
        if binds(item):
            free = (free - bound_names(item)) | _names_in_the_range(item)
            continue
        own = set(free_names(item))
        if is_a(before, "function") and getattr(FUNCTIONS.get(before.children[0]), "binds", False):
            own -= _variable_of_a_call(item)
        free |= own
    return frozenset(free)


def _names_in_the_range(operator: Syntax) -> set[str]:
    found = {name for script in operator.children[1:] if is_a(script, "up") for name in free_names(script)}
    for condition in conditions_of(operator):
        name, others = bound_name(condition), bound_names(operator) - {bound_name(condition)}
        found.update(*(free_names(side) - others for side in condition.children if alone(side) != name))
    return found


def _variable_of_a_call(item: Syntax) -> frozenset[str]:
    arguments = item.children[0].children if is_a(item, "scripted") and is_a(item.children[0], "brackets") else []
    return free_names(arguments[1]) if len(arguments) == 4 else frozenset()


def later_terms(term: Syntax, rest: list[Syntax], is_negative: bool, defined: Container[str]) -> list[Syntax]:
    """An operator ends with its term, unless later terms use its variable. Then it takes all the rest.

    A variable that is `defined` outside too has that meaning after a sum. After a minimum it may have either.
    """
    items = items_of(term)
    operators = list(filter(binds, items))
    first = operators[0]
    unclear = Ambiguous(f"the end of {first.children[0]} is not clear; put its terms in brackets")
    names = {name for one in operators for name in bound_names(one) if not (is_a(one, "series") and name in defined)}
    terms, used = [later for later in rest if not isinstance(later, str)], []
    for later in terms if names else ():
        used.append(names & free_names(later))
        names -= {name for item in items_of(later) if binds(item) for name in bound_names(item)}
    if not any(used):
        return []
    wanted, start = set[str]().union(*used), items.index(first)
    is_stacked = all(item is operator for item, operator in zip(items[start:], operators, strict=False))
    if any(name in defined for name in wanted):
        raise unclear
    if is_stacked and is_a(operators[-1], "series") and wanted.isdisjoint(bound_names(operators[-1])):
        raise unclear  # they may be added once, or once for each term of the inner sum
    if not is_stacked and wanted - bound_names(first):
        raise unclear
    if not used[-1] and (is_negative or start or any(is_a(one, "series") for one in operators)):
        raise unclear
    return rest


def refuse_a_reused_variable(operator: Syntax, defined: Container[str]) -> None:
    """Among several ranges, a name in an end may be a neighbour's variable or the outer one."""
    names = bound_names(operator)
    for condition in conditions_of(operator) if len(names) > 1 else ():
        ends = (side for side in condition.children if alone(side) != bound_name(condition))
        if reused := sorted(name for end in ends for name in free_names(end) & names if name in defined):
            raise Ambiguous(f"{reused[0]} in these ranges can be read in two ways; give it another name")


def passes_on(body: list[Syntax], later: list[Syntax]) -> bool:
    """Whether the later terms belong to an operator at the start of this body."""
    stacked = {name for item in takewhile(binds, body) for name in bound_names(item)}
    return any(not stacked.isdisjoint(free_names(term)) for term in later)


def body_length(operator: Syntax, items: list[Syntax], has_later_terms: bool) -> int:
    """How many of the items after an operator belong to it: all, but for a second operator that is independent."""
    names, is_product = bound_names(operator), operator.children[0] == r"\prod"
    unclear = Ambiguous(f"the end of {operator.children[0]} is not clear; put it in brackets")
    last = None  # the place of the latest factor
    for i, item in enumerate(items):
        if isinstance(item, str):
            last = None if item == SIGN_OF_A_BODY else last
            continue
        if last is not None and (binds(item) or is_a(item, "integral")):
            signs = items[last + 1 : i]
            divides = any(is_a(sign, "OVER") for sign in signs)
            if divides and binds(item):
                raise unclear
            if not has_later_terms and names.isdisjoint(_free_in_items(items[i:])):
                if is_product and (divides or not signs):
                    raise unclear
                if not divides:
                    return last + 1
        if binds(item):
            names, is_product, last = names | bound_names(item), is_product or item.children[0] == r"\prod", None
        else:
            last = i
    return len(items)
