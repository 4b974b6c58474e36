"""The first run of run.py, on machines unlike this one."""

import ast
import os
import shutil
import subprocess
import sys
import tomllib

import nbformat
import pytest
import zmq
from jupyter_client import KernelManager
from packaging.specifiers import SpecifierSet

import run
from book._site.execution.encryption import transport_encryption
from book._site.execution.environment import prepare_for_kernels
from book._site.execution.refresh import METADATA
from tests.helpers import ROOT

DRAW = "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()"


def output_of(*command, **options):
    both = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    done = subprocess.run(command, **both, **options)
    return done.returncode, done.stdout


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A folder with accents, where run.py makes real venvs. Lists the installs that it asks for."""
    root, installs, really_run = tmp_path / "Šárka's café", [], run.run
    root.mkdir()
    for name in ("pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, root)
    for name in ("BIN", "VENV", "ROOT"):
        monkeypatch.setattr(run, name, root / getattr(run, name).relative_to(ROOT))

    def without_pip(*command, **options):
        if "venv" in command:
            return really_run(*command, "--without-pip")
        installs.append(command[-1])
        (packages,) = run.VENV.glob("**/site-packages")
        (packages / "_editable_impl_quaternionic_pole_placement.pth").write_bytes(bytes(root))

    monkeypatch.setattr(run, "run", without_pip)
    return root, installs


def test_the_range_of_pythons_is_the_package_s():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    allowed = [(3, n) for n in range(30) if f"3.{n}" in SpecifierSet(project["requires-python"])]
    assert (allowed[0], allowed[-1]) == (run.OLDEST, run.NEWEST)


@pytest.mark.parametrize("minor", [9, 15])
def test_another_python_is_refused_before_anything_is_installed(tmp_path, minor):
    script = shutil.copy(ROOT / "run.py", tmp_path)
    ast.parse((ROOT / "run.py").read_text("utf-8"), feature_version=(3, 6))  # or it says nothing
    pretend = f"import runpy, sys; sys.version_info = (3, {minor}, 0)"
    status, printed = output_of(
        sys.executable, "-c", f"{pretend}; runpy.run_path({script!r}, run_name='__main__')"
    )
    assert status == 1 and "needs 3.11 to 3.14" in printed
    assert os.listdir(tmp_path) == ["run.py"]


@pytest.mark.parametrize("verdict", [0, 1])
def test_prove_gives_the_checker_s_verdict_and_installs_nothing(tmp_path, verdict):
    script = shutil.copy(ROOT / "run.py", tmp_path)
    checker = tmp_path / "book" / "proofs" / "check.py"
    checker.parent.mkdir(parents=True)
    checker.write_text(f"import sys; print(sys.argv[1:]); sys.exit({verdict})")
    status, printed = output_of(sys.executable, script, "prove", "--more")
    assert status == verdict and "['--more']" in printed
    assert sorted(os.listdir(tmp_path)) == ["book", "run.py"]


def test_the_venv_is_made_again_just_when_python_has_changed(checkout):
    _, installs = checkout
    run.install("book")
    run.install("book")
    assert installs == [".[book]"]

    settings, leftover = run.VENV / "pyvenv.cfg", run.VENV / "compiled-for-the-old-python"
    leftover.touch()
    settings.write_bytes(settings.read_bytes().replace(b"version = 3.", b"version = 2."))
    run.install("book")
    assert installs == [".[book]"] * 2 and not leftover.exists() and run.venv_is_current()


def test_an_install_that_went_elsewhere_says_where_to_look(checkout, monkeypatch):
    run.install("book")
    for link in run.VENV.glob(run.EDITABLE_LINK):
        link.unlink()
    monkeypatch.setattr(run, "run", lambda *command, **options: None)
    with pytest.raises(SystemExit, match="pip config list"):
        run.install("lab")
    assert not (run.VENV / "installed-lab").exists()


def test_a_folder_with_accents_is_found_in_a_locale_that_is_not_utf_8(checkout, tmp_path):
    root, _ = checkout
    (root / "in_the_checkout.py").write_text("print('found')")
    run.install("book")
    locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "1"}
    command = [run.BIN / "python", "-c", "import in_the_checkout"]
    assert output_of(*command, cwd=tmp_path, env=locale) == (0, "found\n")


@pytest.mark.parametrize("starter", ["run.py", "a plain build or pytest"])
def test_a_chapter_finds_qpp_where_python_skips_the_install_s_link(starter, monkeypatch):
    """In a folder that iCloud syncs, macOS hides the .pth file, and Python then skips it."""
    monkeypatch.setattr(os, "environ", os.environ | {"PYTHONPATH": ""})
    if starter == "run.py":
        variables = run.environment()
    else:
        prepare_for_kernels()
        variables = os.environ
    probe = "from importlib.util import find_spec; print(find_spec('qpp').origin)"
    without_links = [sys.executable, "-S", "-c", probe]
    found = output_of(*without_links, cwd=ROOT / "book", env=variables)
    assert found == (0, f"{ROOT / 'qpp' / '__init__.py'}\n")


def test_a_quiet_command_shows_its_output_only_if_it_fails(capfd):
    talk = "import sys; print(6 * 7); print(7 * 8, file=sys.stderr); sys.exit(int(sys.argv[1]))"
    run.run(sys.executable, "-c", talk, "0", quiet=True)
    assert "42" not in capfd.readouterr().out
    with pytest.raises(SystemExit, match="status 3"):
        run.run(sys.executable, "-c", talk, "3", quiet=True)
    assert {"42", "56"} <= set(capfd.readouterr().out.splitlines())


def test_a_kernel_can_start_where_pyzmq_cannot_encrypt(monkeypatch):
    monkeypatch.setattr(zmq, "has", lambda capability: False)
    manager = KernelManager(transport_encryption=transport_encryption())
    assert manager.transport_encryption == "disabled"


def test_a_first_build_prints_a_line_for_each_chapter_and_a_failure_in_full(tmp_path):
    """The book's own settings, on two chapters of one cell."""
    book, fonts = tmp_path / "project", tmp_path / "matplotlib"
    shutil.copytree(ROOT / "book" / "_site", book / "book" / "_site")
    for name in ("_config.yml", "book/references.bib"):
        shutil.copy(ROOT / name, book / name)
    (book / "_toc.yml").write_text("format: jb-book\nroot: good\nchapters: [{file: bad}]")
    # A kernel that finds the list of fonts has no scan to make, however slow that would be.
    cells = {
        "good": f"import glob\nassert glob.glob({str(fonts / 'fontlist*')!r})\n{DRAW}",
        "bad": "def design():\n    raise ValueError('the ' + 'cause')\ndesign()",
    }
    for name, code in cells.items():
        parts = [nbformat.v4.new_markdown_cell(f"# {name}"), nbformat.v4.new_code_cell(code)]
        chapter = nbformat.v4.new_notebook(cells=parts, metadata=METADATA)
        nbformat.write(chapter, book / f"{name}.ipynb")
    variables = os.environ | {"MPLCONFIGDIR": str(fonts), "MPLBACKEND": "Agg"}
    variables |= {"GITHUB_REPOSITORY": "", "BOOK_OUTPUTS": ""}
    program, *arguments = run.BUILD[-1].split()
    program = shutil.which(program, path=os.path.dirname(sys.executable))

    status, printed = output_of(program, *arguments, cwd=book, env=variables)
    assert status != 0
    assert "Executing bad.ipynb\n" in printed and "Executing good.ipynb\n" in printed
    assert printed.count("good") == 1 and "eavesdropping" not in printed
    assert "def design():" in printed and "the cause" in printed
    assert len(list(book.glob("_build/html/_images/*.png"))) == 1
