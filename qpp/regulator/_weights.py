"""The weights Q and R of a cost, read and checked with an allowance for how they were rounded.

A weight such as C* C is singular, so the least rounding can give it a negative eigenvalue. It is
accepted if rounding is enough to explain that: single precision, or the digits that were typed.
"""

import numpy as np

from qpp.algebra._arrays import EPS, Array, MatrixLike, Parts, modulus, quiet
from qpp.algebra._fields import smallest_field
from qpp.algebra._input import read_matrix, require_shape
from qpp.algebra._linalg import norm
from qpp.algebra._matrix import Matrix, wrap
from qpp.control._arguments import MAX_STATES

# What a long computation in double precision may leave, as a share of the whole matrix.
_DOUBLE_PRECISION = 1e-12
# What a product in single precision may leave in an entry, as a share of its two states' weights.
_SINGLE_PRECISION = 5e-7
# How numbers are commonly printed. With fewer digits, an entry is taken to be meant as it stands.
_DECIMALS = range(4, 10)
_SIGNIFICANT_DIGITS = range(5, 7)
# Rounding that could change the largest entry by this share explains anything, and so nothing.
_TOO_COARSE = 0.02
# For each input, the round-off in an eigenvalue of a matrix whose diagonal is all ones.
_SINGULAR = 4 * EPS


def read_state_weight(data: MatrixLike, n: int) -> Matrix:
    """Q, Hermitian and positive semidefinite."""
    Q, rounding = _read_hermitian(data, "Q", n, "states")
    lowest = _lowest_eigenvalue(Q)
    round_off = _DOUBLE_PRECISION * norm(Q)
    if lowest >= -round_off:
        return Q
    # In these units, rounding may have moved each diagonal entry by 1.
    rounding += round_off * np.eye(n)
    units = _units(rounding.diagonal())
    scaled = wrap(Q.components / units[..., None])
    # Errors of either sign move an eigenvalue by up to twice the norm of a row of them.
    raised = scaled + np.diag(2 * np.linalg.norm(rounding / units, axis=1))
    # Rounding never turns a weight on the diagonal negative.
    if Q.real.diagonal().min() < -round_off or _lowest_eigenvalue(raised) < 0:
        raise ValueError(f"Q must be positive semidefinite, but has the eigenvalue {lowest:.3g}")
    # With a cheap input, the least negative weight would leave the problem without a solution.
    repaired = wrap(_without_negative_part(scaled.components) * units[..., None])
    return (repaired + repaired.H) / 2


def read_input_weight(data: MatrixLike, m: int) -> Matrix:
    """R, Hermitian and positive definite."""
    R, _ = _read_hermitian(data, "R", m, "inputs")
    diagonal = R.real.diagonal()
    # Beside a huge entry LAPACK can lose a small negative eigenvalue, but the diagonal shows it.
    lowest = min(_lowest_eigenvalue(R), diagonal.min())
    if lowest < -_DOUBLE_PRECISION * norm(R) or diagonal.min() < 0:
        raise ValueError(f"R must be positive definite, but has the eigenvalue {lowest:.3g}")
    # Inputs in very different units do not make R singular.
    units = _units(np.where(diagonal > 0, diagonal, 1))
    if _lowest_eigenvalue(wrap(R.components / units[..., None])) < _SINGULAR * m:
        raise ValueError("R must be positive definite, but is singular to working precision")
    return R


def _read_hermitian(data: MatrixLike, name: str, size: int, side: str) -> tuple[Matrix, Array]:
    """The weight, and how far rounding may have moved each of its entries."""
    parts = read_matrix(data, name, limit=MAX_STATES)
    if parts.size == 4:
        parts = parts * np.eye(size)[..., None]
    weight = wrap(require_shape(parts, name, size, size, f"({side} by {side})"))
    rounding = _rounding(parts)
    asymmetry = modulus((weight - weight.H).components)
    # Two entries that are one last digit apart lie on the limit, so leave some room beyond it.
    if np.any(asymmetry > 3 * rounding + _DOUBLE_PRECISION * norm(weight)):
        raise ValueError(f"{name} must be Hermitian: equal to its conjugate transpose")
    return (weight + weight.H) / 2, rounding


def _rounding(parts: Parts) -> Array:
    """How far each entry may be from its true value, through single precision or printing."""
    single = _SINGLE_PRECISION * _units(modulus(parts).diagonal())
    components_in_use = parts.any(axis=(0, 1))
    typed = modulus(np.where(components_in_use, _last_places(parts) / 2, 0))
    if typed.max() > _TOO_COARSE * abs(parts).max():
        return np.asarray(single)
    return np.asarray(single + typed)


@quiet
def _last_places(parts: Parts) -> Array:
    """The value of each number's last digit if all were printed in one format, and otherwise 0."""
    leading = 10 ** np.floor(np.log10(abs(parts)))
    formats = [np.full(parts.shape, 10.0**-decimals) for decimals in _DECIMALS]
    formats += [leading / 10 ** (digits - 1) for digits in _SIGNIFICANT_DIGITS]
    places = np.zeros(parts.shape)
    for place in formats:
        multiples = parts[parts != 0] / place[parts != 0]
        # Typed numbers may have been stored in single precision since.
        if np.allclose(multiples, multiples.round(), rtol=np.finfo(np.float32).eps, atol=0):
            places = np.maximum(places, place)
    return places


def _lowest_eigenvalue(weight: Matrix) -> float:
    parts = weight.components
    return float(np.linalg.eigvalsh(smallest_field(parts).matrix(parts))[0])


def _units(diagonal: Array) -> Array:
    """What each entry is divided by, in the units that turn this diagonal into ones."""
    return np.outer(np.sqrt(diagonal), np.sqrt(diagonal))


def _without_negative_part(parts: Parts) -> Parts:
    """The nearest positive semidefinite matrix to a Hermitian one."""
    field = smallest_field(parts)
    values, vectors = np.linalg.eigh(field.matrix(parts))
    negative_part = vectors * np.minimum(values, 0) @ vectors.conj().T
    return np.asarray(parts - field.parts(field.columns(negative_part)))
