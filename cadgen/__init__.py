"""Cams, non-circular gears, links and knives from the motion you need, as proven STEP, STL and DXF.

What this module exports is the whole public API. Each name is imported on first use, to keep the command quick.
"""

from importlib import import_module
from typing import Any

from cadgen.version import __version__

_HOMES = {
    "cadgen.pipeline": ("load", "design", "solid", "build"),
    "cadgen.errors": ("CadgenError", "SpecError", "OutputError", "KernelError"),
    "cadgen.model.checks": ("Check", "Measurement"),
    "cadgen.model.design": ("Design", "Part"),
    "cadgen.report.report": ("Report",),
    "cadgen.spec.common": ("Spec",),
    "cadgen.linkages.plate": ("PlateSpec",),
}

__all__ = ["__version__", *(name for names in _HOMES.values() for name in names)]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'cadgen' has no attribute {name!r}")
