"""Measures the walls read from a file, whatever its format, against a part's exact walls and its gauges."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from cadgen.geometry.arcs import ArcPath
from cadgen.model.checks import Measurement
from cadgen.model.design import Design, Part
from cadgen.model.plate import Wall
from cadgen.tolerances import reference_tolerance

# A fitted arc's error has a single hump, which this many samples along the coarser path resolve.
_SAMPLES_PER_ARC = 8


def deviation(found: ArcPath, exact: ArcPath) -> float:
    """The greatest distance from either path to the other."""
    samples = _SAMPLES_PER_ARC * min(len(found), len(exact))
    there = exact.distance(found.sample(math.ceil(samples / len(found))))
    back = found.distance(exact.sample(math.ceil(samples / len(exact))))
    return float(np.max(np.concatenate([there, back])))


def exact_path(wall: Wall, tolerance: float) -> ArcPath:
    return wall.loop.arcs(reference_tolerance(tolerance))


def match(walls: Sequence[Wall], found: Sequence[tuple[float, ArcPath]], tolerance: float) -> list[ArcPath]:
    """For each wall, the path that is most like it in height and extent, with the material on its left.

    `found` pairs each path with its height, which is NaN for a flat file.
    """
    heights = np.array([height for height, _ in found])
    boxes = np.array([path.bounds for _, path in found])
    matched = []
    for wall in walls:
        unlikeness = np.abs(boxes - wall.loop.arcs(tolerance).bounds).sum(axis=1)
        unlikeness += np.nan_to_num(np.abs(heights - wall.floor))
        matched.append(found[int(np.argmin(unlikeness))][1].oriented(wall.material_inside))
    return matched


def measure_walls(file: str, walls: Sequence[Wall], paths: Sequence[ArcPath], tolerance: float) -> Measurement:
    errors = [deviation(path, exact_path(wall, tolerance)) for wall, path in zip(walls, paths, strict=True)]
    return Measurement(file, "contour_error", float(np.max(errors)), tolerance)


def measure_gauges(file: str, part: Part, paths: Sequence[ArcPath], tolerance: float) -> Iterator[Measurement]:
    return (Measurement(file, gauge.name, gauge.error(paths), tolerance) for gauge in part.gauges)


def measure_pairings(
    design: Design, read: Mapping[str, tuple[str, Sequence[ArcPath]]], tolerance: float
) -> Iterator[Measurement]:
    """`read` gives each part's file and walls. A part missing from it has already failed its own proof."""
    for pairing in design.pairings:
        if pairing.first in read and pairing.second in read:
            (file, first), (other_file, second) = read[pairing.first], read[pairing.second]
            error = pairing.gauge.error(first, second)
            yield Measurement(f"{file}, {other_file}", pairing.gauge.name, error, 2 * tolerance)
