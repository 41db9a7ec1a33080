"""Finds fonts on this computer for the characters, such as Chinese ones, that the drawing's own font lacks."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from matplotlib import font_manager

from cadgen.formats.drawing.lettering import in_own_font

_OWN = "DejaVu Sans"
_STAND_IN = "□"

# Plain sans-serif faces of Linux, Windows and macOS that hold Chinese, tried before all others.
_PREFERRED = ("Noto Sans CJK", "Source Han Sans", "Microsoft YaHei", "PingFang", "Hiragino Sans", "WenQuanYi", "SimHei")

# These claim every character, or hold only coloured pictures.
_USELESS = ("Last Resort", "LastResort", "Emoji")


@dataclass(frozen=True)
class Fonts:
    families: tuple[str, ...]
    missing: frozenset[str]  # characters that none of them has

    def printable(self, text: str) -> str:
        return "".join(_STAND_IN if character in self.missing else character for character in text)


def fonts_for(text: str) -> Fonts:
    return _fonts_for(frozenset(character for character in set(text) if not in_own_font(character)))


@cache
def _fonts_for(missing: frozenset[str]) -> Fonts:
    families = [_OWN]
    for family in installed_families() if missing else ():
        with suppress(OSError, RuntimeError, ValueError):  # a font that is damaged, or has been removed
            face = font_manager.FontProperties(family=[family])
            font = font_manager.get_font(font_manager.findfont(face, fallback_to_default=False))
            if held := {character for character in missing if font.scalable and font.get_char_index(ord(character))}:
                families.append(family)
                missing -= held
        if not missing:
            break
    return Fonts(tuple(families), missing)


def installed_families() -> Iterator[str]:
    """Those that matplotlib knows, and then any that were installed since it made its list."""
    known = _families()
    yield from known
    listed = {entry.fname for entry in font_manager.fontManager.ttflist}
    for file in sorted(set(font_manager.findSystemFonts()) - listed):
        with suppress(OSError, RuntimeError, NotImplementedError):
            font_manager.fontManager.addfont(file)
    yield from (family for family in _families() if family not in known)


def _families() -> list[str]:
    def rank(name: str) -> tuple[int, bool, str]:
        place = next((place for place, start in enumerate(_PREFERRED) if name.startswith(start)), len(_PREFERRED))
        return place, not name.endswith(" SC"), name

    entries = font_manager.fontManager.ttflist
    names = {entry.name for entry in entries if entry.style == "normal" and entry.weight in (400, "normal", "regular")}
    return sorted((name for name in names if not any(word in name for word in _USELESS)), key=rank)
