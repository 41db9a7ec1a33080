"""The same spec gives the same bytes: in another process, another folder, another order and at another time."""

from tests.command import environment, run_cadgen
from tests.support import EXAMPLES, SPECS


def test_every_example_gives_the_same_bytes_again(built, tmp_path):
    backward = [SPECS / f"{name}.toml" for name in reversed(EXAMPLES)]
    result = run_cadgen(tmp_path, "build", *backward, env=environment(PYTHONHASHSEED="7", TZ="Asia/Shanghai"))
    assert result.returncode == 0, result.stdout + result.stderr
    files = [path for path in (tmp_path / "out").glob("*/*") if path.suffix in (".step", ".stl", ".dxf", ".nc", ".csv")]
    assert {".step", ".stl", ".dxf", ".nc"} <= {path.suffix for path in files}
    assert [path for path in files if path.read_bytes() != (built(path.parent.name) / path.name).read_bytes()] == []
