"""Pole placement for real work: any number of inputs, and a check of every closed loop."""

import numbers

from qpp.algebra._arrays import MatrixLike
from qpp.algebra._input import read_matrix, read_square, require_count
from qpp.algebra._matrix import Matrix, wrap
from qpp.algebra._polynomial import Polynomial
from qpp.control._arguments import MAX_STATES, Target, read_plant, read_target
from qpp.control._assess import warn_if_missed
from qpp.placement._design import design
from qpp.placement._problem import Problem

_SENSITIVE = (
    "These poles are too sensitive for double precision. Try poles that are distinct and "
    "nearer the plant's own, more {channels}, or lqr, which chooses the poles for you."
)
_FIXED = (
    "A polynomial, or robust=False, leaves no choice of gain. Try a list of poles with "
    "robust=True, or poles that are distinct and nearer the plant's own."
)


def place(
    A: MatrixLike,
    B: MatrixLike,
    target: Target,
    *,
    robust: bool = True,
    gain_weight: float | None = None,
) -> Matrix:
    """A state-feedback gain that gives ``A - B @ K`` the target's classes.

    Poles are classes: a non-real one needs no partner, and any may repeat. Many gains
    give the same classes, and this looks for a small one whose closed loop has well-conditioned
    eigenvectors: their condition number stays under twice the best. Within that limit, moving a
    few modes costs a gain in proportion to the move. The search is local, and gives the same
    answer on every run. Which of the many gains it picks may change between releases.

    A real plant whose non-real classes each appear an even number of times, as conjugate pairs
    do, gets an exactly real gain. Any other plant or target may get a quaternionic one. A
    sampled plant needs no flag, however quickly it is sampled.

    Parameters
    ----------
    A : (n, n) matrix-like
    B : (n, m) matrix-like
        Any number of inputs; the columns may be dependent.
    target : list of n poles, or Polynomial
        A monic polynomial of degree n selects the paper's unique gain, for one input only.
    robust : bool
        If false, the poles mean ``Polynomial.from_zeros(poles)``. The result is the gain of
        Theorem 5, computed by unitary steps. It can be far larger than the default's.
    gain_weight : float from 0 to 1, optional
        Trade conditioning for a smaller gain. With the weight γ, this locally minimises
        ``γ log ‖K‖ + (1 - γ) log κ``. Both norms are Frobenius norms, and κ is the condition
        number of the closed loop's unit eigenvectors. By that measure the result is never
        worse than the default, which is returned if nothing better holds the poles. At 0 it is
        the best-conditioned choice, and at 1 conditioning counts for nothing. The default is a
        short search at 0.25; try 0.75. A badly scaled plant can have several minima, so try
        several weights there. It needs a list of poles and ``robust=True``.

    Returns
    -------
    Matrix
        ``K``, of shape (m, n), for ``u = -K x``.

    Raises
    ------
    UncontrollableError
        If a class of ``A`` cannot be moved, and is not among the targets. Six digits name
        it well enough. When all such classes are targets, the other poles are placed, and
        ``robust`` and ``gain_weight`` apply to the part of the plant that can be moved.

    Warns
    -----
    PlacementWarning
        If the closed loop misses the targets.

    Examples
    --------
    >>> A, B = qpp.Matrix([[1, "i"], ["j", "k"]]), qpp.Matrix([1, "k"])
    >>> K = qpp.place(A, B, ["-1 + j", "-2 + k"])
    >>> qpp.eigvals(A - B @ K).round(9)
    array([-2.+1.j, -1.+1.j])
    """
    classes_only = robust and not isinstance(target, Polynomial)
    restriction = "a Polynomial target" if robust else "robust=False"
    A, B = read_plant(A, B, single_input_for="" if classes_only else restriction)
    target = read_target(target, len(A))
    result = design(Problem(A, B, target, classes_only, _read_weight(gain_weight, classes_only)))
    advice = _SENSITIVE.format(channels="inputs") if classes_only else _FIXED
    warn_if_missed(result.verdict, advice)
    return result.K


def place_observer(
    A: MatrixLike, C: MatrixLike, target: Target, *, gain_weight: float | None = None
) -> Matrix:
    """An observer gain ``L``, of shape (n, p), that gives ``A - L @ C`` the target's classes.

    It is ``place(A.H, C.H, target).H``; the plain transpose would be wrong. A
    one-dimensional ``C`` is a row, and ``gain_weight`` is as in :func:`place`. A class that
    no output sees must be among the targets, or it raises :class:`UncontrollableError`.

    Examples
    --------
    >>> A, C = qpp.Matrix([[1, "i"], ["j", "k"]]), qpp.Matrix([[1, 0]])
    >>> qpp.eigvals(A - qpp.place_observer(A, C, [-3, -4]) @ C).round(9)
    array([-4.+0.j, -3.+0.j])
    """
    A = wrap(read_square(A, "A", MAX_STATES))
    C = read_matrix(C, "C", row=True, limit=MAX_STATES)
    C = wrap(require_count(C, "C", 1, len(A), "column of A"))
    target = read_target(target, len(A))
    classes_only = not isinstance(target, Polynomial)
    if not classes_only and len(C) > 1:
        fault = f"C has {len(C)} rows, but a Polynomial target is for a single output"
        raise ValueError(f"{fault}; pass a list of poles")
    weight = _read_weight(gain_weight, classes_only)
    result = design(Problem(A.H, C.H, target, classes_only, weight, observer=True))
    warn_if_missed(result.verdict, _SENSITIVE.format(channels="outputs"))
    return result.K.H


def _read_weight(weight: object, classes_only: bool) -> float | None:
    if weight is None:
        return None
    if isinstance(weight, bool) or not isinstance(weight, numbers.Real):
        raise TypeError(f"gain_weight must be a number from 0 to 1, not {type(weight).__name__}")
    if weight < 0 or not weight <= 1:  # NaN too
        raise ValueError(f"gain_weight must be from 0 to 1, but is {weight}")
    if not classes_only:
        fault = "gain_weight chooses among gains, but a Polynomial or robust=False leaves only one"
        raise ValueError(f"{fault}; pass a list of poles, with robust=True")
    return float(weight)
