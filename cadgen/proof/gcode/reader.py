"""A strict interpreter of the G-code that milling programs use. It shares nothing with the writer."""

import cmath
import math
import re
from dataclasses import dataclass

import numpy as np

from cadgen.geometry.vectors import Bools, Floats, Points
from cadgen.spec.quantities import MM_PER_INCH

_COMMENT = re.compile(r"\(([ -'*-~]*)\)")
_ACTIVE_COMMENT = re.compile(r"[%!?~;]|^\s*(msg|debug|print|log\w*|probe\w*|py\w*|abort|axis|preview)\s*(,|$)", re.I)
_BLOCK = re.compile(r"(?:[GMSTHO]\d+(?:\.\d)? ?|[XYZAIJFPQ]-?\d+\.\d* ?)*")
_WORD = re.compile(r"([A-Z])([-\d.]+)")

# Codes that set nothing which moves the cutter in the work's frame.
_PASSIVE = {"G4", "G17", "G40", "G43", "G54", "G64", "G80", "G91.1", "M0", "M6", "M8", "M9"}
_MODES = {
    "G0": ("motion", 0), "G1": ("motion", 1), "G2": ("motion", 2), "G3": ("motion", 3),
    "G20": ("scale", MM_PER_INCH), "G21": ("scale", 1.0), "G90": ("absolute", 1),
    "G93": ("inverse_time", 1), "G94": ("inverse_time", 0),
    "M3": ("spindle", 1), "M5": ("spindle", 0), "M2": ("ended", 1), "M30": ("ended", 1),
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Run:
    """Move i goes from row i of the positions to row i + 1, in mm and radians.

    The first row is where the cutter stands once X, Y and Z have all been given.
    """

    plan: Points  # X + iY
    z: Floats
    a: Floats
    sweeps: Floats
    rapid: Bools
    radius_mismatch: float  # the worst difference between an arc's radii at its two ends
    minutes: float  # of the feed moves, at their programmed feed
    faults: list[str]


def read_program(text: str) -> Run:
    control = _Control()
    for number, line in enumerate(text.split("\n"), 1):
        try:
            control.execute(line)
        except ValueError as error:
            control.faults.append(f"line {number}: {error}")
    if not control.modes.get("ended") or len(control.rows) < 2:
        control.faults.append("the program is cut short")
    x, y, z, a, sweeps, rapid = np.array(control.rows).reshape(-1, 6).T
    moves = sweeps[1:], rapid[1:] == 1
    return Run(x + 1j * y, z, np.radians(a), *moves, control.mismatch, control.minutes, control.faults)


class _Control:
    def __init__(self) -> None:
        self.modes: dict[str, float] = {}
        self.at = {"X": math.nan, "Y": math.nan, "Z": math.nan, "A": 0.0}
        self.rows: list[tuple[float, ...]] = []
        self.faults: list[str] = []
        self.mismatch = self.minutes = self.feed = 0.0

    def execute(self, line: str) -> None:
        if comment := _COMMENT.fullmatch(line):
            if _ACTIVE_COMMENT.search(comment[1]):
                raise ValueError("a control would act on this comment")
        elif line not in ("", "%"):
            if self.modes.get("ended") or not _BLOCK.fullmatch(line):
                raise ValueError("is not understood")
            words = {}
            for letter, number in _WORD.findall(line):
                if letter not in "GM":
                    words[letter] = float(number)
                elif letter + number in _MODES:
                    self.modes.update([_MODES[letter + number]])
                elif letter + number not in _PASSIVE:
                    raise ValueError(f"{letter}{number} is not understood")
            self.feed = words.get("F", 0.0 if self.modes.get("inverse_time") else self.feed)
            if not words.keys().isdisjoint("XYZA"):
                self._move(words)

    def _move(self, words: dict[str, float]) -> None:
        if not self.modes.keys() >= {"motion", "scale", "absolute", "inverse_time"}:
            raise ValueError("moves before its modes are set")
        scale, motion, before = self.modes["scale"], self.modes["motion"], self.at
        self.at = at = before | {axis: words[axis] * (1 if axis == "A" else scale) for axis in before if axis in words}
        if math.isnan(at["Z"]) or (motion and not self.rows):
            raise ValueError("moves before the cutter is at a known height and place")
        start, end = complex(before["X"], before["Y"]), complex(at["X"], at["Y"])
        sweep, length = 0.0, abs(end - start)
        if motion > 1:
            centre = start + scale * complex(words.get("I", 0.0), words.get("J", 0.0))
            if start in (centre, end) or end == centre:
                raise ValueError("is an arc with no radius, or a full circle")
            sweep = cmath.phase((end - centre) / (start - centre)) % (math.tau if motion == 3 else -math.tau)
            self.mismatch = max(self.mismatch, abs(abs(end - centre) - abs(start - centre)))
            length = abs(sweep * (start - centre))
        if motion:
            self._take_time(math.hypot(length, at["Z"] - before["Z"]) / scale, at["A"] != before["A"])
        if not cmath.isnan(end):
            self.rows.append((*at.values(), sweep, motion == 0))

    def _take_time(self, length: float, turns: bool) -> None:
        if not (self.feed > 0 and self.modes.get("spindle")):
            raise ValueError("cuts with no feed, or with the spindle stopped")
        if turns and not self.modes["inverse_time"]:
            raise ValueError("turns A without inverse-time feed")
        self.minutes += (1 if self.modes["inverse_time"] else length) / self.feed


def unsafe_rapids(run: Run, top: float, safe_z: float) -> int:
    """How many rapids travel below the safe height, or end in stock `top` high. Straight up is always safe."""
    start, end = run.z[:-1], run.z[1:]
    travels = (np.diff(run.plan) != 0) | (np.diff(run.a) != 0)
    unsafe = np.where(travels, np.minimum(start, end) < safe_z, (end < start) & (end <= top))
    return int(np.sum(run.rapid & unsafe) + (run.z[0] < safe_z) + (run.z[-1] < safe_z))
