"""How the eigenvector methods lay out a closed loop's eigenvectors as one complex matrix X.

A quaternionic gain is designed on the complex adjoint, and a real gain on the real matrix. In
both, an eigenvector for λ has a mate for conj(λ), which stands in the next column. Only a real
gain's real pole has none.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qpp.algebra._arrays import Array
from qpp.algebra._fields import Field


@dataclass(frozen=True)
class Layout:
    poles: Array  # for a real gain, a non-real one stands for its pair
    field: Field  # the gain's: real or quaternionic

    @cached_property
    def has_mate(self) -> Array:
        return np.asarray((self.poles.imag != 0) | (self.field is Field.QUATERNION))

    @cached_property
    def counts(self) -> Array:
        """How many columns each pole has."""
        return np.where(self.has_mate, 2, 1)

    @cached_property
    def first(self) -> Array:
        """The column of each pole's own vector."""
        return np.asarray(np.cumsum(self.counts) - self.counts)

    @cached_property
    def eigenvalues(self) -> Array:
        """One for each column."""
        values = np.repeat(self.poles, self.counts)
        values[self.first[self.has_mate] + 1] = self.poles[self.has_mate].conj()
        return values

    def with_mates(self, vectors: Array) -> Array:
        """The whole matrix, from one column for each pole."""
        X = np.empty((len(vectors), len(self.eigenvalues)), dtype=complex, order="F")
        # A vector with no mate overwrites its own conjugate.
        X[:, self.first + self.counts - 1] = self.field.mates(vectors)
        X[:, self.first] = vectors
        return X


def left_inverse(X: Array) -> Array:
    """The inverse or, if some poles were left without an eigenvector, the pseudo-inverse."""
    return np.linalg.inv(X) if len(X) == X.shape[1] else np.linalg.pinv(X)
