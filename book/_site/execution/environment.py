"""The environment that a chapter's kernel inherits.

run.py shuts out a user's settings for all its commands. This does so for the kernels alone, and
also under a plain `jupyter-book build .` or `pytest --nbval`.
"""

import atexit
import os
import shutil
import sys
import tempfile
import warnings
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).parents[3]
IGNORED_VARIABLES = [
    "MPLBACKEND",  # with any backend named, ipykernel shows no figures
    "PYTHONOPTIMIZE",  # it would skip the chapters' assertions
    "PYTHONWARNINGS",
    "PYTHONSTARTUP",
]


def prepare_for_kernels() -> None:
    for name in IGNORED_VARIABLES:
        os.environ.pop(name, None)
    # Python skips an editable install's .pth file if it is hidden, as iCloud makes it on a Mac.
    folders = [str(ROOT), os.environ.get("PYTHONPATH")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, folders))
    # On Windows, pyzmq says that it starts a thread to listen to the kernel, which does no harm.
    warnings.filterwarnings("ignore", "Proactor event loop does not implement", RuntimeWarning)
    # An empty profile has no startup files, and no history for parallel test workers to lock.
    profiles = tempfile.mkdtemp(prefix="ipython-")
    atexit.register(shutil.rmtree, profiles, ignore_errors=True)
    os.environ["IPYTHONDIR"] = profiles
    # Otherwise a python3 kernel in the user's home would run the chapters.
    os.environ["JUPYTER_PATH"] = str(Path(sys.prefix, "share", "jupyter"))
    # Left to a kernel, a slow first scan for fonts prints a notice among a cell's outputs.
    import_module("matplotlib.font_manager")
