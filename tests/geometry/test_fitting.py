import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import BSpline

from cadgen.errors import FitError
from cadgen.geometry.biarcs import fit_arcs
from cadgen.geometry.contour import Contour
from cadgen.geometry.curves import Arc, Curve, Pieces, line
from cadgen.geometry.splines import DEGREE, fit_spline
from cadgen.geometry.vectors import from_xy
from tests.geometry.shapes import distance_from_ellipse, ellipse


@given(st.floats(2.5, 1000), st.floats(0.2, 0.99), st.sampled_from([1e-5, 1e-3, 1e-2]))
def test_fitted_arcs_are_tangent_and_within_the_tolerance(a, squash, tolerance):
    path = ellipse(a, a * squash).arcs(tolerance)
    assert distance_from_ellipse(path.sample(50), a, a * squash).max() <= tolerance
    assert np.abs(path.corners).max() < 1e-9


def test_the_fit_uses_its_tolerance_rather_than_more_arcs():
    assert distance_from_ellipse(ellipse(50, 30).arcs(1e-3).sample(50), 50, 30).max() > 0.7e-3


@given(st.floats(2.5, 1000), st.floats(0.2, 0.99))
def test_area_is_that_of_the_closed_form(a, squash):
    assert ellipse(a, a * squash).area == pytest.approx(np.pi * a * a * squash, rel=1e-10)


def test_a_spline_is_within_its_tolerance():
    spline = fit_spline(ellipse(80, 20).pieces[0], 1e-5)
    points = from_xy(BSpline(spline.knots, spline.poles, DEGREE)(np.linspace(0, 1, 2000)))
    assert distance_from_ellipse(points, 80, 20).max() <= 1e-5
    assert len(spline.poles) < 40


def test_exact_lines_and_arcs_are_kept_as_they_are():
    slot = Contour([line(-5j, 20 - 5j), Arc(20 - 5j, 20 + 5j, np.pi), line(20 + 5j, 5j), Arc(5j, -5j, np.pi)])
    assert slot.arcs(1e-3).sweeps.tolist() == [0, np.pi, 0, np.pi]
    assert slot.area == pytest.approx(200 + 25 * np.pi, rel=1e-12)


def test_a_curve_with_a_jump_is_refused():
    stepped = Curve(lambda t, _: (t + 1j * (t > 0.4), np.ones(len(t), complex)), 0, 1)
    with pytest.raises(FitError):
        fit_spline(stepped, 1e-5)


def test_a_curve_that_is_not_finite_is_refused():
    broken = Curve(lambda t, _: (np.where(t > 0.4, np.nan, t + 0j), np.ones(len(t), complex)), 0, 1)
    with pytest.raises(FitError), np.errstate(invalid="ignore"):
        fit_arcs(Pieces([broken]), 1e-3)


def test_a_contour_that_does_not_close_is_refused():
    with pytest.raises(ValueError, match=r"0\.01 mm"):
        Contour([line(0, 10), line(10, 10j), line(10j, 0.01j)])


@pytest.mark.parametrize("mirror", [False, True])
def test_a_moved_contour_is_the_same_shape_and_still_counter_clockwise(mirror):
    moved = ellipse(50, 30).moved(angle=0.3).moved(by=7 + 2j, angle=0.5, mirror=mirror)
    back = (moved.arcs(1e-4).sample(5) - (7 + 2j)) * np.exp(-1j * (0.2 if mirror else 0.8))
    assert distance_from_ellipse(back, 50, 30).max() <= 1e-4
    assert moved.area == pytest.approx(1500 * np.pi)
