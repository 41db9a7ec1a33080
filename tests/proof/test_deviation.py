import numpy as np
import pytest

from cadgen.geometry.arcs import ArcPath
from cadgen.geometry.vectors import turn
from cadgen.proof.walls import deviation


def ring(arcs, start=0.0, radius=10.0):
    return ArcPath(radius * turn(start + np.arange(arcs) * 2 * np.pi / arcs), np.full(arcs, 2 * np.pi / arcs))


@pytest.mark.parametrize("other", [ring(700, radius=10.002), ring(700, 2.0, 10.002), ring(700, 2.0, 10.002).reversed()])
def test_it_does_not_matter_where_a_path_starts_or_which_way_it_runs(other):
    assert deviation(ring(150), other) == pytest.approx(0.002, abs=1e-9)


@pytest.mark.parametrize("vertex", [0, 1, 333, 699])
def test_one_stray_vertex_among_many_is_found(vertex):
    path = ring(700)
    path.starts[vertex] *= 1.003
    assert deviation(path, ring(700, 1.0)) == pytest.approx(0.03, abs=1e-9)
