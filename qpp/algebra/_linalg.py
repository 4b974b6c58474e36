"""Inverses, rank and norms, through the complex adjoint."""

from typing import Literal

import numpy as np
import scipy.linalg

from qpp.algebra._adjoint import adjoint, solve_nonsingular
from qpp.algebra._arrays import MatrixLike, modulus
from qpp.algebra._input import read, read_matrix, read_square, require_count
from qpp.algebra._matrix import Matrix, identity, wrap


def inv(A: MatrixLike) -> Matrix:
    """The inverse of ``A``; a ValueError if it is singular to working precision.

    Examples
    --------
    >>> print(qpp.inv([["i", 1], [0, "j"]]))
    [[-i, -k],
     [ 0, -j]]
    """
    parts = read_square(A, "A")
    return solve(parts, identity(len(parts)))


def solve(A: MatrixLike, B: MatrixLike) -> Matrix:
    """The solution of ``A @ X = B``; a ValueError if ``A`` is singular to working precision."""
    left = read_square(A, "A")
    right = require_count(read_matrix(B, "B"), "B", 0, len(left), "row of A")
    return wrap(solve_nonsingular(left, right))


def rank(A: MatrixLike) -> int:
    """The number of right-independent columns, judged from the singular values.

    Examples
    --------
    >>> M = qpp.Matrix([[1, "i"], ["j", "k"]])
    >>> qpp.rank(M), qpp.rank(M.T)
    (2, 1)
    """
    # The adjoint has each singular value twice, and round-off may keep just one of a pair.
    return int(np.linalg.matrix_rank(adjoint(read_matrix(A, "A"))) + 1) // 2


def norm(A: MatrixLike, ord: Literal["fro", 2] = "fro") -> float:
    """The Frobenius norm or, with ``ord=2``, the largest singular value.

    For a scalar, a row or a column the two agree.
    """
    parts = read_matrix(A, "A")
    if ord == "fro":
        return float(scipy.linalg.norm(parts.ravel()))
    if ord == 2:
        return float(np.linalg.norm(adjoint(parts), 2))
    raise ValueError("ord must be 'fro' or 2")


def allclose(A: MatrixLike, B: MatrixLike, *, rtol: float = 1e-9, atol: float = 1e-12) -> bool:
    """Whether no entries differ by more than ``atol + rtol * (the largest entry)``.

    Shapes must agree, except that a list may stand for a row or a column, and 0 for a
    zero matrix.

    Examples
    --------
    >>> qpp.allclose(qpp.i * qpp.j, "k")
    True
    """
    # Only the one with fewer dimensions may stand for something else.
    first, second = sorted([read(A, "A"), read(B, "B")], key=np.ndim, reverse=True)
    if second.ndim == 1 and not second.any():
        second = np.zeros_like(first)
    elif second.ndim < first.ndim and second.size == first.size and 1 in first.shape:
        second = second.reshape(first.shape)
    if first.shape != second.shape:
        shapes = f"{first.shape[:-1]} and {second.shape[:-1]}"
        raise ValueError(f"A and B have different shapes, {shapes}")
    largest = max(modulus(first).max(), modulus(second).max())
    return bool(modulus(first - second).max() <= atol + rtol * largest)
