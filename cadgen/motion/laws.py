"""Motion laws for unit lift in unit time, each as a few stretches of closed form."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cadgen.geometry.vectors import Floats, Ints

PI = math.pi


@dataclass(frozen=True)
class Wave:
    """amplitude · cos(phase + sweep · u)."""

    amplitude: float
    phase: float
    sweep: float


@dataclass(frozen=True)
class Stretch:
    """A position as a polynomial plus waves in u, which runs from 0 to 1 over `width`."""

    width: float
    polynomial: tuple[float, ...]  # lowest power first
    waves: tuple[Wave, ...] = ()

    def derivative(self, order: int, u: float) -> float:
        """Per unit of `width`."""
        powers = sum(c * math.perm(n, order) * u ** (n - order) for n, c in enumerate(self.polynomial) if n >= order)
        waves = sum(w.amplitude * w.sweep**order * math.cos(w.phase + w.sweep * u + order * PI / 2) for w in self.waves)
        return (powers + waves) / self.width**order

    def scaled(self, angle: float, start: float, lift: float) -> "Stretch":
        """Its part in a move that takes `angle` to go from `start` through `lift`."""
        constant, *higher = (lift * c for c in self.polynomial)
        waves = tuple(replace(wave, amplitude=lift * wave.amplitude) for wave in self.waves)
        return Stretch(self.width * angle, (start + constant, *higher), waves)

    def backward(self) -> "Stretch":
        polynomial = np.polynomial.Polynomial(self.polynomial)(np.polynomial.Polynomial([1, -1]))
        waves = tuple(Wave(wave.amplitude, wave.phase + wave.sweep, -wave.sweep) for wave in self.waves)
        return Stretch(self.width, tuple(polynomial.coef), waves)


Law = tuple[Stretch, ...]
"""A rise from 0 to 1; the widths add up to 1."""


def _integrated(*accelerations: Stretch) -> Law:
    """The law that starts from rest and has this shape of acceleration. Each polynomial must be a constant."""
    law, position, velocity = [], 0.0, 0.0
    for shape in accelerations:
        width = shape.width
        waves = tuple(replace(w, amplitude=-w.amplitude * (width / w.sweep) ** 2) for w in shape.waves)
        bare = Stretch(width, (0.0, 0.0, shape.polynomial[0] * width**2 / 2), waves)
        start = (position - bare.derivative(0, 0), (velocity - bare.derivative(1, 0)) * width)
        law.append(replace(bare, polynomial=(*start, bare.polynomial[2])))
        position, velocity = law[-1].derivative(0, 1), law[-1].derivative(1, 1)
    return tuple(stretch.scaled(1, 0, 1 / position) for stretch in law)


def _level(width: float, level: float) -> Stretch:
    return Stretch(width, (level,))


def _sine(width: float, first_quarter: int, quarters: int) -> Stretch:
    """Some of the four quarters of a sine wave, counted from 0."""
    return Stretch(width, (0.0,), (Wave(1, (first_quarter - 1) * PI / 2, quarters * PI / 2),))


LAWS: dict[str, Law] = {
    "harmonic": _integrated(_sine(1, 1, 2)),
    "cycloidal": _integrated(_sine(1, 0, 4)),
    "modified_sine": _integrated(_sine(1 / 8, 0, 1), _sine(3 / 4, 1, 2), _sine(1 / 8, 3, 1)),
    "modified_trapezoid": _integrated(
        _sine(1 / 8, 0, 1), _level(1 / 4, 1), _sine(1 / 4, 1, 2), _level(1 / 4, -1), _sine(1 / 8, 3, 1)
    ),
    "poly345": (Stretch(1, (0, 0, 0, 10, -15, 6)),),
    "poly4567": (Stretch(1, (0, 0, 0, 0, 35, -84, 70, -20)),),
    "parabolic": _integrated(_level(1 / 2, 1), _level(1 / 2, -1)),
    "double_harmonic": _integrated(Stretch(1, (0.0,), (Wave(1, 0, PI), Wave(-1, 0, 2 * PI)))),
}


def constant_velocity(blend: float) -> Law:
    """A steady run between two halves of a cycloidal move, each of which takes the share `blend`, up to ½."""
    if blend == 0:
        return (Stretch(1, (0, 1)),)
    shapes = (_sine(blend, 0, 2), _level(1 - 2 * blend, 0), _sine(blend, 2, 2))
    return _integrated(*(shape for shape in shapes if shape.width > 0))


def boundary_polynomial(width: float, start: Mapping[int, float], end: Mapping[int, float]) -> Stretch:
    """The polynomial of least degree with these derivatives, keyed by their order, at its two ends."""
    conditions = [(u, order, value) for u, given in ((0, start), (1, end)) for order, value in given.items()]
    powers = range(len(conditions))
    rows = [[math.perm(n, order) * u ** max(n - order, 0) for n in powers] for u, order, _ in conditions]
    wanted = [value * width**order for _, order, value in conditions]
    return Stretch(width, tuple(np.linalg.solve(rows, wanted)))


class Stretches:
    """Evaluates many stretches at once."""

    def __init__(self, stretches: Sequence[Stretch]) -> None:
        self.widths = np.array([stretch.width for stretch in stretches])
        self._powers = np.zeros((max(len(stretch.polynomial) for stretch in stretches), len(stretches)))
        self._waves = np.zeros((max(len(stretch.waves) for stretch in stretches), 3, len(stretches)))
        for index, stretch in enumerate(stretches):
            self._powers[: len(stretch.polynomial), index] = stretch.polynomial
            for slot, wave in enumerate(stretch.waves):
                self._waves[slot, :, index] = wave.amplitude, wave.phase, wave.sweep

    def derivatives(self, index: Ints, u: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Position, velocity, acceleration and jerk."""
        s = v = a = j = np.zeros(np.shape(u))
        for coefficients in self._powers[::-1]:  # Horner's rule, carrying the derivatives along
            s, v, a, j = s * u + coefficients[index], v * u + s, a * u + 2 * v, j * u + 3 * a
        for amplitudes, phases, sweeps in self._waves:
            amplitude, sweep = amplitudes[index], sweeps[index]
            phase = phases[index] + sweep * u
            cos, sin = amplitude * np.cos(phase), amplitude * np.sin(phase) * sweep
            s, v, a, j = s + cos, v - sin, a - cos * sweep**2, j + sin * sweep**2
        width = self.widths[index]
        return s, v / width, a / width**2, j / width**3
