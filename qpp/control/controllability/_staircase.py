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
    units: Array  # of the plant's states, as exponents of two
    blocks: list[int]  # how many states each step reaches
    drivers: list[int]  # for each reached state after the first block, the state that drives it

    @property
    def is_controllable(self) -> bool:
        return sum(self.blocks) == len(self.A)

    @property
    def chain_ends(self) -> list[int]:
        """The states that drive no later one: one for each independent input."""
        return sorted(set(range(len(self.A))) - set(self.drivers))

    def plant_gain(self, gain: Parts) -> Parts:
        """Carry a gain for (self.A, self.B) back to the plant's own states."""
        turned = product(gain, _conjugate_transpose(self.basis))
        return np.asarray(np.ldexp(turned, -self.units[:, None]))


class _Reduction(NamedTuple):
    work: Parts  # [B A] in echelon form, with the basis stacked beneath A
    blocks: list[int]
    columns: list[int]  # for each reached state, the column of [B A] that has its pivot


def staircase(
    A: Matrix, B: Matrix, units: Array | None = None, *, in_order: bool = False
) -> Staircase:
    """The form of the plant in the given units, or else in its own.

    Each step takes the strongest column or, if ``in_order``, the first that is not zero.
    """
    n, m = B.shape
    if units is None:
        units = np.zeros(n, dtype=int)
    a, b = in_units(A.components, B.components, units)
    data = np.hstack([b, a])
    # Each input, and A as a whole, is scaled to about 1, as the tolerances assume.
    sizes = abs(data).max(axis=(0, 2))
    sizes[m:] = sizes[m:].max()
    exponents = np.frexp(sizes)[1][:, None]
    data = wrap(np.ldexp(data, -exponents)).components

    work, blocks, columns = _reduce([data], in_order)
    if np.any(abs(work[range(len(columns)), columns, 0]) < _SUSPECT):
        careful = _reduce([data, nudged(data, SAME * data)], in_order)
        # If the eigenvectors prove the plant controllable, its pivots were genuine after all.
        if len(careful.columns) == n or not reaches_every_mode(A.components, B.components):
            work, blocks, columns = careful

    reduced = np.ldexp(work[:n], exponents)
    drivers = [column - m for column in columns if column >= m]
    return Staircase(reduced[:, m:], reduced[:, :m], work[n:, m:], units, blocks, drivers)


def complement(vectors: Parts) -> Matrix:
    """An orthonormal basis of what is orthogonal to these independent columns."""
    n, count = vectors.shape[:2]
    form = staircase(wrap(np.zeros((n, n, 4))), wrap(vectors))
    return wrap(form.basis[:, count:])


def _reduce(versions: list[Parts], in_order: bool) -> _Reduction:
    """Reduce [B A]. A second, nudged version takes the same steps, to test the small pivots."""
    n = len(versions[0])
    m = versions[0].shape[1] - n
    basis = complex_parts(np.eye(n, m + n, k=m))
    works = [np.vstack([version, basis]) for version in versions]
    work = works[0]
    blocks: list[int] = []
    columns: list[int] = []
    candidates = list(range(m))
    while candidates and len(columns) < n:
        row = len(columns)
        squares = np.square(work[row:n, candidates]).sum(axis=2)
        chosen = 0 if in_order else int(squares.sum(axis=0).argmax())
        column = candidates.pop(chosen)
        if _is_genuine(work[row:n, column], works[-1][row:n, column], n):
            largest = row + int(squares[:, chosen].argmax())
            for each in works:
                _reflect(each, m, row, column, largest)
            columns.append(column)
        else:
            work[row:n, column] = 0
        if not candidates or len(columns) == n:
            # A block is complete, and its states are the ones that can reach the next.
            candidates = list(range(m + sum(blocks), m + len(columns)))
            blocks += [len(candidates)] if candidates else []
    return _Reduction(work, blocks, columns)


def _is_genuine(column: Parts, nudged_column: Parts, n: int) -> bool:
    pivot = np.linalg.norm(column)
    is_steady = pivot >= _SUSPECT or np.linalg.norm(nudged_column - column) < _STEADY * pivot
    return bool(pivot > n * _ROUND_OFF and is_steady)


def _reflect(work: Parts, m: int, row: int, column: int, largest: int) -> None:
    """In place, change the states from this row on, so that the column ends in a real pivot."""
    n = work.shape[1] - m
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
