"""Compute a response of x' = A x in the basis where round-off harms it least.

The user's own states come first, since there a faint state keeps its digits beside a large one.
But the powers of a matrix that is far from normal, such as a high-gain loop, are small
differences of huge products, and squaring loses them. In a Schur basis the matrix is triangular,
and those products never arise. The price is that each state gets the round-off of the largest.

Which loss is worse is measured. Each response is computed again in slightly different units,
which changes nothing but how everything is rounded. The distance between the two runs is the
doubt, and each state is taken from where its doubt is least.
"""

from collections.abc import Callable

import numpy as np

from qpp.algebra._arrays import EPS, Array
from qpp.algebra._basis import Basis, balancing_units, schur_basis, unit_basis

# The error that `simulate` allows itself, as a share of a state's peak.
_ALLOWED = 1e-10
# A doubt ends the search only if it is far smaller, because two runs can agree by chance.
_STEADY = _ALLOWED / 100
# Doubts within this factor of each other are a tie, which is not worth another whole run.
_TIE = 4
# The second run repeats at least this many of the columns, evenly spread. That shows round-off.
_CHECKED_COLUMNS = 200
# Long doubles have no BLAS, so larger matrices do without. The limit is a round figure.
_MOST_LONG_ROWS = 32
_ALL = slice(None)


def steadiest(
    A: Array, respond: Callable[[Basis, slice], Array], *, scale_each_column: bool
) -> Array:
    """The best of what ``respond`` returns: some columns, with a row for each of the user's states.

    The columns are the times of one response. With ``scale_each_column`` they are separate
    responses, each judged by its own size.
    """
    units = balancing_units(A)
    own = unit_basis(A, units)
    twin = unit_basis(A, units * np.random.default_rng(0).uniform(1, 1.5, len(A)))

    best = respond(own, _ALL)
    stride = max(best.shape[1] // _CHECKED_COLUMNS, 1)
    checked = slice(None, None, -stride)  # backwards, so that the last column is among them
    sizes = _column_sizes(best / units[:, None]) if scale_each_column else np.ones(best.shape[1])

    def doubt_in(first: Array, basis: Basis) -> Array:
        return _peaks((first - respond(basis, checked)) / sizes[checked])

    def is_within(doubt: Array, share: float) -> Array:
        return np.asarray(np.isfinite(doubt) & (doubt <= share * _peaks(best / sizes)))

    # 1. The user's own states, which nearly always serve.
    own_doubt = doubt_in(best[:, checked], twin)
    if is_within(own_doubt, _STEADY).all():
        return best

    # 2. The Schur basis, for the states that are clearly steadier there.
    turned = schur_basis(own)
    turned_doubt = doubt_in(respond(turned, checked), schur_basis(twin))
    is_better = _TIE * turned_doubt <= own_doubt
    if is_better.any():
        best[is_better] = respond(turned, _ALL)[is_better]
    doubt = np.where(is_better, turned_doubt, own_doubt)

    # 3. Where neither is good enough, as in a filter of order 20, a few more digits may do.
    long_doubt = own_doubt * (np.finfo(np.longdouble).eps / EPS)
    would_gain = (long_doubt < doubt) & ~is_within(doubt, _ALLOWED)
    if would_gain.any() and len(A) <= _MOST_LONG_ROWS:
        long_A = A.astype(np.result_type(A, np.longdouble))
        best[would_gain] = respond(unit_basis(long_A, units), _ALL)[would_gain]
    return best


def _peaks(states: Array) -> Array:
    """The largest modulus in each row; infinite if anything overflowed."""
    peaks = abs(states).max(axis=1)
    return np.where(np.isnan(peaks), np.inf, peaks)


def _column_sizes(states: Array) -> Array:
    """About the largest modulus in each column, and 1 where that is zero or has overflowed."""
    return np.asarray(np.ldexp(0.5, np.frexp(_peaks(states.T))[1]))
