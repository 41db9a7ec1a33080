"""Sweeps the cutter along a three-axis program, against the plate's exact walls and floors."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from cadgen.formats.gcode.flat import hold_of
from cadgen.formats.gcode.reach import EXACT, stock_at, wall_samples
from cadgen.formats.gcode.regions import Region, regions_of
from cadgen.formats.gcode.setup import Setup
from cadgen.formats.gcode.tabs import tab_height
from cadgen.geometry.arcsets import ArcSet
from cadgen.geometry.contour import Loop
from cadgen.geometry.vectors import Bools, Floats, Points, xy
from cadgen.model.checks import Measurement
from cadgen.model.plate import Plate
from cadgen.proof.gcode.reader import Run, unsafe_rapids

# A move straight down is swept as a line this long, in mm.
_PLUNGE = 1e-7

# Which side of a wall the cutter's centre is on is judged on polygons this near to it, in cutter radii.
_SIDE_TOLERANCE = 0.01

# Floors are tried on a grid of this pitch in cutter radii, or coarser where that would take more points than this.
_FLOOR_PITCH, _FLOOR_POINTS = 0.5, 20_000


def prove_flat(file: str, run: Run, plate: Plate, setup: Setup) -> Iterator[Measurement]:
    accuracy, digit = setup.accuracy(), setup.resolution
    safe_z = plate.height + setup.options.safe_height - digit
    yield Measurement.faults(file, "unsafe_rapids", unsafe_rapids(run, plate.height, safe_z))
    arcs, lowest, level = _footprints(run)
    too_deep = -setup.options.breakthrough - float(run.z.min())
    yield Measurement(file, "gouge", max(_gouge(arcs, lowest, plate, setup.radius, digit), too_deep), accuracy)

    milled, drilled = regions_of(plate, setup)
    tabbed, on_walls, in_corners = hold_of(plate, setup) == "tabs", 0.0, 0.0
    for region in milled:
        floor = tab_height(plate, setup) if tabbed and region.kind == "outline" else region.floor
        at_floor = arcs[level <= floor + digit]
        points, in_corner = _samples(region, plate, setup.radius)
        stock = stock_at(points, at_floor, setup.radius)
        on_walls = max(on_walls, float(stock[~in_corner].max(initial=0.0)))
        in_corners = max(in_corners, float(stock[in_corner].max(initial=0.0)))
    yield Measurement(file, "stock_left", float(on_walls), accuracy)
    yield Measurement(file, "stock_in_corners", float(in_corners), None)
    if tabbed:
        yield Measurement(file, "tab_height", tab_height(plate, setup), None)
    if undone := len(drilled) + len(plate.bevels) + len(plate.side_holes):
        yield Measurement(file, "features_not_milled", undone, None, unit="")


def _footprints(run: Run) -> tuple[ArcSet, Floats, Floats]:
    """The moves seen from above, each once; the lowest that the tip gets on it; the lowest that it runs all along."""
    start, end = run.plan[:-1], run.plan[1:]
    end = np.where(start == end, start + _PLUNGE, end)
    rows = np.column_stack([xy(start), xy(end), run.sweeps])
    _, first, same = np.unique(rows, axis=0, return_index=True, return_inverse=True)
    low, high = np.minimum(run.z[:-1], run.z[1:]), np.maximum(run.z[:-1], run.z[1:])
    lowest, level = np.full((2, len(first)), math.inf)
    np.minimum.at(lowest, same.ravel(), low)
    np.minimum.at(level, same.ravel(), np.where(np.diff(run.plan) == 0, low, high))
    return ArcSet(start[first], end[first], run.sweeps[first]), lowest, level


def _gouge(arcs: ArcSet, lowest: Floats, plate: Plate, radius: float, digit: float) -> float:
    """Under each level face the part has one section, which every move that goes lower must keep out of."""
    worst = 0.0
    for level in sorted(set(plate.levels) - {0.0}):
        below = lowest < level - digit
        moves, loops = arcs[below], _section(plate, level)
        sideways = radius - ArcSet.joined(loop.arcs(EXACT) for loop in loops).gaps(moves, radius)
        sideways = np.where(_inside(loops, moves.middles, radius), 2 * radius - sideways, sideways)
        worst = max(worst, np.minimum(sideways, level - lowest[below]).max(initial=0.0))
    return float(worst)


def _section(plate: Plate, level: float) -> list[Loop]:
    """The walls just under a level. A through hole that a pocket lists too lies in it, and is no wall there."""
    if level > plate.thickness:
        return [loop for boss in plate.bosses if plate.thickness + boss.height >= level for loop in boss.profile.loops]
    loops = dict.fromkeys(plate.profile.loops, True)
    for pocket in plate.pockets:
        if plate.thickness - pocket.depth < level:
            loops |= {loop: loop not in loops for loop in pocket.profile.loops}
    return [loop for loop, is_wall in loops.items() if is_wall]


def _inside(loops: list[Loop], points: Points, radius: float) -> Bools:
    """Within an odd number of the loops."""
    polygons = [shapely.Polygon(xy(loop.flatten(_SIDE_TOLERANCE * radius))) for loop in loops]
    found = shapely.STRtree(shapely.points(xy(points))).query(polygons, "contains")[1]
    return np.bincount(found, minlength=len(points)) % 2 == 1


def _samples(region: Region, plate: Plate, radius: float) -> tuple[Points, Bools]:
    """Points that the cutter must reach, on a region's walls and over its floor, and which of them lie in corners."""
    samples = [wall_samples(region, wall, radius) for wall in region.walls]
    if region.kind != "outline":
        loops = [plate.profile.outline] * (region.kind == "face") + [wall.loop for wall in region.walls]
        low, high = loops[0].arcs(EXACT).bounds
        pitch = max(_FLOOR_PITCH * radius, abs(high - low) / math.sqrt(_FLOOR_POINTS))
        grid = (np.arange(low.real, high.real, pitch) + 1j * np.arange(low.imag, high.imag, pitch)[:, None]).ravel()
        grid = grid[_inside(loops, grid, radius)]
        # The strip along each wall is covered by the points on it.
        grid = grid[ArcSet.joined(region.paths(EXACT)).distance(grid, radius) >= radius]
        samples.append((grid, np.zeros(len(grid), dtype=bool)))
    points, in_corner = map(np.concatenate, zip(*samples, strict=True))
    return points, in_corner
