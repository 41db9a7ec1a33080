"""Roots and peaks of vectorised functions, many brackets at once.

scipy.optimize solves these too, but takes longer to import than a whole `cadgen check` takes to run.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from cadgen.geometry.vectors import Floats

# A step this small, against the size of its bracket's ends, is followed by one that is lost in rounding.
_ROOT_PRECISION = 1e-11
_ROOT_ROUNDS = 100

_ZOOM_ROUNDS = 6
_ZOOM_STEPS = np.linspace(0, 1, 33)


def bisect(function: Callable[[Floats], Floats], low: ArrayLike, high: ArrayLike, steps: int = 52) -> Floats:
    """Where the function changes sign in each bracket. The answer lies on `high`'s side of the root."""
    below, above = (np.array(end, dtype=float) for end in np.broadcast_arrays(low, high))
    positive_above = function(above) > 0
    for _ in range(steps):
        middle = (below + above) / 2
        like_above = (function(middle) > 0) == positive_above
        below, above = np.where(like_above, below, middle), np.where(like_above, middle, above)
    return above


def root(function: Callable[[Floats], Floats], low: ArrayLike, high: ArrayLike) -> Floats:
    """The root of a continuous function in each bracket, in a fifth of the calls of `bisect` (Anderson-Björck).

    Where the sign does not change, the answer is the end at which the function is nearer to 0.
    """
    old, new = (np.array(end, dtype=float) for end in np.broadcast_arrays(low, high))
    at_old, at_new = function(old), function(new)
    searching = at_old * at_new < 0
    new = np.where(searching | (np.abs(at_new) <= np.abs(at_old)), new, old)
    precision = _ROOT_PRECISION * np.maximum(np.abs(old), np.abs(new))
    for _ in range(_ROOT_ROUNDS):
        if not searching.any():
            break
        step = np.divide(at_new * (old - new), at_new - at_old, out=np.zeros_like(new), where=searching)
        at_next = function(new + step)
        crossed = at_next * at_new < 0
        shrink = 1 - np.divide(at_next, at_new, out=np.ones_like(new), where=searching)
        old = np.where(crossed, new, old)
        at_old = np.where(crossed, at_new, at_old * np.where(shrink > 0, shrink, 0.5))
        new, at_new = new + step, at_next
        searching &= (np.abs(step) > precision) & (at_new != 0)
    return new


def peak(function: Callable[[Floats], Floats], low: float, high: float, samples: int = 257) -> tuple[float, float]:
    """The place and value of a function's greatest value, ends included. `samples` must resolve its humps."""
    places = np.linspace(low, high, samples)
    for _ in range(_ZOOM_ROUNDS):
        best = int(np.argmax(function(places)))
        left, right = places[max(best - 1, 0)], places[min(best + 1, len(places) - 1)]
        places = left + (right - left) * _ZOOM_STEPS
    values = function(places)
    return float(places[np.argmax(values)]), float(values.max())
