"""Enlarged details: the bore with its keyway, and a bevel."""

import math
from dataclasses import replace

import shapely

from cadgen.formats.drawing.dimensions import ROW_PITCH, linear, slope
from cadgen.formats.drawing.fits import bore_fit, keyway_depth_limits, keyway_width_fit
from cadgen.formats.drawing.ink import CENTRE, HATCH, THIN, VISIBLE, Sketch, hatched, polyline
from cadgen.formats.drawing.view import View, scale_to_fit
from cadgen.geometry.vectors import xy
from cadgen.model.mounting import Mounting
from cadgen.model.plate import Bevel

_KEYWAY_ROOM = 60.0
_BEVEL_ROOM = 75.0


def keyway_detail(view: View, mounting: Mounting | None) -> list[Sketch]:
    """Turned so that the keyway points up. None for a part without one."""
    if not (mounting and mounting.bore and mounting.keyway):
        return []
    bore, keyway = mounting.bore, mounting.keyway
    view = view.at_scale(scale_to_fit(bore, _KEYWAY_ROOM))
    hole = Mounting(bore, replace(keyway, angle=math.pi / 2)).holes()["the bore"]
    radius = bore / 2 * view.scale
    corner = complex(keyway.width / 2, bore / 2 + keyway.depth) * view.scale
    left, beyond = -corner.conjugate(), -radius - ROW_PITCH
    depth = f"<> {keyway_depth_limits(view, keyway.width)}"
    sketch = Sketch(
        [
            view.stroke(hole),
            polyline([-radius - 2, radius + 2], CENTRE),
            polyline([-1j * (radius + 2), 1j * (corner.imag + 2)], CENTRE),
            linear(view, left, corner, 1, corner + 1j * ROW_PITCH, f"<> {keyway_width_fit(view, keyway.width)}"),
            linear(view, -1j * radius, left, 1j, beyond, depth),
            linear(view, -radius, radius, 1, 1j * (beyond - 1), f"Ø<> {bore_fit(view, bore)}"),
        ]
    )
    return [sketch.captioned(f"Detail B: bore and keyway ({view.ratio})")]


def bevel_detail(view: View, bevel: Bevel, thickness: float, name: str) -> Sketch:
    """A cut square to the edge, which is on the left. The part is broken off on the right."""
    width = bevel.width(thickness)
    view = view.at_scale(scale_to_fit(max(width, 1.7 * thickness), _BEVEL_ROOM))
    edge, shoulder = 1j * bevel.land * view.scale, complex(width, thickness) * view.scale
    end = shoulder + 8
    outline = [end.real, 0, *([edge] if bevel.land else []), shoulder, end]
    broken = [end, end.real + 1 + 0.65j * end.imag, end.real - 1 + 0.35j * end.imag, end.real]
    lines = [line for line in hatched(shapely.Polygon(xy([*outline, *broken[1:-1]]))) if line.pen == HATCH]
    sketch = Sketch([*lines, polyline(outline, VISIBLE), polyline(broken, THIN)])
    sketch.append(linear(view, edge, shoulder, 1, shoulder + 1j * ROW_PITCH, "(<>)"))
    sketch.append(linear(view, end.real, end, 1j, end + ROW_PITCH + 1))
    if bevel.land:
        sketch.append(linear(view, edge, 0j, 1j, -ROW_PITCH + 0j))
    sketch += slope(edge, min(0.8 * abs(shoulder - edge), end.real - 3), bevel.angle, -ROW_PITCH)
    return sketch.captioned(f"Detail {name}: bevel ({view.ratio})")
