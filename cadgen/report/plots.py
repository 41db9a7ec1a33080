"""A design's plots as data for the page."""

import math
from typing import Any

import numpy as np

from cadgen.geometry.vectors import Floats, Ints
from cadgen.model.charts import INPUT_ANGLE, Plot, Series
from cadgen.report.templating import figure

# A longer series is cut into so many stretches, each under a pixel wide, and keeps only a few points of each.
_STRETCHES = 1000
_KEPT_PER_STRETCH = 4


def plot_data(plot: Plot) -> dict[str, Any]:
    by_angle = plot.x_label == INPUT_ANGLE
    limits = (limit for limit in plot.limits if math.isfinite(limit.value))
    return {
        "title": plot.title,
        "xLabel": plot.x_label,
        "yLabel": plot.y_label,
        "byAngle": by_angle,
        "equalAxes": plot.equal_axes,
        "limits": [{"label": line.label, "value": float(line.value), "text": figure(line.value)} for line in limits],
        "series": [_series_data(series, by_angle) for series in plot.series],
    }


def _series_data(series: Series, by_angle: bool) -> dict[str, Any]:
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    angle = x if by_angle else series.angle
    kept = _telling_points(y)
    return {
        "name": series.name,
        "x": x[kept],
        "y": y[kept],
        "angle": None if angle is None else np.asarray(angle, dtype=float)[kept],
    }


def _telling_points(y: Floats) -> Ints:
    """Each stretch keeps its first, lowest and highest point and its first gap, so no peak or gap is lost."""
    if len(y) <= _STRETCHES * _KEPT_PER_STRETCH:
        return np.arange(len(y))
    length = -(-len(y) // _STRETCHES)
    rows = np.pad(y, (0, -len(y) % length), mode="edge").reshape(-1, length)
    gap = ~np.isfinite(rows)
    lowest, highest = np.where(gap, np.inf, rows).argmin(axis=1), np.where(gap, -np.inf, rows).argmax(axis=1)
    firsts = np.arange(len(rows)) * length
    return np.unique([*firsts, *(firsts + lowest), *(firsts + highest), *(firsts + gap.argmax(axis=1)), len(y) - 1])
