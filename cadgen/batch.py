"""Builds many specs into one output folder, with an index page. One bad spec does not stop the others."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

from cadgen.outputs import outputs_named
from cadgen.report.outcome import BAD_INPUT, BUILT, INTERRUPTED, Outcome
from cadgen.tasks import Task, find_specs
from cadgen.workers import Progress, Workers

# The second name serves where somebody else's file has the first.
_INDEX_NAMES = ("index.html", "cadgen-index.html")
_OUR_MARK = b'<meta name="generator" content="cadgen">'

# Each worker holds its own copy of the kernel.
_MOST_DEFAULT_JOBS = 8


class Batch:
    """A context, within which the workers stay loaded."""

    def __init__(self, paths: Sequence[Path], out: Path, formats: str | None, jobs: int | None, progress: Progress):
        outputs_named(formats)  # a mistake here is one message, not one for each spec
        self._paths, self._out, self._formats, self._progress = paths, out, formats, progress
        self._workers = Workers(jobs or min(_usable_cores(), _MOST_DEFAULT_JOBS))
        self._outcomes: dict[Path, Outcome] = {}
        self._unfinished: dict[Path, None] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._workers.stop()

    def specs(self) -> list[Path]:
        return find_specs(self._paths)

    @property
    def exit_status(self) -> int:
        return max((outcome.exit_status for outcome in self._outcomes.values()), default=BUILT)

    def build(self, specs: Sequence[Path]) -> Iterator[Outcome]:
        """Gives each outcome as it comes."""
        self._unfinished = dict.fromkeys(specs)
        for outcome in self._build(specs):
            self._outcomes[outcome.spec] = outcome
            del self._unfinished[outcome.spec]
            yield outcome

    def interrupted(self) -> list[Outcome]:
        """The outcomes of the specs that an interrupt left unbuilt."""
        cure = "interrupted, and not built: run the build again"
        return [self._task(spec).failure(INTERRUPTED, [f"{spec}: {cure}"]) for spec in self._unfinished]

    def _task(self, spec: Path) -> Task:
        return Task(spec, self._out / spec.stem, self._formats)

    def _build(self, specs: Sequence[Path]) -> Iterator[Outcome]:
        by_stem: dict[str, list[Path]] = {}
        for spec in self.specs():
            by_stem.setdefault(spec.stem.casefold(), []).append(spec)  # Windows and macOS ignore case
        tasks = []
        for spec in specs:
            task = self._task(spec)
            if rivals := [str(other) for other in by_stem.get(spec.stem.casefold(), []) if other != spec]:
                cure = "rename one, or build them apart with different -o"
                yield task.failure(BAD_INPUT, [f"{spec}: would share {task.folder} with {', '.join(rivals)}: {cure}"])
            else:
                tasks.append(task)
        yield from self._workers.run(tasks, self._progress)

    def write_index(self) -> Path | None:
        """Where there are several specs. The index is only a convenience, so failing to write it is no error."""
        outcomes = [self._outcomes[spec] for spec in self.specs() if spec in self._outcomes]
        if len(outcomes) < 2:
            return None
        from cadgen.report.index import IndexEntry, render_index

        entries = [
            IndexEntry(
                outcome.spec.stem,
                outcome.status,
                outcome.page.relative_to(self._out).as_posix() if outcome.page else None,
                outcome.report,
                "\n".join(outcome.errors),
            )
            for outcome in outcomes
        ]
        for index in (self._out / name for name in _INDEX_NAMES):
            with suppress(OSError):
                if not index.exists() or _OUR_MARK in index.read_bytes():
                    index.write_bytes(render_index(entries).encode(errors="replace"))
                    return index
        return None


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
