"""Building and comparing trees as they are written."""

from fractions import Fraction
from functools import cache

from exactbounds.formulas.syntax.reader import Reader, as_definition
from exactbounds.formulas.syntax.texts import read_written
from exactbounds.formulas.syntax.words import is_latex
from exactbounds.formulas.tree import Node, apply, substitute, variable


def read(text, names):
    return read_written(text, Reader(names, is_latex(text)))


def rational(x):
    x = Fraction(x)
    top, bottom = (apply("literal", value=str(n)) for n in (abs(x.numerator), x.denominator))
    size = top if x.denominator == 1 else apply("mul", top, apply("reciprocal", bottom))
    return apply("negative", size) if x < 0 else size


def tree(template, **given):
    """The template, with these trees or rationals in place of its names."""
    holes, written = _template(template, tuple(given))
    return substitute(written, {holes[name]: x if isinstance(x, Node) else rational(x) for name, x in given.items()})


@cache
def _template(template, names):
    holes = {name: variable(name) for name in names}
    return holes, read(template, {name: as_definition(x) for name, x in holes.items()})


def shape(node, bound=()):
    """Equal for two trees that differ at most in the names of their bound variables."""
    if node in bound:
        return bound.index(node)
    if node.binds:
        body, x, *ends = node.args
        return node.name, node.value, shape(body, (x, *bound)), *(shape(end, bound) for end in ends)
    return node.name, node.value.name if node.name == "call" else node.value, *(shape(x, bound) for x in node.args)
