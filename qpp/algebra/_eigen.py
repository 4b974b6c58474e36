"""Right eigenvalues and eigenvectors.

The adjoint of an n x n matrix has 2n eigenvalues: each class's standard value and its
conjugate. LAPACK finds them, and the work here is to keep one of each pair.
"""

import numpy as np
import scipy.linalg

from qpp.algebra._adjoint import adjoint, from_left_columns, partner
from qpp.algebra._arrays import EPS, Array, MatrixLike, Parts, complex_parts
from qpp.algebra._fields import Field, smallest_field
from qpp.algebra._input import read_square
from qpp.algebra._matrix import Matrix, wrap
from qpp.algebra._order import accurate_order, reordered
from qpp.algebra._scalars import SAME, clusters
from qpp.algebra._shift import dominant_shift, shifted
from qpp.algebra._units import natural_size

# LAPACK's error in a well-conditioned eigenvalue, relative to the largest one...
_ROUND_OFF = 32 * EPS
# ...but a slow class beside a very fast one is never moved by more than this share of itself.
_MOST_SETTLED = 1e-11
# A repeated class's eigenvectors are chosen afresh if their condition number is above this.
_DEPENDENT = 100


def eigvals(A: MatrixLike) -> Array:
    """The n standard right eigenvalues, with multiplicity.

    Returns
    -------
    complex array
        One value with Im >= 0 for each class, sorted by real and then imaginary part. A
        real matrix's conjugate pair is one class, so it appears as one value, twice.

    Examples
    --------
    >>> qpp.eigvals([["-1 + j", 5], [0, "-2 - 3k"]]).round(12)
    array([-2.+3.j, -1.+1.j])
    """
    return standard_eigenvalues(read_square(A, "A"))


def eig(A: MatrixLike) -> tuple[Array, Matrix]:
    """Standard eigenvalues and unit right eigenvectors: ``A @ V == V @ np.diag(values)``.

    The values are sorted as by :func:`eigvals`. ``V`` is invertible whenever ``A`` has a
    basis of eigenvectors. When it has none, ``V`` is singular or nearly so, as in NumPy.

    Examples
    --------
    >>> A = qpp.Matrix([[1, "i"], ["j", "k"]])
    >>> values, V = qpp.eig(A)
    >>> qpp.allclose(A @ V, V @ np.diag(values))
    True
    """
    parts = read_square(A, "A")
    states = accurate_order(parts)
    values, vectors = _eigenpairs(reordered(parts, states))
    V = from_left_columns(vectors)[np.argsort(states)]
    by_value = np.argsort(values)
    return values[by_value], wrap(V[:, by_value])


def standard_eigenvalues(parts: Parts) -> Array:
    shift = dominant_shift(parts)
    parts = shifted(parts, shift)
    parts = reordered(parts, accurate_order(parts))
    field = smallest_field(parts)
    values = _fold(np.linalg.eigvals(field.matrix(parts)))
    if field is Field.QUATERNION:
        first, second = _pairs(values)
        values = values[first] / 2 + values[second] / 2
    return np.sort(_settle(values + shift))


def _eigenpairs(parts: Parts) -> tuple[Array, Array]:
    """The standard eigenvalues, each with an eigenvector of the adjoint."""
    shift = dominant_shift(parts)
    values, vectors = _one_of_each_pair(shifted(parts, shift))
    vectors = np.where(values.imag < 0, partner(vectors), vectors)
    values = _settle(_fold(values) + shift)

    # Vectors that are independent in the adjoint need not be so over the quaternions.
    tolerance = SAME * natural_size(parts)
    for group in clusters(values, tolerance):
        found = vectors[:, group]
        if len(group) > 1 and np.linalg.cond(adjoint(from_left_columns(found))) > _DEPENDENT:
            singular = adjoint(parts) - values[group[0]] * np.eye(2 * len(parts))
            vectors[:, group] = _independent(singular, found, tolerance)
    return values, vectors


def _one_of_each_pair(parts: Parts) -> tuple[Array, Array]:
    """n of the adjoint's eigenvalues and eigenvectors, in either half-plane."""
    field = smallest_field(parts)
    values, vectors = np.linalg.eig(field.matrix(parts))
    if field is not Field.QUATERNION:
        return values, adjoint(complex_parts(vectors))[:, ::2]
    kept, _ = _pairs(_fold(values))
    return values[kept], vectors[:, kept]


def _fold(values: Array) -> Array:
    """Reflect the lower half-plane into the upper one."""
    return np.asarray(values.real + 1j * abs(values.imag))


def _pairs(values: Array) -> Array:
    """Indices, in two rows, that match each value with its twin.

    Sorting would not do: round-off decides the order of classes with equal real parts.
    """
    distance = abs(values[:, None] - values)
    np.fill_diagonal(distance, np.inf)
    unpaired = np.ones(len(values), dtype=bool)
    pairs = []
    for first in np.argsort(distance.min(axis=1)):
        if unpaired[first]:
            second = np.where(unpaired, distance[first], np.inf).argmin()
            unpaired[[first, second]] = False
            pairs.append((first, second))
    return np.array(pairs).T


def _settle(values: Array) -> Array:
    """Remove differences of round-off size, so that real is real and the order is stable."""
    noise = np.minimum(_ROUND_OFF * abs(values).max(), _MOST_SETTLED * abs(values))
    real = values.real.copy()
    for group in clusters(real, np.minimum.outer(noise, noise)):
        real[group] = real[group[0]]
    return np.asarray(real + 1j * np.where(values.imag <= noise, 0.0, values.imag))


def _independent(singular: Array, found: Array, tolerance: float) -> Array:
    """Eigenvectors of one repeated class, as independent over the quaternions as can be."""
    _, singular_values, right = scipy.linalg.svd(singular)
    null_space = right[singular_values <= tolerance].conj().T
    candidates = np.hstack([null_space, found])
    # Gram-Schmidt with pivoting: take the longest, and remove its quaternionic line from all.
    remainder = candidates.copy()
    chosen = []
    for _ in range(found.shape[1]):
        lengths = np.linalg.norm(remainder, axis=0)
        chosen.append(lengths.argmax())
        if lengths.max() > EPS:
            line = adjoint(from_left_columns(remainder[:, chosen[-1:]])) / lengths.max()
            remainder -= line @ (line.conj().T @ remainder)
    return candidates[:, chosen]
