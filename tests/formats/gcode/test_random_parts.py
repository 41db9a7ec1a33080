"""Random parts get a proven program, or a refusal whose cutter does."""

import numpy as np
import pytest

import cadgen
from tests.formats.gcode.shop import machining
from tests.support import load_text

LAWS = ["harmonic", "cycloidal", "modified_trapezoid", "poly4567"]


def random_cam(random, size):
    rise, dwell, fall = random.integers(60, 115, 3)
    return f"""rotation = "{random.choice(["cw", "ccw"])}"
tolerance = {random.choice([1e-4, 1e-3, 1.0])}
motion = [{{ angle = {rise}, to = {size * random.uniform(3, 18)}, law = "{random.choice(LAWS)}" }},
  {{ angle = {dwell} }}, {{ angle = {fall}, to = 0, law = "{random.choice(LAWS)}" }},
  {{ angle = {360 - rise - dwell - fall} }}]
"""


def disc(random, size):
    groove = random.choice(["", f'type = "groove"\ngroove_depth = {6 * size}'])
    body = f"[cam]\nbase_diameter = {70 * size}\nthickness = {10 * size}\nbore = {18 * size}\n{groove}\n"
    return f'kind = "disc_cam"\n{random_cam(random, size)}{body}[follower]\nroller_diameter = {12 * size}\n'


def drum(random, size):
    form = random.choice(['"end_face"', '"groove"', f'"rib"\nrib_thickness = {14 * size}'])
    body = f"[cam]\ntype = {form}\nouter_diameter = {130 * size}\ntrack_depth = {8 * size}\nbase_height = {15 * size}\n"
    follower = f"[follower]\nroller_diameter = {14 * size}\n" + random.choice(["", f"arm = {80 * size}\n"])
    return f'kind = "cylindrical_cam"\n{random_cam(random, size)}{body}bore = {20 * size}\n{follower}'


def gears(random, size):
    pitch = f'type = "fourier"\na0 = {30 * size}\ncos = {(size * random.uniform(0, 2, 2)).tolist()}\nsin = [0, 0]'
    teeth = f"count = {random.integers(12, 22)}"
    return f'kind = "gear_pair"\n[pitch]\n{pitch}\n[teeth]\n{teeth}\n[gear]\nthickness = {size}\n'


@pytest.mark.parametrize(("family", "seed"), [(f, s) for f, n in ((disc, 14), (drum, 6), (gears, 3)) for s in range(n)])
def test_random_parts_are_proven_or_refused_with_a_cutter_that_fits(tmp_path, family, seed):
    random = np.random.default_rng(seed)
    size = float(random.choice([0.3, 1, 1, 8]))
    part, dialect = family(random, size), str(random.choice(["linuxcnc", "fanuc"]))

    def build(cutter):
        spec = load_text(tmp_path, part + machining(cutter, 10 * size, dialect=dialect))
        return cadgen.build(spec, tmp_path / "out", "nc")

    report = build(size * random.uniform(8, 20))
    if report.design.status == "fail":
        refusals = [check for check in report.design.checks if check.status == "fail"]
        assert [check.name.endswith("cutter_diameter") for check in refusals] == [True], refusals
        report = build(float(refusals[0].limit))
    assert report.ok and report.files
