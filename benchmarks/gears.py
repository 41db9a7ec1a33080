"""The gear pair of specs/fourier-gears.toml beside `ncgears`, and how its cost grows with the teeth.

Run it on an idle machine, after `pip install -e ".[bench]"`. To keep the peer in an environment of its own, give that
environment's Python as the argument.
"""

import compileall
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import compare, machine

ROOT = Path(__file__).parent.parent
SPEC = ROOT / "specs" / "fourier-gears.toml"
CADGEN = Path(sys.executable).with_name("cadgen")

# Both generate the pair, check its mesh and write DXF. Ours also reads the files back, proves them and writes a page.
OURS = "import cadgen", "assert cadgen.build(cadgen.load({spec!r}), {out!r}, 'dxf').ok"
PEER = (
    "import ncgears",
    "ncgears.generate_from_centrode('30 + 3.5*cos(phi) + 2.2*cos(2*phi)', teeth=24, module=2.520978, "
    "clearance={clearance!r}, output_directory={out!r}).export_dxf({out!r} + '/pair.dxf')",
)

# The peer takes backlash as each flank's offset in modules, and checks its mesh a second time for it.
CLEARANCES = {"ncgears, no backlash": 0.0, "ncgears, backlash 0.1": 0.1 / 4 / 2.520978}

TIMER = """
import json, statistics, time
{setup}
runs = []
for _ in range({rounds} + 1):
    wall, cpu = time.perf_counter(), time.process_time()
    {work}
    runs.append((time.perf_counter() - wall, time.process_time() - cpu))
print(json.dumps([statistics.median(column) for column in zip(*runs[1:])]))
"""


def in_process(python: str, program: tuple[str, str], rounds: int, **fields: object) -> list[float]:
    """Median seconds on the clock and of CPU, after a first run that loads everything."""
    code = TIMER.format(setup=program[0], work=program[1].format(**fields), rounds=rounds)
    printed = subprocess.run([python, "-c", code], check=True, stdout=subprocess.PIPE, text=True).stdout
    return json.loads(printed.splitlines()[-1])


def against_the_peer(python: str, out: str) -> None:
    commands = {"cadgen": [CADGEN, "build", SPEC, "--formats", "dxf", "-o", out]}
    inside = {"cadgen": in_process(sys.executable, OURS, 15, spec=str(SPEC), out=out)}
    for name, clearance in CLEARANCES.items():
        commands[name] = [python, "-c", "; ".join(PEER).format(clearance=clearance, out=out)]
        inside[name] = in_process(python, PEER, 3, clearance=clearance, out=out)
    whole = compare(commands, rounds=3)
    print("| Generator | Process (s) | Ratio | In process (s) | Ratio | Its CPU (s) | Ratio | Peak MB |")
    print("|---|---|---|---|---|---|---|---|")
    for name, cost in whole.items():
        times = zip([cost.seconds, *inside[name]], [whole["cadgen"].seconds, *inside["cadgen"]], strict=True)
        figures = " | ".join(f"{seconds:.3g} | {seconds / ours:.1f}" for seconds, ours in times)
        print(f"| {name} | {figures} | {cost.megabytes:.0f} |")
    print("\nGoals: 4 times as a process; 20 times in process, aiming at 50.")


def growth(out: str) -> None:
    larger = Path(out) / "240-teeth.toml"
    larger.write_text(SPEC.read_text(encoding="utf-8").replace("count = 24", "count = 240"), encoding="utf-8")
    print("| Build | 24 teeth (s) | 240 teeth (s) | Ratio | Peak MB |\n|---|---|---|---|---|")
    few, many = (in_process(sys.executable, OURS, 7, spec=str(spec), out=out) for spec in (SPEC, larger))
    for name, index in (("DXF, in process", 0), ("the same, CPU time", 1)):
        print(f"| {name} | {few[index]:.3g} | {many[index]:.3g} | {many[index] / few[index]:.1f} | |")
    for name, formats in (("DXF, as a process", "dxf"), ("STEP, STL and DXF, as a process", "default")):
        commands = {spec.name: [CADGEN, "build", spec, "--formats", formats, "-o", out] for spec in (SPEC, larger)}
        small, large = compare(commands, rounds=3).values()
        figures = f"{small.seconds:.3g} | {large.seconds:.3g} | {large.seconds / small.seconds:.1f}"
        print(f"| {name} | {figures} | {large.megabytes:.0f} |")
    print("\nGoals: at most 12 times, and under 1000 MB.")


if __name__ == "__main__":
    peer_python = sys.argv[1] if len(sys.argv) > 1 else sys.executable
    if subprocess.run([peer_python, "-c", PEER[0]], capture_output=True, check=False).returncode:
        sys.exit('ncgears is not installed: run pip install -e ".[bench]", or name a Python that has it')
    compileall.compile_dir(ROOT / "cadgen", quiet=1)  # as pip has done for the peer
    print(machine(), end="\n\n")
    with tempfile.TemporaryDirectory() as folder:
        against_the_peer(peer_python, folder)
        print()
        growth(folder)
