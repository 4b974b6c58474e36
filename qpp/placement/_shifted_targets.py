"""The targets for A - σI, given those for A. `qpp.algebra._shift` says why that helps."""

from fractions import Fraction

import numpy as np

from qpp.algebra._arrays import Parts


def shifted_zeros(zeros: Parts, shift: float) -> Parts:
    return np.asarray(zeros - [shift, 0, 0, 0])


def shifted_polynomial(coefficients: Parts, shift: float) -> Parts:
    """The coefficients of p(λ + σ), whose zeros are those of p less σ.

    This is Horner's rule, repeated. Its sums cancel nearly all their digits, so they are exact.
    """
    if not shift:
        return coefficients
    exact = np.array([[Fraction(part) for part in row] for row in coefficients])
    degree = len(exact) - 1
    for settled in range(degree):
        for power in reversed(range(settled, degree)):
            exact[power] += exact[power + 1] * Fraction(shift)
    return np.asarray(exact, dtype=float)
