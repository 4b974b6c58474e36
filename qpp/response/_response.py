"""The response of x' = A x + B u to an input that is a polynomial in pieces.

Within a piece, the input and its derivatives obey a linear equation of their own: each is the
integral of the next. With them as further states, the system has no input, and a matrix
exponential solves it exactly, however stiff A is. There are three steps:

1. Find what each piece of the input does to a plant at rest. Call that its kick.
2. Add up the kicks, each carried forward in time, to get the state at each piece's start.
3. From there, advance to the times that were asked for.
"""

import numpy as np
from scipy.linalg import block_diag
from scipy.special import factorial

from qpp.algebra._arrays import Array, Parts
from qpp.algebra._fields import smallest_field
from qpp.response._pieces import Pieces
from qpp.response._propagator import Propagator
from qpp.response._steadiest import steadiest


def response(A: Parts, B: Parts, x0: Parts, times: Array, u: Pieces) -> Parts:
    """The states, with a column for each time. ``times`` must span more than an instant."""
    field = smallest_field(A, B, x0, u.coefficients)
    start = field.columns(field.matrix(x0))
    interval = np.ptp(times) / (len(times) - 1)
    # Each row holds u, u', u'', ... at the start of a piece.
    inputs = field.columns(field.matrix(_derivatives(u, interval))).T
    edges = u.edges[:-1]
    piece = np.searchsorted(edges, times, side="right") - 1

    def respond(a: Array, start_and_b: Array) -> Array:
        """The three steps, in any basis. ``joint`` moves the state x, u, u', u'', ..."""
        b = start_and_b[:, 1:]
        n, m = b.shape
        joint = block_diag(a, np.eye(inputs.shape[1], k=m) / interval)
        joint[:n, n : n + m] = b
        driven = Propagator(joint, interval)

        at_rest = np.hstack([np.zeros((len(inputs), n)), inputs])
        kicks = driven.advance(at_rest[:-1], np.diff(edges))[:, :n]
        kicks = np.vstack([start_and_b[:, 0], kicks])
        sums = _accumulate(Propagator(a, interval), kicks, edges)
        at_edges = np.hstack([sums, inputs])
        return driven.advance(at_edges[piece], times - edges[piece])[:, :n].T

    states = steadiest(respond, field.matrix(A), np.hstack([start, field.matrix(B)]))
    # A change of basis, there and back, would leave round-off in the start.
    states[:, times == times[0]] = start
    return field.parts(states)


def _accumulate(propagator: Propagator, kicks: Array, times: Array) -> Array:
    """The state at each time: the sum of the kicks so far, each advanced from its own time.

    This is a prefix sum by halving, which needs no loop over the times. Moving each even-numbered
    kick on to the next time leaves half as many. Their sums are the odd-numbered states, and each
    even-numbered state is one interval on from one of those.
    """
    if len(kicks) == 1:
        return kicks
    intervals = np.diff(times)
    merged = kicks[1::2] + propagator.advance(kicks[:-1:2], intervals[::2])
    states = kicks.copy()
    states[1::2] = _accumulate(propagator, merged, times[1::2])
    states[2::2] += propagator.advance(states[1:-1:2], intervals[1::2])
    return states


def _derivatives(u: Pieces, interval: float) -> Parts:
    """A column u, u', u'', ... for each piece's start, with ``interval`` as the unit of time."""
    count, terms = u.coefficients.shape[:2]
    orders = np.arange(terms)
    widths = np.diff(u.edges) / interval
    factors = factorial(orders) / widths[:, None] ** orders
    derivatives = u.coefficients * factors[..., None, None]
    return np.asarray(derivatives.reshape(count, -1, 4).swapaxes(0, 1))
