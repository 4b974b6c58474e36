"""The vectors that feedback can make into eigenvectors for a given pole.

In staircase form, feedback rewrites the first block of rows of A and no other. So x can be
an eigenvector for λ exactly when the remaining rows of (A - λI) x vanish. The ends of the
chains are free, and back substitution gives the other states, for all poles at once.
"""

import numpy as np

from qpp.algebra._arrays import Array
from qpp.control.controllability._staircase import Staircase
from qpp.placement._layout import Layout

# How far a basis may grow, and so how many digits it may lose, before it is made orthonormal.
_MAX_GROWTH = 100.0
# With very many inputs the bases would fill the memory, so only part of each is searched.
# They get 64 MB in all, but never so few dimensions that no choice is left.
_MAX_ENTRIES = 4_000_000
_MIN_DIMENSION = 8


def eigenvector_subspaces(form: Staircase, layout: Layout) -> Array:
    """An orthonormal basis for each pole, indexed by pole, row and basis vector."""
    H = layout.matrix(form.A)
    width = layout.width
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
    size = layout.width * len(form.A)
    count = len(layout.poles)
    free = [layout.width * end + row for end in form.chain_ends for row in range(layout.width)]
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
