"""How the eigenvector methods lay out a closed loop's eigenvectors as one complex matrix.

A quaternionic gain is designed on the complex adjoint, where an eigenvector for λ has a partner
for conj(λ). A real gain is designed on the real matrix, where an eigenvector for a non-real λ
has its complex conjugate. Either is called the vector's mate, and stands in the next column.
Only a real gain's real pole has none.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qpp.algebra._adjoint import adjoint, partner
from qpp.algebra._arrays import Array, Parts


@dataclass(frozen=True)
class Layout:
    poles: Array  # for a real gain, a non-real one stands for its pair
    real: bool

    @property
    def width(self) -> int:
        """How many rows a state has."""
        return 1 if self.real else 2

    @cached_property
    def has_mate(self) -> Array:
        if self.real:
            return np.asarray(self.poles.imag != 0)
        return np.ones(len(self.poles), dtype=bool)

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

    def matrix(self, parts: Parts) -> Array:
        """A matrix of the plant, as the one that acts on these vectors."""
        return parts[..., 0] if self.real else adjoint(parts)

    def mate(self, vectors: Array) -> Array:
        return vectors.conj() if self.real else partner(vectors)

    def with_mates(self, vectors: Array) -> Array:
        """The whole matrix, from one column for each pole."""
        X = np.empty((len(vectors), len(self.eigenvalues)), dtype=complex, order="F")
        X[:, self.first] = vectors
        X[:, self.first[self.has_mate] + 1] = self.mate(vectors[:, self.has_mate])
        return X


def left_inverse(X: Array) -> Array:
    """The inverse or, if some poles were left without an eigenvector, the pseudo-inverse."""
    return np.linalg.inv(X) if len(X) == X.shape[1] else np.linalg.pinv(X)
