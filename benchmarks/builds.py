"""The command's cost beside a bare `import cadquery`, and how it grows with the work. Run it on an idle machine."""

import compileall
import math
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import compare, machine

SPECS = Path(__file__).parent.parent / "specs"
CADGEN = Path(sys.executable).with_name("cadgen")
PEER = "import cadquery"
CAM = "\n[cam]\nbase_diameter = 800\nthickness = 12\n\n[follower]\nroller_diameter = 20\n"


def against_the_peer(scratch: Path) -> None:
    cam = SPECS / "disc-cam.toml"
    goals = {"build disc-cam.toml": 2, "check disc-cam.toml": 0.5, "build specs": 30}
    costs = compare(
        {
            PEER: [sys.executable, "-c", PEER],
            "build disc-cam.toml": [CADGEN, "build", cam, "-o", scratch],
            "check disc-cam.toml": [CADGEN, "check", cam],
            "build specs": [CADGEN, "build", SPECS, "-o", scratch],
        },
        rounds=5,
    )
    print("| Process | Seconds | Ratio | Goal | Peak MB |\n|---|---|---|---|---|")
    for name, cost in costs.items():
        ratio = cost.seconds / costs[PEER].seconds
        print(f"| `{name}` | {cost.seconds:.2f} | {ratio:.2f} | {goals.get(name, '')} | {cost.megabytes:.0f} |")


def with_segments(folder: Path, count: int) -> Path:
    moves = (f'{{ angle = {360 / count}, to = {1 - index % 2}, law = "cycloidal" }}' for index in range(count))
    (folder / "cam.toml").write_text(f'kind = "disc_cam"\nmotion = [{", ".join(moves)}]\n{CAM}')
    return folder


def with_rows(folder: Path, count: int) -> Path:
    angles = (360 * index / count for index in range(count))
    (folder / "lift.csv").write_text("".join(f"{a},{10 - 10 * math.cos(math.radians(a)):.3f}\n" for a in angles))
    (folder / "cam.toml").write_text(f'kind = "disc_cam"\nmotion_table = {{ file = "lift.csv" }}\n{CAM}')
    return folder


def with_specs(folder: Path, count: int) -> Path:
    for index in range(count):
        (folder / f"cam{index}.toml").write_bytes((SPECS / "disc-cam.toml").read_bytes())
    return folder


def growth(scratch: Path) -> None:
    print("| Ten times the | From | Seconds | To | Seconds | Ratio | Peak MB |\n|---|---|---|---|---|---|---|")
    for what, write, few in (("segments", with_segments, 12), ("rows", with_rows, 3600), ("specs", with_specs, 10)):
        commands = {
            str(count): [CADGEN, "build", write(Path(tempfile.mkdtemp(dir=scratch)), count), "-o", scratch / "out"]
            for count in (few, 10 * few)
        }
        small, large = compare(commands, rounds=3).values()
        figures = (
            f"{few} | {small.seconds:.2f} | {10 * few} | {large.seconds:.2f} | {large.seconds / small.seconds:.1f}"
        )
        print(f"| {what} | {figures} | {large.megabytes:.0f} |")


def rebuild_on_save(scratch: Path) -> None:
    spec, text = scratch / "watched.toml", (SPECS / "disc-cam.toml").read_text()
    spec.write_text(text)
    command = [CADGEN, "build", spec, "--watch", "-o", scratch]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as watch:
        finished = (time.perf_counter() for line in watch.stdout if "Watching" in line)
        next(finished)
        waits = []
        for diameter in range(81, 86):
            saved = time.perf_counter()
            spec.write_text(text.replace("= 80", f"= {diameter}"))
            waits.append(next(finished) - saved)
        watch.send_signal(signal.SIGTERM)
    print(f"From saving disc-cam.toml to its new files, under --watch: {statistics.median(waits):.2f} s")


if __name__ == "__main__":
    compileall.compile_dir(SPECS.parent / "cadgen", quiet=1)  # as pip has done for the peer
    print(machine(), end="\n\n")
    with tempfile.TemporaryDirectory() as folder:
        against_the_peer(Path(folder))
        print()
        growth(Path(folder))
        print()
        rebuild_on_save(Path(folder))
