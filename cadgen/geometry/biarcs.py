"""Fits tangent arcs to exact curves.

Two arcs join any two points with given tangents. The joint here is the one with equal chords, which lies on the
chord's perpendicular bisector; the error then falls with the cube of the span.
"""

import numpy as np

from cadgen.geometry.arcs import ArcFrames, ArcPath
from cadgen.geometry.curves import Pieces
from cadgen.geometry.spans import Spans, refine
from cadgen.geometry.vectors import Floats, Points, dot
from cadgen.tolerances import FIT_SHARE, STRAIGHT_SWEEP

_FIRST_SPANS = 4
_STEPS = np.linspace(0, 1, 13)
_ENDS = np.array([0.0, 1.0])


def biarc(start: Points, start_tangent: Points, end: Points, end_tangent: Points) -> tuple[Points, Floats, Floats]:
    """The joint and the two sweeps of each pair of arcs."""
    chord = end - start
    leave, arrive = np.angle(start_tangent * chord.conj()), np.angle(end_tangent * chord.conj())
    lean = (leave - arrive) / 4
    return start + chord * (1 + 1j * np.tan(lean)) / 2, 2 * (lean - leave), 2 * (lean + arrive)


def _biarc_error(pieces: Pieces, spans: Spans) -> Floats:
    points, tangents = pieces.at(spans.piece[:, None], spans.fractions(_STEPS))
    start, end, inner = points[:, :1], points[:, -1:], points[:, 1:-1]
    joint, first, second = biarc(start, tangents[:, :1], end, tangents[:, -1:])
    arcs = ArcFrames.of(np.hstack([start, joint]), np.hstack([joint, end]), np.hstack([first, second]))
    late = dot(end - start, inner - joint) >= 0
    return arcs.take(2 * np.arange(len(start))[:, None] + late).project(inner)[0].max(axis=1)


def fit_arcs(pieces: Pieces, tolerance: float) -> ArcPath:
    """Lines and arcs within the tolerance of a closed chain of pieces. Exact lines and arcs stay as they are."""
    owner = np.flatnonzero(pieces.is_arc)
    starts, sweeps = pieces.at(owner, 0.0)[0], pieces.sweeps[owner]
    curves = np.flatnonzero(~pieces.is_arc)
    if len(curves):
        spans = Spans.even(curves, np.full(len(curves), _FIRST_SPANS))
        spans = refine(spans, lambda trial: _biarc_error(pieces, trial), FIT_SHARE * tolerance, order=3)
        points, tangents = pieces.at(spans.piece[:, None], spans.fractions(_ENDS))
        joint, first, second = biarc(points[:, 0], tangents[:, 0], points[:, 1], tangents[:, 1])
        owner = np.concatenate([owner, np.repeat(spans.piece, 2)])
        starts = np.concatenate([starts, np.column_stack([points[:, 0], joint]).ravel()])
        sweeps = np.concatenate([sweeps, np.column_stack([first, second]).ravel()])
    order = np.argsort(owner, kind="stable")
    return ArcPath(starts[order], np.where(np.abs(sweeps) < STRAIGHT_SWEEP, 0.0, sweeps)[order])
