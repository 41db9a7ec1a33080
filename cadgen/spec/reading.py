"""Reads a spec file into plain data."""

import tomllib
from pathlib import Path
from typing import Any

from cadgen.errors import SpecError


def read_spec_text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise SpecError.at("", f"cannot be read: {error.strerror}", path) from None


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise SpecError.at("", str(error), path) from None
