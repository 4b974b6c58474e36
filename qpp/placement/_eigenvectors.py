"""The gain that gives the closed loop eigenvectors of our choosing.

Each pole's eigenvector must lie in a subspace (`_subspaces`). One is chosen from each (`_choice`),
and the gain follows from (A - B K) X = X Λ. This is the plan of `scipy.signal.place_poles`,
except that a pole may repeat any number of times: the repeats that can have no eigenvector are
left to `_chains`.
"""

from collections import Counter

import numpy as np

from qpp.algebra._adjoint import from_top_rows, product
from qpp.algebra._arrays import Array, Parts, complex_parts
from qpp.algebra._fields import Field
from qpp.algebra._matrix import wrap
from qpp.algebra._scalars import clusters
from qpp.control.controllability._staircase import Staircase, complement, staircase
from qpp.placement._chains import NO_CUTOFF, Poles, gain_for_classes, spread_over_inputs
from qpp.placement._choice import Choice
from qpp.placement._layout import Layout

# Poles this close, relative to their extent, compete for the same eigenvectors.
_CROWDED = 1e-7


class EigenvectorMethod:
    """Gains for (form.A, form.B). For a real gain, a non-real pole stands for its pair."""

    def __init__(self, form: Staircase, poles: Poles, field: Field) -> None:
        simple, self.surplus = _split_by_room(poles, form.blocks, field)
        self.form = form
        self.layout = Layout(np.array(simple), field)
        self.choice = Choice(form, self.layout)

    def gain(self, weight: float | None) -> Parts:
        """Raises LinAlgError if the eigenvectors are dependent in floating point."""
        X = self.choice.eigenvectors(weight)
        K = _gain(self.form, X, self.layout)
        if self.surplus:
            K = K + _gain_for_surplus(self.form, X, self.layout, self.surplus)
        return K


def _split_by_room(poles: Poles, blocks: list[int], field: Field) -> tuple[Poles, Poles]:
    """The poles that can have eigenvectors of their own, and the repeats that cannot."""
    values = np.array(poles)
    tolerance = _CROWDED * _extent(values)
    groups = clusters(values, tolerance)
    # The groups take turns, so that the repeats of one pole do not crowd out another's.
    queue = sorted((turn, group[0], at) for group in groups for turn, at in enumerate(group))

    taken: Counter[complex] = Counter()  # how many eigenvectors each eigenvalue has so far
    simple: Poles = []
    surplus: Poles = []
    for _, leader, at in queue:
        value = poles[leader]
        if value.imag <= tolerance:
            value = complex(value.real)
        has_mate = bool(poles[at].imag) or field is Field.QUATERNION
        needed = Counter([value, value.conjugate()] if has_mate else [value])
        # An eigenvalue's first vector always has room, which saves most of the counting.
        is_first = all(taken[z] + count == 1 for z, count in needed.items())
        if is_first or _has_room(taken + needed, blocks, field):
            taken.update(needed)
            simple.append(poles[at])
        else:
            surplus.append(poles[at])
    return simple, surplus


def _extent(poles: Array) -> float:
    """The size of the poles, less any frequency that all of them share, as in a narrow band."""
    return float(abs(poles - 1j * poles.imag.min()).max())


def _has_room(taken: Counter[complex], blocks: list[int], field: Field) -> bool:
    """Whether the eigenvalues can have this many independent eigenvectors each.

    The subspaces of k different eigenvalues span as many dimensions as the first k blocks of
    the staircase (twice that in the adjoint), which bounds the k largest multiplicities.
    """
    demand = np.cumsum(sorted(taken.values(), reverse=True))
    room = np.cumsum(blocks + [0] * len(demand)) * field.width
    return bool(np.all(demand <= room[: len(demand)]))


def _gain(form: Staircase, X: Array, layout: Layout) -> Parts:
    """The smallest K with B K X = A X - X Λ. Only the rows that the inputs drive are not zero."""
    field = layout.field
    driven = slice(0, field.width * form.blocks[0], field.width)
    effort = field.matrix(form.A)[driven] @ X - X[driven] * layout.eigenvalues
    X = _in_field(X, layout)
    effort = _in_field(effort, layout)
    if len(X) == X.shape[1]:  # unlike least squares, elimination keeps the digits of small rows
        rows = np.linalg.solve(X.T, effort.T).T
    else:
        rows = np.linalg.lstsq(X.T, effort.T, rcond=NO_CUTOFF)[0].T
    feedback = complex_parts(rows) if field is Field.REAL else from_top_rows(rows)
    return spread_over_inputs(form.B[: form.blocks[0]], feedback)


def _gain_for_surplus(form: Staircase, X: Array, layout: Layout, surplus: Poles) -> Parts:
    """A gain that vanishes on X, so that the poles placed so far stay, and places the others."""
    field = layout.field
    rest = complement(field.parts(field.columns(_in_field(X, layout))))
    remainder = staircase(rest.H @ wrap(form.A) @ rest, rest.H @ wrap(form.B))
    if not remainder.is_controllable:
        raise np.linalg.LinAlgError("the eigenvectors leave no room for the repeated poles")
    gain = remainder.plant_gain(gain_for_classes(remainder, surplus, field))
    return product(gain, rest.H.components)


def _in_field(M: Array, layout: Layout) -> Array:
    """For a real gain, a column and its conjugate give way to its real and imaginary parts."""
    if layout.field is Field.REAL:
        return np.where(layout.eigenvalues.imag < 0, M.imag, M.real)
    return M
