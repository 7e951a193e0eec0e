"""The ways to print a tree: our own printer, the same with varied spacing and brackets, LaTeX, and SymPy's two."""

import re
from typing import NamedTuple

import sympy
from formulas.generated.patience import OutOfTime, at_most
from formulas.generated.sympy_forms import Foreign, from_sympy, to_sympy
from formulas.generated.trees import rational, tree

from exactbounds.formulas import Node
from exactbounds.formulas.operations.declaration import Binding, core
from exactbounds.formulas.syntax.printing import plain_text
from exactbounds.formulas.tree import apply, parts, rewrite, substitute, variable

OURS, BY_SYMPY = ("plain", "varied", "latex"), ("sympy-str", "sympy-latex")
TOKEN = re.compile(
    r"\\(?:begin|end|text|operatorname)\{[^{}]*\}|\\[A-Za-z]+|\\.|[\d.]+(?:e[-+]?\d+)?%?|\w+|\*\*|[<>!~]=|\S"
)
LATEX_RELATIONS = {"<": "<", "<=": r"\le", "=": "=", "!=": r"\ne", ">=": r"\geq", ">": ">", "~=": r"\approx"}
_MACROS = {"sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "arcsin", "arccos", "arctan"}
_MACROS |= {"exp", "log", "ln", "min", "max", "Gamma", "zeta", "Phi", "pi"}


class Unprintable(Exception):
    """SymPy fails on the formula."""


class Printout(NamedTuple):
    """`meant` is the tree that the text stands for; None if SymPy made of it something that we have no name for."""

    text: str
    meant: Node | None


def printed(node, notation, random):
    if notation in BY_SYMPY:
        return _by_sympy(node, sympy.latex if notation == "sympy-latex" else str)
    if notation == "plain":
        return Printout(plain_text(node), node)
    return Printout(_varied(node, random) if notation == "varied" else _Latex(random).text(_distinct(node)), node)


def let_texts(definitions, notation, random):
    own = notation if notation in OURS else "plain"
    return [
        f"{definition.name}{_head(patterns)} = {printed(body, own, random).text}"
        for definition in definitions
        for patterns, body in definition.clauses
    ]


def _head(patterns):
    return f"({', '.join(map(plain_text, patterns))})" if patterns else ""


def _by_sympy(node, printer):
    scope = {x.value: x for x in node.free} | {x.value.name: x.value for x in parts(node) if x.name == "call"}
    try:
        with at_most(0.3):
            text = printer(expression := to_sympy(_distinct(node)))
    except (Exception, OutOfTime):
        raise Unprintable from None
    try:
        meant = from_sympy(expression, scope)
    except Foreign:
        return Printout(text, None)
    return Printout(text, rewrite(meant, _as_a_radical) if printer is sympy.latex else meant)


def _as_a_radical(node):
    r"""SymPy's LaTeX for x^(1/3) is \sqrt[3]{x}, which to a reader is the real root."""
    exponent = core(node.args[1]).rational if node.name == "pow" and _is_a_fraction(node.args[1]) else None
    if exponent is None or abs(exponent.p) != 1 or exponent.q % 2 == 0 or exponent.q == 1:
        return node
    root = apply("real_root", node.args[0], rational(int(exponent.q)))
    return root if exponent > 0 else tree("1/r", r=root)


def _is_a_fraction(node):
    return all(part.name in ("literal", "negative", "mul", "reciprocal") for part in parts(node))


def _distinct(node):
    """A bound variable is renamed only if it would capture another one."""

    def renamed(part):
        if not part.binds or part.args[1].value not in {x.value for x in part.args[0].free - {part.args[1]}}:
            return part
        body, x, *ends = part.args
        taken = {one.value for one in parts(body) if one.name == "variable"}
        fresh = variable(next(name for name in "zsrm" if name not in taken))
        return part.with_args([substitute(body, {x: fresh}), fresh, *ends])

    return rewrite(node, renamed)


def _varied(node, random):
    def text(part, least):
        spelled = part.op.written(part, text)
        if part.op.names:
            spelled = spelled.replace(part.op.names[0], random.choice(part.op.names), 1)
        is_spare = random.random() < 0.1 and part.name not in ("variable", "infinity")
        return f"({spelled})" if part.op.binding < least or is_spare else spelled

    found, power = "", random.choice(["^", "**"])
    for token in TOKEN.findall(text(_distinct(node), Binding.SUM)):
        needs_space = token == "!=" or (token[0].isalnum() and found[-1:].isalnum())
        found += random.choice([" ", "  "] if needs_space else ["", "", " ", "  "]) + (power if token == "^" else token)
    return found.strip()


class _Latex:
    """As an author might type it."""

    def __init__(self, random):
        self.random, self.one_of = random, lambda *options: random.choice(options)

    def text(self, node, least=Binding.SUM):
        spelled, binding = self._spelled(node)
        return self._bracketed(spelled) if binding < least or (node.args and self.random.random() < 0.03) else spelled

    def _bracketed(self, text):
        return self.one_of("(%s)", r"\left(%s\right)", r"\left( %s \right)", r"\bigl(%s\bigr)") % text

    def _spelled(self, node):
        args, op = node.args, node.op
        if node.binds:
            return self._binder(node), Binding.SUM
        match node.name:
            case "add" | "negative":
                return op.written(node, self._term), Binding.SUM
            case "mul":
                return self._product(args), Binding.PRODUCT
            case "pow":
                is_simple = not args[0].args and "e" not in str(args[0].value or "") and "%" not in str(args[0].value)
                base = self.text(args[0]) if is_simple else self._bracketed(self.text(args[0]))
                return f"{base}^{{{self.text(args[1])}}}", Binding.POWER
            case "literal":
                digits, _, power = node.value.replace("%", r"\%").partition("e")
                return (rf"{digits} \times 10^{{{power}}}", Binding.PRODUCT) if power else (digits, Binding.ATOM)
            case "condition":
                signs = ["", *(f" {LATEX_RELATIONS[relation]} " for relation in node.value)]
                return "".join(a + self._term(b, Binding.SUM) for a, b in zip(signs, args, strict=True)), Binding.SUM
            case "cases":
                pairs = zip(args[::2], args[1::2], strict=False)
                rows = [rf"{self.text(a)} & \text{{if }} {self._spelled(b)[0]}" for a, b in pairs]
                rows += [rf"{self.text(args[-1])} & \text{{otherwise}}"] * (len(args) % 2)
                return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}", Binding.PRODUCT
        return self._function(node), Binding.ATOM

    def _term(self, node, least):
        return self.text(node, Binding.PRODUCT if node.binds else least)

    def _product(self, factors):
        found = self.text(factors[0], Binding.POWER)
        for factor in factors[1:]:
            if factor.name != "reciprocal":
                text = self.text(factor, Binding.POWER)
                may_touch = text[0].isalpha() and "/" not in found
                found += self.one_of(r" \cdot ", r"\times ", *[" ", r"\,"] * may_touch) + text
            elif self.random.random() < 0.8:
                found = self.one_of(r"\frac", r"\tfrac", r"\dfrac") + f"{{{found}}}{{{self.text(factor.args[0])}}}"
            else:
                found += "/" + self.text(factor.args[0], Binding.POWER)
        return found

    def _function(self, node):
        texts = [self.text(arg) for arg in node.args]
        signs = {
            "sqrt": r"\sqrt{{{0}}}", "real_root": r"\sqrt[{1}]{{{0}}}", "binomial": r"\binom{{{0}}}{{{1}}}",
            "abs": self.one_of(r"\left|{0}\right|", r"\lvert {0}\rvert "), "factorial": "({0})!", "e": "e",
            "floor": r"\lfloor {0}\rfloor ", "ceil": r"\left\lceil {0}\right\rceil ", "infinity": r"\infty ",
            "log2": r"\log_2({0})", "log10": r"\log_{{10}}({0})",
        }
        if node.name in signs:
            return signs[node.name].format(*texts)
        if not node.op.names:
            return re.sub(r"^[a-z]{2,}", r"\\mathrm{\g<0>}", node.op.written(node, lambda arg, _: self.text(arg)))
        name = self.one_of(*node.op.names)
        head = f"\\{name} " if name in _MACROS else r"\operatorname{" + name.replace("_", r"\_") + "}"
        return head + self._bracketed(", ".join(texts)) if texts else head

    def _binder(self, node):
        body = self.text(node.args[0], Binding.SUM if node.args[0].binds else Binding.PRODUCT)
        x, low, high = map(self.text, node.args[1:])
        if node.name in ("sum", "prod"):
            return f"\\{node.name}" + self.one_of("", r"\limits") + f"_{{{x}={low}}}^{{{high}}} {body}"
        if node.name == "integral":
            return rf"\int_{{{low}}}^{{{high}}} {body}" + self.one_of(r"\,d", " d", r"\,\mathrm{d}") + x
        if node.name not in ("minimum", "maximum"):
            return rf"\operatorname{{{node.op.names[0]}}}({body}, {x}, {low}, {high})"
        has_low, has_high, is_integer = node.value or (True, True, False)
        values = f"{'[' if has_low else '('}{low}, {high}{']' if has_high else ')'}"
        return rf"\{node.name[:3]}_{{{x} \in {values}" + rf", {x} \in \mathbb{{Z}}" * is_integer + f"}} {body}"
