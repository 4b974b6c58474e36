"""Carry states of x' = M x through time, by scaling and squaring with a Taylor series.

Over a short enough step, the series gives exp(M step). Squaring that again and again gives the
leaps over 2, 4, 8, ... steps. Any duration is a fraction of a step, which the series covers,
and a whole number of steps, which takes one leap for each of its binary digits.

Only sums and products of entries occur. So zeros stay zero, a small entry keeps its own digits,
and the units of the states do not matter. What can go wrong is cancellation: see `_steadiest`.

For scaling and squaring, see Al-Mohy and Higham, SIAM J. Matrix Anal. Appl. 31 (2009), which
SciPy's ``expm`` follows. That has a Padé approximant where this has the series.
"""

import numpy as np

from qpp.algebra._arrays import EPS, Array, complex_parts
from qpp.algebra._matrix import OutOfRangeError
from qpp.algebra._units import natural_size

# Steps in the time that the fastest mode takes. With 4, a dozen terms reach round-off.
_STEPS_PER_RATE = 4
# That dozen, after another dozen that may be needed to get along a chain of integrators.
_MOST_TERMS = 24
# Within this distance of 1, a diagonal entry has more digits as its difference from 1.
_NEAR_ONE = 0.5


class Propagator:
    """Applies exp(M t) for many t. It is quickest where t is a multiple of ``interval``."""

    def __init__(self, M: Array, interval: float) -> None:
        # The series only reaches so far along a chain of states, so take a step for each state.
        steps = max(_STEPS_PER_RATE * natural_size(complex_parts(M)) * interval, len(M))
        self._step = interval / 2 ** np.ceil(np.log2(steps))
        # States are rows, so every matrix here is transposed.
        self._generator = M.T * self._step
        change = self._change(np.eye(len(M)), np.ones(len(M)))
        self._leaps = [np.eye(len(M)) + change]
        self._excess = change.diagonal()  # the last leap's diagonal, less 1

    def advance(self, states: Array, durations: Array) -> Array:
        """Each row of ``states``, after its own duration."""
        steps = durations / self._step
        if not np.isfinite(steps).all():
            raise OutOfRangeError("the size of A, times the time, overflows double precision")
        whole = np.rint(steps)
        states = states + self._change(states, steps - whole)
        digit = 0
        while whole.any():
            half = np.floor(whole / 2)
            odd = np.flatnonzero(whole > 2 * half)
            states[odd] = _product(states[odd], self._leap(digit))
            whole = half
            digit += 1
        return states

    def _change(self, states: Array, fractions: Array) -> Array:
        """What each row gains in its fraction of a step: the Taylor series, less its first term."""
        term = states
        total = np.zeros_like(states, dtype=self._generator.dtype)
        for order in range(1, _MOST_TERMS + 1):
            term = term @ self._generator
            term *= fractions[:, None] / order
            total += term
            if np.all(abs(term) <= EPS * abs(states + total)):
                break
        return total

    def _leap(self, digit: int) -> Array:
        """The exponential over 2**digit steps."""
        while len(self._leaps) <= digit:
            leap, self._excess = _square(self._leaps[-1], self._excess)
            self._leaps.append(leap)
        return self._leaps[digit]


def _square(leap: Array, excess: Array) -> tuple[Array, Array]:
    """The square of a leap, and its diagonal less 1.

    In a step that suits a fast mode, a slow one changes by so little that 1 + change would round
    it away. So the diagonal's excess over 1 is squared by itself: (1 + e)² = 1 + e (2 + e).
    Entry (i, i) also gains its round trips, the sum of leap[i, j] leap[j, i] over j ≠ i.
    """
    round_trips = leap * leap.T  # NaN where an idle mode overflowed, but has no way back
    np.fill_diagonal(round_trips, 0)
    excess = excess * (2 + excess) + np.nansum(round_trips, axis=1)
    square = _product(leap, leap)
    is_near_one = abs(excess) < _NEAR_ONE
    diagonal = np.where(is_near_one, 1 + excess, square.diagonal())
    np.fill_diagonal(square, diagonal)
    return square, np.where(is_near_one, excess, diagonal - 1)


def _product(states: Array, leap: Array) -> Array:
    """``states @ leap``, in which a row that overflowed does no harm while its state is zero."""
    is_lost = ~np.isfinite(leap.sum(axis=1))
    product = states @ np.where(is_lost[:, None], 0, leap)
    product[states[:, is_lost].any(axis=1)] = np.nan
    return np.asarray(product)
