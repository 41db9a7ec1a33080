"""The package works once installed, away from the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT, read_report


def run(*command, cwd):
    env = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    result = subprocess.run([str(word) for word in command], cwd=cwd, env=env, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def copy_of_the_project(folder):
    shutil.copytree(ROOT / "cadgen", folder / "cadgen", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


def wheel(project):
    run(sys.executable, "-m", "build", "--wheel", cwd=project)
    (built,) = (project / "dist").glob("cadgen_mechanisms-*.whl")
    return built


def git_url(project):
    run("git", "init", "--quiet", cwd=project)
    run("git", "add", ".", cwd=project)
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-qm", "Copy", cwd=project)
    return f"git+{project.as_uri()}"


@pytest.mark.skipif(not os.environ.get("CI"), reason="downloads every dependency again; set CI=true to run it")
@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_install_in_a_clean_environment_writes_and_builds_a_spec(tmp_path, source):
    requirement = source(copy_of_the_project(tmp_path / "project"))
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    try:
        run(scripts / "python", "-m", "pip", "install", "--quiet", "--no-compile", requirement, cwd=tmp_path)
        shutil.rmtree(tmp_path / "project", ignore_errors=True)
        assert list((tmp_path / "env").rglob("cadgen/py.typed"))
        run(scripts / "cadgen", "new", "disc_cam", "lift.toml", cwd=tmp_path)
        run(scripts / "cadgen", "new", "four_bar", "drive.toml", cwd=tmp_path)
        run(scripts / "cadgen", "build", "lift.toml", "drive.toml", "--formats", "all", cwd=tmp_path)
    finally:
        shutil.rmtree(tmp_path / "env")  # over a gigabyte
    assert {"cam.step", "cam.stl", "cam.dxf"} <= set(read_report(tmp_path / "out" / "lift")["parts"][0]["files"])
    assert "WebGLRenderer" in (tmp_path / "out" / "lift" / "report.html").read_text(encoding="utf-8")
