"""Small helpers over the kernel's topology."""

from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.gp import gp_Dir, gp_Pnt
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_SOLID, TopAbs_VERTEX, TopAbs_WIRE
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_IndexedMapOfShape, TopTools_ListOfShape

from cadgen.errors import KernelError
from cadgen.geometry.vectors import Floats

Shape = Any
"""A `TopoDS_Shape` or one of its subclasses; OCP ships no types."""


def _distinct(shape: Shape, kind: Any) -> list[Shape]:
    found = TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(shape, kind, found)
    return [found.FindKey(index + 1) for index in range(found.Extent())]


def solids(shape: Shape) -> list[Shape]:
    return [TopoDS.Solid(item) for item in _distinct(shape, TopAbs_SOLID)]


def faces(shape: Shape) -> list[Shape]:
    return [TopoDS.Face(item) for item in _distinct(shape, TopAbs_FACE)]


def wires(shape: Shape) -> list[Shape]:
    return [TopoDS.Wire(item) for item in _distinct(shape, TopAbs_WIRE)]


def edges(shape: Shape) -> list[Shape]:
    return [TopoDS.Edge(item) for item in _distinct(shape, TopAbs_EDGE)]


def vertex_points(shape: Shape) -> Floats:
    return coordinates([BRep_Tool.Pnt_s(TopoDS.Vertex(item)) for item in _distinct(shape, TopAbs_VERTEX)])


def point(plane_point: complex, z: float = 0.0) -> gp_Pnt:
    return gp_Pnt(plane_point.real, plane_point.imag, z)


def direction(plane_vector: complex, z: float = 0.0) -> gp_Dir:
    return gp_Dir(plane_vector.real, plane_vector.imag, z)


def coordinates(points: list[Any]) -> Floats:
    return np.array([item.Coord() for item in points])


def cut(shape: Shape, tools: list[Shape]) -> Shape:
    return _boolean(BRepAlgoAPI_Cut(), shape, tools)


def fuse(shape: Shape, tools: list[Shape]) -> Shape:
    return _boolean(BRepAlgoAPI_Fuse(), shape, tools)


def _boolean(operation: Any, shape: Shape, tools: list[Shape]) -> Shape:
    if not tools:
        return shape
    operation.SetArguments(_shape_list([shape]))
    operation.SetTools(_shape_list(tools))
    operation.Build()
    result = solids(operation.Shape()) if operation.IsDone() else []
    if len(result) != 1:
        raise KernelError(f"cutting a part's features left {len(result)} solids: move them apart, or make it larger")
    return result[0]


def _shape_list(shapes: list[Shape]) -> TopTools_ListOfShape:
    result = TopTools_ListOfShape()
    for shape in shapes:
        result.Append(shape)
    return result
