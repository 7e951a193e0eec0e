"""From the parser's flat runs of symbols to a tree. What can be read in two ways is refused."""

from collections import ChainMap
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import cycle

from exactbounds.certified.printed import Printed
from exactbounds.errors import InputError, unknown
from exactbounds.formulas.operations.declaration import Operation
from exactbounds.formulas.operations.named_bounds import NAMES as QUANTITIES
from exactbounds.formulas.operations.piecewise import CASES
from exactbounds.formulas.operations.user_names import Clause, Definition
from exactbounds.formulas.syntax import operators, scopes
from exactbounds.formulas.syntax.grammar import Syntax, alone, is_a, items_of, name_of, scripts_of, spelled
from exactbounds.formulas.syntax.operators import Extent, UnknownName
from exactbounds.formulas.syntax.words import BUILT_IN, FUNCTIONS, GREEK, RELATIONS, Ambiguous
from exactbounds.formulas.tree import INFINITY, Node, apply, product_of, sum_of, variable

Names = Mapping[str, Definition]
_OPERATORS = {r"\sum": "sum", r"\prod": "prod", "min": "minimum", "max": "maximum"}


def literal(text: str) -> Node:
    printed = Printed.parse(text)
    if printed.places is not None:
        return apply("literal", value=printed.text)
    top, bottom = (apply("literal", value=str(n)) for n in (printed.value.p, printed.value.q))
    return top if printed.value.q == 1 else quotient(top, bottom)  # a repeating decimal


def quotient(top: Node, bottom: Node) -> Node:
    return apply("mul", top, apply("reciprocal", bottom))


def as_definition(x: Node) -> Definition:
    return Definition(x.value, (Clause((), x),))


@dataclass(frozen=True)
class Reader:
    """`own` stands among the names for the definition that is being read."""

    names: Names
    latex: bool
    own: Definition | None = None
    depth: int = 0  # the operators around this place
    variables: dict[tuple[str, int], Node] = field(default_factory=dict)  # shared, so that equal sums are one tree

    def takes_arguments(self, name: str) -> bool:
        if name in self.names:
            return bool(self.names[name].parameters)
        return name in FUNCTIONS or (name in QUANTITIES and bool(QUANTITIES[name].limits))

    def read(self, syntax: Syntax) -> Node:
        if is_a(syntax, "NAME"):
            return self._name(syntax)
        if isinstance(syntax, str):
            return literal(syntax) if is_a(syntax, "NUMBER") else INFINITY
        kind, children = syntax.data, syntax.children
        if kind in ("chain", "brackets", "down", "braces"):
            if len(children) > 1:
                raise InputError("a relation or a comma may not stand inside a formula")
            return self.read(children[0])
        if kind == "sum":
            return self._sum(children)
        if kind == "call":
            return self._call(children[0], children[1].children)
        if kind == "integral":
            return self._integral(children)
        if kind == "member":
            raise InputError("a range may stand only below \\min or \\max, or in minimum() or maximum()")
        if kind == "group" and len(children) == 3:
            kind, children = "fraction" if children[1] == r"\over" else "binomial", children[::2]
        args = [self.read(child) for child in children]
        if kind == "radical":
            return self._root(*args) if len(args) == 2 else self._notation("sqrt", *args)
        return args[0] if kind == "group" else quotient(*args) if kind == "fraction" else self._notation(kind, *args)

    def _notation(self, name: str, *args: Node) -> Node:
        """A built-in function that a sign stands for."""
        self._require_built_in(name)
        return apply(name, *args)

    def _require_built_in(self, name: str) -> None:
        if name in self.names:  # the formula could not be printed so that it reads back
            raise Ambiguous(f"this notation means the built-in {name}, but that name is defined otherwise")

    def _root(self, index: Node, x: Node) -> Node:
        """An odd root of a negative number is negative."""
        is_odd = index.name == "literal" and index.value.isdecimal() and index.value[-1] in "13579"
        return self._notation("real_root", x, index) if is_odd else apply("pow", x, quotient(literal("1"), index))

    def _name(self, token: str) -> Node:
        name, (head, _, index) = str(token), token.partition("_")
        if self._is_sequence(head) and head in self.names and self._is_variable(index) and not self._is_variable(name):
            return self._term_of(head, self._name(index))
        if name in self.names and not self.names[name].parameters:
            return self._defined(name)
        if name not in self.names:
            if name in BUILT_IN and name not in FUNCTIONS and not (self.latex and name == "E"):
                return apply(BUILT_IN[name].name)
            if name in QUANTITIES and not QUANTITIES[name].limits:
                return apply("quantity", value=(name, ()))
            if self._is_sequence(head) and (index.isdecimal() or index in self.names):
                return self._term_of(head, literal(index) if index.isdecimal() else self._name(index))
        if self.takes_arguments(name) and (name in self.names or (len(name) > 1 and name not in GREEK)):
            raise UnknownName(f"{name} needs its arguments, in brackets")
        is_a_word = len(name) > 2 and name not in GREEK
        hint = str(unknown("name", name, [*self.names, *FUNCTIONS, *QUANTITIES])) if is_a_word else ""
        raise UnknownName(hint or f"unknown name {name!r}; define it with let, or give it a range with for")

    def _defined(self, name: str, *args: Node) -> Node:
        definition = self.names[name]
        if self._is_variable(name):
            return definition.clauses[0].body
        return apply("call", *args, value=None if definition is self.own else definition)

    def _is_variable(self, name: str) -> bool:
        return name in self.names and not self.names[name].parameters and bool(self.names[name].clauses[0].body.free)

    def _is_sequence(self, name: str) -> bool:
        if name not in self.names:
            return name == "H"
        return self.names[name].indexed and len(self.names[name].parameters) == 1

    def _term_of(self, name: str, index: Node) -> Node:
        return self._defined(name, index) if name in self.names else self._notation("harmonic", index)

    def _sum(self, children: list[Syntax]) -> Node:
        terms, minuses = [], 0
        for i, child in enumerate(children):
            if isinstance(child, str):
                minuses += child == "-"
                continue
            has_operator = self.latex and any(map(scopes.binds, items_of(child)))
            later = scopes.later_terms(child, children[i + 1 :], minuses > 0, self.names) if has_operator else []
            terms.append(_negated(self._term(items_of(child), later), minuses))
            minuses = 0
            if later:
                break
        return sum_of(terms)

    def _term(self, items: list[Syntax], later: list[Syntax]) -> Node:
        """`items` holds factors, and the signs between them."""
        factors: list[Node] = []
        pending, divides, minuses, previous = items[::-1], False, 0, None
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                divides, minuses, previous = divides or is_a(item, "OVER"), minuses + (item == "-"), None
                continue
            _refuse_beside(previous, item)
            _refuse_a_set(item, is_alone=len(items) == 1)
            factor = self._operator(item, pending, later) if scopes.binds(item) else self._factor(item, pending)
            if divides and pending and (scopes.binds(item) or not isinstance(pending[-1], str)):
                raise Ambiguous("a/bc can be read in two ways; write a/(bc) or (a/b)c")
            factor = _negated(factor, minuses)
            factors.append(apply("reciprocal", factor) if divides else factor)
            divides, minuses, previous = False, 0, item
        return product_of(factors)

    def _factor(self, item: Syntax, pending: list[Syntax]) -> Node:
        if is_a(item, "function"):
            return self._function(item, pending)
        if is_a(item, "integral"):
            return self.read(item)
        head, *scripts = item.children
        if not is_a(head, "NAME"):
            return self._with_scripts(self.read(head), scripts)
        below = [script for script in scripts if is_a(script, "down")]
        scripts = [script for script in scripts if not is_a(script, "down")]
        name = "_".join([head, *map(_label, below)])
        call = _arguments(pending[-1]) if pending else None
        is_harmonic = name.startswith("H_") and name not in self.names and "H" not in self.names
        if is_harmonic and (call or any(map(_has_brackets, scripts))):
            raise Ambiguous("this H may be no harmonic number; write harmonic(n), or define H")
        if len(below) == 1 and name not in self.names and self._is_sequence(head):
            return self._with_scripts(self._term_of(head, self.read(below[0])), scripts)
        if self.takes_arguments(name) and not scripts and call:
            return self._with_scripts(self._call(name, call), pending.pop().children[1:])
        return self._with_scripts(self._name(name), scripts)

    def _with_scripts(self, base: Node, scripts: list[Syntax]) -> Node:
        while scripts and is_a(scripts[0], "BANG", "PLUS_PART"):
            if scripts[:2] == ["!", "!"]:
                raise Ambiguous("!! can be read in two ways; write (n!)!, or a product")
            base = self._notation("factorial", base) if scripts[0] == "!" else self._notation("max", base, literal("0"))
            scripts = scripts[1:]
        if not all(is_a(script, "up") for script in scripts) or (self.latex and len(scripts) > 1):
            raise Ambiguous("these scripts can be read in two ways; add brackets")
        return apply("pow", base, self._exponent(scripts)) if scripts else base

    def _exponent(self, scripts: list[Syntax]) -> Node:
        exponent = None
        for script in reversed(scripts):  # a^b^c is a^(b^c), and a^-b^c is a^(-(b^c))
            *signs, atom = script.children
            exponent = self.read(atom) if exponent is None else apply("pow", self.read(atom), exponent)
            exponent = _negated(exponent, signs.count("-"))
        assert exponent is not None
        return exponent

    def _function(self, item: Syntax, pending: list[Syntax]) -> Node:
        name, scripts = str(item.children[0]), scripts_of(item.children[0], item.children[1:])
        exponent = self._exponent([scripts["up"]]) if "up" in scripts else None
        if exponent is not None and _has_brackets(scripts["up"]):
            raise Ambiguous(f"{name}^{{(n)}} may be an iterate or a power")
        if exponent is _negated(literal("1"), 1):
            if f"a{name}" not in FUNCTIONS:
                raise Ambiguous(f"{name}^{{-1}} can be read in two ways; write 1/{name}")
            name, exponent = f"a{name}", None
            self._require_built_in(name)
        if "down" in scripts and name != "log":
            raise InputError(f"{name} takes no subscript")
        if not pending or isinstance(pending[-1], str):
            raise InputError(f"{name} needs an argument")
        after: list[Syntax] = []
        if (call := _arguments(pending[-1], with_braces=name in ("min", "max", "exp"))) is not None:
            head, *after = pending.pop().children
            if after and self.latex and name in FUNCTIONS and FUNCTIONS[name].bare and not is_a(head, "group"):
                raise Ambiguous(f"{name}(a)^b can be read in two ways; write ({name} a)^b or {name}(a^b)")
            result = self._call(name, call)
        else:
            result = self._notation(FUNCTIONS[name].name, self._bare_argument(name, pending))
        if "down" in scripts:
            result = quotient(result, apply("log", self.read(scripts["down"])))
        return self._with_scripts(result if exponent is None else apply("pow", result, exponent), after)

    def _bare_argument(self, name: str, pending: list[Syntax]) -> Node:
        r"""The x of \log x. It must be one factor, and what follows must not be able to belong to it."""
        if not FUNCTIONS[name].bare or scopes.binds(pending[-1]):
            raise InputError(f"{name} needs its arguments in brackets")
        _refuse_a_set(pending[-1], is_alone=False)
        argument = self._factor(pending.pop(), pending)
        following = next((item for item in reversed(pending) if item not in ("-", "+")), None)
        if isinstance(following, str):
            following = pending[-2] if is_a(following, "OVER") else None
        if following is not None and not is_a(following, "function", "series"):
            raise Ambiguous(f"the argument of {name} can be read in two ways; put it in brackets")
        return argument

    def _call(self, token: str, arguments: list[Syntax]) -> Node:
        name = str(token)
        if name in self.names:
            parameters = [x.value if x.free else f"argument {i + 1}" for i, x in enumerate(self.names[name].parameters)]
            given = self._keywords(name, arguments, parameters, by_position=True)
            if len(given) != len(parameters):
                raise InputError(f"write {name}({', '.join(parameters)})")
            return self._defined(name, *(given[parameter] for parameter in parameters))
        if name not in FUNCTIONS:
            given = self._keywords(name, arguments, list(QUANTITIES[name].limits), by_position=False)
            return apply("quantity", *given.values(), value=(name, tuple(given)))
        op = FUNCTIONS[name]
        self._require_built_in(op.name)
        if op.binds:
            return self._binder_call(op, arguments)
        if len(arguments) != (op.arity or max(2, len(arguments))):
            raise InputError(f"write {name}({({1: 'x', 2: 'a, b'}).get(op.arity, 'a, b, …')})")
        readers = cycle([self.read, self._condition] if op is CASES else [self.read])
        return apply(op.name, *(read(argument) for read, argument in zip(readers, arguments, strict=False)))

    def _condition(self, syntax: Syntax) -> Node:
        while is_a(inner := alone(syntax), "brackets") and len(inner.children) == 1:
            syntax = inner.children[0]
        relations = tuple(RELATIONS[sign] for sign in syntax.children[1::2]) if is_a(syntax, "chain") else ()
        if not relations or "≈" in relations:
            raise InputError("write cases(value, condition, …, otherwise), with conditions such as x < 1")
        return apply("condition", *map(self.read, syntax.children[::2]), value=relations)

    def _keywords(self, name: str, arguments: list[Syntax], allowed: list[str], by_position: bool) -> dict[str, Node]:
        given = {}
        for i, argument in enumerate(arguments):
            is_named = is_a(argument, "chain") and argument.children[1:-1] == ["="]
            key = name_of(argument.children[0]) if is_named else allowed[i] if by_position and i < len(allowed) else ""
            if key in given or key not in allowed:
                other = ", or Gamma(x) for Euler's function" * (name == "gamma" and not by_position)
                raise UnknownName(f"write {name}({', '.join(f'{key}=…' for key in allowed)}){other}")
            given[key] = self.read(argument.children[2] if is_named else argument)
        return given

    def _over(self, operator: str, name: str, extent: Extent, body: Callable[["Reader"], Node]) -> Node:
        self._require_built_in(operator)
        x = self.variables.setdefault((name, self.depth), variable(name))
        names = ChainMap({name: as_definition(x)}, self.names)  # type: ignore[arg-type]
        inner = replace(self, names=names, depth=self.depth + 1)
        return operators.bound(operator, body(inner), x, extent)

    def _binder_call(self, op: Operation, arguments: list[Syntax]) -> Node:
        """sum(f, i, a, b), minimum(f, x in [a, b)), or Sum(f, (i, a, b), (j, c, d)) with the innermost range first."""
        body, *rest = arguments
        if len(rest) == 1 and is_a(rest[0], "member") and op.name in ("minimum", "maximum"):
            extent = operators.member(op.name, rest[0], self.read)
            return self._over(op.name, scopes.bound_name(rest[0]), extent, lambda inner: inner.read(body))
        in_tuples = bool(rest) and all(is_a(alone(one), "brackets") and len(alone(one).children) == 3 for one in rest)
        if not in_tuples and len(rest) != 3:
            raise InputError(f"write {op.name}(f, x, a, b)")
        x, low, high = alone(rest[-1]).children if in_tuples else rest

        def inside(inner: Reader) -> Node:
            return inner._binder_call(op, arguments[:-1]) if in_tuples and len(rest) > 1 else inner.read(body)

        return self._over(op.name, name_of(x), Extent(self.read(low), self.read(high)), inside)

    def _operator(self, item: Syntax, pending: list[Syntax], later: list[Syntax]) -> Node:
        r"""\sum, \prod, \min or \max, with its share of the rest of the term as its body."""
        operator, scripts = _OPERATORS[item.children[0]], scripts_of(item.children[0], item.children[1:])
        groups = operators.outermost_first(scopes.conditions_of(item))
        if not groups or not pending or isinstance(pending[-1], str) or ("up" in scripts and len(groups) > 1):
            raise operators.unreadable(operator)
        scopes.refuse_a_reused_variable(item, self.names)
        length = scopes.body_length(item, pending[::-1], bool(later))
        body = [pending.pop() for _ in range(length)]
        if len(body) == 1 and is_a(body[0], "scripted") and is_a(body[0].children[0], "braces"):
            if is_a(item, "series"):
                _refuse_a_set(body[0], is_alone=False)
            body[0].children[0].data = "brackets"  # as in min {f(x)}
        top = self._exponent([scripts["up"]]) if "up" in scripts else None

        def nested(reader: Reader, remaining: list[list[Syntax]]) -> Node:
            if not remaining and scopes.passes_on(body, later):
                return reader._term(body, later)
            if not remaining:
                first = reader._term(body, [])
                return apply("add", first, reader._sum(later)) if later else first
            extent = operators.extent_of(operator, remaining[0], top, reader.read)
            name = scopes.bound_name(remaining[0][0])
            return reader._over(operator, name, extent, lambda inner: nested(inner, remaining[1:]))

        return nested(self, groups)

    def _integral(self, children: list[Syntax]) -> Node:
        *scripts, body, name = children
        if len(ends := scripts_of(r"\int", scripts)) != 2:
            raise UnknownName("an integral needs both its bounds")
        extent = Extent(self.read(ends["down"]), self._exponent([ends["up"]]))
        return self._over("integral", str(name), extent, lambda inner: inner.read(body))


def _negated(node: Node, times: int) -> Node:
    for _ in range(times):
        node = apply("negative", node)
    return node


def _arguments(item: Syntax, with_braces: bool = False) -> list[Syntax] | None:
    r"""What stands in (a, b), or in {\left(a, b\right)} as SymPy prints it."""
    inner: Syntax = alone(item.children[0]) if is_a(item, "scripted") else None
    return inner.children if is_a(inner, "brackets") or (with_braces and is_a(inner, "braces")) else None


def _has_brackets(script: Syntax) -> bool:
    return not isinstance(script, str) and next(script.find_data("brackets"), None) is not None


def _label(down: Syntax) -> str:
    """A subscript as part of a name. Only letters and digits give one that can be defined."""
    flat = ("down", "chain", "sum", "term", "run", "scripted", "function", "group")
    is_flat = all(is_a(part, *flat) for part in down.iter_subtrees())
    return spelled(down) if is_flat and len(down.children) == 1 else "{…}"


def _refuse_a_set(item: Syntax, is_alone: bool) -> None:
    r"""\{x\} may be a set or a fractional part. Braces are brackets only where brackets are needed."""
    if not is_a(item, "scripted") or not is_a(braces := item.children[0], "braces"):
        return
    inner = alone(braces.children[0])
    has_terms = is_a(inner, "sum") and sum(not isinstance(child, str) for child in inner.children) > 1
    is_outer_bracket = any(is_a(alone(part.children[0]), "sum") for part in braces.find_data("brackets"))
    if not is_outer_bracket and not (has_terms and (not is_alone or len(item.children) > 1)):
        raise Ambiguous(r"\{…\} can be read in two ways; write brackets, or frac() for a fractional part")


def _refuse_beside(first: Syntax | None, second: Syntax) -> None:
    """Two numbers side by side are no product."""
    if not is_a(first, "scripted") or not is_a(second, "scripted") or not is_a(left := alone(first), "NUMBER"):
        return
    right = second.children[0]
    if is_a(right, "fraction") and left.isdecimal() and spelled(right).isdecimal() and len(second.children) == 1:
        raise Ambiguous(f"{left} before a fraction may be a sum or a product; write + or \\cdot")
    if is_a(right, "NUMBER") or (is_a(right, "group") and _starts_with_a_number(right)):
        raise Ambiguous(f"two numbers stand side by side after {left}; put an operator between them")


def _starts_with_a_number(syntax: Syntax) -> bool:
    while is_a(syntax, "group", "sum", "term", "run", "scripted"):
        syntax = syntax.children[0]
    return is_a(syntax, "NUMBER") or (is_a(syntax, "fraction") and spelled(syntax).isdecimal())
