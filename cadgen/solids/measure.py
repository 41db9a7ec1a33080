"""Measures solids that were read from a file."""

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.BRepTools import BRepTools_WireExplorer
from OCP.GeomAbs import GeomAbs_Circle, GeomAbs_Line, GeomAbs_Plane
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_REVERSED
from scipy.interpolate import BSpline
from scipy.spatial import KDTree

from cadgen.geometry.arcs import ArcPath
from cadgen.geometry.biarcs import fit_arcs
from cadgen.geometry.curves import Arc, Curve, Piece, Pieces, line
from cadgen.geometry.poses import apply
from cadgen.geometry.vectors import Floats, Ints, Points, from_xy, unit
from cadgen.solids.shapes import Shape, coordinates, faces, vertex_points, wires

_VOLUME_PRECISION = 1e-7

# A face whose normal is this close to Z is level.
_LEVEL = 1e-9


def is_valid(shape: Shape) -> bool:
    return bool(BRepCheck_Analyzer(shape).IsValid())


def volume(shape: Shape) -> float:
    """Integrated span by span: the kernel's plain volume can be 1e-4 off on spline faces."""
    properties = GProp_GProps()
    only_closed, by_spans = True, True
    BRepGProp.VolumePropertiesGK_s(shape, properties, _VOLUME_PRECISION, only_closed, by_spans)
    return float(properties.Mass())


def vertex_distance(found: Shape, expected: Shape, pose: Floats) -> float:
    """The farthest that a vertex of `expected`, put at the pose, lies from the nearest vertex of `found`."""
    return float(KDTree(vertex_points(found)).query(apply(pose, vertex_points(expected)))[0].max())


def level_outlines(solid: Shape, tolerance: float) -> list[tuple[float, ArcPath]]:
    """The height and the counter-clockwise path of every edge loop of every level face, within the tolerance."""
    found = []
    for face in faces(solid):
        surface = BRepAdaptor_Surface(face)
        if surface.GetType() == GeomAbs_Plane and abs(surface.Plane().Axis().Direction().Z()) > 1 - _LEVEL:
            height = surface.Plane().Location().Z()
            found += [(height, fit_arcs(Pieces(_pieces(wire, face)), tolerance).oriented()) for wire in wires(face)]
    return found


def _pieces(wire: Shape, face: Shape) -> list[Piece]:
    pieces: list[Piece] = []
    explorer = BRepTools_WireExplorer(wire, face)
    while explorer.More():
        edge = explorer.Current()
        forward = _edge_pieces(BRepAdaptor_Curve(edge))
        pieces += [p.reversed() for p in reversed(forward)] if edge.Orientation() == TopAbs_REVERSED else forward
        explorer.Next()
    return pieces


def _edge_pieces(curve: BRepAdaptor_Curve) -> list[Piece]:
    first, last = curve.FirstParameter(), curve.LastParameter()
    start, middle, end = from_xy(coordinates([curve.Value(t) for t in (first, (first + last) / 2, last)])).tolist()
    if curve.GetType() == GeomAbs_Line:
        return [line(start, end)]
    if curve.GetType() == GeomAbs_Circle:
        half = (last - first) / 2 * np.sign(curve.Circle().Axis().Direction().Z())
        return [Arc(start, middle, half), Arc(middle, end, half)]
    kernel_spline = curve.BSpline()
    poles = from_xy(coordinates([kernel_spline.Pole(index + 1) for index in range(kernel_spline.NbPoles())]))
    knots = kernel_spline.KnotSequence()
    spline = BSpline([knots.Value(i) for i in range(knots.Lower(), knots.Upper() + 1)], poles, kernel_spline.Degree())

    def trace(t: Floats, _: Ints) -> tuple[Points, Points]:
        return spline(t), unit(spline(t, 1))

    return [Curve(trace, first, last)]
