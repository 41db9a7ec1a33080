"""The report as one web page."""

import html
from pathlib import Path

from cadgen.report.report import Report


def render_page(report: Report, folder: Path) -> str:
    """The page's HTML. `folder` holds the files of `report.files` at this moment; links to them are by bare name."""
    return f"<!doctype html><meta charset=utf-8><pre>{html.escape(report.as_json())}</pre>\n"
