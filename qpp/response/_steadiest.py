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
from dataclasses import dataclass

import numpy as np
import scipy.linalg

from qpp.algebra._arrays import EPS, Array
from qpp.algebra._precise import precise_product
from qpp.algebra._units import balancing_units, label_groups

# A doubt under this share of a state's peak is no cause to try another basis. It is a hundredth of
# the error that `simulate` allows itself, because two runs can agree by chance.
_STEADY = 1e-12
# Doubts within this factor of each other are a tie, which is not worth another whole run.
_TIE = 4
# The second run repeats at least this many of the columns, evenly spread. That shows round-off.
_CHECKED_COLUMNS = 200


@dataclass(frozen=True)
class Basis:
    A: Array  # into @ (the user's A) @ back
    into: Array  # takes the user's states to this basis
    back: Array


def steadiest(
    A: Array, respond: Callable[[Basis, slice], Array], *, scale_each_column: bool
) -> Array:
    """The best of what ``respond`` returns: some columns, with a row for each of the user's states.

    The columns are the times of one response. With ``scale_each_column`` they are separate
    responses, each judged by its own size.
    """
    nudge = np.random.default_rng(0).uniform(1, 1.5, len(A))
    balanced = balancing_units(A)
    best = respond(_own_basis(A, balanced), slice(None))
    stride = max(best.shape[1] // _CHECKED_COLUMNS, 1)
    checked = slice(None, None, -stride)  # backwards, so that the last column is among them
    twin = respond(_own_basis(A, balanced * nudge), checked)
    sizes = _power_of_two(_peaks(twin.T / balanced)) if scale_each_column else 1.0
    peaks = _peaks(twin / sizes)
    doubt = _peaks((best[:, checked] - twin) / sizes)

    for units in (balanced, balanced * _shares(peaks / balanced)):
        if np.all(np.isfinite(doubt) & (doubt <= _STEADY * peaks)):
            break
        turned = _schur_basis(A, units)
        twin = respond(_schur_basis(A, units * nudge), checked)
        turned_doubt = _peaks((respond(turned, checked) - twin) / sizes)
        is_better = _TIE * turned_doubt < doubt
        if is_better.any():
            best[is_better] = respond(turned, slice(None))[is_better]
        doubt = np.where(is_better, turned_doubt, doubt)
    return best


def _own_basis(A: Array, units: Array) -> Basis:
    """The same states, each counted in its unit."""
    return Basis(A * (units / units[:, None]), np.diag(1 / units), np.diag(units))


def _schur_basis(A: Array, units: Array) -> Basis:
    """Each group of states in its own Schur vectors: none is mixed with one that it cannot feel."""
    own = _own_basis(A, units)
    labels = label_groups(A)
    vectors = np.zeros_like(A)
    for label in np.unique(labels):
        group = np.ix_(labels == label, labels == label)
        vectors[group] = scipy.linalg.schur(own.A[group])[1]
    inverse = vectors.conj().T
    turned = inverse @ own.A @ vectors
    # Each entry of that has the round-off of A's largest. One step of refinement removes it.
    mismatch = precise_product(np.hstack([own.A, -vectors]), np.vstack([vectors, turned]))
    turned += inverse @ mismatch.rounded
    return Basis(turned, inverse @ own.into, own.back @ vectors)


def _peaks(states: Array) -> Array:
    """The largest modulus in each row; infinite if anything overflowed."""
    peaks = abs(states).max(axis=1)
    return np.where(np.isnan(peaks), np.inf, peaks)


def _shares(peaks: Array) -> Array:
    """About each peak over the highest. One that fell between the times must not give a zero."""
    return _power_of_two(np.maximum(peaks / peaks.max(), EPS))


def _power_of_two(sizes: Array) -> Array:
    """About each size, and 1 / 2 where that is zero or has overflowed. Scaling by it is exact."""
    return np.ldexp(0.5, np.frexp(sizes)[1])
