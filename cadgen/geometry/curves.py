"""The exact pieces that contours are made of: lines, circular arcs and traced curves."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from cadgen.geometry.vectors import Floats, Ints, Points, turn
from cadgen.tolerances import STRAIGHT_SWEEP

Trace = Callable[[Floats, Ints], tuple[Points, Points]]
"""A family of smooth curves. Takes flat arrays of parameter and member number (a motion segment, a tooth), and gives
points and unit tangents toward growing parameter. One call serves all members, which is what keeps fitting fast."""


def arc_at(start: ArrayLike, end: ArrayLike, sweep: ArrayLike, fraction: ArrayLike) -> tuple[Points, Points]:
    """Points and unit tangents along arcs. Written on the chord, so that it stays exact as the sweep goes to zero."""
    start, sweep, fraction = np.asarray(start), np.asarray(sweep), np.asarray(fraction)
    chord = np.asarray(end) - start
    whole, part = turn(sweep / 2), turn(sweep * fraction / 2)
    straight = sweep == 0
    share = (part.imag + straight * fraction) / (whole.imag + straight)
    lean = part * whole.conj()
    heading = chord + (chord == 0)  # an arc of no length points along +X
    return start + chord * share * lean, heading * (1 / np.abs(heading)) * lean * part


@dataclass(frozen=True)
class Arc:
    """A circular arc of less than a full turn, counter-clockwise where `sweep` is positive; a line where it is 0."""

    start: complex
    end: complex
    sweep: float

    @classmethod
    def about(cls, centre: complex, radius: float, start_angle: float, sweep: float) -> "Arc":
        return cls(centre + cmath.rect(radius, start_angle), centre + cmath.rect(radius, start_angle + sweep), sweep)

    @property
    def is_line(self) -> bool:
        return abs(self.sweep) < STRAIGHT_SWEEP

    @property
    def centre(self) -> complex:
        return self.start + (self.end - self.start) * (1 + 1j / math.tan(self.sweep / 2)) / 2

    @property
    def radius(self) -> float:
        return abs(self.end - self.start) / (2 * abs(math.sin(self.sweep / 2)))

    def at(self, fraction: ArrayLike) -> tuple[Points, Points]:
        """Points and unit tangents, for fractions from 0 at the start to 1 at the end."""
        return arc_at(self.start, self.end, self.sweep, fraction)

    def reversed(self) -> "Arc":
        return Arc(self.end, self.start, -self.sweep)

    def moved(self, by: complex = 0, angle: float = 0.0, mirror: bool = False) -> "Arc":
        """Mirrored in the X axis if asked, then turned about the origin, then shifted."""
        start, end = (self.start.conjugate(), self.end.conjugate()) if mirror else (self.start, self.end)
        spin = cmath.rect(1, angle)
        return Arc(start * spin + by, end * spin + by, -self.sweep if mirror else self.sweep)


def line(start: complex, end: complex) -> Arc:
    return Arc(complex(start), complex(end), 0.0)


@dataclass(frozen=True)
class Curve:
    """The stretch of one member of a trace from parameter `t0` to `t1`, which may run backward. It has no corner."""

    trace: Trace
    t0: float
    t1: float
    member: int = 0
    shift: complex = 0j
    spin: complex = 1 + 0j
    mirror: bool = False

    def at(self, fraction: ArrayLike) -> tuple[Points, Points]:
        """Points and unit tangents, for fractions from 0 at the start to 1 at the end."""
        return Pieces([self]).at(0, fraction)

    @property
    def start(self) -> complex:
        return complex(self.at(0.0)[0])

    @property
    def end(self) -> complex:
        return complex(self.at(1.0)[0])

    def reversed(self) -> "Curve":
        return Curve(self.trace, self.t1, self.t0, self.member, self.shift, self.spin, self.mirror)

    def moved(self, by: complex = 0, angle: float = 0.0, mirror: bool = False) -> "Curve":
        """Mirrored in the X axis if asked, then turned about the origin, then shifted."""
        shift, spin = (self.shift.conjugate(), self.spin.conjugate()) if mirror else (self.shift, self.spin)
        extra = cmath.rect(1, angle)
        return replace(self, shift=shift * extra + by, spin=spin * extra, mirror=self.mirror != mirror)


Piece = Arc | Curve


class Pieces:
    """Evaluates many pieces at once, with one call for all arcs and one for each trace."""

    _ARCS = -1

    def __init__(self, pieces: Sequence[Piece]) -> None:
        traces: dict[Trace, int] = {}
        self._group = np.array(
            [self._ARCS if isinstance(p, Arc) else traces.setdefault(p.trace, len(traces)) for p in pieces]
        )
        self._traces = list(traces)
        self.is_arc = self._group == self._ARCS
        self._columns = np.array(
            [
                (p.start, p.end, p.sweep, 0, 0, 0)
                if isinstance(p, Arc)
                else (p.t0, p.t1, p.member, p.shift, p.spin, p.mirror)
                for p in pieces
            ],
            dtype=complex,
        ).T.copy()
        self.sweeps = np.where(self.is_arc, self._columns[2].real, 0.0)

    def __len__(self) -> int:
        return len(self._group)

    def at(self, index: ArrayLike, fraction: ArrayLike) -> tuple[Points, Points]:
        """Points and unit tangents of piece `index` at `fraction` of its parameter range; the two broadcast."""
        index, fraction = np.broadcast_arrays(index, fraction)
        shape, index, fraction = index.shape, index.ravel(), fraction.ravel()
        points, tangents = np.empty((2, len(index)), dtype=complex)
        groups = self._group[index]
        for group in range(self._ARCS, len(self._traces)):
            chosen = np.flatnonzero(groups == group)
            if len(chosen):
                points[chosen], tangents[chosen] = self._evaluate(group, index[chosen], fraction[chosen])
        return points.reshape(shape), tangents.reshape(shape)

    def _evaluate(self, group: int, index: Ints, fraction: Floats) -> tuple[Points, Points]:
        first, last, third, shift, spin, mirror = self._columns.take(index, axis=1)
        if group == self._ARCS:
            return arc_at(first, last, third.real, fraction)
        extent = last.real - first.real
        points, tangents = self._traces[group](first.real + extent * fraction, third.real.astype(int))
        if (mirrored := mirror.real != 0).any():
            points, tangents = np.where(mirrored, points.conj(), points), np.where(mirrored, tangents.conj(), tangents)
        return points * spin + shift, tangents * spin * np.sign(extent)
