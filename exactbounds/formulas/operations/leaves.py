"""Numbers, variables and named constants."""

from flint import arb, fmpq, fmpz

from exactbounds.certified.balls import Real
from exactbounds.certified.printed import Printed
from exactbounds.errors import InputError
from exactbounds.formulas.operations.declaration import Coq, NotInCoq, Operation, Shorthand, Text, declare
from exactbounds.formulas.operations.function import Function
from exactbounds.formulas.proving.intervals import Conditions
from exactbounds.formulas.proving.values import Point, Undefined
from exactbounds.formulas.tree import E, Node, apply, number

_MOST_BITS_FOR_COQ = 8000


class _Number(Operation):
    def value(self, node: Node, found: Point) -> Real:
        return node.value

    def written(self, node: Node, text: Text) -> str:
        return str(node.value) if node.value >= 0 and node.value.q == 1 else f"({node.value})"

    def in_coq(self, node: Node, coq: Coq) -> str:
        if (x := node.rational) is None or x.height_bits() > _MOST_BITS_FOR_COQ:
            raise NotInCoq("a number of thousands of digits")
        # 632 / 1000 is easier to compare with the source than 79 / 125.
        tens = (fmpz(10) ** places for places in range(x.q.bit_length()))
        below = next((ten for ten in tens if ten % x.q == 0), x.q) if x.q > 10 else x.q
        return f"{_short(x * below)} / {_short(fmpq(below))}" if below > 1 else _short(x)


def _short(n: fmpq) -> str:
    """Coq is slow to read a long numeral."""
    digits = str(n).rstrip("0")
    zeros = len(str(n)) - len(digits)
    return str(n) if zeros <= 20 else f"(10 ^ {zeros})" if digits == "1" else f"({digits} * 10 ^ {zeros})"


class _Literal(Operation):
    """A number as the user printed it; its value is the text that `Printed` reads."""

    def core(self, node: Node) -> Node:
        if (printed := Printed.parse(node.value)).continues:
            raise InputError(f"{printed.text} may only stand alone on one side of a relation")
        return number(printed.value)

    def in_coq(self, node: Node, coq: Coq) -> Node:
        return self.core(node)

    def written(self, node: Node, text: Text) -> str:
        printed = Printed.parse(node.value)
        digits, _, exponent = printed.text.removesuffix("%").replace("…", "").partition("e")
        power = "e-01" if exponent == "-1" else f"e{exponent}" * bool(exponent)  # 2e-1 may be refused beside e
        return digits + power + "..." * printed.continues + "%" * printed.text.endswith("%")


class _Variable(Operation):
    def written(self, node: Node, text: Text) -> str:
        return node.value

    def domains(self, node: Node, smooth: bool) -> list[Conditions]:
        return [[]]


class _Infinity(Operation):
    def value(self, node: Node, found: Point) -> Real:
        raise InputError("infinity may only be the end of a range")

    def written(self, node: Node, text: Text) -> str:
        return "oo" if node.value > 0 else "-oo"


class _NoValue(Operation):
    """Its value is the reason."""

    def value(self, node: Node, found: Point) -> Real:
        raise Undefined(node.value)


declare(_Number("number", arity=0))
declare(_Literal("literal", arity=0))
declare(_Variable("variable", arity=0))
declare(_Infinity("infinity", arity=0))
declare(_NoValue("no_value", arity=0))


def no_value(reason: str) -> Node:
    return apply("no_value", value=reason)


declare(Function("pi", ("pi",), 0, compute=arb.pi, sympy="pi", mpmath="pi", coq="PI"))
EULER_GAMMA = declare(Function(
    "euler_gamma", ("euler_gamma", "EulerGamma"), 0, compute=arb.const_euler, sympy="EulerGamma", mpmath="euler"
))()
declare(Shorthand("e", ("e", "E"), 0, means=lambda: E, sympy="E", mpmath="e"))
