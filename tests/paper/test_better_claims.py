"""The claims about the better bounds and about Marking turn red when the code behind them is wrong."""

import pytest
from flint import fmpq

from exactbounds import verify_claims
from exactbounds.bounds import last_step, marking, tailored
from exactbounds.matching import phases
from exactbounds.matching.marking import Marking
from exactbounds.paper.marking_law import MarkingForEveryEpsilon


def shifted(function, by):
    return lambda *arguments: function(*arguments) + by


@pytest.mark.parametrize(
    ("owner", "name", "by", "failing"),
    [
        (last_step, "last_step_bound", fmpq(1, 10**6), ["last-step/bound", "last-step/exact", "last-step/table6"]),
        (last_step, "last_step_bound", fmpq(-1, 100), ["last-step/0.875", "beyond/0.86", "beyond/0.875"]),
        (tailored, "tailored_guarantee", fmpq(1, 20), ["tailored/theorem", "tailored/d=3"]),
        (tailored, "tailored_guarantee", fmpq(-1, 1000), ["tailored/d=4", "beyond/0.86"]),
        (marking, "marking_sharp", fmpq(1, 1000), ["marking/crossing", "beyond/tends-to-1"]),
        (marking, "marking_sharp", fmpq(1, 5), ["marking/sharp"]),
        (Marking, "weight", 1, ["marking/guarantee", "appendix-A/unmarked", "appendix-A/conclusion"]),
        (phases, "free_share", fmpq(1, 10**9), ["phases/bound", "beyond/eta-not-tight"]),
    ],
)
def test_a_shifted_quantity(monkeypatch, owner, name, by, failing):
    monkeypatch.setattr(owner, name, shifted(getattr(owner, name), by))
    assert [result.id for result in verify_claims(failing) if result.verdict.holds] == []


def test_appendix_a_needs_the_top_ups(monkeypatch):
    monkeypatch.setattr(Marking, "top_up", lambda *_: 0)
    (result,) = verify_claims("appendix-A/unmarked")
    assert (result.verdict, result.error) == ("refuted", None)


def test_a_symbolic_run_refuses_a_branch_that_depends_on_epsilon():
    rule = MarkingForEveryEpsilon(2)
    assert rule.divisor(2 - rule.epsilon) == 2 and rule.divisor(3 - rule.epsilon) == 3 - rule.epsilon
    with pytest.raises(ValueError, match="different branches"):
        rule.divisor(4 * rule.epsilon)


def test_the_bases():
    found = {result.id: result.basis for result in verify_claims("beyond")}
    assert found == {
        "beyond/0.86": "computation", "beyond/0.875": "computation", "beyond/tends-to-1": "coq",
        "beyond/eta-not-tight": "written-proof",
    }
