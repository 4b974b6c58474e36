"""Units for the states, so that no result depends on those that the user happened to choose.

Units are powers of two, so a change of units changes no digit. There are two kinds.

- For x' = A x alone, balancing makes each state's row of A match its column. States that drive
  each other form a group, and each group is balanced by itself.
- With inputs, a state's unit is the strength of the strongest path from an input to it: the
  product of the entries of B and A along the path, each entry of A divided by a rate. Unlike
  balancing, this also works for diagonal and triangular plants. These units are given by their
  exponents. Even ones suit the plant's fastest rate, and slow ones its slowest target.
"""

import numpy as np
import scipy.linalg
from scipy.sparse.csgraph import connected_components

from qpp.algebra._arrays import Array, Parts, modulus, quiet

# Units that span no more than this many powers of two are left as the user chose them.
_HARMLESS_SPREAD = 8
# So are wider ones than this, as along a very long chain: the gain would underflow in them.
_WIDEST_SPREAD = 900


def natural_size(A: Parts) -> float:
    """The size of a square matrix in the best units: the spectral radius of its moduli."""
    return float(abs(np.linalg.eigvals(modulus(A))).max())


def balancing_units(A: Array) -> Array:
    """A power of two for each state, such that in those units A's rows match its columns."""
    # Between groups there is no best ratio, and LAPACK would run to the end of the range.
    labels = label_groups(A)
    within_groups = np.where(labels[:, None] == labels, abs(A), 0)
    return np.asarray(scipy.linalg.lapack.dgebal(within_groups, scale=True)[3])


def label_groups(A: Array) -> Array:
    """For each state, the number of its group."""
    return np.asarray(connected_components(A != 0, connection="strong")[1])


def state_exponents(A: Parts, B: Parts) -> Array:
    """The units that suit the plant's own, fastest rate."""
    return _exponents(A, B, natural_size(A))


def slow_exponents(A: Parts, B: Parts, rate: float) -> Array:
    """The units that suit motion as slow as ``rate``, if A's couplings allow it.

    The diagonal couples nothing, so a fast lag or a delay does not set the pace here.
    """
    couplings = A.copy()
    couplings[np.diag_indices(len(A))] = 0
    # Below the natural size, a path would grow stronger with each turn round a cycle.
    return _exponents(couplings, B, max(rate, natural_size(couplings)))


def in_units(A: Parts, B: Parts, exponents: Array) -> tuple[Parts, Parts]:
    """The same plant, with each state counted in its power of two."""
    by_row = exponents[:, None, None]
    by_column = exponents[None, :, None]
    return np.ldexp(A, by_column - by_row), np.ldexp(B, -by_row)


@quiet
def _exponents(A: Parts, B: Parts, rate: float) -> Array:
    # Integrators have no rate of their own. A missing link has the logarithm -inf.
    links = np.log2(modulus(A) / (rate or 1.0))
    strength = _strongest_paths(links, _feeds(B))
    is_reached = np.isfinite(strength)
    weakest = strength[is_reached].min(initial=0.0)
    if not _HARMLESS_SPREAD < strength.max() - weakest < _WIDEST_SPREAD:
        return np.zeros(len(A), dtype=int)
    return np.asarray(np.where(is_reached, strength, weakest).round(), dtype=int)


def _feeds(B: Parts) -> Array:
    """The logarithm of each state's strongest input, every input being scaled to a peak of 1."""
    feeds = np.log2(modulus(B))
    peaks = np.nan_to_num(feeds.max(axis=0), neginf=0.0)
    return np.asarray((feeds - peaks).max(axis=1))


def _strongest_paths(links: Array, feeds: Array) -> Array:
    """Lengthen the paths one link at a time, as the Bellman-Ford algorithm does."""
    strength = feeds
    for _ in links:
        extended = np.maximum(strength, (links + strength).max(axis=1))
        if not np.any(extended > strength):
            break
        strength = extended
    return strength
