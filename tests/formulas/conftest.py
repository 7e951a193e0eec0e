import mpmath as mp
import pytest

from exactbounds import evaluate


@pytest.fixture
def agrees():
    """Whether `evaluate` encloses mpmath's value narrowly."""

    def check(formula, true, digits=15, **options):
        found = evaluate(formula, digits=digits, **options)
        with mp.workdps(30):
            low, high, value = mp.mpf(str(found.lower)), mp.mpf(str(found.upper)), true()
            slack = abs(value) * mp.mpf(10) ** -20
            return low - slack <= value <= high + slack and high - low <= abs(value) * mp.mpf(10) ** (2 - digits)

    return check
