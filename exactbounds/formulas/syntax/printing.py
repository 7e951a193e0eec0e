"""A formula as it was read, back in plain text that reads as the same formula."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import count

from exactbounds.certified.printed import Printed
from exactbounds.errors import InputError
from exactbounds.formulas.operations.declaration import Binding, core
from exactbounds.formulas.operations.user_names import CALL, Definition
from exactbounds.formulas.tree import Node, TooDeep, apply, factors, parts, rewrite, substitute, variable

_MOST_INLINED = 400  # parts that definitions may add


def read_as(written: Node, names: Mapping[str, Definition]) -> str:
    """Definitions are written out, unless they are long or recursive, or use a name that was hidden later."""
    shown = _written_out(written, names) if names else written
    if shown is not written and printed_number(shown):
        return str(core(shown).rational)  # a defined number is exact, and no rounded one
    return plain_text(shown)


def _written_out(written: Node, names: Mapping[str, Definition]) -> Node:
    with suppress(TooDeep):
        inlined = _inlined(written, {})
        built_in = {_spelling(part) for part in parts(inlined) if part.op.names or part.name == "quantity"}
        if built_in.isdisjoint(names) and _size(inlined) <= _size(written) + _MOST_INLINED:
            return inlined
    return written


def plain_text(written: Node) -> str:
    def text(node: Node, least: Binding) -> str:
        spelled = node.op.written(node, text)
        return f"({spelled})" if node.op.binding < least else spelled

    return text(rewrite(written, _with_a_distinct_variable), Binding.SUM)


def printed_number(written: Node) -> Printed | None:
    """The number, if it is all that the formula holds: -0.5, 83.5%, 1.2*10^-9."""
    sign, unsigned = _signed(written)
    digits, *rest = factors(unsigned)
    if digits.name != "literal" or len(rest) > 1:
        return None
    if not rest:
        return Printed.parse(sign + digits.value)
    if rest[0].name == "pow" and rest[0].args[0] is apply("literal", value="10"):
        direction, power = _signed(rest[0].args[1])
        if power.name == "literal" and power.value.isdecimal():
            with suppress(InputError):
                return Printed.parse(f"{sign}{digits.value}e{direction}{power.value}")
    return None


def _signed(written: Node) -> tuple[str, Node]:
    return ("-", written.args[0]) if written.name == "negative" else ("", written)


def _inlined(written: Node, bodies: dict[Definition, Node]) -> Node:
    def inline(part: Node) -> Node:
        if part.op is not CALL or part.value.is_recursive or [part.value.rule] != list(part.value.clauses):
            return part
        if part.value not in bodies:
            bodies[part.value] = _inlined(part.value.rule.body, bodies)
        return substitute(bodies[part.value], dict(zip(part.value.parameters, part.args, strict=True)))

    return rewrite(written, inline)


def _size(node: Node) -> int:
    sizes: dict[Node, int] = {}
    for part in parts(node):
        sizes[part] = 1 + sum(sizes[arg] for arg in part.args)
    return sizes[node]


def _spelling(node: Node) -> str:
    """The name that it is printed with, if any."""
    match node.name:
        case "variable":
            return node.value
        case "call":
            return node.value.name
        case "quantity":
            return node.value[0]
    return node.op.names[0] if node.op.names else ""


def _with_a_distinct_variable(node: Node) -> Node:
    if not node.binds:
        return node
    body, bound, *ends = node.args
    others = {_spelling(part) for part in parts(body) if part is not bound and (part.args or not part.free)}
    if bound.value not in others | {x.value for x in body.free - {bound}}:
        return node
    taken = {_spelling(part) for part in parts(body)}
    fresh = variable(next(name for n in count(2) if (name := f"{bound.value}_{n}") not in taken))
    return node.with_args([substitute(body, {bound: fresh}), fresh, *ends])
