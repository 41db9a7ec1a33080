"""Fills the pages' templates. Everything put into one is escaped, unless it is a file shipped in `assets`."""

import math
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from urllib.parse import quote

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from cadgen.version import __version__


def render(template: str, context: Mapping[str, object]) -> str:
    return _environment().get_template(template).render(context)


@cache
def asset(path: str) -> Markup:
    """The text of a file under `assets`."""
    return Markup((files("cadgen.report") / "assets" / path).read_text(encoding="utf-8"))


def label(key: str) -> str:
    """A key such as `max_pressure_angle`, in words."""
    words = key.replace("_", " ")
    return words[:1].upper() + words[1:]


def figure(value: float | None, digits: int = 4) -> str:
    """A number to so many significant digits, with a power of ten only where it is tiny."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    text = f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value + 0.0:.{digits}g}"
    return text.replace("e-0", "e-").replace("-", "−")


def _link(path: str) -> str:
    """A relative address for a file's path. A name that is not valid text keeps its bytes."""
    return quote(path, errors="surrogateescape")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FunctionLoader(lambda name: str(asset(f"templates/{name}"))),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(asset=asset, version=__version__)
    environment.filters.update(label=label, figure=figure, link=_link)
    return environment
