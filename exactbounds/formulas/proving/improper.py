"""The improper ends of an integral: where to stop the quadrature, and a ball for all that lies beyond."""

from contextlib import suppress
from typing import NamedTuple

from flint import arb, fmpq

from exactbounds.errors import TooLarge, Undecided
from exactbounds.formulas.proving.asymptotics.approach import Approach
from exactbounds.formulas.proving.asymptotics.constants import Constant
from exactbounds.formulas.proving.asymptotics.tails import diverges, tail_integral
from exactbounds.formulas.proving.intervals import enclose
from exactbounds.formulas.proving.regions import Region
from exactbounds.formulas.proving.values import Undefined
from exactbounds.formulas.tree import Node, number

_ROUGH_ORDER = 3


class Tail(NamedTuple):
    """`cut` lies at 2^bits, or at 2^−bits from a finite end."""

    cut: Node
    bits: int
    value: arb

    def accuracy(self, scale: arb) -> int:
        """In bits of the value or of `scale`, whichever is larger."""
        return (max(scale, self.value.abs_lower()) + self.value.rad() * arb(0, 1)).rel_accuracy_bits()


class Diverges(Undefined):
    pass


class End(NamedTuple):
    """An end of the integral of `body` over x. `inward` is 1 at the lower one, and −1 at the upper one."""

    body: Node
    x: Node
    place: Node
    other: Node
    inward: int
    region: Region

    def tail(self, bits: int, order: int) -> Tail | None:
        with suppress(Undecided, TooLarge):
            if not self._has_room(bits):
                return None
            approach = Approach(self.x, self.place, self.inward, self.region, 2**bits, order)
            found = approach.expand(self.body)
            if not self.place.is_infinite:
                found *= approach.term(Constant.of(1), approach.power_of_log(0, -2))
            if diverges(found):
                raise Diverges
            if (value := tail_integral(found)).is_finite():
                step = fmpq(self.inward, 2**bits)
                return Tail(number(-1 / step) if self.place.is_infinite else self.place + number(step), bits, value)
        return None

    def _has_room(self, bits: int) -> bool:
        """Whether the cuts at both ends leave a stretch between them."""
        if self.place.is_infinite or self.other.is_infinite:
            finite = [enclose(end, self.region.box) for end in (self.place, self.other) if not end.is_infinite]
            return not self.place.is_infinite or all(end.absolute().high + 1 < arb(2) ** bits for end in finite)
        width = enclose(number(self.inward) * (self.other - self.place), self.region.box)
        return width.low > arb(2) ** (1 - bits)

    def rough(self) -> Tail | None:
        """The first bound that is found. It holds for all values of the other variables."""
        return next(filter(None, (self.tail(bits, _ROUGH_ORDER) for bits in (4, 6, 10, 20, 60))), None)

    def sharp(self, goal: int, scale: arb) -> Tail | None:
        """To `goal` bits of the tail or of `scale`, or else the best that is found."""
        best, bits = None, 4 if self.place.is_infinite else min(goal // 4, 24)
        while bits <= 16 * goal:
            # A far cut is cheaper than a long expansion, until the quadrature has very far to go.
            found = self.tail(bits, _ROUGH_ORDER + goal // 128 + 6 * (bits > goal))
            reached = found.accuracy(scale) if found else 0
            if reached >= goal:
                return found
            if found and (not best or reached > best.accuracy(scale) + 10):
                best = found
            bits += _stride(bits, reached, goal)
        return best


def _stride(bits: int, reached: int, goal: int) -> int:
    """How much farther to go, if the error falls like a power."""
    least = 1 + bits // 4 if bits < 64 else bits // 2
    return least if reached <= 0 else min(max(least, bits * (goal - reached) // reached + 1), 3 * bits)
