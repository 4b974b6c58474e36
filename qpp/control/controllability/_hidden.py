"""A second opinion on controllability: the Popov-Belevitch-Hautus test, on left eigenvectors.

No input reaches a mode whose left eigenvector y has y* B = 0. A long reduction to staircase form
can amplify round-off until such a mode seems reached, as with two identical subsystems, and
this test does not suffer from that. It counts only cancellation as evidence, so an input that
is merely small is not mistaken for none.

It can also acquit. On a narrow-band plant the staircase's pivots are small and swing with the
last digit of A, just as round-off would, while every y* B is large and steady.
"""

import numpy as np
import scipy.linalg

from qpp.algebra._adjoint import adjoint, from_left_columns
from qpp.algebra._arrays import Array, Parts, complex_parts, is_real
from qpp.algebra._fields import smallest_field
from qpp.algebra._nudge import nearest, nudged
from qpp.algebra._scalars import SAME, clusters

# A sum this small beside its terms is the round-off of a zero, eigenvectors being inexact.
_CANCELLED = 1e-12
# A Jordan block gives one eigenvector several times, to within this angle.
_PARALLEL = 1e-4
# A quantity is steady if a nudge of round-off size moves it by less than this share.
_STEADY = 0.1


def hidden_vectors(A: Parts, B: Parts, noise: float) -> Parts:
    """Independent columns that span the left eigenvectors y whose y* B cancels to round-off.

    The data may carry ``noise`` times the usual round-off.
    """
    values, vectors = np.linalg.eig(adjoint(A).conj().T)
    inputs = adjoint(B)
    found = []
    for group in clusters(values, _CANCELLED * abs(values)):
        y = _least_reached(vectors[:, group], inputs)
        terms = abs(y) @ abs(inputs)
        if terms.any() and np.all(abs(y.conj() @ inputs) <= _CANCELLED * noise * terms):
            found.append(y)
    if not found:
        return A[:, :0]
    return _independent_columns(from_left_columns(np.transpose(found)), is_real(A, B))


def reaches_every_mode(A: Parts, B: Parts) -> bool:
    """Whether the eigenvalues are all apart and every y* B is nonzero, beyond any round-off."""
    values, reach = _modes(A, B)
    nudged_values, nudged_reach = _modes(nudged(A, SAME * A), nudged(B, SAME * B))
    twins = nearest(values, nudged_values)
    gaps = abs(values[:, None] - values)
    np.fill_diagonal(gaps, np.inf)
    are_apart = abs(nudged_values[twins] - values) + _CANCELLED < _STEADY * gaps.min(axis=1)
    are_reached = abs(nudged_reach[twins] - reach) + _CANCELLED < _STEADY * reach
    return bool(np.all(are_apart & are_reached))


def _modes(A: Parts, B: Parts) -> tuple[Array, Array]:
    """The eigenvalues, and each unit left eigenvector's |y* B|, with A and B scaled to size 1."""
    field = smallest_field(A, B)  # the adjoint of a real matrix would have each eigenvalue twice
    a = field.matrix(A)
    b = field.matrix(B)
    values, vectors = np.linalg.eig(a.conj().T / (abs(a).max() or 1.0))
    return values, np.linalg.norm(vectors.conj().T @ b, axis=1) / (abs(b).max() or 1.0)


def _least_reached(eigenvectors: Array, inputs: Array) -> Array:
    """The unit vector y in their span for which y* B is smallest."""
    span = scipy.linalg.orth(eigenvectors, rcond=_PARALLEL)
    left_singular_vectors = np.linalg.svd(span.conj().T @ inputs)[0]
    return np.asarray(span @ left_singular_vectors[:, -1])


def _independent_columns(Y: Parts, real: bool) -> Parts:
    if real:
        # Each component is hidden too, and a real basis keeps the rest of the plant real.
        return complex_parts(scipy.linalg.orth(Y.reshape(len(Y), -1), rcond=_PARALLEL))
    span = scipy.linalg.orth(adjoint(Y), rcond=_PARALLEL)
    # Generic members of the span are independent over the quaternions too.
    dimension = span.shape[1]
    mix = np.random.default_rng(0).normal(size=(dimension, dimension // 2))
    return from_left_columns(span @ mix)
