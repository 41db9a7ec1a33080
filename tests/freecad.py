"""Runs a script in real FreeCAD and gives back what it found."""

import json
import os
import subprocess

FREECAD_NAMES = ("freecadcmd", "FreeCADCmd", "freecadcmd-python3")

# FreeCAD exits with 0 even after an exception, so a script's success shows only in the result that it writes.
_HARNESS = """
import json, traceback
import FreeCAD, Import, Part
job = json.load(open({job!r}, encoding="utf-8"))
try:
    exec(job["script"])
    result = {{path: examine(path) for path in job["paths"]}}
except Exception:
    result = {{"error": traceback.format_exc()}}
json.dump(result, open({result!r}, "w"))
"""

STEP_SCRIPT = """
def examine(path):
    document = FreeCAD.newDocument()
    Import.insert(path, document.Name, merge=False)  # merging any assembly crashes FreeCAD 0.20 without a screen
    labels = [item.Label for item in document.Objects]
    FreeCAD.closeDocument(document.Name)
    shape = Part.read(path)
    try:
        for solid in shape.Solids:
            solid.check(True)
        fault = None
    except ValueError as error:
        fault = str(error)
    return {"solids": len(shape.Solids), "fault": fault, "labels": labels}
"""

DXF_SCRIPT = """
def examine(path):
    document = FreeCAD.newDocument()
    Import.readDXF(path, document.Name)
    edges = [edge for item in document.Objects if hasattr(item, "Shape") for edge in item.Shape.Edges]
    FreeCAD.closeDocument(document.Name)
    wires = [Part.Wire(chain) for chain in Part.sortEdges(edges)]
    return [{"closed": wire.isClosed(), "length": wire.Length} for wire in wires]
"""


def examine_in_freecad(executable, script, paths, scratch):
    """What the script's `examine(path)` returns for each path, in order."""
    job, result, harness = scratch / "job.json", scratch / "result.json", scratch / "harness.py"
    job.write_text(json.dumps({"script": script, "paths": [str(path) for path in paths]}))
    harness.write_text(_HARNESS.format(job=str(job), result=str(result)))
    result.unlink(missing_ok=True)
    run = subprocess.run(
        [executable, str(harness)],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        env=os.environ | {"HOME": str(scratch), "LC_ALL": "C.UTF-8"},
        timeout=600,
    )
    assert result.exists(), (run.returncode, run.stdout[-500:], run.stderr[-2000:])
    found = json.loads(result.read_text())
    assert "error" not in found, found["error"]
    return [found[str(path)] for path in paths]
