"""The response of x' = A x + B u to an input that is a polynomial in pieces.

Within a piece, the input and its derivatives obey a linear equation of their own: each is the
integral of the next. With them as further states, the system has no input, and a matrix
exponential solves it exactly, however stiff A is. There are three steps:

1. Find what each piece of the input does to a plant at rest. Call that its kick.
2. Add up the kicks, each carried forward in time, to get the state at each piece's start.
3. From there, advance to the times that were asked for.
"""

from functools import partial

import numpy as np
from scipy.special import factorial

from qpp.algebra._arrays import Array, Parts
from qpp.algebra._fields import smallest_field
from qpp.response._pieces import Pieces
from qpp.response._propagator import Propagator
from qpp.response._steadiest import Basis, steadiest


def response(A: Parts, B: Parts, x0: Parts, times: Array, u: Pieces) -> Parts:
    """The states, with a column for each time. ``times`` must span more than an instant."""
    field = smallest_field(A, B, x0, u.coefficients)
    b = field.matrix(B)
    start = field.columns(field.matrix(x0))[:, 0]
    derivatives = _derivatives(u, _mean_interval(times))
    inputs = field.columns(field.matrix(derivatives)).T
    respond = partial(_respond, B=b, x0=start, times=times, edges=u.edges, inputs=inputs)
    states = steadiest(field.matrix(A), respond, scale_each_column=False)
    # A change of basis, there and back, would leave round-off in the start.
    states[:, times == times[0]] = start[:, None]
    return field.parts(states)


def _respond(
    basis: Basis, wanted: slice, *, B: Array, x0: Array, times: Array, edges: Array, inputs: Array
) -> Array:
    """The three steps. Each row of ``inputs`` holds u, u', u'', ... at the start of a piece."""
    n = len(x0)
    interval = _mean_interval(times)
    joint = _joint_matrix(basis.A, basis.into @ B, inputs.shape[1], interval)
    propagator = Propagator(joint, interval)

    at_rest = np.hstack([np.zeros((len(inputs), n)), inputs])
    kicks = np.zeros((len(edges), len(joint)), dtype=joint.dtype)
    kicks[0, :n] = basis.into @ x0
    kicks[1:, :n] = propagator.advance(at_rest, np.diff(edges))[:, :n]

    at_edges = _accumulate(propagator, kicks, edges)
    at_edges[:-1, n:] = inputs

    piece = np.searchsorted(edges, times[wanted], side="right") - 1
    states = propagator.advance(at_edges[piece], times[wanted] - edges[piece])
    return np.asarray(basis.back @ states[:, :n].T)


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


def _joint_matrix(A: Array, B: Array, input_states: int, interval: float) -> Array:
    """The matrix of the system whose state is x, u, u', u'', ..., as `_derivatives` scales them."""
    n, m = B.shape
    joint = np.zeros((n + input_states, n + input_states), dtype=A.dtype)
    joint[:n, :n] = A
    joint[:n, n : n + m] = B
    joint[n:, n:] = np.eye(input_states, k=m) / interval
    return joint


def _derivatives(u: Pieces, interval: float) -> Parts:
    """A column u, u', u'', ... for each piece's start, with ``interval`` as the unit of time."""
    count, terms = u.coefficients.shape[:2]
    orders = np.arange(terms)
    widths = np.diff(u.edges) / interval
    factors = factorial(orders) / widths[:, None] ** orders
    derivatives = u.coefficients * factors[..., None, None]
    return np.asarray(derivatives.reshape(count, -1, 4).swapaxes(0, 1))


def _mean_interval(times: Array) -> float:
    return float(times[-1] - times[0]) / (len(times) - 1)
