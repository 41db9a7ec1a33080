"""Whether a cylindrical cam can be milled with the spec's cutter, and with what error."""

import math
from collections.abc import Iterator

from cadgen.formats.gcode.effort import check_length, check_reach
from cadgen.formats.gcode.reach import EASE
from cadgen.formats.gcode.rotary import depth_of, moves_a_turn, roughing_lanes
from cadgen.formats.gcode.setup import Setup
from cadgen.formats.gcode.tracks import Flank, flanks_of
from cadgen.limits import SMALLEST_CUTTER
from cadgen.model.checks import Check, Place
from cadgen.model.drum import Drum


def check_drum(name: str, drum: Drum, setup: Setup) -> Iterator[Check]:
    flanks = flanks_of(drum, setup)
    if refusal := _check_shape(name, flanks, setup):
        yield refusal
        return
    error = _check_error(name, flanks, setup)
    yield error
    if error.status != "fail":
        depth = max(map(depth_of, flanks))
        turns = sum(len(roughing_lanes(flank, setup)) for flank in flanks) * (setup.passes(depth) + 1)
        yield from check_length(name, depth, turns * moves_a_turn(flanks[0], setup), setup)
        yield check_reach(name, depth, setup)


def _check_shape(name: str, flanks: list[Flank], setup: Setup) -> Check | None:
    """The cutter must go inside the roller."""
    key, taper = f"{name}_cutter", flanks[0].path.taper
    roller, half_angle = 2 * min(flank.roller_radius for flank in flanks), math.degrees(math.atan(taper))
    if roller < SMALLEST_CUTTER:
        why = "is formed for a knife edge, and a cutter of any size would gouge it where it slopes"
        return Check(
            key, "fail", setup.diameter, 0.0, f"The {name}'s track {why}: give the follower's roller_diameter."
        )
    if taper < 0:
        message = f"The {name}'s roller is widest at its tip, so no cutter can reach its track from outside."
        return Check(key, "fail", None, None, f"{message} Taper it the other way, or not at all.")
    largest = setup.nearest_cutter(lambda trial: trial.diameter <= roller + EASE, SMALLEST_CUTTER, roller + EASE)
    size = f"{setup.length(largest or SMALLEST_CUTTER)}{' at the tip' * bool(taper)}"
    mismatch = abs(math.tan(math.radians(setup.options.cutter_taper)) - taper) * max(map(depth_of, flanks))
    if mismatch > setup.fit / 4:
        cure = f"set machining.cutter_taper = {half_angle:.5f}, for a cutter of that cone and at most {size}"
        message = f"The cutter must be tapered as the {name}'s roller is: {cure if taper else 'remove cutter_taper'}."
        return Check(key, "fail", setup.options.cutter_taper, half_angle, message)
    if setup.diameter > roller + EASE:
        why = f"it must go inside the {name}'s roller. The largest that fits is {size}"
        message = (
            f"The {setup.length(setup.diameter)} cutter is too large: {why}: set machining.cutter_diameter to that."
        )
        return Check(key, "fail", setup.diameter, largest, message)
    return None


def _check_error(name: str, flanks: list[Flank], setup: Setup) -> Check:
    key, allowed = f"{name}_cutter_error", setup.options.max_error
    flank = max(flanks, key=lambda flank: flank.stock_left(setup))
    stock, angle = flank.stock_left(setup)
    cutter, degrees = f"The {setup.length(setup.diameter)} cutter", math.degrees(angle)
    if flank.undersize(setup) <= EASE:
        return Check(key, "pass", 0.0, allowed, f"{cutter} is the roller's size, so it gives the {name}'s exact track.")
    where = f"on the {name}'s {flank.name} at {degrees:.1f}°"
    message = f"{cutter} is smaller than the roller, and leaves {stock:.4f} mm {where}."
    if stock <= allowed:
        return Check(key, "pass", stock, allowed, message, degrees)
    roller = 2 * flank.roller_radius
    least = setup.nearest_cutter(
        lambda trial: all(each.stock_left(trial)[0] <= allowed for each in flanks), roller, setup.diameter
    )
    cure = f"set machining.cutter_diameter between {setup.length(least or roller)} and {setup.length(roller)}"
    message += f" To keep within {allowed:g} mm, {cure}; or raise max_error to {math.ceil(stock * 1e4) / 1e4:g} mm."
    x, y, z = flank.ring.track.at(angle, flank.ring.outer).points.tolist()
    return Check(key, "fail", stock, allowed, message, degrees, Place(name, (x, y, z)))
