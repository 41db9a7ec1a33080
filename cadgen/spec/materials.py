"""The materials that a spec can name, with typical handbook figures."""

from dataclasses import dataclass
from typing import Annotated, Literal

from cadgen.spec.names import spelt_freely


@dataclass(frozen=True)
class Material:
    density: float  # kg/m³
    modulus: float  # MPa
    poisson: float

    def mass(self, volume: float) -> float:
        """In kg, for a volume in mm³."""
        return self.density * volume * 1e-9


_Name = Literal[
    "steel", "tool_steel", "spring_steel", "stainless_steel", "cast_iron", "aluminium", "brass", "bronze", "acetal",
    "nylon", "pla",
]  # fmt: skip

MATERIALS: dict[str, Material] = {
    "steel": Material(7850, 210_000, 0.30),
    "tool_steel": Material(7750, 210_000, 0.29),
    "spring_steel": Material(7850, 206_000, 0.30),
    "stainless_steel": Material(7900, 195_000, 0.29),
    "cast_iron": Material(7200, 110_000, 0.26),
    "aluminium": Material(2700, 70_000, 0.33),
    "brass": Material(8500, 100_000, 0.34),
    "bronze": Material(8800, 105_000, 0.34),
    "acetal": Material(1410, 2900, 0.35),
    "nylon": Material(1140, 2800, 0.39),
    "pla": Material(1240, 3500, 0.36),
}

_OTHER_NAMES = {
    "aluminum": "aluminium",
    "stainless": "stainless_steel",
    "pom": "acetal",
    "钢": "steel",
    "铝": "aluminium",
}

MaterialName = Annotated[_Name, spelt_freely(_Name, _OTHER_NAMES)]
