"""Reads STL files back and measures them."""

from collections.abc import Iterator, Sequence

import numpy as np

from cadgen.formats.job import Job, Written
from cadgen.formats.stl import read_stl
from cadgen.geometry.mesh import Mesh
from cadgen.model.checks import Measurement
from cadgen.model.design import Body
from cadgen.model.drum import Drum
from cadgen.proof.assembly import measure_assembly
from cadgen.proof.drum_surface import drum_facet_errors
from cadgen.proof.plate_surface import plate_facet_errors
from cadgen.tolerances import FACET_TOLERANCE

# Where on a triangle its distance from the surface is tried, as weights of its corners: the corners, three places on
# each edge, and the middle.
_EDGE = np.array([[1, 0, 0], [0.75, 0.25, 0], [0.5, 0.5, 0], [0.25, 0.75, 0]])
_PROBES = np.vstack([*(np.roll(_EDGE, shift, axis=1) for shift in range(3)), np.full(3, 1 / 3)])


def prove(job: Job, files: Sequence[Written]) -> Iterator[Measurement]:
    meshes = {}
    for file in files:
        assert file.part is not None
        mesh, body, tolerance = read_stl(job.read(file)), file.part.body, job.spec.stl_tolerance
        yield Measurement.faults(file.name, "leaking_edges", mesh.faulty_edges)
        yield Measurement(file.name, "surface_error", _surface_error(mesh, body, tolerance), tolerance)
        # No mesh within the tolerance can gain or lose more than a skin of that thickness.
        skin = tolerance * mesh.area / body.volume
        yield Measurement(file.name, "volume_error", abs(mesh.volume / body.volume - 1), skin, unit="")
        yield Measurement(file.name, "triangles", len(mesh.triangles), None, unit="")
        meshes[file.part.name] = mesh
    # Coarser meshes of parts that touch overlap by right; the design's own check of collisions then stands alone.
    if job.design.joints and job.spec.stl_tolerance <= FACET_TOLERANCE:
        yield measure_assembly(job.design, meshes)


def _surface_error(mesh: Mesh, body: Body, tolerance: float) -> float:
    if isinstance(body, Drum):
        return float(drum_facet_errors(body, _PROBES @ mesh.corners, tolerance).max())
    return float(plate_facet_errors(body, _PROBES @ mesh.corners, tolerance).max())
