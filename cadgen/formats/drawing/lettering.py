"""How much room text takes. It is measured in the font that matplotlib ships, so a layout is the same everywhere."""

import unicodedata
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

FONT_FILE = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")

# Heights of capitals, in mm.
SMALL, NORMAL, LARGE = 2.0, 2.5, 3.5

# From one baseline to the next, in heights.
LINE_PITCH = 1.7

EM_PER_HEIGHT = 1 / 0.729

# Accents stacked deeper than this would climb into the line above.
_MOST_ACCENTS = 2


@cache
def _font() -> FT2Font:
    font = FT2Font(str(FONT_FILE))
    font.set_size(1000, 72)
    return font


def in_own_font(character: str) -> bool:
    return _font().get_char_index(ord(character)) != 0


@cache
def _advance(character: str) -> float:
    """In ems. What the font lacks is given a full square, which is what a Chinese character takes."""
    if not in_own_font(character):
        return 1.0
    return _font().load_char(ord(character)).linearHoriAdvance / 65536 / 1000


def text_width(text: str, height: float) -> float:
    return sum(map(_advance, text)) * height * EM_PER_HEIGHT


def one_line(text: str) -> str:
    """Without line breaks or control characters."""
    kept, accents = [], 0
    for character in unicodedata.normalize("NFC", text):
        accents = accents + 1 if unicodedata.combining(character) else 0
        if accents <= _MOST_ACCENTS:
            kept.append(character if character.isprintable() else " ")
    return " ".join("".join(kept).split())


def wrapped(text: str, height: float, width: float) -> list[str]:
    """Lines no wider than `width`, broken at spaces where there are any."""
    lines, line = [], ""
    for character in one_line(text):
        line += character
        while text_width(line.rstrip(), height) > width and len(line) > 1:
            cut = line.rfind(" ") if " " in line else len(line) - 1
            lines.append(line[:cut])
            line = line[cut:].lstrip()
    return [*lines, line] if line else lines
