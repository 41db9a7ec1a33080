"""How a part sits on its shaft: bore, keyway and bolt circle, as exact holes."""

import cmath
import math
from dataclasses import dataclass

from cadgen.geometry.contour import Circle, Contour, Loop
from cadgen.geometry.curves import Arc, line


@dataclass(frozen=True)
class Keyway:
    width: float
    depth: float  # t2 of the standards: from the bore's circle to the keyway's floor, on its centre line
    angle: float  # the direction in which it points


@dataclass(frozen=True)
class BoltCircle:
    count: int
    diameter: float
    hole_diameter: float
    angle: float  # of the first hole

    @property
    def holes(self) -> tuple[Circle, ...]:
        angles = (self.angle + math.tau * index / self.count for index in range(self.count))
        return tuple(Circle(cmath.rect(self.diameter / 2, angle), self.hole_diameter / 2) for angle in angles)


@dataclass(frozen=True)
class Mounting:
    """All of it is centred on the part's Z axis."""

    bore: float | None = None
    keyway: Keyway | None = None
    bolts: BoltCircle | None = None

    @property
    def reach(self) -> float:
        """The radius of the smallest circle round the bore and its keyway."""
        radius = (self.bore or 0.0) / 2
        return math.hypot(radius + self.keyway.depth, self.keyway.width / 2) if self.keyway else radius

    def holes(self) -> dict[str, Loop]:
        """Each hole under the name by which a message calls it."""
        holes: dict[str, Loop] = {}
        if self.bore:
            holes["the bore"] = _keyed_bore(self.bore / 2, self.keyway) if self.keyway else Circle(0j, self.bore / 2)
        if self.bolts:
            holes |= {f"bolt hole {number}": hole for number, hole in enumerate(self.bolts.holes, 1)}
        return holes


def _keyed_bore(radius: float, keyway: Keyway) -> Contour:
    half_angle = math.asin(keyway.width / 2 / radius)
    bore = Arc.about(0j, radius, half_angle, math.tau - 2 * half_angle)
    corner = complex(radius + keyway.depth, keyway.width / 2)
    slot = [line(bore.end, corner.conjugate()), line(corner.conjugate(), corner), line(corner, bore.start)]
    return Contour([bore, *slot]).moved(angle=keyway.angle)
