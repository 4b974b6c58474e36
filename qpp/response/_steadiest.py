"""Compute a response of x' = A x in the basis where round-off harms it least.

The user's own states come first, since there a faint state keeps its digits beside a large one.
But the powers of a matrix that is far from normal, such as a high-gain loop, are small
differences of huge products, and squaring loses them. In a Schur basis the matrix is triangular,
and those products never arise. The price is that each state gets the round-off of the largest. So
the units matter: first those that balance A are tried, and then those in which all states peak
alike, which suit a filter of high order.

Which loss is worse is measured. Each response is computed again in slightly different units,
which changes nothing but how everything is rounded. The distance between the two runs is the
doubt, and each state is taken from where its doubt is least.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np
import scipy.linalg

from qpp.algebra._arrays import EPS, Array
from qpp.algebra._nudge import nudged
from qpp.algebra._precise import Precise
from qpp.algebra._units import balancing_units, label_groups

# A doubt under this share of a state's peak is no cause to try another basis. It is a hundredth of
# the error that `simulate` allows itself, because two runs can agree by chance.
_STEADY = 1e-12

# From A and some vectors in its basis, such as x0 and B, to states in that basis. All are columns.
Respond: TypeAlias = Callable[[Array, Array], Array]


def steadiest(respond: Respond, A: Array, vectors: Array, *, separate: bool = False) -> Array:
    """``respond(A, vectors)``, with the least round-off that is to be had.

    Its columns are the times of one response, or ``separate`` responses, each with its own size.
    """
    balanced = balancing_units(A)[:, None]
    best, twin = _run_twice(respond, A, vectors, balanced)
    sizes = _power_of_two(_peaks((twin / balanced).T)).T if separate else 1
    peaks = _peaks(twin / sizes)
    doubt = _peaks((best - twin) / sizes)
    # A peak that fell between the times must not give a unit of zero.
    shares = np.maximum(peaks / balanced / np.max(peaks / balanced), EPS)

    for units in (balanced, balanced * _power_of_two(shares)):
        if np.all(np.isfinite(doubt) & (doubt <= _STEADY * peaks)):
            break
        turned, twin = _run_twice(partial(_in_schur_basis, respond), A, vectors, units)
        turned_doubt = _peaks((turned - twin) / sizes)
        best = np.where(turned_doubt < doubt, turned, best)
        doubt = np.minimum(turned_doubt, doubt)
    return best


def _run_twice(respond: Respond, A: Array, vectors: Array, units: Array) -> list[Array]:
    """The response, computed in this column of units and in slightly different ones."""
    both = units, nudged(units, units / 10)
    return [each * respond(A * (each.T / each), vectors / each) for each in both]


def _in_schur_basis(respond: Respond, A: Array, vectors: Array) -> Array:
    """Each group of states in its own Schur vectors: none is mixed with one that it cannot feel."""
    labels = label_groups(A)
    back = np.zeros_like(A)
    for label in np.unique(labels):
        group = np.ix_(labels == label, labels == label)
        back[group] = scipy.linalg.schur(A[group])[1]
    into = back.conj().T
    turned = into @ A @ back
    # Each entry of that has the round-off of A's largest. One step of refinement removes it.
    mismatch = Precise(A) @ Precise(back) - Precise(back) @ Precise(turned)
    turned += into @ mismatch.rounded
    return np.asarray(back @ respond(turned, into @ vectors))


def _peaks(states: Array) -> Array:
    """A column with the largest modulus in each row; infinite if anything overflowed."""
    peaks = abs(states).max(axis=1, keepdims=True)
    return np.where(np.isnan(peaks), np.inf, peaks)


def _power_of_two(sizes: Array) -> Array:
    """About each size, and 1 where that is zero or has overflowed. Scaling by it is exact."""
    return np.ldexp(1.0, np.frexp(sizes)[1])
