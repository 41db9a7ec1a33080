"""How two gears mesh over their whole cycle, measured on their outlines.

Two outlines come closest either where smooth stretches have a common normal through the pitch point, which is where
the flanks work, or at a corner. So at each pose the gap is measured at each contact on the two lines of action, and at
each corner that is near the other gear: those of the tips, and those that undercut leaves at the foot of a flank.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadgen.gears.gear import Gear
from cadgen.geometry.arcs import ArcPath
from cadgen.geometry.vectors import TURN, Bools, Floats, Ints, Points, subdivide, unit

# Poses for each pitch rolled; more where contact is lost, since the gap then has a sharp peak between two teeth.
_POSES, _POSES_WITHOUT_CONTACT = 8, 48

# A corner is followed through every pose while it is within this many pitches of its own contact, and through this
# many poses over the rest of its turn.
_NEAR_PITCHES = 1.5
_FAR_POSES = 180

# A corner's closest approaches are refined, and proven on the files, where they are within this many modules of the
# flanks' gap.
_CLOSE = 0.1

# The back of a sector is followed like a corner, at this many points on each of its pieces.
_BACK_STEPS = np.linspace(0, 1, 12)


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


@dataclass(frozen=True, eq=False)
class Gaps:
    """Gaps measured at probes, each with the length rolled at its pose and the way that the driver's flank faces."""

    rolled: Floats
    facing: Floats
    gap: Floats
    on_driver: Points
    on_driven: Points

    @classmethod
    def joined(cls, *groups: "Gaps") -> "Gaps":
        return cls(*(np.concatenate(columns) for columns in zip(*(vars(g).values() for g in groups), strict=True)))

    def probes(self, chosen: Bools | slice = slice(None)) -> Probes:
        return Probes(self.on_driver[chosen], self.on_driven[chosen])


@dataclass(frozen=True, eq=False)
class Mesh:
    """Places in the cycle are lengths rolled. Pair 2k is the driver's tooth k on its driving side; 2k + 1 coasts."""

    driver: Gear
    driven: Gear
    center_distance: float
    backlash: float
    travel: float | None  # the length that a sector pair rolls
    tolerance: float  # of the outlines that are measured

    @property
    def gears(self) -> tuple[Gear, Gear]:
        return self.driver, self.driven

    @property
    def module(self) -> float:
        return self.driver.sides.rack.module

    @property
    def pitch(self) -> float:
        return self.driver.sides.rack.pitch

    @property
    def length(self) -> float:
        """Within this rolled length, every tooth of both gears has worked."""
        return self.travel or self.pitch * max(self.driver.count, self.driven.count)

    @property
    def bounds(self) -> tuple[float, float]:
        return (0.0, self.travel) if self.travel else (-math.inf, math.inf)

    def input_angle(self, rolled: Floats) -> Floats:
        """In degrees, counting on past the driver's first turn where the driven gear is the larger."""
        curve = self.driver.sides.curve
        if curve.period is None:
            return curve.input_angle(rolled)
        return curve.input_angle(rolled % self.length) + 360 * (rolled % self.length // curve.period)

    @cached_property
    def pairs(self) -> tuple[Ints, Ints]:
        """The driver's and the driven gear's side in each pair."""
        pair = np.arange(2 * (self.driver.count if self.travel else max(self.driver.count, self.driven.count)))
        return pair % (2 * self.driver.count), (pair + 1) % (2 * self.driven.count)

    @cached_property
    def middles(self) -> Floats:
        """Where each pair's contact passes the pitch point."""
        sides, pair = self.driver.sides, np.arange(len(self.pairs[0]))
        thinning = self.backlash / 4 / math.cos(sides.rack.pressure_angle)
        return pair // 2 * self.pitch + sides.facing[self.pairs[0]] * (sides.rack.half_thickness + thinning)

    def laps(self, gear: Gear) -> Floats:
        """For each pair, the whole turns of a gear's pitch curve that have been rolled off before it works."""
        number = np.arange(len(self.pairs[0])) + (gear is self.driven)
        return number // (2 * gear.count) * gear.count * self.pitch

    @cached_property
    def contact(self) -> tuple[Floats, Floats]:
        """Where each pair's contact starts and ends: while it is on what is left of both flanks."""
        ranges = [
            np.sort(gear.sides.working_at([gear.bottoms[side], gear.tops[side]], side) + self.laps(gear), axis=0)
            for gear, side in zip(self.gears, self.pairs, strict=True)
        ]
        return np.maximum(ranges[0][0], ranges[1][0]), np.minimum(ranges[0][1], ranges[1][1])

    @cached_property
    def handovers(self) -> tuple[Floats, Floats]:
        """Where each pair hands over to the next, and the contact ratio there: 1 plus their overlap in pitches."""
        start, end = self.contact
        following = np.append(start[2:], start[:2] + self.length)
        last = -2 if self.travel else None
        return ((following + end) / 2)[:last], (1 + (end - following) / self.pitch)[:last]

    @cached_property
    def _step(self) -> float:
        return self.pitch / (_POSES if self.handovers[1].min() >= 1 else _POSES_WITHOUT_CONTACT)

    @cached_property
    def poses(self) -> Floats:
        return np.arange(round(self.length / self._step) + bool(self.travel)) * self._step

    def _mate(self, gear: Gear) -> Gear:
        return self.driven if gear is self.driver else self.driver

    def path(self, gear: Gear) -> ArcPath:
        return gear.outline.arcs(self.tolerance)

    def _carrier(self, gear: Gear, rolled: Floats) -> tuple[Points, Points]:
        """A point z of a gear lies at `shift - spin * conj(z)` on its mate, in the frames where they are worked out."""
        own, other = (unit(g.sides.curve.at(rolled)[0]) for g in (gear, self._mate(gear)))
        return self.center_distance * other, own * other

    def _on_mate(self, gear: Gear, points: Points, rolled: Floats) -> Points:
        shift, spin = self._carrier(gear, rolled)
        return self._mate(gear).frame.to_part(shift - spin * points.conj())

    def _within_travel(self, rolled: Floats) -> Bools:
        return np.abs(rolled - self.length / 2) <= ((self.length + self._step) / 2 if self.travel else math.inf)

    @cached_property
    def contacts(self) -> Gaps:
        """The gap at each contact of each pose."""
        start, end = self.contact
        first = np.ceil(start / self._step)
        counts = np.maximum(np.floor(end / self._step) - first + 1, 0).astype(int)
        pair, fraction = subdivide(counts)
        rolled = (first[pair] + np.rint(fraction * counts[pair])) * self._step
        pair, rolled = pair[self._within_travel(rolled)], rolled[self._within_travel(rolled)]
        sides = self.driver.sides
        facing, angle = sides.facing[self.pairs[0][pair]], sides.rack.pressure_angle
        pitch_point, tangent = sides.curve.at(rolled)
        reach = facing * (rolled - self.middles[pair]) * math.cos(angle)
        points = pitch_point + tangent * (1j * math.sin(angle) - facing * math.cos(angle)) * reach
        probes = Probes(self.driver.frame.to_part(points), self._on_mate(self.driver, points, rolled))
        gaps = probes.gaps(self.path(self.driver), self.path(self.driven))
        return Gaps(rolled, facing, gaps, probes.on_driver, probes.on_driven)

    @cached_property
    def corners(self) -> Gaps:
        """The gap at each corner that is near the other gear, at the poses and at its closest approaches."""
        return Gaps.joined(
            *(self._sweep(g, *_corners(g, side)) for g, side in zip(self.gears, self.pairs, strict=True))
        )

    def _sweep(self, gear: Gear, corners: Points, pairs: Ints) -> Gaps:
        """Each corner is followed most closely round the contact of its pair."""
        mate, start, end = self._mate(gear), *self.contact
        in_contact = np.abs([start - self.middles, end - self.middles]).max()
        near = math.ceil((in_contact + _NEAR_PITCHES * self.pitch) / self._step)
        half_turn = len(self.poses) if self.travel else round(gear.count * self.pitch / self._step / 2)
        far = np.arange(-half_turn, half_turn, max(2 * half_turn // _FAR_POSES, 1))
        offsets = np.union1d(np.arange(-near, near + 1), far)
        pose = np.rint(self.middles[pairs] / self._step).astype(int)[:, None] + offsets
        first = pose.min()
        shift, spin = self._carrier(gear, np.clip(np.arange(first, pose.max() + 1) * self._step, *self.bounds))
        points = mate.frame.to_part(shift[pose - first] - spin[pose - first] * corners[:, None].conj())
        rolled = pose * self._step
        chosen = self._within_travel(rolled) & self._is_near(mate, points)
        gaps = np.full(pose.shape, np.nan)
        gaps[chosen] = self.path(mate).signed_distance(points[chosen])

        # A parabola through each dip and its neighbours finds the closest approach between two poses.
        before, middle, after = gaps[:, :-2], gaps[:, 1:-1], gaps[:, 2:]
        dips = (middle < before) & (middle <= after) & (middle < self._close_gap) & (offsets[2:] - offsets[:-2] == 2)
        lean = (before - after)[dips] / (before - 2 * middle + after)[dips] / 2
        closest, dipping = rolled[:, 1:-1][dips] + lean * self._step, np.nonzero(dips)[0]
        at_closest = self._on_mate(gear, corners[dipping], closest)

        corner = np.append(np.nonzero(chosen)[0], dipping)
        own, other = gear.frame.to_part(corners[corner]), np.append(points[chosen], at_closest)
        return Gaps(
            np.append(rolled[chosen], closest),
            self.driver.sides.facing[self.pairs[0][pairs[corner]]],
            np.append(gaps[chosen], self.path(mate).signed_distance(at_closest)),
            *((own, other) if gear is self.driver else (other, own)),
        )

    @property
    def _close_gap(self) -> float:
        return self.backlash / 2 + _CLOSE * self.module

    def _is_near(self, gear: Gear, points: Points) -> Bools:
        """Whether points of its part's frame are within a gear's reach, by a table of its largest radius by angle."""
        path, module = self.path(gear), gear.sides.rack.module
        samples = path.at(*subdivide(np.ceil(path.lengths / module).astype(int)))[0]
        bins = max(int(TURN * np.abs(samples).min() / module), 1)

        def bin_of(points: Points) -> Ints:
            return (np.angle(points) * (bins / TURN) + bins).astype(int) % bins

        reach = np.zeros(bins)
        np.maximum.at(reach, bin_of(samples), np.abs(samples))
        reach = np.max([np.roll(reach, step) for step in (-1, 0, 1)], axis=0)
        return np.abs(points) < reach[bin_of(points)] + self._close_gap

    @cached_property
    def gaps(self) -> Gaps:
        return Gaps.joined(self.contacts, self.corners)

    def gap_by_pose(self, facing: int) -> Floats:
        """The least gap at each pose, on the driving side (-1) or the coasting one. Infinite if nothing is near."""
        gaps = self.gaps
        pose = np.rint(gaps.rolled / self._step).astype(int)
        chosen = (gaps.facing == facing) & (gaps.rolled == pose * self._step)
        least = np.full(len(self.poses), np.inf)
        np.minimum.at(least, pose[chosen] % len(least), gaps.gap[chosen])
        return least

    def root_clearances(self, gear: Gear) -> Floats:
        """For each tooth, how far the middle of its tip stays from the other gear when it is deepest in mesh."""
        teeth = np.arange(gear.count)
        rolled = np.clip(gear.tips.arcs.mean(axis=1), *self.bounds)
        points = self._on_mate(gear, gear.tips(np.full(gear.count, 0.5), teeth)[0], rolled)
        return self.path(self._mate(gear)).signed_distance(points)

    def gauge(self) -> GapGauge:
        corners = self.corners.probes(self.corners.gap < self._close_gap)
        return GapGauge(self.backlash / 2, self.contacts.probes(), corners)


def _corners(gear: Gear, sides: Ints) -> tuple[Points, Ints]:
    """The points that could touch the mate off the lines of action, and the pair that each belongs to."""
    pairs, cut = np.arange(len(sides)), np.isin(sides, gear.cuts.member)
    back = np.ravel([piece.at(_BACK_STEPS)[0] for piece in gear.back])
    points = np.concatenate([gear.corners[sides], gear.feet[sides[cut]], back])
    return points, np.concatenate([pairs, pairs[cut], np.zeros(len(back), dtype=int)])
