"""The gain that gives the closed loop eigenvectors of our choosing.

Each pole's eigenvector must lie in a subspace (`_subspaces`). One is chosen from each (`_choice`),
and the gain follows from (A - B K) X = X Λ. This is the plan of `scipy.signal.place_poles`,
except that a pole may repeat any number of times: the repeats that can have no eigenvector are
left to `_chains`.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from qpp.algebra._adjoint import from_top_rows, product
from qpp.algebra._arrays import Array, Parts, complex_parts
from qpp.algebra._fields import Field
from qpp.algebra._matrix import wrap
from qpp.control.controllability._staircase import Staircase, complement, staircase
from qpp.placement._chains import Poles, gain_for_classes
from qpp.placement._choice import Choice
from qpp.placement._descent import Point
from qpp.placement._solve import least_solution
from qpp.placement._subspaces import Subspaces

# Poles this close, relative to their extent, compete for the same eigenvectors.
_CROWDED = 1e-7


def eigenvector_gains(
    form: Staircase, poles: Poles, field: Field, weights: list[float]
) -> Iterator[Parts]:
    """The default gain for (form.A, form.B), and then one for each weight.

    For a real gain, a non-real pole stands for its pair. Raises LinAlgError if the eigenvectors
    are dependent in floating point.
    """
    simple, surplus = _split_by_room(poles, form.blocks, field)
    spaces = Subspaces(form, np.array(simple), field)
    choice = Choice(spaces)
    default = _gain(spaces, choice.default, surplus)
    yield default
    for weight in weights:
        K = _gain(spaces, choice.lowest_minimum(weight), surplus)
        # A Jordan block has no conditioning to trade, so there only a smaller gain counts.
        if not surplus or np.linalg.norm(K) < np.linalg.norm(default):
            yield K


def _gain(spaces: Subspaces, point: Point, surplus: Poles) -> Parts:
    """The smallest K with K X = W, and on top of it the gain for the surplus poles."""
    X = spaces.combine(spaces.bases, point.coordinates)
    W = spaces.combine(spaces.inputs, point.coordinates)
    rows = least_solution(X.T, W.T).T
    K = complex_parts(rows.real) if spaces.field is Field.REAL else from_top_rows(rows[::2])
    return K + _gain_for_surplus(spaces, X, surplus) if surplus else K


def _split_by_room(poles: Poles, blocks: list[int], field: Field) -> tuple[Poles, Poles]:
    """The poles that can have eigenvectors of their own, and the repeats that cannot."""
    values = np.array(poles)
    tolerance = _CROWDED * _extent(values)
    taken: Counter[complex] = Counter()  # how many eigenvectors each eigenvalue has so far
    simple: Poles = []
    surplus: Poles = []
    for pole in poles:
        # Those that crowd together count as the first of them.
        value = values[np.argmax(abs(values - pole) <= tolerance)]
        if value.imag <= tolerance:
            value = value.real
        has_mate = bool(pole.imag) or field is Field.QUATERNION
        needed = Counter([value, value.conjugate()] if has_mate else [value])
        # An eigenvalue's first vector always has room, which saves most of the counting.
        is_first = all(taken[z] + count == 1 for z, count in needed.items())
        if is_first or _has_room(taken + needed, blocks, field):
            taken.update(needed)
            simple.append(pole)
        else:
            surplus.append(pole)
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


def _gain_for_surplus(spaces: Subspaces, X: Array, surplus: Poles) -> Parts:
    """A gain that vanishes on X, so that the poles placed so far stay, and places the others."""
    form = spaces.form
    field = spaces.field
    # A vector and its mate are one quaternionic column, or two real ones.
    columns = X.real + X.imag if field is Field.REAL else X[:, : len(spaces.poles)]
    rest = complement(field.parts(columns))
    remainder = staircase(rest.H @ wrap(form.A) @ rest, rest.H @ wrap(form.B))
    if not remainder.is_controllable:
        raise np.linalg.LinAlgError("the eigenvectors leave no room for the repeated poles")
    gain = remainder.plant_gain(gain_for_classes(remainder, surplus, field))
    return product(gain, rest.H.components)
