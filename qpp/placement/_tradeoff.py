"""Move the eigenvectors within their subspaces to lower γ log ‖K‖ + (1 - γ) log κ.

Each eigenvector x needs an input w with A x - x λ = B w. Side by side they give K = W X⁻¹, and
for unit vectors κ is a constant times ‖X⁻¹‖. Both x and w are linear in x's coordinates on its
subspace, so the gradient has a closed form, and SciPy's L-BFGS does the rest. All norms are
Frobenius norms, in the user's units.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from qpp.algebra._arrays import Array
from qpp.control.controllability._staircase import Staircase
from qpp.placement._layout import Layout, left_inverse

# Large plants have dear steps, and need few: a search takes at most this many over n...
_STEP_BUDGET = 2560
_MIN_STEPS = 40
# ...and is repeated from this many over n² random starts, since small plants have more minima.
_START_BUDGET = 400
_MAX_EXTRA_STARTS = 6
# A start this far ahead needs next to no gain. From any other, the search would crawl towards it.
_DECISIVE_LEAD = np.log(1e6)
# Tight enough that the digits which `assess` shows are the minimum's own.
_CONVERGED = {"ftol": 1e-10, "gtol": 1e-7}
# Minima come in symmetric copies. A later one must be lower by this, so round-off cannot choose.
_LOWER = 1e-3
# Keeps the logarithm finite when no gain is needed at all.
_TINY = 1e-300


@dataclass(frozen=True)
class Search:
    weight: float  # γ
    is_quick: bool = False  # the fewest steps from one start, at about the cost of a design


def trade_off(form: Staircase, bases: Array, X: Array, layout: Layout, search: Search) -> Array:
    """A better eigenvector matrix than X."""
    states = layout.matrix(np.ldexp(form.basis, form.state_units[:, None, None])) @ bases
    inputs = _inputs(form, bases, layout)
    # Coordinates in which a unit vector stands for a unit eigenvector of the user's loop.
    R = np.linalg.qr(states, mode="r")
    R_inv = np.linalg.inv(R)
    cost = _Cost(np.hstack([states, inputs]) @ R_inv, len(X), layout, search.weight)

    given = R @ bases.conj().swapaxes(1, 2) @ X[:, layout.first].T[..., None]
    return _columns(bases @ R_inv, _search(cost, given, len(form.A), search.is_quick), layout)


def _search(cost: "_Cost", given: Array, n: int, is_quick: bool) -> Array:
    """The coordinates of the lowest minimum that is found."""
    steps = _MIN_STEPS if is_quick else max(_MIN_STEPS, _STEP_BUDGET // n)
    # In a narrow band the way down is too long for so few steps, but its end is known.
    thrifty = _least_input(cost)
    thrifty_value = _value_at(cost, thrifty)
    lead = _value_at(cost, given) - thrifty_value
    if is_quick or lead > _DECISIVE_LEAD:
        return _descend(cost, thrifty if lead > 0 else given, steps).coordinates

    best = _descend(cost, given, steps)
    for start in _random_starts(n, given.shape, cost.layout):
        best = _lower_of(best, _descend(cost, start, steps))
    if thrifty_value < best.value:
        best = _lower_of(best, _descend(cost, thrifty, steps))
    return best.coordinates


def _value_at(cost: "_Cost", coordinates: Array) -> float:
    try:
        return cost(_pack(coordinates))[0]
    except np.linalg.LinAlgError:  # a repeated pole has the same vector twice
        return np.inf


class _Minimum(NamedTuple):
    value: float
    coordinates: Array


def _descend(cost: "_Cost", start: Array, steps: int) -> _Minimum:
    options = {"maxiter": steps, **_CONVERGED}
    run = minimize(cost, _pack(_unit(start)), jac=True, method="L-BFGS-B", options=options)
    return _Minimum(run.fun, _unpack(run.x, cost.layout))


def _lower_of(earlier: _Minimum, later: _Minimum) -> _Minimum:
    return later if later.value < earlier.value - _LOWER else earlier


def _least_input(cost: "_Cost") -> Array:
    """For each pole, the coordinates that need the least input: the plant's own nearest mode."""
    right_singular_vectors = np.linalg.svd(cost.spaces[:, cost.state_rows :])[2]
    return _real_where_alone(right_singular_vectors[:, -1, :, None].conj(), cost.layout)


@dataclass(frozen=True)
class _Cost:
    """The function to minimise, of each pole's coordinates c, with its gradient."""

    spaces: Array  # for each pole, the matrix that takes c to x stacked on w
    state_rows: int
    layout: Layout
    weight: float

    def __call__(self, packed: Array) -> tuple[float, Array]:
        c = _unpack(packed, self.layout)
        X, W = np.split(_columns(self.spaces, c, self.layout), [self.state_rows])
        Y = left_inverse(X)
        K = W @ Y
        gain_squared = np.vdot(K, K).real + _TINY
        condition_squared = np.vdot(Y, Y).real
        value = self.weight * np.log(gain_squared) + (1 - self.weight) * np.log(condition_squared)

        # The slopes by each pole's w and x, from dK = (dW - K dX) Y and dY = -Y dX Y.
        own_rows = Y[self.layout.first].conj().T
        by_w = self.weight / gain_squared * (K @ own_rows)
        through_condition = (1 - self.weight) / condition_squared * (Y.conj().T @ (Y @ own_rows))
        by_x = -K.conj().T @ by_w - through_condition
        return value / 2, _pack(self._by_coordinates(np.vstack([by_x, by_w]), c))

    def _by_coordinates(self, by_columns: Array, c: Array) -> Array:
        slope = (by_columns.T.conj()[:, None] @ self.spaces).conj().swapaxes(1, 2)
        # A mate moves with its vector, and adds as much again.
        slope *= self.layout.counts[:, None, None]
        # The length of c does not count, so neither does the slope along c.
        length = np.linalg.norm(c, axis=1, keepdims=True)
        along = (c.conj() * slope).real.sum(axis=1, keepdims=True)
        slope = slope / length - c * along / length**3
        return _real_where_alone(slope, self.layout)


def _inputs(form: Staircase, bases: Array, layout: Layout) -> Array:
    """For each basis vector x, the smallest w with A x - x λ = B w, in the user's units."""
    a = layout.matrix(form.A[: form.blocks[0]])
    b = layout.matrix(form.B[: form.blocks[0]])
    excess = a @ bases - bases[:, : len(a)] * layout.poles[:, None, None]
    units = 2.0 ** form.input_units.repeat(layout.width)
    return np.asarray(np.linalg.pinv(b, rtol=0) @ excess * units[:, None])


def _random_starts(n: int, shape: tuple[int, ...], layout: Layout) -> list[Array]:
    count = min(_MAX_EXTRA_STARTS, _START_BUDGET // n**2)
    real, imaginary = np.random.default_rng(0).normal(size=(2, count, *shape))
    return [_real_where_alone(start, layout) for start in real + 1j * imaginary]


def _real_where_alone(c: Array, layout: Layout) -> Array:
    """A vector with no mate belongs to a real gain's real pole, and must stay real."""
    return np.where(layout.has_mate[:, None, None], c, c.real)


def _columns(spaces: Array, c: Array, layout: Layout) -> Array:
    return layout.with_mates((spaces @ _unit(c))[..., 0].T)


def _unit(c: Array) -> Array:
    return np.asarray(c / np.linalg.norm(c, axis=1, keepdims=True))


def _pack(c: Array) -> Array:
    """Complex coordinates as the real vector that SciPy wants."""
    return c.ravel().view(float)


def _unpack(packed: Array, layout: Layout) -> Array:
    return packed.view(complex).reshape(len(layout.poles), -1, 1)
