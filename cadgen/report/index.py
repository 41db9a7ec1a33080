"""The page that lists the designs of a batch."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from cadgen.report.templating import render


@dataclass(frozen=True)
class IndexEntry:
    """One spec of a batch."""

    name: str
    status: str  # "pass", "warn", "fail", or "error" for bad input
    page: str | None  # from the index's folder, with forward slashes, not URL-quoted
    report: Mapping[str, Any] | None  # as `report.json` holds it
    message: str  # why it was not built, where no check of its report says so


def render_index(entries: Sequence[IndexEntry]) -> str:
    """The page's HTML, with the entries in the order given."""
    rows = [(entry, _notes(entry)) for entry in entries]
    return render("index.html", {"rows": rows, "counts": Counter(entry.status for entry in entries)})


def _notes(entry: IndexEntry) -> list[str]:
    """What went wrong with an entry, each thing once."""
    checks = entry.report["checks"] if entry.report else []
    notes = [check["message"] for status in ("fail", "warn") for check in checks if check["status"] == status]
    return [*notes, *(line for line in entry.message.splitlines() if line.strip() and line not in notes)]
