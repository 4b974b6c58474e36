"""Sums and products of matrices with about seven more digits than doubles give, on any system.

A result is kept as two arrays of doubles: its rounded value, and the rest that rounding left over.
"""

from dataclasses import dataclass

import numpy as np

from qpp.algebra._arrays import Array

_DOUBLE_BITS = 53


@dataclass(frozen=True)
class Precise:
    rounded: Array
    rest: Array | float = 0.0

    @property
    def H(self) -> "Precise":
        return Precise(self.rounded.conj().T, np.conj(self.rest).T)


def precise_sum(left: Array | Precise, right: Array | Precise) -> Precise:
    """``left + right``."""
    left = _as_precise(left)
    right = _as_precise(right)
    total = _two_sum(left.rounded, right.rounded)
    return _two_sum(total.rounded, total.rest + left.rest + right.rest)


def precise_product(left: Array | Precise, right: Array | Precise) -> Precise:
    """``left @ right``, at the speed of BLAS.

    Each factor is split into its leading bits and a small tail. The leading bits are so few that
    their products, and the sums of those, are exact. Only the terms with a tail are rounded.
    """
    left = _as_precise(left)
    right = _as_precise(right)
    # Leading bits are counted from a row's largest entry, so even out the index that is summed.
    exponents = (_exponents(left.rounded, axis=0).T - _exponents(right.rounded, axis=1)) // 2
    units = np.ldexp(1.0, exponents)
    # A complex product has twice as many terms as a real one, and their sum needs room to grow.
    bits = (_DOUBLE_BITS - (2 * len(units)).bit_length()) // 2
    left_lead = _leading_bits(left.rounded / units.T, bits, axis=1) * units.T
    right_lead = _leading_bits(right.rounded * units, bits, axis=0) / units

    left_tail = left.rounded - left_lead + left.rest
    right_tail = right.rounded - right_lead + right.rest
    return _two_sum(left_lead @ right_lead, left_lead @ right_tail + left_tail @ right.rounded)


def _as_precise(M: Array | Precise) -> Precise:
    return M if isinstance(M, Precise) else Precise(M)


def _two_sum(a: Array, b: Array | float) -> Precise:
    """Knuth's sum: what rounding took from each term is found exactly."""
    total = a + b
    kept_of_b = total - a
    kept_of_a = total - kept_of_b
    return Precise(total, (a - kept_of_a) + (b - kept_of_b))


def _leading_bits(M: Array, bits: int, axis: int) -> Array:
    """Round to so many bits of the largest entry along the axis."""
    last_place = np.ldexp(1.0, _exponents(M, axis) - bits)
    return np.asarray(np.round(M / last_place) * last_place)


def _exponents(M: Array, axis: int) -> Array:
    return np.asarray(np.frexp(abs(M).max(axis=axis, keepdims=True))[1])
