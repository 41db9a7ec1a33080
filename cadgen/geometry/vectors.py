"""Array types, and vector operations on plane points held as complex numbers.

Multiplying by `1j` turns a vector a quarter turn counter-clockwise, and by `turn(a)` through the angle a.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Points = NDArray[np.complexfloating[Any, Any]]

TURN = math.tau


def turn(angle: ArrayLike) -> Points:
    """The unit vector at each angle, in radians counter-clockwise from +X."""
    vectors = np.empty(np.shape(angle), dtype=complex)  # filled part by part, in half the time of a complex exp
    np.cos(angle, out=vectors.real)
    np.sin(angle, out=vectors.imag)
    return vectors[()]


def unit(vectors: Points) -> Points:
    return vectors / np.abs(vectors)


def dot(a: Points | complex, b: Points | complex) -> Floats:
    return np.real(np.conj(a) * b)


def cross(a: Points | complex, b: Points | complex) -> Floats:
    """Positive where `b` points to the left of `a`."""
    return np.imag(np.conj(a) * b)


def xy(points: ArrayLike) -> Floats:
    """Complex points as rows of (x, y), for libraries that want them so."""
    points = np.asarray(points)
    return np.stack([points.real, points.imag], axis=-1)


def from_xy(rows: ArrayLike) -> Points:
    """Rows of (x, y) or (x, y, z) as complex points."""
    rows = np.asarray(rows, dtype=float)
    return rows[..., 0] + 1j * rows[..., 1]


def subdivide(counts: Ints) -> tuple[Ints, Floats]:
    """Cut item i into `counts[i]` equal steps; gives each step's item, and the fraction at which it starts."""
    item = np.repeat(np.arange(len(counts)), counts)
    first = np.cumsum(counts) - counts
    return item, (np.arange(len(item)) - first[item]) / counts[item]
