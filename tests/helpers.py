"""Random data, and comparisons that go through real matrices rather than through qpp."""

import re
from pathlib import Path

import numpy as np
import pytest
import quaternion

from book.support import reference
from book.support.embedding import embed
from qpp import Matrix, Polynomial, UncontrollableError

ROOT = Path(__file__).parents[1]
SIZES = range(1, 7)


def random_matrix(rng, rows, columns=None, real=False):
    components = rng.normal(size=(rows, columns or rows, 4))
    return Matrix(components[..., 0] if real else components / 2)


def random_quaternions(rng, count):
    return list(quaternion.as_quat_array(rng.normal(size=(count, 4))))


def random_plant(rng, n, inputs=1, real=False):
    return random_matrix(rng, n, real=real), random_matrix(rng, n, inputs, real=real)


def random_monic(rng, degree, real=False):
    return Polynomial([*(rng.normal(size=degree) if real else random_quaternions(rng, degree)), 1])


def classes_of(quaternions):
    return np.array([complex(q.w, np.linalg.norm(q.vec)) for q in quaternions])


def assert_close(actual, expected, tolerance=1e-9):
    actual, expected = Matrix(actual).components, Matrix(expected).components
    assert actual.shape == expected.shape
    assert abs(actual - expected).max() <= tolerance * max(1, abs(expected).max())


def pole_error(M, poles):
    return reference.pole_error(embed(M), poles)


def named_classes(design, *problem):
    with pytest.raises(UncontrollableError, match="six digits are enough") as refusal:
        design(*problem)
    return re.findall(r"\[(.*?)\]", str(refusal.value))
