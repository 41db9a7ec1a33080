"""The text of a program in each dialect."""

import json
import re

import pytest

from tests.formats.gcode.bodies import KEYED
from tests.formats.gcode.shop import Bench, cuts, interpret

DIALECTS = ["linuxcnc", "grbl", "fanuc"]


def blocks(bench):
    return [line for line in bench.path.read_text(encoding="ascii").splitlines() if not line.startswith("(")]


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize(
    "name", ["MSG, hello", "a) G0 Z-50 (b", "a\nG0 Z-50\r\n%", "凸轮 é!~?;#<x>", "x " * 29 + "debug, y"]
)
def test_the_specs_name_stays_a_harmless_comment(program, tmp_path, dialect, name):
    plain = blocks(Bench(tmp_path, KEYED, 6, 20, dialect=dialect))
    bench = Bench(tmp_path, KEYED, 6, 20, head=f"name = {json.dumps(name)}", dialect=dialect)
    assert blocks(bench) == plain
    for line in bench.path.read_text(encoding="ascii").splitlines():
        assert len(line) <= 70
        assert line in plain or re.fullmatch(r"\((?!\w+,)[A-Za-z0-9 .,+/=-]*\)", line)
    assert min(step.z.min() for step in interpret(program("rs274"), bench.path, tmp_path, 1)) == -0.2


def test_grbl_gets_only_words_that_it_knows(tmp_path):
    words = set(
        re.findall(r"[GM][\d.]+|[A-Z%]", " ".join(blocks(Bench(tmp_path, KEYED, dialect="grbl", coolant=True))))
    )
    assert words == {
        *(f"G{n}" for n in (0, 1, 2, 3, 4, 17, 21, 40, 54, 80, 90, 94)),
        *(f"M{n}" for n in "023589"),
        *"XYZIJFSP",
    }


def test_fanuc_gets_a_number_a_tool_capitals_and_a_point_in_every_length(tmp_path):
    text = Bench(tmp_path, KEYED, dialect="fanuc", tool=7).path.read_text()
    assert text.startswith("%\nO1000\n") and text.endswith("M30\n%\n") and text == text.upper()
    assert "T7 M6\nG0 G43 H7 Z26.\n" in text
    lengths = re.findall(r"[XYZIJF](\S+)", re.sub(r"\(.*\)", "", text))
    assert all(re.fullmatch(r"-?\d+\.\d{0,3}", length) for length in lengths)


def test_linuxcnc_keeps_the_loaded_tool_and_may_not_cut_corners(tmp_path):
    lines = blocks(Bench(tmp_path, KEYED))
    assert "G64 P0.001 Q0." in lines
    assert not any(re.search("M6|G43|G49", line) for line in lines)


def test_the_spindle_and_coolant_are_off_while_the_bolts_go_in(tmp_path):
    lines = blocks(Bench(tmp_path, KEYED, coolant=True))
    stop = lines.index("M0")
    assert lines[stop - 2 : stop + 4] == ["M5", "M9", "M0", "S4000 M3", "G4 P3.", "M8"]


def test_an_inch_spec_gives_an_inch_program_with_its_feed_as_written(program, tmp_path):
    bench = Bench(tmp_path, KEYED, 0.25 / 2, 0.1, 12, head='units = "inch"')
    assert "\nG20 " in bench.path.read_text() and not bench.failed()
    assert max(step.feed for step in cuts(interpret(program("rs274"), bench.path, tmp_path, 1))) == pytest.approx(
        12 * 25.4
    )
