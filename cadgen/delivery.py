"""Puts a build's files into their folder all at once or not at all, and touches nobody else's.

A build writes into a hidden staging folder inside its output folder. Delivery then sets the old files aside and moves
the new ones in. A manifest of names and digests tells a later build which files are cadgen's own and unchanged.
"""

import errno
import hashlib
import json
import os
import shutil
import signal
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Self

from cadgen.errors import OutputError

if TYPE_CHECKING:
    from cadgen.report.report import Report

MANIFEST = ".cadgen-files.json"
REPORT, PAGE = "report.json", "report.html"
FAILED_REPORT, FAILED_PAGE = "report-failed.json", "report-failed.html"

_STAGING_PREFIX = ".cadgen-staging-"
_SET_ASIDE = "set-aside"

# A staging folder left alone for this many seconds belongs to a build that was killed.
_ABANDONED_AFTER = 3600

_CURES = {
    errno.ENOSPC: "free some space, or choose another folder with -o",
    errno.EDQUOT: "free some space, or choose another folder with -o",
    errno.EACCES: "close any program that has its files open, make it writable, or choose another folder with -o",
}


def holds_good_build(folder: Path) -> bool:
    try:
        return json.loads((folder / REPORT).read_bytes())["status"] != "fail"
    except (OSError, ValueError, KeyError, TypeError):
        return False


class Delivery:
    """A context in which a build is staged. Leaving it without `deliver` changes nothing in the folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def __enter__(self) -> Self:
        try:
            self._folder_is_new = not self.folder.exists()
            self.folder.mkdir(parents=True, exist_ok=True)
            self._tidy_after_killed_builds()
            self.staging = Path(tempfile.mkdtemp(prefix=f"{_STAGING_PREFIX}{os.getpid()}-", dir=self.folder))
        except OSError as error:
            raise self._refusal(error) from None
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        with _interrupts_held():
            self._discard(self.staging)
            if self._folder_is_new:
                with suppress(OSError):
                    self.folder.rmdir()  # only if it is empty
        if isinstance(error, OSError):
            raise self._refusal(error) from None

    def deliver(self, report: "Report") -> "Report":
        """Adds the report and its page to the staged files, and moves them in. A failed build moves in only those."""
        from cadgen.report.page import render_page

        report = replace(report, kept_old=not report.ok and holds_good_build(self.folder))
        texts = {
            FAILED_REPORT if report.kept_old else REPORT: report.as_json(),
            PAGE if report.ok else FAILED_PAGE: render_page(report, self.staging),
        }
        for name, text in texts.items():
            # A file name that is not valid in the system's encoding reaches us with lone surrogates.
            (self.staging / name).write_bytes(text.encode(errors="replace"))
        new = {name: _digest(self.staging / name) for name in [*(file.name for file in report.files), *texts]}
        before = self._own_files()
        stale = [name for name in before if name not in new and _digest(self.folder / name) == before[name]]
        (self.staging / MANIFEST).write_text(json.dumps(new if report.ok else before | new, indent=1) + "\n", "utf-8")
        with _interrupts_held():
            self._swap([*new, MANIFEST], stale if report.ok else [])
        return report

    def _own_files(self) -> dict[str, str]:
        try:
            listed = json.loads((self.folder / MANIFEST).read_bytes())
            return {name: digest for name, digest in listed.items() if Path(name).name == name}
        except (OSError, ValueError, AttributeError):
            return {}

    def _swap(self, new: list[str], stale: list[str]) -> None:
        for name in new:
            if (self.folder / name).is_dir():
                raise OutputError(f"{self.folder / name} is a folder, where a file must go: rename or move it")
        aside = self.staging / _SET_ASIDE
        aside.mkdir()
        (self.staging / "arriving").write_text("\n".join(new), "utf-8")
        for name in [*new, *stale]:
            with suppress(FileNotFoundError):
                (self.folder / name).replace(aside / name)
        for name in new:
            (self.staging / name).replace(self.folder / name)
        aside.replace(self.staging / "replaced")  # the moment at which the delivery counts as done

    def _discard(self, staging: Path) -> None:
        """Removes a staging folder, first undoing its delivery if that was left half done."""
        aside, arriving = staging / _SET_ASIDE, staging / "arriving"
        if aside.is_dir():
            for name in arriving.read_text("utf-8").splitlines() if arriving.exists() else []:
                if Path(name).name == name and not (staging / name).exists():
                    (self.folder / name).replace(staging / name)
            arriving.unlink(missing_ok=True)
            for old in aside.iterdir():
                old.replace(self.folder / old.name)
        shutil.rmtree(staging, ignore_errors=True)

    def tidy_after(self, process_id: int) -> None:
        """Removes what a process that crashed was staging."""
        with suppress(OSError):
            for staging in self.folder.glob(f"{_STAGING_PREFIX}{process_id}-*"):
                self._discard(staging)
            self.folder.rmdir()  # only if it is empty

    def _tidy_after_killed_builds(self) -> None:
        for staging in self.folder.glob(f"{_STAGING_PREFIX}*"):
            if (staging / _SET_ASIDE).is_dir() or time.time() - staging.stat().st_mtime > _ABANDONED_AFTER:
                self._discard(staging)

    def _refusal(self, error: OSError) -> OutputError:
        cure = _CURES.get(error.errno or 0, "choose another folder with -o")
        return OutputError(f"cannot write to {self.folder} ({error.strerror or error}): {cure}")


def _digest(file: Path) -> str | None:
    try:
        return hashlib.sha256(file.read_bytes()).hexdigest()
    except OSError:
        return None


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Puts off Ctrl-C and a polite kill until the block is done."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    handlers = {
        number: signal.signal(number, lambda n, _: held.append(n)) for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for arrived in held[:1]:
            signal.raise_signal(arrived)
