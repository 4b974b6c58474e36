"""Polynomials with quaternion coefficients and a central variable."""

from typing import Any, Literal

import numpy as np

from qpp.algebra import _arrays
from qpp.algebra._arrays import Array, MatrixLike, Parts, complex_parts, quiet, to_quaternions
from qpp.algebra._factors import linear_factors
from qpp.algebra._input import (
    is_numpy_polynomial,
    read,
    read_coefficients,
    read_scalar,
    read_square,
    read_vector,
)
from qpp.algebra._matrix import identity, wrap
from qpp.algebra._scalars import SAME
from qpp.algebra._zeros import Zero, find_zeros
from qpp.text._format import LATEX, TEXT, display_math

Side = Literal["right", "left"]


class Polynomial:
    r"""The polynomial :math:`p_0 + p_1 \lambda + \dots + p_n \lambda^n`.

    Polynomials add, subtract and multiply, with each other and with scalars. The variable
    commutes with the coefficients; the coefficients do not commute with each other.

    Parameters
    ----------
    coefficients : list of numbers, quaternions or text
        In ascending order, as in the paper. ``np.poly`` and MATLAB use the reverse. Or one
        text, a sum of terms in λ, s, z, x, q or t, such as ``"s^2 + (1 - i)s + 2"``. Or a
        polynomial of NumPy's, which keeps its meaning.

    Examples
    --------
    >>> p = qpp.Polynomial(["-i", 1]) * qpp.Polynomial(["-j", 1])
    >>> print(p)
    k - (i + j)λ + λ^2
    >>> p("j"), p("i")
    (quaternion(0, 0, 0, 0), quaternion(0, 0, 0, 2))
    """

    __slots__ = ("_parts",)
    __array_ufunc__ = None
    __array_priority__ = 1000

    def __init__(self, coefficients: MatrixLike) -> None:
        if isinstance(coefficients, Polynomial):
            coefficients = coefficients.coefficients
        parts = read_coefficients(coefficients, "coefficients")
        highest_power = np.flatnonzero(parts.any(axis=1)).max(initial=0)
        self._parts: Parts = parts[: highest_power + 1]

    @classmethod
    @quiet
    def from_zeros(cls, zeros: MatrixLike) -> "Polynomial":
        r"""The monic polynomial of degree ``len(zeros)`` with these very right zeros.

        It is not the product of the factors :math:`\lambda - z`, which vanishes only at its
        rightmost :math:`z`. A zero given r times makes :math:`(\lambda - z)^r` a right
        factor. Two different members of one class give that class's real quadratic.

        Examples
        --------
        >>> print(qpp.Polynomial.from_zeros(["-1 + j", "-1 + k"]))
        2 + 2λ + λ^2
        """
        if isinstance(zeros, list | tuple) and not zeros:
            return Polynomial(1)
        central, factors = linear_factors(read_vector(zeros, "zeros"))
        result = complex_parts(np.atleast_1d(np.poly(central))[::-1])
        for q in factors:
            result = _convolve(np.array([-q, [1, 0, 0, 0]]), result)
        return _computed(result)

    @property
    def coefficients(self) -> Array:
        """A one-dimensional quaternion array, in ascending order."""
        return np.asarray(to_quaternions(self._parts.copy()))

    @property
    def degree(self) -> int:
        """The highest power present; -1 for the zero polynomial."""
        return len(self._parts) - 1 if self._parts.any() else -1

    @property
    def is_real(self) -> bool:
        """Whether every coefficient is real, up to its own round-off."""
        return bool(np.all(_arrays.modulus(self._parts[:, 1:]) <= SAME * abs(self._parts[:, 0])))

    def __call__(self, x: MatrixLike, side: Side = "right") -> Any:
        r"""Evaluate at a scalar or a square matrix.

        ``side`` is where the powers stand: ``"right"`` gives :math:`\sum p_k x^k`, and
        ``"left"`` gives :math:`\sum x^k p_k`. A scalar gives a quaternion.
        """
        on_right = _is_right(side)
        parts = read(x, "x")
        X = wrap(read_square(to_quaternions(parts), "x"))
        one = identity(len(X))
        value = 0 * one
        for coefficient in reversed(self.coefficients):  # Horner's rule
            value = value @ X if on_right else X @ value
            value = value + coefficient * one
        return value[0, 0] if parts.ndim == 1 else value

    def zeros(self, side: Side = "right") -> list[Zero]:
        """The right or left zeros, sorted by class.

        Multiplicities, spherical ones counted twice, add up to the degree. So a class can
        be listed twice: as a sphere, and as the isolated zero that is left when the sphere
        is divided out. Zeros so close that round-off in the coefficients could make them
        coincide are reported as one multiple zero. The degree may be at most 1,000, not
        counting zeros at the origin.

        Examples
        --------
        >>> qpp.Polynomial([1, 0, 1]).zeros()
        [Zero(value='i', spherical=True, multiplicity=1)]
        """
        if self.degree < 0:
            raise ValueError("every quaternion is a zero of the zero polynomial")
        return find_zeros(self._parts, _is_right(side))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return NotImplemented
        return np.array_equal(self._parts, other._parts)

    def __neg__(self) -> "Polynomial":
        return _computed(-self._parts)

    @quiet
    def __add__(self, other: Any) -> "Polynomial":
        short, long = sorted([self._parts, _operand(other)], key=len)
        total = long.copy()
        total[: len(short)] += short
        return _computed(total)

    __radd__ = __add__

    def __sub__(self, other: Any) -> "Polynomial":
        return self + _computed(-_operand(other))

    def __rsub__(self, other: Any) -> "Polynomial":
        return _computed(_operand(other)) - self

    def __mul__(self, other: Any) -> "Polynomial":
        return _computed(_convolve(self._parts, _operand(other)))

    def __rmul__(self, other: Any) -> "Polynomial":
        return _computed(_convolve(_operand(other), self._parts))

    def __str__(self) -> str:
        return TEXT.polynomial(self._parts)

    def __repr__(self) -> str:
        coefficients = TEXT.tidy_coefficients(self._parts)
        return f"Polynomial({[TEXT.scalar(parts) for parts in coefficients]})"

    def _repr_latex_(self) -> str:
        return display_math(LATEX.polynomial(self._parts))


def _is_right(side: str) -> bool:
    if side not in ("right", "left"):
        raise ValueError("side must be 'right' or 'left'")
    return side == "right"


def _operand(other: Any) -> Parts:
    if isinstance(other, Polynomial) or is_numpy_polynomial(other):
        return Polynomial(other)._parts
    return read_scalar(other, "operand")[None]


def _computed(parts: Parts) -> Polynomial:
    """`wrap` reports an overflow as one, and not as a fault in the input."""
    return Polynomial(wrap(parts[None]))


@quiet
def _convolve(left: Parts, right: Parts) -> Parts:
    """The coefficients of the product of two polynomials, in this order."""
    result = np.zeros((len(left) + len(right) - 1, 4))
    for power, coefficient in enumerate(to_quaternions(left)):
        result[power : power + len(right)] += _arrays.to_parts(coefficient * to_quaternions(right))
    return result
