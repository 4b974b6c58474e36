"""The gain that gives the closed loop well-conditioned eigenvectors.

Each pole's eigenvector must lie in a subspace (`_subspaces`). One is chosen from each
(`_sweeps`), and perhaps moved for the sake of a smaller gain (`_tradeoff`). The gain then follows
from (A - B K) X = X Λ. This is the plan of `scipy.signal.place_poles`, except that a pole may
repeat any number of times: the repeats that can have no eigenvector are left to `_chains`.
"""

from collections import Counter

import numpy as np

from qpp.algebra._adjoint import adjoint, from_left_columns, from_top_rows, product
from qpp.algebra._arrays import Array, Parts, complex_parts, quiet
from qpp.algebra._matrix import wrap
from qpp.algebra._scalars import clusters
from qpp.control.controllability._staircase import Staircase, complement, staircase
from qpp.placement._chains import NO_CUTOFF, Poles, gain_for_classes, spread_over_inputs
from qpp.placement._layout import Layout
from qpp.placement._subspaces import eigenvector_subspaces
from qpp.placement._sweeps import choose_vectors
from qpp.placement._tradeoff import Search, trade_off

# Poles this close, relative to their extent, compete for the same eigenvectors.
_CROWDED = 1e-7


@quiet
def gain_by_eigenvectors(
    form: Staircase, poles: Poles, real: bool, search: Search | None = None
) -> Parts:
    """A gain for (form.A, form.B). If ``real``, a non-real pole stands for its pair.

    With a ``search``, the eigenvectors then give up some conditioning for a smaller gain.
    Raises LinAlgError if the eigenvectors are dependent in floating point.
    """
    simple, surplus = _split_by_room(poles, form.blocks, real)
    layout = Layout(np.array(simple), real)
    bases = eigenvector_subspaces(form, layout)
    X = choose_vectors(bases, _starts(form, layout), layout)
    if search is not None:
        X = trade_off(form, bases, X, layout, search)
    K = _gain(form, X, layout)
    if surplus:
        K = K + _gain_for_surplus(form, X, layout, surplus)
    return K


def _split_by_room(poles: Poles, blocks: list[int], real: bool) -> tuple[Poles, Poles]:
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
        has_mate = bool(poles[at].imag) or not real
        needed = Counter([value, value.conjugate()] if has_mate else [value])
        # An eigenvalue's first vector always has room, which saves most of the counting.
        is_first = all(taken[z] + count == 1 for z, count in needed.items())
        if is_first or _has_room(taken + needed, blocks, real):
            taken.update(needed)
            simple.append(poles[at])
        else:
            surplus.append(poles[at])
    return simple, surplus


def _extent(poles: Array) -> float:
    """The size of the poles, less any frequency that all of them share, as in a narrow band."""
    return float(abs(poles - 1j * poles.imag.min()).max())


def _has_room(taken: Counter[complex], blocks: list[int], real: bool) -> bool:
    """Whether the eigenvalues can have this many independent eigenvectors each.

    The subspaces of k different eigenvalues span as many dimensions as the first k blocks of
    the staircase (twice that in the adjoint), which bounds the k largest multiplicities.
    """
    demand = np.cumsum(sorted(taken.values(), reverse=True))
    room = np.cumsum(blocks + [0] * len(demand)) * (1 if real else 2)
    return bool(np.all(demand <= room[: len(demand)]))


def _starts(form: Staircase, layout: Layout) -> Array:
    """A generic row for each pole, fixed in the plant's own states so that every run agrees."""
    parts = np.random.default_rng(0).normal(size=(len(form.A), len(layout.poles), 4))
    if layout.real:
        vectors = parts[..., 0] + 1j * np.where(layout.has_mate, parts[..., 1], 0.0)
    else:
        vectors = adjoint(parts)[:, ::2]
    return np.asarray(vectors.T @ layout.matrix(form.basis).conj())


def _gain(form: Staircase, X: Array, layout: Layout) -> Parts:
    """The smallest K with B K X = A X - X Λ. Only the rows that the inputs drive are not zero."""
    driven = slice(0, layout.width * form.blocks[0], layout.width)
    effort = layout.matrix(form.A)[driven] @ X - X[driven] * layout.eigenvalues
    if layout.real:
        X = _real_columns(X, layout)
        effort = _real_columns(effort, layout)
    if len(X) == X.shape[1]:  # unlike least squares, elimination keeps the digits of small rows
        rows = np.linalg.solve(X.T, effort.T).T
    else:
        rows = np.linalg.lstsq(X.T, effort.T, rcond=NO_CUTOFF)[0].T
    feedback = complex_parts(rows) if layout.real else from_top_rows(rows)
    return spread_over_inputs(form.B[: form.blocks[0]], feedback)


def _gain_for_surplus(form: Staircase, X: Array, layout: Layout, surplus: Poles) -> Parts:
    """A gain that vanishes on X, so that the poles placed so far stay, and places the others."""
    placed = (
        complex_parts(_real_columns(X, layout)) if layout.real else from_left_columns(X[:, ::2])
    )
    rest = complement(placed)
    remainder = staircase(rest.H @ wrap(form.A) @ rest, rest.H @ wrap(form.B))
    if not remainder.is_controllable:
        raise np.linalg.LinAlgError("the eigenvectors leave no room for the repeated poles")
    gain = remainder.plant_gain(gain_for_classes(remainder, surplus, layout.real))
    return product(gain, rest.H.components)


def _real_columns(M: Array, layout: Layout) -> Array:
    """A vector and its conjugate span the same space as its real and imaginary parts."""
    return np.where(layout.eigenvalues.imag < 0, M.imag, M.real)
