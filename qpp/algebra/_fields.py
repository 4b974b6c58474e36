"""The smallest of the reals, the complex numbers and the quaternions that holds some data.

A real problem that is solved on real arrays has an exactly real answer, at a small part of the
adjoint's cost. The same goes for a complex one.
"""

from enum import Enum, auto

import numpy as np

from qpp.algebra._adjoint import adjoint, from_left_columns, partner
from qpp.algebra._arrays import Array, Parts, complex_parts, is_real


class Field(Enum):
    REAL = auto()
    COMPLEX = auto()
    QUATERNION = auto()

    @property
    def width(self) -> int:
        """How many rows and columns stand for one entry."""
        return 2 if self is Field.QUATERNION else 1

    def matrix(self, parts: Parts) -> Array:
        """The real or complex matrix that stands for this one."""
        if self is Field.REAL:
            return parts[..., 0]
        if self is Field.COMPLEX:
            return np.asarray(parts[..., 0] + 1j * parts[..., 1])
        return adjoint(parts)

    def columns(self, matrix: Array) -> Array:
        """One column of such a matrix for each of the original's. They determine the rest."""
        return matrix[:, :: self.width]

    def parts(self, columns: Array) -> Parts:
        """The quaternion matrix that these columns stand for."""
        return from_left_columns(columns) if self is Field.QUATERNION else complex_parts(columns)

    def mates(self, vectors: Array) -> Array:
        """From eigenvectors of a real matrix or an adjoint, those for the conjugate eigenvalues."""
        return partner(vectors) if self is Field.QUATERNION else vectors.conj()


def smallest_field(*data: Parts) -> Field:
    if is_real(*data):
        return Field.REAL
    if any(parts[..., 2:].any() for parts in data):
        return Field.QUATERNION
    return Field.COMPLEX
