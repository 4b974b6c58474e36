"""Choose one unit vector from each subspace so that together they span the most volume.

Each vector in turn is replaced by the best one, given all the others. These are the sweeps of
Kautsky, Nichols and Van Dooren (1985), which `scipy.signal.place_poles` offers as "KNV0", but
with each vector tied to its mate. Changing the two changes the inverse Y of the eigenvector
matrix X by a matrix of rank two, so a step costs n² and not n³.
"""

import math

import numpy as np
from scipy.linalg.blas import zgemm

from qpp.algebra._arrays import Array
from qpp.algebra._fields import Field
from qpp.placement._layout import Layout, left_inverse
from qpp.placement._subspaces import Subspaces

_MAX_SWEEPS = 30  # as in SciPy
# The sweeps stop when one adds less than this to the logarithm of the volume, for each pole.
_SLOW_GROWTH = 0.05

_IDENTITY = np.eye(2)


def sweep(spaces: Subspaces, start: Array) -> Array:
    """From these coordinates, those of eigenvectors that span nearly the most volume."""
    X = spaces.eigenvectors(start)
    for _ in range(_MAX_SWEEPS):
        growth = _improve_each(X, spaces.bases, spaces.layout)
        if growth < _SLOW_GROWTH * len(start):
            break
    return spaces.nearest(X[:, spaces.layout.first])


def _improve_each(X: Array, bases: Array, layout: Layout) -> float:
    """Improve each vector of X once, in place. Returns the growth of the volume's logarithm."""
    # Inverting afresh stops the updates' errors from piling up. BLAS updates this order in place.
    Y = np.asfortranarray(left_inverse(X))
    growth = 0.0
    for basis, first, count in zip(bases, layout.first, layout.counts, strict=True):
        slot = slice(first, first + count)
        rows = Y[slot].copy()
        columns = _best_columns(basis, rows, layout)
        coordinates = Y @ columns  # of the new columns, in the present ones
        factor, adjugate = _determinant_and_adjugate(coordinates[slot].tolist())
        if abs(factor) > 1:
            growth += math.log(abs(factor))
            X[:, slot] = columns
            # The Sherman-Morrison-Woodbury formula.
            coordinates[slot] -= _IDENTITY[:count, :count]
            Y = zgemm(-1 / factor, coordinates, adjugate @ rows, 1.0, Y, overwrite_c=True)
    return growth


def _best_columns(basis: Array, rows: Array, layout: Layout) -> Array:
    """The unit vector of the subspace, and any mate, that maximise det(rows @ columns)."""
    seen = rows @ basis
    if len(rows) == 1:
        vector = (basis @ seen[0].conj()).real
        return np.asarray(vector[:, None] / np.linalg.norm(vector))
    vector = basis @ _best_direction(seen, -1 if layout.field is Field.REAL else 1)
    columns = np.empty((len(vector), 2), dtype=complex, order="F")
    columns[:, 0] = vector / math.sqrt(np.vdot(vector, vector).real)
    columns[:, 1] = layout.field.mates(columns[:, 0])
    return columns


def _best_direction(M: Array, sign: int) -> Array:
    """The c that maximises the determinant | |M[0] c|² + sign |M[1] c|² | for its length.

    It is M* w, for the dominant eigenvector w of diag(1, sign) M M*. That matrix is 2 x 2, and
    the closed form is many times faster than a call to LAPACK.
    """
    M_H = M.conj().T
    (top, b), (_, bottom) = (M @ M_H).tolist()
    a = top.real
    d = sign * bottom.real
    discriminant = (a - d) * (a - d) / 4 + sign * abs(b) * abs(b)
    value = (a + d) / 2 + math.copysign(math.sqrt(max(discriminant, 0.0)), a + d)
    # Of the two formulas for the eigenvector, take the one that does not cancel.
    if abs(value - d) >= abs(value - a):
        weights = [value - d, sign * b.conjugate()]
    else:
        weights = [b, value - a]
    return np.asarray(M_H @ weights)


def _determinant_and_adjugate(M: list[list[complex]]) -> tuple[complex, Array]:
    """Of a 1 x 1 or 2 x 2 matrix, without LAPACK's overhead."""
    if len(M) == 1:
        return M[0][0], _IDENTITY[:1, :1]
    (a, b), (c, d) = M
    return a * d - b * c, np.array([[d, -b], [-c, a]])
