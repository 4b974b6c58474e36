"""The vectors that feedback can make into eigenvectors for a given pole.

In staircase form, feedback rewrites the first block of rows of A and no other. So x can be
an eigenvector for λ exactly when the remaining rows of (A - λI) x vanish. The ends of the
chains are free, and back substitution gives the other states, for all poles at once.
"""

from dataclasses import dataclass

import numpy as np

from qpp.algebra._arrays import EPS, Array
from qpp.control.controllability._staircase import Staircase
from qpp.placement._layout import Layout

# How far a basis may grow, and so how many digits it may lose, before it is made orthonormal.
_MAX_GROWTH = 100.0
# With very many inputs the bases would fill the memory, so only part of each is searched.
# They get 64 MB in all, but never so few dimensions that no choice is left.
_MAX_ENTRIES = 4_000_000
_MIN_DIMENSION = 8


@dataclass(frozen=True)
class Subspaces:
    """An eigenvector is named by its coordinates: a unit column, on its pole's basis."""

    layout: Layout
    bases: Array  # orthonormal, and indexed by pole, row and basis vector
    inputs: Array  # what each basis vector needs, but for one factor that all share

    def eigenvectors(self, coordinates: Array) -> Array:
        """The matrix X."""
        return self.layout.with_mates((self.bases @ coordinates)[..., 0].T)

    def nearest(self, vectors: Array) -> Array:
        """The coordinates that come nearest to these columns, one for each pole."""
        # Where a real vector is wanted, this gives two conjugate ones different stand-ins.
        vectors = np.where(self.layout.has_mate, vectors, vectors.real + vectors.imag)
        projections = (vectors.T.conj()[:, None] @ self.bases).conj().swapaxes(1, 2)
        projections += EPS  # a vector may be orthogonal to its subspace
        return np.asarray(projections / np.linalg.norm(projections, axis=1, keepdims=True))


def subspaces(form: Staircase, layout: Layout) -> Subspaces:
    bases = _bases(form, layout)
    inputs = _inputs(form, layout, bases)
    return Subspaces(layout, bases, inputs / (abs(inputs).max() or 1.0))


def _inputs(form: Staircase, layout: Layout, bases: Array) -> Array:
    """For each basis vector x, the smallest w with A x - x λ = B w, in the user's units."""
    a = layout.field.matrix(form.A[: form.blocks[0]])
    b = layout.field.matrix(form.B[: form.blocks[0]])
    excess = a @ bases - bases[:, : len(a)] * layout.poles[:, None, None]
    units = 2.0 ** form.input_units.repeat(layout.field.width)
    return np.asarray(np.linalg.pinv(b, rtol=0) @ excess * units[:, None])


def _bases(form: Staircase, layout: Layout) -> Array:
    H = layout.field.matrix(form.A)
    width = layout.field.width
    bases = _free_rows(form, layout)  # indexed by row first, so that one product serves all poles
    block_starts = np.cumsum([0, *form.blocks])
    for state, driver in reversed(list(enumerate(form.drivers, start=form.blocks[0]))):
        # This state's rows of (H - λI) x = 0 leave only its driver unknown.
        rows = slice(width * state, width * (state + 1))
        drivers_block = np.searchsorted(block_starts, driver, side="right") - 1
        nonzero = slice(width * block_starts[drivers_block], None)
        known_terms = H[rows, nonzero] @ bases[nonzero].reshape(-1, bases[0].size)
        solved = layout.poles[:, None] * bases[rows] - known_terms.reshape(bases[rows].shape)
        solved /= H[width * state, width * driver].real
        bases[width * driver : width * (driver + 1)] = solved
        if abs(solved).max() > _MAX_GROWTH:
            _orthonormalise(bases)
    _orthonormalise(bases)
    return np.ascontiguousarray(bases.swapaxes(0, 1))


def _free_rows(form: Staircase, layout: Layout) -> Array:
    """The bases with only the rows of the chains' ends filled in."""
    width = layout.field.width
    size = width * len(form.A)
    count = len(layout.poles)
    free = [width * end + row for end in form.chain_ends for row in range(width)]
    affordable = max(_MIN_DIMENSION, _MAX_ENTRIES // (size * count))
    bases = np.zeros((size, count, min(len(free), affordable)), dtype=complex)
    if len(free) <= affordable:
        bases[free] = np.eye(len(free))[:, None]
    else:
        sample = np.random.default_rng(0).normal(size=(len(free), count, affordable))
        bases[free] = sample / np.sqrt(len(free))
    return bases


def _orthonormalise(bases: Array) -> None:
    # Dividing by R, unlike taking Q, keeps the small rows accurate and the zero rows zero.
    by_pole = bases.swapaxes(0, 1)
    by_pole[...] = by_pole @ np.linalg.inv(np.linalg.qr(by_pole, mode="r"))
