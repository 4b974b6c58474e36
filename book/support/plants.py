"""Seeded families of plants. A `Problem` is A, B and a list of target poles."""

from typing import Any

import numpy as np
import quaternion
from numpy.typing import NDArray

from qpp import Matrix

Problem = tuple[Matrix, Matrix, NDArray[Any]]


def oscillators(n: int, inputs: int = 1, seed: int = 0) -> Problem:
    """Undamped modes at the frequencies 1..n, about random axes, to be damped at the rate 0.5."""
    rng = np.random.default_rng(seed)
    frequencies = np.arange(1, n + 1)
    axes = rng.normal(size=(n, 4)) * [0, 1, 1, 1]
    modes = axes * (frequencies / np.linalg.norm(axes, axis=1))[:, None]
    U = np.linalg.qr(rng.normal(size=(n, n)))[0]
    A = np.stack([U * component @ U.T for component in modes.T], axis=-1)
    return (
        Matrix(A),
        Matrix(rng.normal(size=(n, inputs, 4))),
        -0.5 + 1j * frequencies,
    )


def one_axis(n: int) -> Problem:
    """The oscillators' frequencies and targets, but every mode turns about i."""
    frequencies = np.arange(1, n + 1)
    return Matrix(np.diag(1j * frequencies)), Matrix(np.ones(n)), -0.5 + 1j * frequencies


def rod(n: int) -> Problem:
    """Heat in a rod of n cells, driven at one end. Every mode is to decay a little faster."""
    A = np.eye(n, k=-1) - 2 * np.eye(n) + np.eye(n, k=1)
    modes = -2 - 2 * np.cos(np.pi * np.arange(1, n + 1) / (n + 1))
    return Matrix(A), Matrix(np.eye(n)[0]), modes - 0.05 + 0.05j


def resonators(n: int, seed: int = 4) -> tuple[Matrix, Matrix]:
    """A row of n optical resonators with random birefringence, driven at one end."""
    beta = np.random.default_rng(seed).normal(scale=0.2, size=(n, 3))
    birefringence = Matrix(np.diag(quaternion.from_vector_part(beta)))
    coupling = np.eye(n, k=-1) - np.eye(n, k=1)
    return birefringence + coupling, Matrix(np.eye(n)[0])


def random_members(poles: NDArray[Any], seed: int = 0) -> Matrix:
    """For each complex pole, a member of its class in a random direction, as a column."""
    members = np.random.default_rng(seed).normal(size=(len(poles), 4))
    members *= (poles.imag / np.linalg.norm(members[:, 1:], axis=1))[:, None]
    members[:, 0] = poles.real
    return Matrix(members[:, None])


def gaussian(n: int, inputs: int = 1, seed: int = 0) -> Problem:
    """Standard normal components, and random stable targets that ignore the plant's classes."""
    rng = np.random.default_rng(seed)
    A = rng.normal(size=(n, n, 4))
    B = rng.normal(size=(n, inputs, 4))
    return (
        Matrix(A),
        Matrix(B),
        -rng.uniform(0.5, 3, n) + 1j * rng.uniform(0, 3, n),
    )


def hidden_chains(lengths: list[int], seed: int = 0) -> tuple[Matrix, Matrix]:
    """Chains of integrators, one for each input, behind a random feedback and change of state."""
    rng = np.random.default_rng(seed)
    n = sum(lengths)
    ends = np.cumsum(lengths) - 1
    A = np.eye(n, k=1)
    A[ends] = 0
    B = np.eye(n)[:, ends]
    S = Matrix(rng.normal(size=(n, n, 4)) / 2)
    K = Matrix(rng.normal(size=(len(lengths), n, 4)) / 2)
    return S @ (A - B @ K) @ S**-1, S @ B
