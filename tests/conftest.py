import os
import shutil
import signal

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

import cadgen
from tests.support import SPECS, build_spec

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# A run started in a shell's background ignores Ctrl-C, and so would every command that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """`built("disc-cam")` is the output folder of that example, built once for the whole run. Do not change it."""
    root = tmp_path_factory.getbasetemp()
    root = root.parent if "PYTEST_XDIST_WORKER" in os.environ else root

    def folder_of(name, formats="default"):
        out = root / "examples" / formats / name
        out.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(out.parent / f"{name}.lock"):
            if not (out / "report.html").exists():
                build_spec(cadgen.load(SPECS / f"{name}.toml"), out, formats)
        return out

    return folder_of


@pytest.fixture(scope="session")
def program():
    """`program("rs274")` is the path of a system program. Without it a test skips, but in CI it fails."""

    def path_of(*names):
        found = next(filter(None, map(shutil.which, names)), None)
        if not found:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed; .ci/run installs it")
        return found

    return path_of
