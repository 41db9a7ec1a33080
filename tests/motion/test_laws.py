import numpy as np
import pytest

from cadgen.motion.laws import LAWS
from cadgen.motion.moves import Move, program_of

PI = np.pi
ALL_LAWS = [*LAWS, "constant_velocity", "polynomial"]


def rise_and_fall(law, **keys):
    """Unit lift in one radian, with a dwell after each move."""
    return program_of([Move(1, 1, law, **keys), Move(PI - 1), Move(1, 0, law, **keys), Move(PI - 1)])


@pytest.mark.parametrize(
    ("law", "velocity", "acceleration", "jerk"),
    [
        ("harmonic", 1.5708, 4.9348, 15.503),
        ("cycloidal", 2, 6.2832, 39.478),
        ("modified_sine", 1.7596, 5.5280, 69.466),
        ("modified_trapezoid", 2, 4.8881, 61.426),
        ("poly345", 1.875, 5.7735, 60),
        ("poly4567", 2.1875, 7.5132, 52.5),
        ("parabolic", 2, 4, 0),
    ],
)
def test_peaks_are_the_handbook_ones(law, velocity, acceleration, jerk):
    program = rise_and_fall(law)
    assert program.peak(lambda s: abs(s.velocity)).value == pytest.approx(velocity, abs=5e-5)
    assert program.peak(lambda s: abs(s.acceleration)).value == pytest.approx(acceleration, abs=5e-5)
    assert program.peak(lambda s: abs(s.jerk)).value == pytest.approx(jerk, abs=5e-4)


@pytest.mark.parametrize(
    ("law", "formula"),
    [
        ("harmonic", lambda t: (1 - np.cos(PI * t)) / 2),
        ("cycloidal", lambda t: t - np.sin(2 * PI * t) / (2 * PI)),
        ("double_harmonic", lambda t: np.sin(PI * t / 2) ** 4),
        ("parabolic", lambda t: np.where(t < 0.5, 2 * t**2, 1 - 2 * (1 - t) ** 2)),
        ("polynomial", lambda t: 10 * t**3 - 15 * t**4 + 6 * t**5),
    ],
)
def test_a_rise_follows_its_formula_and_a_fall_runs_it_backward(law, formula):
    program, t = rise_and_fall(law), np.linspace(0, 1, 101)
    assert program.at(t).position == pytest.approx(formula(t), abs=1e-12)
    assert program.at(PI + t).position == pytest.approx(formula(1 - t), abs=1e-12)


@pytest.mark.parametrize("law", ALL_LAWS)
def test_each_derivative_is_the_slope_of_the_one_before(law):
    program, step = rise_and_fall(law), 1e-6
    here = program.samples
    before, after = (program.at(here.angle + shift, here.span) for shift in (-step, step))
    for low, high in (("position", "velocity"), ("velocity", "acceleration"), ("acceleration", "jerk")):
        slope = (getattr(after, low) - getattr(before, low)) / (2 * step)
        assert slope == pytest.approx(getattr(here, high), abs=1e-5)


@pytest.mark.parametrize("law", ALL_LAWS)
def test_spans_join_and_only_the_known_laws_jump_in_acceleration(law):
    program = rise_and_fall(law)
    before, after = program.joints
    assert before.position == pytest.approx(after.position, abs=1e-12)
    assert not program.velocity_jumps
    expected = {
        "harmonic": [0, 1, PI, PI + 1],
        "parabolic": [0, 0.5, 1, PI, PI + 0.5, PI + 1],
        "double_harmonic": [1, PI],
    }
    assert [jump.angle for jump in program.acceleration_jumps] == pytest.approx(expected.get(law, []))


def test_a_blended_run_is_steady_between_its_blends():
    velocity = rise_and_fall("constant_velocity", blend=0.1).at(np.linspace(0.1, 0.9, 9)).velocity
    assert velocity == pytest.approx(1 / 0.9)


def test_polynomials_join_a_steady_run_smoothly():
    run = Move(1, 15, "constant_velocity", blend=0)
    program = program_of([Move(1, 5, "polynomial"), run, Move(2 * PI - 2, 0, "polynomial")])
    assert program.at(np.linspace(1, 2, 5)).velocity == pytest.approx(10)
    assert not program.velocity_jumps
    assert not program.acceleration_jumps


def test_a_polynomial_meets_every_stated_condition_and_its_neighbour_follows():
    start, end = {1: 2.0, 2: -3.0, 3: 5.0}, {1: -1.0, 2: 4.0, 3: 7.0}
    program = program_of([Move(2, 9, "polynomial", start=start, end=end), Move(2 * PI - 2, 1, "polynomial")])
    assert pytest.approx(np.array([[1, 2, -3, 5], [9, -1, 4, 7]])) == np.array(program.at([0, 2], 0)[2:]).T
    assert not program.acceleration_jumps


def test_zero_jerk_at_both_ends_gives_the_4567_polynomial():
    general = rise_and_fall("polynomial", start={3: 0}, end={3: 0})
    assert general.samples.position == pytest.approx(rise_and_fall("poly4567").samples.position, abs=1e-12)


def test_the_cycle_starts_where_the_last_move_ends():
    program = program_of([Move(1), Move(1, 0), Move(1, 28), Move(2 * PI - 3)])
    assert program.at([0, 2, 2 * PI, -0.1]).position == pytest.approx([28, 0, 28, 28], abs=1e-12)
    assert [span.dwell for span in program.spans] == [True, False, False, True]
