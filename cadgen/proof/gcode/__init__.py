"""Reads milling programs back as a control would, and sweeps the cutter along them."""

from collections.abc import Iterator, Sequence

from cadgen.formats.gcode.setup import Setup
from cadgen.formats.job import Job, Written
from cadgen.model.checks import Measurement
from cadgen.model.drum import Drum
from cadgen.proof.gcode.flat import prove_flat
from cadgen.proof.gcode.reader import read_program
from cadgen.proof.gcode.rotary import prove_rotary

# GRBL refuses an arc whose ends lie at radii that differ by more than this, in mm. Other controls allow more.
_RADIUS_MISMATCH = 0.005


def prove(job: Job, files: Sequence[Written]) -> Iterator[Measurement]:
    setup = Setup.of(job.spec)
    for file in files:
        assert file.part is not None
        run, body = read_program(job.read(file).decode("latin-1")), file.part.body
        yield Measurement.faults(file.name, "faulty_blocks", len(run.faults))
        if run.faults:
            continue
        if isinstance(body, Drum):
            yield from prove_rotary(file.name, run, body, setup)
        else:
            yield Measurement(file.name, "arc_radius_mismatch", run.radius_mismatch, _RADIUS_MISMATCH)
            yield from prove_flat(file.name, run, body, setup)
        yield Measurement(file.name, "moves", len(run.rapid), None, unit="")
        yield Measurement(file.name, "cutting_time", run.minutes, None, unit="min")
