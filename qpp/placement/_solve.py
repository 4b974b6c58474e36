"""Linear equations whose unknowns may be in any units, and may outnumber the equations."""

import numpy as np
import scipy.linalg

from qpp.algebra._arrays import Array

# The rows are known to be independent, so no pivot is to count as zero.
_NO_CUTOFF = 1e-300


def least_solution(M: Array, wanted: Array) -> Array:
    """The smallest X with M X = wanted, by elimination or QR: an SVD would drown a weak column."""
    if len(M) == M.shape[1]:
        return np.linalg.solve(M, wanted)
    return np.asarray(scipy.linalg.lstsq(M, wanted, _NO_CUTOFF, lapack_driver="gelsy")[0])
