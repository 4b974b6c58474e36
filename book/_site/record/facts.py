"""The facts of the build that is running. No notebook stores them, so nbval never sees them."""

import platform
import subprocess
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

import qpp

LIBRARIES = ["numpy", "numpy-quaternion", "scipy", "sympy"]  # those that the evidence computes with


def facts(root: Path, executed: bool) -> dict[str, str]:
    now = f"{datetime.now(UTC):%Y-%m-%d, %H:%M} UTC"
    known = {"Version": qpp.__version__, "Commit": commit(root)}
    if not executed:
        # This Python only set the pages, so to name it would claim a run that did not happen.
        return known | {
            "Executed": f"not by this build, which on {now} showed stored outputs. "
            "Their date, Python and libraries are not known."
        }
    return known | {
        "Executed": now,
        "Python": f"{platform.python_version()}, on {platform.system()} {platform.machine()}",
        "Libraries": ", ".join(f"{name} {version(name)}" for name in LIBRARIES),
    }


def commit(root: Path) -> str:
    # Git itself would also answer for a copy that was unpacked inside another repository.
    if not (root / ".git").exists():
        return "not known, since this copy was built outside git"
    try:
        name = git(root, "rev-parse", "HEAD")
        changes = git(root, "status", "--porcelain", "--untracked-files=normal")
    except (OSError, subprocess.CalledProcessError):
        return "not known, since git could not be asked"
    return f"{name}, with uncommitted changes" if changes else name


def git(root: Path, *arguments: str) -> str:
    done = subprocess.run(["git", *arguments], cwd=root, capture_output=True, check=True)
    return done.stdout.decode(errors="replace").strip()
