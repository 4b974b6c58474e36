"""Any input as a polynomial in pieces, which is all that `_response` has to know of it.

Samples are straight lines already. A function is fitted by least squares, and a piece that does
not fit is halved. A jump thus ends up inside a piece too narrow to matter.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from qpp.algebra._arrays import Array, Parts

# Each piece has this many coefficients. They are fitted at Chebyshev points, of which there are
# a few more, so that a bad fit shows.
_TERMS = 12
_NODES = (1 - np.cos(np.linspace(0, np.pi, _TERMS + 4))) / 2
# A fit must also pass through a probe in each of this many parts of the span, and in each interval
# between the user's times. That is the promise about pulses.
_PROBES = 1024
# Where a probe sits in its interval: off centre, as a pulse may pass through zero there.
_PROBE_POSITION = 0.382
# A time is known only to within this many steps between floating-point numbers.
_TICKS = 4

# A fit may miss by this share of the piece's values: a hundredth of the error allowed in a state.
_TOLERANCE = 1e-12
# A piece under this share of the span is narrow, and may be excused for a jump or for noise.
_NARROW = 1 / 250
# A jump is pinned down once its miss, times the width, is this share of the whole input's integral.
_NEGLIGIBLE = 1e-14
# Noise is a miss that halving does not cut by this factor on either side; a smooth one falls by
# thousands. It must also be as faint as single precision's round-off.
_STALLED = 8
_SINGLE_PRECISION = 1e-6
# A piece holds a singularity if it is this many times higher than any probe, and its miss is
# still this share of the whole input's integral.
_SPIKE = 100
_UNRESOLVED = 1e-8


@dataclass(frozen=True)
class Pieces:
    edges: Array  # strictly increasing times, one more than there are pieces
    coefficients: Parts  # by piece, power and input; the variable runs from 0 to 1 in each piece


@dataclass(frozen=True)
class _Fit:
    start: float
    cut: float  # where to halve it
    end: float
    width: float
    blur: float  # how well a time is known here
    coefficients: Parts
    height: Array  # for each input, its largest value in the piece
    miss: Array  # and the polynomial's largest distance from it


def join_samples(times: Array, samples: Parts) -> Pieces:
    """Straight lines between the samples. A repeated time is a jump."""
    if np.all(samples == samples[0]):
        return Pieces(times[[0, -1]], samples[None, :1])
    lines = np.stack([samples[:-1], np.diff(samples, axis=0)], axis=1)
    return Pieces(np.unique(times), lines[np.diff(times) > 0])


def fit_function(times: Array, u: Callable[[Array], Parts], B: Parts, x0: Parts) -> Pieces:
    """Pieces that follow ``u``, which gives a row of inputs for each time that it is handed.

    ``B`` and ``x0`` only serve to recognise an input that is nothing but round-off.
    """
    span = np.ptp(times)
    grid = np.union1d(times, np.linspace(times[0], times[-1], _PROBES + 1))
    probes = grid[:-1] + _PROBE_POSITION * np.diff(grid)
    probed = u(probes)
    peak = _largest(probed)
    integral = np.diff(grid) @ abs(probed).max(axis=2)
    # Noise is faint beside its own input, or beside the strongest thing that adds to x'.
    strongest = max(*peak * _largest(B), abs(x0).max() / span)
    faint = np.fmax(_SINGLE_PRECISION * peak, _NEGLIGIBLE * strongest / _largest(B))
    fit = partial(_fit, u, times, probes, probed)

    def refine(whole: _Fit) -> list[_Fit]:
        """This fit if it will do for each input, and otherwise fits of its parts."""
        width = whole.width
        is_narrow = width < _NARROW * span
        is_done = whole.miss <= _TOLERANCE * whole.height
        is_done |= is_narrow & (whole.miss * width <= _NEGLIGIBLE * integral)
        # The narrowest piece is half margins, and holds a straight line.
        if is_done.all() or width <= 4 * whole.blur:
            return [whole]
        left = fit(whole.start, whole.cut)
        right = fit(whole.cut, whole.end)
        has_stalled = np.minimum(left.miss, right.miss) > whole.miss / _STALLED
        # Far from t = 0, the rounding of the time inside u shakes its value too.
        is_faint = whole.miss <= faint + whole.height * whole.blur / width
        is_done |= is_narrow & has_stalled & is_faint
        return [whole] if is_done.all() else refine(left) + refine(right)

    fits = refine(fit(times[0], times[-1]))
    _require_integrable(fits, peak)
    edges = np.append(times[0], [fit.end for fit in fits])
    return Pieces(edges, np.array([fit.coefficients for fit in fits]))


def _fit(
    u: Callable[[Array], Parts],
    times: Array,
    probes: Array,
    probed: Parts,
    start: float,
    end: float,
) -> _Fit:
    """The polynomial that comes closest to u at the nodes, and at the probes between them."""
    width = end - start
    first = np.searchsorted(times, start, side="right")
    beyond = np.searchsorted(times, end)
    # Jumps tend to be at the user's times. And the piece's own blur would vanish near t = 0.
    cut = times[(first + beyond) // 2] if first < beyond else start + width / 2
    blur = _TICKS * np.spacing(abs(times[[first - 1, beyond]]).max())

    # A jump at the very end leaves it open which value u takes there, so the nodes keep clear.
    margin = min(blur, width / 4)
    nodes = np.interp(_NODES, [0, 1], [start + margin, end - margin])
    inside = slice(*np.searchsorted(probes, nodes[[0, -1]]))
    positions = (np.append(nodes, probes[inside]) - start) / width
    values = np.concatenate([u(nodes), probed[inside]])

    powers = np.vander(positions, _TERMS, increasing=True)
    # Higher powers than this would swing wildly in the margins.
    powers[:, int(np.sqrt(width / margin)) :] = 0
    solution = np.linalg.lstsq(powers, values.reshape(len(values), -1))[0]
    misses = (powers @ solution).reshape(values.shape) - values
    coefficients = solution.reshape(_TERMS, -1, 4)
    return _Fit(start, cut, end, width, blur, coefficients, _largest(values), _largest(misses))


def _require_integrable(fits: list[_Fit], probed_peak: Array) -> None:
    integral = sum(fit.height * fit.width for fit in fits)
    for fit in fits:
        is_spike = fit.height > _SPIKE * probed_peak
        if np.any(is_spike & (fit.miss * fit.width > _UNRESOLVED * integral)):
            raise ValueError(f"u could not be integrated past t = {fit.start:.6g}")


def _largest(values: Parts) -> Array:
    """For each input, its largest component at any time."""
    return np.asarray(abs(values).max(axis=(0, 2)))
