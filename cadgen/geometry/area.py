"""The area inside a chain of exact pieces, by Green's theorem, apart from the fits that it helps to prove."""

import numpy as np
from numpy.polynomial import legendre

from cadgen.geometry.curves import Pieces
from cadgen.geometry.spans import Spans, refine
from cadgen.geometry.vectors import Floats, Points, cross

# Of each span's area, as a share of the square on the contour's size, judged by the coarser of two rules.
_PRECISION = 1e-10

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
    """Positive counter-clockwise."""

    def sample(spans: Spans) -> Points:
        return pieces.at(spans.piece[:, None], spans.fractions(_NODES))[0]

    def error(spans: Spans) -> Floats:
        points = sample(spans)
        return np.abs(_beyond_chord(points, _FINE) - _beyond_chord(points[:, ::2], _COARSE))

    whole = Spans.even(np.arange(len(pieces)), np.full(len(pieces), 2))
    first = sample(whole)
    size = np.abs(first - first[0, 0]).max()
    points = sample(refine(whole, error, _PRECISION * size**2, order=9))
    return float(np.sum(cross(points[:, 0], points[:, -1]) / 2 + _beyond_chord(points, _FINE)))
