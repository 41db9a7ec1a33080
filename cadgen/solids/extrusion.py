"""Exact plane curves as kernel edges, faces and prisms."""

import numpy as np
from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.Geom import Geom_BSplineCurve, Geom_Circle
from OCP.gp import gp_Ax2, gp_Pln, gp_Pnt, gp_Vec
from OCP.TColgp import TColgp_Array1OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopoDS import TopoDS, TopoDS_Vertex, TopoDS_Wire

from cadgen.geometry.contour import Circle, Loop, Profile
from cadgen.geometry.curves import Curve, Piece
from cadgen.geometry.splines import DEGREE, fit_spline, spline_tolerance
from cadgen.geometry.vectors import Floats
from cadgen.solids.shapes import Shape, direction, point
from cadgen.tolerances import JOIN_GAP


def knot_arrays(knots: Floats) -> tuple[TColStd_Array1OfReal, TColStd_Array1OfInteger]:
    """A knot vector as the kernel takes it: distinct values, and how often each is repeated."""
    distinct, repeats = np.unique(knots, return_counts=True)
    values, counts = TColStd_Array1OfReal(1, len(distinct)), TColStd_Array1OfInteger(1, len(distinct))
    for index, (value, count) in enumerate(zip(distinct.tolist(), repeats.tolist(), strict=True), 1):
        values.SetValue(index, value)
        counts.SetValue(index, count)
    return values, counts


def vertex(where: gp_Pnt, tolerance: float) -> Shape:
    result = TopoDS_Vertex()
    BRep_Builder().MakeVertex(result, where, tolerance)
    return result


def wire_of(edges: list[Shape]) -> Shape:
    """A closed wire of edges that are in order and already share their vertices."""
    builder, wire = BRep_Builder(), TopoDS_Wire()
    builder.MakeWire(wire)
    for edge in edges:
        builder.Add(wire, edge)
    wire.Closed(True)
    return wire


def _edge(piece: Piece, start: Shape, end: Shape, z: float, tolerance: float) -> Shape:
    if isinstance(piece, Curve):
        spline = fit_spline(piece, spline_tolerance(tolerance))
        poles = TColgp_Array1OfPnt(1, len(spline.poles))
        for index, (x, y) in enumerate(spline.poles.tolist(), 1):
            poles.SetValue(index, gp_Pnt(x, y, z))
        curve = Geom_BSplineCurve(poles, *knot_arrays(spline.knots), DEGREE)
        return BRepBuilderAPI_MakeEdge(curve, start, end, 0.0, 1.0).Edge()
    if piece.is_line:
        return BRepBuilderAPI_MakeEdge(start, end).Edge()
    axes = gp_Ax2(point(piece.centre, z), direction(0j, piece.sweep), direction(piece.start - piece.centre))
    return BRepBuilderAPI_MakeEdge(Geom_Circle(axes, piece.radius), start, end, 0.0, abs(piece.sweep)).Edge()


def loop_wire(loop: Loop, z: float, tolerance: float) -> Shape:
    """Counter-clockwise, one edge to a piece: true lines and circles, and a spline for each traced curve."""
    if isinstance(loop, Circle):
        circle = Geom_Circle(gp_Ax2(point(loop.centre, z), direction(0j, 1), direction(1 + 0j)), loop.radius)
        return wire_of([BRepBuilderAPI_MakeEdge(circle).Edge()])
    starts = loop.batch.at(np.arange(len(loop.pieces)), 0.0)[0]
    vertices = [vertex(point(start, z), 2 * JOIN_GAP) for start in starts.tolist()]
    ends = zip(loop.pieces, vertices, [*vertices[1:], vertices[0]], strict=True)
    return wire_of([_edge(piece, start, end, z, tolerance) for piece, start, end in ends])


def profile_face(profile: Profile, z: float, tolerance: float) -> Shape:
    maker = BRepBuilderAPI_MakeFace(
        gp_Pln(point(0j, z), direction(0j, 1)), loop_wire(profile.outline, z, tolerance), False
    )
    for hole in profile.holes:
        maker.Add(TopoDS.Wire(loop_wire(hole, z, tolerance).Reversed()))
    return maker.Face()


def prism(profile: Profile, bottom: float, top: float, tolerance: float) -> Shape:
    return BRepPrimAPI_MakePrism(profile_face(profile, bottom, tolerance), gp_Vec(0, 0, top - bottom)).Shape()
