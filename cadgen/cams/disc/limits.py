"""The limits that a disc cam must meet, and the search for a base diameter that meets them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from cadgen.cams.disc.layout import Layout
from cadgen.cams.disc.surface import Surface
from cadgen.cams.sizing import SIZE_STEP, smallest_size
from cadgen.geometry.vectors import Floats
from cadgen.model.walls import THIN_WALL
from cadgen.motion.program import Peak, State

# Rules of thumb. Beyond the first a sliding follower's guide wears fast. The second is the textbook rule that a
# roller's radius be at most 0.8 of its path's; the third keeps a flat follower's cam from coming to a point.
PRESSURE_ANGLE = 30.0
ROLLER_SHARE = 0.25
BASE_SHARE = 0.1

# In degrees. With no limit in force, a size must still stay clear of jamming.
_JAMMED = 89.9

# In mm. A large roller can meet every limit on a base circle of nothing at all.
_SMALLEST_BASE = 1.0


@dataclass(frozen=True)
class Limits:
    """A limit that the spec states is always in force; a rule of thumb only where its switch is on."""

    layout: Layout
    pressure_rule: bool = True
    curvature_rule: bool = True

    def pressure_angles(self) -> tuple[float, float]:
        """In degrees, for rises and dwells, and for falls."""
        cam = self.layout.spec.cam
        rise = cam.max_pressure_angle or (PRESSURE_ANGLE if self.pressure_rule else _JAMMED)
        return rise, cam.max_fall_pressure_angle or rise

    def pressure_angle(self, state: State) -> Floats:
        rise, fall = self.pressure_angles()
        return np.where(self.layout.program.falling(state), fall, rise)

    def steepest(self, surface: Surface) -> Peak:
        """The greatest pressure angle as a share of its limit."""
        return surface.program.peak(
            lambda state: np.degrees(surface.pressure_angle(state)) / self.pressure_angle(state)
        )

    def curvature_radius(self, base_diameter: float) -> float:
        layout = self.layout
        rule = BASE_SHARE * base_diameter / 2 if layout.is_flat else ROLLER_SHARE * layout.roller_radius
        return layout.spec.cam.min_curvature_radius or (rule if self.curvature_rule else 0.0)

    @property
    def hub_radius(self) -> float:
        """What the bore, the keyway and the bolts need, with their wall."""
        cam = self.layout.spec.cam
        mounting = cam.mounting()
        bolts = (mounting.bolts.diameter + mounting.bolts.hole_diameter) / 2 if mounting.bolts else 0.0
        reach = max(mounting.reach, bolts)
        return reach + (cam.min_wall or THIN_WALL) if reach else 0.0

    def margins(self, surfaces: Sequence[Surface], diameter: float, hub: float) -> Iterator[tuple[float, str]]:
        """How well each limit is met, as a share, with its name."""
        for surface in surfaces:
            yield 1 - self.steepest(surface).value, "pressure_angle"
            yield (surface.sharpest.value - self.curvature_radius(diameter)) / diameter, "curvature_radius"
            if surface.facing > 0:
                yield (surface.nearest.value - hub) / diameter, "mounting"

    def smallest_diameter(self, step: float = SIZE_STEP, hub: float = 0.0) -> float | None:
        """The smallest base diameter that meets them all, and leaves this radius of material round the axis."""

        def margin(diameter: float) -> float:
            surfaces = self.layout.surfaces(diameter)
            if any(surface.cut_corner for surface in surfaces):
                return -math.inf
            least = min(self.margins(surfaces, diameter, hub))[0]
            return -step / diameter if least >= 0 and any(surface.crossing for surface in surfaces) else least

        low, high = self.layout.diameters
        return smallest_size(margin, max(low, _SMALLEST_BASE), high, step)
