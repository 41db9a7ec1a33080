"""Past a limit the answer is a quick refusal, and within them parts of any size build."""

import re
import resource

import pytest

from cadgen import limits
from tests.command import run_cadgen
from tests.support import build_text, example_text, read_report

CAM, GEARS, PLATE = map(example_text, ("disc-cam", "fourier-gears", "plate"))
TABLE_CAM = example_text("table-cam").replace("table-cam.csv", "lift.csv")


def repeated(entry, times):
    return ", ".join([entry] * times)


def cap_memory_and_time():
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


PAST_A_LIMIT = {
    "spec file": (lambda: "#" * 50 * limits.SPEC_BYTES, None, "limit of 1 MB"),
    "unknown keys": (lambda: "".join(f"k{n} = 1\n" for n in range(20_000)) + CAM, None, "not a known key"),
    "one long line": (lambda: CAM + "x = " + '"\\' * 400_000, None, "line 16"),
    "unclosed strings": (lambda: CAM + "x = " + '"""\\' * 200_000, None, "line 16"),
    "dotted key": (lambda: CAM + "a." * 400_000 + "a = 1", None, "line 16"),
    "long number": (lambda: CAM.replace("80", f'"{"1" * 900_000},"'), None, "cam.base_diameter"),
    "table file": (lambda: TABLE_CAM, lambda: "0" * (limits.TABLE_BYTES + 1), "limit of 20 MB"),
    "table rows": (lambda: TABLE_CAM, lambda: "1,2\n" * 4_000_000, "limit of 100,000 rows"),
    "table columns": (lambda: TABLE_CAM, lambda: ("1," * 90_000 + "\n") * 100, "lift.csv"),
    "segments": (lambda: CAM.replace("= [", f"= [{repeated('{ angle = 1 }', 50_000)},"), None, "limit of 360"),
    "teeth": (lambda: GEARS.replace("count = 24", "count = 1000000"), None, "2000 or less"),
    "teeth from a module": (lambda: GEARS.replace("count = 24", "module = 0.0001"), None, "2000"),
    "harmonics": (lambda: GEARS.replace("3.5, 2.2", repeated("0.1", 100_000)), None, "limit of 64"),
    "holes": (lambda: PLATE.replace("= [\n", f"= [{repeated('{at=[0,0],diameter=1}', 9000)},"), None, "limit of 500"),
    "tolerance": (lambda: "tolerance = 1e-12\n" + GEARS, None, "limit of 1e-05 mm"),
    "stl tolerance": (lambda: "stl_tolerance = 1e-4\n" + GEARS, None, "give 0.001 to 1 mm"),
    "size": (lambda: CAM.replace("80", "1e9"), None, "limit of 10000 mm"),
}


@pytest.mark.parametrize("case", PAST_A_LIMIT)
def test_past_a_limit_the_refusal_fits_in_a_gigabyte_and_half_a_minute(tmp_path, case):
    spec, table, message = PAST_A_LIMIT[case]
    (tmp_path / "big.toml").write_text(spec())
    if table:
        (tmp_path / "lift.csv").write_text(table())
    result = run_cadgen(tmp_path, "build", "big.toml", preexec_fn=cap_memory_and_time)
    assert result.returncode in (1, 2)
    assert message in result.stdout + result.stderr
    assert len(result.stderr) < 50_000
    assert not list(tmp_path.rglob("*.dxf"))


SHAPES = {
    "disc cam": """kind = "disc_cam"
        motion = [{ angle = 140, to = <0.15>, law = "modified_sine" }, { angle = 40 },
                  { angle = 140, to = 0, law = "poly345" }, { angle = 40 }]
        cam = { base_diameter = <0.85>, thickness = <0.1>, bore = <0.2> }
        follower = { roller_diameter = <0.2>, offset = <0.05> }""",
    "groove on a cylinder": """kind = "cylindrical_cam"
        motion = [{ angle = 140, to = <0.15>, law = "cycloidal" }, { angle = 40 },
                  { angle = 140, to = 0, law = "poly345" }, { angle = 40 }]
        cam = { type = "groove", outer_diameter = <1>, track_depth = <0.1>, bore = <0.2>, base_height = <0.2> }
        follower = { roller_diameter = <0.15> }""",
    "end face": """kind = "cylindrical_cam"
        motion = [{ angle = 100, to = <0.15>, law = "poly4567" }, { angle = 260, to = 0, law = "harmonic" }]
        cam = { type = "end_face", outer_diameter = <1>, inner_diameter = <0.8>, base_height = <0.2> }
        follower = { roller_diameter = <0.15> }""",
    "gears": """kind = "gear_pair"
        pitch = { type = "fourier", a0 = <0.46>, cos = [<0.05>, <0.03>] }
        teeth = { count = 24, backlash = <0.002> }
        gear = { thickness = <0.2>, bore = <0.2> }""",
    "knife": """kind = "knife"
        knife = { length = <1>, width = <0.3>, thickness = <0.03>, bevel_angle = 25 }
        hole_row = { count = 3, diameter = <0.05> }""",
    "plate": """kind = "plate"
        holes = [{ at = [0, 0], diameter = <0.1> }, { at = [<0.7>, <0.2>], diameter = <0.15> }]
        plate = { thickness = <0.05>, margin = <0.1> }""",
}


@pytest.mark.parametrize("across", [5, 2000])
@pytest.mark.parametrize("shape", SHAPES)
def test_parts_from_5_mm_to_2_m_build_and_pass_their_proof(tmp_path, shape, across):
    text = re.sub(r"<([\d.]+)>", lambda share: f"{float(share[1]) * across:g}", SHAPES[shape])
    report = read_report(build_text(tmp_path, text))
    assert all(len(part["files"]) == 3 for part in report["parts"])
    assert max(item["value"] for item in report["proof"] if item["name"] == "contour_error") <= 0.001
