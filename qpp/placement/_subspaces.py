"""The vectors that feedback can make into eigenvectors for a given pole.

In staircase form, feedback rewrites the first block of rows of A and no other. So x can be
an eigenvector for λ exactly when the remaining rows of (A - λI) x vanish. The ends of the
chains are free, and back substitution gives the other states, for all poles at once.

A quaternionic gain is designed on the complex adjoint, and a real gain on the real matrix. In
both, an eigenvector for λ has a mate for conj(λ). Only a real gain's real pole has none.
"""

import numpy as np

from qpp.algebra._arrays import EPS, Array
from qpp.algebra._fields import Field
from qpp.control.controllability._staircase import Staircase
from qpp.placement._solve import least_solution

# How far a basis may grow, and so how many digits it may lose, before it is made orthonormal.
_MAX_GROWTH = 100.0
# With very many inputs the bases would fill the memory, so only part of each is searched.
# They get 64 MB in all, but never so few dimensions that no choice is left.
_MAX_ENTRIES = 4_000_000
_MIN_DIMENSION = 8


class Subspaces:
    """An eigenvector is named by its coordinates: a unit column, on its pole's basis."""

    def __init__(self, form: Staircase, poles: Array, field: Field) -> None:
        self.form = form
        self.field = field  # the gain's: real or quaternionic
        self.poles = poles  # for a real gain, a non-real one stands for its pair
        self.has_mate = (poles.imag != 0) | (field is Field.QUATERNION)
        self.eigenvalues = np.append(poles, poles[self.has_mate].conj())
        self.bases = _bases(form, poles, field)  # orthonormal; by pole, row and basis vector
        self.inputs = _inputs(form, poles, field, self.bases)  # what each basis vector needs
        self.no_gain = EPS * (abs(self.inputs).max() or 1.0)  # a smaller one is round-off

    def combine(self, bases: Array, coordinates: Array) -> Array:
        """A column for each pole, and then their mates: X from the bases, or W from the inputs."""
        vectors = (bases @ coordinates)[..., 0].T
        return np.hstack([vectors, self.field.mates(vectors[:, self.has_mate])])

    def nearest(self, vectors: Array) -> Array:
        """The coordinates that come nearest to these columns, one for each pole."""
        # Where a real vector is wanted, this gives two conjugate ones different stand-ins.
        vectors = np.where(self.has_mate, vectors, vectors.real + vectors.imag)
        projections = (vectors.T.conj()[:, None] @ self.bases).conj().swapaxes(1, 2)
        return np.asarray(projections / np.linalg.norm(projections, axis=1, keepdims=True))


def _inputs(form: Staircase, poles: Array, field: Field, bases: Array) -> Array:
    """For each basis vector x, the smallest w with A x - x λ = B w."""
    a = field.matrix(form.A[: form.blocks[0]])
    b = field.matrix(form.B[: form.blocks[0]])
    excess = a @ bases - bases[:, : len(a)] * poles[:, None, None]
    return np.asarray(least_solution(b, np.eye(len(b))) @ excess)


def _bases(form: Staircase, poles: Array, field: Field) -> Array:
    H = field.matrix(form.A)
    rows_of = np.arange(len(H)).reshape(-1, field.width)  # each state's rows
    # Indexed by row first, so that one product serves all poles.
    bases = _free_rows(rows_of[form.chain_ends].ravel(), len(H), len(poles))
    for state, driver in reversed(list(enumerate(form.drivers, start=form.blocks[0]))):
        # This state's rows of (H - λI) x = 0 leave only its driver unknown.
        rows = rows_of[state]
        solved = poles[:, None] * bases[rows] - np.tensordot(H[rows], bases, axes=1)
        solved /= form.A[state, driver, 0]
        bases[rows_of[driver]] = solved
        if abs(solved).max() > _MAX_GROWTH:
            _orthonormalise(bases)
    _orthonormalise(bases)
    return np.ascontiguousarray(bases.swapaxes(0, 1))


def _free_rows(free: Array, size: int, count: int) -> Array:
    """So many bases, with only the rows of the chains' ends filled in."""
    affordable = max(_MIN_DIMENSION, _MAX_ENTRIES // (size * count))
    bases = np.zeros((size, count, min(len(free), affordable)), dtype=complex)
    if len(free) <= affordable:
        bases[free] = np.eye(len(free))[:, None]
    else:
        bases[free] = np.random.default_rng(0).normal(size=(len(free), count, affordable))
    return bases


def _orthonormalise(bases: Array) -> None:
    # Dividing by R, unlike taking Q, keeps the small rows accurate and the zero rows zero.
    by_pole = bases.swapaxes(0, 1)
    by_pole[...] = by_pole @ np.linalg.inv(np.linalg.qr(by_pole, mode="r"))
