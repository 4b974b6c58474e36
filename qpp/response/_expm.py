"""The matrix exponential, as the free responses from the unit vectors."""

import numpy as np

from qpp.algebra._arrays import Array, MatrixLike, quiet
from qpp.algebra._fields import smallest_field
from qpp.algebra._input import read_square
from qpp.algebra._matrix import Matrix, wrap
from qpp.response._propagator import Propagator
from qpp.response._steadiest import Basis, steadiest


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

    def respond(basis: Basis, columns: slice) -> Array:
        starts = (basis.into @ unit_vectors[:, columns]).T
        ends = Propagator(basis.A, 1.0).advance(starts, np.ones(len(starts)))
        return np.asarray(basis.back @ ends.T)

    return wrap(field.parts(steadiest(matrix, respond, scale_each_column=True)))
