"""The verdict on one printed number."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from flint import ctx

from exactbounds.certified.balls import Real, less, settle
from exactbounds.certified.number import Number
from exactbounds.certified.printed import Fit
from exactbounds.certified.rounding import Kind, fit, safe_digits
from exactbounds.errors import InputError, Undecided
from exactbounds.manuscript.marks.mark import Binding

UNDECIDED = "undecided"


@dataclass(frozen=True)
class Finding:
    """One number. `verdict` is right, loose (true but not sharp), unsafe-rounding, wrong or undecided.

    For a printed relation, `quantity` is its formula, and `witness` is a point of its range at which it fails.
    """

    file: str
    line: int
    quantity: str
    parameters: dict[str, int | str]
    kind: str
    printed: str
    verdict: str
    value: Number | None
    safe: str | None
    relation: str | None = None
    witness: dict[str, str] | None = None

    @property
    def ok(self) -> bool:
        return self.verdict in (Fit.RIGHT, Fit.LOOSE)

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"value": self.value and self.value.to_json()}

    def __str__(self) -> str:
        text = f"{self.file}:{self.line}: {self.verdict}: "
        if self.relation:
            text += f"{self.quantity} {self.relation} {self.printed}"
            text += "".join(f" for {name} in {span}" for name, span in self.parameters.items())
        else:
            name = " ".join([self.quantity, *(f"{p}={x}" for p, x in self.parameters.items())])
            text += f"{name} is printed as {self.printed}"
        if self.verdict == UNDECIDED:
            return f"{text}, and the limit on precision or work was reached"
        if self.witness:
            return f"{text}; it fails at " + ", ".join(f"{name} = {x}" for name, x in self.witness.items())
        if self.value:
            text += f"; the true value is {self.value.leading(max(10, len(self.printed) + 2))}"
        return f"{text}, so the safe {Kind(self.kind).noun} is {self.safe}" if self.safe else text


class Judge:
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
        if written.continues:  # the digits are the value's own, whichever side that puts them on
            cut_off = fit(written.number, Kind.UPPER if less(true, 0) else Kind.LOWER, true)
            verdict = Fit.RIGHT if cut_off is Fit.RIGHT else Fit.WRONG
        else:
            verdict = fit(written.number, kind, true)
        if verdict is Fit.LOOSE and quantity.kind is not Kind.PLAIN and written.number.value > 1:
            verdict = Fit.WRONG  # no ratio is above 1
        places = written.places(at_least=4 if verdict is Fit.WRONG and not written.number.places else 0)
        safe = safe_digits(true * (100 if written.percent else 1), kind, places) + "%" * written.percent
        return str(verdict), Number.of(true, max(20, len(written.text) + 10)), safe
