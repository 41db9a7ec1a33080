"""Reads a table of values by angle, as people have them from a measurement or a spreadsheet."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from cadgen.errors import Problem, SpecError
from cadgen.geometry.vectors import Floats
from cadgen.limits import LARGEST_LENGTH, TABLE_ROWS
from cadgen.spec.cells import Row, holds_numbers, is_number, read_rows
from cadgen.spec.quantities import ANGLE_UNITS, LENGTH_UNITS, split_quantity

Quantity = Literal["length", "angle", "number"]

_UNITS: Mapping[Quantity, Mapping[str, float]] = {"length": LENGTH_UNITS, "angle": ANGLE_UNITS, "number": {}}
_LEAST_ROWS = 4
_MOST_PROBLEMS = 10

# Angles this close, in degrees, are the same angle: 6.2832 rad is 360°.
_SAME_ANGLE = 1e-3

# A measured table's row at 360° may differ from its row at 0° by this share of the range, or by its rounding.
_CLOSING_SHARE = 1e-3

_ANGLE_HEADING = re.compile(r"angle|winkel|theta|phi\b|[θφ]|角|^deg|^grad")
_VALUE_HEADING = re.compile(
    r"lift|radius|radii|ratio|position|displacement|swing|\barm\b|follower|rise|height|hub|^[srh]\b|升程|位移|半径|比|摆"
)


@dataclass(frozen=True, eq=False)
class Samples:
    """Rising angles in degrees, and their values in mm, in degrees or as plain numbers."""

    angles: Floats
    values: Floats
    resolution: float  # the step to which the values are rounded, in their unit; 0 if they are not


def read_table(
    path: Path, key: str, quantity: Quantity, mm_per_unit: float = 1.0, period: float | None = 360.0
) -> Samples:
    """The table that the spec names under `key`. Raises `SpecError` with the file, the line and the cure.

    Lengths are in the unit that a heading or a cell gives, or else in the spec's. With a `period`, the angles come back
    from 0 up to but not including it, and a row that repeats another a period later is dropped.
    """
    try:
        rows = read_rows(path)
        first = next((index for index, row in enumerate(rows) if _starts_data(rows, index)), None)
        if first is None:
            raise SpecError.at("", "has no rows of numbers: it needs a column of angles and a column of values")
        columns, headings = _columns(rows[:first], rows[first:])
        data = _data_rows(rows, first, columns)
        angles, _ = _column(data, columns[0], headings[0], "angle", 1.0)
        values, resolution = _column(data, columns[1], headings[1], quantity, mm_per_unit)
        return _in_order(np.array([row.line for row in data]), Samples(angles, values, resolution), period)
    except SpecError as error:
        where = (f"{path.name}, {p.key}: " if p.key else f"{path.name} " for p in error.problems)
        raise SpecError(Problem(key, w + p.message) for w, p in zip(where, error.problems, strict=True)) from None


def _starts_data(rows: list[Row], index: int) -> bool:
    """A title can hold two numbers too, but then a header follows it."""
    return holds_numbers(rows[index]) and all(any(map(is_number, row.cells)) for row in rows[index : index + 3])


def _cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _columns(above: list[Row], data: list[Row]) -> tuple[tuple[int, int], tuple[str, str]]:
    """The angle's and the value's column, and their headings."""
    sample = [row for row in data[:200] if holds_numbers(row)]
    width = max(len(row.cells) for row in sample)
    numeric = [c for c in range(width) if 4 * sum(is_number(_cell(row, c)) for row in sample) > len(sample)]
    # The header may have a row of units under it.
    header = [row for row in above[-2:] if sum(bool(_cell(row, column)) for column in numeric) >= 2]
    if len(header) == 2 and not all(len(cell) < 8 for cell in header[1].cells if not _unit_in(cell)):
        header = header[1:]
    names = {c: " ".join(_cell(row, c) for row in header).lower().strip() for c in numeric}
    named = [c for c in numeric if names[c]] if header else numeric
    if header and named != numeric and named[-1] < numeric[-1]:
        cure = "if some are decimal commas, separate the columns with ; instead"
        raise SpecError.at(f"line {sample[0].line}", f"the rows have more numbers than the header has names: {cure}")
    value = next((c for c in named if _VALUE_HEADING.search(names[c].replace("_", " "))), None)
    angle = next((c for c in named if c != value and _ANGLE_HEADING.search(names[c])), None)
    if len(named) == 2:
        angle, value = reversed(named) if angle == named[1] else named
    if angle is None or value is None:
        cure = 'head two of them "angle" and "lift" (or "radius", or "ratio"), or remove the others'
        raise SpecError.at(f"line {sample[0].line}", f"there are {len(numeric)} columns of numbers: {cure}")
    return (angle, value), (names[angle], names[value])


def _data_rows(rows: list[Row], first: int, columns: tuple[int, int]) -> list[Row]:
    """Leaves out titles, repeated headers and footers, but keeps a mistyped row so that it is reported."""

    def is_text(row: Row) -> bool:
        angle, value = (_cell(row, column) for column in columns)
        return not (angle or value) or (not is_number(angle) and (not is_number(value) or _is_label(angle)))

    while first and not is_text(rows[first - 1]):
        first -= 1
    last = max(index for index, row in enumerate(rows) if not is_text(row))
    headers = [row.cells for row in rows[:first]]
    data = [row for row in rows[first : last + 1] if row.cells not in headers and any(_cell(row, c) for c in columns)]
    if len(data) > TABLE_ROWS:
        raise SpecError.at("", f"has more than the limit of {TABLE_ROWS:,} rows: keep every second or tenth one")
    return data


def _is_label(cell: str) -> bool:
    """Words such as "Total", as against a mistyped number or a spreadsheet's error."""
    return bool(re.fullmatch(r"[^\W\d][^\d]+", cell)) and cell.lower() not in ("nan", "inf", "n/a")


def _unit_in(heading: str) -> str:
    """The unit at the end of a heading such as "lift (in)", "lift_mm" or "angle/rad"."""
    words = re.findall(r'[^\W\d_]+|[°"]', heading.lower())
    last = {"radians": "rad", "microns": "um"}.get(words[-1], words[-1]) if words else ""
    return last if last != "o" and last in {**LENGTH_UNITS, **ANGLE_UNITS} else ""


def _column(rows: list[Row], column: int, heading: str, quantity: Quantity, mm_per_unit: float) -> tuple[Floats, float]:
    units, heading_unit = _UNITS[quantity], _unit_in(heading)
    expected = f"{'an' if quantity == 'angle' else 'a'} {quantity}"
    if heading_unit and heading_unit not in units:
        raise SpecError.at("", f'has the column "{heading}" where {expected} is expected: correct its unit')
    bare = units[heading_unit] if heading_unit else mm_per_unit if quantity == "length" else 1.0
    numbers, scales, problems = [], [], []
    for row in rows:
        cell = _cell(row, column)
        try:
            number, unit = split_quantity(cell)
            scales.append(units[unit] if unit else bare)
            numbers.append(number)
        except (ValueError, KeyError):
            found = f'"{cell[:40]}"' if cell else "an empty cell"
            problems.append(Problem(f"line {row.line}", f"{found} is not {expected}: correct it, or remove the row"))
    if problems:
        raise SpecError(problems[:_MOST_PROBLEMS])
    values = np.multiply(numbers, scales)
    if np.abs(values).max() > LARGEST_LENGTH:
        line = rows[int(np.argmax(np.abs(values)))].line
        raise SpecError.at(f"line {line}", f"the value is over the limit of {LARGEST_LENGTH:g}: check it and its unit")
    return values, _rounding_step(np.array(numbers)) * max(scales)


def _rounding_step(numbers: Floats) -> float:
    for decimals in range(10):
        # A spreadsheet's 0.30000000000000004 is still rounded to one decimal.
        if np.abs(numbers - numbers.round(decimals)).max() < 1e-12:
            return math.pow(10, -decimals)
    return 0.0


def _in_order(lines: Floats, table: Samples, period: float | None) -> Samples:
    angles, values = table.angles, table.values
    if period and np.ptp(angles) > period + _SAME_ANGLE:
        raise SpecError.at("", f"runs from {angles.min():g}° to {angles.max():g}°: give one cycle of {period:g}°")
    if period:
        angles = np.where(np.abs(angles - period) < _SAME_ANGLE, 0.0, angles % period)
    order = np.lexsort([table.angles, angles.round(3)])
    lines, angles, values = lines[order], angles[order], values[order]
    repeated = np.flatnonzero(np.diff(angles) < _SAME_ANGLE) + 1
    allowed = max(_CLOSING_SHARE * np.ptp(values), min(2 * table.resolution, 10 * _CLOSING_SHARE * np.ptp(values)))
    for index in repeated[np.abs(values[repeated] - values[repeated - 1]) > allowed]:
        clash = f"has {values[index]:g} at the angle where line {lines[index - 1]} has {values[index - 1]:g}"
        raise SpecError.at(f"line {lines[index]}", f"{clash}: make them agree, or remove one")
    if len(angles) - len(repeated) < _LEAST_ROWS:
        raise SpecError.at("", f"has {len(angles) - len(repeated)} different angles: give at least {_LEAST_ROWS}")
    return Samples(np.delete(angles, repeated), np.delete(values, repeated), table.resolution)
