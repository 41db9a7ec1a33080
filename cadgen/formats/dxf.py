"""Cutting DXFs: one part, 1:1, as lines and tangent arcs on layer CUT."""

import io
from collections.abc import Iterator

import ezdxf
import numpy as np
from ezdxf.document import Drawing

from cadgen.formats.job import Job, Written
from cadgen.geometry.contour import Circle
from cadgen.model.design import Part

LAYER = "CUT"

INSUNITS = {"mm": ezdxf.units.MM, "inch": ezdxf.units.IN}

# Nine decimals keep arcs tangent, and drop the last digits, which differ between processors.
_DECIMALS = 9


def write(job: Job) -> Iterator[Written]:
    for part in job.design.made_parts:
        yield job.write(f"{part.name}.dxf", _cutting_file(job, part), part)


def _cutting_file(job: Job, part: Part) -> str:
    scale, tolerance = 1 / job.spec.mm_per_unit, job.spec.tolerance
    # Fixed dates and identifiers make the same spec give the same bytes.
    fixed_before, ezdxf.options.write_fixed_meta_data_for_testing = (
        ezdxf.options.write_fixed_meta_data_for_testing,
        True,
    )
    try:
        document = ezdxf.new("R2000", units=INSUNITS[job.spec.units])
        document.layers.add(LAYER)
        space = document.modelspace()
        for wall in part.body.walls:
            if isinstance(wall.loop, Circle):
                centre = np.round(wall.loop.centre * scale, _DECIMALS) + 0.0
                space.add_circle(
                    (centre.real, centre.imag), round(wall.loop.radius * scale, _DECIMALS), {"layer": LAYER}
                )
            else:
                path = wall.loop.arcs(tolerance).scaled(scale)
                rows = np.zeros((len(path), 5))
                rows[:, 0], rows[:, 1], rows[:, 4] = path.starts.real, path.starts.imag, np.tan(path.sweeps / 4)
                polyline = space.add_lwpolyline([], close=True, dxfattribs={"layer": LAYER})
                polyline.lwpoints.set(rows.round(_DECIMALS) + 0.0)
        _set_extents(document, *part.body.walls[0].loop.arcs(tolerance).scaled(scale).bounds)
        stream = io.StringIO()
        document.write(stream)
        return stream.getvalue()
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = fixed_before


def _set_extents(document: Drawing, low: complex, high: complex) -> None:
    low, high = np.round([low, high], _DECIMALS).tolist()
    document.modelspace().reset_extents((low.real, low.imag, 0), (high.real, high.imag, 0))
    document.header["$EXTMIN"], document.header["$EXTMAX"] = (low.real, low.imag, 0), (high.real, high.imag, 0)
    size, middle = high - low, (low + high) / 2
    document.set_modelspace_vport(1.1 * max(size.real, size.imag), (middle.real, middle.imag))
