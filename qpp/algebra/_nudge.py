"""What round-off can do to a result is found by nudging the data, and seeing what moves."""

import numpy as np

from qpp.algebra._arrays import Array


def nudged(data: Array, amounts: Array) -> Array:
    """Each entry changed by about its amount, and in the same way on every run."""
    return np.asarray(data + amounts * np.random.default_rng(0).normal(size=data.shape))


def nearest(values: Array, others: Array) -> Array:
    """For each value, the position of the nearest of the others."""
    return np.asarray(abs(values[:, None] - others).argmin(axis=1))


def drift(values: Array, others: Array) -> Array:
    """For each value, the distance to the nearest of the others."""
    return np.asarray(abs(others[nearest(values, others)] - values))
