"""The Riccati equation, by Newton's method (Kleinman's iteration, or Hewer's if sampled).

Each step takes the best gain K for the present S, and corrects S to the true cost of that gain,
which is a Lyapunov equation. This converges from any stabilising gain, so `_starts` need only
supply one. The last correction measures the error that is left.
"""

import numpy as np
import scipy.linalg as la

from qpp.algebra._arrays import EPS, Array
from qpp.algebra._precise import Precise
from qpp.algebra._units import balancing_units
from qpp.regulator._equation import MOST_STEPS, SETTLED, Riccati, has_settled, star

# Below this error each step should square it. If one fails to lower it, round-off has taken over.
_CLOSE = 1e-3
# The right gain may be zero. Below this share of sqrt(Q / R), its error counts as absolute.
_NO_GAIN = 1e-8


def newton(equation: Riccati, start: Array) -> tuple[Array, Array, float]:
    """K, S, and an estimate of their relative error. The caller must check that K stabilises."""
    S = Precise(_hermitian(start))
    K, _ = _best_gain(equation, S, Precise(np.zeros_like(equation.B.rounded.T)))
    error = np.inf
    for _ in range(MOST_STEPS):
        motion, residual = equation.cost_equation(S, K)
        correction, is_singular = _solve_lyapunov(motion, residual, equation.discrete)
        S += Precise(correction)
        K, gain_error = _best_gain(equation, S, K)

        previous = error
        error = max(gain_error, _norm(correction) / (_norm(S.rounded) or 1))
        if error < SETTLED and has_settled(correction, S.rounded):
            return K.rounded, S.rounded, error
        if previous <= error < _CLOSE:
            break
    # Where the equation is singular, LAPACK damps the correction, which then measures nothing.
    return K.rounded, S.rounded, 1.0 if is_singular else error


def _best_gain(equation: Riccati, S: Precise, old: Precise) -> tuple[Precise, float]:
    """The best gain for the cost S, and its relative error as judged by how far it moved."""
    weight, target = equation.gain_equation(S)
    # Cheap inputs make the weight nearly singular, so its inverse only corrects the old gain.
    inverse = np.linalg.inv(weight.rounded)
    move = inverse @ (target - weight @ old).rounded
    K = old.rounded + move
    size = _norm(K) + _NO_GAIN * np.sqrt(_norm(equation.Q.rounded) / _norm(weight.rounded))
    # A spoiled inverse could stall and pass for convergence. Correcting squares its error.
    inverse_error = EPS * np.sum(abs(inverse * weight.rounded))
    return Precise(K), _norm(move) / (size or 1) + inverse_error**2


def _solve_lyapunov(motion: Array, residual: Array, discrete: bool) -> tuple[Array, bool]:
    """The X with M* X + X M = -residual, where M is ``motion``; if sampled, M* X M is added.

    This is the Bartels-Stewart method: in a Schur basis, LAPACK finds X entry by entry. It also
    says whether the equation is singular to working precision.
    """
    # An overflow must end this start here, or LAPACK would print a complaint of its own.
    units = balancing_units(np.asarray_chkfinite(motion))
    triangle, vectors = la.schur(motion * units / units[:, None])
    into = star(vectors) / units
    back = units[:, None] * vectors
    right = -star(back) @ residual @ back
    if discrete:
        # A bilinear map turns the sampled equation into a continuous one with the same X.
        inverse = np.linalg.inv(triangle + 2 * np.eye(len(triangle)))
        triangle = triangle @ inverse
        right = 2 * star(inverse) @ right @ inverse
    trsyl = la.get_lapack_funcs("trsyl", [triangle])
    X, scale, status = trsyl(triangle, triangle, right, trana="C")
    return _hermitian(star(into) @ X @ into / scale), status != 0


def _norm(M: Array) -> float:
    """The Frobenius norm, with no square that could leave the range. An overflow is an error."""
    return float(la.norm(M.ravel()))


def _hermitian(M: Array) -> Array:
    return np.asarray((M + star(M)) / 2)
