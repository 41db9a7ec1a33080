"""Takes points from the faces of a solid that was read from a file."""

from typing import Any

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_BSplineSurface

from cadgen.geometry.vectors import Floats
from cadgen.solids.shapes import Shape, coordinates, edges

_PER_EDGE = 17

# A fitted spline is furthest off about midway between its knots.
_PER_KNOT = np.array([0.0, 0.5])


def face_points(face: Shape) -> Floats:
    """Rows of (x, y, z) along a face's edges; for a spline face, also all over it, at and between its knots."""
    points: list[Any] = []
    for curve in map(BRepAdaptor_Curve, edges(face)):
        points += map(curve.Value, np.linspace(curve.FirstParameter(), curve.LastParameter(), _PER_EDGE).tolist())
    surface = BRepAdaptor_Surface(face)
    if surface.GetType() == GeomAbs_BSplineSurface:
        spline = surface.BSpline()
        us = _between([spline.UKnot(index + 1) for index in range(spline.NbUKnots())])
        vs = _between([spline.VKnot(index + 1) for index in range(spline.NbVKnots())])
        points += [surface.Value(u, v) for u in us for v in vs]
    return coordinates(points)


def _between(knots: list[float]) -> list[float]:
    return [*(np.array(knots[:-1])[:, None] + np.diff(knots)[:, None] * _PER_KNOT).ravel().tolist(), knots[-1]]
