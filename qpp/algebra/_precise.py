"""Sums and products of matrices with about seven more digits than doubles give, on any system.

A result is kept as two arrays of doubles: its rounded value, and the rest that rounding left over.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from qpp.algebra._arrays import Array

_DOUBLE_BITS = 53


@dataclass(frozen=True)
class Precise:
    rounded: Array
    rest: Array | float = 0.0

    @property
    def H(self) -> Precise:
        return Precise(self.rounded.conj().T, np.conj(self.rest).T)

    def __add__(self, other: Precise) -> Precise:
        total = _two_sum(self.rounded, other.rounded)
        return _two_sum(total.rounded, total.rest + self.rest + other.rest)

    def __sub__(self, other: Precise) -> Precise:
        return self + Precise(-other.rounded, -other.rest)

    def __matmul__(self, other: Precise) -> Precise:
        """The product, at the speed of BLAS.

        Each factor is split into its leading bits and a small tail. The leading bits are so few
        that their products, and the sums of those, are exact. Only terms with a tail are rounded.
        """
        left = self.rounded
        right = other.rounded
        # Leading bits are counted from a row's largest entry, so even out the index that is summed.
        units = np.ldexp(1.0, (_exponents(left.T) - _exponents(right)) // 2)
        # A complex product has twice as many terms as a real one, and their sum needs room to grow.
        bits = (_DOUBLE_BITS - (2 * len(units)).bit_length()) // 2
        left_lead = _leading_bits(left / units.T, bits) * units.T
        right_lead = _leading_bits((right * units).T, bits).T / units

        left_tail = left - left_lead + self.rest
        right_tail = right - right_lead + other.rest
        return _two_sum(left_lead @ right_lead, left_lead @ right_tail + left_tail @ right)


def _two_sum(a: Array, b: Array | float) -> Precise:
    """Knuth's sum: what rounding took from each term is found exactly."""
    total = a + b
    kept_of_b = total - a
    kept_of_a = total - kept_of_b
    return Precise(total, (a - kept_of_a) + (b - kept_of_b))


def _leading_bits(M: Array, bits: int) -> Array:
    """Round each row to so many bits of its largest entry."""
    last_place = np.ldexp(1.0, _exponents(M) - bits)
    return np.asarray(np.round(M / last_place) * last_place)


def _exponents(M: Array) -> Array:
    """A column with the binary exponent of each row's largest entry."""
    return np.asarray(np.frexp(abs(M).max(axis=1, keepdims=True))[1])
