"""Iterative refinement of a single-input gain, in Hessenberg form.

The recurrence behind the gain cancels digits when many poles lie close to the plant's own, as
in light damping. But each right zero z also fixes a closed-loop eigenvector x, and the row f
that feedback subtracts from the top of the matrix H must satisfy f x = (H x - x z)[0]. These n
equations are linear in f, and just then they are well conditioned. Each step solves them for
the residual, as iterative refinement does for any linear system.
"""

import numpy as np

from qpp.algebra._adjoint import adjoint, from_top_rows, product
from qpp.algebra._arrays import EPS, Array, Parts, modulus, to_parts, to_quaternions

# The round-off of a residual, relative to the terms that it is the sum of, with a margin.
_ROUND_OFF = 16 * EPS
# The scaling need only be rough, and settles in a few rounds.
_SCALING_ROUNDS = 10


def refine(H: Parts, feedback: Parts, zeros: Parts) -> Parts:
    """Improve the row that feedback subtracts from the top of the Hessenberg matrix H."""
    X = _eigenvectors(H, zeros)
    row_sizes, column_sizes = _equilibrate(modulus(X))
    X = X / column_sizes[:, None]
    even = adjoint(X / row_sizes[:, None, None])
    wanted = product(H[:1], X) - _times(X[0], zeros)
    size = np.inf
    while True:
        residual = wanted - product(feedback, X)
        previous = size
        size = abs(residual).max()
        terms = (modulus(H[0]) + modulus(feedback[0])) @ modulus(X) + modulus(wanted[0])
        noise = _ROUND_OFF * terms.max()
        # This is false for NaN too, which eigenvectors that overflow leave behind.
        if not noise < size < previous / 2:
            return feedback
        # Leave alone the directions in which the noise would grow beyond the error itself.
        inverse = from_top_rows(np.linalg.pinv(even, rtol=noise / size)[::2])
        feedback = feedback + product(residual, inverse) / row_sizes[:, None]


def _eigenvectors(H: Parts, zeros: Parts) -> Parts:
    """Unit columns with a real last entry that satisfy H x = x z in all rows but the first."""
    X = np.zeros_like(H)
    X[-1, :, 0] = 1
    for row in range(len(H) - 1, 0, -1):
        known_terms = product(H[row : row + 1, row:], X[row:])[0]
        X[row - 1] = (_times(X[row], zeros) - known_terms) / H[row, row - 1, 0]
        X[row - 1 :] /= np.hypot(1, modulus(X[row - 1]))[:, None]
    return X


def _equilibrate(sizes: Array) -> tuple[Array, Array]:
    """Divisors that give the rows and the columns about unit length, whatever the units."""
    columns = np.ones(len(sizes))
    for _ in range(_SCALING_ROUNDS):
        rows = np.hypot.reduce(sizes / columns, axis=1)
        columns = np.hypot.reduce(sizes / rows[:, None], axis=0)
    return rows, columns


def _times(left: Parts, right: Parts) -> Parts:
    return to_parts(to_quaternions(left) * to_quaternions(right))
