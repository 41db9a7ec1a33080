"""Binary STL files in mm."""

from collections.abc import Iterator

import numpy as np

from cadgen.formats.job import Job, Written
from cadgen.geometry.contour import Contour
from cadgen.geometry.mesh import Mesh
from cadgen.model.design import Body
from cadgen.model.drum import Drum
from cadgen.model.drum_mesh import drum_mesh
from cadgen.model.facets import faceted_plate, to_mesh
from cadgen.model.plate import Plate

# Chords leave a share of the tolerance for rounding to 32 bits. Coarser ones than this, in mm, could cross a thin wall.
_CHORD_SHARE = 0.8
_COARSEST_CHORD = 0.05

_HEADER_BYTES = 80
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


def write(job: Job) -> Iterator[Written]:
    for part in job.design.made_parts:
        yield job.write(f"{part.name}.stl", stl_bytes(part.name, _mesh(job, part.body)), part)


def _mesh(job: Job, body: Body) -> Mesh:
    if isinstance(body, Drum):  # its own mesher measures each facet of a track against the exact surface
        return drum_mesh(body, job.spec.stl_tolerance)
    if _has_traced_wall(body):
        # The kernel puts points of its own into a spline's wall, and their facets can miss the tolerance.
        chords = min(_CHORD_SHARE * job.spec.stl_tolerance, _COARSEST_CHORD)
        return Mesh.welded(to_mesh(faceted_plate(body, chords)).corners.astype(np.float32))
    from cadgen.solids.build import solid_of  # reading an STL must not load the kernel
    from cadgen.solids.meshing import mesh_of

    return mesh_of(solid_of(body, job.spec.tolerance), job.spec.stl_tolerance)


def _has_traced_wall(plate: Plate) -> bool:
    """Whether it has a wall that is not made of lines and arcs."""
    return any(isinstance(wall.loop, Contour) and not wall.loop.batch.is_arc.all() for wall in plate.walls)


def stl_bytes(name: str, mesh: Mesh) -> bytes:
    facets = np.zeros(len(mesh.triangles), _FACET)
    areas = mesh.area_vectors
    sizes = np.linalg.norm(areas, axis=1, keepdims=True)
    facets["normal"] = np.divide(areas, sizes, out=np.zeros_like(areas), where=sizes > 0)
    facets["corners"] = mesh.corners
    # A header that began with "solid" would be taken for a text STL.
    header = f"cadgen, mm: {name}".encode("ascii").ljust(_HEADER_BYTES)[:_HEADER_BYTES]
    return header + len(facets).to_bytes(4, "little") + facets.tobytes()


def read_stl(content: bytes) -> Mesh:
    """Raises `ValueError` where the file is shorter than its header says."""
    count = int.from_bytes(content[_HEADER_BYTES : _HEADER_BYTES + 4], "little")
    return Mesh.welded(np.frombuffer(content, _FACET, count, _HEADER_BYTES + 4)["corners"])
