"""Stability and controllability (Section III)."""

from dataclasses import replace

import numpy as np

from qpp.algebra._arrays import EPS, Array, MatrixLike, complex_parts
from qpp.algebra._eigen import standard_eigenvalues
from qpp.algebra._input import read_square
from qpp.algebra._matrix import Matrix, wrap
from qpp.algebra._units import natural_size
from qpp.control._arguments import read_plant
from qpp.control.controllability._fixed import split
from qpp.text._format import TEXT

# LAPACK's error in a well-conditioned eigenvalue, relative to the size of the matrix.
_ROUND_OFF = 16 * EPS
# A class this near 1 is a slow sampled pole. Its leading nines say nothing, so it gets more digits,
# up to those that double precision holds.
_NEAR_ONE = 0.01
_MOST_DIGITS = 15


class UncontrollableError(ValueError):
    """No gain exists, because some classes of ``A`` cannot be moved. The message names them."""


def ctrb(A: MatrixLike, B: MatrixLike) -> Matrix:
    r"""The controllability matrix :math:`[B \;\; AB \;\; \cdots \;\; A^{n-1}B]`, equation (3).

    Examples
    --------
    >>> print(qpp.ctrb([[0, "i"], ["j", 0]], ["k", 0]))
    [[k, 0],
     [0, i]]
    """
    A, B = read_plant(A, B)
    columns = [B]
    for _ in range(len(A) - 1):
        columns.append(A @ columns[-1])
    return wrap(np.hstack([column.components for column in columns]))


def is_controllable(A: MatrixLike, B: MatrixLike) -> bool:
    """Whether feedback can move every class of ``A``, for any number of inputs.

    The verdict comes from the staircase form, after the units of the states and inputs are
    evened out, and a yes is confirmed on the eigenvectors. The rank of :func:`ctrb` says the
    same in exact arithmetic, but in floating point it fails from a dozen states on. A pair
    within round-off of an uncontrollable one may count as uncontrollable, as when two classes
    differ by less than about 1e-13 of the largest. The reverse can happen to two identical, long,
    sampled chains that share one input.

    Examples
    --------
    >>> qpp.is_controllable([["i", 0], [0, "i"]], [1, "j"])
    True
    >>> qpp.is_controllable([["i", 0], [0, "i"]], [1, "i"])
    False
    """
    return split(*read_plant(A, B)) is None


def is_stable(A: MatrixLike, discrete: bool = False) -> bool:
    """Whether every class has a negative real part or, if ``discrete``, a modulus below 1.

    A class within round-off of the boundary counts as not stable.

    Examples
    --------
    >>> qpp.is_stable("-0.1 + 5k"), qpp.is_stable("5k")
    (True, False)
    """
    parts = read_square(A, "A")
    return all_stable(standard_eigenvalues(parts), natural_size(parts), discrete)


def all_stable(values: Array, size: float = 0.0, discrete: bool = False) -> bool:
    """Whether these eigenvalues of a matrix of this size are stable beyond round-off."""
    return bool(margin_of_stability(values, discrete).min() > _ROUND_OFF * size)


def margin_of_stability(values: Array, discrete: bool) -> Array:
    """How far each lies inside the unit circle, or to the left of the imaginary axis."""
    return 1 - abs(values) if discrete else -values.real


def require_controllable(A: Matrix, B: Matrix) -> None:
    if parts := split(A, B):
        fault = f"(A, B) is not controllable: no gain can move {name_classes(parts.fixed)} of A"
        remedy = "Add or move an actuator, or call place with those classes among the targets."
        raise UncontrollableError(f"{fault}. {remedy}")


def name_classes(values: Array) -> str:
    names = ", ".join(f"[{class_text(value)}]" for value in values[::-1])
    return f"the classes {names}" if len(values) > 1 else f"the class {names}"


def class_text(value: complex, digits: int = TEXT.digits) -> str:
    """A class to so many digits of itself or, if it is near 1, of its distance from 1."""
    if 0 < abs(value - 1) < _NEAR_ONE:
        nines = int(-np.log10(abs(value - 1)))
        digits = min(digits + nines, _MOST_DIGITS)
    return replace(TEXT, digits=digits, in_full=True).scalar(complex_parts(value))
