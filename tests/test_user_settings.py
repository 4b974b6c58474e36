"""A user's own settings cannot spoil a run, and those that reach the network still apply."""

import asyncio
import json
import os
import subprocess
import sys

import nbformat
import pytest
import zmq.asyncio

import run
from book._site.execution import refresh

BROKEN_KERNEL = {"argv": ["no-such-python"], "display_name": "Mine", "language": "python"}
FILES = {
    ".matplotlib/matplotlibrc": "lines.linewidth: 9",
    ".config/matplotlib/matplotlibrc": "lines.linewidth: 9",
    ".ipython/profile_default/startup/mine.py": "mine = True",
    ".jupyter/jupyter_config.py": "raise SystemExit('mine')",
    "jupyter/kernels/python3/kernel.json": json.dumps(BROKEN_KERNEL),
    "modules/numpy.py": "raise ImportError('mine')",
}


@pytest.fixture
def home(tmp_path, monkeypatch):
    """The home of a user who has set much, and not for this book."""
    home = tmp_path / "home"
    for name, text in FILES.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text(text)
    variables = {
        "IPYTHONDIR": home / ".ipython",
        "JUPYTER_PATH": home / "jupyter",
        "MPLBACKEND": "Agg",
        "PYTHONOPTIMIZE": "1",
        "PYTHONWARNINGS": "error",
    }
    for name, value in variables.items():
        monkeypatch.setenv(name, str(value))
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    return home


@pytest.fixture(params=["this system's", "Windows'"])
def event_loop_of(request, monkeypatch):
    """On Windows' default event loop, pyzmq warns that it starts a thread of its own."""
    if request.param == "Windows'":
        monkeypatch.setattr(asyncio, "ProactorEventLoop", asyncio.BaseEventLoop, raising=False)
        monkeypatch.setattr(zmq.asyncio, "_get_selector", zmq.asyncio._get_selector_windows)


def python_under_run_py(*arguments):
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, env=run.environment(), encoding="utf-8")


@pytest.mark.usefixtures("event_loop_of")
def test_a_refreshed_chapter_has_its_figure_and_its_assertions(home, tmp_path, monkeypatch):
    code = [
        "import sys; print(__debug__, sys.warnoptions, 'mine' in dir())",
        "import matplotlib.pyplot as plt; plt.plot([1, 2]); plt.show()",
    ]
    cells = [nbformat.v4.new_code_cell(source) for source in code]
    chapter = tmp_path / "chapter.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=refresh.METADATA), chapter)
    monkeypatch.setattr(sys, "argv", ["refresh", str(chapter)])
    refresh.main()
    facts, figure = nbformat.read(chapter, 4).cells
    assert [output.text for output in facts.outputs] == ["True [] False\n"]
    assert ["image/png" in output.data for output in figure.outputs] == [True]


def test_refresh_names_a_missing_chapter_before_it_runs_any(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["refresh", __file__, "7-ackermann"])
    with pytest.raises(SystemExit):
        refresh.main()
    assert "there is no file 7-ackermann" in capsys.readouterr().err


def test_run_py_shuts_out_settings_for_python_and_its_libraries(home, monkeypatch):
    variables = {
        "HOME": home,
        "USERPROFILE": home,
        "MATPLOTLIBRC": home / ".matplotlib",
        "MPLCONFIGDIR": home / ".matplotlib",
        "JUPYTER_CONFIG_PATH": home / ".jupyter",
        "PYTHONHOME": home,
        "PYTHONPATH": home / "modules",
    }
    for name, value in variables.items():
        monkeypatch.setenv(name, str(value))
    probe = (
        "import sys, matplotlib, IPython.paths, jupyter_core.paths as jupyter\n"
        "print(__debug__, sys.warnoptions, matplotlib.rcParams['lines.linewidth'])\n"
        "print(IPython.paths.get_ipython_dir(), jupyter.jupyter_config_dir())"
    )
    facts, folders = python_under_run_py("-c", probe).splitlines()
    assert facts == "True [] 1.5"
    assert str(home) not in folders


@pytest.mark.parametrize("name", ["PYTEST_ADDOPTS", "MYPYPATH", "JUPYTER_GATEWAY_URL", "PY_COLORS"])
def test_run_py_drops(name, monkeypatch):
    monkeypatch.setenv(name, "mine")
    assert name not in run.environment()


def test_pip_keeps_the_user_s_network_but_not_their_destination(home, monkeypatch):
    (home / "pip.conf").write_text("[global]\nuser = true\nindex-url = https://example.org/simple")
    monkeypatch.setenv("PIP_CONFIG_FILE", str(home / "pip.conf"))
    monkeypatch.setenv("PIP_TARGET", str(home / "packages"))
    monkeypatch.setenv("PIP_PROXY", "http://proxy.example.org")
    settings = python_under_run_py("-m", "pip", "config", "list").splitlines()
    assert "global.index-url='https://example.org/simple'" in settings
    assert ":env:.proxy='http://proxy.example.org'" in settings
    assert ":env:.user='0'" in settings  # a variable overrules the file
    assert [line for line in settings if line.startswith(":env:.target")] == []


@pytest.mark.parametrize("name", ["HTTPS_PROXY", "SSL_CERT_FILE", "JUPYTER_TOKEN", "NO_COLOR"])
def test_run_py_passes_on(name, monkeypatch):
    monkeypatch.setenv(name, "mine")
    assert run.environment()[name] == os.environ[name]
