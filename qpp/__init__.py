"""Pole placement over the quaternions.

A companion to M. Sebek, "Quaternionic Pole Placement via Companion Forms and the Ackermann
Formula" (arXiv:2509.21425), with the paper's conventions: ``u = -K x``, right eigenvalues
``A v = v λ``, and coefficients in ascending order, to the left of the powers.

Figures are in :mod:`qpp.plot`, and the paper's printed results in :mod:`qpp.paper`.
"""

from importlib import import_module
from types import ModuleType

from qpp._typeset import show
from qpp.algebra._eigen import eig, eigvals
from qpp.algebra._linalg import allclose, inv, norm, rank, solve
from qpp.algebra._matrix import Matrix
from qpp.algebra._polynomial import Polynomial
from qpp.algebra._scalars import i, j, k, parse, similar, standard
from qpp.algebra._zeros import Zero
from qpp.control._analysis import UncontrollableError, ctrb, is_controllable, is_stable
from qpp.control._assess import Assessment, PlacementWarning, assess
from qpp.control._block_companion import block_companion_form
from qpp.control._companion import CompanionForm, acker, companion_form, place_companion
from qpp.placement._place import place, place_observer
from qpp.regulator._lqr import lqr
from qpp.response._expm import expm
from qpp.response._simulate import simulate

__version__ = "1.0.0"

__all__ = [
    "Assessment",
    "CompanionForm",
    "Matrix",
    "PlacementWarning",
    "Polynomial",
    "UncontrollableError",
    "Zero",
    "acker",
    "allclose",
    "assess",
    "block_companion_form",
    "companion_form",
    "ctrb",
    "eig",
    "eigvals",
    "expm",
    "i",
    "inv",
    "is_controllable",
    "is_stable",
    "j",
    "k",
    "lqr",
    "norm",
    "parse",
    "place",
    "place_companion",
    "place_observer",
    "rank",
    "show",
    "similar",
    "simulate",
    "solve",
    "standard",
]


def __getattr__(name: str) -> ModuleType:
    # Loaded on first use, so that `import qpp` does not import matplotlib.
    if name in ("paper", "plot"):
        return import_module(f"qpp.{name}")
    raise AttributeError(f"module 'qpp' has no attribute {name!r}")
