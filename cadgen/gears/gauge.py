"""The gauge with which a pair's files are proven to mesh."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadgen.geometry.arcs import ArcPath
from cadgen.geometry.vectors import Floats, Points


@dataclass(frozen=True, eq=False)
class Probes:
    """Points at which the gap is measured. Each is given in both parts' frames, as it lies at its pose."""

    on_driver: Points
    on_driven: Points

    def gaps(self, driver: ArcPath, driven: ArcPath) -> Floats:
        """Negative where the outlines overlap."""
        return driver.signed_distance(self.on_driver) + driven.signed_distance(self.on_driven)


@dataclass(frozen=True, eq=False)
class GapGauge:
    """Working flanks must stand `gap` apart at every pose, and no tip may come closer than that."""

    gap: float
    contacts: Probes
    corners: Probes
    name: str = "gap_error"

    def error(self, first: Sequence[ArcPath], second: Sequence[ArcPath]) -> float:
        off = np.abs(self.contacts.gaps(first[0], second[0]) - self.gap)
        pinched = self.gap - self.corners.gaps(first[0], second[0])
        return float(np.concatenate([off, pinched]).max(initial=0.0))
