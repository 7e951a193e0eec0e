"""The package's own quantities, such as ocs(d=3). A node's value holds the name and the keywords."""

from exactbounds.bounds.quantities import QUANTITIES
from exactbounds.certified.balls import Real
from exactbounds.formulas.operations.declaration import Binding, Operation, Text, declare
from exactbounds.formulas.proving.identities import exact_value
from exactbounds.formulas.proving.values import Point, integer, settled
from exactbounds.formulas.tree import Node
from exactbounds.formulas.work import spend

NAMES = {name.replace("-", "_"): quantity for name, quantity in QUANTITIES.items()}


class _Quantity(Operation):
    def written(self, node: Node, text: Text) -> str:
        name, keywords = node.value
        given = [f"{key}={text(arg, Binding.SUM)}" for key, arg in zip(keywords, node.args, strict=True)]
        return f"{name}({', '.join(given)})" if given else name

    def value(self, node: Node, found: Point) -> Real:
        chosen, pairs = NAMES[node.value[0]], zip(node.value[1], node.args, strict=True)
        given = chosen.arguments(**{key: integer(exact_value(arg, found), key) for key, arg in pairs})
        spend(20 + sum(x // 4 for key, x in given.items() if chosen.limits[key] <= 10**7))
        return settled(chosen.compute(**given))

    def is_discrete(self, node: Node) -> bool:
        return True


declare(_Quantity("quantity", arity=None))
