"""The paper's constructions, as printed: Theorems 1, 5 and 6."""

from dataclasses import dataclass

import numpy as np

from qpp.algebra._adjoint import solve_with_condition
from qpp.algebra._arrays import MatrixLike, Parts
from qpp.algebra._matrix import Matrix, OutOfRangeError, identity, wrap
from qpp.algebra._polynomial import Polynomial
from qpp.algebra._warn import warn
from qpp.control._analysis import ctrb, require_controllable
from qpp.control._arguments import Target, read_plant, read_target, target_classes
from qpp.control._assess import PlacementWarning, warn_if_missed
from qpp.control._form_error import is_doubtful
from qpp.control._verdict import achieved_classes, judge, working_shift

# A form that may have a larger relative error than this gets a warning.
_FEW_DIGITS = 1e-3
_ADVICE = (
    "The printed formulas work with powers of A, which lose digits as n grows, or as sampling "
    "quickens. Try place(A, B, poles), which avoids them."
)


@dataclass(frozen=True)
class CompanionForm:
    """The result of :func:`companion_form`.

    Attributes
    ----------
    A : Matrix
        The companion matrix of (4), with exact zeros and ones.
    B : Matrix
        The last unit column.
    T : Matrix
        The similarity (6).
    T_inv : Matrix
        Its inverse (7).
    polynomial : Polynomial
        The companion polynomial (17).
    """

    A: Matrix
    B: Matrix
    T: Matrix
    T_inv: Matrix
    polynomial: Polynomial


def companion_form(A: MatrixLike, B: MatrixLike) -> CompanionForm:
    """The lower controllable companion form of a single-input pair (Theorem 1).

    Raises
    ------
    UncontrollableError
        If the pair has no such form.

    Warns
    -----
    PlacementWarning
        If few digits can be trusted, in the form or in the plant that it gives back. That happens
        with many states, and with quick sampling.

    Examples
    --------
    >>> print(qpp.companion_form([[1, "i"], ["j", "k"]], [1, "k"]).polynomial)
    -1 + i - j + k - (1 + i - j + k)λ + λ^2
    """
    A, B = read_plant(A, B, single_input_for="companion_form")
    form = _theorem_1(A, B)
    inverted = [ctrb(A, B).H, form.T_inv]
    if is_doubtful(A, B, form.T @ form.A @ form.T_inv, inverted, _FEW_DIGITS):
        warn(f"The companion form may have few correct digits.\n{_ADVICE}", PlacementWarning)
    return form


def place_companion(A: MatrixLike, B: MatrixLike, target: Target) -> Matrix:
    """State-feedback gain by coefficient matching (Theorem 5).

    This follows the paper step for step, and loses digits as n grows. For real work,
    ``place(A, B, target, robust=False)`` computes the same gain reliably.

    Parameters
    ----------
    A, B : matrix-like
        A controllable pair with one input.
    target : Polynomial, or list of n poles
        Any monic polynomial of degree n. Poles mean ``Polynomial.from_zeros(poles)``.
        Many zeros whose imaginary parts point the same way can need a huge gain.
        ``place(A, B, poles)`` chooses the directions itself.

    Returns
    -------
    Matrix
        The row ``K`` for ``u = -K x``. A :class:`PlacementWarning` says if it misses.

    Examples
    --------
    >>> print(qpp.place_companion([[1, "i"], ["j", "k"]], [1, "k"], [-1, -2]))
    [[2.5 + i + 2.5k, -1.5 + i - 1.5k]]
    """
    A, B = read_plant(A, B, single_input_for="place_companion")
    target = read_target(target, len(A))
    K = _theorem_5(_theorem_1(A, B), _polynomial(target))
    _check(A, B, K, target)
    return K


def acker(A: MatrixLike, B: MatrixLike, target: Target) -> Matrix:
    r"""State-feedback gain by Ackermann's formula, :math:`e_n^T \mathcal C^{-1} a_d(A)`.

    This is Theorem 6. Arguments and result are those of :func:`place_companion`, but the
    target must be real: its non-real poles must come in conjugate pairs.

    Examples
    --------
    >>> print(qpp.acker([[1, "i"], ["j", "k"]], [1, "k"], [-1 + 1j, -1 - 1j]))
    [[2 + i + 2k, -1 + i - k]]
    """
    A, B = read_plant(A, B, single_input_for="acker")
    target = read_target(target, len(A))
    a_d = _polynomial(target)
    if not a_d.is_real:
        raise ValueError(
            "target must be a real polynomial, or poles in conjugate pairs: Ackermann's formula "
            "moves the coefficients past a quaternion matrix, which only real ones allow "
            "(Remark 8). Call place_companion or place, which take any target."
        )
    K = _theorem_6(A, B, a_d)
    _check(A, B, K, target)
    return K


def printed_gains(A: Matrix, B: Matrix, target: Polynomial | Parts) -> list[Matrix]:
    """The gains of Theorem 5 and, if it applies, of Theorem 6, with no check of the loop."""
    a_d = _polynomial(target)
    gains = [_theorem_5(_theorem_1(A, B), a_d)]
    if a_d.is_real:
        gains.append(_theorem_6(A, B, a_d))
    return gains


# The book prints the next three functions beside their theorems, so their lines are short.
def _theorem_1(A: Matrix, B: Matrix) -> CompanionForm:
    rows = [_last_row_of_ctrb_inverse(A, B)]  # t, by (8)
    while len(rows) < len(A):
        rows.append(rows[-1] @ A)
    T_inv = Matrix(rows)  # (7)
    T = _invert(T_inv)
    last_row = (T_inv @ A @ T)[-1]  # (6)
    A_c = Matrix([*np.eye(len(A))[1:], last_row])  # (4)
    a = Polynomial([*np.asarray(-last_row)[0], 1])  # (5)
    return CompanionForm(A_c, identity(len(A))[:, -1], T, T_inv, a)


def _theorem_5(form: CompanionForm, a_d: Polynomial) -> Matrix:
    # (21), without the leading coefficients, which cancel
    K_c = Matrix([a_d.coefficients - form.polynomial.coefficients])[:, :-1]
    return Matrix(K_c @ form.T_inv)  # (20)


def _theorem_6(A: Matrix, B: Matrix, a_d: Polynomial) -> Matrix:
    return Matrix(_last_row_of_ctrb_inverse(A, B) @ a_d(A))  # (28)


def _polynomial(target: Polynomial | Parts) -> Polynomial:
    return target if isinstance(target, Polynomial) else Polynomial.from_zeros(target[:, None])


def _last_row_of_ctrb_inverse(A: Matrix, B: Matrix) -> Matrix:
    require_controllable(A, B)
    try:
        C = ctrb(A, B)
    except OutOfRangeError:
        raise OutOfRangeError(f"The powers of A overflow double precision. {_ADVICE}") from None
    # Solving for rows keeps t C = e_n accurate, which is all that the theorems use.
    return Matrix(_invert(C.H).H[-1])


def _invert(M: Matrix) -> Matrix:
    """Unlike `inv`, go on at any condition number, to let the printed route show its limits."""
    inverse, _ = solve_with_condition(M.components, identity(len(M)).components)
    if not np.isfinite(inverse).all():
        raise ValueError(f"(A, B) is controllable, but too ill-conditioned for this. {_ADVICE}")
    return wrap(inverse)


def _check(A: Matrix, B: Matrix, K: Matrix, target: Polynomial | Parts) -> None:
    wanted = target_classes(target)
    achieved = achieved_classes(A, B @ K, working_shift(A, wanted))
    warn_if_missed(judge(achieved, wanted), _ADVICE)
