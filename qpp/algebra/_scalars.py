"""Scalars: the units, one from text, and similarity classes."""

import numpy as np

from qpp.algebra._arrays import Array, Parts, Quaternion, ScalarLike, modulus, to_quaternions
from qpp.algebra._input import read_scalar, read_string

i, j, k = to_quaternions(np.eye(4)[1:])

# Values closer than this, relative to their modulus, differ by round-off alone.
SAME = 1e-13


def parse(text: str) -> Quaternion:
    r"""Read one quaternion from text.

    Terms come in any order and either case, as ``2k``, ``2*k``, ``1/3``, ``(1 + i)/2`` or
    ``1e-3 j``. A Unicode minus, bold letters from a PDF and LaTeX (``\i``, ``\mathbf{i}``,
    ``\frac{1}{3}``, ``2\times10^{-3}``) are understood. ``1/3i`` is a third of **i**.

    Parameters
    ----------
    text : str
        At most 1,000 characters. It is never evaluated as code.

    Raises
    ------
    ValueError
        For anything else, a decimal comma or a product of units included.

    Examples
    --------
    >>> qpp.parse("1 - i + 2.5k")
    quaternion(1, -1, 0, 2.5)
    """
    if not isinstance(text, str):
        raise TypeError(f"text must be a string, not {type(text).__name__}")
    return to_quaternions(read_string(text, "text", "quaternion"))


def standard(q: ScalarLike) -> complex:
    """The complex member of the class of ``q`` whose imaginary part is not negative.

    Examples
    --------
    >>> qpp.standard("-1 + 3j - 4k")
    (-1+5j)
    """
    return complex(standard_values(read_scalar(q, "q")))


def similar(p: ScalarLike, q: ScalarLike, *, rtol: float = 1e-9) -> bool:
    r"""Whether :math:`p = \alpha^{-1} q \alpha` for some :math:`\alpha \ne 0`.

    The standard representatives may differ by ``rtol`` times the larger modulus.

    Examples
    --------
    >>> qpp.similar("-1 + j", "-1 - k"), qpp.similar("i", "2i")
    (True, False)
    """
    first = standard_values(read_scalar(p, "p"))
    second = standard_values(read_scalar(q, "q"))
    return bool(abs(first - second) <= rtol * max(abs(first), abs(second)))


def standard_values(parts: Parts) -> Array:
    """`standard` for each entry of an array."""
    return np.asarray(parts[..., 0] + 1j * modulus(parts[..., 1:]))


def clusters(values: Array, tolerance: Array | float) -> list[list[int]]:
    """Group the indices of complex values that lie within ``tolerance`` of a group's first."""
    first_close = (abs(values[:, None] - values) <= tolerance).argmax(axis=1)
    groups: dict[int, list[int]] = {}
    for index, first in enumerate(first_close.tolist()):
        groups.setdefault(first, []).append(index)
    return list(groups.values())


def classes(parts: Parts) -> list[tuple[complex, list[int]]]:
    """The distinct classes in a list: each one's standard value, and where it occurs."""
    values = standard_values(parts)
    tolerance = SAME * abs(values)
    # A class that is real but for round-off is one point, and must not pass for a sphere.
    values = np.where(values.imag <= tolerance, values.real, values)
    return [(complex(values[group[0]]), group) for group in clusters(values, tolerance)]
