"""The companion form for several inputs, which the paper's last paragraph foresees.

Over the reals it is Luenberger's controller form. The chapter "Block companion forms" derives it.
"""

from dataclasses import dataclass

import numpy as np

from qpp.algebra._adjoint import solve_with_condition
from qpp.algebra._arrays import Array, MatrixLike, complex_parts, modulus
from qpp.algebra._matrix import Matrix, OutOfRangeError, identity, wrap
from qpp.algebra._shift import dominant_shift, shifted
from qpp.algebra._units import state_exponents
from qpp.algebra._warn import warn
from qpp.control._analysis import require_controllable
from qpp.control._arguments import read_plant
from qpp.control._assess import PlacementWarning
from qpp.control._form_error import is_doubtful
from qpp.control.controllability._staircase import staircase

# A form with a larger relative error than this gets a warning.
_TRUSTED = 1e-6
_ADVICE = "For a gain, call place(A, B, poles), which needs no such form."


@dataclass(frozen=True)
class BlockCompanionForm:
    indices: tuple[int, ...]
    A: Matrix
    B: Matrix
    T: Matrix
    T_inv: Matrix


def block_companion_form(A: MatrixLike, B: MatrixLike) -> BlockCompanionForm:
    r"""The block companion form of a controllable pair: one chain of states for each input.

    This goes beyond the paper. With one input it is :func:`companion_form`.

    Returns
    -------
    indices : tuple of int
        The result is a record, and this field holds the controllability indices: the length
        of each input's chain, in the order of the inputs and of the blocks. They count the
        columns :math:`A^p b_i` that are right-independent of the earlier ones in
        :func:`ctrb`. An input that depends on earlier inputs has the index 0, and no block.
    A, B : Matrix
        :math:`T^{-1} A T` and :math:`T^{-1} B`. All rows but each block's last are exact
        zeros and ones. The last rows of ``B`` are unit upper triangular, once the inputs
        with the index 0 are left out.
    T, T_inv : Matrix
        The change of state, ``x = T @ z``, and its inverse.

    Raises
    ------
    UncontrollableError
        If the pair has no such form.
    ValueError
        If the form cannot be computed in double precision.

    Warns
    -----
    PlacementWarning
        If fewer than about six digits can be trusted, in the form or in the plant that it gives
        back. That happens with long chains, with quick sampling, and close to a pair with other
        indices.

    Examples
    --------
    >>> A = [[0, "i", 0], ["j", 0, 0], [0, 0, "k"]]
    >>> form = qpp.block_companion_form(A, [[0, 0], [1, 0], [0, "j"]])
    >>> form.indices
    (2, 1)
    >>> print(form.A)
    [[ 0, 1,  0],
     [-k, 0,  0],
     [ 0, 0, -k]]
    """
    A, B = read_plant(A, B)
    require_controllable(A, B)
    try:
        form, inverted = _construct(A, B, _indices(A, B))
        returned = form.T @ form.A @ form.T_inv
    except OutOfRangeError:
        message = "(A, B) is controllable, but its block companion form is beyond double precision."
        raise OutOfRangeError(f"{message} {_ADVICE}") from None
    if is_doubtful(A, B, returned, inverted, _TRUSTED):
        message = "The block companion form is ill-conditioned, and may have few correct digits."
        warn(f"{message}\n{_ADVICE}", PlacementWarning)
    return form


def _indices(A: Matrix, B: Matrix) -> tuple[int, ...]:
    """Counted on the staircase form, since the powers of A lose their rank in floating point."""
    dynamics = shifted(A.components, dominant_shift(A.components))
    units = state_exponents(dynamics, B.components)
    reduced = staircase(wrap(dynamics), B, units, in_order=True)
    if not reduced.is_controllable:
        raise OutOfRangeError  # only just controllable: this order of the columns lost a state
    # A row's first entry is in the column of the input, or of the earlier state, that drives it.
    m = B.shape[1]
    chain_of_column = list(range(m))
    for row in modulus(np.hstack([reduced.B, reduced.A])) > 0:
        chain_of_column.append(chain_of_column[row.argmax()])
    return tuple(chain_of_column[m:].count(chain) for chain in range(m))


def _construct(
    A: Matrix, B: Matrix, indices: tuple[int, ...]
) -> tuple[BlockCompanionForm, list[Matrix]]:
    """The form, and the two matrices that were inverted for it."""
    one = identity(len(A)).components
    lengths = np.array(indices)
    inputs = np.flatnonzero(lengths)  # those that have a chain
    ends = np.cumsum(lengths)[inputs] - 1

    # Each chain has a row t, as in Theorem 1. Solving for rows keeps it accurate.
    kept_H = _chains(B.H[inputs], A.H, lengths[inputs])
    t_H, _ = solve_with_condition(kept_H.components, one[:, ends])
    T_inv = _chains(wrap(t_H).H, A, lengths[inputs])
    T, _ = solve_with_condition(T_inv.components, one)

    A_c = complex_parts(np.eye(len(A), k=1))
    A_c[ends] = (T_inv[ends] @ A @ wrap(T)).components
    # An input also enters the end of a chain that is earlier than its own, and longer.
    enters = np.triu(lengths[:, None] > lengths)[inputs]
    B_c = np.zeros_like(B.components)
    B_c[ends] = np.where(enters[..., None], (T_inv[ends] @ B).components, 0.0)
    B_c[ends, inputs, 0] = 1

    form = BlockCompanionForm(indices, wrap(A_c), wrap(B_c), wrap(T), T_inv)
    return form, [kept_H, T_inv]


def _chains(starts: Matrix, A: Matrix, lengths: Array) -> Matrix:
    """Stack r, r A, r A², ... for each row r, to the length that goes with it."""
    rows = []
    for row, length in zip(starts, lengths, strict=True):
        rows.append(row)
        for _ in range(length - 1):
            rows.append(rows[-1] @ A)
    return Matrix(rows)
