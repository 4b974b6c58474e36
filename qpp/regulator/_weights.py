"""The weights Q and R of a cost, read and checked with an allowance for how they were rounded.

A weight such as C* C is singular, so the least rounding can give it a negative eigenvalue. It is
accepted if rounding is enough to explain that: single precision, or the digits that were typed.
"""

import math

import numpy as np

from qpp.algebra._arrays import EPS, Array, MatrixLike, Parts
from qpp.algebra._fields import smallest_field
from qpp.algebra._input import read_matrix, require_shape
from qpp.algebra._linalg import norm
from qpp.algebra._matrix import Matrix, wrap
from qpp.control._arguments import MAX_STATES

# What a long computation in double precision may leave, as a share of the whole matrix.
_DOUBLE_PRECISION = 1e-12
# What a product in single precision, or typing five digits, may leave in an entry, as a share of
# its two states' weights.
_SINGLE_PRECISION = 5e-7
_FIVE_DIGITS = 5e-5
# How many decimals are commonly printed. With fewer, an entry is taken to be meant as it stands.
_DECIMALS = range(4, 10)
# Decimals that could change the largest entry by this share would explain anything.
_TOO_COARSE = 0.02


def read_state_weight(data: MatrixLike, n: int) -> Matrix:
    """Q, Hermitian and positive semidefinite."""
    Q, rounding = _read_hermitian(data, "Q", n, "states")
    lowest = _lowest_eigenvalue(Q.components)
    round_off = _DOUBLE_PRECISION * norm(Q)
    if lowest >= -round_off:
        return Q
    # In these units rounding moves each entry by up to 1, and an eigenvalue by about 2 sqrt(n).
    units = _units(rounding.diagonal().ravel())
    field = smallest_field(Q.components)
    values, vectors = np.linalg.eigh(field.matrix(Q.components / units))
    # Rounding never turns a weight on the diagonal negative.
    if values[0] < -3 * np.sqrt(len(values)) or Q.real.diagonal().min() < -round_off:
        raise ValueError(f"Q must be positive semidefinite, but has the eigenvalue {lowest:.3g}")
    # With a cheap input, the least negative weight would leave the problem without a solution.
    negative_part = vectors * np.minimum(values, 0) @ vectors.conj().T
    Q -= wrap(field.parts(field.columns(negative_part)) * units)
    return (Q + Q.H) / 2


def read_input_weight(data: MatrixLike, m: int) -> Matrix:
    """R, Hermitian and positive definite."""
    R, _ = _read_hermitian(data, "R", m, "inputs")
    # Inputs in very different units do not make R singular, so it is judged with a diagonal of 1.
    diagonal = R.real.diagonal()
    margin = _lowest_eigenvalue(R.components / _units(np.where(diagonal, diagonal, 1)))
    round_off = 4 * m * EPS
    if abs(margin) < round_off:
        raise ValueError("R must be positive definite, but is singular to working precision")
    if margin < 0:
        lowest = _lowest_eigenvalue(R.components)
        raise ValueError(f"R must be positive definite, but has the eigenvalue {lowest:.3g}")
    return R


def _read_hermitian(data: MatrixLike, name: str, size: int, side: str) -> tuple[Matrix, Array]:
    """The weight, and how far rounding may have moved each of its entries."""
    parts = read_matrix(data, name, limit=MAX_STATES)
    if parts.size == 4:
        parts = parts * np.eye(size)[..., None]
    weight = wrap(require_shape(parts, name, size, size, f"({side} by {side})"))
    share = _FIVE_DIGITS if _could_be_printed(parts, ".6g") else _SINGLE_PRECISION
    rounding = np.maximum(share * _units(weight.real.diagonal()), _decimal_error(parts))
    rounding += _DOUBLE_PRECISION * norm(weight)
    # Two entries that are one last digit apart lie on the limit, so leave some room beyond it.
    if np.any(abs((weight - weight.H).components) > 3 * rounding):
        raise ValueError(f"{name} must be Hermitian: equal to its conjugate transpose")
    return (weight + weight.H) / 2, rounding


def _decimal_error(parts: Parts) -> float:
    """Half of the last decimal place, if all the numbers may have been printed to one."""
    for decimals in _DECIMALS:
        error = 0.5 / 10**decimals
        if _could_be_printed(parts, f".{decimals}f"):
            return error if error <= _TOO_COARSE * abs(parts).max() else 0
    return 0


def _could_be_printed(parts: Parts, spec: str) -> bool:
    """Whether this format keeps every number, which may since have been in single precision."""
    return all(
        math.isclose(float(format(number, spec)), number, rel_tol=np.finfo(np.float32).eps)
        for number in np.unique(parts)
    )


def _lowest_eigenvalue(parts: Parts) -> float:
    return float(np.linalg.eigvalsh(smallest_field(parts).matrix(parts))[0])


def _units(diagonal: Array) -> Array:
    """What each entry's parts are divided by, in the units that give this diagonal the size 1."""
    roots = np.sqrt(abs(diagonal))
    return np.outer(roots, roots)[..., None]
