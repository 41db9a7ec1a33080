"""Pitch laws from a table of radii or of speed ratios."""

import math
from dataclasses import dataclass

import numpy as np

from cadgen.errors import SpecError
from cadgen.gears.pitch_spec import PitchSpec
from cadgen.geometry.vectors import TURN, Floats
from cadgen.motion.fitting import fitted_program, reachable_error
from cadgen.motion.program import Program
from cadgen.spec.tables import read_table

# The least error allowed unasked, in mm or as a ratio. The last digit of a dense table is taken as rounding, up to a
# share of its range; the round numbers of a short one are taken as meant.
_RADIUS_ERROR, _RATIO_ERROR = 1e-3, 1e-4
_DENSE_ROWS, _COARSEST_ROUNDING = 36, 0.01

# The fit is periodic. A sector's table takes this share of its period, so that closing the rest hardly bends it.
_SECTOR_SHARE = 0.25

# In degrees, of a law that repeats once in a turn. No curve is made up to fill a wider gap between rows.
_WIDEST_GAP = 91.0


@dataclass(frozen=True)
class Tabulated:
    """A smooth curve near a table's rows. It was fitted by the angle (φ - `start`) × `squeeze`."""

    program: Program
    squeeze: float
    start: float
    allowed_error: float

    def __call__(self, angle: Floats) -> tuple[Floats, Floats, Floats]:
        state = self.program.at((angle - self.start) * self.squeeze)
        return state.position, state.velocity * self.squeeze, state.acceleration * self.squeeze**2


def tabulated(pitch: PitchSpec, repeats: int, mm_per_unit: float) -> Tabulated:
    """The law must repeat `repeats` times in a turn; its table may give one repeat or all."""
    assert pitch.file is not None
    of_ratios = pitch.gives_ratio
    table = read_table(
        pitch.file, "pitch.file", "number" if of_ratios else "length", mm_per_unit, None if pitch.travel else 360.0
    )
    if table.values.min() <= 0:
        row = f"{table.values.min():g} at {table.angles[np.argmin(table.values)]:g}°"
        raise SpecError.at("pitch.file", f"has {row}: every {'ratio' if of_ratios else 'radius'} must be more than 0")
    if pitch.travel:
        _require_travel(table.angles, pitch.travel)
        start, squeeze = math.radians(table.angles[0]), _SECTOR_SHARE * 360 / float(np.ptp(table.angles))
    else:
        start, squeeze = 0.0, repeats
    angles = ((np.radians(table.angles) - start) * squeeze).round(12) % round(TURN, 12)
    order = np.argsort(angles, kind="stable")
    angles, values = angles[order], table.values[order]
    if pitch.travel:
        values[-1] *= 1 + 1e-12  # equal ends would be taken for a dwell that joins them
    else:
        _require_whole_repeat(np.degrees(angles), repeats)

    key, stated = ("ratio_error", pitch.ratio_error) if of_ratios else ("radius_error", pitch.radius_error)
    rounding = min(table.resolution, _COARSEST_ROUNDING * float(np.ptp(values))) if len(values) >= _DENSE_ROWS else 0.0
    error = stated or max(rounding, _RATIO_ERROR if of_ratios else _RADIUS_ERROR)
    if program := fitted_program(angles, values, error):
        return Tabulated(program, squeeze, start, error)
    enough = f"{reachable_error(angles, values):.2g}" if of_ratios else f'"{reachable_error(angles, values):.2g} mm"'
    curve = f"smooth curve that repeats {repeats} times in a turn" if squeeze == repeats > 1 else "smooth curve"
    raise SpecError.at(f"pitch.{key}", f"is too small for any {curve}: look for a wrong row, or give {enough}")


def _require_travel(angles: Floats, travel: float) -> None:
    if angles[0] > 0 or angles[-1] < travel:
        covered = f"runs from {angles[0]:g}° to {angles[-1]:g}°"
        raise SpecError.at("pitch.file", f"{covered}: it must cover the travel, from 0° to {travel:g}°")


def _require_whole_repeat(angles: Floats, repeats: int) -> None:
    gaps = np.diff(angles, append=angles[0] + 360)
    if gaps.max() > _WIDEST_GAP:
        start, width = angles[np.argmax(gaps)] / repeats, gaps.max() / repeats
        cure = "give the whole turn with its angles in degrees, or pitch.travel for a pair of sectors"
        raise SpecError.at("pitch.file", f"has no rows between {start:g}° and {start + width:g}°: {cure}")
