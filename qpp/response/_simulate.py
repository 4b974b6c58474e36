"""Time responses of x' = A x + B u, the paper's model (2)."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from qpp.algebra._arrays import Array, MatrixLike, Parts, is_real, quiet, to_quaternions
from qpp.algebra._input import read, read_matrix, read_square, read_vector, require_shape
from qpp.algebra._matrix import OutOfRangeError
from qpp.control._arguments import MAX_STATES, read_plant
from qpp.response._pieces import fit_function, join_samples
from qpp.response._response import response


@quiet
def simulate(
    A: MatrixLike, x0: MatrixLike, t: MatrixLike, *, B: MatrixLike = None, u: Any = None
) -> Array:
    r"""Solve :math:`\dot x = A x + B u`, starting from ``x0`` at the time ``t[0]``.

    Expect each state to be right to 1e-10 of its peak or, if that is more, to 100 times what a
    change in the last digit of ``A`` would do to it. The peak includes what happens between the
    times ``t``. This holds in any units, and for stiff plants, companion forms and high-gain
    loops. It is a measured bound, not a proven one: filters of order 20 or more, and companion
    forms whose poles span ten decades, can lose a few digits more. Real data give real states,
    and complex data complex.

    Parameters
    ----------
    A, x0 : matrix-like
        For a closed loop, pass ``A - B @ K``.
    t : list of floats
        Times that never decrease, evenly spaced or not. With samples of ``u``, a repeated time
        is a jump.
    B : matrix-like, optional
        Needed if ``u`` is given.
    u : matrix-like or function, optional
        Samples at the times ``t``, of shape ``(len(t), m)``, joined by straight lines; or
        one constant for each input. Both are solved exactly, by matrix exponentials. A
        function of time is followed by pieces of polynomials, to 1e-12 of its own size,
        and may jump. A pulse shorter than a thousandth of the whole span can go unseen, unless
        ``t`` includes its edges. The function is called in no fixed order, and must depend on
        the time alone: pass random noise as samples.

    Returns
    -------
    quaternion array of shape ``(len(t), n)``

    Examples
    --------
    >>> x = qpp.simulate("k", "i", [0, np.pi / 2])
    >>> qpp.allclose(x[-1], ["j"])
    True
    """
    a = read_square(A, "A", MAX_STATES)
    n = len(a)
    times = read_times(t)
    start = require_shape(read_matrix(x0, "x0", limit=MAX_STATES), "x0", n, 1, "to match A")
    if B is None and u is not None:
        raise ValueError("u is given without B, so it could not act on the state")
    b = np.zeros((n, 1, 4)) if B is None else read_plant(a, B)[1].components
    m = b.shape[1]
    if not callable(u):
        samples = _read_samples(0 if u is None else u, len(times), m)

    if times[-1] == times[0]:
        states = start.repeat(len(times), axis=1)
    elif callable(u):
        pieces = fit_function(times, partial(_evaluate, u, m), b, start)
        states = response(a, b, start, times, pieces)
    else:
        states = response(a, b, start, times, join_samples(times, samples))
    if not np.isfinite(states).all():
        raise OutOfRangeError("the state overflows double precision before the last time in t")
    return np.asarray(to_quaternions(states.swapaxes(0, 1)))


def read_times(t: MatrixLike) -> Array:
    parts = read_vector(t, "t")
    if not is_real(parts):
        raise ValueError("t must be real")
    backwards = np.flatnonzero(np.diff(parts[:, 0]) < 0)
    if len(backwards):
        raise ValueError(f"t must increase, but t[{backwards[0] + 1}] goes back")
    return parts[:, 0]


def _read_samples(u: MatrixLike, count: int, m: int, name: str = "u") -> Parts:
    """A row of m inputs for each of ``count`` times. A constant is repeated."""
    parts = read(u, name)
    shape = parts.shape[:-1]
    is_constant = parts.size == 4 or shape in ((m,), (1, m))
    is_one_column = count == 1 and shape == (m, 1)
    if is_constant or is_one_column:
        return np.full((count, m, 4), parts.reshape(-1, 4))
    return require_shape(parts.reshape(len(parts), -1, 4), name, count, m, "(times by inputs)")


def _evaluate(u: Callable[[float], Any], m: int, times: Array) -> Parts:
    """A row of m inputs for each time."""
    rows = np.zeros((len(times), m, 4))
    for index, time in enumerate(times):
        value = u(time)
        # A function is called thousands of times, so a plain finite number skips the reader.
        if isinstance(value, float) and math.isfinite(value):
            rows[index, :, 0] = value
        else:
            rows[index] = _read_samples(value, 1, m, "u(t)")[0]
    return rows
