"""Closed exact contours, and profiles: a contour with holes."""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadgen.geometry.arcs import ArcPath
from cadgen.geometry.area import enclosed_area
from cadgen.geometry.biarcs import fit_arcs
from cadgen.geometry.curves import Piece, Pieces, line
from cadgen.geometry.vectors import Points
from cadgen.tolerances import JOIN_GAP


class Contour:
    """A closed chain of exact pieces that runs counter-clockwise, whether it is an outline or a hole."""

    def __init__(self, pieces: Iterable[Piece]) -> None:
        self.pieces = tuple(pieces)
        self.batch = Pieces(self.pieces)
        self._fits: dict[float, ArcPath] = {}
        points = self.batch.at(np.arange(len(self.pieces))[:, None], np.linspace(0, 1, 9))[0]
        gaps = np.abs(points[:, -1] - np.roll(points[:, 0], -1))
        if not gaps.max() <= JOIN_GAP:
            raise ValueError(f"piece {np.argmax(gaps)} of a contour ends {gaps.max():g} mm from the next one's start")
        corners = points[:, :-1].ravel()
        if np.sum((corners.conj() * np.roll(corners, -1)).imag) < 0:
            self.pieces = tuple(piece.reversed() for piece in reversed(self.pieces))
            self.batch = Pieces(self.pieces)

    @classmethod
    def polygon(cls, corners: Sequence[complex]) -> "Contour":
        return cls(map(line, corners, [*corners[1:], corners[0]]))

    def arcs(self, tolerance: float) -> ArcPath:
        """Lines and tangent arcs within the tolerance."""
        if tolerance not in self._fits:
            self._fits[tolerance] = fit_arcs(self.batch, tolerance)
        return self._fits[tolerance]

    def flatten(self, tolerance: float) -> Points:
        """The corners of a polygon within the tolerance."""
        return self.arcs(tolerance / 10).flatten(tolerance * 0.9)

    @cached_property
    def area(self) -> float:
        return enclosed_area(self.batch)

    def moved(self, by: complex = 0, angle: float = 0.0, mirror: bool = False) -> "Contour":
        """Mirrored in the X axis if asked, then turned about the origin, then shifted."""
        return Contour(piece.moved(by, angle, mirror) for piece in self.pieces)


@dataclass(frozen=True)
class Circle:
    """A whole circle. It stands wherever a contour can."""

    centre: complex
    radius: float

    def arcs(self, tolerance: float) -> ArcPath:
        return self._path

    @cached_property
    def _path(self) -> ArcPath:
        return ArcPath.circle(self.centre, self.radius)

    def flatten(self, tolerance: float) -> Points:
        return self._path.flatten(tolerance)

    @property
    def area(self) -> float:
        return math.pi * self.radius**2

    def moved(self, by: complex = 0, angle: float = 0.0, mirror: bool = False) -> "Circle":
        centre = self.centre.conjugate() if mirror else self.centre
        return Circle(centre * cmath.rect(1, angle) + by, self.radius)


Loop = Contour | Circle


@dataclass(frozen=True, eq=False)
class Profile:
    """A plane region: an outline, less holes that lie wholly inside it and apart from each other."""

    outline: Loop
    holes: tuple[Loop, ...] = ()

    @property
    def loops(self) -> tuple[Loop, ...]:
        return (self.outline, *self.holes)

    @property
    def area(self) -> float:
        return self.outline.area - sum(hole.area for hole in self.holes)

    def paths(self, tolerance: float) -> list[ArcPath]:
        """The outline and then the holes, each with the material on its left."""
        return [self.outline.arcs(tolerance), *(hole.arcs(tolerance).reversed() for hole in self.holes)]

    def moved(self, by: complex = 0, angle: float = 0.0, mirror: bool = False) -> "Profile":
        outline, *holes = (loop.moved(by, angle, mirror) for loop in self.loops)
        return Profile(outline, tuple(holes))
