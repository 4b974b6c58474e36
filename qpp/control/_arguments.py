"""Plants and targets, read through the input door and checked against each other."""

from typing import Any, TypeAlias

from qpp.algebra._arrays import Array, MatrixLike, Parts, to_parts
from qpp.algebra._eigen import standard_eigenvalues
from qpp.algebra._input import read_matrix, read_square, read_vector, require_count
from qpp.algebra._matrix import Matrix, wrap
from qpp.algebra._polynomial import Polynomial
from qpp.algebra._scalars import SAME, standard_values
from qpp.algebra._zeros import companion_matrix
from qpp.text._format import TEXT

# Dense methods take minutes at this size, and their time grows as its cube.
MAX_STATES = 1000

Target: TypeAlias = Any  # a Polynomial, or n poles


def read_plant(A: MatrixLike, B: MatrixLike, single_input_for: str = "") -> tuple[Matrix, Matrix]:
    states = read_square(A, "A", MAX_STATES)
    inputs = require_count(read_matrix(B, "B", limit=MAX_STATES), "B", 0, len(states), "row of A")
    if single_input_for and inputs.shape[1] != 1:
        fault = f"B has {inputs.shape[1]} columns, but {single_input_for} is for a single input"
        raise ValueError(f"{fault}; call place(A, B, poles) with a list of poles")
    return wrap(states), wrap(inputs)


def read_target(target: Target, n: int, name: str = "target") -> Polynomial | Parts:
    """A monic polynomial of degree n, or the parts of n poles."""
    if not isinstance(target, Polynomial):
        poles = read_vector(target, name, MAX_STATES)
        if len(poles) != n:
            raise ValueError(f"{name} must list {n} poles, one per state, but lists {len(poles)}")
        return poles
    if target.degree != n:
        raise ValueError(f"{name} must have degree {n}, one per state, but has {target.degree}")
    leading = to_parts(target.coefficients[-1])
    if abs(leading - [1, 0, 0, 0]).max() > SAME:
        fault = f"{name} must be monic, but its leading coefficient is {TEXT.scalar(leading)}"
        raise ValueError(f"{fault}; coefficients go in ascending order")
    return target


def target_classes(target: Polynomial | Parts) -> Array:
    if isinstance(target, Polynomial):
        return standard_eigenvalues(companion_matrix(to_parts(target.coefficients)))
    return standard_values(target)
