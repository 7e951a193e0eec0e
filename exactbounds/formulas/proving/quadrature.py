"""Arb's rigorous quadrature, on a formula that is turned into a straight list of steps on complex balls."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any

from flint import acb, arb, ctx

from exactbounds.certified.balls import ball
from exactbounds.errors import Undecided
from exactbounds.formulas.proving.intervals import Interval, enclose
from exactbounds.formulas.proving.values import sample
from exactbounds.formulas.tree import Node
from exactbounds.formulas.work import spend

_NAN = acb(arb.nan(), arb.nan())
_ALWAYS_FINITE = ("add", "mul")


def compiled(node: Node, variables: Sequence[Node]) -> Callable[..., acb]:
    """A function of the variables' complex balls and of `analytic`. It is not finite where it cannot vouch."""
    slots = {x: i for i, x in enumerate(variables)}
    template: list[Any] = [None] * (len(variables) + 1)
    steps: list[tuple[int, Callable[..., acb], Any, bool]] = []
    weight, is_defined = 0, True

    def slot(part: Node) -> int:
        nonlocal weight, is_defined
        if part not in slots:
            known = None
            if part.free:
                inputs, function = part.op.continued(part, compiled)
                gather = itemgetter(*map(slot, inputs), len(variables))
                steps.append((len(template), function, gather, part.name not in _ALWAYS_FINITE))
                weight += len(inputs) + getattr(part.op, "cost", 0)
            elif (known := sample(part)) is None:
                is_defined = False  # as a case that never applies may be
            slots[part] = len(template)
            template.append(None if known is None else acb(ball(known)))
        return slots[part]

    result, given = slot(node), len(variables) + 1
    if not is_defined:
        return lambda *_: _NAN
    calls = 0

    def run(*arguments: Any) -> acb:
        nonlocal calls
        if (calls := calls + 1) % 16 == 0:
            spend(16 * (weight + 2) * (1 + ctx.prec // 400))
        found = template.copy()
        found[:given] = arguments
        for place, function, gather, may_fail in steps:
            found[place] = z = function(*gather(found))
            if may_fail and not z.is_finite():  # Arb's sine of NaN is finite, and would hide it
                return _NAN
        return found[result]

    return run


def quadrature(body: Node, x: Node, start: arb, end: arb, goal: int, scale: arb) -> arb:
    """To `goal` bits of the result or of `scale`, whichever is larger. The formula must be defined on the way."""
    function, raised = compiled(body, [x]), list[BaseException]()

    def integrand(z: acb, analytic: bool) -> acb:
        # An exception must not cross Arb's own frames. Zeros end the quadrature, and its result is dropped.
        try:
            if raised:
                return acb(0)
            found = function(z, analytic)
            return found if analytic or found.is_finite() else acb(_on_the_line(body, x, z.real))
        except BaseException as error:
            raised.append(error)
            return acb(0)

    tolerance = arb(2) ** -goal
    found = acb.integral(
        integrand, start, end, rel_tol=tolerance, abs_tol=tolerance * scale, eval_limit=10**7, depth_limit=4 * ctx.prec
    )
    if raised:
        # An interrupt that arrives between two calls of the integrand comes back wrapped.
        raise raised[0].__cause__ or raised[0] if isinstance(raised[0], SystemError) else raised[0]
    if not found.real.is_finite():
        raise Undecided
    return found.real


def _on_the_line(body: Node, x: Node, place: arb) -> arb:
    narrow = place.rel_accuracy_bits() > ctx.prec - 32
    found = sample(body, {x: place}) if narrow else None
    return enclose(body, {x: Interval.of(place)}).as_ball() if found is None else ball(found)
