"""The convex hull of circles: the outline of a link round its pins."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from cadgen.geometry.contour import Circle, Contour, Loop
from cadgen.geometry.curves import Arc, line
from cadgen.geometry.vectors import TURN
from cadgen.tolerances import JOIN_GAP

# Tangents closer in direction than this are one tangent, as along a row of equal holes.
_SAME_DIRECTION = 1e-7


def hull_of_circles(circles: Sequence[Circle]) -> Loop:
    """Arcs of the outer circles joined by their common tangents. A circle of radius 0 makes a corner."""
    centres, radii = np.array([c.centre for c in circles], dtype=complex), np.array([c.radius for c in circles])
    # An odd start keeps the first outward normal off the tangents of the usual upright and level layouts.
    first_normal = 0.123456789
    current = int(np.argmax((centres * cmath.rect(1, -first_normal)).real + radii))
    normal = first_normal
    handovers: list[tuple[int, int, float]] = []  # from which circle to which, and their tangent's outward normal
    while True:
        offsets, shrink = centres - centres[current], radii[current] - radii
        rivals = np.flatnonzero(np.abs(offsets) > shrink + JOIN_GAP)
        if not len(rivals):
            return circles[current]
        # A rival reaches further than the current circle once the outward normal has turned to their common tangent.
        cosine = np.clip(shrink[rivals] / np.abs(offsets[rivals]), -1, 1)
        ahead = (np.angle(offsets[rivals]) - np.arccos(cosine) - normal + _SAME_DIRECTION) % TURN - _SAME_DIRECTION
        tied = np.flatnonzero(ahead <= ahead.min() + _SAME_DIRECTION)
        chosen = tied[np.argmax(np.abs(offsets[rivals[tied]]))]
        normal += float(ahead[chosen])
        if normal >= first_normal + TURN:
            return _wrap(circles, handovers)
        handovers.append((current, int(rivals[chosen]), normal))
        current = int(rivals[chosen])


def _wrap(circles: Sequence[Circle], handovers: list[tuple[int, int, float]]) -> Contour:
    pieces = []
    for (left, reached, normal), (_, _, next_normal) in zip(handovers, [*handovers[1:], handovers[0]], strict=True):
        outward, circle = cmath.rect(1, normal), circles[reached]
        pieces.append(
            line(circles[left].centre + circles[left].radius * outward, circle.centre + circle.radius * outward)
        )
        pieces.append(Arc.about(circle.centre, circle.radius, normal, (next_normal - normal) % math.tau))
    return Contour(piece for piece in pieces if abs(piece.end - piece.start) > JOIN_GAP / 2)
