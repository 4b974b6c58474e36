#!/usr/bin/env python3
"""Set up .venv, then build, test or open the book. Needs only Python 3.11 to 3.14."""

import argparse
import hashlib
import io
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
SITE = ROOT / "_build" / "html" / "index.html"
EDITABLE_LINK = "[Ll]ib/**/site-packages/*quaternionic_pole_placement.pth"
OLDEST = (3, 11)
NEWEST = (3, 14)  # numpy-quaternion refuses 3.15

# Where the system can tell, these are only the cores that this process may use.
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
MOST_WORKERS = 16  # about one for each chapter; more would only take memory
PYTEST = f"pytest -q --numprocesses={min(CORES, MOST_WORKERS)}"

BUILD = [
    "python -m qpp verify",
    # Named as a custom builder, html prints no closing banner.
    "jupyter-book build . --all -q -W --keep-going --builder custom --custom-builder html",
]
PDF = [*BUILD, "python -m book._site.pdf"]
TEST = [
    "ruff check .",
    "ruff format --check .",
    "mypy",
    f"{PYTEST} --dist=worksteal",
    # A chapter's cells share a kernel, so each file stays with one worker.
    f"{PYTEST} --dist=loadfile --nbval --nbval-current-env book",
]
# For each task: what it does, the extras it installs, and the commands it runs. A task with no
# extras needs no .venv, and runs its script with this Python.
TASKS = {
    "build": ("check the paper's numbers, then execute and build the book", "book", BUILD),
    "pdf": ("build the book, then print it as one PDF with Chromium", "book,pdf", PDF),
    "test": ("run ruff, mypy, pytest, and nbval on every chapter", "book,test", TEST),
    "live": (
        "serve the book on this machine, with cells that you can edit and run",
        "book,live",
        ["python -m book._site.live.serve"],
    ),
    "lab": (
        "open the chapters in JupyterLab",
        "book,lab",
        ["jupyter-lab book --LabApp.app_settings_dir=book/_site/lab"],
    ),
    "refresh": (
        "re-execute the chapters in place",
        "book",
        ["python -m book._site.execution.refresh"],
    ),
    "prove": (
        "check the proofs of the theorems, with the Lean on your PATH",
        "",
        ["python book/proofs/check.py"],
    ),
    "bench": ("print the speed and accuracy tables", "bench", ["python -m benchmarks"]),
    "browser": (
        "build the book and its PDF, then check them in headless Chromium",
        "book,live,test,pdf,browser",
        [*PDF, f"{PYTEST} --dist=loadfile tests/browser"],
    ),
}

# A user's variables that would change what our tools do, by the start of their names.
IGNORED_VARIABLES = (
    *("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PIP_PYTHON"),
    *("PYTHON", "PYTEST_", "HYPOTHESIS_", "MYPY", "RUFF_"),
    *("MPL", "MATPLOTLIB", "SYMPY_", "IPYTHON", "JUPYTER"),
    *("FORCE_COLOR", "CLICOLOR_FORCE", "PY_COLORS", "COLUMNS", "LINES"),
)
# Of those, the ones that say how to reach a package index or a server, or where files may go.
KEPT_VARIABLES = (
    "PYTHON_KEYRING_BACKEND",
    "JUPYTER_TOKEN",
    "JUPYTER_PORT",
    "JUPYTER_DATA_DIR",
    "JUPYTER_RUNTIME_DIR",
)
# These overrule pip.conf, whose index, proxy and certificates still apply.
PIP_SETTINGS = {"PIP_USER": "0", "PIP_NO_DEPS": "0", "PIP_DRY_RUN": "0"}


def environment() -> dict[str, str]:
    """The user's environment, without the settings that could spoil a run."""
    inherited = {
        name: value
        for name, value in os.environ.items()
        if name in KEPT_VARIABLES or not name.startswith(IGNORED_VARIABLES)
    }
    settings = VENV / "settings"  # in place of those in the user's home
    ours = {
        "PATH": f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}",
        "PYTHONUTF8": "1",
        # In a folder that iCloud syncs, macOS hides the install's .pth file, and Python skips it.
        "PYTHONPATH": str(ROOT),
        "MPLCONFIGDIR": str(settings / "matplotlib"),
        "IPYTHONDIR": str(settings / "ipython"),
        "JUPYTER_CONFIG_DIR": str(settings / "jupyter"),
        "DOCUTILSCONFIG": str(settings / "docutils.conf"),
        # Otherwise a python3 kernel in the user's home would run the chapters.
        "JUPYTER_PATH": str(VENV / "share" / "jupyter"),
    }
    return inherited | PIP_SETTINGS | ours


def run(*command: str, quiet: bool = False) -> None:
    """Run a command in the venv, or stop. A quiet command's output shows only if it fails."""
    print("\n$", Path(command[0]).name, *command[1:], flush=True)
    process = subprocess.Popen(
        command,
        cwd=ROOT,
        env=environment(),
        stdout=subprocess.PIPE if quiet else None,
        stderr=subprocess.STDOUT if quiet else None,
    )
    try:
        printed, _ = process.communicate()
    except KeyboardInterrupt:
        # A server needs time to end its kernels. On Windows it has had the same Ctrl-C,
        # and terminate() would kill it outright.
        if os.name != "nt":
            process.terminate()
        process.wait()
        raise
    if process.returncode:
        sys.stdout.buffer.write(printed or b"")
        sys.stdout.flush()
        sys.exit(f"\nStopped: {Path(command[0]).name} exited with status {process.returncode}.")


def venv_is_current() -> bool:
    """A venv breaks when its checkout moves, and belongs to the Python that made it."""
    try:
        origin = (VENV / "made-in").read_bytes()
        settings = (VENV / "pyvenv.cfg").read_bytes()
    except FileNotFoundError:
        return False
    version = b"%d.%d.%d" % sys.version_info[:3]
    return (
        origin == bytes(ROOT)
        and re.findall(rb"(?m)^version = (\S+)", settings) == [version]
        and (BIN / ("python.exe" if os.name == "nt" else "python")).exists()
    )


def link_by_relative_path() -> None:
    """On Windows, Python 3.11 misreads accents in the path that an editable install records."""
    for link in VENV.glob(EDITABLE_LINK):
        link.write_text(os.path.relpath(ROOT, link.parent) + "\n")


def install(extras: str) -> None:
    """Install the pinned versions, unless this very checkout already has them."""
    if not venv_is_current():
        origin = VENV / "made-in"
        # A .venv that the user made keeps its packages.
        options = ["--clear"] if origin.exists() else []
        run(sys.executable, "-m", "venv", *options, ".venv")
        origin.write_bytes(bytes(ROOT))
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    fingerprint = hashlib.sha256(recipe).hexdigest()
    stamps = [VENV / f"installed-{extra}" for extra in extras.split(",")]
    if all(stamp.exists() and stamp.read_text() == fingerprint for stamp in stamps):
        return
    print("\nInstalling into .venv, which takes a minute or two the first time.")
    # Compiling every module would double the time, and Python compiles those that it imports.
    pip = f"-m pip install --no-compile -c constraints.txt -e .[{extras}]"
    run(str(BIN / "python"), *pip.split(), quiet=True)
    if not any(VENV.glob(EDITABLE_LINK)):
        sys.exit("pip installed outside .venv. Look for target, prefix or root in: pip config list")
    link_by_relative_path()
    for stamp in stamps:
        stamp.write_text(fingerprint)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"  {name:<9}{task[0]}" for name, task in TASKS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("task", nargs="?", choices=TASKS, default="build", help="default: build")
    parser.add_argument("more", nargs=argparse.REMAINDER, help="passed to the task's last command")
    options = parser.parse_args()
    if not OLDEST <= sys.version_info[:2] <= NEWEST:
        sys.exit(
            f"This is Python {sys.version.split()[0]}, and the book needs 3.11 to 3.14. "
            "Run this script with one of those, as in: python3.13 run.py"
        )
    _, extras, commands = TASKS[options.task]
    if options.task in ("build", "pdf") and os.environ.get("GITHUB_REPOSITORY"):
        extras += ",live"  # a published site has live cells, and npm fetches their script
    if extras:
        install(extras)
    *first, last = map(str.split, commands)
    for program, *arguments in [*first, last + options.more]:
        run(str(BIN / program) if extras else sys.executable, *arguments)
    print(f"\nThe book is built. Open {SITE}" if options.task == "build" else "\nDone.")


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # the folder's name may not fit the encoding
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
