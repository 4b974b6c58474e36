"""The project's descriptions agree, and the package works away from the checkout."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import nbformat
import pytest
import yaml
from packaging.requirements import Requirement

import qpp
from tests.helpers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
TEST_RUNNERS = [line for line in EXTRAS["test"] if Requirement(line).name in ("nbval", "pytest")]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def run(*command, **options):
    return subprocess.check_output(list(map(str, command)), encoding="utf-8", **options)


def test_the_conda_environment_matches_pyproject():
    *conda, pip = yaml.safe_load(read("environment.yml"))["dependencies"]
    oldest = re.match(r">=([\d.]+)", PROJECT["requires-python"])[1]
    wanted = {*PROJECT["dependencies"], *EXTRAS["book"], *EXTRAS["lab"], *TEST_RUNNERS}
    wanted = {line.replace("matplotlib", "matplotlib-base") for line in wanted}  # with no Qt
    assert {*conda, *pip["pip"]} == wanted | {f"python={oldest}", "pip", "-e .[test]"}
    assert [line for line in conda if "quaternion" in line] == []


def test_binder_gets_the_same_environment_without_tests_and_installs_qpp_after_it():
    expected = yaml.safe_load(read("environment.yml"))
    expected["dependencies"][-1]["pip"].remove("-e .[test]")
    for runner in TEST_RUNNERS:
        expected["dependencies"].remove(runner)
    assert yaml.safe_load(read(".binder/environment.yml")) == expected
    assert "pip install --no-deps -e .\n" in read(".binder/postBuild")


def test_every_dependency_is_pinned_within_its_range():
    pins = re.findall(r"^([\w-]+)==(\S+)", read("constraints.txt"), re.MULTILINE)
    for requirement in map(Requirement, sum(EXTRAS.values(), PROJECT["dependencies"])):
        versions = [version for name, version in pins if name == requirement.name]
        assert versions and all(v in requirement.specifier for v in versions), requirement


def test_the_citation_has_this_version():
    assert yaml.safe_load(read("CITATION.cff"))["version"] == qpp.__version__


def test_how_to_cite_agrees_with_the_citation_file():
    book = yaml.safe_load(read("CITATION.cff"))
    paper = book["preferred-citation"]
    section = nbformat.read(ROOT / "book" / "checks-1-report.ipynb", 4).cells[-1].source
    assert section.startswith("## How to cite")
    (author,), (developers,) = paper["authors"], book["authors"]
    assert re.findall(r"^> (.*)", section, re.MULTILINE) == [
        '{given-names} {family-names}, "{title}", *{journal}*, {year}, '
        "[doi:{doi}](https://doi.org/{doi}).".format(**author, **paper),
        "{name}, *{title}*, version {version}.".format(**developers, **book),
    ]


def test_the_codecheck_manifest_lists_pages_of_the_book():
    files = [Path(entry["file"]) for entry in yaml.safe_load(read("codecheck.yml"))["manifest"]]
    pages = [file.stem for file in files if file.suffix == ".html"]
    assert pages and all(any(ROOT.glob(f"book/{page}.*")) for page in pages)


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_copy_verifies_and_runs_the_readme_example(origin, tmp_path, monkeypatch):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "qpp", source / "qpp")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    # Nothing is fetched, so none of the user's settings for pip or git is needed.
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    pip = [sys.executable, "-m", "pip", "--isolated", "--disable-pip-version-check", "-q"]
    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    if origin == "wheel":
        run(*pip, "wheel", *offline, "--wheel-dir", tmp_path, source)
        (package,) = tmp_path.glob("*.whl")
    elif shutil.which("git"):
        settings = "-c user.name=test -c user.email=test@example.org"
        for step in ("init -q", "add .", "commit -q -m copy"):
            run("git", *settings.split(), *step.split(), cwd=source)
        package = f"git+{source.as_uri()}"
    else:
        pytest.skip("git is not installed")
    run(*pip, "install", *offline, "--target", site, package)

    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert (site / "qpp" / "py.typed").exists()
    assert "37 of 37" in run(site / "bin" / "qpp", "verify", **outside)
    example = re.search(r"```python\n(.*?)```", read("README.md"), re.DOTALL)[1]
    *printed, location = run(
        sys.executable, "-c", example + "print(qpp.__file__)", **outside
    ).splitlines()
    assert printed == re.findall(r"^print.*  # (.*)", example, re.MULTILINE)
    assert Path(location).is_relative_to(site)
