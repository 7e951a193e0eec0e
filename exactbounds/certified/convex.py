"""Certified minima of convex functions, on the integers and on (0, 1). See docs/methods.md."""

from collections.abc import Callable

from flint import arb


def grid_minimum(cost: Callable[[int], arb], guess: int, last: int) -> tuple[arb, int]:
    """Enclose the minimum of a convex sequence over 1 … last, and give the index that appears to win.

    A window grows from `guess` until each end is certainly above some entry inside it, or is an
    end of the range. By convexity nothing outside is lower. Ties only widen the window.
    """
    at_guess = minimum = best = cost(guess)
    best_index = guess
    for step in (1, -1):
        index = guess + step
        while 1 <= index <= last:
            entry = cost(index)
            if entry > best:
                break
            minimum = minimum.min(entry)
            if entry.mid() < best.mid():
                best, best_index = entry, index
            index += step
        if at_guess > best:  # the guess itself closes the window on the other side
            break
    return minimum, best_index


def tangent_minimum(value: arb, slope: arb) -> arb:
    """Enclose the infimum of a convex function on (0, 1), from its value and slope at any point there."""
    return value.union(value - slope.abs_upper())
