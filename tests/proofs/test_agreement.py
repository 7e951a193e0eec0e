"""The file that compares Model.v with Python notices a wrong evaluator.

Its cases are equations, so a changed value cannot compile too. `make proofs` compiles the true ones.
"""

import pytest
from flint import fmpq

from exactbounds.bounds import last_step, marking, tailored
from exactbounds.coq import Rejected
from exactbounds.matching.marking import Marking
from exactbounds.matching.tailored import Rule
from exactbounds.paper.agreement import agreement

WEIGHTS = Rule.weights


def without_the_last_resort(rule, neighbours, free):
    """Servers at level d or more compete with the others."""
    if any(level >= rule.d for level in free):
        return dict.fromkeys(free, 1)
    return WEIGHTS(rule, neighbours, free)


def without_imaginary_servers(rule, neighbours, free):
    if sum(neighbours.values()) < rule.d and all(level < rule.d for level in free):
        return dict.fromkeys(free, 1)
    return WEIGHTS(rule, neighbours, free)


@pytest.fixture(scope="module")
def true_lines():
    return set(agreement().splitlines())


@pytest.mark.parametrize(
    ("owner", "name", "wrong", "noticed_in"),
    [
        (Marking, "top_up", lambda self, weight, divisor: 0, ": marking (Q2R (0))"),
        (Marking, "top_up", lambda self, w, divisor: self.take(w, self.d) - self.take(w, divisor), ": marking ("),
        (Marking, "weight", lambda self, level: fmpq(self.d, self.d - level), ": marking (Q2R (1 # 3))"),
        (Rule, "weights", without_the_last_resort, ": gain (tailored"),
        (Rule, "weights", without_imaginary_servers, ": gain (tailored"),
        (last_step, "last_step_bound", lambda d, inverse: 1 - inverse, ": last_step"),
        (marking, "_harmonic", lambda d: fmpq.harmonic(d + 1), "harmonic"),
    ],
)
def test_a_wrong_evaluator_changes_a_case(monkeypatch, true_lines, owner, name, wrong, noticed_in):
    monkeypatch.setattr(owner, name, wrong)
    assert any(noticed_in in line for line in set(agreement().splitlines()) - true_lines)


def test_a_damaged_certificate_is_a_rejection(monkeypatch, tmp_path):
    monkeypatch.setattr(tailored, "PROOFS", tmp_path)
    monkeypatch.setattr(tailored, "checked", tailored.checked.__wrapped__)
    with pytest.raises(Rejected, match=r"tailored-3\.txt"):
        agreement()
