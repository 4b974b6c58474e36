"""Any input as a polynomial in pieces, which is all that `_response` has to know of it.

Samples are straight lines already. A function is fitted by least squares, and a piece that does
not fit is halved. A jump thus ends up inside a piece too narrow to matter.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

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
# A tick is the gap between neighbouring floating-point times. Nodes stay this many ticks inside a
# piece, because a jump at its very end leaves it open which value u takes there.
_MARGIN_TICKS = 4
_NARROWEST_TICKS = 4 * _MARGIN_TICKS
# In a piece under this width, a polynomial would swing wildly in those margins, so a line is used.
_STRAIGHT_TICKS = _TERMS**2 * _MARGIN_TICKS
# A piece holds a singularity if it is this many times higher than any probe, and its miss is
# still this share of the whole input's integral.
_SPIKE = 100
_UNRESOLVED = 1e-8


@dataclass(frozen=True)
class Pieces:
    edges: Array  # strictly increasing times, one more than there are pieces
    coefficients: Parts  # by piece, power and input; the variable runs from 0 to 1 in each piece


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
    fitter = _Fitter(times, u, B, x0)
    fits = list(fitter.refine(fitter.fit(times[0], times[-1])))
    _require_integrable(fits, fitter.peak)
    edges = np.array([times[0], *(fit.end for fit in fits)])
    return Pieces(edges, np.array([fit.coefficients for fit in fits]))


@dataclass(frozen=True)
class _Fit:
    start: float
    end: float
    tick: float
    coefficients: Parts
    height: Array  # for each input, its largest value in the piece
    miss: Array  # and the polynomial's largest distance from it

    @property
    def width(self) -> float:
        return self.end - self.start


class _Fitter:
    def __init__(self, times: Array, u: Callable[[Array], Parts], B: Parts, x0: Parts) -> None:
        self.times = times
        self.u = u
        self.narrow = _NARROW * (times[-1] - times[0])
        grid = np.union1d(times, np.linspace(times[0], times[-1], _PROBES + 1))
        self.probes = grid[:-1] + _PROBE_POSITION * np.diff(grid)
        self.probed = u(self.probes)
        self.peak = _largest(self.probed)
        self.integral = np.diff(grid) @ abs(self.probed).max(axis=2)
        self.faint = _noise_limit(self.peak, _largest(B), abs(x0).max() / (times[-1] - times[0]))

    def fit(self, start: float, end: float) -> _Fit:
        """The polynomial that comes closest to u at the nodes. The probes only add to its miss."""
        tick = self._tick(start, end)
        margin = min(_MARGIN_TICKS * tick, (end - start) / 4)
        nodes = np.interp(_NODES, [0, 1], [start + margin, end - margin])
        inside = slice(*np.searchsorted(self.probes, [nodes[0], nodes[-1]]))
        positions = (np.append(nodes, self.probes[inside]) - start) / (end - start)
        values = np.concatenate([self.u(nodes), self.probed[inside]])

        powers = np.vander(positions, _TERMS, increasing=True)
        if end - start < _STRAIGHT_TICKS * tick:
            powers[:, 2:] = 0
        at_nodes = values[: len(nodes)].reshape(len(nodes), -1)
        solution = np.linalg.lstsq(powers[: len(nodes)], at_nodes)[0]
        fitted = (powers @ solution).reshape(values.shape)
        coefficients = solution.reshape(_TERMS, -1, 4)
        return _Fit(start, end, tick, coefficients, _largest(values), _largest(fitted - values))

    def refine(self, fit: _Fit) -> Iterator[_Fit]:
        """This fit if it will do, and otherwise fits of its parts, from left to right."""
        is_close = self._is_close(fit)
        if is_close.all() or fit.width <= _NARROWEST_TICKS * fit.tick:
            yield fit
            return
        middle = self._middle(fit.start, fit.end)
        left = self.fit(fit.start, middle)
        right = self.fit(middle, fit.end)
        if fit.width < self.narrow and np.all(is_close | self._is_noise(fit, left, right)):
            yield fit
            return
        yield from self.refine(left)
        yield from self.refine(right)

    def _is_close(self, fit: _Fit) -> Array:
        """For each input, whether the miss is too small to matter."""
        allowed = _TOLERANCE * fit.height
        if fit.width < self.narrow:
            allowed += _NEGLIGIBLE * self.integral / fit.width
        return fit.miss <= allowed

    def _is_noise(self, fit: _Fit, left: _Fit, right: _Fit) -> Array:
        """For each input, whether the miss is round-off in u, which no halving would remove."""
        has_stalled = np.minimum(left.miss, right.miss) > fit.miss / _STALLED
        # Far from t = 0, the rounding of the time inside u shakes its value too.
        jitter = _MARGIN_TICKS * fit.tick * fit.height / fit.width
        return np.asarray(has_stalled & (fit.miss <= self.faint + jitter))

    def _middle(self, start: float, end: float) -> float:
        """Where to cut: at one of the user's times if possible, since jumps tend to be there."""
        first = np.searchsorted(self.times, start, side="right")
        beyond = np.searchsorted(self.times, end)
        if first < beyond:
            return float(self.times[(first + beyond) // 2])
        return start + (end - start) / 2

    def _tick(self, start: float, end: float) -> float:
        """The tick at the user's times around this piece. Its own would vanish near t = 0."""
        before = self.times[np.searchsorted(self.times, start, side="right") - 1]
        after = self.times[np.searchsorted(self.times, end)]
        return float(np.spacing(max(abs(before), abs(after))))


def _noise_limit(peaks: Array, gains: Array, free_rate: float) -> Array:
    """For each input, the largest miss that may be noise: faint beside itself, or beside the rest.

    An input adds up to its peak times its gain to x'. ``free_rate`` is x0's counterpart of that.
    """
    strongest = max((peaks * gains).max(), free_rate)
    return np.asarray(np.fmax(_SINGLE_PRECISION * peaks, _NEGLIGIBLE * strongest / gains))


def _require_integrable(fits: list[_Fit], probed_peak: Array) -> None:
    integral = sum(fit.height * fit.width for fit in fits)
    for fit in fits:
        is_spike = fit.height > _SPIKE * probed_peak
        if np.any(is_spike & (fit.miss * fit.width > _UNRESOLVED * integral)):
            raise ValueError(f"u could not be integrated past t = {fit.start:.6g}")


def _largest(values: Parts) -> Array:
    """For each input, its largest component at any time."""
    return np.asarray(abs(values).max(axis=0).max(axis=1))
