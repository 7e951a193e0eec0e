"""The finding for a number that a mark binds to a quantity."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from flint import ctx

from exactbounds.certified.balls import Real, less, settle
from exactbounds.certified.number import Number
from exactbounds.certified.printed import Fit
from exactbounds.certified.rounding import Kind, fit, safe_in_style
from exactbounds.errors import InputError, Undecided
from exactbounds.manuscript.findings import UNDECIDED, Finding
from exactbounds.manuscript.marks.mark import Binding

_USUAL_PLACES = 4  # of the safe value, where the printed number has no decimals to follow


class Findings:
    """Computes each quantity once."""

    def __init__(self) -> None:
        self._once: Callable[..., Real] = cache(lambda compute, bits, *arguments: compute(*arguments))

    def __call__(self, binding: Binding) -> Finding:
        place, arguments = binding.place, binding.arguments
        try:
            verdict, value, safe = settle(lambda: self._attempt(binding))
        except Undecided:
            verdict, value, safe = UNDECIDED, None, None
        except InputError as error:
            raise place.error(str(error)) from None
        parameters = {name: x if isinstance(x, int) else str(x) for name, x in arguments.items()}
        name, kind = binding.quantity.name, str(binding.kind)
        return Finding(*place, name, parameters, kind, binding.written.text, verdict, value, safe)

    def _attempt(self, binding: Binding) -> tuple[str, Number | None, str | None]:
        quantity, kind, written = binding.quantity, binding.kind, binding.written
        true = self._once(quantity.compute, ctx.prec, *binding.arguments.values())
        if written.continues:  # no sign says which side is meant, so the digits must be the value's own
            cut_off = fit(replace(written, continues=False), Kind.UPPER if less(true, 0) else Kind.LOWER, true)
            verdict = Fit.RIGHT if cut_off is Fit.RIGHT else Fit.WRONG
        else:
            verdict = fit(written, kind, true)
        if verdict is Fit.LOOSE and quantity.kind is not Kind.PLAIN and written.value > 1:
            verdict = Fit.WRONG  # no ratio is above 1
        has_no_decimals = written.places is None or (verdict is Fit.WRONG and not written.places)
        safe = safe_in_style(true, kind, written, _USUAL_PLACES if has_no_decimals else None)
        return str(verdict), Number.of(true, max(20, len(written.text) + 10)), safe
