"""The recipe for a flat part: a profile extruded from z = 0, and what is then cut from or added to its top."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from cadgen.geometry.contour import Loop, Profile
from cadgen.geometry.vectors import dot, xy
from cadgen.tolerances import AREA_TOLERANCE


@dataclass(frozen=True)
class Wall:
    """A closed wall as seen from above: the edge of an outline, a hole, a pocket or an island."""

    loop: Loop
    material_inside: bool
    floor: float = 0.0  # the height of its lower edge


@dataclass(frozen=True)
class Pocket:
    """A flat-bottomed recess in the top face. Through holes within it are listed among its profile's holes."""

    profile: Profile
    depth: float


@dataclass(frozen=True)
class Boss:
    """A hub or pin that stands on the top face. Through holes within it are listed among its profile's holes."""

    profile: Profile
    height: float


@dataclass(frozen=True)
class Bevel:
    """A plane ground along a straight edge. It stands `land` high at the edge and rises inward at `angle`."""

    edge: complex  # any point on the edge
    inward: complex  # unit vector, square to the edge
    angle: float
    land: float = 0.0

    def width(self, thickness: float) -> float:
        return (thickness - self.land) / math.tan(self.angle)


@dataclass(frozen=True)
class SideHole:
    """A flat-bottomed hole drilled square into a straight side. It stays within the material for its whole depth."""

    mouth: complex
    inward: complex  # unit vector
    z: float
    diameter: float
    depth: float


@dataclass(frozen=True, eq=False)
class Plate:
    """Pockets, bosses, bevels and side holes must not run into one another; the volume proof catches any that do."""

    profile: Profile
    thickness: float
    pockets: tuple[Pocket, ...] = ()
    bosses: tuple[Boss, ...] = ()
    bevels: tuple[Bevel, ...] = ()
    side_holes: tuple[SideHole, ...] = ()

    @property
    def height(self) -> float:
        return max(self.levels)

    @property
    def levels(self) -> list[float]:
        """The heights of its level faces."""
        floors = [self.thickness - pocket.depth for pocket in self.pockets]
        return [0.0, self.thickness, *floors, *(self.thickness + boss.height for boss in self.bosses)]

    @property
    def walls(self) -> tuple[Wall, ...]:
        """What a cutting file holds: the outline first, then holes, then the walls of pockets."""
        walls = [Wall(self.profile.outline, True), *(Wall(hole, False) for hole in self.profile.holes)]
        for pocket in self.pockets:
            floor = self.thickness - pocket.depth
            walls.append(Wall(pocket.profile.outline, False, floor))
            walls += [Wall(island, True, floor) for island in pocket.profile.holes if island not in self.profile.holes]
        return tuple(walls)

    @cached_property
    def volume(self) -> float:
        """From the exact curves, without the kernel."""
        return (
            self.profile.area * self.thickness
            + sum(boss.profile.area * boss.height for boss in self.bosses)
            - sum(pocket.profile.area * pocket.depth for pocket in self.pockets)
            - sum(math.pi * hole.diameter**2 / 4 * hole.depth for hole in self.side_holes)
            - sum(self._ground_off(bevel) for bevel in self.bevels)
        )

    def _ground_off(self, bevel: Bevel) -> float:
        """The depth removed is linear across the bevel, so its volume is the area times the depth at the centroid."""
        outline, *holes = (loop.flatten(AREA_TOLERANCE) for loop in self.profile.loops)
        region = shapely.Polygon(xy(outline), [xy(hole) for hole in holes])
        reach, width = 2 * np.abs(outline - bevel.edge).max(), bevel.width(self.thickness)
        corners = np.array([-1j * reach, width - 1j * reach, width + 1j * reach, 1j * reach])
        strip = region & shapely.Polygon(xy(bevel.edge + bevel.inward * corners))
        from_edge = dot(bevel.inward, complex(strip.centroid.x, strip.centroid.y) - bevel.edge)
        return float(strip.area * (width - from_edge) * math.tan(bevel.angle))
