"""Curves with closed forms."""

import numpy as np

from cadgen.geometry.contour import Contour
from cadgen.geometry.curves import Curve
from cadgen.geometry.vectors import unit


def ellipse(a, b):
    def trace(t, _):
        return a * np.cos(t) + 1j * b * np.sin(t), unit(-a * np.sin(t) + 1j * b * np.cos(t))

    return Contour(Curve(trace, k * np.pi / 2, (k + 1) * np.pi / 2) for k in range(4))


def distance_from_ellipse(points, a, b):
    """To first order in the distance, which is exact enough within a tolerance of the curve."""
    x, y = points.real, points.imag
    return np.abs((x / a) ** 2 + (y / b) ** 2 - 1) / (2 * np.hypot(x / a**2, y / b**2))
