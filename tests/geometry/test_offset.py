import math

import numpy as np
import pytest
import shapely

from cadgen.geometry.arcs import ArcPath
from cadgen.geometry.arcsets import ArcSet
from cadgen.geometry.contour import Contour
from cadgen.geometry.curves import Arc, Curve, line
from cadgen.geometry.offset import OffsetMisfit, offset_path, offset_region, out_of_reach
from cadgen.geometry.vectors import TURN, turn, unit, xy
from cadgen.model.mounting import Keyway, Mounting


def polygon(*corners):
    return Contour.polygon(corners).arcs(1e-3)


def flower(petals, depth, tolerance=1e-3):
    def trace(angle, _):
        radius, slope = 30 + depth * np.cos(petals * angle), -depth * petals * np.sin(petals * angle)
        return radius * turn(angle), unit((slope + 1j * radius) * turn(angle))

    return Contour([Curve(trace, 0, TURN / 2), Curve(trace, TURN / 2, TURN)]).arcs(tolerance)


def keyed_bore():
    return Mounting(20, Keyway(6, 2.8, math.pi / 2)).holes()["the bore"].arcs(1e-3).reversed()


def assert_agrees_with_buffer(path, distance):
    """GEOS offsets a fine polygon by another method."""
    grown = shapely.Polygon(xy(path.flatten(1e-4))).buffer(distance, quad_segs=256)
    loops = offset_region([path], distance)
    assert sum(loop.area for loop in loops) == pytest.approx(grown.area, abs=2e-3 * grown.length + 1e-9)
    for loop in loops:
        points = loop.sample(5)
        assert ArcSet.joined([path]).distance(points, 2 * abs(distance)) == pytest.approx(abs(distance), abs=1e-5)


SQUARE = polygon(0, 10, 10 + 10j, 10j)


def test_convex_corners_get_tangent_arcs():
    grown = offset_path(SQUARE, 2)
    assert len(grown) == 8
    assert grown.area == pytest.approx(100 + 40 * 2 + math.pi * 4, abs=1e-9)
    assert np.abs(grown.corners).max() < 1e-12


def test_concave_corners_are_trimmed():
    shrunk = offset_path(SQUARE, -2)
    assert sorted(xy(shrunk.starts).round(9).tolist()) == [[2, 2], [2, 8], [8, 2], [8, 8]]
    assert out_of_reach(SQUARE, [shrunk], -2)[0] == pytest.approx((math.sqrt(2) - 1) * 2)


def test_a_hole_gets_smaller_and_keeps_its_direction():
    assert offset_path(ArcPath.circle(3j, 5).reversed(), 2).area == pytest.approx(-math.pi * 9)


@pytest.mark.parametrize("distance", [5, 5.001, 9, 10, 30])
def test_a_hole_no_wider_than_the_offset_vanishes(distance):
    with pytest.raises(OffsetMisfit, match="vanishes"):
        offset_path(ArcPath.circle(0, 5).reversed(), distance)


def test_a_narrow_neck_is_named_with_its_place():
    bone = polygon(0, 10, 10 + 4j, 14 + 4j, 14, 24, 24 + 10j, 14 + 10j, 14 + 6j, 10 + 6j, 10 + 10j, 10j)
    assert offset_path(bone, -0.9).area > 0
    with pytest.raises(OffsetMisfit, match="2 pieces") as caught:
        offset_path(bone, -1.1)
    assert abs(caught.value.place - (12 + 5j)) < 2.3


def test_an_inside_radius_equal_to_the_offset_becomes_a_corner():
    notched = Contour([line(0, 20), line(20, 20 + 5j), line(20 + 5j, 8 + 5j), Arc(8 + 5j, 5 + 8j, -math.pi / 2),
                       line(5 + 8j, 5 + 20j), line(5 + 20j, 20j), line(20j, 0)]).arcs(1e-3)  # fmt: skip
    grown = offset_path(notched, 3)
    assert np.abs(grown.starts - (8 + 8j)).min() < 1e-9
    assert out_of_reach(notched, [grown], 3)[0] < 1e-9


@pytest.mark.parametrize("distance", [1, 2.999999, 3, 3.000001, 4])
def test_a_keyway_as_wide_as_the_circle_is_no_trouble(distance):
    bore = keyed_bore()
    path = offset_path(bore, distance)
    assert ArcSet.joined([bore]).distance(path.sample(9), 9) == pytest.approx(distance, abs=1e-5)


def test_walls_of_one_region_are_trimmed_against_each_other():
    moat = [ArcPath.circle(0, 20).reversed(), ArcPath.circle(6, 10)]
    assert len(offset_region(moat, 1.9)) == 2
    (crescent,) = offset_region(moat, 3)
    expected = shapely.Point(0, 0).buffer(17, 2048) - shapely.Point(6, 0).buffer(13, 2048)
    assert -crescent.area == pytest.approx(expected.area, abs=1e-3)


@pytest.mark.parametrize("distance", [0.05, 1, 2.1, 2.14, 2.2, 6, 40, -1, -3.5, -12, -25])
def test_a_fitted_curve_is_trimmed_where_it_is_too_tight(distance):
    assert_agrees_with_buffer(flower(9, 4), distance)


@pytest.mark.parametrize("seed", range(30))
def test_random_outlines_agree_with_a_polygon_buffer(seed):
    random = np.random.default_rng(seed)
    count = random.integers(5, 25)
    corners = random.uniform(10, 40, count) * turn((np.arange(count) + random.uniform(0, 0.4, count)) * TURN / count)
    path = ArcPath(corners, random.uniform(-0.2, 0.2, count) * random.integers(0, 2, count))
    assert_agrees_with_buffer(path, random.uniform(-12, 12))


def test_gaps_between_arcs_match_dense_sampling():
    random = np.random.default_rng(1)
    for _ in range(60):
        ends = random.uniform(-9, 9, (2, 2, 2)) @ [1, 1j]
        first, second = (ArcSet.of([Arc(*pair, random.uniform(-5, 5) * random.integers(0, 2))]) for pair in ends)
        lines = (shapely.LineString(xy(arc.at(np.linspace(0, 1, 1500))[0])) for arc in (first, second))
        assert first.gaps(second, 99)[0] == pytest.approx(shapely.distance(*lines), abs=1e-4)
