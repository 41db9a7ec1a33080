"""The hub that carries a sector's teeth."""

import math

import numpy as np

from cadgen.gears.blank import Blank
from cadgen.gears.gear import Gear
from cadgen.geometry.vectors import TURN
from cadgen.model.checks import Infeasible

# The material round the bore and the bolt holes: this share of the hole's diameter, and at least this many mm.
_MARGIN_SHARE, _LEAST_MARGIN = 0.4, 3.0

# Of the least radius of the roots: the hub of a sector without holes, and the largest hub that is chosen unasked.
_PLAIN_HUB, _LARGEST_HUB = 0.4, 0.9

# The teeth must leave this much of the turn free, so that the mate's last tooth clears the first.
_FREE_ANGLE = math.radians(5)


def hub_radius(gear: Gear, blank: Blank) -> float:
    """Raises `Infeasible` for teeth that leave no room for the hub, or that go right round it."""
    angle, most = math.degrees(gear.sector_angle), math.degrees(TURN - _FREE_ANGLE)
    if angle > most:
        message = f"The {gear.name}'s teeth would take up {angle:.0f}°, more than {most:.0f}°: shorten the travel."
        raise Infeasible("sector", message, angle, most)
    roots = float(np.abs(gear.root_points).min())
    if blank.hub_diameter is None:
        return min(max(_PLAIN_HUB * roots, _round_holes(blank)), _LARGEST_HUB * roots)
    if blank.hub_diameter >= 2 * roots:
        cure = f"make hub_diameter {math.floor(20 * _LARGEST_HUB * roots) / 10:g} mm or less"
        raise Infeasible("sector", f"The {gear.name}'s hub reaches its teeth: {cure}.", blank.hub_diameter, 2 * roots)
    return blank.hub_diameter / 2


def _round_holes(blank: Blank) -> float:
    mounting, bolts = blank.mounting, blank.mounting.bolts
    holes = [(mounting.reach, mounting.bore)] if mounting.bore else []
    holes += [((bolts.diameter + bolts.hole_diameter) / 2, bolts.hole_diameter)] if bolts else []
    least = max(_LEAST_MARGIN, blank.min_wall or 0.0)
    return max((reach + max(_MARGIN_SHARE * diameter, least) for reach, diameter in holes), default=0.0)
