"""Which eigenvectors the closed loop gets, of the many that feedback can give it.

Two choices are natural. The best-conditioned eigenvectors make the poles least sensitive, but
ignore the gain: they rebuild modes that could have been left alone. The plant's own need no gain
for a pole that stays, and little for one that moves little, but may be poorly conditioned. The
default is a short descent from the better of the two, which weighs gain and conditioning.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qpp.algebra._arrays import Array
from qpp.control._assess import best_basis
from qpp.control._verdict import matching
from qpp.control.controllability._staircase import Staircase
from qpp.placement._descent import Point, descend, point_at
from qpp.placement._layout import Layout
from qpp.placement._subspaces import Subspaces, subspaces
from qpp.placement._sweeps import sweep

# The default's γ: it gives up 1% of conditioning for 3% of gain.
_LIGHT_WEIGHT = 0.25
# A start is judged by ‖K‖ κ, since a descent mends conditioning more readily than gain.
_EQUAL_WEIGHTS = 0.5
# The default's κ is under twice the best. These are its limits beside a rough search's best, and
# beside a short one's. What they leave of 2 allows for what a thorough search might still find.
_CHEAP = 1.25
_DEAREST = 1.9
# The tolerances of those three searches. A thorough one settles the digits that `assess` shows.
_ROUGH = 1e-2
_SHORT = 3e-4
_THOROUGH = 1e-10
# Small plants have more minima, and cheap steps. So a thorough search has this many over n²
# further starts, of which only so many are random.
_START_BUDGET = 400
_MAX_RANDOM_STARTS = 5
# Minima come in symmetric copies. A later one must be lower by this, so round-off cannot choose.
_LOWER = 1e-3


@dataclass(frozen=True)
class Choice:
    form: Staircase
    layout: Layout

    def eigenvectors(self, weight: float | None) -> Array:
        """The matrix X, for the user's weight or for none."""
        point = self._default if weight is None else self._lowest_minimum(weight)
        return self._spaces.eigenvectors(point.coordinates)

    @cached_property
    def _default(self) -> Point:
        """The lowest point of a short descent that is not too dear in conditioning."""
        to_beat = self._well_conditioned.measure(_LIGHT_WEIGHT)
        for start in _lowest_first([self._well_conditioned, self._own], _EQUAL_WEIGHTS):
            for point in descend(self._spaces, start, _LIGHT_WEIGHT, _SHORT):
                if point.measure(_LIGHT_WEIGHT) <= to_beat and self._is_affordable(point):
                    return point
        return self._best_conditioned

    def _is_affordable(self, point: Point) -> bool:
        condition = self._condition(point)
        return condition < self._cheap_condition or condition < self._dearest_condition

    @cached_property
    def _cheap_condition(self) -> float:
        return _CHEAP * self._condition(self._well_conditioned)

    @cached_property
    def _dearest_condition(self) -> float:
        return _DEAREST * self._condition(self._best_conditioned)

    def _lowest_minimum(self, weight: float) -> Point:
        count = 1 + _START_BUDGET // len(self.form.A) ** 2
        starts = _lowest_first([self._default, self._well_conditioned, self._own], weight)
        for seed in range(min(count - len(starts), _MAX_RANDOM_STARTS)):
            starts.append(point_at(self._spaces, self._random(seed)))
        lowest = descend(self._spaces, starts[0], weight, _THOROUGH)[0]
        for start in starts[1:count]:
            end = descend(self._spaces, start, weight, _THOROUGH)[0]
            if end.measure(weight) < lowest.measure(weight) - _LOWER:
                lowest = end
        return lowest

    @cached_property
    def _spaces(self) -> Subspaces:
        return subspaces(self.form, self.layout)

    @cached_property
    def _well_conditioned(self) -> Point:
        """The sweeps raise the volume, which on a badly scaled plant is not quite the same."""
        swept = point_at(self._spaces, sweep(self._spaces, self._random(seed=0)))
        return descend(self._spaces, swept, 0.0, _ROUGH)[0]

    @cached_property
    def _best_conditioned(self) -> Point:
        return descend(self._spaces, self._well_conditioned, 0.0, _SHORT)[0]

    @cached_property
    def _own(self) -> Point:
        """Each pole takes after a mode of the plant. One to one, or close poles would share one."""
        values, vectors = np.linalg.eig(self.layout.field.matrix(self.form.A))
        modes = matching(values, self.layout.eigenvalues)[self.layout.first]
        return point_at(self._spaces, self._spaces.nearest(vectors[:, modes]))

    def _random(self, seed: int) -> Array:
        """Coordinates that are drawn in the plant's own states, so that every machine agrees."""
        basis = self.layout.field.matrix(self.form.basis)
        shape = (2, len(basis), len(self.layout.poles))
        real, imaginary = np.random.default_rng(seed).normal(size=shape)
        return self._spaces.nearest(basis.conj().T @ (real + 1j * imaginary))

    def _condition(self, point: Point) -> float:
        """κ, as `assess` would report it."""
        X = self._spaces.eigenvectors(point.coordinates)
        return float(np.linalg.cond(best_basis(self.layout.eigenvalues, X)))


def _lowest_first(points: list[Point], weight: float) -> list[Point]:
    return sorted(points, key=lambda point: point.measure(weight))
