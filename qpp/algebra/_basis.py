"""Units for the states of x' = A x.

States that drive each other, directly or not, form a group. Each group is treated by itself, so
a diagonal or triangular A is left alone, and no state is mixed with one that it does not feel.
"""

import numpy as np
import scipy.linalg
from scipy.sparse.csgraph import connected_components

from qpp.algebra._arrays import Array


def balancing_units(A: Array) -> Array:
    """A power of two for each state, such that in those units A's rows match its columns."""
    # Between groups there is no best ratio, and LAPACK would run to the end of the range.
    return np.asarray(scipy.linalg.lapack.dgebal(_sizes_within_groups(A), scale=True)[3])


def fastest_rate(A: Array) -> float:
    """A bound on the size of A's eigenvalues that hardly depends on the units of the states."""
    sizes = _sizes_within_groups(A)
    units = balancing_units(sizes)
    return float(np.linalg.norm(sizes * (units / units[:, None]), 1))


def label_groups(A: Array) -> Array:
    """For each state, the number of its group."""
    return np.asarray(connected_components(A != 0, connection="strong")[1])


def _sizes_within_groups(A: Array) -> Array:
    """The moduli of A's entries, without those by which one group drives another."""
    labels = label_groups(A)
    return np.where(labels[:, None] == labels, abs(A), 0).astype(float)
