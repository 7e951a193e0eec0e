"""Putting a question to the package, and what can come of a case."""

import shlex
import traceback
from functools import partial
from typing import NamedTuple
from unittest.mock import patch

from formulas.generated.patience import OutOfTime, at_most

from exactbounds import formulas
from exactbounds.errors import InputError, Undecided

RIGHT, DECLINED, SKIPPED, WRONG, CRASH = STATUSES = ("right", "declined", "skipped", "wrong", "crash")
REFUSALS = (InputError, Undecided)
_LONGEST = 30  # seconds, which no budget of ours comes near


class Outcome(NamedTuple):
    """A case is `DECLINED` if it has an answer and the package gives none, and `SKIPPED` if the oracle has none."""

    status: str
    note: str = ""
    command: str = ""


class Question(NamedTuple):
    formula: str
    let: tuple[str, ...] = ()
    ranges: tuple[str, ...] = ()
    digits: int = 12

    def outcome(self, status, note=""):
        options = [("--let", text) for text in self.let] + [("--for", text) for text in self.ranges]
        words = [*(word for option in options for word in option), f"--digits={self.digits}", "--", self.formula]
        return Outcome(status, note, shlex.join(["exactbounds", "eval", *words]))

    def answer(self, steps):
        """What `evaluate` gives within this budget, or its refusal. Anything else that it raises is a `Crash`."""
        try:
            with patch.object(formulas, "limited", partial(formulas.limited, steps)), at_most(_LONGEST):
                return formulas.evaluate(self.formula, let=self.let, ranges=self.ranges, digits=self.digits)
        except REFUSALS as refusal:
            return refusal
        except (Exception, OutOfTime):
            raise Crash(self) from None


class Crash(Exception):
    def __init__(self, question):
        self.outcome = question.outcome(CRASH, traceback.format_exc(limit=-3))
