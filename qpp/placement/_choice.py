"""Which eigenvectors the closed loop gets, of the many that feedback can give it.

Two choices are natural. The best-conditioned eigenvectors make the poles least sensitive, but
ignore the gain: they rebuild modes that could have been left alone. The plant's own need no gain
for a pole that stays, and little for one that moves little, but may be poorly conditioned. The
default is the best that a short descent from either finds, weighing gain and conditioning.
"""

from itertools import chain, islice

import numpy as np

from qpp.algebra._arrays import Array
from qpp.control._assess import best_basis
from qpp.control._verdict import matching
from qpp.placement._descent import Point, descend, point_at
from qpp.placement._subspaces import Subspaces

# The default's γ: it gives up 1% of conditioning for 3% of gain.
_LIGHT_WEIGHT = 0.25
# The default's κ is under twice the best. What this leaves of 2 is for what a thorough search might
# find, and the short one did not.
_DEAREST = 1.9
# The search for the best κ starts from the plant's own eigenvectors. They may be dependent, so this
# much of random ones is added.
_STIR = 0.2
# The tolerances of the searches. A thorough one settles the digits that `assess` shows.
_SHORT = 3e-4
_THOROUGH = 1e-10
# Small plants have more minima, and cheap steps. So a search has this many over n² further
# starts, of which only so many are random.
_START_BUDGET = 250
_RANDOM_STARTS = 3
# Minima come in symmetric copies. A later one must be lower by this, so round-off cannot choose.
_LOWER = 1e-3


class Choice:
    """The natural choices and the default, from which a search for the user's weight starts."""

    def __init__(self, spaces: Subspaces) -> None:
        self.spaces = spaces
        self.own = _own(spaces)
        stirred = point_at(spaces, self.own.coordinates + _STIR * _random(spaces, seed=0))
        self.best_conditioned = _search(spaces, [stirred], 0.0, _SHORT)
        self.default = self._default()

    def lowest_minimum(self, weight: float) -> Point:
        starts = _lowest_first([self.default, self.best_conditioned, self.own], weight)
        return _search(self.spaces, starts, weight, _THOROUGH)

    def _default(self) -> Point:
        """Of all the points met on the way down, the lowest whose κ is not too dear."""
        met = descend(self.spaces, self.best_conditioned, _LIGHT_WEIGHT, _SHORT)
        met += descend(self.spaces, self.own, _LIGHT_WEIGHT, _SHORT)
        dearest = _DEAREST * self._condition(self.best_conditioned)
        for point in _lowest_first(met, _LIGHT_WEIGHT):
            if self._condition(point) < dearest:
                return point
        return self.best_conditioned

    def _condition(self, point: Point) -> float:
        """κ, as `assess` would report it."""
        X = self.spaces.combine(self.spaces.bases, point.coordinates)
        return float(np.linalg.cond(best_basis(self.spaces.eigenvalues, X)))


def _search(spaces: Subspaces, starts: list[Point], weight: float, tolerance: float) -> Point:
    """The lowest end of descents from these starts and from random ones, as many as n allows."""
    count = 1 + _START_BUDGET // len(spaces.form.A) ** 2
    at_random = (point_at(spaces, _random(spaces, seed)) for seed in range(_RANDOM_STARTS))
    allowed = islice(chain(starts, at_random), count)
    ends = [descend(spaces, start, weight, tolerance)[0] for start in allowed]
    measures = np.array([end.measure(weight) for end in ends])
    return ends[int(np.argmax(measures <= measures.min() + _LOWER))]


def _own(spaces: Subspaces) -> Point:
    """Each pole takes after a mode of the plant. One to one, or close poles would share one."""
    values, vectors = np.linalg.eig(spaces.field.matrix(spaces.form.A))
    modes = matching(values, spaces.eigenvalues)[: len(spaces.poles)]
    return point_at(spaces, spaces.nearest(vectors[:, modes]))


def _random(spaces: Subspaces, seed: int) -> Array:
    """Coordinates that are drawn in the plant's own states, so that every machine agrees."""
    basis = spaces.field.matrix(spaces.form.basis)
    shape = (2, len(basis), len(spaces.poles))
    real, imaginary = np.random.default_rng(seed).normal(size=shape)
    return spaces.nearest(basis.conj().T @ (real + 1j * imaginary))


def _lowest_first(points: list[Point], weight: float) -> list[Point]:
    return sorted(points, key=lambda point: point.measure(weight))
