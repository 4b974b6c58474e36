"""The controller staircase form, by quaternion Householder reflections.

A unitary change of state brings [B A] to echelon form with real pivots. The inputs reach
the first block of states, each block reaches the next, and whatever is left over cannot be
moved. With one input the blocks have one state each, and this is the Hessenberg form.

Over the reals this is the orthogonal canonical form that SLICOT's AB01ND computes.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qpp.algebra._adjoint import product
from qpp.algebra._arrays import (
    CONJUGATE,
    EPS,
    Array,
    Parts,
    complex_parts,
    quiet,
    to_parts,
    to_quaternions,
)
from qpp.algebra._matrix import Matrix, wrap
from qpp.algebra._nudge import nudged
from qpp.algebra._scalars import SAME
from qpp.algebra._units import in_units
from qpp.control.controllability._hidden import reaches_every_mode

# A reflection leaves about this much round-off for each state, in a plant of size 1.
_ROUND_OFF = 4 * EPS
# A larger pivot that is still below this might be round-off that earlier steps amplified.
_SUSPECT = 1e-4
# It is believed only if a nudge to the data moves it by less than this share.
_STEADY = 0.25


@dataclass(frozen=True)
class Staircase:
    A: Parts
    B: Parts
    basis: Parts  # unitary; its columns are the new states, in the units below
    state_units: Array  # exponents of two
    input_units: Array
    blocks: list[int]  # how many states each step reaches
    drivers: list[int]  # for each reached state after the first block, the state that drives it

    @property
    def is_controllable(self) -> bool:
        return sum(self.blocks) == len(self.A)

    @property
    def chain_ends(self) -> list[int]:
        """The states that drive no later one: one for each independent input."""
        return sorted(set(range(len(self.A))) - set(self.drivers))

    @quiet
    def plant_gain(self, gain: Parts) -> Parts:
        """Carry a gain for (self.A, self.B) back to the plant's own states and inputs."""
        turned = product(gain, _conjugate_transpose(self.basis))
        units = self.input_units[:, None] - self.state_units
        return np.asarray(np.ldexp(turned, units[..., None]))


def staircase(
    A: Matrix, B: Matrix, state_units: Array | None = None, *, in_order: bool = False
) -> Staircase:
    """The form of the plant in the given units, or else in its own.

    Each step takes the strongest column or, if ``in_order``, the first that is not zero.
    """
    n, m = B.shape
    if state_units is None:
        state_units = np.zeros(n, dtype=int)
    a, b = in_units(A.components, B.components, state_units)

    # Units of the inputs and of time bring all entries to about 1, as the tolerances assume.
    input_units = -np.frexp(abs(b).max(axis=(0, 2)))[1]
    time_unit = int(np.frexp(abs(a).max())[1])
    data = np.hstack([np.ldexp(b, input_units[:, None]), np.ldexp(a, -time_unit)])

    reduction = _Reduction(wrap(data).components, in_order, _SUSPECT)
    blocks = reduction.run()
    # If the eigenvectors prove the plant controllable, the doubted pivots were genuine after all.
    if sum(blocks) < n and reduction.has_doubted and reaches_every_mode(A.components, B.components):
        reduction = _Reduction(data, in_order, suspect=0.0)
        blocks = reduction.run()
    return Staircase(
        A=np.ldexp(reduction.work[:n, m:], time_unit),
        B=reduction.work[:n, :m],
        basis=reduction.work[n:, m:],
        state_units=state_units,
        input_units=input_units,
        blocks=blocks,
        drivers=[step.column - m for step in reduction.steps if step.column >= m],
    )


def complement(vectors: Parts) -> Matrix:
    """An orthonormal basis of what is orthogonal to these independent columns."""
    n, count = vectors.shape[:2]
    form = staircase(wrap(np.zeros((n, n, 4))), wrap(vectors))
    return wrap(form.basis[:, count:])


class _Step(NamedTuple):
    row: int  # the state that this step reaches
    column: int  # the column of [B A] that reaches it
    largest: int  # the row of that column's largest entry, among the states not yet reached


class _Reduction:
    """The matrix [B A] on its way to the staircase form, with the basis stacked beneath it."""

    def __init__(self, data: Parts, in_order: bool, suspect: float) -> None:
        self.data = data
        self.in_order = in_order
        self.suspect = suspect
        self.n = len(data)
        self.m = data.shape[1] - self.n
        basis = complex_parts(np.eye(self.n, self.m + self.n, k=self.m))
        self.work = np.vstack([data, basis])
        self.steps: list[_Step] = []
        # A slightly different plant, which follows the steps only when a pivot is in doubt.
        self.shadow: Parts | None = None
        self.shadow_steps = 0

    @property
    def has_doubted(self) -> bool:
        return self.shadow is not None

    def run(self) -> list[int]:
        """Reach one block of states after another, and return their sizes."""
        blocks = []
        columns = list(range(self.m))
        while reached := self._reach_block(columns):
            blocks.append(len(reached))
            columns = [self.m + state for state in reached]
        return blocks

    def _reach_block(self, columns: list[int]) -> range:
        """Let each of these columns reach a new state if it can, and return those states."""
        first = len(self.steps)
        while columns and len(self.steps) < self.n:
            row = len(self.steps)
            squares = np.square(self.work[row : self.n, columns]).sum(axis=2)
            chosen = 0 if self.in_order else int(squares.sum(axis=0).argmax())
            step = _Step(row, columns.pop(chosen), row + int(squares[:, chosen].argmax()))
            if self._is_genuine(step, pivot=np.sqrt(squares[:, chosen].sum())):
                _reflect(self.work, self.m, step)
                self.steps.append(step)
            else:
                self.work[row : self.n, step.column] = 0
        return range(first, len(self.steps))

    def _is_genuine(self, step: _Step, pivot: float) -> bool:
        if pivot <= self.n * _ROUND_OFF:
            return False
        if pivot >= self.suspect:
            return True
        ours = self.work[step.row : self.n, step.column]
        shadows = self._caught_up_shadow()[step.row :, step.column]
        return bool(np.linalg.norm(shadows - ours) < _STEADY * pivot)

    def _caught_up_shadow(self) -> Parts:
        if self.shadow is None:
            self.shadow = nudged(self.data, SAME * self.data)
        for step in self.steps[self.shadow_steps :]:
            _reflect(self.shadow, self.m, step)
        self.shadow_steps = len(self.steps)
        return self.shadow


def _reflect(work: Parts, m: int, step: _Step) -> None:
    """In place, change the states not yet reached, so that the column ends in a real pivot."""
    row, column, largest = step
    n = work.shape[1] - m
    if largest != row:
        # With the largest entry on top, exact zeros stay exact and small rows keep their digits.
        work[[row, largest]] = work[[largest, row]]
        work[:, [m + row, m + largest]] = work[:, [m + largest, m + row]]
    pivot, u, v = _reflector(work[row:n, column])
    rows = work[row:n]
    rows += product(v, product(_conjugate_transpose(u), rows))
    columns = work[:, m + row :]
    columns += product(product(columns, u), _conjugate_transpose(v))
    work[row:n, column] = 0
    work[row, column, 0] = pivot


def _reflector(column: Parts) -> tuple[float, Parts, Parts]:
    """A real p, and columns u and v, such that I + u v* is unitary and starts with column / p."""
    # This sign makes the subtraction below a sum, so that nothing cancels.
    pivot = -np.copysign(np.linalg.norm(column), column[0, 0])
    difference = column.copy()
    difference[0, 0] -= pivot
    entries = to_quaternions(difference)
    u = difference / pivot
    v = to_parts(entries / entries[0])
    return pivot, u[:, None], v[:, None]


def _conjugate_transpose(parts: Parts) -> Parts:
    return np.asarray(parts.swapaxes(0, 1) * CONJUGATE)
