"""What a writer or a proof is given."""

from dataclasses import dataclass
from pathlib import Path

from cadgen.model.design import Design, Part
from cadgen.spec.common import Spec


@dataclass(frozen=True)
class Written:
    """A file in the job's folder, and the part that it shows, if it shows only one."""

    name: str
    part: Part | None = None


@dataclass(frozen=True)
class Job:
    spec: Spec  # resolved: its lengths are in mm
    design: Design
    folder: Path  # a staging folder; its files are delivered only once all have passed their proofs

    def write(self, name: str, content: str | bytes, part: Part | None = None) -> Written:
        """Text goes out as UTF-8 with its line ends as they are, so that the bytes are the same on every system."""
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return Written(name, part)

    def read(self, written: Written) -> bytes:
        return (self.folder / written.name).read_bytes()
