"""Move the eigenvectors within their subspaces to lower γ log ‖K‖ + (1 - γ) log κ.

Each eigenvector x needs an input w with A x - x λ = B w. Side by side they give K = W X⁻¹, and
for unit vectors κ is a constant times ‖X⁻¹‖. Both x and w are linear in x's coordinates c on its
subspace, so the gradient has a closed form, and SciPy's L-BFGS does the rest. All norms are
Frobenius norms.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from qpp.algebra._arrays import Array
from qpp.placement._subspaces import Subspaces

# Large plants have dear steps, and need few: a descent takes at most this many over n...
_STEP_BUDGET = 2560
# ...but is always allowed this many.
_FEW_STEPS = 40


@dataclass(frozen=True)
class Point:
    """One choice of eigenvectors, with ‖K‖ and κ, each but for a constant factor."""

    coordinates: Array
    gain: float
    condition: float
    gain_slope: Array  # of its logarithm, by the coordinates
    condition_slope: Array

    def measure(self, weight: float) -> float:
        return math.log(self.gain**weight * self.condition ** (1 - weight))

    def slope(self, weight: float) -> Array:
        return np.asarray(weight * self.gain_slope + (1 - weight) * self.condition_slope)


def descend(spaces: Subspaces, start: Point, weight: float, tolerance: float) -> list[Point]:
    """Every point met, lowest first, until a step lowers the measure by under the tolerance."""
    if math.isinf(start.condition):
        return [start]
    metric = _metric(spaces, start, weight)
    met = []

    def cost(step: Array) -> tuple[float, Array]:
        change = metric @ step.view(complex).reshape(start.coordinates.shape)
        point = point_at(spaces, start.coordinates + change) if step.any() else start
        met.append(point)
        slope = metric.conj().swapaxes(1, 2) @ point.slope(weight)
        return point.measure(weight) - start.measure(weight), slope.ravel().view(float)

    steps = max(_FEW_STEPS, _STEP_BUDGET // len(start.coordinates))
    options = {"maxiter": steps, "ftol": tolerance, "gtol": tolerance}
    no_step = np.zeros(2 * start.coordinates.size)
    minimize(cost, no_step, jac=True, method="L-BFGS-B", options=options)
    return sorted(met, key=lambda point: point.measure(weight))


def _metric(spaces: Subspaces, start: Point, weight: float) -> Array:
    """For each pole, directions along which a unit step changes the measure about alike.

    Where the gain is small, a slight turn of an eigenvector can cost many times as much input.
    Without this, the descent would crawl along that narrow valley.
    """
    count, _, dimension = spaces.inputs.shape
    turns = np.broadcast_to(np.eye(dimension), (count, dimension, dimension))
    inputs = spaces.inputs * (math.sqrt(weight) * start.condition / start.gain)
    return np.asarray(np.linalg.inv(np.linalg.qr(np.hstack([turns, inputs]), mode="r")))


def point_at(spaces: Subspaces, coordinates: Array) -> Point:
    lengths = np.linalg.norm(coordinates, axis=1, keepdims=True)
    c = coordinates / lengths
    X = spaces.combine(spaces.bases, c)
    try:
        # X has too few columns if some poles were left without an eigenvector.
        Y = np.linalg.inv(X) if len(X) == X.shape[1] else np.linalg.pinv(X)
    except np.linalg.LinAlgError:  # two poles have the same vector
        return Point(c, math.inf, math.inf, np.zeros_like(c), np.zeros_like(c))
    K = spaces.combine(spaces.inputs, c) @ Y
    gain = float(np.linalg.norm(K)) + spaces.no_gain
    condition = float(np.linalg.norm(Y))

    # The slopes, as a row for each pole, follow from dK = (dW - K dX) Y and dY = -Y dX Y.
    own_rows = Y[: len(c)]
    by_w = own_rows @ K.conj().T / gain / gain
    gain_rows = by_w[:, None] @ spaces.inputs - (by_w @ K)[:, None] @ spaces.bases
    by_x = -own_rows @ Y.conj().T @ Y / condition / condition
    condition_rows = by_x[:, None] @ spaces.bases

    def slope(rows: Array) -> Array:
        columns = rows.conj().swapaxes(1, 2)
        # A mate moves with its vector, and adds as much again. A vector without one stays real.
        columns = np.where(spaces.has_mate[:, None, None], 2 * columns, columns.real)
        # The length of the coordinates does not count, so neither does the slope along them.
        along = (c.conj() * columns).real.sum(axis=1, keepdims=True)
        return np.asarray((columns - along * c) / lengths)

    return Point(c, gain, condition, slope(gain_rows), slope(condition_rows))
