"""What a drawing shows of a part's shape, before it is laid out on sheets."""

from dataclasses import dataclass, field

from cadgen.formats.drawing.ink import Sketch
from cadgen.geometry.vectors import dot

_BETWEEN_VIEWS = 7.0


@dataclass
class Content:
    views: Sketch  # the plan, and what is projected from it
    details: list[Sketch] = field(default_factory=list)  # they stand beside the views
    more: list[Sketch] = field(default_factory=list)  # they may go on a further sheet
    notes: list[str] = field(default_factory=list)


def projected(plan: Sketch, section: Sketch, side: complex) -> Sketch:
    """The plan with a section in line on one side of it."""
    edge = max(float(dot(side, corner)) for corner in plan.bounds)
    near = min(float(dot(side, corner)) for corner in section.bounds)
    return Sketch([*plan, *section.moved(side * (edge - near + _BETWEEN_VIEWS))])
