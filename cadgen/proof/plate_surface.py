"""The distance of triangles from a plate's exact surface."""

import math

import numpy as np

from cadgen.geometry.contour import Loop
from cadgen.geometry.vectors import Floats, cross, dot, from_xy
from cadgen.model.plate import Plate
from cadgen.tolerances import reference_tolerance


def plate_facet_errors(plate: Plate, probes: Floats, tolerance: float) -> Floats:
    """For each triangle, its worst probe's distance from the face that it fits best.

    `probes` is triangle × probe × coordinate.
    """
    plan, z = from_xy(probes), probes[..., 2]
    distances = [z - level for level in plate.levels]
    for bevel in plate.bevels:
        rise, run = z - bevel.land, dot(bevel.inward, plan - bevel.edge)
        distances.append(rise * math.cos(bevel.angle) - run * math.sin(bevel.angle))
    for hole in plate.side_holes:
        distances.append(np.hypot(cross(hole.inward, plan - hole.mouth), z - hole.z) - hole.diameter / 2)
        distances.append(dot(hole.inward, plan - hole.mouth) - hole.depth)
    errors = np.min([np.abs(distance).max(axis=1) for distance in distances], axis=0)
    loops = [*(wall.loop for wall in plate.walls), *(loop for boss in plate.bosses for loop in boss.profile.loops)]
    return wall_facet_errors(loops, probes, errors, tolerance)


def wall_facet_errors(loops: list[Loop], probes: Floats, errors: Floats, tolerance: float) -> Floats:
    """The triangles' errors so far, lowered for those that fit one of these upright walls better."""
    plan, errors, fine = from_xy(probes), errors.copy(), reference_tolerance(tolerance)
    x, y = plan[:, 0].real, plan[:, 0].imag
    for loop in loops:
        path = loop.arcs(fine)
        low, high = path.bounds
        outside_box = np.max([low.real - x, x - high.real, low.imag - y, y - high.imag], axis=0)
        trial = np.flatnonzero((errors > fine) & (outside_box < np.minimum(errors, 10 * tolerance)))
        # One probe rules most triangles out before the rest are tried.
        trial = trial[path.distance(plan[trial, 0]) < np.minimum(errors[trial], 10 * tolerance)]
        errors[trial] = np.minimum(errors[trial], path.distance(plan[trial]).max(axis=1))
    return errors
