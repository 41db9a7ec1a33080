"""Roots and peaks of vectorised functions, many brackets at once.

scipy.optimize solves these too, but takes longer to import than a whole `cadgen check` takes to run.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from cadgen.geometry.vectors import Floats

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


def peak(function: Callable[[Floats], Floats], low: float, high: float, samples: int = 257) -> tuple[float, float]:
    """The place and value of a function's greatest value, ends included. `samples` must resolve its humps."""
    places = np.linspace(low, high, samples)
    for _ in range(_ZOOM_ROUNDS):
        best = int(np.argmax(function(places)))
        left, right = places[max(best - 1, 0)], places[min(best + 1, len(places) - 1)]
        places = left + (right - left) * _ZOOM_STEPS
    values = function(places)
    return float(places[np.argmax(values)]), float(values.max())
