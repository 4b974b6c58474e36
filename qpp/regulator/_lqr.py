"""The linear-quadratic regulator.

The steps are: read the weights, make sure that a stabilising optimum exists, and solve the Riccati
equation from one start after another until the answer is accurate and stabilises.
"""

import warnings
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from qpp.algebra._arrays import Array, MatrixLike
from qpp.algebra._eigen import eigvals
from qpp.algebra._fields import smallest_field
from qpp.algebra._matrix import Matrix, wrap
from qpp.algebra._precise import Precise
from qpp.algebra._warn import warn
from qpp.control._analysis import (
    UncontrollableError,
    all_stable,
    is_stable,
    margin_of_stability,
    name_classes,
)
from qpp.control._arguments import read_plant
from qpp.control._assess import PlacementWarning
from qpp.control.controllability._fixed import split
from qpp.regulator._equation import Riccati
from qpp.regulator._newton import newton
from qpp.regulator._starts import starts
from qpp.regulator._weights import read_input_weight, read_state_weight

# A solution with a smaller estimated error is returned without a warning.
_ACCURATE = 1e-6
_CAUSES = "(A, B) is nearly uncontrollable, R is nearly singular, or the poles are too far apart"


def lqr(
    A: MatrixLike, B: MatrixLike, Q: MatrixLike, R: MatrixLike, *, discrete: bool = False
) -> tuple[Matrix, Matrix, Array]:
    r"""The stabilising gain that minimises :math:`\int (x^* Q x + u^* R u)\, dt`.

    Parameters
    ----------
    A, B : matrix-like
        The plant. Classes that cannot be moved must be stable.
    Q, R : matrix-like
        Hermitian weights: ``Q`` positive semidefinite, ``R`` positive definite. A number
        means that multiple of the identity. ``Q`` must weigh each class of ``A`` that lies on
        the stability boundary. What rounding explains is forgiven: a product in single
        precision, or entries typed to four decimals or five digits, may be slightly
        asymmetric or indefinite, and the nearest proper ``Q`` is then used.
    discrete : bool
        Design for the sampled plant :math:`x_{k+1} = A x_k + B u_k`, with a sum as the cost.

    Returns
    -------
    K : Matrix
        The gain for ``u = -K x``. It is real, or complex, if the data are.
    S : Matrix
        The least cost from the state :math:`x` is :math:`x^* S x`. It solves the Riccati
        equation :math:`A^* S + S A - S B K + Q = 0` with :math:`K = R^{-1} B^* S` or, if
        ``discrete``, :math:`S = A^* S (A - B K) + Q` with
        :math:`K = (R + B^* S B)^{-1} B^* S A`.
    poles : complex array
        The standard eigenvalues of ``A - B @ K``.

    Raises
    ------
    UncontrollableError
        If a class that is not stable cannot be moved.
    ValueError
        If a weight is not as above, or no stabilising gain is found in double precision.

    Warns
    -----
    PlacementWarning
        If the relative error of ``K`` or ``S`` is estimated at more than 1e-6.

    Examples
    --------
    >>> K, S, poles = qpp.lqr("3j", "k", 4, 1)
    >>> print(K, poles.round(9))
    [[-2k]] [-2.+3.j]
    >>> print(qpp.lqr("2j", "k", 0, 1, discrete=True)[0])
    [[1.5i]]
    """
    A, B = read_plant(A, B)
    Q = read_state_weight(Q, len(A))
    R = read_input_weight(R, B.shape[1])
    if not is_stable(A, discrete):
        _require_stabilisable(A, B, discrete)
        _require_boundary_weighed(A, Q, discrete)
    best = None
    least_error = np.inf
    # A start that fails may overflow or make SciPy warn. Only the verdict below is of interest.
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        for K, S, poles, error in _stabilising_solutions(A, B, Q, R, discrete):
            if error < _ACCURATE:
                return K, S, poles
            if error < least_error:
                best = K, S, poles
                least_error = error
    if best is None:
        raise ValueError(f"no stabilising solution was found in double precision: {_CAUSES}")
    doubt = f"the gain seems to stabilise, but may be off by {least_error:.0e} of its size"
    warn(f"{doubt}: {_CAUSES}", PlacementWarning)
    return best


def _stabilising_solutions(
    A: Matrix, B: Matrix, Q: Matrix, R: Matrix, discrete: bool
) -> Iterator[tuple[Matrix, Matrix, Array, float]]:
    """From one start after another: K, S, the poles, and the estimated error."""
    data = [M.components for M in (A, B, Q, R)]
    field = smallest_field(*data)
    a, b, q, r = map(field.matrix, data)
    equation = Riccati(Precise(a), Precise(b), Precise(q), Precise(r), discrete)
    for start in starts(a, b, q, r, discrete):
        with suppress(ValueError):  # Newton's method may break down from this start
            gain, cost, error = newton(equation, start)
            K = wrap(field.parts(field.columns(gain)))
            S = wrap(field.parts(field.columns(cost)))
            poles = eigvals(A - B @ K)
            if all_stable(poles, discrete=discrete):
                yield K, (S + S.H) / 2, poles, error


def _require_stabilisable(A: Matrix, B: Matrix, discrete: bool) -> None:
    if parts := split(A, B):
        stuck = parts.fixed[margin_of_stability(parts.fixed, discrete) <= parts.blur]
        if len(stuck):
            fault = f"(A, B) cannot be stabilised: no gain can move {name_classes(stuck)} of A"
            raise UncontrollableError(f"{fault}. Add or move an actuator.")


def _require_boundary_weighed(A: Matrix, Q: Matrix, discrete: bool) -> None:
    """The classes that Q does not see are those that it could not move as an input of A*."""
    if parts := split(A.H, Q):
        unseen = parts.fixed[abs(margin_of_stability(parts.fixed, discrete)) <= parts.blur]
        if len(unseen):
            fault = f"Q does not weigh {name_classes(unseen)} of A, on the stability boundary"
            remedy = "Add a small weight there."
            raise ValueError(f"no stabilising solution is optimal: {fault}. {remedy}")
