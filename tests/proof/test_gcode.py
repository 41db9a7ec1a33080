"""The proof catches programs that have been spoilt."""

import re
from dataclasses import replace

import pytest

from tests.formats.gcode.bodies import BOSSED, GROOVED, KEYED
from tests.formats.gcode.shop import Bench
from tests.support import design_text, example_text


def spoilt(bench, pattern, replacement, count=1):
    assert not bench.failed()
    text, changes = re.subn(pattern, replacement, bench.path.read_text(), count=count, flags=re.M | re.S)
    assert changes
    bench.path.write_text(text)
    return bench


def shifted(by):
    return lambda word: f"{word[1]}{float(word[2]) + by:.4f}"


def before_the_end(*lines):
    return r"^M5\nM2", "\n".join([*lines, "G0 Z99.", "M5\nM2"])


def test_a_shift_of_three_micrometres_shows_as_gouge_and_as_stock(tmp_path):
    proof = spoilt(Bench(tmp_path, KEYED, 4, 9), r"(^G\d X)(\S+)", shifted(0.003), 0).proof()
    for name in ("gouge", "stock_left"):
        assert not proof[name].passed and proof[name].value == pytest.approx(0.003, abs=5e-4)


def test_a_graze_in_the_middle_of_a_long_move_is_measured(tmp_path):
    bench = spoilt(Bench(tmp_path, GROOVED), *before_the_end("G0 X-90. Y37.99", "G1 Z2. F50.", "G1 X71.3"))
    assert bench.proof()["gouge"].value == pytest.approx(0.01, abs=1e-6)


@pytest.mark.parametrize(
    ("body", "pattern", "replacement", "caught"),
    [
        (GROOVED, *before_the_end("G0 X12. Y0.", "G1 Z7.9 F50."), "gouge"),
        (GROOVED, *before_the_end("G0 X25. Y0.", "G1 Z2.99 F50."), "gouge"),
        (GROOVED, *before_the_end("G0 X0. Y0.", "G1 Z-3. F50."), "gouge"),
        (BOSSED, *before_the_end("G0 X18. Y0.", "G1 Z7. F50.", "G1 X21."), "gouge"),
        (GROOVED, r"\(Finish the outline\).*^M5", "M5", "stock_left"),
        (GROOVED, r"Z3\.(?=\s)", "Z3.05", "stock_left"),
        (BOSSED, r"\(Rough the face.*?(?=\(Finish)", "", "stock_left"),
        (GROOVED, *before_the_end("G0 Z10.", "G0 X80."), "unsafe_rapids"),
        (GROOVED, r"^G0 Z9\.", "G0 Z4.", "unsafe_rapids"),
        (GROOVED, r"(^G[23] [^\n]* I)(\S+)", shifted(0.02), "arc_radius_mismatch"),
        (GROOVED, *before_the_end("G0 X80. Y0.", "G2 X80. Y0. I1. J0."), "faulty_blocks"),
        (GROOVED, r"^M0\nS4000 M3", "M0", "faulty_blocks"),
        (GROOVED, r"^G21 ", "", "faulty_blocks"),
        (GROOVED, r"^G54", "G91", "faulty_blocks"),
        (GROOVED, r"^G0 Z9\.", "G0 Z9", "faulty_blocks"),
        (GROOVED, r"^G54", "(MSG, hello)", "faulty_blocks"),
        (GROOVED, r"^M2\n", "", "faulty_blocks"),
    ],
)
def test_a_spoilt_contour_program_fails(tmp_path, body, pattern, replacement, caught):
    assert caught in spoilt(Bench(tmp_path, body, 5, 9), pattern, replacement, 0).failed()


def test_a_program_for_another_cutter_fails(tmp_path):
    bench = Bench(tmp_path, KEYED, 4, 9)
    larger = bench.job.spec.machining.model_copy(update={"cutter_diameter": 4.1})
    bench.job = replace(bench.job, spec=bench.job.spec.model_copy(update={"machining": larger}))
    assert bench.proof()["gouge"].value == pytest.approx(0.05, abs=5e-4)


def cam_bench(folder, example, cutter):
    return Bench(folder, design_text(folder, example_text(example)).part("cam").body, cutter, 20)


@pytest.mark.parametrize(
    ("pattern", "replacement", "caught"),
    [
        (r"(^G\d X)(\S+)", shifted(0.005), "gouge"),
        (r"(^G\d [^\n]*A)(\S+)", lambda word: f"{word[1]}{-float(word[2]):.4f}", "gouge"),
        (r"Z36\.(?=\s)", "Z35.99", "gouge"),
        (r"^G94", "G0 X-3. Y0.\nG1 Z44. F9.\nG0 Z99.\nG94", "gouge"),
        (r"\(Finish the upper.*^G94", "G94", "stock_left"),
        (r"\(Rough.*^G94", "G0 X0. Y0. A0.\nG0 A9.\nG94", "stock_left"),
        (r"^G94", "G0 Z50.\nG0 A7.\nG0 Z99.\nG94", "unsafe_rapids"),
        (r"^G93\n", "", "faulty_blocks"),
        (r"(A\d+\.\d*) F\S+", r"\1", "faulty_blocks"),
    ],
)
def test_a_spoilt_four_axis_program_fails(tmp_path, pattern, replacement, caught):
    assert caught in spoilt(cam_bench(tmp_path, "milled-barrel-cam", 12), pattern, replacement, 0).failed()


def test_waste_left_standing_over_an_end_face_fails(tmp_path):
    first_lane = r"(\(Rough the track\)\n[^\n]*\n).*?^G0 Z96\.\n"
    assert spoilt(cam_bench(tmp_path, "end-face-cam", 19), first_lane, r"\1").failed() == {"stock_left"}
