"""CI tests the Pythons, systems and versions that the project claims."""

import os
import re
import runpy
import subprocess
import sys

import pytest
import yaml

import run
from tests.helpers import ROOT

JOBS = yaml.safe_load((ROOT / ".github/workflows/book.yml").read_text("utf-8"))["jobs"]


def test_the_workflow_has_every_python_and_system():
    (setup,) = [step for step in JOBS["linux"]["steps"] if "setup-python" in step.get("uses", "")]
    matrix = JOBS["readme"]["strategy"]["matrix"]["include"]
    tested = {(entry["system"], entry["python"]) for entry in matrix}
    tested.add((JOBS["linux"]["runs-on"], setup["with"]["python-version"]))
    pythons = [f"3.{minor}" for minor in range(run.OLDEST[1], run.NEWEST[1] + 1)]
    assert {python for _, python in tested} == set(pythons)
    assert {("ubuntu-latest", pythons[0]), ("ubuntu-latest", pythons[-1])} <= tested
    assert {"windows-latest", "macos-latest"} <= {system for system, _ in tested}


def test_publishing_waits_for_every_step_but_the_newest_python():
    steps = re.search(r"STEPS=\((.*)\)", (ROOT / ".ci/run").read_text("utf-8"))[1].split()
    steps.remove("newest_python")
    awaited = [step for job in JOBS["publish"]["needs"] for step in JOBS[job]["steps"]]
    commands = [step["run"].split() for step in awaited if "run" in step]
    assert {program for program, *_ in commands} == {".ci/run"}
    assert [name for _, *names in commands for name in names] == steps


def test_a_requirement_is_held_at_its_minimum():
    at_minimum = runpy.run_path(ROOT / ".ci/minimum_versions.py")["at_minimum"]
    assert at_minimum("jupyter-book>=1.0,<2") == "jupyter-book==1.0"
    assert at_minimum("slycot>=0.6.1; sys_platform == 'linux'") == "slycot==0.6.1"
    with pytest.raises(SystemExit, match="no minimum version in 'numpy'"):
        at_minimum("numpy")


@pytest.mark.skipif("sys.platform == 'win32'", reason="the stand-ins are shell scripts")
@pytest.mark.parametrize("folder", ["path", "pyenv/versions/3.14.99/bin"])
def test_the_newest_python_is_one_that_runs_and_is_supported(tmp_path, folder):
    pythons = {
        "shims/python3.14": "exit 127",
        "path/python3.13": "echo 3 13 100",
        "path/python3.15": "echo 3 15 0",
        f"{folder}/python3.14": "echo 3 14 99",
    }
    for name, script in pythons.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    variables = {
        "PATH": f"{tmp_path / 'shims'}:{tmp_path / 'path'}",
        "PYENV_ROOT": str(tmp_path / "pyenv"),
    }
    command = [sys.executable, ROOT / ".ci/newest_python.py"]
    printed = subprocess.check_output(command, env=os.environ | variables, encoding="utf-8")
    assert printed == f"{tmp_path / folder / 'python3.14'}\n"
