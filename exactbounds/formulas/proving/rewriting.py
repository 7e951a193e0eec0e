"""Equal formulas that are easier to reason about."""

from collections.abc import Collection

from exactbounds.formulas.proving.values import whole
from exactbounds.formulas.tree import Node, is_closed, parts, rewrite


def written_out(node: Node) -> Node:
    """Short sums and their like that depend on a variable, term by term, so that they have derivatives."""
    return rewrite(node, lambda part: part.op.written_out(part) if part.free else part, is_closed)


def over_reals(node: Node, integers: Collection[Node]) -> Node:
    """A formula that agrees with this one where these variables are integers, and has values between them."""

    def is_integer(part: Node) -> bool:
        if not part.free:
            return whole(part) is not None
        return part in integers or part.op.keeps_integers(part, is_integer)

    def is_apart(part: Node) -> bool:
        return not part.free or (part.binds and part.args[1] in integers)

    return rewrite(written_out(node), lambda part: part.op.over_reals(part, is_integer), is_apart)


def discrete_part(node: Node, x: Node) -> Node | None:
    """A part that depends on x and can be computed only at single values of it, such as a sum up to x."""
    return next((part for part in parts(node, lambda part: x not in part.free) if part.op.is_discrete(part)), None)
