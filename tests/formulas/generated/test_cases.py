"""The seeded part of the generated tests. `make long-test` runs many more."""

import pytest
from formulas.generated.asking import CRASH, RIGHT, WRONG
from formulas.generated.kinds import KINDS, run_case
from formulas.generated.long_run import described

SEED = 0


@pytest.mark.parametrize("kind", KINDS)
def test_no_case_is_wrong_or_crashes(kind):
    results = [run_case(SEED, number, kind) for number in range(4 + int(5 * KINDS[kind].weight))]
    faults = [described(SEED, i, *result) for i, result in enumerate(results) if result[2].status in (WRONG, CRASH)]
    assert not faults, "\n".join(faults)
    assert sum(outcome.status == RIGHT for _, _, outcome in results) >= len(results) / 4
