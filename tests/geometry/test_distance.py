import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from cadgen.geometry.arcs import ArcPath, clearance
from cadgen.geometry.contour import Circle, Contour, Profile
from cadgen.geometry.hull import hull_of_circles
from cadgen.geometry.search import bisect, peak
from cadgen.geometry.vectors import from_xy, xy

seeds = st.integers(0, 10_000)


@given(seeds)
def test_signed_distance_from_a_spiky_polygon_agrees_with_shapely(seed):
    random = np.random.default_rng(seed)
    corners = random.uniform(5, 50, 14) * np.exp(2j * np.pi * np.arange(14) / 14)
    points = from_xy(random.uniform(-60, 60, (500, 2)))
    polygon, probes = shapely.Polygon(xy(corners)), shapely.points(xy(points))
    expected = shapely.distance(polygon.exterior, probes) * np.where(shapely.contains(polygon, probes), -1, 1)
    assert ArcPath(corners, np.zeros(14)).signed_distance(points) == pytest.approx(expected, abs=1e-9)


def test_clearance_is_negative_in_the_material_and_positive_in_a_hole():
    ring = Profile(Circle(0j, 20), (Circle(0j, 5),)).paths(1e-3)
    assert clearance(ring, np.array([1, 7, 19j, 23 + 0j])) == pytest.approx([4, -2, -1, 3])


def test_a_nearly_straight_arc_is_measured_exactly():
    path = ArcPath(np.array([0, 1000, 500j]), np.array([1e-8, 0, 0]))
    assert path.distance(np.array([500 + 0j])) == pytest.approx(1000 * 1e-8 / 8, rel=1e-6)


@given(st.floats(0, 7), st.booleans())
def test_bounds_reach_the_top_of_each_arc(angle, clockwise):
    path = ArcPath.circle(0j, 10).moved(3 + 4j, angle).oriented(not clockwise)
    assert path.bounds == pytest.approx((-7 - 6j, 13 + 14j))


@given(seeds, st.integers(1, 12), st.booleans())
def test_the_hull_of_circles_agrees_with_shapely(seed, count, on_a_grid):
    random = np.random.default_rng(seed)
    centres = from_xy(random.integers(0, 3, (count, 2)) * 20 if on_a_grid else random.uniform(-50, 50, (count, 2)))
    radii = random.choice([5.0, 10.0], count) if on_a_grid else random.uniform(1, 30, count)
    hull = hull_of_circles(list(map(Circle, centres.tolist(), radii.tolist())))
    rims = centres[:, None] + radii[:, None] * np.exp(2j * np.pi * np.arange(4000) / 4000)
    assert hull.area == pytest.approx(shapely.multipoints(xy(rims.ravel())).convex_hull.area, rel=1e-5)
    assert np.abs(hull.arcs(1e-3).corners).max() < 1e-6


def test_a_row_of_equal_circles_has_one_straight_side():
    hull = hull_of_circles([Circle(complex(x), 5) for x in (0, 20, 10, 30)])
    assert isinstance(hull, Contour) and len(hull.pieces) == 4


def test_roots_and_peaks_are_found_to_full_precision():
    assert bisect(lambda x: x * x - np.array([2, 9]), 0, [2, 5]) == pytest.approx([2**0.5, 3], abs=1e-14)
    assert peak(lambda x: x * np.exp(-x), 0, 5) == pytest.approx((1, 1 / np.e), abs=1e-7)
    assert peak(lambda x: x, 0, 5) == (5, 5)


def test_a_long_side_is_found_beside_a_corner_where_many_short_ones_begin():
    path = ArcPath(np.concatenate([[0], 100 + 1e-4j * np.arange(50), [100 + 100j, 100j]]), np.zeros(53))
    assert path.distance(100 - np.linspace(0, 0.2, 500) + 0j).max() < 1e-12
