"""The matrix exponential, as the free responses from the unit vectors."""

import numpy as np

from qpp.algebra._arrays import Array, MatrixLike, quiet
from qpp.algebra._fields import smallest_field
from qpp.algebra._input import read_square
from qpp.algebra._matrix import Matrix, wrap
from qpp.response._propagator import Propagator
from qpp.response._steadiest import steadiest


@quiet
def expm(A: MatrixLike) -> Matrix:
    """The matrix exponential. It is real, or complex, if ``A`` is.

    Each column is a free response, computed as by :func:`simulate` and with the same accuracy.

    Examples
    --------
    >>> qpp.allclose(qpp.expm(np.pi / 2 * qpp.j), "j")
    True
    """
    parts = read_square(A, "A")
    field = smallest_field(parts)
    matrix = field.matrix(parts)
    unit_vectors = field.columns(np.eye(len(matrix)))
    return wrap(field.parts(steadiest(_after_unit_time, matrix, unit_vectors, separate=True)))


def _after_unit_time(A: Array, starts: Array) -> Array:
    return Propagator(A, 1.0).advance(starts.T, np.ones(len(starts.T))).T
