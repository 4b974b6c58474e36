"""The Riccati equation, by Newton's method (Kleinman's iteration, or Hewer's if sampled).

Each step takes the best gain K for the present S, and corrects S to the true cost of that gain,
which is a Lyapunov equation. This converges from any stabilising gain, so `_starts` need only
supply one. The last correction measures the error that is left.
"""

import numpy as np
import scipy.linalg as la

from qpp.algebra._arrays import EPS, Array, modulus
from qpp.algebra._precise import Precise, precise_product, precise_sum
from qpp.algebra._units import balancing_units
from qpp.regulator._equation import SETTLED, Riccati, has_settled, star

# A solution with a smaller estimated error is returned without a warning.
ACCURATE = 1e-6
# Far from the solution a step only halves the error, and a start can be off by 1e30.
_MOST_STEPS = 100
# After this many steps, S can only fall. If it rises, round-off has taken over.
_SETTLING_STEPS = 10
# The right gain may be zero. Below this share of sqrt(Q / R), its error counts as absolute.
_NO_GAIN = 1e-8


def newton(equation: Riccati, start: Array) -> tuple[Array, Array, float]:
    """K, S, and an estimate of their relative error. The caller must check that K stabilises."""
    S = Precise(_hermitian(start))
    K, _ = _best_gain(equation, S, np.zeros_like(equation.B.T))
    error = np.inf
    for step in range(_MOST_STEPS):
        motion = equation.motion(K).rounded
        correction = _solve_lyapunov(motion, equation.residual(S, K), equation.discrete)
        S = precise_sum(S, correction)
        K, gain_error = _best_gain(equation, S, K)

        previous = error
        error = float(np.maximum(gain_error, _norm(correction) / _norm(S.rounded)))
        if not np.isfinite(error):
            raise ValueError("Newton's method broke down from this start")
        if error < SETTLED and has_settled(correction, S.rounded):
            break
        has_risen = step >= _SETTLING_STEPS and correction.trace().real > 0
        if error >= previous and (error < ACCURATE or has_risen):
            break
    return K, S.rounded, error


def _best_gain(equation: Riccati, S: Precise, old: Array) -> tuple[Array, Array]:
    """The best gain for the cost S, and its relative error as judged by how far it moved."""
    weight, target = equation.gain_equation(S)
    # Cheap inputs make the weight nearly singular, so its inverse only corrects the old gain.
    inverse = np.linalg.inv(weight.rounded)
    left_over = precise_sum(target, precise_product(weight, -old))
    move = inverse @ left_over.rounded
    K = old + move
    size = _norm(K) + _NO_GAIN * np.sqrt(_norm(equation.Q) / _norm(weight.rounded))
    # A spoiled inverse could stall and pass for convergence. Correcting squares its error.
    inverse_error = EPS * np.sum(abs(inverse * weight.rounded))
    return K, _norm(move) / size + inverse_error**2


def _solve_lyapunov(motion: Array, residual: Array, discrete: bool) -> Array:
    """The X with M* X + X M = -residual, where M is ``motion``; if sampled, M* X M is added.

    This is the Bartels-Stewart method: in a Schur basis, LAPACK finds X entry by entry.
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
    X, scale, _ = trsyl(triangle, triangle, right, trana="C")
    return _hermitian(star(into) @ X @ into / scale)


def _norm(M: Array) -> Array:
    """The Frobenius norm, with no square that could leave the range."""
    return modulus(abs(M).ravel())


def _hermitian(M: Array) -> Array:
    return np.asarray((M + star(M)) / 2)
