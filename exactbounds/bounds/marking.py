"""Marking's guarantee."""

from flint import arb, fmpq


def marking(d: int) -> arb:
    """1 − 2√(H_d/d): Marking (Cohen and Wajc). It is negative for small d."""
    harmonic = arb(fmpq.harmonic(d)) if d <= 100 else arb(d + 1).digamma() + arb.const_euler()
    return 1 - 2 * (harmonic / d).sqrt()
