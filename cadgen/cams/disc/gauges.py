"""Gauges that run the follower round a written contour. They use its positions alone, never the envelope."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadgen.cams.disc.contact import Flat
from cadgen.cams.disc.surface import Surface
from cadgen.geometry.arcs import ArcPath
from cadgen.geometry.poses import apply, planar
from cadgen.geometry.vectors import TURN, Points, dot, from_xy, xy
from cadgen.model.gauges import RollerGauge, WallGauge

# Between the program's own samples, which crowd into short moves, these put a pose at least every quarter degree.
_EVEN_ANGLES = (np.arange(720) + 0.5) * TURN / 720


@dataclass(frozen=True, eq=False)
class FaceGauge:
    """A flat face through each of these points, with these normals away from the part, must just touch its outline."""

    name: str
    points: Points
    normals: Points

    def error(self, walls: Sequence[ArcPath]) -> float:
        outline, normals = walls[0], self.normals[:, None]
        # The outline reaches furthest on one of the two arcs beside its furthest corner.
        corner = np.argmax(xy(self.normals) @ xy(outline.starts).T, axis=1)
        arcs = (corner[:, None] - np.array([1, 0], dtype=int)) % len(outline)
        sweeps, ahead = outline.sweeps[arcs], np.angle(1j * normals / outline.at(arcs, 0.5)[1])
        fraction = 0.5 + np.divide(ahead, sweeps, out=np.sign(ahead), where=sweeps > 0)
        heights = dot(normals, outline.at(arcs, np.clip(fraction, 0, 1))[0]).max(axis=1)
        return float(np.abs(heights - dot(self.normals, self.points)).max())


@dataclass(frozen=True, eq=False)
class OneWallGauge:
    """A gauge tried on one wall alone: in a groove, the nearer wall would hide a fault in the other."""

    name: str
    gauge: WallGauge
    wall: int

    def error(self, walls: Sequence[ArcPath]) -> float:
        return self.gauge.error([walls[self.wall]])


def follower_gauge(surface: Surface) -> WallGauge:
    angles = np.concatenate([surface.program.samples.angle, _EVEN_ANGLES])
    on_cam = planar(0j, -surface.sense * angles) @ surface.guide.poses(surface.program.at(angles).position)

    def carried(point: complex) -> Points:
        return from_xy(apply(on_cam, [point.real, point.imag, 0.0]))

    tip = surface.tip
    if isinstance(tip, Flat):
        return FaceGauge("follower_error", carried(tip.point), carried(tip.normal) - carried(0j))
    return RollerGauge("follower_error", carried(tip.point), abs(tip.radius))
