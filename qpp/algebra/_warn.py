"""Warnings, which arise at many different depths of calls."""

import sys
import traceback
import warnings


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the line that called qpp. NumPy's frames are those of its decorators."""
    level = 1
    for frame, _ in traceback.walk_stack(sys._getframe()):
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        if package not in ("qpp", "numpy"):
            break
        level += 1
    warnings.warn(message, category, stacklevel=level)
