"""What differs between controls."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Dialect:
    title: str
    decimals: int  # of a length in mm, and of an angle; inches get one more
    opening: tuple[str, ...]  # the lines before the first comment
    modes: str  # puts the control in a known state
    closing: tuple[str, ...]
    default_tool: int | None = None
    spin_up: str = ""  # a wait for the spindle, where the control may not wait by itself
    states_blending: bool = False  # it cuts corners to keep its speed up, unless told by how much it may
    has_rotary_axis: bool = True
    capitals_only: bool = False


DIALECTS = {
    "linuxcnc": Dialect(
        "LinuxCNC", 4, ("%",), "G17 G40 G80 G90 G91.1 G94", ("M2", "%"), spin_up="G4 P3.", states_blending=True
    ),
    "grbl": Dialect("GRBL", 4, (), "G17 G40 G80 G90 G94", ("M2",), spin_up="G4 P3.", has_rotary_axis=False),
    "fanuc": Dialect("Fanuc", 3, ("%", "O1000"), "G17 G40 G80 G90 G94", ("M30", "%"), 1, capitals_only=True),
}
