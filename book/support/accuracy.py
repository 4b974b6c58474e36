"""How many digits of the single-input gain each route gets right."""

import warnings
from functools import partial
from typing import Any

import numpy as np

import qpp

from .reference import precise_gain, precise_t

# Round-off differs a few times over between machines, so the ranges are wide.
_RANGES = [
    (1e-10, "below 10⁻¹⁰"),
    (1e-6, "10⁻¹⁰ to 10⁻⁶"),
    (1e-1, "10⁻⁶ to 0.1"),
]


def best_gain(A: qpp.Matrix, B: qpp.Matrix, zeros: Any) -> qpp.Matrix:
    """Theorem 5's gain for these distinct zeros, right to the last digit of double precision."""
    return qpp.Matrix(precise_gain(A.components, B.components, qpp.Matrix(zeros).components[:, 0]))


def best_t(A: qpp.Matrix, B: qpp.Matrix) -> qpp.Matrix:
    """The row t of equation (8), right to the last digit of double precision."""
    return qpp.Matrix(precise_t(A.components, B.components))


def gain_errors(A: qpp.Matrix, B: qpp.Matrix, zeros: Any) -> dict[str, float]:
    """Relative errors against the high-precision gain; `acker` only where it applies."""
    exact = best_gain(A, B, zeros).components
    routes: dict[str, Any] = {"place_companion": qpp.place_companion}
    if qpp.Polynomial.from_zeros(zeros).is_real:
        routes["acker"] = qpp.acker
    routes["place"] = partial(qpp.place, robust=False)
    with warnings.catch_warnings(action="ignore", category=qpp.PlacementWarning):
        gains = {name: route(A, B, zeros).components for name, route in routes.items()}
    return {
        name: float(np.linalg.norm(K - exact) / np.linalg.norm(exact)) for name, K in gains.items()
    }


def roughly(error: float) -> str:
    """The range in which an error lies, for errors whose digits differ between machines."""
    for limit, words in _RANGES:
        if error < limit:
            return words
    return "lost"  # not one digit is right
