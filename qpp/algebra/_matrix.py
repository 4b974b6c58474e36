"""The immutable quaternion matrix."""

import numbers
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from qpp.algebra import _adjoint, _arrays
from qpp.algebra._arrays import Array, MatrixLike, Parts, ScalarLike, quiet, to_quaternions
from qpp.algebra._input import read, read_matrix, require_shape, shape_text
from qpp.text._format import LATEX, TEXT, bracketed, display_math


class OutOfRangeError(OverflowError, ValueError):
    """A result does not fit in double precision."""


class Matrix:
    """An immutable matrix over the quaternions.

    It supports ``@``, ``+``, ``-``, ``*`` by a scalar on either side, ``/`` by a real
    number, integer ``**`` and indexing. Two integer indices give a quaternion; any other
    index gives a matrix. For casts, printing and saving, see the table of outputs in the
    API reference.

    Parameters
    ----------
    data : matrix-like
        An array, nested lists of numbers, quaternions and text, or text such as
        ``"[1 i; j k]"``. A flat list or array makes a column.

    Examples
    --------
    >>> A = qpp.Matrix([[1, "i"], ["j", "k"]])
    >>> print(A @ A - 2 * A)
    [[-1 + k,  -i - j],
     [-i - j, -1 - 3k]]
    """

    __slots__ = ("_parts",)
    _parts: Parts
    # Together these hand `q * M` and `array @ M` to the reflected methods below.
    __array_ufunc__ = None
    __array_priority__ = 1000

    def __init__(self, data: MatrixLike) -> None:
        self._parts = read_matrix(data, "data")
        self._parts.flags.writeable = False

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._parts.shape[0], self._parts.shape[1]

    @property
    def components(self) -> Array:
        """A float array of shape ``(m, n, 4)``, in the order 1, i, j, k. It is what to save."""
        return self._parts.copy()

    @property
    def real(self) -> Array:
        """The real parts, as a float array of shape ``(m, n)``. The other parts are dropped."""
        return self._parts[..., 0].copy()

    @property
    def T(self) -> "Matrix":
        """The plain transpose, which respects neither products nor inverses."""
        return wrap(self._parts.swapaxes(0, 1))

    @property
    def H(self) -> "Matrix":
        """The conjugate transpose, :math:`A^*` in the paper."""
        return self.T.conj()

    def conj(self) -> "Matrix":
        """The entrywise conjugate."""
        return wrap(self._parts * _arrays.CONJUGATE)

    @quiet
    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        array: Array = to_quaternions(self._parts)
        if dtype is None or np.dtype(dtype) in (array.dtype, np.dtype(object)):
            return array.copy() if copy else array
        return _cast(self._parts, np.dtype(dtype), copy)

    def __reduce__(self) -> tuple[type, tuple[Array]]:
        return Matrix, (self.components,)

    def __len__(self) -> int:
        return len(self._parts)

    def __iter__(self) -> Iterator["Matrix"]:
        return (self[row] for row in range(len(self)))

    def __getitem__(self, key: Any) -> Any:
        picked = np.asarray(self)[key]
        if np.ndim(picked) == 0:
            return picked
        is_column = isinstance(key, tuple) and isinstance(key[-1], numbers.Integral)
        return wrap(read_matrix(picked, "the selection", row=not is_column))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        return np.array_equal(self._parts, other._parts)

    def __neg__(self) -> "Matrix":
        return wrap(-self._parts)

    @quiet
    def __add__(self, other: MatrixLike) -> "Matrix":
        return wrap(self._parts + self._same_shape(other))

    __radd__ = __add__

    @quiet
    def __sub__(self, other: MatrixLike) -> "Matrix":
        return wrap(self._parts - self._same_shape(other))

    @quiet
    def __rsub__(self, other: MatrixLike) -> "Matrix":
        return wrap(self._same_shape(other) - self._parts)

    @quiet
    def __mul__(self, scalar: ScalarLike) -> "Matrix":
        return wrap(_arrays.to_parts(np.asarray(self) * _factor(scalar)))

    @quiet
    def __rmul__(self, scalar: ScalarLike) -> "Matrix":
        return wrap(_arrays.to_parts(_factor(scalar) * np.asarray(self)))

    @quiet
    def __truediv__(self, number: float) -> "Matrix":
        divisor = _factor(number)
        if divisor.vec.any():
            raise TypeError("the divisor must be real; multiply by 1 / q on the side you mean")
        if not divisor.w:
            raise ZeroDivisionError("division of a Matrix by zero")
        return wrap(self._parts / divisor.w)

    @quiet
    def __matmul__(self, other: MatrixLike) -> "Matrix":
        left = self._parts
        right = _operand(other)
        if left.shape[1] != right.shape[0]:
            raise ValueError(f"cannot multiply shapes {shape_text(left)} and {shape_text(right)}")
        return wrap(_adjoint.product(left, right))

    def __rmatmul__(self, other: MatrixLike) -> "Matrix":
        return wrap(_operand(other, row=True)) @ self

    @quiet
    def __pow__(self, exponent: int) -> "Matrix":
        if not isinstance(exponent, numbers.Integral):
            raise TypeError(f"the exponent must be an integer, not {type(exponent).__name__}")
        if self.shape[0] != self.shape[1]:
            raise ValueError(f"only a square matrix has powers, not {shape_text(self._parts)}")
        parts = self._parts
        if exponent < 0:
            parts = _adjoint.solve_nonsingular(parts, identity(len(self))._parts)
        power = np.linalg.matrix_power(_adjoint.adjoint(parts), abs(exponent))
        return wrap(_adjoint.from_top_rows(power[::2]))

    def __str__(self) -> str:
        return TEXT.matrix(self._parts)

    def __format__(self, specification: str) -> str:
        if not specification:
            return str(self)
        digits = re.fullmatch(r"\.([1-9][0-9]?)g", specification)
        if not digits:
            raise ValueError("the format of a Matrix gives significant digits, as in '.17g'")
        return replace(TEXT, digits=int(digits[1]), in_full=True).matrix(self._parts)

    def __repr__(self) -> str:
        table = [[repr(cell) for cell in row] for row in TEXT.cells(self._parts)]
        return f"Matrix({bracketed(table, indent=len('Matrix(['))})"

    def _repr_latex_(self) -> str:
        return display_math(LATEX.matrix(self._parts))

    def _same_shape(self, other: MatrixLike) -> Parts:
        parts = _operand(other, row=len(self) == 1)
        reason = "in a sum (for q times the identity, write q * Matrix(np.eye(n)))"
        return require_shape(parts, "the other term", *self.shape, reason)


def wrap(parts: Parts) -> Matrix:
    """A Matrix that takes over computed parts, without the cost of the input checks."""
    if not np.isfinite(parts).all():
        raise OutOfRangeError("the result overflows double precision")
    matrix = Matrix.__new__(Matrix)
    matrix._parts = np.ascontiguousarray(parts)
    matrix._parts.flags.writeable = False
    return matrix


def identity(n: int) -> Matrix:
    return wrap(_arrays.complex_parts(np.eye(n)))


def _cast(parts: Parts, dtype: np.dtype[Any], copy: bool | None) -> Array:
    """An ordinary array, if that loses nothing."""
    if dtype.kind not in "iufc":  # integers, floats or complex numbers
        raise TypeError(f"a Matrix cannot be cast to {dtype}; use its .components")
    values = parts.view(complex if dtype.kind == "c" else float)[..., 0]
    array = np.array(values, dtype, copy=copy is not False)
    misfits = np.argwhere(_arrays.complex_parts(array) != parts)
    if len(misfits):
        row, column, _ = misfits[0]
        style = replace(TEXT, in_full=True)
        entry = f"entry [{row}, {column}] = {style.scalar(parts[row, column])}"
        raise TypeError(f"{entry} does not fit in {array.dtype}; use .real or .components")
    return array


def _operand(other: MatrixLike, row: bool = False) -> Parts:
    return other._parts if isinstance(other, Matrix) else read_matrix(other, "operand", row=row)


def _factor(scalar: ScalarLike) -> _arrays.Quaternion:
    parts = read(scalar, "scalar")
    if parts.ndim > 1:
        raise TypeError("* and / take a scalar; write @ for a matrix product")
    return to_quaternions(parts)
