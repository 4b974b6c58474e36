"""The Riccati equation, by Newton's method (Kleinman's iteration, or Hewer's if sampled).

Each step takes the best gain K for the present S, and corrects S to the true cost of that gain,
which is a Lyapunov equation. This converges from any stabilising gain, so `_starts` need only
supply one. The last correction measures the error that is left.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import scipy.linalg as la

from qpp.algebra._arrays import Array, modulus
from qpp.algebra._basis import balancing_units, unit_basis
from qpp.algebra._precise import precise_product
from qpp.regulator._regulator import Problem, star
from qpp.regulator._starts import starts

# A solution with a smaller estimated error is returned without a warning.
ACCURATE = 1e-6
# After a correction this small, the next would be lost in round-off.
_CONVERGED = 1e-11
# Far from the solution a step only halves the error, and a start can be off by 1e100.
_MOST_STEPS = 400
# After this many steps, S can only fall. If it rises, round-off has taken over.
_SETTLING_STEPS = 10
# The right gain may be zero. Below this share of sqrt(Q / R), its error counts as absolute.
_NO_GAIN = 1e-8


@dataclass(frozen=True)
class Solution:
    K: Array
    S: Array
    error: float  # an estimate, relative to the size of K or of S


def solutions(problem: Problem) -> Iterator[Solution]:
    """The result from one start after another. The caller must check that it stabilises."""
    if not problem.Q.any():
        yield Solution(np.zeros_like(problem.B.T), problem.Q, 0.0)
    for start in starts(problem):
        with suppress(ValueError):
            yield _newton(problem, start)


def _newton(problem: Problem, start: Array) -> Solution:
    """S, K and the residual are held in long doubles. A correction needs few digits."""
    double = problem.A.dtype
    S = _hermitian(start).astype(np.result_type(double, np.longdouble))
    K, _ = _best_gain(problem, S, np.zeros_like(problem.B.T, dtype=S.dtype))
    error = np.inf
    for step in range(_MOST_STEPS):
        motion = problem.motion(K).astype(double)
        residual = problem.residual(S, K).astype(double)
        correction = _solve_lyapunov(motion, residual, problem.discrete)
        S = S + correction
        K, gain_error = _best_gain(problem, S, K)

        previous = error
        error = float(np.maximum(gain_error, _norm(correction) / _norm(S)))
        if not np.isfinite(error):
            raise ValueError("Newton's method broke down from this start")
        if error < _CONVERGED and _is_negligible(correction, S):
            break
        has_risen = step >= _SETTLING_STEPS and correction.trace().real > 0
        if error >= previous and (error < ACCURATE or has_risen):
            break
    return Solution(K.astype(double), S.astype(double), error)


def _best_gain(problem: Problem, S: Array, old: Array) -> tuple[Array, float]:
    """The best gain for the cost S, and its relative error as judged by how far it moved."""
    weight, target = problem.gain_equation(S)
    # LAPACK has no long doubles, so an inverse in doubles only corrects the old gain.
    inverse = np.linalg.inv(weight.astype(problem.A.dtype))
    left_over = target - precise_product(weight, old)
    K = old + inverse @ left_over.astype(inverse.dtype)
    # Round-off in a nearly singular weight can repeat itself, and so pass for convergence.
    amplification = abs(inverse) @ abs(weight).astype(float)
    round_off = np.finfo(K.dtype).eps * (amplification @ abs(K).astype(float))
    size = _norm(K) + _NO_GAIN * np.sqrt(_norm(problem.Q) / _norm(weight))
    return K, float(_norm(abs(K - old) + round_off) / size)


def _solve_lyapunov(motion: Array, residual: Array, discrete: bool) -> Array:
    """The X with M* X + X M = -residual, where M is ``motion``; if sampled, M* X M is added.

    This is the Bartels-Stewart method: in a Schur basis, LAPACK finds X entry by entry.
    """
    # An overflow must end this start here, or LAPACK would print a complaint of its own.
    motion = np.asarray_chkfinite(motion)
    balanced = unit_basis(motion, balancing_units(motion))
    triangle, vectors = la.schur(balanced.A)
    into = star(vectors) @ balanced.into
    back = balanced.back @ vectors
    right = -star(back) @ residual @ back
    if discrete:
        # A bilinear map turns the sampled equation into a continuous one with the same X.
        inverse = np.linalg.inv(triangle + 2 * np.eye(len(triangle)))
        triangle = triangle @ inverse
        right = 2 * star(inverse) @ right @ inverse
    trsyl = la.get_lapack_funcs("trsyl", [triangle])
    X, scale, _ = trsyl(triangle, triangle, right, trana="C")
    return _hermitian(star(into) @ X @ into / scale)


def _is_negligible(correction: Array, S: Array) -> bool:
    """Whether each entry is, in the units of its own two states. A norm sees only the largest."""
    sizes = np.sqrt(abs(S.diagonal()))
    return bool(np.all(abs(correction) <= _CONVERGED * np.outer(sizes, sizes)))


def _norm(M: Array) -> Array:
    """The Frobenius norm, of long doubles too, with no square that could leave the range."""
    return modulus(abs(M).ravel())


def _hermitian(M: Array) -> Array:
    return np.asarray((M + star(M)) / 2)
