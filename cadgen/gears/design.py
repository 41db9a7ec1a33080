"""The `gear_pair` kind."""

import math
from functools import partial

from cadgen.errors import SpecError
from cadgen.gears.closure import pitch_of_radius, pitch_of_ratio
from cadgen.gears.laws import Eccentric, Ellipse, Fourier, Law
from cadgen.gears.pair import FEWEST_TEETH, allowed_counts, gear_pair, module_of
from cadgen.gears.pitch import Pitch
from cadgen.gears.spec import GearPairSpec
from cadgen.limits import TEETH
from cadgen.model.design import Design

# A mean ratio written to this precision, such as 0.333333, is the one that closes.
_SAME_RATIO = 1e-6


def design_gear_pair(spec: GearPairSpec) -> Design:
    pitch = _pitch(spec, spec.teeth.count)
    teeth = spec.teeth.teeth(_count(spec, pitch))
    blanks = spec.blank("driver"), spec.blank("driven")
    pitch_for = partial(_pitch, spec) if spec.sized_by_teeth else None
    return gear_pair(pitch, teeth, *blanks, spec.sense, spec.demands(), spec.tolerance, pitch_for)


def _pitch(spec: GearPairSpec, count: int | None) -> Pitch:
    keys, slack = spec.pitch, _SAME_RATIO
    travel = math.radians(keys.travel) if keys.travel else None
    law: Law
    if keys.file:
        from cadgen.gears.tabulated import tabulated  # slow to import, and few specs have a table

        law = table = tabulated(keys, spec.mean_ratio.numerator, spec.mm_per_unit)
        slack = table.allowed_error
    else:
        law = _formula(spec, count)
    if keys.gives_ratio and keys.center_distance:
        return pitch_of_ratio(law, keys.center_distance, spec.mean_ratio, travel, math.inf if keys.rescale else slack)
    return pitch_of_radius(law, keys.center_distance, spec.mean_ratio, travel, keys.rescale)


def _formula(spec: GearPairSpec, count: int | None) -> Law:
    keys, ratio = spec.pitch, float(spec.mean_ratio)
    if keys.type == "ratio":
        return Fourier(keys.mean_ratio or ratio, keys.ratio_cos, keys.ratio_sin)
    if keys.a0:
        return Fourier(keys.a0, keys.cos, keys.sin)
    if keys.semi_major:
        return Ellipse(keys.semi_major, keys.eccentricity or 0.0, keys.lobes)
    if keys.radius:
        return Eccentric(keys.radius, keys.offset or 0.0)
    if keys.center_distance:
        return Fourier(keys.center_distance * ratio / (1 + ratio))
    assert count and spec.teeth.module
    return Fourier(count * spec.teeth.module / 2)


def _count(spec: GearPairSpec, pitch: Pitch) -> int:
    allowed, count, module = allowed_counts(pitch), spec.teeth.count, spec.teeth.module
    limits = f"Each gear can have from {allowed.start if pitch.travel else FEWEST_TEETH} to {TEETH} teeth"
    if not allowed:
        raise SpecError.at("pitch.turns", f"needs more teeth than a gear can have. {limits}")
    if count and count in allowed:
        return count
    if count:
        nearest = sorted(sorted(allowed, key=lambda other: abs(other - count))[:2])
        reason = (
            "gives the driven gear no whole number of teeth" if count % allowed.step else f"is out of range. {limits}"
        )
        raise SpecError.at("teeth.count", f"{reason}: give {' or '.join(map(str, nearest))}")
    assert module
    finest, coarsest = module_of(pitch, allowed[-1]), module_of(pitch, allowed[0])
    if not finest * 0.999 <= module <= coarsest * 1.001:
        raise SpecError.at("teeth.module", f"is out of range. {limits}: give {finest:.4g} to {coarsest:.4g} mm")
    return min(allowed, key=lambda other: abs(math.log(module_of(pitch, other) / module)))
