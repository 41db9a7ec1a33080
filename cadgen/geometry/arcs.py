"""Paths of lines and circular arcs: what a DXF polyline or a G-code contour holds, and what proofs measure."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cadgen.geometry.curves import Arc, arc_at
from cadgen.geometry.vectors import Floats, Ints, Points, cross, subdivide, turn, xy

# The search for a nearest arc looks at the arcs of this many nearest marks along the path.
_NEAREST_MARKS = 4
_MARKS_PER_ARC = 3
_LEAST_MARKS = 2000

# Up to this many pairs of a point and an arc, trying them all is quicker than setting the marks.
_FEW_PAIRS = 10_000


def arc_curvature(start: Points, end: Points, sweep: Floats) -> Floats:
    """Signed curvature, positive turning left."""
    return 2 * np.sin(sweep / 2) / np.abs(end - start)


def arc_length(start: Points, end: Points, sweep: Floats) -> Floats:
    return np.abs(end - start) / np.sinc(sweep / (2 * np.pi))


class ArcFrames(NamedTuple):
    """Arcs as seen from their middles, worked out once for the many points that are projected on them."""

    middle: Points
    to_local: Points  # turns the direction at the middle onto +X
    curvature: Floats
    length: Floats
    end: Points  # in that frame; the start is its mirror image in the Y axis

    @classmethod
    def of(cls, start: Points, end: Points, sweep: Floats) -> "ArcFrames":
        half_chord, bulge = (end - start) / 2, np.tan(sweep / 4)
        half_width = np.abs(half_chord)
        middle = start + half_chord * (1 - 1j * bulge)
        shape = arc_curvature(start, end, sweep), arc_length(start, end, sweep)
        return cls(middle, half_chord.conj() / half_width, *shape, half_width * (1 + 1j * bulge))

    def take(self, index: Ints) -> "ArcFrames":
        return ArcFrames._make(column.take(index) for column in self)

    def project(self, points: Points) -> tuple[Floats, Floats]:
        """Each point's distance from its arc, and the fraction along the arc of the nearest place."""
        local, curvature = (points - self.middle) * self.to_local, self.curvature
        x, y = local.real, local.imag
        # Both forms avoid the centre, so they hold for lines and for arcs of huge radius.
        sine, cosine = curvature * x, 1 - curvature * y
        across = (sine * x - (1 + cosine) * y) / (1 + np.sqrt(sine * sine + cosine * cosine))
        straight = curvature == 0
        fraction = 0.5 + (np.arctan2(sine, cosine) + straight * x) / ((curvature + straight) * self.length)
        beyond = np.sqrt((np.abs(x) - self.end.real) ** 2 + (y - self.end.imag) ** 2)
        return np.where((fraction < 0) | (fraction > 1), beyond, np.abs(across)), np.clip(fraction, 0, 1)


def project_on_arcs(points: Points, start: Points, end: Points, sweep: Floats) -> tuple[Floats, Floats]:
    """Each point's distance from its arc, and the fraction along the arc of the nearest place. All broadcast."""
    return ArcFrames.of(start, end, sweep).project(points)


@dataclass(frozen=True, eq=False)
class ArcPath:
    """A closed path. Arc i runs from `starts[i]` to the next start, turning through `sweeps[i]` (0 for a line).

    Material lies to the left, so an outline runs counter-clockwise and a hole clockwise.
    """

    starts: Points
    sweeps: Floats

    @classmethod
    def circle(cls, centre: complex, radius: float) -> "ArcPath":
        return cls(centre + radius * np.array([1, 1j, -1, -1j]), np.full(4, np.pi / 2))

    def __len__(self) -> int:
        return len(self.starts)

    @cached_property
    def ends(self) -> Points:
        return np.roll(self.starts, -1)

    @cached_property
    def lengths(self) -> Floats:
        return arc_length(self.starts, self.ends, self.sweeps)

    @cached_property
    def curvatures(self) -> Floats:
        return arc_curvature(self.starts, self.ends, self.sweeps)

    @cached_property
    def corners(self) -> Floats:
        """The change of direction at each start, positive to the left; 0 where the arcs are tangent."""
        heading = np.angle(self.ends - self.starts)
        return np.angle(turn(heading - self.sweeps / 2 - np.roll(heading + self.sweeps / 2, 1)))

    @cached_property
    def area(self) -> float:
        """Enclosed area, positive counter-clockwise."""
        sweep = self.sweeps
        slight = np.abs(sweep) < 1e-3  # where the series is more accurate than the difference
        bulge = np.where(slight, sweep / 12, (sweep - np.sin(sweep)) / (2 * np.where(slight, 1, sweep) ** 2))
        return float(np.sum(cross(self.starts, self.ends) / 2 + self.lengths**2 * bulge))

    @cached_property
    def bounds(self) -> tuple[complex, complex]:
        """The lower left and upper right corners of the tightest box."""
        axes = np.arange(4)[:, None] * np.pi / 2
        heading = np.angle(self.ends - self.starts) - self.sweeps / 2
        to_axis = (np.sign(self.sweeps) * (axes - heading)) % (2 * np.pi)
        reached = to_axis < np.abs(self.sweeps)
        fraction = np.divide(to_axis, np.abs(self.sweeps), out=np.zeros_like(to_axis), where=reached)
        points = arc_at(self.starts, self.ends, self.sweeps, fraction)[0]
        points = np.append(points, self.starts)
        return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())

    def arcs(self) -> list[Arc]:
        return list(map(Arc, self.starts.tolist(), self.ends.tolist(), self.sweeps.tolist()))

    def at(self, index: Ints, fraction: ArrayLike) -> tuple[Points, Points]:
        """Points and unit tangents of arc `index` at `fraction` of its length."""
        return arc_at(self.starts[index], self.ends[index], self.sweeps[index], fraction)

    def sample(self, per_arc: int) -> Points:
        return self.at(*subdivide(np.full(len(self), per_arc)))[0]

    def flatten(self, tolerance: float) -> Points:
        """The corners of a polygon within the tolerance of the path."""
        counts = np.ceil(np.sqrt(self.lengths * np.abs(self.sweeps) / (8 * tolerance))).astype(int)
        quarters = np.ceil(np.abs(self.sweeps) / (np.pi / 2)).astype(int)
        return self.at(*subdivide(np.maximum(np.maximum(counts, quarters), 1)))[0]

    def reversed(self) -> "ArcPath":
        return ArcPath(self.ends[::-1], -self.sweeps[::-1])

    def oriented(self, counter_clockwise: bool = True) -> "ArcPath":
        return self if (self.area > 0) == counter_clockwise else self.reversed()

    def moved(self, by: complex = 0, angle: float = 0.0) -> "ArcPath":
        """Turned about the origin, then shifted."""
        return ArcPath(self.starts * turn(angle) + by, self.sweeps)

    def scaled(self, factor: float) -> "ArcPath":
        return ArcPath(self.starts * factor, self.sweeps)

    @cached_property
    def frames(self) -> ArcFrames:
        return ArcFrames.of(self.starts, self.ends, self.sweeps)

    @cached_property
    def _marks(self) -> tuple[Any, Ints]:
        from scipy.spatial import KDTree  # slow to import, and many checks never need it

        step = self.lengths.sum() / max(_MARKS_PER_ARC * len(self), _LEAST_MARKS)
        counts = np.ceil(self.lengths / step).astype(int)
        arc, fraction = subdivide(counts)
        fraction = fraction + 0.5 / counts[arc]
        # A long arc gets a mark at an end where short ones follow, or their marks would crowd its own out.
        pitch = self.lengths / counts
        for end, shift in ((0.0, 1), (1.0, -1)):
            crowded = np.flatnonzero(pitch > _NEAREST_MARKS * np.roll(pitch, shift))
            arc, fraction = np.append(arc, crowded), np.append(fraction, np.full(len(crowded), end))
        return KDTree(xy(self.at(arc, fraction)[0]), balanced_tree=False, compact_nodes=False), arc

    def nearest(self, points: Points) -> tuple[Floats, Ints, Floats]:
        """For each point its distance from the path, and the arc and fraction of the nearest place."""
        flat = np.ravel(points)
        if len(self) <= _NEAREST_MARKS or len(flat) * len(self) <= _FEW_PAIRS:
            candidates = np.broadcast_to(np.arange(len(self)), (len(flat), len(self)))
            distance, fraction = self.frames.project(flat[:, None])
        else:
            tree, arc_of_mark = self._marks
            candidates = arc_of_mark[tree.query(xy(flat), k=_NEAREST_MARKS)[1]]
            distance, fraction = self.frames.take(candidates).project(flat[:, None])
        best = np.arange(len(flat)), np.argmin(distance, axis=1)
        shape = np.shape(points)
        return distance[best].reshape(shape), candidates[best].reshape(shape), fraction[best].reshape(shape)

    def distance(self, points: Points) -> Floats:
        return self.nearest(points)[0]

    def signed_distance(self, points: Points) -> Floats:
        """Distance from the path: negative to its left, which is in the material."""
        distance, arc, fraction = self.nearest(points)
        foot, tangent = self.at(arc, fraction)
        # At a corner the side is judged from the bisector; either arc alone misleads beside a sharp one.
        swing = np.where(fraction == 0, -self.corners[arc], 0.0)
        swing = np.where(fraction == 1, self.corners[(arc + 1) % len(self)], swing)
        return np.where(cross(tangent * turn(swing / 2), points - foot) > 0, -distance, distance)


def clearance(paths: Sequence[ArcPath], points: Points) -> Floats:
    """Distance from the nearest of a region's paths: negative in the material."""
    distances = np.array([path.signed_distance(points) for path in paths])
    return np.take_along_axis(distances, np.abs(distances).argmin(axis=0)[None], axis=0)[0]
