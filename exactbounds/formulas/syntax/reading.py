"""From the parser's flat runs of symbols to a tree. What can be read in two ways is refused."""

import re
from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from exactbounds.bounds.quantities import QUANTITIES
from exactbounds.errors import InputError, unknown
from exactbounds.formulas.operations import functions
from exactbounds.formulas.syntax.lexer import RELATIONS, Ambiguous
from exactbounds.formulas.syntax.literals import literal
from exactbounds.formulas.tree import INFINITY, ONE, PI, E, Node, apply, number, substitute, variable

Syntax = Any  # a tree or a token of Lark's
_QUANTITIES = {name.replace("-", "_"): name for name in QUANTITIES}


class Definition(NamedTuple):
    """What a name stands for. A constant or a variable has no parameters."""

    body: Node
    parameters: tuple[Node, ...] = ()


class UnknownName(InputError):
    """The formula has a symbol with no definition."""


@dataclass(frozen=True)
class Reader:
    r"""`log_base` is the base of a bare \log, if that is not e."""

    names: Mapping[str, Definition]
    latex: bool
    log_base: int | None = None

    def binding(self, name: str) -> tuple["Reader", Node]:
        x = variable(name)
        return Reader(ChainMap({name: Definition(x)}, self.names), self.latex, self.log_base), x  # type: ignore[arg-type]

    def read(self, syntax: Syntax) -> Node:
        if isinstance(syntax, str):
            return self._token(syntax)
        kind, children = syntax.data, syntax.children
        if kind in ("chain", "brackets"):
            if len(children) > 1:
                raise InputError("a relation or a comma may not stand inside a formula")
            return self.read(children[0])
        if kind == "sum":
            return self._sum(children)
        if kind == "call":
            return self._call(children[0], children[1].children)
        if kind == "integral":
            return self._integral(children)
        if kind == "group" and len(children) == 3:
            kind, children = "fraction" if children[1] == r"\over" else "binomial", children[::2]
        args = [self.read(child) for child in children]
        if kind in ("group", "down"):
            return args[0]
        if kind == "radical":
            return functions.UNARY["sqrt"](*args) if len(args) == 1 else functions.nth_root(args[1], args[0])
        if kind in ("fraction", "binomial"):
            return args[0] / args[1] if kind == "fraction" else apply("binomial", *args)
        if kind not in functions.UNARY:
            raise InputError("a range may stand only below \\min or \\max")
        return functions.UNARY[kind](*args)

    def _token(self, token: Syntax) -> Node:
        if token.type != "NUMBER":
            return INFINITY if token.type == "INFINITY" else self._constant(str(token))
        if (printed := literal(token)).continues:
            raise InputError(f"{printed.text} may only stand alone on one side of a relation")
        return number(printed.value)

    def _constant(self, name: str) -> Node:
        if name in self.names and not self.names[name].parameters:
            return self.names[name].body
        if name in ("e", "pi"):
            return E if name == "e" else PI
        if name in _QUANTITIES and not QUANTITIES[_QUANTITIES[name]].limits:
            return apply("quantity", value=(_QUANTITIES[name], ()))
        if name in self.names or (name in _QUANTITIES and not self.latex and len(name) > 1):
            raise UnknownName(f"{name} needs its arguments, in brackets")
        hint = str(unknown("name", name, [*self.names, *functions.NAMES, *_QUANTITIES])) if len(name) > 2 else ""
        raise UnknownName(hint or f"unknown name {name!r}; define it with let, or give it a range with for")

    def _sum(self, children: list[Syntax]) -> Node:
        terms, negative = [], False
        for i, child in enumerate(children):
            if isinstance(child, str):
                negative ^= child == "-"
                continue
            later = self._later_terms(child, children[i + 1 :]) if self.latex else []
            term = self._term(_flattened(child), later)
            terms.append(-term if negative else term)
            negative = False
            if later:
                break
        return terms[0] if len(terms) == 1 else apply("add", *terms)

    def _later_terms(self, term: Syntax, rest: list[Syntax]) -> list[Syntax]:
        r"""\sum, \prod and \min end with their term, unless later terms use their variable."""
        operator: Syntax = next((item for item in _flattened(term) if _binds(item)), None)
        name = operator and _scripts(operator).get("down") and _bound_name(_scripts(operator)["down"])
        if not name or name in self.names:
            return []
        using = [_uses(later, name) for later in rest if not isinstance(later, str)]
        if any(using) and not using[-1] and operator.data == "series":
            raise Ambiguous(f"the end of {operator.children[0]} is not clear; put its terms in brackets")
        return rest if any(using) else []

    def _term(self, items: list[Syntax], later: list[Syntax]) -> Node:
        """`items` holds factors, and the signs between them."""
        factors: list[Node] = []
        pending, divides = items[::-1], False
        previous = None
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                factors += [-ONE] * (item == "-")
                divides, previous = divides or item.type == "OVER", None  # type: ignore[attr-defined]
                continue
            _refuse_beside(previous, item)
            factor = self._operator(item, pending, later) if _binds(item) else self._factor(item, pending)
            if divides and pending and not isinstance(pending[-1], str):
                raise Ambiguous("a/bc can be read in two ways; write a/(bc) or (a/b)c")
            factors.append(ONE / factor if divides else factor)
            divides, previous = False, item
        return factors[0] if len(factors) == 1 else apply("mul", *factors)

    def _factor(self, item: Syntax, pending: list[Syntax]) -> Node:
        if item.data == "function":
            return self._function(item, pending)
        if item.data == "integral":
            return self.read(item)
        head, *scripts = item.children
        if isinstance(head, str) and head.type == "NAME":  # type: ignore[attr-defined]
            name = "_".join([head, *(_spelled(s) for s in scripts if _is(s, "down"))])
            scripts = [script for script in scripts if not _is(script, "down")]
            if self._is_function(name) and not scripts and pending and _bracketed(pending[-1]):
                brackets, *scripts = pending.pop().children
                return self._with_scripts(self._call(name, brackets.children), scripts)
            return self._with_scripts(self._constant(name), scripts)
        return self._with_scripts(self.read(head), scripts)

    def _is_function(self, name: str) -> bool:
        if name in self.names:
            return bool(self.names[name].parameters)
        return name in _QUANTITIES and bool(QUANTITIES[_QUANTITIES[name]].limits)

    def _with_scripts(self, base: Node, scripts: list[Syntax]) -> Node:
        while scripts and scripts[0] == "!":
            if scripts[1:2] == ["!"]:
                raise Ambiguous("!! can be read in two ways; write (n!)!, or a product")
            base, scripts = apply("factorial", base), scripts[1:]
        if not scripts:
            return base
        if not all(_is(script, "up") for script in scripts) or (self.latex and len(scripts) > 1):
            raise Ambiguous("these scripts can be read in two ways; add brackets")
        exponent = None
        for script in reversed(scripts):  # a^b^c is a^(b^c), and a^-b^c is a^(-(b^c))
            *signs, atom = script.children
            exponent = self.read(atom) if exponent is None else self.read(atom) ** exponent
            exponent = -exponent if signs.count("-") % 2 else exponent
        assert exponent is not None
        return base**exponent

    def _function(self, item: Syntax, pending: list[Syntax]) -> Node:
        name, scripts = str(item.children[0]), _scripts(item)
        exponent = self._with_scripts(E, [scripts["up"]]).args[0] if "up" in scripts else None
        if exponent is -ONE:
            if name not in functions.INVERSES:
                raise Ambiguous(f"{name}^{{-1}} can be read in two ways; write 1/{name}")
            name, exponent = functions.INVERSES[name], None
        if exponent is not None and next(scripts["up"].find_data("brackets"), None):
            raise Ambiguous(f"{name}^{{(n)}} may be an iterate or a power")
        if not pending or isinstance(pending[-1], str):
            raise InputError(f"{name} needs an argument")
        after: list[Syntax] = []
        if _bracketed(pending[-1]):
            brackets, *after = pending.pop().children
            if after and self.latex and name in functions.UNARY:
                raise Ambiguous(f"{name}(a)^b can be read in two ways; write ({name} a)^b or {name}(a^b)")
            result = self._call(name, brackets.children, scripts.get("down"))
        else:
            result = self._unary(name, self._bare_argument(name, pending), scripts.get("down"))
        return self._with_scripts(result if exponent is None else result**exponent, after)

    def _bare_argument(self, name: str, pending: list[Syntax]) -> Node:
        r"""The x of \log x. It must be one factor, and what follows must not be able to belong to it."""
        if name not in functions.UNARY or _binds(pending[-1]):
            raise InputError(f"{name} needs its arguments in brackets")
        argument = self._factor(pending.pop(), pending)
        following = next((item for item in reversed(pending) if item not in ("-", "+")), None)
        if following is not None and isinstance(following, str):
            following = pending[-2] if following.type == "OVER" else None  # type: ignore[attr-defined]
        if following is not None and not (_is(following, "function") or _is(following, "series")):
            raise Ambiguous(f"the argument of {name} can be read in two ways; put it in brackets")
        return argument

    def _unary(self, name: str, argument: Node, base: Syntax | None) -> Node:
        if base is not None and name != "log":
            raise InputError(f"{name} takes no subscript")
        if name == "log" and (base is not None or self.log_base):
            return functions.log(argument) / functions.log(self.read(base) if base else number(self.log_base or 0))
        return functions.UNARY[name](argument)

    def _call(self, name: str, arguments: list[Syntax], base: Syntax | None = None) -> Node:
        def require(count: int, form: str) -> None:
            if len(arguments) != count:
                raise InputError(f"write {name}({form})")

        if name in functions.UNARY:
            require(1, "x")
            return self._unary(name, self.read(arguments[0]), base)
        if name in functions.OPERATORS:
            require(4, "f, x, a, b")
            inner, x = self.binding(_name(arguments[1]))
            return functions.bind(name, inner.read(arguments[0]), x, *map(self.read, arguments[2:]))
        if name == "binomial":
            require(2, "n, k")
            return apply("binomial", *map(self.read, arguments))
        if name in ("min", "max"):
            require(max(2, len(arguments)), "a, b, …")
            return functions.extreme(name, [*map(self.read, arguments)])
        if name in self.names:
            body, parameters = self.names[name]
            given = self._keywords(name, arguments, [x.value for x in parameters])
            require(len(parameters), ", ".join(x.value for x in parameters))
            return substitute(body, {x: given[x.value] for x in parameters})
        given = self._keywords(name, arguments, [])
        return apply("quantity", *given.values(), value=(_QUANTITIES[name], tuple(given)))

    def _keywords(self, name: str, arguments: list[Syntax], positions: list[str]) -> dict[str, Node]:
        given = {}
        allowed = positions or list(QUANTITIES[_QUANTITIES[name]].limits)
        for i, argument in enumerate(arguments):
            named = argument.children[1:2] == ["="] and len(argument.children) == 3
            key = _name(argument.children[0]) if named else positions[i] if i < len(positions) else ""
            if key in given or key not in allowed:
                raise UnknownName(f"write {name}({', '.join(f'{key}=…' for key in allowed)})")
            given[key] = self.read(argument.children[2] if named else argument)
        return given

    def _operator(self, item: Syntax, pending: list[Syntax], later: list[Syntax]) -> Node:
        r"""\sum, \prod, \min or \max, with the rest of the term as its body."""
        name, scripts = item.children[0].lstrip("\\"), _scripts(item)
        below: Syntax = scripts["down"].children[0] if "down" in scripts else None
        low, high, has_top = None, None, "up" in scripts
        relations = [RELATIONS[sign] for sign in below.children[1::2]] if _is(below, "chain") else []
        if _is(below, "member") and item.data == "function" and not has_top:
            low, high = map(self.read, below.children[1:])
        elif relations == ["="] and item.data == "series" and has_top:
            low, high = self.read(below.children[2]), self._with_scripts(E, [scripts["up"]]).args[0]
        elif len(relations) == 2 and set(relations) <= {"<", "<="} and not has_top:
            low, high = self.read(below.children[0]), self.read(below.children[4])
            if item.data == "series":
                low = functions.UNARY["floor"](low) + ONE if relations[0] == "<" else functions.UNARY["ceil"](low)
                high = functions.UNARY["ceil"](high) - ONE if relations[1] == "<" else functions.UNARY["floor"](high)
        elif item.data == "function" and not has_top and relations in ([">"], [">="]):
            low, high = self.read(below.children[2]), INFINITY
        bound = _bound_name(scripts["down"]) if below else ""
        if low is None or high is None or not bound or not pending or isinstance(pending[-1], str):
            raise UnknownName(rf"cannot read the range of \{name}; write \sum_{{i=1}}^{{n}} or \min_{{x \in [a,b]}}")
        if item.data == "function" and not _is(below, "member") and bound in "ijklmnd":
            raise Ambiguous(rf"{bound} may be an integer or a real; for a real, write \{name}_{{{bound} \in [a,b]}}")
        body, pending[:] = pending[::-1], []
        if any(sign == "/" and _binds(after) for sign, after in pairwise(body)):
            raise Ambiguous(rf"the end of \{name} is not clear; put it in brackets")
        inner, x = self.binding(bound)
        formula = inner._term(body, []) + inner._sum(later) if later else inner._term(body, [])
        return functions.bind({"min": "minimum", "max": "maximum"}.get(name, name), formula, x, low, high)

    def _integral(self, children: list[Syntax]) -> Node:
        *scripts, body, name = children
        bounds = {script.data: script for script in scripts}
        if len(scripts) != 2 or len(bounds) != 2:
            raise UnknownName("an integral needs both its bounds")
        inner, x = self.binding(str(name))
        high = self._with_scripts(E, [bounds["up"]]).args[0]
        return functions.bind("integral", inner.read(body), x, self.read(bounds["down"]), high)


def _is(syntax: Syntax, kind: str) -> bool:
    return getattr(syntax, "data", None) == kind


def _flattened(term: Syntax) -> list[Syntax]:
    return [item for child in term.children for item in ([child] if isinstance(child, str) else child.children)]


def _scripts(item: Syntax) -> dict[str, Syntax]:
    scripts = {script.data: script for script in item.children[1:]}
    if len(scripts) < len(item.children) - 1:
        raise InputError(f"{item.children[0]} has two scripts of one kind")
    return scripts


def _binds(item: Syntax) -> bool:
    extreme = _is(item, "function") and item.children[0] in ("min", "max") and "down" in _scripts(item)
    return extreme or _is(item, "series")


def _bracketed(item: Syntax) -> bool:
    return _is(item, "scripted") and _is(item.children[0], "brackets")


def _spelled(syntax: Syntax) -> str:
    return "".join(syntax.scan_values(lambda _: True))


def _name(syntax: Syntax) -> str:
    tokens = list(syntax.scan_values(lambda _: True))
    if len(tokens) != 1 or tokens[0].type != "NAME":
        raise InputError(f"expected the name of a variable, not '{_spelled(syntax)[:30]}'")
    return str(tokens[0])


def _bound_name(down: Syntax) -> str:
    below = down.children[0]
    if _is(below, "member"):
        return str(below.children[0])
    spelled = _spelled(below.children[2 if len(below.children) == 5 else 0])
    return spelled if re.fullmatch(r"[A-Za-z]+", spelled) else ""


def _uses(term: Syntax, name: str) -> bool:
    """Whether the term has the name, and no operator of its own that binds it."""
    own = any(_binds(item) and "down" in _scripts(item) and _bound_name(_scripts(item)["down"]) == name
              for item in term.iter_subtrees())
    return not own and any(term.scan_values(lambda token: token == name))


def _refuse_beside(first: Syntax | None, second: Syntax) -> None:
    """Two numbers side by side are no product."""
    if first is None or not _is(first, "scripted") or not _is(second, "scripted") or len(first.children) > 1:
        return
    left, right = first.children[0], second.children[0]
    while _is(left, "group") and len(tokens := list(left.scan_values(lambda _: True))) == 1:
        left = tokens[0]
    if getattr(left, "type", None) != "NUMBER":
        return
    if _is(right, "fraction") and left.isdecimal() and _spelled(right).isdecimal() and len(second.children) == 1:
        raise Ambiguous(f"{left} before a fraction may be a sum or a product; write + or \\cdot")
    if getattr(right, "type", None) == "NUMBER" or (_is(right, "group") and _spelled(right)[0].isdecimal()):
        raise Ambiguous(f"two numbers stand side by side after {left}; put an operator between them")
