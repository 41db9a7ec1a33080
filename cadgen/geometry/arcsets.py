"""Loose lines and arcs in bulk: where they cross, and exactly how near they come to points and to each other."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from cadgen.geometry.arcs import ArcPath, arc_curvature, arc_length, project_on_arcs
from cadgen.geometry.curves import Arc, arc_at
from cadgen.geometry.vectors import Bools, Floats, Ints, Points

# Neighbours are sought for this many items at a time, which bounds the memory that their pairs take.
_BATCH = 2000

# A point this near to both arcs, in mm, is on both: a thousand times the rounding error in a part of 10 m.
_ON_BOTH = 1e-9


@dataclass(frozen=True, eq=False)
class ArcSet:
    """Arc i runs from `starts[i]` to `ends[i]`, which differ, turning through `sweeps[i]` (0 for a line)."""

    starts: Points
    ends: Points
    sweeps: Floats

    @classmethod
    def of(cls, arcs: Iterable[Arc]) -> "ArcSet":
        rows = np.array([(arc.start, arc.end, arc.sweep) for arc in arcs], dtype=complex).reshape(-1, 3)
        return cls(rows[:, 0], rows[:, 1], rows[:, 2].real)

    @classmethod
    def joined(cls, sets: Iterable["ArcSet | ArcPath"]) -> "ArcSet":
        columns = zip(*((item.starts, item.ends, item.sweeps) for item in (cls.of([]), *sets)), strict=True)
        return cls(*map(np.concatenate, columns))

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, index: Ints | Bools) -> "ArcSet":
        return ArcSet(self.starts[index], self.ends[index], self.sweeps[index])

    @cached_property
    def lengths(self) -> Floats:
        return arc_length(self.starts, self.ends, self.sweeps)

    @cached_property
    def middles(self) -> Points:
        return self.at(0.5)[0]

    def at(self, fraction: ArrayLike) -> tuple[Points, Points]:
        """Points and unit tangents. The last axis of `fraction` runs over the arcs."""
        return arc_at(self.starts, self.ends, self.sweeps, fraction)

    def distance(self, points: Points, reach: float) -> Floats:
        """Each point's distance from the nearest arc, or `reach` where that is less."""
        nearest = np.full(len(points), float(reach))
        for point, arc in self._near(points, nearest.copy()):
            np.minimum.at(nearest, point, self[arc].project(points[point])[0])
        return nearest

    def gaps(self, others: "ArcSet", reach: float) -> Floats:
        """How near each of the others comes, anywhere along it, to any of these arcs; `reach` where that is less."""
        nearest = np.full(len(others), float(reach))
        for other, own in self._near(others.middles, others.lengths / 2 + reach):
            first, second = others[other], self[own]
            level, turning = _stations(first, second)
            places = first.at(np.concatenate([level, turning, np.zeros_like(level[:1]), np.ones_like(level[:1])]))[0]
            from_ends = first.project(np.array([second.starts, second.ends]))[0]
            np.minimum.at(nearest, other, np.concatenate([second.project(places)[0], from_ends]).min(axis=0))
        return nearest

    def crossings(self) -> tuple[Ints, Floats]:
        """Every place where one arc meets another, once for each of the two: the arc, and the fraction along it."""
        arcs: list[Ints] = [np.empty(0, dtype=int)]
        fractions: list[Floats] = [np.empty(0)]
        for first, second in self._near(self.middles, self.lengths / 2 + _ON_BOTH):
            first, second = first[first < second], second[first < second]
            along_first = _stations(self[first], self[second])[0]
            miss, along_second = self[second].project(self[first].at(along_first)[0])
            root, pair = np.nonzero(miss <= _ON_BOTH)
            arcs += [first[pair], second[pair]]
            fractions += [along_first[root, pair], along_second[root, pair]]
        return np.concatenate(arcs), np.concatenate(fractions)

    def project(self, points: Points) -> tuple[Floats, Floats]:
        """Each point's distance from its own arc, and the fraction along that arc of the nearest place."""
        return project_on_arcs(points, self.starts, self.ends, self.sweeps)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(squares(self.middles, self.lengths / 2))

    def _near(self, centres: Points, radii: Floats) -> Iterator[tuple[Ints, Ints]]:
        """Pairs of a circle and an arc, among which are all that touch or overlap."""
        for first in range(0, len(centres), _BATCH):
            circle, arc = self._tree.query(squares(centres[first : first + _BATCH], radii[first : first + _BATCH]))
            circle += first
            near = np.abs(centres[circle] - self.middles[arc]) <= radii[circle] + self.lengths[arc] / 2
            yield circle[near], arc[near]


def squares(centres: Points, half_width: Floats | float) -> Floats:
    """Upright squares, as shapely's trees take them."""
    x, y = centres.real, centres.imag
    return shapely.box(x - half_width, y - half_width, x + half_width, y + half_width)


def _stations(first: ArcSet, second: ArcSet) -> tuple[Floats, Floats]:
    """Fractions along each first arc, in two rows each: where it meets the second's circle, and where it is nearest
    to it or farthest. Where there is no such place, the fraction is just some place on the arc.

    Seen from its own middle, an arc of curvature k lies on k·|p|² − 2·Im p = 0, and runs through p = t / (1 − i·k·t/2).
    Putting one arc's points into the other's equation gives a quadratic in t that holds for lines too.
    """
    heading, other_heading = first.at(0.5)[1], second.at(0.5)[1]
    half = arc_curvature(first.starts, first.ends, first.sweeps) / 2
    curvature = arc_curvature(second.starts, second.ends, second.sweeps)
    origin = (first.middles - second.middles) * other_heading.conj()
    slope = 2 * (curvature * origin.conj() + 1j) * heading * other_heading.conj()
    constant = curvature * np.abs(origin) ** 2 - 2 * origin.imag
    bend = curvature - slope.imag * half
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        level = _roots(bend + constant * half**2, slope.real, constant)
        turning = _roots(-slope.real * half**2, 2 * bend, slope.real)
        roots = np.array([level, turning])
        along = np.where(half == 0, roots, np.arctan(half * roots) / half)
        fractions = np.clip(np.nan_to_num(0.5 + along / first.lengths), 0, 1)
    return fractions[0], fractions[1]


def _roots(a: Floats, b: Floats, c: Floats) -> Floats:
    """Of a·t² + b·t + c, in the form that stays exact as a goes to zero. A near miss counts as a double root."""
    q = -(b + np.copysign(np.sqrt(np.maximum(b * b - 4 * a * c, 0)), b)) / 2
    return np.array([c / q, q / a])
