"""Solids to STEP text and back. It works in memory, because the kernel fails silently on paths it cannot open."""

import io
from collections.abc import Iterable, Mapping

from OCP.gp import gp_Trsf
from OCP.IFSelect import IFSelect_RetDone
from OCP.Resource import Resource_DataMapOfAsciiStringAsciiString
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_Reader
from OCP.TCollection import TCollection_AsciiString, TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from cadgen.errors import KernelError
from cadgen.geometry.vectors import Floats
from cadgen.solids.shapes import Shape

# The reader would mend edges that cross, which a proof must see. The search also costs the square of their number.
_UNWANTED_REPAIRS = ("FixSelfIntersectionMode", "FixIntersectingWiresMode")


class _Document:
    """A tree of named shapes. Names must be plain ASCII, since the kernel garbles the rest."""

    def __init__(self) -> None:
        self._document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
        self.shapes = XCAFDoc_DocumentTool.ShapeTool_s(self._document.Main())

    @staticmethod
    def named(label: TDF_Label, name: str) -> TDF_Label:
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(name))
        return label

    def step_text(self) -> str:
        writer, stream = STEPCAFControl_Writer(), io.BytesIO()
        if not writer.Transfer(self._document) or writer.WriteStream(stream) != IFSelect_RetDone:
            raise KernelError("the kernel could not write a solid as STEP")
        return stream.getvalue().decode("ascii")


def part_step(name: str, solid: Shape) -> str:
    document = _Document()
    document.named(document.shapes.AddShape(solid, False), name)
    return document.step_text()


def assembly_step(name: str, parts: Mapping[str, Shape], copies: Iterable[tuple[str, str, Floats]]) -> str:
    """`copies` gives each occurrence's name, part and pose."""
    document = _Document()
    root = document.named(document.shapes.NewShape(), name)
    labels = {part: document.named(document.shapes.AddShape(solid, False), part) for part, solid in parts.items()}
    for occurrence, part, pose in copies:
        placement = gp_Trsf()
        placement.SetValues(*pose[:3].ravel().tolist())
        document.named(document.shapes.AddComponent(root, labels[part], TopLoc_Location(placement)), occurrence)
    document.shapes.UpdateAssemblies()
    return document.step_text()


def read_step(content: bytes) -> Shape | None:
    reader = STEPControl_Reader()
    if reader.ReadStream("step", io.BytesIO(content)) != IFSelect_RetDone:
        return None
    settings = Resource_DataMapOfAsciiStringAsciiString()
    for repair in _UNWANTED_REPAIRS:
        settings.Bind(TCollection_AsciiString(f"FixShape.{repair}"), TCollection_AsciiString("0"))
    reader.SetShapeFixParameters(settings)
    return reader.OneShape() if reader.TransferRoots() else None
