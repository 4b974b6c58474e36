"""Units for the states in which no state is only faintly reached by the inputs.

A state's unit is the strength of the strongest path from an input to that state. A path's
strength is the product of the entries of B and A along it, each entry of A divided by a rate.
Unlike LAPACK's balancing, this also works for diagonal and triangular plants. Units are powers
of two, given by their exponents, so a change of units changes no digit.
"""

import numpy as np

from qpp.algebra._arrays import Array, Parts, modulus, quiet
from qpp.algebra._shift import natural_size

# Units that span no more than this many powers of two are left as the user chose them.
_HARMLESS_SPREAD = 8
# So are wider ones than this, as along a very long chain: the gain would underflow in them.
_WIDEST_SPREAD = 900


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
    strength = _strongest_paths(_links(A, rate), _feeds(B))
    is_reached = np.isfinite(strength)
    weakest = strength[is_reached].min(initial=0.0)
    if not _HARMLESS_SPREAD < strength.max() - weakest < _WIDEST_SPREAD:
        return np.zeros(len(A), dtype=int)
    return np.asarray(np.where(is_reached, strength, weakest).round(), dtype=int)


def _links(A: Parts, rate: float) -> Array:
    """The logarithm of each entry of A over the rate; -inf where there is no link."""
    links = np.log2(modulus(A))
    if rate:
        return np.asarray(links - np.log2(rate))
    # Integrators have no rate of their own, so their typical link stands in for one.
    return np.asarray(links - links[np.isfinite(links)].mean()) if A.any() else links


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
