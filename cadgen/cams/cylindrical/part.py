"""A cylindrical cam as a part: with its lift table, its data for the drawing, and the gauge for its development."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadgen.cams.cylindrical.body import Body
from cadgen.cams.cylindrical.cam import CylindricalCam
from cadgen.cams.cylindrical.guides import Arm
from cadgen.cams.motion import TABLE_ANGLES, lift_table, written_length, written_stroke
from cadgen.geometry.arcs import ArcPath
from cadgen.geometry.vectors import TURN, Floats
from cadgen.model.design import Part
from cadgen.model.drum import Drum
from cadgen.spec.common import Spec

_DESCRIPTIONS = {"end_face": "End-face cam", "groove": "Barrel cam", "rib": "Rib cam"}
_COLUMNS = {"end_face": ["contour"], "groove": ["lower wall", "upper wall"], "rib": ["underside", "top"]}

_SAMPLES_PER_ARC = 8


@dataclass(frozen=True, eq=False)
class DevelopmentGauge:
    """Wraps a development back round the rim. Wherever it is not a level edge or the cut, a roller must touch it."""

    drum: Drum
    name: str = "roller_distance_error"

    def error(self, walls: Sequence[ArcPath]) -> float:
        flat, radius = np.concatenate([wall.sample(_SAMPLES_PER_ARC) for wall in walls]), self.drum.radius
        points = np.stack([radius * np.cos(flat.real / radius), radius * np.sin(flat.real / radius), flat.imag], -1)
        gaps = [flat.real, flat.real - TURN * radius, *(flat.imag - level for level in self.drum.levels)]
        gaps += [path.clearance(points) for path in self.drum.paths]
        return float(np.abs(gaps).min(axis=0).max())


def cam_part(body: Body, spec: Spec, description: str | None = None) -> Part:
    cam = body.cam
    columns: dict[str, Floats] = {}
    for name, face in zip(_COLUMNS[cam.form], cam.faces, strict=True):
        points = face.track.at(TABLE_ANGLES, cam.outer).points
        columns |= {f"{name} {axis} (mm)": values for axis, values in zip("xyz", points.T, strict=True)}
    return Part(
        body.part,
        body.drum,
        description=description or _DESCRIPTIONS[cam.form],
        turning=cam.sense,
        zero_direction=0.0,
        mounting=body.build.mounting if body.drum.holes else None,
        gauges=(DevelopmentGauge(body.drum),),
        data=tuple(_data(cam, spec).items()),
        table=lift_table(cam.program, columns),
    )


def _data(cam: CylindricalCam, spec: Spec) -> dict[str, str]:
    program, guide = cam.program, cam.guide
    tip = ("tapered roller" if cam.taper else "roller") if cam.roller_radius else "knife edge (plain wrap)"
    rows = {
        "Follower": f"{'swinging' if cam.arm else 'sliding'} {tip}",
        "Stroke": written_stroke(program, spec),
    }
    sizes = {
        "Roller diameter at rim" if cam.taper else "Roller diameter": 2 * cam.roller_radius,
        "Clearance": cam.clearance,
        "Rib thickness": cam.rib_thickness,
        "Roller spacing": cam.faces[-1].offset - cam.faces[0].offset,
    }
    rows |= {label: written_length(size, spec) for label, size in sizes.items() if size}
    if cam.taper:
        rows["Taper, each side"] = f"{math.degrees(math.atan(cam.taper)):.6g}°"
    if isinstance(guide, Arm):
        y, z = (written_length(size, spec) for size in (guide.pivot.real, guide.pivot.imag))
        rows |= {"Arm": written_length(guide.length, spec), "Pivot y, z": f"{y}, {z}"}
    return rows
