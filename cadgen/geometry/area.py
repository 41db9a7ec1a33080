"""The area inside a chain of exact pieces, by Green's theorem, apart from the fits that it helps to prove."""

import numpy as np
from numpy.polynomial import legendre

from cadgen.errors import FitError
from cadgen.geometry.curves import Pieces
from cadgen.geometry.vectors import Floats, Points, cross, subdivide

# Of each span's area, as a share of the square on the contour's size, judged by the coarser of two rules.
_PRECISION = 1e-10
_HALVING_ROUNDS, _MOST_SPANS = 40, 1_000_000

_NODES = (1 - np.cos(np.linspace(0, np.pi, 13))) / 2


def _green_matrix(nodes: Floats) -> Floats:
    """M such that ∫ x dy = x M y for the polynomials through x and y at these nodes."""
    basis = np.linalg.inv(legendre.legvander(2 * nodes - 1, len(nodes) - 1))
    places, weights = legendre.leggauss(len(nodes))
    return (legendre.legval(places, basis) * weights) @ legendre.legval(places, legendre.legder(basis)).T


_FINE, _COARSE = _green_matrix(_NODES), _green_matrix(_NODES[::2])


def _beyond_chord(points: Points, matrix: Floats) -> Floats:
    local = points - points[:, :1]
    return np.sum((local.real @ (matrix - matrix.T)) * local.imag, axis=1) / 2


def enclosed_area(pieces: Pieces) -> float:
    """Positive counter-clockwise. A span is halved until its two rules agree."""
    piece, low = subdivide(np.full(len(pieces), 2))
    width, area, size = 0.5, 0.0, 0.0
    for _ in range(_HALVING_ROUNDS):
        points = pieces.at(piece[:, None], low[:, None] + width * _NODES)[0]
        size = size or np.abs(points - points[0, 0]).max()
        beyond = _beyond_chord(points, _FINE)
        done = np.abs(beyond - _beyond_chord(points[:, ::2], _COARSE)) <= _PRECISION * size**2
        area += float(np.sum(cross(points[:, 0], points[:, -1]) / 2 + beyond, where=done))
        if done.all():
            return area
        if len(piece) > _MOST_SPANS:
            break
        width /= 2
        piece, low = np.tile(piece[~done], 2), np.append(low[~done], low[~done] + width)
    raise FitError("a contour has a jump, and its area cannot be found")
