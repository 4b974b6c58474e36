"""An order of the states in which LAPACK keeps a graded matrix's small eigenvalues.

The QR algorithm keeps them if the large rows and columns come first. With the largest last, as
in a high-gain loop round a companion form, it can lose every digit. The given order is kept
unless it clearly does, so that the eigenvalues are otherwise the very ones that NumPy finds.
"""

import numpy as np
from scipy.linalg import lapack

from qpp.algebra._arrays import EPS, Array, Parts, modulus, quiet
from qpp.algebra._fields import smallest_field
from qpp.algebra._nudge import drift, nudged

# States whose sizes differ by less than this factor cannot cost each other many digits.
_GRADED = 16
# The given order may cost this many times what a change in the matrix's last digits does.
_TOLERATED = 100


def accurate_order(parts: Parts) -> Array:
    given = np.arange(len(parts))
    balanced = lapack.dgebal(modulus(parts), scale=True)[0]
    sizes = balanced.max(axis=0) + balanced.max(axis=1)
    if sizes.max() / _GRADED <= sizes.min():
        return given
    largest_first = np.argsort(-sizes, kind="stable")
    return largest_first if _loses_digits(parts, reordered(parts, largest_first)) else given


def reordered(parts: Parts, order: Array) -> Parts:
    return np.asarray(parts[np.ix_(order, order)])


@quiet
def _loses_digits(parts: Parts, graded: Parts) -> bool:
    """Whether the eigenvalues of ``parts`` are further from those of ``graded`` than need be."""
    field = smallest_field(parts)
    matrix = field.matrix(graded)
    values = np.linalg.eigvals(matrix)

    def worst_drift(other: Array) -> float:
        shares = drift(values, np.linalg.eigvals(other)) / abs(values)
        return float(np.nan_to_num(shares, nan=0.0, posinf=1.0).max())

    doubt = worst_drift(nudged(matrix, EPS * matrix)) + EPS
    return worst_drift(field.matrix(parts)) > _TOLERATED * doubt
