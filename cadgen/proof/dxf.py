"""Reads cutting DXFs back and measures them."""

import io
import math
from collections.abc import Iterator, Sequence

import ezdxf
import numpy as np
from ezdxf.entities import Circle, DXFGraphic, LWPolyline

from cadgen.formats.dxf import INSUNITS, LAYER
from cadgen.formats.job import Job, Written
from cadgen.geometry.arcs import ArcPath
from cadgen.model.checks import Measurement
from cadgen.proof.walls import match, measure_gauges, measure_pairings, measure_walls


def prove(job: Job, files: Sequence[Written]) -> Iterator[Measurement]:
    read = {}
    tolerance = job.spec.tolerance
    for file in files:
        assert file.part is not None
        document = ezdxf.read(io.StringIO(job.read(file).decode(), newline=None))
        paths = [_closed_path(entity) for entity in document.modelspace()]
        found = [(math.nan, path.scaled(job.spec.mm_per_unit)) for path in paths if path is not None]
        walls = file.part.body.walls
        yield Measurement.faults(file.name, "wrong_units", document.units != INSUNITS[job.spec.units])
        yield Measurement.faults(file.name, "open_or_stray_entities", len(paths) - len(found))
        yield Measurement.faults(file.name, "missing_or_extra_contours", abs(len(found) - len(walls)))
        if found:
            matched = match(walls, found, tolerance)
            yield measure_walls(file.name, walls, matched, tolerance)
            yield from measure_gauges(file.name, file.part, matched, tolerance)
            yield Measurement(
                file.name,
                "segments",
                sum(len(e) if isinstance(e, LWPolyline) else 1 for e in document.modelspace()),
                None,
                unit="",
            )
            read[file.part.name] = file.name, matched
    yield from measure_pairings(job.design, read, tolerance)


def _closed_path(entity: DXFGraphic) -> ArcPath | None:
    if entity.dxf.layer != LAYER:
        return None
    if isinstance(entity, LWPolyline) and entity.closed:
        x, y, bulge = np.array(entity.get_points("xyb")).T
        return ArcPath(x + 1j * y, 4 * np.arctan(bulge))
    if type(entity) is Circle:
        return ArcPath.circle(complex(entity.dxf.center.x, entity.dxf.center.y), entity.dxf.radius)
    return None
