"""Taking a real multiple of the identity off a matrix.

A real σ commutes with every quaternion. So A - σI has the eigenvectors of A, and its classes
less σ; and one gain serves both (A, B) and (A - σI, B). That matters for a quickly sampled
plant, which is I plus something small: round-off beside the I would swamp the rest.
"""

import numpy as np

from qpp.algebra._arrays import Parts
from qpp.algebra._units import natural_size

# A shift must shrink a matrix this many times. One that did less would win hardly a digit, and
# on a stiff plant it would swamp the slow classes.
_WORTHWHILE = 8


def dominant_shift(A: Parts) -> float:
    """The σ for which A is σI plus something much smaller, or 0 if there is none."""
    diagonal = np.diagonal(A[..., 0])
    shift = float(np.median(diagonal))
    allowed = abs(shift) / _WORTHWHILE
    # The diagonal alone settles it for most matrices, and at no cost.
    if not abs(diagonal - shift).max() < allowed:
        return 0.0
    return shift if natural_size(shifted(A, shift)) < allowed else 0.0


def shifted(A: Parts, shift: float) -> Parts:
    """A - σI."""
    result = A.copy()
    states = np.arange(len(A))
    result[states, states, 0] -= shift
    return result
