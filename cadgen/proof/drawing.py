"""Reads drawings back: the DXF's main view and its dimensions are measured, and the PDF's pages are counted."""

import math
import re
from collections.abc import Iterator, Sequence

from ezdxf.document import Drawing
from ezdxf.entities import Dimension
from ezdxf.lldxf import const
from ezdxf.math import Vec2

from cadgen.formats.drawing.ink import HIDDEN, VISIBLE
from cadgen.formats.drawing.sheets import drawing_of
from cadgen.formats.drawing.view import DECIMALS
from cadgen.formats.dxf_document import INSUNITS
from cadgen.formats.job import Job, Written
from cadgen.geometry.contour import Circle
from cadgen.geometry.vectors import dot, turn
from cadgen.model.checks import Measurement
from cadgen.model.design import Body
from cadgen.model.drum import Drum
from cadgen.model.plate import Wall
from cadgen.proof.dxf import read_document
from cadgen.proof.dxf_contours import closed_path
from cadgen.proof.walls import match, measure_walls

# A printed number may be off by half of its last digit, and by the rounding of the points that it is measured from.
_LAST_DIGIT = 0.501

# The size in a dimension's text, after any count such as "4× ".
_SIZE = re.compile(r"(?:\d+× )?\D*(\d+(?:\.\d+)?)")


def prove_dxf(job: Job, files: Sequence[Written]) -> Iterator[Measurement]:
    spec = job.spec
    for file in files:
        assert file.part is not None
        document = read_document(job, file)
        edges = (entity for entity in document.modelspace() if entity.dxf.layer in (VISIBLE.layer, HIDDEN.layer))
        paths, back = (path for path in map(closed_path, edges) if path is not None), -drawing_of(job, file.part).angle
        found = [(math.nan, path.scaled(spec.mm_per_unit).moved(angle=back)) for path in paths]
        walls = _walls_from_above(file.part.body)
        yield Measurement.faults(file.name, "wrong_units", document.units != INSUNITS[spec.units])
        yield Measurement.faults(file.name, "missing_contours", max(len(walls) - len(found), 0))
        if found:
            yield measure_walls(file.name, walls, match(walls, found, spec.tolerance), spec.tolerance)
        errors = [_misprint(document, entity) for entity in document.modelspace() if isinstance(entity, Dimension)]
        limit = _LAST_DIGIT * 10.0 ** -DECIMALS[spec.units] * spec.mm_per_unit
        yield Measurement(file.name, "dimension_error", max(errors, default=math.inf) * spec.mm_per_unit, limit)


def _walls_from_above(body: Body) -> Sequence[Wall]:
    if not isinstance(body, Drum):
        return body.walls
    rims = [Wall(Circle(0j, radius), True) for radius in sorted({band.radius for band in body.bands})]
    return [*rims, *(Wall(hole.loop, False) for hole in body.holes)]


def _misprint(document: Drawing, dimension: Dimension) -> float:
    """How far the number in a dimension's picture is from the distance between its defining points."""
    data = dimension.dxf
    first, second, third, fourth = (complex(*Vec2(data.get(f"defpoint{n}", (0, 0)))) for n in ("", 2, 3, 4))
    if dimension.dimtype == const.DIM_LINEAR:
        distance = abs(float(dot(turn(math.radians(data.angle)), third - second)))
    elif dimension.dimtype == const.DIM_ORDINATE:
        distance = abs(float(dot(1 if data.dimtype & const.DIM_ORDINATE_TYPE else 1j, second - first)))
    else:
        distance = abs(fourth - first)
    printed = _SIZE.match(" ".join(text.dxf.text for text in document.blocks[data.geometry].query("TEXT")))
    return abs(float(printed[1]) - distance * dimension.override().get("dimlfac", 1.0)) if printed else math.inf


def prove_pdf(job: Job, files: Sequence[Written]) -> Iterator[Measurement]:
    from cadgen.formats.drawing.pdf import fonts_of  # matplotlib's figures are slow to import

    for file in files:
        assert file.part is not None
        drawing, content = drawing_of(job, file.part), job.read(file)
        whole = content.startswith(b"%PDF-") and content.rstrip().endswith(b"%%EOF")
        pages = len(re.findall(rb"/Type /Page\b", content)) if whole else 0
        yield Measurement.faults(file.name, "missing_or_extra_sheets", abs(pages - len(drawing.sheets)))
        if missing := fonts_of(drawing).missing:
            yield Measurement(file.name, "characters_without_a_font", len(missing), None, unit="")
