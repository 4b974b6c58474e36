"""The one door for user input: anything matrix-like goes in, checked parts come out.

Other libraries' values are known by their names and attributes, so none of them is imported.
"""

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np
import quaternion

from qpp.algebra._arrays import (
    MatrixLike,
    Parts,
    ScalarLike,
    complex_parts,
    is_real,
    quiet,
    to_parts,
    to_quaternions,
)
from qpp.algebra._warn import warn
from qpp.text import _python
from qpp.text._read import TextKind, has_longer_side, read_text

# No number needs more, so a longer entry of a list is some other text, passed by mistake.
_LONGEST_QUATERNION = 1_000
# What to do with a value that is refused, by an attribute that tells its kind.
_ADVICE = {
    "toarray": "call its .toarray()",  # a sparse matrix
    "free_symbols": "give its symbols values, if it has any",  # a SymPy expression
    "as_quat": "its quaternion is np.quaternion(*rotation.as_quat(scalar_first=True))",
    "poles": "pass the matrices of its state-space form, such as its .A",  # a system
}


@quiet
def read(data: Any, name: str, limit: int | None = None) -> Parts:
    """Fresh, finite parts of a scalar, a vector or a matrix, with at most ``limit`` a side."""
    if not isinstance(data, str):
        try:
            parts = _gather(data, name, limit)
        except RecursionError:  # a list or an object that holds itself
            raise ValueError(f"{name} is nested too deeply for a matrix") from None
    elif limit and has_longer_side(data, limit):
        raise ValueError(f"{name} has a side that is too long; the limit for a design is {limit:,}")
    else:
        parts = read_string(data, name, "matrix")
    _check_length(max(parts.shape[:-1], default=0), name, limit)
    # A real (m, n, 4) array holds components, but has been gathered as so many real entries.
    if parts.ndim == 4 and parts.shape[2] == 4 and is_real(parts):
        parts = parts[..., 0]
    if parts.ndim > 3:
        rule = "a matrix has two axes, or is a real (m, n, 4) array of components"
        raise ValueError(f"{name} has shape {parts.shape[:-1]}; {rule}")
    if not parts.size:
        raise ValueError(f"{name} is empty")
    _check_finite(parts, name)
    return np.array(parts, dtype=float, order="C")


def read_string(source: str, name: str, kind: TextKind) -> Parts:
    if kind == "quaternion" and len(source) > _LONGEST_QUATERNION:
        limit = f"the limit for one quaternion is {_LONGEST_QUATERNION:,} characters"
        raise ValueError(f"{name} is too long: {limit}")
    parts = read_text(source, name, kind)
    if _python.may_be_python_complex(source):
        warn(f"{name} is read with the unit j, but in Python's own print j is i; {_python.ADVICE}")
    return parts


def read_scalar(data: ScalarLike, name: str) -> Parts:
    parts = read(data, name)
    if parts.size != 4:
        raise ValueError(f"{name} must be one quaternion, but has shape {parts.shape[:-1]}")
    return parts.reshape(4)


def read_vector(data: Any, name: str, limit: int | None = None) -> Parts:
    """A list of scalars, which may come as a row or as a column."""
    parts = read(data, name, limit)
    if parts.ndim == 3 and 1 not in parts.shape[:2]:
        raise ValueError(f"{name} must be a list, a row or a column, not {shape_text(parts)}")
    return parts.reshape(-1, 4)


def read_coefficients(data: Any, name: str) -> Parts:
    """A polynomial's coefficients, in ascending order."""
    if isinstance(data, str):
        data = to_quaternions(read_string(data, name, "polynomial"))
    elif isinstance(data, np.poly1d):
        data = data.coefficients[::-1]
    elif is_numpy_polynomial(data):  # in any basis, and perhaps of a shifted variable
        data = data.convert(kind=np.polynomial.Polynomial).coef
    return read_vector(data, name)


def is_numpy_polynomial(data: Any) -> bool:
    return isinstance(data, np.poly1d) or hasattr(data, "basis_name")


def read_matrix(data: Any, name: str, *, row: bool = False, limit: int | None = None) -> Parts:
    """A matrix. One-dimensional data are a column, or a row if ``row`` is set."""
    parts = read(data, name, limit)
    return parts if parts.ndim == 3 else parts.reshape((1, -1, 4) if row else (-1, 1, 4))


def read_square(data: MatrixLike, name: str, limit: int | None = None) -> Parts:
    parts = read_matrix(data, name, limit=limit)
    if parts.shape[0] != parts.shape[1]:
        raise ValueError(f"{name} must be square, but is {shape_text(parts)}")
    return parts


def require_shape(parts: Parts, name: str, rows: int, columns: int, reason: str) -> Parts:
    if parts.shape[:2] != (rows, columns):
        wanted = f"{rows} x {columns} {reason}"
        raise ValueError(f"{name} must have shape {wanted}, but is {shape_text(parts)}")
    return parts


def require_count(parts: Parts, name: str, axis: int, count: int, each: str) -> Parts:
    if parts.shape[axis] != count:
        noun = "column" if axis else "row"
        plural = "s" if count > 1 else ""
        wanted = f"{count} {noun}{plural}, one for each {each}"
        raise ValueError(f"{name} must have {wanted}, but its shape is {shape_text(parts)}")
    return parts


def shape_text(parts: Parts) -> str:
    return f"{parts.shape[0]} x {parts.shape[1]}"


def _gather(data: Any, name: str, limit: int | None = None, depth: int = 0) -> Parts:
    """The parts of any accepted value. ``depth`` counts the lists that it is inside."""
    if isinstance(data, str):
        return read_string(data, name, "quaternion")
    if isinstance(data, quaternion.quaternion):
        return np.array(data.components)
    if _is_foreign_quaternion(data):
        return _gather_components([data.w, data.x, data.y, data.z], name)
    if _is_number(data):
        return _gather_number(data, name)
    if is_numpy_polynomial(data):
        advice = "pass qpp.Polynomial of it where a polynomial is wanted, or else its roots"
        raise TypeError(f"{name} is a NumPy polynomial; {advice}")
    if hasattr(data, "__array__"):
        return _gather_array(data, name, limit, depth)
    if isinstance(data, Sequence) and not isinstance(data, bytes | bytearray):
        return _gather_list(data, name, limit, depth)
    kind = "None" if data is None else f"of type {type(data).__name__}"
    complaint = f"{name} is {kind}, not a number, a quaternion, text or a list"
    remedies = [text for attribute, text in _ADVICE.items() if hasattr(data, attribute)]
    raise TypeError("; ".join([complaint, *remedies]))


def _is_foreign_quaternion(data: Any) -> bool:
    """As quaternionic's and pyquaternion's are. A table with the columns w, x, y and z is not."""
    if not all(hasattr(data, component) for component in "wxyz"):
        return False
    return any("quat" in kind.__qualname__.lower() for kind in type(data).__mro__)


def _gather_components(components: Sequence[Any], name: str) -> Parts:
    """The parts of quaternions whose four components come one by one, as numbers or arrays."""
    gathered = np.array([_gather(component, name) for component in components])
    if not is_real(gathered):
        raise TypeError(f"{name} is a quaternion whose parts are not real numbers")
    return np.moveaxis(gathered[..., 0], 0, -1)


def _is_number(data: Any) -> bool:
    if isinstance(data, bool | np.timedelta64):  # Python and NumPy count these as integers
        return False
    is_sympy_constant = getattr(data, "is_number", None) is True
    return is_sympy_constant or isinstance(data, numbers.Number)


def _gather_number(number: Any, name: str) -> Parts:
    if hasattr(number, "vector_part"):  # SymPy's Quaternion
        return _gather_components(number.args, name)
    try:
        return complex_parts(complex(number))
    except (OverflowError, TypeError, ValueError):
        raise ValueError(f"{name} is not finite in double precision") from None


def _gather_list(data: Sequence[Any], name: str, limit: int | None, depth: int) -> Parts:
    _check_length(len(data), name, limit)
    if all(type(item) is float for item in data):  # the usual row, many times faster
        return complex_parts(data)
    items = [_gather(item, f"{name}[{at}]", limit, depth + 1) for at, item in enumerate(data)]
    for at, item in enumerate(items):
        if item.shape != items[0].shape:
            first = f"{name}[0] has shape {items[0].shape[:-1]}"
            other = f"{name}[{at}] has shape {item.shape[:-1]}"
            raise ValueError(f"{name} is ragged: {first}, but {other}")
    return np.array(items)


def _gather_array(data: Any, name: str, limit: int | None, depth: int) -> Parts:
    if np.ma.is_masked(data):
        raise ValueError(f"{name} has masked entries; fill them first")
    if hasattr(data, "unit") or hasattr(data, "units"):
        warn(f"{name} has units, which are dropped; give all arguments in one system of units")
    array = np.asarray(data)
    _check_length(max(array.shape, default=0), name, limit)
    if array.dtype == quaternion.quaternion:
        # A row of a Matrix is itself a Matrix, and a list of such rows stacks them.
        is_row_in_list = depth == 1 and array.ndim == 2 and len(array) == 1
        return to_parts(array[0] if is_row_in_list else array)
    if array.dtype.kind in "iufc":  # integers, floats or complex numbers
        return complex_parts(array)
    if array.dtype.kind in "OUT":  # objects or text
        return _gather(array.tolist(), name, limit, depth)
    complaint = f"{name} holds {array.dtype.name} values, not numbers"
    if array.dtype == "V32":
        complaint += "; np.save loses the quaternion dtype, so save .components"
    raise TypeError(complaint)


def _check_finite(parts: Parts, name: str) -> None:
    if np.isfinite(parts).all():
        return
    index = tuple(np.argwhere(~np.isfinite(parts))[0])
    entry = name + "".join(f"[{position}]" for position in index[:-1])
    cause = "NaN" if np.isnan(parts[index]) else "infinite"
    raise ValueError(f"{entry} is {cause}; every entry must be finite")


def _check_length(length: int, name: str, limit: int | None) -> None:
    if limit and length > limit:
        raise ValueError(f"{name} has a side of {length:,}; the limit for a design is {limit:,}")
